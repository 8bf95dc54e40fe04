\\ Shimura curves from GP: read("shimura.gp"), then ?shimuraequation.
\\
\\ The program shimura must be on the PATH, or be named by the environment variable SHIMURA.
\\ Nothing reaches the shell but fixed words and integers that have been checked to be integers.

shimura_integer(n, name) =
{
  if(type(n) != "t_INT", error("shimura: ", name, " must be an integer"));
  Str(n);
}

shimura_label(D, N, W) =
{
  my(curve = Str(shimura_integer(D, "D"), ".", shimura_integer(N, "N")));
  if(D < 1 || N < 1, error("shimura: D and N must be positive"));
  if(W === "star", return(Str(curve, "/star")));
  if(type(W) != "t_VEC", W = [W]);
  Str(curve, "/", strjoin([shimura_integer(m, "each generator of W") | m <- concat([1], W)], ","));
}

\\ The records that a command prints. The arguments come from the functions of this file alone.
shimura_run(arguments) =
{
  my(lines = iferr(externstr(Str("\"${SHIMURA:-shimura}\" ", arguments, " --format gp-data 2>/dev/null; true")), E,
    []));
  if(!#lines,
    error("shimura: the program gave no answer; put it on the PATH, or set the environment variable SHIMURA"));
  my(records = apply(eval, lines), failure);
  foreach(records, record, if(mapisdefined(record, "error", &failure), error("shimura: ", mapget(failure, "message"))));
  records;
}

shimuracurve(D, N = 1, W = []) = shimura_run(Str("equation ", shimura_label(D, N, W)))[1];
{
addhelp(shimuracurve, "shimuracurve(D,{N=1},{W=[]}): everything about X_0^D(N)/W, as a Map with the keys of the JSON
 output: genus, model, status, involutions, star_map and more. W is an integer m for w_m, a vector of them, or
 \"star\". The function shimuracheck of crosscheck.gp checks such a Map.");
}

shimuraequation(D, N = 1, W = []) =
{
  my(model = mapget(shimuracurve(D, N, W), "model"), kind = mapget(model, "type"));
  if(kind == "line", return([]));
  my(f = mapget(model, "f"));
  if(kind == "hyperelliptic", [f, mapget(model, "h")], vector(#f, i, eval(Str("'y", i))^2 - f[i]));
}
{
addhelp(shimuraequation, "shimuraequation(D,{N=1},{W=[]}): an equation of X_0^D(N)/W. It is [f,h] for y^2 + h*y = f,
 as hyperellcharpoly takes it; or the vector of the y_i^2 - f_i for a fibre product; or [] for the projective line.
 W is an integer m for w_m, a vector of them, or \"star\". Example: shimuraequation(35, 1, 5).");
}

shimuragenus(D, N = 1, W = []) = mapget(shimura_run(Str("info ", shimura_label(D, N, W)))[1], "genus");
addhelp(shimuragenus, "shimuragenus(D,{N=1},{W=[]}): the genus of X_0^D(N)/W, whether or not an equation is in reach.");

shimurafibre(D, p, N = 1, W = []) =
{
  my(fibre = shimura_run(Str("fibre ", shimura_label(D, N, W), " --prime=", shimura_integer(p, "p")))[1]);
  [mapget(fibre, "components"),
    [concat(mapget(node, "ends") + [1, 1], mapget(node, "thickness")) | node <- mapget(fibre, "nodes")]];
}
{
addhelp(shimurafibre, "shimurafibre(D,p,{N=1},{W=[]}): the geometric special fibre of X_0^D(N)/W at a prime p of D, as
 [n, nodes]. The components are 1, ..., n, and each node is [component, component, thickness].");
}

shimuracm(D, d, N = 1, W = []) =
{
  my(locus = shimura_run(Str("cm ", shimura_label(D, N, W), " --disc=", shimura_integer(d, "d")))[1]);
  apply(point ->
    my(field = subst(mapget(point, "field"), 'x, 'a), coordinates = mapget(point, "coordinates"), value);
    value = (c -> if(c === "infinity", oo,
      my(root = if(poldegree(field) > 1, Mod('a, field), 0));
      subst(mapget(c, "coefficients"), 'x, root) / subst(mapget(c, "denominator"), 'x, root)));
    [field, apply(value, concat([mapget(coordinates, "x")], mapget(coordinates, "y")))],
    mapget(locus, "points"));
}
{
addhelp(shimuracm, "shimuracm(D,d,{N=1},{W=[]}): the CM points of discriminant d on shimuraequation(D,N,W). Each Galois
 orbit is [T, [x, y]], where the polynomial T in a defines the field of the coordinates. If x is oo, then y stands for
 y/x^n, where the equation has degree 2n or 2n - 1 once its square is completed.");
}
