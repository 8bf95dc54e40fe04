\\ An independent check of an equation of X = X_0^D(N)/W, in GP alone: shimuracheck(record).
\\
\\ A record is a Map with the keys of the program's JSON output. By Jacquet-Langlands, the differentials of X_0^D(N) are
\\ the cusp forms of weight 2 and level DN that are new at D, with the sign of w_p reversed for p | D. PARI's modular
\\ forms so give the genus, the Frobenius polynomials and the traces of the involutions. They determine the Jacobian
\\ up to isogeny at best: the checks are strong evidence, and no proof.

\\ ---- Modular forms ----------------------------------------------------------------------------------------------

check_tensor(A, B) = matconcat(matrix(#A, #A, i, j, A[i, j] * B));

\\ The forms of level DN that come from newforms of level DL: [the newspace, the number of copies, w_p for each p].
check_space(D, N, L) =
{
  my(forms = mfinit([D * L, 2], 0), copies = divisors(N / L), primes = factor(D * N)[, 1]~);
  if(!mfdim(forms), return([]));
  [[forms, #copies, vector(#primes, i,
    my(p = primes[i], e = valuation(D * L, p), q = p^valuation(N / L, p), new);
    new = if(e == 0, matid(mfdim(forms)), e == 1, -mfheckemat(forms, p), my(w = mfatkininit(forms, p^e)); w[2] / w[3]);
    \\ The involution reverses the order of the copies f(z), f(pz), ..., f(qz).
    check_tensor(if(D % p, new, -new),
      matrix(#copies, #copies, r, s, copies[r] == copies[s] * q / gcd(copies[s], q)^2)))]];
}

check_spaces(D, N) = concat([check_space(D, N, L) | L <- divisors(N)]);

\\ The matrix of w_m on a space, and the projector onto the forms that W fixes.
check_involution(space, level, m) =
{
  my(primes = factor(level)[, 1]);
  prod(i = 1, #primes, space[3][i]^(m % primes[i] == 0));
}
check_projector(space, level, W) = vecsum([check_involution(space, level, m) | m <- W]) / #W;

check_trace(spaces, level, W, m) =
  vecsum([trace(check_projector(space, level, W) * check_involution(space, level, m)) | space <- spaces]);

\\ The trace of T_p w_m. There are p + 1 minus so many points P over the closure of F_p with Frobenius(P) = w_m(P).
check_hecke_trace(spaces, level, W, p, m) =
{
  vecsum([trace(check_projector(space, level, W) * check_involution(space, level, m)
    * check_tensor(mfheckemat(space[1], p), matid(space[2]))) | space <- spaces]);
}

\\ The same trace for a squarefree level, and for p = 1 too, from PARI's trace formula. That needs no basis, and so far
\\ less time. On new forms w_q is -T_q, and at a prime of N/L it exchanges two copies.
check_squarefree_trace(D, N, W, p, m) =
{
  sum(i = 1, #W, my(n = m * W[i] / gcd(m, W[i])^2);
    sumdiv(N, L, if(gcd(n, N / L) == 1,
      numdiv(N / L) * moebius(gcd(n, N)) * mfcoef(mftraceform([D * L, 2], 0), p * n)))) / #W;
}

\\ The Frobenius polynomial of the quotient at p, by the Eichler-Shimura relation.
check_frobenius(spaces, level, W, p) =
{
  vecprod(apply(space ->
    my(B = matimage(check_projector(space, level, W)), T = check_tensor(mfheckemat(space[1], p), matid(space[2])));
    if(#B, polresultant(charpoly(matinverseimage(B, T * B), 'y), 'x^2 - 'y * 'x + p, 'y), 1), spaces));
}

\\ ---- Models: lists of covers F_i, for the curve Y_i^2 = F_i(x) ---------------------------------------------------

check_h(model) = if(mapget(model, "type") == "hyperelliptic", mapget(model, "h"), 0);
check_covers(model) =
{
  if(mapget(model, "type") == "line", return([]));
  my(f = mapget(model, "f"), h = check_h(model));
  if(type(f) == "t_VEC", f, h, [4 * f + h^2], [f]);
}

\\ The double covers inside the fibre product, as [squarefree polynomial, subset, the square root that was removed].
check_characters(covers) =
{
  vector(2^#covers - 1, subset,
    my(F = vecprod(vecextract(covers, subset)), factors = factor(F), root = core(content(F), 1)[2]);
    for(i = 1, #factors~, root *= factors[i, 1]^(factors[i, 2] \ 2));
    [F / root^2, subset, root]);
}
check_genus(F) = (poldegree(F) - 1) \ 2;
check_discriminant(F) = poldisc(F) * if(poldegree(F) % 2, pollead(F)^2, 1);
check_prime_to(n, m) = n = abs(n); if(n, foreach(factor(m)[, 1], p, n /= p^valuation(n, p))); n;

check_counts(spaces, level, W, covers, count) =
{
  my(curves = [c[1] | c <- check_characters(covers), check_genus(c[1]) > 0]);
  forprime(p = 3, oo,
    if(level % p == 0, next);
    if(vecprod(apply(check_discriminant, curves)) % p == 0, return(0));
    if(vecprod([hyperellcharpoly(F * Mod(1, p)) | F <- curves]) != check_frobenius(spaces, level, W, p), return(0));
    if(!count--, return(1)));
}

\\ ---- Maps: substitution of a generic point -----------------------------------------------------------------------

CHECK_Y = vector(8, i, varhigher(Str("Y", i)));

\\ A point is [x, [Y_1, ...]]; a map is written in the y of the model, and y = (Y - h)/2 unless h = 0.
check_generic(covers) = ['x, vector(#covers, i, Mod(CHECK_Y[i], CHECK_Y[i]^2 - covers[i]))];
check_value(function, h, point) =
{
  my([u, Y] = point, y = if(h, [(Y[1] - subst(h, 'x, u)) / 2], Y));
  vecsum([subst(mapget(term, "coefficients"), 'x, u) * factorback(y, mapget(term, "y"))
    | term <- mapget(function, "terms")])
    / subst(mapget(function, "denominator"), 'x, u);
}
check_image(map, h, target_h, point) =
{
  my(u = check_value(mapget(map, "x"), h, point), y = [check_value(f, h, point) | f <- mapget(map, "y")]);
  [u, if(target_h, [2 * y[1] + subst(target_h, 'x, u)], y)];
}

\\ One variable at a time, since substvec in PARI 2.15 reads freed memory when it is given no variable.
check_substitute(f, values) = for(i = 1, #values, f = subst(f, CHECK_Y[i], values[i])); f;

\\ The derivative of a function with respect to x, and its part that is free of every Y.
check_derivative(f, covers, point) =
{
  my(g = liftpol(f), total = deriv(g, 'x));
  for(i = 1, #covers, total += deriv(g, CHECK_Y[i]) * CHECK_Y[i] * deriv(covers[i], 'x) / (2 * covers[i]));
  check_substitute(total, point[2]);
}
check_invariant_part(f) = check_substitute(liftpol(f), vector(#CHECK_Y));

\\ Whether a map from the model with these covers is not constant and satisfies the equations of a target.
check_maps_to(map, covers, h, target) =
{
  my(point = check_generic(covers), [u, Y] = check_image(map, h, check_h(target), point), F = check_covers(target));
  check_derivative(u, covers, point) != 0 && #Y == #F && [Y[i]^2 - subst(F[i], 'x, u) | i <- [1..#F]] == 0;
}

\\ The trace of a map on the differentials x^i dx / Y, where Y runs through the double covers.
check_differentials(characters, covers, point, image) =
{
  my(slope = check_derivative(image[1], covers, point), total = 0);
  foreach(characters, c,
    my(Y = (P -> vecprod(vecextract(P[2], c[2])) / subst(c[3], 'x, P[1])), ratio = slope * Y(point) / Y(image));
    for(i = 0, check_genus(c[1]) - 1, total += polcoef(check_invariant_part(ratio * image[1]^i), i, 'x)));
  total;
}

\\ The least m that gives the same involution of the quotient as w_a w_b.
check_product(a, b, W) = my(m = a * b / gcd(a, b)^2); vecmin([m * w / gcd(m, w)^2 | w <- W]);

\\ Whether there is one entry for each involution of the quotient.
check_labels(involutions, level, W) =
{
  vecsort(concat([1], [check_product(mapget(w, "m"), 1, W) | w <- involutions]))
    == Set([check_product(m, 1, W) | m <- divisors(level), gcd(m, level / m) == 1]);
}

check_involutions(record, spaces) =
{
  my(model = mapget(record, "model"), covers = check_covers(model), h = check_h(model), point = check_generic(covers),
     characters = check_characters(covers), level = mapget(record, "D") * mapget(record, "N"), W = mapget(record, "W"),
     involutions = mapget(record, "involutions"));
  if(!check_labels(involutions, level, W), return(0));
  foreach(involutions, w,
    my(image = check_image(w, h, h, point));
    if(!check_maps_to(w, covers, h, model) || image == point || check_image(w, h, h, image) != point, return(0));
    if(check_differentials(characters, covers, point, image) != check_trace(spaces, level, W, mapget(w, "m")),
      return(0)));
  1;
}

check_star_map(record) =
{
  my(model = mapget(record, "model"), covers = check_covers(model), h = check_h(model), point = check_generic(covers),
     star = mapget(record, "star_map"), t = check_value(star, h, point));
  check_derivative(t, covers, point) != 0
    && [check_value(star, h, check_image(w, h, h, point)) - t | w <- mapget(record, "involutions")] == 0;
}

\\ ---- Reduction, conics and Jacobians -------------------------------------------------------------------------------

check_reduction(covers, level) =
  !#[c | c <- check_characters(covers), check_prime_to(check_discriminant(c[1]) * content(c[1]), 2 * level) != 1];

check_minimal(model, level) =
{
  my(C = [mapget(model, "f"), check_h(model)], discriminant = abs(hyperelldisc(C)));
  check_prime_to(discriminant, level) == 1 && discriminant == abs(hyperelldisc(hyperellminimalmodel(C)));
}

check_conic(covers, level, places) =
{
  if(!#covers, return(places == []));
  my(F = covers[1], candidates = concat([0], factor(2 * level)[, 1]~));
  places == [p | p <- candidates, hilbert(pollead(F), poldisc(F), p) < 0] && (level % 2 == 0 || !setsearch(places, 2));
}

check_jacobian(F, jacobian) =
{
  my(minimal = ellminimalmodel(ellinit(ellfromeqn('y^2 - F))), f = mapget(jacobian, "f"), h = check_h(jacobian));
  [f, h] == [Pol([1, minimal.a2, minimal.a4, minimal.a6]), Pol([minimal.a1, minimal.a3])];
}

\\ ---- Canonical models: forms [monomials, coefficients] in g variables, which are numbered from 1 ----------------

check_forms(model) =
{
  [[[vecsort([i + 1 | i <- m]) | m <- mapget(form, "monomials")], mapget(form, "coefficients")]
    | form <- mapget(model, "equations")];
}

\\ The monomials of a degree, in an order that multiplication keeps.
check_monomials(g, degree) = my(all = List()); forvec(m = vector(degree, i, [1, g]), listput(all, m), 1); Vec(all);

\\ A row of coefficients for each form in the given monomials.
check_rows(forms, monomials) =
{
  my(own = [form | form <- forms, #form[1][1] == #monomials[1]], rows = matrix(max(#own, 1), #monomials));
  for(r = 1, #own, for(t = 1, #own[r][1], rows[r, vecsearch(monomials, own[r][1][t])] += own[r][2][t]));
  rows;
}

\\ The columns that do not depend on those before them.
check_first_basis(A) =
{
  my(basis = [], quotient = matid(#A~));
  for(k = 1, #A,
    my(image = quotient * A[, k]);
    if(image == 0, next);
    basis = concat(basis, k);
    if(#basis == #A~, break);
    quotient = matker(Mat(image~))~ * quotient);
  basis;
}

\\ The coordinate ring modulo p in the degrees n - 1 and n, where n is 4 for a quartic and otherwise 3. It is given by
\\ the matrix of multiplication by each variable.
check_ring(g, forms, p) =
{
  my(n = if(g == 3, 4, 3), low = check_monomials(g, n - 1), high = check_monomials(g, n), one = Mod(1, p));
  my(multiples = vector(g, j, [vecsearch(high, vecsort(concat(m, j))) | m <- low]));
  \\ 1. In the lower degree, the least monomials that form a basis, and every other in terms of them.
  my(quadrics = check_rows(forms, low) * one, classes = matker(quadrics)~, basis = check_first_basis(classes));
  my(rules = lift(vecextract(classes, basis)^-1 * classes), rule = vector(#high));
  \\ 2. A multiple of a monomial outside that basis is a sum of smaller monomials. The rest span the higher degree.
  foreach(setminus([1..#low], basis), k, for(j = 1, g, rule[multiples[j][k]] = [j, k]));
  my(unit = matid(#[r | r <- rule, !r]), used = 0, table = vector(#high, i, 0 * unit[, 1]));
  my(smaller = vector(g, j, vecextract(multiples[j], basis)));
  for(i = 1, #high,
    my(r = rule[i]);
    table[i] = if(r, Mat(vecextract(table, smaller[r[1]])) * rules[, r[2]] % p, unit[, used++]));
  \\ 3. The quotient by the forms of the higher degree, and by the multiples of the quadrics.
  my(quotient = matker(check_rows(forms, high) * one * (Mat(table) * one)~)~ * one);
  foreach(multiples, columns,
    my(relations = quotient * (Mat(vecextract(table, columns)) * one) * quadrics~);
    if(relations != 0, quotient = matker(relations~)~ * quotient);
    if(!#quotient, return([matrix(0, #basis)])));
  [quotient * (Mat(vecextract(table, columns)) * one) | columns <- smaller];
}

\\ Whether a ring has the dimensions of a canonical curve, (2n - 1)(g - 1) in degree n.
check_hilbert(g, ring) = matsize(ring[1]) == if(g == 3, [14, 10], [5, 3] * (g - 1));

\\ The points whose first coordinates are known, among which the k-th is the first that is not 0; choices[j] lists the
\\ values that the j-th may take. Each value is a linear form, by which the higher degree of the ring is divided. When
\\ nothing is left there is no point. When one dimension is left, the matrices are the coordinates times one row.
check_search(ring, k, known, choices) =
{
  if(ring[k] == 0, return([]));
  if(#known == #ring, return([known * choices[k][2]]));
  if(#ring[k]~ == 1,
    my(c = matindexrank(ring[k])[2][1], point = [A[1, c] / ring[k][1, c] | A <- ring]);
    for(j = 1, #ring, if(ring[j] != point[j] * ring[k] || !#[t | t <- choices[j], t == point[j]], return([])));
    return([point]));
  my(j = #known + 1);
  concat(apply(t ->
    my(quotient = matker((ring[j] - t * ring[k])~)~);
    if(#quotient, check_search([quotient * A | A <- ring], k, concat(known, t), choices), []), choices[j]));
}

\\ The points that Frobenius moves as the diagonal map with some signs does. The ratio of two coordinates is then in
\\ F_p if they have the same sign, and otherwise a multiple of the square root of a non-residue.
check_points(ring, p, signs) =
{
  my(root = if(vecmin(signs) > 0, Mod(1, p), ffgen(('x^2 - lift(znprimroot(p))) * Mod(1, p))), one = root^0, points = []);
  ring = [lift(A) * one | A <- ring];
  for(k = 1, #ring,
    my(choices = [[0..p - 1] * if(sign == signs[k], one, root) | sign <- signs], quotient = matker(ring[k]~)~);
    points = concat(points, check_search(ring, k, vector(k, j, j == k), choices));
    if(!#quotient, break);
    ring = [quotient * A | A <- ring]);
  points;
}

check_is_smooth(forms, point) =
{
  my(slopes = matrix(#forms, #point));
  for(r = 1, #forms, for(t = 1, #forms[r][1],
    my(m = forms[r][1][t]);
    for(i = 1, #m, slopes[r, m[i]] += forms[r][2][t] * vecprod(vecextract(point, m[^i])))));
  matrank(slopes * (1 + 0 * point[1])) == #point - 2;
}

\\ [p, ring, number of points] for the first odd primes outside DN at which the model stays a canonical curve and is
\\ smooth at its points. A model need not be minimal, so a few primes may be passed over.
check_reductions(g, forms, level, count) =
{
  my(found = List(), spare = 8);
  forprime(p = 3, oo,
    if(level % p == 0, next);
    my(ring = check_ring(g, forms, p), points = if(check_hilbert(g, ring), check_points(ring, p, vector(g, j, 1))));
    if(check_hilbert(g, ring) && !#[point | point <- points, !check_is_smooth(forms, point)],
      listput(found, [p, ring, #points]),
      spare--);
    if(#found == count || spare < 0, return(Vec(found))));
}

\\ Whether the signs keep each form up to sign, and multiply as the w_m do.
check_signs(forms, involutions, level, W) =
{
  if(!check_labels(involutions, level, W), return(0));
  my(signs = Map());
  foreach(involutions, w, mapput(signs, check_product(mapget(w, "m"), 1, W), mapget(w, "signs")));
  foreach(Mat(signs)~, v,
    if(#[sign | sign <- v[2], abs(sign) != 1], return(0));
    foreach(forms, form, if(#Set([vecprod(vecextract(v[2], m)) | m <- form[1]]) > 1, return(0)));
    foreach(Mat(signs)~, w,
      if(v != w && v[2] * matdiagonal(w[2]) != mapget(signs, check_product(v[1], w[1], W)), return(0))));
  1;
}

\\ ---- The invariants of the index-form method -------------------------------------------------------------------

check_fields(factors) =
{
  foreach(factors, entry,
    my(d = mapget(entry, "disc"), field = mapget(entry, "field"));
    if(polredabs(mapget(entry, "polynomial")) != field, return(0));
    if(poldegree(field) > 1 && !nfisincl(field, polcompositum(polclass(d), 'x^2 - d, 2)), return(0)));
  1;
}

\\ The odd parts are those that the thicknesses gave, and the powers of 2 are those of good reduction.
check_resultants(factors) =
{
  my(p = [mapget(entry, "polynomial") | entry <- factors], F = vecprod(p));
  for(i = 1, #p,
    my(found = vector(#p, j, check_prime_to(if(i == j, poldisc(p[i]), polresultant(p[i], p[j])), 2)));
    if(found != mapget(factors[i], "odd_parts"), return(0)));
  valuation(poldisc(F), 2) == 2 * poldegree(F);
}

\\ ---- The whole check -------------------------------------------------------------------------------------------

\\ 1 if a test passes, 0 if it fails, and 2 if gp raises an error, which says nothing about the record. So a product of
\\ reports is 0 if any test has failed, and 1 if all have passed.
check_report(name, test) =
{
  my(result = iferr(!!test(), E, name = Str(name, " (", errname(E), ")"); 2));
  print(["  FAILED  ", "  ok      ", "  ERROR   "][result + 1], name);
  result;
}

check_verdict(reports) =
  if(reports > 1, error("gp could not finish the checks, so the record is neither confirmed nor refuted"), reports);

\\ An exit status: 0 if a check passes, 1 if the record is wrong, and 2 if gp could not tell.
check_status(check) = iferr(!check(), E, print("  ", E); 2);

check_index_form(record, spaces, count) =
{
  my(proof = mapget(record, "index_form"), factors = mapget(proof, "factors"), leading = mapget(proof, "leading"),
     F = sign(leading) * vecprod([mapget(entry, "polynomial") | entry <- factors]), D = mapget(record, "D"));
  vecprod([
    check_report("each factor defines its stated field, a subfield of the ring class field",
      () -> check_fields(factors)),
    check_report("the factors have the stated discriminants and resultants", () -> check_resultants(factors)),
    check_report("the leading coefficient is as stated, and fits the CM point at infinity",
      () -> pollead(F) == leading && (issquare(leading) || issquare(leading * mapget(proof, "infinity")))),
    check_report(Str("their product has the Frobenius polynomials of ", mapget(proof, "label")),
      () -> check_counts(spaces, D, mapget(proof, "W"), [F], count)),
    check_report("the equation from the index forms maps to the model",
      () -> check_maps_to(mapget(proof, "map"), [mapget(proof, "cover")], 0, mapget(record, "model")))]);
}

check_cover(record, spaces, count) =
{
  my(model = mapget(record, "model"), covers = check_covers(model), genus = mapget(record, "genus"),
     W = mapget(record, "W"), level = mapget(record, "D") * mapget(record, "N"), passed);
  passed = check_report(Str("the equations and the modular forms both give the genus ", genus),
    () -> vecsum([check_genus(c[1]) | c <- check_characters(covers)]) == genus
      && check_trace(spaces, level, W, 1) == genus);
  passed *= check_report("the equations are smooth at every odd prime outside DN",
    () -> check_reduction(covers, level));
  if(genus == 0,
    passed *= check_report("the places without points are as stated",
      () -> check_conic(covers, level, mapget(record, "no_points_at"))),
    passed *= check_report(Str("the Frobenius polynomials are those of the modular forms, at ", count, " primes"),
      () -> check_counts(spaces, level, W, covers, count)));
  if(genus > 0 && #covers == 1,
    passed *= check_report("the discriminant is minimal, and has no prime outside DN",
      () -> passed && check_minimal(model, level)));
  if(genus == 1 && #covers == 1,
    passed *= check_report("the Jacobian is as stated",
      () -> passed && check_jacobian(covers[1], mapget(record, "jacobian_model"))));
  if(genus == 1 && #covers > 1,
    passed *= check_report("the stated Jacobian has the same Frobenius polynomials",
      () -> check_counts(spaces, level, W, check_covers(mapget(record, "jacobian_model")), count)));
  passed *= check_report("the involutions preserve the equations, and act on differentials with the traces of the w_m",
    () -> check_involutions(record, spaces));
  if(mapisdefined(record, "star_map"),
    passed *= check_report("the map to the star line is invariant and not constant", () -> check_star_map(record)));
  if(mapisdefined(record, "index_form"), passed *= check_index_form(record, spaces, count));
  passed;
}

\\ The function traces(p, m) gives the trace of T_p w_m, where p is a prime or 1.
check_canonical(record, traces, count) =
{
  my(model = mapget(record, "model"), g = mapget(model, "genus"), forms = check_forms(model), W = mapget(record, "W"),
     level = mapget(record, "D") * mapget(record, "N"), involutions = mapget(record, "involutions"), passed);
  my(expected = ((p, m) -> p + 1 - traces(p, m)));
  passed = check_report(Str("the modular forms give the genus ", g, ", which is the number of variables"),
    () -> mapget(record, "genus") == g && traces(1, 1) == g);
  if(passed == 1, passed = check_report("the forms have the Hilbert function of a canonical curve, up to degree 3",
    () -> !#[form | form <- forms, #Set(apply(length, form[1])) != 1 || !setsearch(if(g == 3, [4], [2, 3]), #form[1][1])]
      && check_hilbert(g, check_ring(g, forms, 2^31 - 1))));
  if(passed != 1, return(passed));
  \\ Higher genus leaves less room for chance, and each prime takes longer.
  count = min(count, max(3, 48 \ g));
  my(reductions = check_reductions(g, forms, level, count));
  passed = check_report(Str("the numbers of points are those of the modular forms, at the primes ",
      strjoin([r[1] | r <- reductions], ", ")),
    () -> #reductions == count && [r[3] - expected(r[1], 1) | r <- reductions] == 0);
  if(!#involutions && #W == 2^omega(level), return(passed));
  passed *= check_report("the signs preserve the equations, form a group, and have the traces of the w_m",
    () -> check_signs(forms, involutions, level, W)
      && [vecsum(mapget(w, "signs")) - traces(1, mapget(w, "m")) | w <- involutions] == 0);
  if(passed == 1, passed = check_report("the twist by each w_m has the numbers of points that T_p w_m gives",
    () -> [#check_points(r[2], r[1], mapget(w, "signs")) - expected(r[1], mapget(w, "m"))
      | r <- reductions[1..min(count, 4)]; w <- involutions] == 0));
  passed;
}

shimuracheck(record, count = 12) =
{
  my([D, N, W] = [mapget(record, key) | key <- ["D", "N", "W"]], spaces, passed);
  print("X_0^", D, "(", N, ") modulo W = ", W);
  passed = check_verdict(if(
    mapget(mapget(record, "model"), "type") != "canonical", check_cover(record, check_spaces(D, N), count),
    issquarefree(N), check_canonical(record, (p, m) -> check_squarefree_trace(D, N, W, p, m), count),
    spaces = check_spaces(D, N);
    check_canonical(record, (p, m) -> check_hecke_trace(spaces, D * N, W, p, m), count)));
  print(if(passed, "  all checks passed", "  the record is wrong"));
  passed;
}
{
addhelp(shimuracheck, "shimuracheck(record,{count=12}): checks a result of shimuracurve in GP alone, against
 modular forms at up to count primes. Prints each check, and returns 1 if all pass and 0 if one fails. If an error in gp
 leaves that open, it raises an error.");
}
