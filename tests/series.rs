//! The differentials as power series.

mod support;

use shimura::{Options, SeriesBasis, Solver};
use support::{gp, output};

fn series(label: &str, terms: usize, prime: i64, digits: usize) -> SeriesBasis {
    let mut options = Options::default();
    options.prime = Some(prime);
    options.digits = Some(digits);
    Solver::new(options).expansion(&label.parse().unwrap(), terms).unwrap()
}

#[test]
fn late_terms_of_high_valuation_are_not_taken_for_zero() {
    // At 3 the terms of X_0^21 gain a digit each, and at 7 they do not.
    let basis = series("21", 100, 3, 28);
    assert!(basis.differentials[0].coefficients.iter().all(|c| !c.is_zero()));
    assert_eq!(basis, series("21", 100, 7, 28));

    // One differential is alone with its character, so that only its scale and that of v are open.
    let script = r"
        f = shimuraexpansion(35, 6, [14, 30], 20)[5][2];
        f = subst(f, v, -12 * v * polcoef(f, 0) / polcoef(f, 1)) / polcoef(f, 0);
        print([polcoef(f, 18), polcoef(f, 19) / 4]);";
    let run = gp(&(output("gp") + script));
    assert_eq!(run.out, "[-233716234008288668075289597/143, 121869077726618744935214173428/46189]\n", "{}", run.err);
}

#[test]
fn neither_the_prime_nor_the_precision_changes_a_series() {
    for (label, primes) in [("35.6/14,30", [5, 7]), ("91/91", [7, 13]), ("15.4", [3, 5]), ("10.9", [2, 5])] {
        assert_eq!(series(label, 20, primes[0], 1), series(label, 20, primes[1], 90), "{label}");
    }
}

#[test]
fn the_series_are_the_coordinates_of_the_printed_canonical_model() {
    // The roots are complex numbers here, and v = u^2 for the last curve, whose point has a stabiliser.
    // Exchanging two coordinates must spoil the equations.
    let script = r"
        default(realprecision, 100);
        defect(F, X) = normlp(Vec(apply(truncate, substvec(F, vector(#X, i, eval(Str(x, i - 1))), X))), oo) > 1e-50;
        {foreach([[91, 1, []], [35, 6, [14, 30]], [10, 9, []], [35, 18, [5, 7, 9]]], c,
            F = shimuraequation(c[1], c[2], c[3], 1);
            X = [sqrt(subst(f[1], v, 1)) * u^(1 + poldegree(f[1], v)) * subst(f[2], v, u^2) | f <- shimuraexpansion(c[1], c[2], c[3], 8)];
            print1(defect(F, X), defect(F, Vecrev(X))))};";
    let run = gp(&(output("gp") + script));
    assert_eq!(run.out.trim(), "01010101", "{}", run.err);
}

#[test]
fn periods_that_no_relation_ties_together_do_not_bring_in_the_prime() {
    for (command, primes) in [("equation 15.16 --no-verify", [3, 5]), ("expansion 22.21/2,7,11 --terms 6", [2, 11])] {
        let [first, second] = primes.map(|prime| output(&format!("{command} --prime {prime}")));
        assert_eq!(first, second, "{command}");
    }
}
