\\ ---- The bound: Theorem 3 of docs/heights.md, in logarithms ---------------------------------------------------------

F.conductor = F[1];  \\ a form: a period of that conductor and genus character, with its radicand and Hecke operators
F.genus = F[2];
F.radicand = F[3];
F.operators = F[4];

reducedforms(d) =
  [[k, b] | k <- [1..sqrtint(-d \ 3)]; b <- [1 - k..k], (b^2 - d) % (4 * k) == 0 && b^2 - d >= 4 * k^2 + (b < 0)];
classes(q) = #reducedforms(FIELD) * if(q == 1, 1, q - kronecker(FIELD, q));
cmheight() =
{
  my(roots = [(f[2] + sqrt(FIELD)) / (2 * f[1]) | f <- reducedforms(FIELD)]);
  my(periods = [log(4 * Pi * imag(z) * abs(eta(z, 1))^4) | z <- roots]);
  max(0, log(D) / 2 - vecsum(periods) / #periods);
}
grouporder() = 2^rankof(W);
commonfactor(q) = log(2) + cmheight() + vecsum([log(l) * (valuation(N * q, l) + 1 / (l - 1)) | l <- primesof(N * q)]);
coefficientbound(m, q) =
{
  log((m - 1)! * (2 * vecprod(primesof(m!)) * sqrt(-FIELD))^(m - 1) * sqrt(3 * m * grouporder() / Pi))
    + m * (log(5 / 4) / 2 + commonfactor(q));
}
formsize(F, m) =
  log(classes(F.conductor) * vecprod(apply(heckedegree, F.operators))) + coefficientbound(m, F.conductor);

formsof(S) = [block[2] | block <- FRAME, block[1] == S][1];
framebound() =
{
  my(covolume = log(2 * Pi^2 * #trivialon(W)) / 2);
  vecsum([covolume + formsize(F, WEIGHT) | block <- FRAME; F <- block[2]])
    + log(vecmax([abs(e[2]) * [sqrt(abs(F.radicand)) | F <- formsof(e[1])]~ | e <- DIFFERENTIALS]));
}

\\ The L of a hyperelliptic curve: the first form that does not vanish on its first differential.
firstform() = my([S, values] = DIFFERENTIALS[1]); formsof(S)[select(value -> value, values, 1)[1]];
totaldegree(f) = poldegree(substvec(f, MODEL, 't * MODEL), 't);
coverdegree(cover) = max(4, poldegree(cover[1]));

\\ The height of the value of an equation at a point of conductor q is at most this.
valuebound(q) =
{
  my(Hx = framebound() + coefficientbound(1, q));
  if(!#COVERS, return(vecmax([log(normlp(f, 1)) + totaldegree(f) * Hx | f <- EQUATIONS])));
  my(periods = 4 * formsize(firstform(), WEIGHT) + 2 * formsize(DOUBLED, 2 * WEIGHT) - 4 * WEIGHT * commonfactor(1));
  periods + 2 * framebound() + 2 * coefficientbound(2, q) - 4 * commonfactor(q)
    + vecmax([log(4 * abs(numerator(cover[2])) + denominator(cover[2]) * normlp(cover[1], 1))
      + (coverdegree(cover) + 2) * Hx | cover <- COVERS]);
}

\\ ---- The CM points --------------------------------------------------------------------------------------------------

\\ A character Psi of the ideals of K that is (a/conj a)^t on (a). The others are its products with the genus
\\ characters.
heckecharacter(K, ideal) =
{
  my(number = (v -> subst(lift(nfbasistoalg(K, v)), 'u, GENERATOR)), [exponents, v] = bnfisprincipal(K, ideal, 3));
  my(value = (i -> number(bnfisprincipal(K, idealpow(K, K.gen[i], K.cyc[i]), 3)[2])^(2 * WEIGHT / K.cyc[i])
    / idealnorm(K, K.gen[i])^WEIGHT));
  (number(v) / conj(number(v)))^WEIGHT * prod(i = 1, #exponents, value(i)^exponents[i]);
}

\\ [the vertex, the root of d in its order] for one point of conductor 1.
firstpoint(T) = foreach(T.vertices, V, foreach(vectors(V, FIELD), v, return([V, V.lattice * v])));

\\ The points of conductor q, as [the norm of an ideal, Psi, a quaternion that leads there]. There is one for each
\\ class, and the last repeats the class of the first.
orbit(T, K, q) =
{
  my(root = pure(firstpoint(T)[2]), d = FIELD * q^2, start = [1, 0, 0, 0]~, found = Map(), first = 0, again = 0);
  if(q > 1,
    my(turned = (X -> times(T, times(T, X, root), concat(X[1], -X[2..4])) / nrd(T, X)));
    start = [X | X <- isogenies(T, q), valuation(orderbasis(T)^-1 * turned(X), q) < 0][1];
    root = q * turned(start));
  forprime(l = 3, oo, if(kronecker(d, l) < 1 || D * N % l == 0, next);
    foreach(Vec(qfbprimeform(d, l))[2] * [1, -1], b,
      my(class = Vec(qfbred(Qfb(l, b, (b^2 - d) / (4 * l)))));
      if(mapisdefined(found, class) && (again || class != first), next);
      my(X = generator(T, leftideal(T, (root - [b, 0, 0, 0]~) / 2, l), l));
      my(point = [l, heckecharacter(K, idealhnf(K, l, (q * (2 * 'u - FIELD % 2) - b) / 2)), times(T, X, start)]);
      if(class == first, again = point, mapput(found, class, point));
      if(!first, first = class));
    if(again && #found == classes(q),
      return(concat([[mapget(found, first)], [mapget(found, class) | class <- Vec(found), class != first], [again]]))));
}

\\ For each conductor, its points as [norm, Psi, the a_m of every cocycle], modulo p^n.
evaluate(T, G, all, orbits, n) =
{
  my(p = T.prime, q = p^n, characters = [space[1] | space <- all; k <- [1..#space[2]]], values = Map());
  my(moments = allmoments(p, G, characters, matconcat([space[2] | space <- all]), n));
  my(series = derivatives(G, moments, vecmax([o[2] | o <- orbits]), q), [V, v] = firstpoint(T));
  my(M = residue(V.chart^-1 * padicmatrix(T, integers(T, v)) * V.chart, p^(n + 20)));
  my(centre = if(M[2, 1] % p, [GENERATOR - M[2, 2], M[2, 1]]~, [M[1, 2], GENERATOR - M[1, 1]]~));
  foreach(orbits, o,
    my([conductor, terms, points] = o);
    my(jets = (X ->
      my([i, m, label] = moved(T, X, V.chart), Z = residue(m, p^(n + 20)) * matconcat([conj(centre), centre]));
      vecsum([ondisc(p, G, characters, series, n, [A.orbit, A.matrix, core(A.label * label)], Z, terms)
        | A <- G.discs[i]])));
    my(list = [[point[1], reduced(point[2], q), jets(point[3])] | point <- points]);
    if(terms >= WEIGHT
      && reduced(list[1][2] * list[1][3][WEIGHT, ] - list[#list][2] * list[#list][3][WEIGHT, ], q) != 0,
      error("two ideals of one class give different terms"));
    mapput(values, conductor, list[^#list]));
  values;
}

\\ ---- The differentials over Q, and the equations at the points ------------------------------------------------------

C.prime = C[1];     \\ what is known modulo p^n
C.digits = C[2];
C.values = C[3];
C.hecke = C[4];
C.change = C[5];    \\ the genus character by which Psi differs from that of the claim

place(S) = select(block -> block[1] == S, FRAME, 1)[1];
lanes(S) = my(before = sum(k = 1, place(S) - 1, #FRAME[k][2])); [before + 1..before + #formsof(S)];
\\ The differentials over Q_p are the cocycles, times the root of this unit.
twist(S, p) = my(e = 1); if(S % p == 0, until(kronecker(e, p) < 0, e -= 4)); e;

\\ A form of weight kt on the cocycles of a character.
onspace(C, S, F, k) =
{
  my(genus = F.genus * C.change^k, m = k * WEIGHT);
  my(total = vecsum([kronecker(genus, P[1]) * P[2]^k * P[3][m, ] | P <- mapget(C.values, F.conductor)]));
  my(row = F.conductor^m * vecextract(total, lanes(S)));
  foreach(F.operators, l, row *= mapget(C.hecke, l)[place(S)]);
  reduced(row, C.prime^C.digits);
}

\\ The same times sqrt(r)/Omega^k, up to a factor that is common to all forms of one weight. It is 0 if the digits do
\\ not show that r is the radicand: with the other one, the values would be multiples of the root of d.
rational(C, S, F, k) =
{
  my(p = C.prime, q = p^C.digits, one = 1 + O(p^(C.digits + 20)));
  my([S1, forms] = FRAME[1], first = onspace(C, S1, forms[1], 1));
  my(m = twist(S, p) * F.radicand * if(k == 1, twist(S1, p) * forms[1].radicand, 1));
  my(root = if(issquare(m * one), FIELD * residue(sqrt(m * one), q),
    issquare(m * FIELD * one), residue(sqrt(m * FIELD * one), q) * (2 * GENERATOR - FIELD % 2)));
  my(value = vecsort(first, z -> exactvaluation(z, p, C.digits))[1]);
  my(row = reduced(onspace(C, S, F, k) * conj(value)^k * root, q));
  if(imag(row) == 0 && 2 * real(row) % q != 0, real(row));
}

\\ The valuation of an integer that is known modulo p^n, or n.
exactvaluation(z, p, n) = min(n, valuation(norm(z), p) / 2);

\\ An exponent of p that divides each equation at a point, or -oo if one does not hold. The columns of E are the
\\ differentials on the cocycles, modulo p^n.
heldat(C, E, n, jets) =
{
  my(p = C.prime, roots = [if(e[1] % p, 1, Mod('s, 's^2 - twist(p, p))) | e <- DIFFERENTIALS], plain = jets[1, ] * E);
  my(v = [exactvaluation(z, p, n) | z <- plain]);
  my(twisted = (row -> vector(#row, i, row[i] * roots[i])), e = twisted(plain));
  my(holds = (value -> divisibility(liftpol(value), p) >= n));
  if(!#COVERS, return(if(every(at(EQUATIONS, MODEL, e), holds), n - DEGREE * vecmin(v), -oo)));
  my(S = DIFFERENTIALS[1][1], own = vecextract(E[, 1], lanes(S)), slopes = twisted(jets[2, ] * E));
  my(single = onspace(C, S, firstform(), 1) * own, double = onspace(C, S, DOUBLED, 2) * own);
  my(left = ((e[1] * slopes[2] - e[2] * slopes[1]) * single^2 * roots[1])^2);
  vecmin(vector(#COVERS, k,
    my([f, scale] = COVERS[k], degree = coverdegree(COVERS[k]), right = denominator(scale) * (e[k + 2] * double)^2);
    if(!holds(numerator(scale) * left * e[1]^(degree - 4) - right * form(f, degree, [e[2], e[1]])), -oo,
      n - degree * v[1] - 2 * v[k + 2] - 2 * exactvaluation(double, p, n) - valuation(denominator(scale), p))));
}

\\ [the exponent held, E, its precision]. The sign of each period depends on choices that the claim does not fix. Any
\\ signs give rational differentials with the same bound, so those are taken for which the equations hold. If the
\\ inverse of the frame has the denominator p^k, then p^k times it is known modulo p^(n - k).
held(C) =
{
  my(p = C.prime, rows = [[rational(C, block[1], F, 1) | F <- block[2]] | block <- FRAME]);
  if(!every(concat(rows), row -> row != 0) || (#COVERS && rational(C, DIFFERENTIALS[1][1], DOUBLED, 2) == 0),
    return([-oo]));
  my(frame = matconcat(matdiagonal([matconcat(Col(list)) | list <- rows])));
  if(!matdet(frame), return([-oo]));
  my(inverse = frame^-1, k = max(0, -valuation(inverse, p)), n = C.digits - k);
  if(n < 2, return([-oo]));
  inverse = residue(p^k * inverse, p^n);
  my(periods = [[block[1], F.conductor, F.genus] | block <- FRAME; F <- block[2]], distinct = Set(periods));
  my(right = matrix(#frame, #DIFFERENTIALS), points = [P[3] | q <- CONDUCTORS; P <- mapget(C.values, q)]);
  for(i = 1, #DIFFERENTIALS, my([S, values] = DIFFERENTIALS[i]);
    for(j = 1, #values, right[lanes(S)[j], i] = values[j] * formsof(S)[j].radicand));
  forstep(code = 0, 2^#distinct - 1, 2,
    my(E = inverse * matdiagonal([(-1)^bittest(code, setsearch(distinct, period) - 1) | period <- periods]) * right);
    my(least = oo);
    foreach(points, jets, least = min(least, heldat(C, E, n, jets)); if(least == -oo, break));
    if(least > -oo, return([least, E, n])));
  [-oo];
}

\\ ---- The exact steps ------------------------------------------------------------------------------------------------

monomials(g, n) = my(list = List()); forvec(m = vector(n, k, [1, g]), listput(list, m), 1); Vec(list);
monomial(m, point) = vecprod(vecextract(point, m));
signs(m) = [character(e[1], m) | e <- DIFFERENTIALS];
signed(point, list) = vector(#point, i, list[i] * point[i]);

\\ A lower bound on the dimension of the equations and their multiples in a degree, from their values modulo a prime.
dimension(n, points) =
{
  my(g = #MODEL, degrees = apply(totaldegree, EQUATIONS), factors = [monomials(g, k) | k <- [0..n]]);
  matrank(Mat(vector(points, j,
    my(point = vector(g, i, random(Mod(1, 2^31 - 1))), values = at(EQUATIONS, MODEL, point));
    Col([values[k] * monomial(m, point) | k <- [1..#values], degrees[k] <= n; m <- factors[n - degrees[k] + 1]]))));
}

\\ A lower bound on the dimension of the products of two differentials, by elementary divisors that are certainly not 0.
productrank(C, E, n) =
{
  my(q = C.prime^n, points = [P[3][1, ] * E | k <- CONDUCTORS; P <- mapget(C.values, k)]);
  vecsum(apply(S ->
    my(own = [m | m <- monomials(#E, 2), core(DIFFERENTIALS[m[1]][1] * DIFFERENTIALS[m[2]][1]) == S]);
    my(M = matrix(#own, #points, i, j, monomial(own[i], points[j])));
    if(#own, #[k | k <- matsnf(mathnfmodid(matconcat([real(M), imag(M)]), q)), k < q]), trivialon(W)));
}

checkcanonical(g) =
{
  require(g > 2 && #MODEL == g && #Set(MODEL) == g && #DIFFERENTIALS == g
    && every(FRAME, block -> matrank(Mat([Col(e[2]) | e <- DIFFERENTIALS, e[1] == block[1]])) == #block[2]),
    "ideal: the coordinates are a basis of the differentials");
  require(every(EQUATIONS, f -> f != 0 && !#setminus(Set(variables(f)), Set(MODEL)) && denominator(content(f, 1)) == 1
      && substvec(f, MODEL, 2 * MODEL) == 2^totaldegree(f) * f
      && every(primesof(D * N), l -> my(image = substvec(f, MODEL, signed(MODEL, signs(l))));
        image == f || image == -f)),
    "ideal: each equation is an integral form of one character");
  require(every(INVOLUTIONS, w -> w[2] == signed(MODEL, signs(w[1]))),
    "labels: each w_m acts by the signs of the characters");
  require(every(if(g == 3, [4], [2, 3]), n -> my(wanted = binomial(g + n - 1, n) - (2 * n - 1) * (g - 1));
      dimension(n, wanted + 3) >= wanted),
    "ideal: the equations generate as many forms as vanish on a canonical curve, in the degrees of Petri's theorem");
  DEGREE = vecmax(apply(totaldegree, EQUATIONS));
}

\\ The genus of the fibre product of one or two double covers of a line, or 0 if it is not irreducible.
covergenus(list) =
{
  if(#list > 2 || !every(list, f -> type(f) == "t_POL" && #variables(f) == 1 && issquarefree(f)), return(0));
  my(degrees = apply(poldegree, if(#list == 1, list, concat(list, list[1] * list[2] / gcd(list[1], list[2])^2))));
  if(vecmin(degrees) > 0, vecsum([(n - 1) \ 2 | n <- degrees]));
}

checkcovers(g) =
{
  my([bottom, top] = DIFFERENTIALS, tower = [TOWER[k + 1]^2 - COVERS[k][1] | k <- [1..#COVERS]]);
  my(action = (m -> my(own = signs(m)); own[1] * own[2] * concat(1, own[3..#own])));
  require(#DIFFERENTIALS == #COVERS + 2 && (bottom[1] != top[1] || matrank(Mat([bottom[2]~, top[2]~])) == 2)
    && every(COVERS, cover -> variables(cover[1]) == [TOWER[1]] && denominator(content(cover[1])) == 1
      && (bottom[1] == top[1] || subst(cover[1], TOWER[1], -TOWER[1]) == cover[1])),
    "map: t is not constant, and the involutions preserve each cover");
  require(every(COVERS, cover -> cover[2] && issquare(cover[2] * DOUBLED.radicand)),
    "periods: the scale of each cover lies on the line of the periods");
  my(printed = [poldisc(EQUATIONS[k], MODEL[k + 1]) | k <- [1..#EQUATIONS]], up = genericpoint(TOWER, tower));
  my(there = at(TO_MODEL, TOWER, up));
  require(g > 1 && #MODEL == #EQUATIONS + 1 && covergenus([cover[1] | cover <- COVERS]) == g
    && every([1..#printed], k -> poldegree(EQUATIONS[k], MODEL[k + 1]) == 2 && pollead(EQUATIONS[k], MODEL[k + 1]) == 1
      && Set(variables(EQUATIONS[k])) == Set([MODEL[1], MODEL[k + 1]])) && covergenus(simplify(printed)) == g
    && #variables(simplify(liftpol(there[1]))) && vanish(at(EQUATIONS, MODEL, there)),
    "map: the covers map onto the model, and both have the genus of the curve");
  require(every(INVOLUTIONS, w -> vanish(at(w[2], MODEL, there) - at(TO_MODEL, TOWER, signed(up, action(w[1]))))),
    "labels: each w_m acts on the covers by the signs of the characters");
  DEGREE = vecmax(apply(coverdegree, COVERS)) + 2;
}

\\ ---- The proof ------------------------------------------------------------------------------------------------------

prove() =
{
  checklabel();
  my(p = PRIME, forms = concat([block[2] | block <- FRAME]), isconductor = (q -> isprime(q) && 2 * FIELD * D * N % q));
  require(isprime(p) && D % p == 0, Str("periods: the curve has a uniformisation at ", p));
  require(FIELD < -4 && isfundamental(FIELD)
    && every(primesof(D * N), l -> if(FIELD % l, kronecker(FIELD, l) == if(N % l, -1, 1), N % l^2)),
    Str("periods: the field of discriminant ", FIELD, " has CM points"));
  my(K = bnfinit(quadpoly(FIELD, 'u), 1), exponent = lcm(K.cyc));
  GENERATOR = quadgen(FIELD, 'w);
  WEIGHT = exponent / gcd(exponent, 2);
  my(genera = [e | e <- concat(divisors(FIELD), -divisors(FIELD)), e % 4 < 2 && FIELD / e % 4 < 2]);
  require(bnfcertify(K) == 1 && every(concat(forms, if(#COVERS, [DOUBLED], [])), F -> my(q = F.conductor);
      (q == 1 || isconductor(q)) && setsearch(Set(genera), F.genus / (q * kronecker(-4, q)))
      && (F.radicand == core(F.genus) || F.radicand == core(F.genus * FIELD))
      && every(F.operators, l -> isprime(l) && D % l)),
    Str("periods: each form is a toric period of weight ", WEIGHT, ", with one of its two radicands"));

  my(T = tree(p), G = boundary(T), all = spaces(G), g = #forms);
  require([[space[1], #space[2]] | space <- all] == [[block[1], #block[2]] | block <- FRAME]
    && every(DIFFERENTIALS, e -> e[2] != 0 && denominator(e[2]) == 1 && #e[2] == #formsof(e[1])),
    Str("periods: the frame has a form for each of the ", g, " cocycles"));
  if(#COVERS, checkcovers(g), checkcanonical(g));
  my(count = vecsum(apply(classes, CONDUCTORS)) * 2^#[l | l <- primesof(D * N), FIELD % l] / grouporder());
  require(every(CONDUCTORS, isconductor) && #Set(CONDUCTORS) == #CONDUCTORS && count > DEGREE * (2 * g - 2),
    Str("conductors: their ", count, " points are more than the zeros of an equation"));

  my(needed = floor(2 * vecmax(apply(valuebound, CONDUCTORS)) / log(p)) + 1);
  my(n = ceil(50 * log(10) / log(p)), result, C);
  my(terms = Map(), operators = Map());
  foreach(vecsort(concat([[[1 + (#COVERS > 0), q] | q <- CONDUCTORS], [[WEIGHT, F.conductor] | F <- forms],
    if(#COVERS, [[2 * WEIGHT, DOUBLED.conductor]], [])])), pair, mapput(terms, pair[2], pair[1]));
  foreach(Set(concat([F.operators | F <- concat(forms, if(#COVERS, [DOUBLED], []))])), l,
    mapput(operators, l, hecke(T, G, all, l)));
  my(orbits = [[q, mapget(terms, q), orbit(T, K, q)] | q <- Vec(terms)]);
  until(result[1] == -oo || result[1] >= needed,
    if(result, n += ceil(needed - result[1]));
    T[3] = sqrt(-T.norms[1] + O(p^(n + 200)));
    my(values = evaluate(T, boundary(T), all, orbits, n));
    foreach([e | e <- genera, e^2 < -FIELD], e,
      C = [p, n, values, operators, e];
      if((result = held(C))[1] > -oo, break)));
  require(result[1] >= needed,
    Str("vanishing: the equations hold at every point modulo ", p, "^", needed,
      ", which is twice what the bound needs"));
  if(!#COVERS, require(productrank(C, result[2], result[3]) > 2 * g - 1, "ideal: the curve is not hyperelliptic"));
  print("  proved: all checks passed");
}
