\\ Shimura curves from GP: read("shimura.gp"), then ?shimuraequation.
\\
\\ The program shimura must be on the PATH, or be named by the environment variable SHIMURA.
\\ Nothing reaches the shell but fixed words, integers that have been checked to be integers, and polynomials with
\\ rational coefficients, whose variables have been renamed.

shimura_integer(n, name, advice = "") =
{
  if(type(n) != "t_INT", error("shimura: ", name, " must be an integer", advice));
  Str(n);
}

shimura_label(D, N, W) =
{
  my(curve = Str(shimura_integer(D, "D", "; for the label 35/5, give the arguments 35, 1, 5"), ".", shimura_integer(N, "N")));
  if(D < 1 || N < 1, error("shimura: D and N must be positive"));
  if(W === "star", return(Str(curve, "/star")));
  if(type(W) != "t_VEC", W = [W]);
  Str(curve, "/", strjoin([shimura_integer(m, "each generator of W") | m <- concat([1], W)], ","));
}

shimura_flag(flag, word) = if(flag, Str(" ", word), "");

\\ The variables x0, x1, ... of a canonical model.
shimura_coordinates(genus) = vector(genus, i, eval(Str("'x", i - 1)));

\\ A polynomial over Q as text, with its variables in the order of a list and called x0, x1, ...
shimura_polynomial(f, names) =
{
  if(type(f) == "t_INT" || type(f) == "t_FRAC", return(Str("(", f, ")")));
  if(type(f) != "t_POL", error("shimura: an equation must have rational coefficients"));
  if(f == 0, return("(0)"));
  my(name = Str("x", select(v -> v == variable(f), names, 1)[1] - 1));
  Str("(", strjoin([Str(shimura_polynomial(polcoef(f, i), names), "*", name, "^", i)
    | i <- [0..poldegree(f)], polcoef(f, i) != 0], "+"), ")");
}

\\ An equation in one of the shapes that shimuraequation gives, or an elliptic curve, as one word for the shell.
shimura_given(C) =
{
  if(type(C) != "t_VEC", C = [C]);
  if(!#C, return("'P^1'"));
  if(#C == 16 && type(C[1]) != "t_POL", C = C[1..5]);
  my(names = variables(C), entries = [shimura_polynomial(f, names) | f <- C]);
  Str("'", if(#names > 1, strjoin([Str(entry, "=0") | entry <- entries], ","), #C == 1, entries[1],
    Str("[", strjoin(entries, ","), "]")), "'");
}

\\ The records that a command prints. The arguments come from the functions of this file alone.
shimura_run(arguments) =
{
  my(lines = iferr(externstr(Str("\"${SHIMURA:-shimura}\" ", arguments, " --format gp-data 2>/dev/null; echo $?")), E,
    error("shimura: the program could not be started; a long equation must go through a file, with --file")));
  my(records = apply(eval, lines[^-1]), status = eval(lines[#lines]), failure);
  foreach(records, record, if(mapisdefined(record, "error", &failure), error("shimura: ", mapget(failure, "message"))));
  if(status == 126 || status == 127,
    error("shimura: the program gave no answer; put it on the PATH, or set the environment variable SHIMURA"));
  if(status > 1, error("shimura: the program ended with status ", status, "; run it in a shell to see why"));
  records;
}

shimuracurve(D, N = 1, W = [], canonical = 0, prove = 0) =
{
  shimura_run(Str("equation ", shimura_label(D, N, W), shimura_flag(canonical, "--model canonical"),
    shimura_flag(prove, "--prove")))[1];
}
{
addhelp(shimuracurve, "shimuracurve(D,{N=1},{W=[]},{canonical=0},{prove=0}): everything about X_0^D(N)/W, as a Map with
 the keys of the JSON output: genus, model, status, involutions and more. W is an integer m for w_m, a vector of them,
 or \"star\". The flags ask for the canonical model and for a proof. The function shimuracheck of crosscheck.gp checks
 such a Map.");
}

shimura_forms(model) = [shimura_form(form, mapget(model, "genus")) | form <- mapget(model, "equations")];

shimuraequation(D, N = 1, W = [], canonical = 0) =
{
  my(model = mapget(shimuracurve(D, N, W, canonical), "model"), kind = mapget(model, "type"));
  if(kind == "line", [],
     kind == "hyperelliptic", [mapget(model, "f"), mapget(model, "h")],
     kind == "fibre-product", my(f = mapget(model, "f")); vector(#f, i, eval(Str("'y", i))^2 - f[i]),
     kind == "canonical", shimura_forms(model),
     error("shimura: this script is older than the program, and does not know a model of type ", kind));
}
{
addhelp(shimuraequation, "shimuraequation(D,{N=1},{W=[]},{canonical=0}): an equation of X_0^D(N)/W. It is [f,h] for
 y^2 + h*y = f, as hyperellcharpoly takes it; or the vector of the y_i^2 - f_i for a fibre product; or the vector of the
 forms in x0, x1, ... that vanish on a canonical model; or [] for the projective line. W is an integer m for w_m, a
 vector of them, or \"star\". The flag asks for the canonical model. Example: shimuraequation(35, 1, 5).");
}

shimuragenus(D, N = 1, W = []) = mapget(shimura_run(Str("info ", shimura_label(D, N, W)))[1], "genus");
addhelp(shimuragenus, "shimuragenus(D,{N=1},{W=[]}): the genus of X_0^D(N)/W, whether or not an equation is in reach.");

shimura_fibre(D, p, N, W) = shimura_run(Str("fibre ", shimura_label(D, N, W), " --prime=", shimura_integer(p, "p")))[1];

shimurafibre(D, p, N = 1, W = []) =
{
  my(fibre = shimura_fibre(D, p, N, W));
  [mapget(fibre, "components"),
    [concat(mapget(node, "ends") + [1, 1], mapget(node, "thickness")) | node <- mapget(fibre, "nodes")]];
}
{
addhelp(shimurafibre, "shimurafibre(D,p,{N=1},{W=[]}): the geometric special fibre of X_0^D(N)/W at a prime p that
 divides DN once, as [n, nodes]. The components are 1, ..., n, and each node is [component, component, thickness].");
}

shimurafibregenera(D, p, N = 1, W = []) = mapget(shimura_fibre(D, p, N, W), "genera");
{
addhelp(shimurafibregenera, "shimurafibregenera(D,p,{N=1},{W=[]}): the genus of the normalisation of each component of
 shimurafibre(D,p,N,W).");
}

shimura_point(point) =
{
  my(field = subst(mapget(point, "field"), 'x, 'a), coordinates = mapget(point, "coordinates"));
  my(root = if(poldegree(field) > 1, Mod('a, field), 0));
  if(type(coordinates) == "t_VEC", return([field, subst(coordinates, 'x, root)]));
  my(value = (c -> if(c === "infinity", oo,
    subst(mapget(c, "coefficients"), 'x, root) / subst(mapget(c, "denominator"), 'x, root))));
  [field, apply(value, concat([mapget(coordinates, "x")], mapget(coordinates, "y")))];
}

shimura_loci(D, N, W, canonical, choice) =
  shimura_run(Str("cm ", shimura_label(D, N, W), " ", choice, shimura_flag(canonical, "--model canonical")));

shimuracm(D, d, N = 1, W = [], canonical = 0) =
  apply(shimura_point, mapget(shimura_loci(D, N, W, canonical, Str("--disc=", shimura_integer(d, "d")))[1], "points"));
{
addhelp(shimuracm, "shimuracm(D,d,{N=1},{W=[]},{canonical=0}): the CM points of discriminant d on
 shimuraequation(D,N,W,canonical). Each Galois orbit is [T, [x, y]], or [T, [x0, x1, ...]] on a canonical model, where
 the polynomial T in a defines the field of the coordinates. If x is oo, then y stands for y/x^n, where the equation has
 degree 2n or 2n - 1 once its square is completed.");
}

shimurarationalcm(D, N = 1, W = [], canonical = 0) =
{
  [[mapget(locus, "disc"), shimura_point(point)[2]]
    | locus <- shimura_loci(D, N, W, canonical, "--rational"); point <- mapget(locus, "points")];
}
{
addhelp(shimurarationalcm, "shimurarationalcm(D,{N=1},{W=[]},{canonical=0}): the rational CM points on
 shimuraequation(D,N,W,canonical), each as [discriminant, coordinates], with coordinates as in shimuracm.");
}

shimurapoints(D, N = 1, W = [], H = 0) =
{
  my(height = if(H === 0, "", Str(" --height=", shimura_integer(H, "H"))));
  my(found = shimura_run(Str("points ", shimura_label(D, N, W), height))[1]);
  [mapget(found, "answer"),
    [[shimura_point(point)[2], if(mapisdefined(point, "disc"), mapget(point, "disc"), 0)] | point <- mapget(found, "points")],
    mapget(found, "no_points_at"), mapget(found, "undecided_at"), mapget(found, "reason"), mapget(found, "rests_on")];
}
{
addhelp(shimurapoints, "shimurapoints(D,{N=1},{W=[]},{H}): the rational points on shimuraequation(D,N,W) up to the height
 H, as [answer, points, places without points, undecided places, reason, what it rests on]. The answer is \"complete\",
 \"infinite\" or \"open\". Each point is [coordinates as in shimuracm, CM discriminant or 0]. The real place is 0.");
}

shimura_curve(c) =
{
  if(type(c) != "t_VEC", c = [c]);
  if(!#c || #c > 3, error("shimura: a curve must be [D], [D, N] or [D, N, W]"));
  shimura_label(c[1], if(#c > 1, c[2], 1), if(#c > 2, c[3], []));
}

shimura_form(form, genus) =
{
  my(X = shimura_coordinates(genus));
  [vecprod([X[i + 1] | i <- m]) | m <- mapget(form, "monomials")] * mapget(form, "coefficients")~;
}

\\ The numerator and the denominator of a function on a model. GP is slow to divide large ones in several variables.
shimura_function(f, model) =
{
  my(genus);
  if(mapisdefined(model, "genus", &genus),
    return([shimura_form(mapget(f, part), genus) | part <- ["numerator", "denominator"]]));
  my(monomial = (e -> if(#e == 1, 'y^e[1], prod(i = 1, #e, eval(Str("'y", i))^e[i]))));
  [vecsum([mapget(t, "coefficients") * monomial(mapget(t, "y")) | t <- mapget(f, "terms")]), mapget(f, "denominator")];
}

shimuramap(source, target, d = 0) =
{
  my(record = shimura_run(Str("map ", shimura_curve(source), " ", shimura_curve(target),
    if(d === 0, "", Str(" --degeneracy=", shimura_integer(d, "d")))))[1]);
  my(formula = mapget(record, "map"), model = mapget(record, "model"), rows);
  if(mapisdefined(formula, "matrix", &rows), return([[row * shimura_coordinates(#row)~, 1] | row <- rows]));
  [shimura_function(f, model) | f <- concat([mapget(formula, "x")], mapget(formula, "y"))];
}
{
addhelp(shimuramap, "shimuramap(source,target,{d}): the map between two curves, each given as [D,N,W], where N and W may
 be left out. For each coordinate of shimuraequation(target) it gives [numerator, denominator] in those of
 shimuraequation(source). The divisor d of the quotient of the levels names a degeneracy map; by default it is the least
 that has one. Example: shimuramap([6, 5, [2, 3]], [6, 1, \"star\"]).");
}

shimurahecke(D, l, N = 1, W = "star") =
{
  my(record = shimura_run(Str("hecke ", shimura_label(D, N, W), " --prime=", shimura_integer(l, "l")))[1]);
  Polrev([subst(row, 'x, 'y) | row <- mapget(record, "polynomial")], 'x);
}
{
addhelp(shimurahecke, "shimurahecke(D,l,{N=1},{W=\"star\"}): the modular polynomial in x and y of the prime l, on a
 curve X_0^D(N)/W that is a line.");
}

shimura_signs(signs) = [[mapget(w, "m"), mapget(w, "sign")] | w <- signs];

shimuraexpansion(D, N = 1, W = [], n = 10) =
{
  my(basis = shimura_run(Str("expansion ", shimura_label(D, N, W), " --terms=", shimura_integer(n, "n")))[1]);
  [[mapget(form, "radicand") / if(mapget(form, "ramified"), 'v, 1), Polrev(mapget(form, "coefficients"), 'v) + O('v^n),
    shimura_signs(mapget(form, "signs"))] | form <- mapget(basis, "differentials")];
}
{
addhelp(shimuraexpansion, "shimuraexpansion(D,{N=1},{W=[]},{n=10}): a basis of the differentials of X_0^D(N)/W at a CM
 point. Each is [r, f, signs] for sqrt(r) f dv, where r is c or c/v for an integer c, f is a power series in v with n
 terms, and signs lists [m, the sign of w_m].");
}

shimurajacobian(D, N = 1, W = []) =
{
  [[mapget(A, "level"), mapget(A, "dimension"), mapget(A, "multiplicity"), apply(shimura_signs, mapget(A, "signs")),
    [[mapget(T, "prime"), mapget(T, "polynomial")] | T <- mapget(A, "hecke")]]
    | A <- mapget(shimura_run(Str("info ", shimura_label(D, N, W), " --jacobian"))[1], "jacobian")];
}
{
addhelp(shimurajacobian, "shimurajacobian(D,{N=1},{W=[]}): the simple factors of the Jacobian of X_0^D(N)/W, up to
 isogeny. Each is [level, dimension, multiplicity, signs, hecke], where signs lists [m, the sign of w_m] for each copy,
 and hecke lists [p, the characteristic polynomial of T_p].");
}

shimuraranks(D, N = 1, W = []) =
{
  [[if(mapisdefined(A, "analytic_rank"), mapget(A, "analytic_rank"), -1), mapget(A, "rank_status")]
    | A <- mapget(shimura_run(Str("info ", shimura_label(D, N, W), " --jacobian"))[1], "jacobian")];
}
{
addhelp(shimuraranks, "shimuraranks(D,{N=1},{W=[]}): for each factor of shimurajacobian(D,N,W), [r, status], where r is the
 analytic rank of one copy over Q. If the status is \"proved\", r is the Mordell-Weil rank too. Otherwise it is
 \"numerical\", or \"open\" with r = -1.");
}

shimura_count(D, q, N, W, weil) =
  shimura_run(Str("count ", shimura_label(D, N, W), " ", shimura_integer(q, "q"), shimura_flag(weil, "--weil")))[1];

shimuracount(D, q, N = 1, W = []) = mapget(shimura_count(D, q, N, W, 0), "points");
{
addhelp(shimuracount, "shimuracount(D,q,{N=1},{W=[]}): the number of points of X_0^D(N)/W over F_q, for a prime power q
 that is prime to DN.");
}

shimuraweil(D, q, N = 1, W = []) = mapget(shimura_count(D, q, N, W, 1), "weil");
{
addhelp(shimuraweil, "shimuraweil(D,q,{N=1},{W=[]}): the characteristic polynomial of Frobenius on X_0^D(N)/W over F_q,
 as hyperellcharpoly gives it.");
}

\\ A Siegel form on a model, from its record.
shimura_siegel(f, model) =
{
  if(type(f) == "t_VEC", shimura_function(Map(["terms", f; "denominator", 1]), model)[1],
    shimura_form(f, mapget(model, "genus")));
}

shimuraigusa(D, N = 1, W = []) =
{
  [[mapget(r, "polarisation"), mapget(r, "W"),
    [shimura_siegel(mapget(r, name), mapget(r, "model")) | name <- ["psi4", "psi6", "X10", "X12"]]]
    | r <- shimura_run(Str("igusa ", shimura_label(D, N, W)))];
}
{
addhelp(shimuraigusa, "shimuraigusa(D,{N=1},{W=[]}): the maps of X_0^D(N)/W to the moduli of abelian surfaces. Each is
 [Q, V, [psi4, psi6, X10, X12]], where Q = [A, 2h, C] names the polarisation, and the four Siegel modular forms are
 polynomials on shimuraequation(D,N,V). They are verified, not proved.");
}

shimurasurface(P, D, N = 1, W = []) =
{
  my(value, coordinate = (c -> if(c === oo, "infinity", type(c) == "t_INT" || type(c) == "t_FRAC", Str(c),
    error("shimura: a coordinate must be a fraction or oo"))));
  if(type(P) != "t_VEC", P = [P]);
  \\ The program reads y on the equation with its square completed, unless that is a Weierstrass equation.
  if(#P == 2, my([f, h] = shimuraequation(D, N, W), n = ceil(poldegree(4 * f + h^2) / 2));
    if(h != 0 && (poldegree(f) != 3 || pollead(f) != 1 || poldegree(h) > 1),
      P[2] = 2 * P[2] + if(P[1] === oo, polcoef(h, n), subst(h, 'x, P[1]))));
  [concat([mapget(r, "polarisation"), mapget(r, "igusa_clebsch")],
    if(mapisdefined(r, "curve", &value), ["curve", [mapget(value, "f"), mapget(value, "h")]],
       mapisdefined(r, "product", &value), ["product", mapget(value, "polynomial")],
       mapisdefined(r, "no_points_at", &value), ["obstructed", value], ["undecided", mapget(r, "undecided")]))
    | r <- shimura_run(Str("surface ", shimura_label(D, N, W), " --point=", strjoin(apply(coordinate, P), ",")))];
}
{
addhelp(shimurasurface, "shimurasurface(P,D,{N=1},{W=[]}): the abelian surfaces at a rational point P of
 shimuraequation(D,N,W), with coordinates as in shimuracm. Each is [Q, [I2, I4, I6, I10], kind, value]. The kind is
 \"curve\" with [f, h], \"product\" with the polynomial of the two j-invariants, \"obstructed\" with the places where
 Mestre's conic has no point, or \"undecided\" with the reason.");
}

shimurageometry(D, N = 1, W = []) =
{
  my(G = mapget(shimura_run(Str("info ", shimura_label(D, N, W), " --geometry"))[1], "geometry"));
  concat([mapget(mapget(G, "gonality"), field) | field <- ["rational", "geometric"]],
    [mapget(G, key) | key <- ["automorphisms", "bielliptic"], mapisdefined(G, key)]);
}
{
addhelp(shimurageometry, "shimurageometry(D,{N=1},{W=[]}): [[a, b], [c, d], n, bielliptic] for X_0^D(N)/W. Its gonality
 lies from a to b over Q and from c to d over the closure, it has n automorphisms over Q, and the last entry says whether
 it is bielliptic over Q. The last two may be \"open\", and are left out below genus 2.");
}

shimuraverify(C, D, N = 1, W = []) =
  mapget(shimura_run(Str("verify ", shimura_label(D, N, W), " ", shimura_given(C)))[1], "verdict");
{
addhelp(shimuraverify, "shimuraverify(C,D,{N=1},{W=[]}): whether C is X_0^D(N)/W, as \"isomorphic\", \"consistent\" or
 \"wrong\". C is as shimuraequation gives it, or f for y^2 = f, or a polynomial in several variables that vanishes on
 the curve, or an elliptic curve.");
}

shimuraidentify(C, B = 0) =
{
  my(bound = if(B === 0, "", Str(" --max-level=", shimura_integer(B, "B"))));
  [[mapget(record, key) | key <- ["D", "N", "W", "verdict"]]
    | record <- shimura_run(Str("identify ", shimura_given(C), bound))];
}
{
addhelp(shimuraidentify, "shimuraidentify(C,{B}): the Shimura curves that C is, each as [D, N, W, verdict], with C and
 the verdict as in shimuraverify. B bounds DN; without it all curves are searched up to genus 4, and above that those
 with DN at most 10000.");
}
