//! The factors of Jacobians, against PARI's modular forms in the real gp.

mod support;

use shimura::{Curve, Error, Options, Solver};

/// Prints a line for each newform that has a copy in the Jacobian: its level, its Hecke polynomials, and for each
/// character the number of its copies. The copies are counted among the modular symbols of level DN.
const NEWFORMS: &str = r#"
stack(A, B) = matconcat([A; B]);
decompose(D, N, W) =
{
  my(full = msinit(D*N, 2, 1), q = [f[1]^f[2] | f <- Vec(factor(D*N)~)], L = [l | l <- primes(30), D*N % l][1..12]);
  my(S = mscuspidal(full), T = [mshecke(full, l, S) | l <- L]);
  my(w = [(-1)^(D % m == 0) * msatkinlehner(full, m, S) | m <- q]);
  my(generic(T) = sum(i = 1, #T, 1009^i * T[i]));
  fordiv(N, M,
    my(new = mfinit([D*M, 2], 0), U);
    if (!mfdim(new), next);
    U = mfheckemat(new, L);
    foreach(factor(charpoly(generic(U)))[, 1], f,
      my(V = matker(subst(f, x, generic(U))), old = subst(f, x, generic(T)), copies = List());
      if (#V != poldegree(f), error("two newforms share an eigenvalue"));
      forvec(e = vector(#q, i, [0, 1]),
        if (sum(j = 1, #W, sum(i = 1, #q, e[i] * (W[j] % q[i] == 0)) % 2), next);
        my(A = old);
        for (i = 1, #q, A = stack(A, w[i] - (-1)^e[i]));
        for (k = 1, #matker(A) / #V, listput(copies, [(-1)^s | s <- e])));
      if (#copies, print([D*M, [Vecrev(charpoly(matinverseimage(V, u*V))) | u <- U[1..6]], Vec(copies)]))));
}
"#;

fn lines(solver: &Solver, curve: &Curve) -> Vec<String> {
    let jacobian = solver.jacobian(curve).unwrap();
    let line = |factor: &shimura::JacobianFactor| {
        let coefficients =
            |f: &shimura::Polynomial| f.coefficients().iter().map(|c| i64::try_from(c).unwrap()).collect();
        let polynomials: Vec<Vec<i64>> = factor.hecke_polynomials().iter().map(|(_, f)| coefficients(f)).collect();
        let signs: Vec<Vec<i64>> = factor.signs().iter().map(|copy| copy.iter().map(|&(_, s)| s).collect()).collect();
        format!("[{}, {polynomials:?}, {signs:?}]", factor.level())
    };
    jacobian.factors().iter().map(line).collect()
}

#[test]
fn the_factors_are_the_newforms_of_pari() {
    let labels = "6 26 91 206 210 319 14.3 6.25 6.49/2 15.4 15.8/8 15.16 14.9 10.27 14.25/14,25 21.10 33.4/3 35.12/12 \
                  22.15/5,6 6.77/star 143.4/star 390/2";
    let curves: Vec<Curve> = labels.split(' ').map(|label| label.parse().unwrap()).collect();
    let call =
        |c: &Curve| format!("decompose({}, {}, {:?}); print(\"end\");\n", c.discriminant(), c.level(), c.subgroup());
    let run = support::gp(&format!(
        "default(nbthreads, 1);\ndefault(parisize, 10^8);\n{NEWFORMS}{}",
        curves.iter().map(call).collect::<String>()
    ));
    let blocks: Vec<&str> = run.out.split_terminator("end\n").collect();
    assert!(blocks.len() == curves.len() && !run.err.contains("at top-level"), "{}", run.err);
    for (curve, block) in curves.iter().zip(blocks) {
        let mut found = lines(&Solver::default(), curve);
        let mut expected: Vec<&str> = block.lines().collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{curve}");
    }
}

#[test]
fn the_analytic_ranks_are_those_of_pari() {
    // For each newform of level DN, its dimension and the sum of the orders of its conjugates.
    let script = r"
        default(parisize, 10^8);
        orders(M) = {
          my(new = mfinit([M, 2], 0));
          my(conjugates(F) = if(poldegree(mfparams(F)[4]) == 1, [lfunmf(new, F)], lfunmf(new, F)));
          print(vecsort([[#C, vecsum(apply(lfunorderzero, C))] | F <- mfeigenbasis(new); C <- [conjugates(F)]]));
        };
        default(realprecision, 9);
    ";
    let curves =
        ["91", "143", "446", "14.9", "15.16", "10.27", "35.6", "6.49"].map(|label| label.parse::<Curve>().unwrap());
    let level = |curve: &Curve| curve.discriminant() * curve.level();
    let run = support::gp(&curves.iter().fold(script.to_string(), |all, c| all + &format!("orders({});\n", level(c))));
    assert_eq!(run.out.lines().count(), curves.len(), "{}", run.err);
    for (curve, expected) in curves.iter().zip(run.out.lines()) {
        let jacobian = Solver::default().jacobian(curve).unwrap();
        let new = jacobian.factors().iter().filter(|factor| factor.level() == level(curve));
        let mut found: Vec<[usize; 2]> = new.map(|a| [a.dimension(), a.analytic_rank().unwrap()]).collect();
        found.sort_unstable();
        assert_eq!(format!("{found:?}"), expected, "{curve}");
    }
}

#[test]
fn a_rank_is_proved_only_up_to_the_order_1_and_agrees_with_descent() {
    let labels = ["14", "57/57", "91/star", "6.17/2,3", "58/2", "35/7", "143/143"];
    let calls = labels.map(|label| {
        let curve: Curve = label.parse().unwrap();
        let arguments = format!("{}, {}, {:?}", curve.discriminant(), curve.level(), curve.subgroup());
        format!("[f, h] = shimuraequation({arguments}); print(ellrank(ellinit(ellfromeqn(y^2 + h*y - f)))[1..2]);\n")
    });
    let run = support::gp(&(support::output("gp") + &calls.concat()));
    let rank = |label: &str| Solver::default().jacobian(&label.parse().unwrap()).unwrap().rank();
    let found = labels.map(|label| format!("{:?}\n", [rank(label).unwrap(); 2]));
    assert_eq!(found.concat(), run.out, "{}", run.err);

    // The curve [1, -1, 0, -4, 4] of conductor 446 has rank 2.
    let factors = support::shimura("info 446/223 --jacobian --format json").records()[0]["jacobian"].clone();
    let ranks =
        |factor: &serde_json::Value| ["analytic_rank", "rank", "rank_status"].map(|key| factor[key].to_string());
    let ranks: Vec<String> = factors.as_array().unwrap().iter().map(|factor| ranks(factor).join(" ")).collect();
    assert!(ranks.contains(&r#"2 null "numerical""#.into()) && ranks.contains(&r#"1 1 "proved""#.into()), "{ranks:?}");
    assert_eq!(rank("446/223"), None);
}

#[test]
fn another_prime_gives_the_same_factors() {
    let mut options = Options::default();
    options.prime = Some(7);
    for curve in ["14.9", "35.8/5", "210.11/2,3"].map(|label| label.parse().unwrap()) {
        assert_eq!(Solver::new(options.clone()).jacobian(&curve).unwrap(), Solver::default().jacobian(&curve).unwrap());
    }
}

#[test]
fn past_a_limit_comes_a_refusal() {
    for label in ["6.100003", "10403"] {
        assert!(matches!(Solver::default().jacobian(&label.parse().unwrap()), Err(Error::OutOfReach(_))), "{label}");
    }
}
