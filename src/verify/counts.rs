//! Points of the smooth model of a fibre product over F_p and F_(p^2), for an odd prime of good reduction.
//!
//! Above a point of the x-line there are as many points as the sum, over the products of covers that are not ramified
//! there, of the quadratic character of their leading term.

use crate::arith::binary_form::BinaryForm;
use crate::arith::polynomial::Polynomial;
use crate::arith::small;

/// The number of points over F_p, or over F_(p^2).
pub fn count_points(covers: &[Polynomial], p: i64, quadratic: bool) -> i64 {
    let symbols: Vec<i64> = (0..p).map(|a| small::kronecker(a, p)).collect();
    let non_square = symbols.iter().position(|&symbol| symbol < 0).expect("p is odd") as i64;
    // An element of F_(p^2) is u + v sqrt(non_square), and is a square exactly when its norm is.
    let character =
        |(u, v): (i64, i64)| symbols[if quadratic { (u * u - non_square * v * v).rem_euclid(p) } else { u } as usize];
    // The leading term of a polynomial at a point, and whether it vanishes there.
    let leading_term = |coefficients: &[i64], (a, b): (i64, i64)| -> (i64, bool) {
        let step = |(u, v): (i64, i64), (c, d): (i64, i64)| {
            ((u * a + non_square * v * b + c) % p, if b == 0 { 0 } else { (u * b + v * a + d) % p })
        };
        let value = coefficients.iter().fold((0, 0), |value, &c| step(value, (c, 0)));
        if value != (0, 0) {
            return (character(value), false);
        }
        let (_, slope) =
            coefficients.iter().fold(((0, 0), (0, 0)), |(value, slope), &c| (step(value, (c, 0)), step(slope, value)));
        (character(slope), true)
    };
    let fibre = |forms: &[Vec<i64>], x: (i64, i64)| {
        let terms = forms.iter().map(|coefficients| leading_term(coefficients, x));
        let (all, alternating) = terms.fold((1, 1), |(all, alternating), (symbol, vanishes)| {
            (all * (1 + symbol), alternating * (1 + if vanishes { -symbol } else { symbol }))
        });
        (all + alternating) / 2
    };
    let forms: Vec<BinaryForm> = covers.iter().map(BinaryForm::branch_form).collect();
    let finite: Vec<Vec<i64>> = forms.iter().map(|form| form.residues(p)).collect();
    let at_infinity: Vec<Vec<i64>> = forms.iter().map(|form| form.reversed().residues(p)).collect();
    let line = (0..if quadratic { p } else { 1 }).flat_map(|b| (0..p).map(move |a| (a, b)));
    line.map(|x| fibre(&finite, x)).sum::<i64>() + fibre(&at_infinity, (0, 0))
}
