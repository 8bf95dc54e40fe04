//! Whether a cover of a line has a point over Q_p.
//!
//! The points of a smooth curve over Q_p are not isolated, so it has one exactly when all its covers are squares other
//! than 0 at some x. The line is divided into discs until each cover has one square class on each. Only the discs around
//! a branch point never come to that. But there the classes repeat when the distance is multiplied by p^2, so a depth
//! that the discriminant bounds shows them all.

use super::branch_locus;
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, small};

/// Beyond the depth that parts the branch points, three levels fix the other factors up to squares, two give both
/// parities of the distance to a root, and three more its unit.
const EXTRA_LEVELS: usize = 10;

/// Whether the values of a polynomial on Z_p are squares, if its terms show that they all lie in one class.
fn is_square(f: &Polynomial, p: i64) -> Option<bool> {
    let (constant, rest) = f.coefficients().split_first().filter(|(constant, _)| !constant.is_zero())?;
    let (exponent, unit) = big::split_off(constant, &p.into());
    let modulus = if p == 2 { 8 } else { p };
    let step = Integer::from(p).pow(exponent) * modulus;
    let residue = big::residue(&unit, modulus);
    let is_unit_square = if p == 2 { residue == 1 } else { small::kronecker(residue, p) == 1 };
    rest.iter().all(|c| big::divides(&step, c)).then_some(exponent % 2 == 0 && is_unit_square)
}

/// The covers that are still in doubt on the image of Z_p under a substitution; None if one is nowhere a square.
fn restricted(covers: &[BinaryForm], disc: &Mobius, p: i64) -> Option<Vec<BinaryForm>> {
    let mut doubtful = Vec::new();
    for cover in covers.iter().map(|cover| cover.transformed(disc)) {
        match is_square(&cover.polynomial, p) {
            Some(false) => return None,
            Some(true) => {}
            None => doubtful.push(cover),
        }
    }
    Some(doubtful)
}

pub fn has_points(covers: &[Polynomial], p: i64) -> bool {
    if covers.is_empty() {
        return true;
    }
    let depth = big::split_off(&branch_locus(covers).discriminant(), &p.into()).0 / 2 + EXTRA_LEVELS;
    let forms: Vec<BinaryForm> = covers.iter().map(BinaryForm::branch_form).collect();
    let charts = [Mobius::identity(), Mobius::new([0, 1, p, 0])];
    let mut discs: Vec<Vec<BinaryForm>> = charts.iter().filter_map(|chart| restricted(&forms, chart, p)).collect();
    for _ in 0..depth {
        let mut smaller = Vec::new();
        for (disc, residue) in discs.iter().flat_map(|disc| (0..p).map(move |residue| (disc, residue))) {
            match restricted(disc, &Mobius::new([p, residue, 0, 1]), p) {
                Some(doubtful) if doubtful.is_empty() => return true,
                rest => smaller.extend(rest),
            }
        }
        discs = smaller;
    }
    false
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::pari;

    proptest! {
        #![proptest_config(crate::seeded(400))]

        #[test]
        fn one_cover_agrees_with_pari(
            coefficients in prop::collection::vec((-9..9i64, 0..5u32), 5),
            p in prop::sample::select(vec![2i64, 3, 5]),
        ) {
            let f = Polynomial::new(coefficients.iter().map(|&(c, exponent)| c * p.pow(exponent)));
            prop_assume!(f.degree() == 4 && !f.discriminant().is_zero());
            prop_assert_eq!(Ok(has_points(std::slice::from_ref(&f), p)), pari::is_locally_soluble(f.coefficients(), p));
        }
    }

    #[test]
    fn covers_must_be_squares_together() {
        // Near their common root x and 2x are never both squares in Q_3, and elsewhere the cofactors are units.
        let x_times = |c: [i64; 2]| &Polynomial::x() * &Polynomial::new(c);
        assert!(!has_points(&[x_times([1, 0]), x_times([2, 0])], 3));
        assert!(has_points(&[x_times([1, 0]), x_times([7, 1])], 3));
    }
}
