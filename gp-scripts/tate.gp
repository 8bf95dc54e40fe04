\\ ---- Genus 1: Theorem 4 of docs/heights.md --------------------------------------------------------------------------

\\ The Tate period of the quotient by the involutions of a list, times a number that is congruent to 1. Around a vertex
\\ the coordinate u is a constant times a product of linear forms, and the constants are compared in the middle of each
\\ edge of the cycle.
period(T, G, cycle, list) =
{
  my(p = T.prime, middle = [quadgen(4 * p, 'w), 1]~, multiplier = 1, around = 1, stabiliser);
  my(inside = (m -> every(trivialon(list), S -> character(S, m) == 1)));
  my(masses = vector(#cycle, e, sign(cycle[e]) * #select(inside, G.chosen[e].stabiliser)));
  my(near = ((i, z) -> vecprod([(residue(adjugate(A.matrix), p^20) * z)[1]^masses[A.orbit] | A <- G.discs[i]])));
  if(!every(G.discs, discs -> !vecsum([masses[A.orbit] | A <- discs])), error("the residues do not add up to 0"));
  for(e = 1, #cycle, if(cycle[e] <= 0, next);
    my(B = G.chosen[e]);
    multiplier *= near(B.source, B.own * [0, 1; 1, 0] * middle) / near(B.onto[1], residue(B.onto[2], p^20) * middle);
    around = core(around * B.onto[3]);
    stabiliser = B.stabiliser);
  my(back = [m | m <- stabiliser, inside(core(m * around))]);
  my(q = if(!#back, multiplier^2, inside(back[1]), multiplier, -multiplier));
  q^sign(valuation(norm(q), p));
}
hasperiod(E, q, p) = valuation(norm(q * E.j - 1), p) > 0;

\\ The greatest common divisor of the degrees of the first CM loci on the star curve.
index(T) =
{
  my(common = 0, p = T.prime);
  for(n = 3, 4000,
    if(-n % 4 < 2 && kronecker(-n, p) < 1 && conductor(-n) % p, common = gcd(common, #points(T, -n)));
    if(common == 1, break));
  common;
}

prove() =
{
  checklabel();
  my(p = [l | l <- primesof(D), l > 2][1], T = tree(p), G = boundary(T), all = spaces(G), [X, Y] = MODEL);
  require(#all == 1 && all[1][1] == 1 && #all[1][2] == 1, "the curve and its star curve have genus 1");

  my(f = EQUATIONS[1], term = ((i, j) -> polcoef(polcoef(f, j, Y), i, X)));
  my(c = [term(1, 1), -term(2, 0), term(0, 1), -term(1, 0), -term(0, 0)], E = ellinit(c));
  require(#EQUATIONS == 1 && #E && f == Y^2 + c[1] * X * Y + c[3] * Y - Pol([1, c[2], c[4], c[5]], X),
    "isogeny: the model is an elliptic curve");
  my(M = ellglobalred(E)[1]);
  require(M % D == 0 && D * N % M == 0
    && every(primesof(D * N), l -> D * N / M % l == 0 || ellrootno(E, l) == if(N % l, -1, 1)),
    Str("isogeny: its conductor ", M, " and its root numbers make it isogenous to the Jacobian"));
  require(index(T) == 1 && every(trivialon(W), S -> character(S, D * N) == 1),
    "point: CM loci of coprime degrees give the curve a rational point");

  my(cycle = all[1][2][, 1]);
  require(hasperiod(E, period(T, G, cycle, W), p),
    Str("Tate period: its valuation and its first digit at ", p, " are those of the model"));
  my(generic = genericpoint(MODEL, EQUATIONS));
  my(halves = [[r, -(c[1] * r + c[3]) / 2] | r <- nfroots(, elldivpol(E, 2))]);
  require(every(INVOLUTIONS, w ->
    my(found = [P | P <- halves, vanish(elladd(E, generic, P) - at(w[2], MODEL, generic))]);
    #found && hasperiod(ellinit(ellisogeny(E, found[1], 1)), period(T, G, cycle, concat(W, w[1])), p)),
    "labels: each w_m is a translation, and the quotient by it has its Tate period");
  print("  proved: all checks passed");
}
