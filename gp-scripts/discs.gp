\\ ---- The discs of the boundary, and the harmonic cocycles on them ---------------------------------------------------

\\ A quaternion is a column on the basis 1, i, j, ij. The order R is that of the first vertex.
times(T, X, Y) =
{
  my([q, M] = T.norms);
  [X[1], -q * X[2], -M * X[3], -q * M * X[4]; X[2], X[1], -M * X[4], M * X[3];
   X[3], q * X[4], X[1], -q * X[2]; X[4], -X[3], X[2], X[1]] * Y;
}
normform(T) = matdiagonal(concat(1, T.norms));
nrd(T, X) = X~ * normform(T) * X;
pure(v) = concat(0, v);
integers(T, v) = concat(nrd(T, pure(v)) % 2, v) / 2;
orderbasis(T) = matconcat(concat([[1, 0, 0, 0]~], [integers(T, v) | v <- Vec(T.vertices[1].lattice)]));
padicmatrix(T, X) = X[1] + inchart(T, 1, X[2..4]);
adjugate(m) = [m[2, 2], -m[1, 2]; -m[2, 1], m[1, 1]];

\\ An involution w_m is held as the product of the primes of m. That of a rotation is read from the norm of its
\\ quaternion, once that is primitive in R.
involution(T, rotation) =
{
  foreach(Vec(matid(4)), X,
    my(g = X - sum(k = 1, 3, times(T, times(T, pure(rotation[, k]), X), matid(4)[, k + 1]) / T.norms[k]));
    if(g == 0, next);
    my(n = nrd(T, g / content(orderbasis(T)^-1 * g)));
    return(vecprod([l | l <- primesof(D * N), if(l == T.prime, valuation(n, l) % 2, n % l == 0)])));
}
\\ The characters that are trivial on some involutions.
trivialon(list) = [S | S <- divisors(vecprod(primesof(D * N))), every(list, m -> character(S, m) == 1)];

\\ The disc of a direction is the image of Z_p under a matrix. In each orbit of the rotations one disc is chosen, and
\\ the others get its coordinate. The p discs that make up a chosen one are its children.
A.orbit = A[1];       \\ a disc: the number of the chosen disc that it is equivalent to
A.matrix = A[2];
A.label = A[3];        \\ the involution of that equivalence
B.source = B[1];      \\ a chosen disc: its vertex
B.own = B[2];         \\ its matrix
B.stabiliser = B[3];  \\ the involution of each rotation that fixes it
B.onto = B[4];        \\ the far vertex, the matrix from the neighbour's chart to its chart, and the involution
B.children = B[5];
G.discs = G[1];       \\ for each vertex, one in each direction
G.chosen = G[2];

whichdisc(p, z) = if(valuation(z[2], p) > valuation(z[1], p), p, residue(z[1] / z[2], p)) + 1;

boundary(T) =
{
  my(p = T.prime, flip = [0, 1; 1, 0], chosen = List(), discs = vector(#T.vertices, i, vector(p + 1)));
  for(i = 1, #T.vertices,
    my(V = T.vertices[i], rotations = [V.lattice * S * V.lattice^-1 | S <- V.rotations]);
    my(symmetries = [[element(T, R, V.chart, V.chart), involution(T, R)] | R <- rotations]);
    for(j = 1, p + 1, if(discs[i][j], next);
      my(own = direction(p, j - 1) * flip, E = T.edges[i][j], stabiliser = List());
      discs[i][j] = [#chosen + 1, own, 1];
      foreach(symmetries, S,
        my(k = whichdisc(p, S[1] * own[, 2]));
        if(k == j, listput(stabiliser, S[2]), !discs[i][k], discs[i][k] = [#chosen + 1, S[1] * own, S[2]]));
      listput(chosen, [i, own, Vec(stabiliser), onward(T, i, j)])));
  [discs, [concat(B, [children(p, B.onto, discs)]) | B <- chosen]];
}
onward(T, i, j) =
{
  my(E = T.edges[i][j], from = T.vertices[i].chart * direction(T.prime, j - 1));
  [E.target, element(T, E.isometry, from, T.vertices[E.target].chart), involution(T, E.isometry)];
}
\\ Each child has the coordinate b + a t/(1 + c t), where p divides a and c, and the b are distinct modulo p.
children(p, onto, discs) =
{
  my(all = [[A.orbit, [0, 1; 1, 0] * adjugate(onto[2]) * A.matrix, core(A.label * onto[3])] | A <- discs[onto[1]]]);
  my(inside = [[A.orbit, A.matrix / A.matrix[2, 2], A.label] | A <- all, valuation(A.matrix[2, 2], p) == 0]);
  if(#inside != p || #Set([residue(A.matrix[1, 2], p) | A <- inside]) != p
    || !every(inside, A -> valuation(A.matrix[, 1], p) == 1), error("an edge does not lead to a neighbour"));
  inside;
}

\\ A basis over Z of the measures of a character and of total mass 0, by their masses on the chosen discs.
cocycles(G, S) =
{
  my(unit = matid(#G.chosen), mass = (list -> vecsum([character(S, A.label) * unit[A.orbit, ] | A <- list])));
  my(rows = concat(apply(mass, G.discs), vector(#G.chosen, e, mass(G.chosen[e].children) - unit[e, ])));
  for(e = 1, #G.chosen,
    if(!every(G.chosen[e].stabiliser, m -> character(S, m) == 1), rows = concat(rows, [unit[e, ]])));
  matkerint(matconcat(Col(rows)));
}

\\ The first step of every proof. It gives the characters that have a cocycle, each with a basis.
spaces(G) =
{
  require(every([w[1] | w <- INVOLUTIONS], m -> !every(trivialon(W), S -> character(S, m) == 1)),
    "no involution that is given lies in W");
  [space | space <- [[S, cocycles(G, S)] | S <- trivialon(W)], #space[2]];
}
