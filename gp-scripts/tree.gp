\\ The proof that the equations above define X = X_0^D(N)/W. It takes nothing from the program but the data above, and
\\ it checks all of them.

require(condition, claim) = print(if(condition, "  ok      ", "  FAILED  "), claim); if(!condition, quit(1));
every(list, test) = !#select(entry -> !test(entry), list);
primesof(n) = factor(abs(n))[, 1]~;
mobius(m, z) = (m[1, 1] * z + m[1, 2]) / (m[2, 1] * z + m[2, 2]);
\\ A polynomial as a form of degree n, at the point (X : Z).
form(F, n, point) = sum(k = 0, n, polcoef(F, k) * point[1]^k * point[2]^(n - k));
\\ p-adic integers modulo q, as integers. It is an error if their digits are not known.
residue(numbers, q) = lift(numbers * Mod(1, q));

\\ The character S is -1 at the involution of each of its primes.
character(S, m) = (-1)^omega(gcd(S, m));
rankof(list) = my(bits = primesof(D * N)); matrank(Mod(1, 2) * matrix(#bits, #list, k, c, list[c] % bits[k] == 0));

genericpoint(variables, equations) =
  concat([variables[1]], [Mod(variables[k + 1], equations[k]) | k <- [1..#variables - 1]]);
\\ Functions of some variables at a point, by Horner's rule; substvec is far slower.
at(f, variables, point) =
{
  my(value = (g -> at(g, variables, point)));
  if(type(f) == "t_VEC", return(apply(value, f)));
  if(type(f) == "t_RFRAC", return(value(numerator(f)) / value(denominator(f))));
  if(type(f) != "t_POL" || f == 0, return(f));
  my([X] = [point[k] | k <- [1..#point], variables[k] == variable(f)]);
  fold((high, low) -> high * X + low, value(Vec(f)));
}
vanish(list) = every(list, f -> f == 0);

checklabel() =
{
  print("X_0^", D, "(", N, ") modulo W = ", W);
  require(D > 1 && moebius(D) == 1 && N > 0 && gcd(D, N) == 1
    && every(concat(W, [w[1] | w <- INVOLUTIONS]), m -> D * N % m == 0 && gcd(m, D * N / m) == 1),
    "the label names a curve");
}

\\ ---- The tree at a prime l of D, modulo the normaliser G of an Eichler order over Z[1/l] ----------------------------

\\ A pure quaternion is a column on the basis i, j, ij, with i^2 = -q and j^2 = -DN/l. A vertex has a chart of the
\\ l-adic upper half plane, and the Gross lattice of its order. Two vertices are equivalent if those are isometric.
T.prime = T[1];
T.norms = T[2];      \\ of i, j and ij
T.root = T[3];       \\ i, as an l-adic number
T.vertices = T[4];
T.edges = T[5];      \\ for each vertex, one in each direction
V.chart = V[1];
V.lattice = V[2];
V.gram = V[3];
V.rotations = V[4];  \\ the stabiliser in G
E.target = E[1];     \\ the vertex that the neighbour is equivalent to
E.isometry = E[2];   \\ the rotation that takes it there
E.move = E[3];       \\ the same, from the basis of the source's lattice to that of the target's

\\ A pure quaternion as an l-adic matrix, in a chart.
inchart(T, chart, v) =
  chart^-1 * [v[1] * T.root, -T.norms[2] * (v[2] + v[3] * T.root); v[2] - v[3] * T.root, -v[1] * T.root] * chart;

\\ The neighbour in the direction j = 0, ..., l has the coordinate u with z = j + l/u, or z = u/l for j = l.
direction(l, j) = if(j < l, [j, l; 1, 0], [1, 0; 0, l]);

vertex(T, chart, lattice) =
{
  my(gram = (L -> L~ * matdiagonal(T.norms) * L), L = lattice * qflllgram(gram(lattice)), group = [matid(3)], size = 0);
  my(generators = [S * matdet(S) | S <- qfauto(gram(L))[2]]);
  while(size < #group, size = #group; group = Set(concat(group, [A * B | A <- group; B <- generators])));
  [chart, L, gram(L), group];
}

\\ The Gross lattice of M_2(Z_l) consists of the matrices [a, 2b; 2c, -a]. That of a neighbour lies in 1/l times ours.
neighbour(T, V, j) =
{
  my(l = T.prime, chart = V.chart * direction(l, j), images = [inchart(T, chart, v) | v <- Vec(V.lattice)]);
  my(conditions = Mat([residue(l * [X[1, 1], X[1, 2] / 2, X[2, 1] / 2]~, l^2) | X <- images]));
  vertex(T, chart, V.lattice * matsolvemod(conditions, l^2, 0, 1)[2] / l);
}

\\ The first order has the basis 1, (1 + i)/2, (j + ij)/2, (ri + ij)/q. Its reduced discriminant is DN/l, and it
\\ contains the integers of Q(i), in which the primes of D/l are inert and those of Nl split: so it is an Eichler order.
tree(l) =
{
  my(M = D * N / l, q = 3, i = 0, vertices, edges = List());
  while(!isprime(q) || !every(primesof(D * N), r -> kronecker(-q, r) == if(D / l % r, 1, -1)), q += 4);
  my(T = [l, [q, M, q * M], sqrt(-q + O(l^500))], r = lift(sqrt(Mod(-M, q))));
  vertices = List([vertex(T, matid(2), [1, 0, 2 * r / q; 0, 1, 0; 0, 1, 2 / q])]);
  while(i++ <= #vertices,
    listput(edges, vector(l + 1, j,
      my(V = neighbour(T, vertices[i], j - 1), k = 1, S);
      while(k <= #vertices && !(S = qfisom(V.gram, vertices[k].gram)), k++);
      if(k > #vertices, listput(vertices, V); S = matid(3));
      my(isometry = vertices[k].lattice * S * V.lattice^-1);
      isometry *= matdet(isometry);
      [k, isometry, vertices[k].lattice^-1 * isometry * vertices[i].lattice])));
  concat(T, [Vec(vertices), Vec(edges)]);
}

\\ The element of G that induces a rotation, as a primitive matrix from one chart to another (Skolem-Noether).
element(T, rotation, from, to) =
{
  my(units = [inchart(T, 1, e) | e <- Vec(matid(3))]);
  foreach(concat([matid(2)], units), X,
    my(g = to^-1 * (X - sum(k = 1, 3, inchart(T, 1, rotation[, k]) * X * units[k] / T.norms[k])) * from);
    if(g != 0, return(g / T.prime^valuation(g, T.prime))));
}

\\ ---- CM points, as orbits of the primitive vectors of norm -d -------------------------------------------------------

vectors(V, d) =
{
  my(half = [v | v <- Vec(qfminim(V.gram, -d + 1/2, , 2)[3]), v~ * V.gram * v == -d && content(v) == 1]);
  concat(half, -half);
}
conductor(d) = coredisc(d, 1)[2];
extraunits(d) = if(d == -3, 3, d == -4, 2, 1);

\\ Each point as [vertex, vector, order of its stabiliser]. A vector that lies in a neighbour too fixes their edge.
points(T, d) =
{
  my(found = List(), orbit = ((i, v) -> [[i, S * v] | S <- T.vertices[i].rotations]));
  for(i = 1, #T.vertices, foreach(vectors(T.vertices[i], d), v,
    my(names = orbit(i, v));
    foreach(T.edges[i], E, if(denominator(E.move * v) == 1, names = concat(names, orbit(E.target, E.move * v))));
    if(Set(names)[1] == [i, v], listput(found, [i, v, #[name | name <- names, name == [i, v]]]))));
  Vec(found);
}
