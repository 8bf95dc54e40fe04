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

\\ The derivative of a function with respect to x, and its part that is free of every Y.
check_derivative(f, covers, point) =
{
  my(g = liftpol(f), total = deriv(g, 'x));
  for(i = 1, #covers, total += deriv(g, CHECK_Y[i]) * CHECK_Y[i] * deriv(covers[i], 'x) / (2 * covers[i]));
  substvec(total, CHECK_Y[1..#covers], point[2]);
}
check_invariant_part(f) = substvec(liftpol(f), CHECK_Y, vector(#CHECK_Y));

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

check_involutions(record, spaces) =
{
  my(model = mapget(record, "model"), covers = check_covers(model), h = check_h(model), point = check_generic(covers),
     characters = check_characters(covers), level = mapget(record, "D") * mapget(record, "N"), W = mapget(record, "W"),
     involutions = mapget(record, "involutions"));
  if((#involutions + 1) * #W != 2^omega(level), return(0));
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

check_report(name, test) =
{
  \\ A wrong record can raise any error. A full stack says nothing about the record, so it is passed on.
  my(passed = iferr(!!test(), E, name = Str(name, " (", errname(E), ")"); 0, errname(E) != "e_STACK"));
  print(if(passed, "  ok      ", "  FAILED  "), name);
  passed;
}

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

shimuracheck(record, count = 12) =
{
  my(model = mapget(record, "model"), covers = check_covers(model), genus = mapget(record, "genus"),
     W = mapget(record, "W"), level = mapget(record, "D") * mapget(record, "N"),
     spaces = check_spaces(mapget(record, "D"), mapget(record, "N")), passed);
  print("X_0^", mapget(record, "D"), "(", mapget(record, "N"), ") modulo W = ", W);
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
  passed *= check_report("the involutions preserve the equations, and act on differentials with the traces of the w_m",
    () -> check_involutions(record, spaces));
  passed *= check_report("the map to the star line is invariant and not constant", () -> check_star_map(record));
  if(mapisdefined(record, "index_form"), passed *= check_index_form(record, spaces, count));
  print(if(passed, "  all checks passed", "  the record is wrong"));
  passed;
}
{
addhelp(shimuracheck, "shimuracheck(record,{count=12}): checks a result of shimuracurve in GP alone, against
 modular forms at count primes. Prints each check, and returns 1 if all pass, else 0.");
}
