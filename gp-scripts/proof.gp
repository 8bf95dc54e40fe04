\\ ---- Over a star line X*: the theorems and lemmas are those of docs/proofs.md ---------------------------------------

\\ A part of a locus: its points with one stabiliser. Each is a branch point of w_m, or m = 1. The form of the locus is
\\ the product of its parts to their powers.
P.locus = P[1];
P.points = P[2];
P.size = #P[2];
P.m = P[3];
P.power = P[4];
P.in_t = P[5];       \\ its claimed polynomial
P.in_s = P[6];

parts(T, i) =
{
  my(d = LOCI[i][1], all = points(T, d), sizes = Vecrev(Set([point[3] | point <- all])));
  if(#sizes != #LOCI[i][2], return([]));
  vector(#sizes, k,
    my(own = [point | point <- all, point[3] == sizes[k]], F = LOCI[i][2][k], G = form(F, #own, CHANGE * ['s, 1]~));
    [i, own, if(sizes[k] == extraunits(d), 1, d == -4, 2, d % 2, -d, -d / 4), sizes[1] / sizes[k], F, G / content(G)]);
}

\\ The genus of X_0^D(N), by Eichler's formula.
genus() =
{
  my(elliptic = (d -> vecprod([1 + if(N % r, -1, 1) * kronecker(d, r) | r <- primesof(D * N)])));
  1 + eulerphi(D) * N * vecprod([1 + 1 / r | r <- primesof(N)]) / 12
    - if(N % 4, elliptic(-4) / 4) - if(N % 9, elliptic(-3) / 3);
}

\\ ---- Theorem 1: the resultants --------------------------------------------------------------------------------------

\\ Whether the theorem covers a pair of discriminants.
covered(d1, d2) = coredisc(d1) != coredisc(d2) && gcd(conductor(d1), conductor(d2)) == 1;

\\ The factor at r of the meetings whose order has reduced discriminant n, where r has the symbol e in its maximal
\\ quadratic order: the number of orders above it, and the length of the meeting if r is the prime of the reduction.
count(r, n, e) =
{
  my(k = valuation(N, r), path = min(valuation(n, r), [0, 1, oo][e + 2]));
  if(D % r, max(path + 1 - k, 0) * if(k, 2, 1), 2);
}
weight(r, n, e) =
  my(v = valuation(n, r)); if(e == 0, (v - (D * N % r == 0)) / 2, D % r == 0, v / 2, N % r == 0, 0, (v + 1) / 4);

\\ [the degree of Z(d) at each vertex, the function with that Laplacian which vanishes at the first vertex].
retraction(T, d) =
{
  my(h = #T.vertices, zeros = vectorv(h, i, #vectors(T.vertices[i], d) / if(d % T.prime, 1, 2)));
  my(laplacian = matrix(h, h, i, k, if(i == 1, k == 1, vecsum([(k == i) - (k == E.target) | E <- T.edges[i]]))));
  [vector(h, i, zeros[i] / #T.vertices[i].rotations), matsolve(laplacian, vectorv(h, i, (i > 1) * zeros[i]))];
}

\\ Terms [l, exponent] whose sums are the I_l(d1, d2).
intersection(d1, d2, retractions1, retractions2) =
{
  my(symbol = (r -> kronecker(if(conductor(d1) % r, d1, d2), r)), ramified = primesof(D), terms = List());
  for(k = 1, #ramified, listput(terms, [ramified[k], retractions1[k][1] * retractions2[k][2]]));
  fordiv(conductor(d1), f1, fordiv(conductor(d2), f2,
    my(product = d1 * d2 / (f1 * f2)^2);
    for(X = -sqrtint(product), sqrtint(product),
      if((product - X^2) % (4 * D * N), next);
      my(n = (product - X^2) / 4, different = [r | r <- primesof(n), hilbert(d1, -n, r) != (-1)^(D % r == 0)]);
      my(l = different[1]);
      if(#different == 1, listput(terms, [l, moebius(f1 * f2) / 2^omega(D * N) * weight(l, n, symbol(l))
        * vecprod([count(r, n, symbol(r)) | r <- primesof(n), r != l])])))));
  Vec(terms);
}

\\ The Sylvester matrix of F and G, as forms of the degrees of the parts P and Q.
sylvester(P, Q, F, G) =
  matrix(P.size + Q.size, P.size + Q.size, k, c, polcoef(if(c <= Q.size, F * 's^c, G * 's^(c - Q.size)), k, 's));

\\ Whether, for each base b of the resultants, the excess of its exponents over the formula is n_j g_i + n_i g_j. That
\\ is then so at each prime, whether or not the bases are prime.
relations(trees, loci, pairs, scalings) =
{
  my(retractions = [[retraction(T, locus[1]) | T <- trees] | locus <- LOCI], excess = Map());
  for(row = 1, #pairs,
    my([i, j] = pairs[row], multiple = loci[i][1].points[1][3] * loci[j][1].points[1][3]);
    my(R = vecprod([matdet(sylvester(P, Q, P.in_s, Q.in_s))^(P.power * Q.power) | P <- loci[i]; Q <- loci[j]]));
    if(!R, return(0));
    my(formula = intersection(LOCI[i][1], LOCI[j][1], retractions[i], retractions[j]));
    foreach(concat(Vec(factor(abs(R), 2^20)~), [[term[1], -multiple * term[2]] | term <- formula]), term,
      my(column = vectorv(#pairs));
      mapisdefined(excess, term[1], &column);
      column[row] += term[2];
      mapput(excess, term[1], column)));
  matrank(matconcat(concat([scalings], [mapget(excess, b) | b <- Vec(excess)]))) == matrank(scalings);
}

\\ ---- Theorem 2: the exponent M, or oo if the rank is not full -------------------------------------------------------

\\ An unknown [P, k] is the coefficient of s^k in the part P. A row is p^(2e) times the gradient of
\\ log Res + n_j y_i + n_i y_j, or that of the mean of the second or third locus.
needed(p, loci, pairs, scalings) =
{
  my(unknowns = [[P, k] | P <- concat(loci[^1]); k <- [0..P.size - 1]], rows = List(), worst = 0);
  for(i = 2, 3,
    my(row = [(U[1].locus == i && U[2] == U[1].size - 1) / pollead(U[1].in_s) | U <- unknowns]);
    listput(rows, concat(vector(#loci), row / content(row))));
  for(index = 1, #pairs,
    my(e = 0, row = vector(#unknowns));
    foreach(loci[pairs[index][1]], P, foreach(loci[pairs[index][2]], Q,
      my(inverse = sylvester(P, Q, P.in_s, Q.in_s)^-1);
      my(slope = (U -> trace(inverse * sylvester(P, Q, (U[1] == P) * 's^U[2], (U[1] == Q) * 's^U[2]))));
      row += P.power * Q.power * [if(U[1] == P || U[1] == Q, slope(U)) | U <- unknowns];
      e = max(e, -valuation(inverse, p))));
    listput(rows, p^(2 * e) * concat(scalings[index, ], row));
    worst = max(worst, e));
  \\ The span of the rows and of p^200 has the same elementary divisors, if they are below p^200.
  my(g = -valuation(mathnfmodid(Mat([residue(row~, p^200) | row <- Vec(rows)]), p^200)^-1, p));
  if(g < 200, 1 + max(worst, g + valuation(2, p)), oo);
}

\\ ---- The digits: the sum over G of 1/(gz - a), modulo constants and modulo p^n --------------------------------------

\\ The pole a generates the unramified cubic extension, so it is not elliptic, and every term is integral at every
\\ quadratic point. A value is a row on the basis 1, a, a^2.
cubic(p) = lift(ffinit(p, 3, 'a));

\\ The terms with their poles at the vertex i, at the point (X : Z) of its chart.
ownterms(T, i, point, q) =
{
  if(i > 1, return([0, 0, 0]));
  my([, c2, c1, c0] = Vec(cubic(T.prime)), L = T.vertices[1].lattice);
  vecsum(apply(S ->
    my([X, Z] = residue(element(T, L * S * L^-1, 1, 1), q) * point, inner = X^2 + c2 * X * Z + c1 * Z^2);
    [inner, (X + c2 * Z) * Z, Z^2] * (Z / (X * inner + c0 * Z^3)), T.vertices[1].rotations));
}

\\ The map from the coordinate u of a neighbour to the chart of the vertex that it is equivalent to.
crossing(T, i, j, q) =
{
  my(E = T.edges[i][j]);
  residue(element(T, E.isometry, T.vertices[i].chart * direction(T.prime, j - 1), T.vertices[E.target].chart), q);
}

\\ The tail [i, j] is the sum of the terms with poles beyond that direction: a series in u with integral coefficients.
\\ It is the neighbour's own terms plus its p other tails, whose variables are multiples of p. So modulo p^n only n
\\ coefficients feed back, and there is one solution. We keep 2n, which give n digits wherever v(u) >= 1/2.
tails(T, n) =
{
  my(p = T.prime, h = #T.vertices, q = p^n, point = Mod(1, q) * ['u + O('u^(2 * n + 1)), 1]~, old);
  my(columns = (list -> matrix(2 * n, #list, k, c, lift(polcoef(list[c], k, 'u)))));
  my(seed = matrix(h, p + 1), onwards = matrix(h, p + 1));
  for(i = 1, h, for(j = 1, p + 1,
    my(m = crossing(T, i, j, p * q), far = [matadjoint(direction(p, k - 1)) * m | k <- [1..p + 1]]);
    my(others = [k | k <- [1..p + 1], far[k][2, 2] % p]);
    if(matdet(m) % p == 0 || #others != p, error("an edge does not lead to a neighbour"));
    seed[i, j] = columns(ownterms(T, T.edges[i][j].target, m * point, q));
    onwards[i, j] = [[k, columns(powers(mobius(far[k], point[1]), n)[^1])] | k <- others]));
  my(tail = seed);
  until(tail == old,
    old = tail;
    for(i = 1, h, for(j = 1, p + 1,
      my(target = T.edges[i][j].target);
      tail[i, j] = (seed[i, j] + vecsum([term[2] * tail[target, term[1]][1..n, ] | term <- onwards[i, j]])) % q)));
  tail;
}

\\ The sum in the chart of a vertex, up to its constant, at a quadratic point on the vertex or in the middle of an edge.
partial(T, tail, n, i, z) =
{
  my(p = T.prime, one = Mod(1, p^n), total = one * ownterms(T, i, [z, 1]~, p^n));
  for(j = 1, p + 1, total += powers(one * mobius(direction(p, j - 1)^-1, z), 2 * n)[^1] * tail[i, j]);
  Mod(Polrev(liftint(total), 'a), cubic(p));
}
\\ A number that is known to lie in the cubic field, without the error that lies outside it.
incubic(value) = Mod(real(lift(value)), value.mod);

\\ The values modulo p^n at the points of each part. The constants of the charts are matched in the middles of edges.
values(T, all, n) =
{
  my(p = T.prime, tail = tails(T, n), middle = quadgen(4 * p, 'w), constants = List([0]));
  for(i = 1, #T.vertices, for(j = 1, p + 1,
    if(T.edges[i][j].target <= #constants, next);
    my(near = partial(T, tail, n, i, mobius(direction(p, j - 1), middle)));
    my(far = partial(T, tail, n, #constants + 1, mobius(crossing(T, i, j, p^(n + 4)), middle)));
    listput(constants, constants[i] + incubic(near - far))));
  [apply(point ->
    my([i, v] = point, V = T.vertices[i], X = inchart(T, V.chart, V.lattice * v), d = LOCI[P.locus][1]);
    my(z = residue(p * [X[1, 1] - d % 2, 2] / X[2, 1], p^(n + 4)) / p * [1, quadgen(d, 'w)]~);
    constants[i] + partial(T, tail, n, i, z), P.points) | P <- all];
}

\\ The coordinate is s = (r - mean_2)/(mean_3 - mean_2), where r = 1/(value - value at the pole). If the differences
\\ have valuations at most k, then r is known modulo p^(n - 2k); dividing by the degrees and by mean_3 - mean_2 costs
\\ their valuations. What is left is the precision of s relative to max(1, |s|), and so that of a primitive polynomial.
congruent(T, all, M) =
{
  my(p = T.prime, n = M + 16, held, r, means);
  \\ The valuation rounded down, from the coordinates on an integral basis.
  my(v = (value -> valuation([real(lift(value)), imag(lift(value))], p)));
  while(1,
    my(found = values(T, all, n), pole = incubic(found[1][1]));
    my(differences = [[z - pole | z <- list] | list <- found[^1]]);
    held = n - 2 * min(vecmax(apply(v, concat(differences))), n) - 1;
    if(held > 0,
      r = [[1 / z | z <- list] | list <- differences];
      my(frame = [concat([r[k] | k <- [1..#r], all[k + 1].locus == i]) | i <- [2, 3]]);
      means = [incubic(vecsum(list)) / #list | list <- frame];
      held -= valuation(#frame[1] * #frame[2], p) + min(v(means[2] - means[1]), n));
    if(held >= M, break, n += min(M - held, n)));
  print("          the true polynomials are known modulo ", p, "^", held);
  every([1..#r], k ->
    my(F = all[k + 1].in_s);
    every(Vec(pollead(F) * vecprod(['s - (z - means[1]) / (means[2] - means[1]) | z <- r[k]]) - F), c -> v(c) >= M));
}

\\ ---- The double covers, and the map to the model --------------------------------------------------------------------

\\ Lemma 5: above the anchor, the cover of a character has the fibre Q(sqrt e) for a factor e of its discriminant d.
\\ A prime l of d and DN acts as w_l, and complex conjugation as the w_n for which (d, n) is the quaternion algebra.
rightcover(all, anchor, S, f) =
{
  my(branch = [P | P <- all, character(S, P.m) < 0], F = vecprod([P.in_t | P <- branch]), d = ANCHOR);
  my(value = form(f, vecsum([P.size | P <- branch]), [-polcoef(anchor.in_t, 0), polcoef(anchor.in_t, 1)]));
  my([n] = [n | n <- divisors(D * N), gcd(n, D * N / n) == 1 && every(primesof(D * N / n), l -> d % l == 0)
    && every(primesof(2 * d * D * N), l -> hilbert(d, n, l) == (-1)^(D % l == 0))]);
  my([e] = [e | e <- character(S, n) * divisors(d), e % 4 < 2 && d / e % 4 < 2
    && every(primesof(gcd(d, D * N)), l -> kronecker(if(e % l, e, d / e), l) == character(S, l))]);
  value && issquare(value / e) && f * pollead(F) == F * pollead(f);
}

\\ ---- The proof ------------------------------------------------------------------------------------------------------

prove() =
{
  checklabel();
  my(tower = [TOWER[k + 1]^2 - COVERS[k][2] | k <- [1..#COVERS]], characters = [cover[1] | cover <- COVERS]);
  my(up = genericpoint(TOWER, tower), down = genericpoint(MODEL, EQUATIONS));
  my(there = at(TO_MODEL, TOWER, up), back = at(FROM_MODEL, MODEL, down));
  require(vanish(at(EQUATIONS, MODEL, there)) && vanish(at(tower, TOWER, back))
    && vanish(at(FROM_MODEL, MODEL, there) - up) && vanish(at(TO_MODEL, TOWER, back) - down),
    "map: the equations define the same curve as the double covers");
  require(every(INVOLUTIONS, w -> vanish(at(w[2], MODEL, down) - at(TO_MODEL, TOWER,
      vector(#back, k, back[k] * if(k > 1, character(characters[k - 1], w[1]), 1))))),
    "map: each w_m acts on the covers by the values of their characters");
  require(every(characters, S -> D * N % S == 0 && every(W, m -> character(S, m) == 1))
    && rankof(characters) == #COVERS && #COVERS + rankof(W) == omega(D * N),
    "map: the characters are a basis of those that are trivial on W");

  my(trees = apply(tree, primesof(D)), T = trees[1], discriminants = [locus[1] | locus <- LOCI]);
  require(#Set(discriminants) == #LOCI && #LOCI > 2 && matdet(CHANGE) && every(discriminants,
    d -> d < 0 && d % 4 < 2 && kronecker(d, T.prime) < 1 && conductor(d) % T.prime), "degrees: these are CM loci");
  my(loci = [parts(T, i) | i <- [1..#LOCI]], all = concat(loci));
  require(every(loci, locus -> #locus) && every(all, P -> poldegree(P.in_t) <= P.size)
    && every(all[^1], P -> poldegree(P.in_s) == P.size), "degrees: each polynomial has one root for each point");
  require(2 * genus() - 2 == 2^(omega(D * N) - 1) * (vecsum([P.size | P <- all, P.m > 1]) - 4),
    "completeness: by Riemann-Hurwitz X* is a line, and these are all its branch points");
  my(mean = (i -> my(F = vecprod([P.in_s | P <- loci[i]])); -Vec(F)[2] / pollead(F) / poldegree(F)));
  require(#loci[1] == 1 && all[1].size == 1 && poldegree(all[1].in_s) == 0 && mean(2) == 0 && mean(3) == 1,
    "coordinate: s has its pole at the first locus, and the means 0 and 1 over the next two");

  my(anchors = [P | P <- all, discriminants[P.locus] == ANCHOR]);
  require(isfundamental(ANCHOR) && #anchors == 1 && anchors[1].size == 1 && anchors[1].m == 1
    && every(COVERS, cover -> rightcover(all, anchors[1], cover[1], cover[2])),
    "twists: each cover has the branch points of its character, and the fibre that Shimura reciprocity gives");

  my(pairs = [[i, j] | j <- [1..#LOCI]; i <- [1..j - 1], covered(discriminants[i], discriminants[j])]);
  my(degrees = [vecsum([P.size * P.power | P <- locus]) | locus <- loci]);
  my(scalings = matrix(#pairs, #LOCI, row, k, my([i, j] = pairs[row]); (k == i) * degrees[j] + (k == j) * degrees[i]));
  require(relations(trees, loci, pairs, scalings), Str("relations: ", #pairs, " resultants are those of Theorem 1"));
  my(M = needed(T.prime, loci, pairs, scalings));
  require(M < oo, Str("uniqueness: by Theorem 2 no other solution is congruent to this one modulo ", T.prime, "^", M));
  require(congruent(T, all, M), Str("congruence: the polynomials are the true ones modulo ", T.prime, "^", M));
  print("  proved: all checks passed");
}
