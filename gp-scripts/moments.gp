\\ ---- The moments of the measures, and the Taylor coefficients of their differentials --------------------------------

\\ A measure on a disc has the moments m_k, the integrals of t^k. They are held modulo p^(n - k), for k < n, with a row
\\ for each k and a column for each chosen disc and each measure. A sweep computes them from those of the children. An
\\ error that is 0 in m_0 and 0 modulo p^(h - k) in each m_k comes out as a multiple of p^h. So a fixed point of the
\\ sweep that has the true masses is right, however it was found.

\\ The numbers ratio(1) ... ratio(k) for 0 <= k < n, modulo p^n.
products(p, n, ratio) = my(value = 1); residue(vector(n, k, if(k > 1, value *= ratio(k - 1), 1)), p^n);

\\ For the child b + a t/(1 + c t), the sequences (-c)^k/k!, (pa)^k/k!(k - 1)! and (pb)^k/k!, which are integral.
sequences(p, n, A) =
{
  my(b = A.matrix[1, 2] + O(p^(n + 9)), c = A.matrix[2, 1] + O(p^(n + 9)), slope = A.matrix[1, 1] - b * c);
  [products(p, n, k -> -c / k), products(p, n, k -> p * slope / k / max(k - 1, 1)), products(p, n, k -> p * b / k)];
}

\\ What a sweep needs at each of the precisions that halving reaches, by its n.
tables(p, G, n) =
{
  my(known = Map(), top = [[sequences(p, n, A) | A <- B.children] | B <- G.chosen], sizes = [n]);
  while(#sizes,
    foreach(sizes, h, my(q = p^h, cut = (S -> [Polrev(S[1][1..h] % q), S[2][1..h] % q, Polrev(S[3][1..h] % q)]));
      mapput(known, h, [products(p, h, k -> k + O(p^(2 * h))), [apply(cut, list) | list <- top]]));
    sizes = [h | h <- Set(concat([[h \ 2, h - h \ 2] | h <- sizes])), h > 2]);
  known;
}

\\ Each substitution is two products of polynomials: one for t/(1 + ct), and one for the translation by b. The discs are
\\ shared out among the threads of gp, each with all that it needs.
sweep(p, G, characters, ~known, moments) =
{
  my(n = #moments~, q = p^n, g = #characters, [factorials, table] = mapget(known, n), scales = powers(p, n));
  my(weighted = [Pol(vector(n - 1, k, m[k + 1] * factorials[k] % q)) | m <- Vec(moments)]);
  my(child = ((A, lane) -> my(from = (A.orbit - 1) * g + lane);
    [character(characters[lane], A.label), moments[1, from], weighted[from]]));
  my(tasks = vector(#G.chosen, e,
    [p, factorials, scales, table[e], [[child(A, lane) | A <- G.chosen[e].children] | lane <- [1..g]]]));
  Mat(concat(if(n < 100, apply(sweepdisc, tasks), parapply(sweepdisc, tasks))));
}
sweepdisc(task) =
{
  my([p, factorials, scales, table, lanes] = task, n = #factorials, q = p^n);
  vector(#lanes, lane,
    my(total = 0);
    for(j = 1, p,
      my([parity, mass, weighted] = lanes[lane][j], [inverted, scale, shift] = table[j]);
      my(middle = Vecrev(weighted * inverted, 2 * n));
      total += parity * shift * Polrev(vector(n, k, if(k == 1, mass, middle[n + 1 - k] * scale[k] % q))));
    total = Vecrev(total, 2 * n);
    vectorv(n, k, total[k] * factorials[k] % q \ scales[k]));
}

padded(M, n) = matconcat([M; matrix(n - #M~, #M)]);

\\ The solution of m = seed + sweep(m) without mass, by halving the precision.
halving(p, G, characters, ~known, seed) =
{
  my(n = #seed~, h = n - n \ 2);
  if(n <= 2, return(seed));
  my(rough = seed + sweep(p, G, characters, ~known, padded(halving(p, G, characters, ~known, seed[1..h, ] % p^h), n)));
  my(residual = (seed + sweep(p, G, characters, ~known, rough) - rough)[1..n - h, ] \ p^h);
  rough + p^h * padded(halving(p, G, characters, ~known, residual), n);
}

\\ The moments of the measures with some masses, which have a row for each chosen disc.
allmoments(p, G, characters, masses, n) =
{
  my(known = tables(p, G, n), start = padded(Mat(concat([masses[e, ] | e <- [1..#G.chosen]])), n));
  my(seed = sweep(p, G, characters, ~known, start));
  seed[1, ] *= 0;
  my(moments = start + halving(p, G, characters, ~known, seed));
  moments[1, ] = start[1, ];
  my(change = sweep(p, G, characters, ~known, moments) - moments);
  if(!every([1..n], k -> change[k, ] % p^(n + 1 - k) == 0), error("the moments are not a fixed point"));
  moments;
}

\\ Integers of K modulo q, and the exponent of the largest power of p that divides them.
reduced(z, q) = liftint(z * Mod(1, q));
divisibility(z, p) = valuation([real(z), imag(z)], p);

\\ For each chosen disc, the matrices that take the powers of u to the Taylor coefficients at u of the sum of m_k
\\ u^(k-1).
derivatives(G, moments, terms, q) =
{
  my(n = #moments~, g = #moments / #G.chosen);
  vector(#G.chosen, e, my(own = moments[, (e - 1) * g + 1..e * g]);
    [own[1, ], vector(terms, i,
      matrix(n - 1, g, k, lane, if(k + i <= n, binomial(k + i - 2, i - 1) * own[k + i, lane] % q)))]);
}

\\ A germ is z = Z [w, 1]~, in the coordinate t of a disc. The differential of a measure is the integral of
\\ d log(z - t), which is m_0 d log(z) less the sum of m_k u^(k-1) du for u = 1/z. Where p divides u, the errors of the
\\ moments add up to a multiple of p^n. Elsewhere the disc is split. The result has the a_m in its rows.
ondisc(p, G, characters, series, n, A, Z, terms) =
{
  Z = residue(adjugate(A.matrix), p^(n + 20)) * Z;
  if(valuation(norm(Z[1, 2]), p) > 10, error("a point is too near the boundary"));
  my(q = p^n, u0 = Z[2, 2] / Z[1, 2], c = -Z[1, 1] / Z[1, 2], b = Z[2, 1] / Z[1, 2] + u0 * c, total);
  if(divisibility([u0, b, p * c], p) < 1,
    total = vecsum([ondisc(p, G, characters, series, n, child, Z, terms) | child <- G.chosen[A.orbit].children]),
    my([mass, taylor] = series[A.orbit], list = liftint(powers(u0 * Mod(1, q), n - 2)));
    my(parts = [real(list), imag(list)]);
    my(values = [parts[1] * M % q + parts[2] * M % q * GENERATOR | M <- taylor[1..terms]]);
    [b, c] = reduced([b, c], q);
    total = matconcat(vectorv(terms, m, -c^m * mass - sum(i = 1, m, binomial(m, i) * b^i * c^(m - i) * values[i]))));
  reduced(total * matdiagonal([character(S, A.label) | S <- characters]), q);
}

\\ ---- Isogenies ------------------------------------------------------------------------------------------------------

\\ A vertex of the tree, given by a chart, as [an equivalent vertex of the list, the matrix between the charts, the
\\ involution].
home(T, m) =
{
  my(p = T.prime, i = 1, label = 1);
  while(1,
    m /= p^valuation(m, p);
    if(valuation(m[1, 1] * m[2, 2] - m[1, 2] * m[2, 1], p) == 0, return([i, m, label]));
    my(j = whichdisc(p, m[, 1 + (valuation(m[, 1], p) > 0)]), [target, across, crossed] = onward(T, i, j));
    [i, m, label] = [target, across * adjugate(direction(p, j - 1)) * m, core(label * crossed)]);
}

\\ The left ideal of R that a prime l and an element of R[1/p] generate, on the basis of R.
leftideal(T, X, l) =
{
  my(basis = orderbasis(T), multiples = basis^-1 * Mat([times(T, b, X) | b <- Vec(basis)]));
  mathnfmodid(multiples * T.prime^max(0, -valuation(multiples, T.prime)), l);
}
\\ A generator of such an ideal over R[1/p], by strong approximation. Its norm is l p^k.
generator(T, ideal, l) =
{
  my(p = T.prime, basis = orderbasis(T) * ideal);
  if(matdet(ideal) != l^2, error("an ideal does not have a prime norm"));
  for(k = 1, oo,
    my(q = p^k, images = [residue(padicmatrix(T, b), q) | b <- Vec(basis)]);
    for(r = 0, q - 1,
      my(L = basis * matsolvemod(Mat([m * [r, 1]~ | m <- images]), q, 0, 1)[2]);
      my(X = L * qflllgram(2 * L~ * normform(T) * L)[, 1]);
      if(nrd(T, X) == l * q, return(X))));
}
\\ The image of a vertex under a quaternion. An odd power of p in its norm brings w_p.
moved(T, X, chart) =
{
  my([i, m, label] = home(T, padicmatrix(T, X) * chart));
  [i, m, core(label * T.prime^valuation(nrd(T, X), T.prime))];
}

heckedegree(l) = if(N % l, l + 1, 2 * l);
\\ The generators of the ideals of T_l, or of U_l + w_l U_l w_l if l divides N. Each has an element whose trace is a
\\ unit.
isogenies(T, l) =
{
  my(ideals = []);
  while(#ideals < heckedegree(l),
    my(X = orderbasis(T) * vectorv(4, k, random(l)));
    if(nrd(T, X) % l == 0 && 2 * X[1] % l, ideals = setunion(ideals, [leftideal(T, X, l)])));
  [generator(T, ideal, l) | ideal <- ideals];
}
\\ For each space, the matrix of that operator.
hecke(T, G, all, l) =
{
  my(list = isogenies(T, l), images = [[moved(T, X, V.chart) | X <- list] | V <- T.vertices]);
  my(mass = ((S, masses, B, image) -> my(A = G.discs[image[1]][whichdisc(T.prime, image[2] * B.own[, 2])]);
    character(S, core(A.label * image[3])) * masses[A.orbit, ]));
  [matinverseimage(space[2],
    matconcat(Col([vecsum([mass(space[1], space[2], B, image) | image <- images[B.source]]) | B <- G.chosen])))
    | space <- all];
}
