use proptest::prelude::*;

use super::embedding::CanonicalImage;
use super::substitution::lie_in_ideal;
use super::*;
use crate::arith::form::{monomials, substituted};
use crate::arith::polynomial::Polynomial;
use crate::model::given::GivenCurve;

fn search(genus: usize, source: &[Form], target: &[Form]) -> Equivalence {
    Pair { genus, source, target }.search().unwrap()
}

fn forms(text: &str) -> Vec<Form> {
    GivenCurve::read(text).unwrap().forms().to_vec()
}

/// A square matrix with small entries and a large diagonal.
fn change(genus: usize, entries: &[i64]) -> Matrix<Integer> {
    let entry =
        |i: usize, j: usize| entries[(i * genus + j) % entries.len()] + if i == j { 5 * genus as i64 } else { 0 };
    (0..genus).map(|i| (0..genus).map(|j| entry(i, j).into()).collect()).collect()
}

/// Moves a curve, and expects to find the way back from each side.
fn assert_found(genus: usize, target: &[Form], entries: &[i64]) {
    let source = substituted(target, &change(genus, entries));
    for [from, to] in [[&source[..], target], [target, &source]] {
        let found = search(genus, from, to);
        let Equivalence::Found(rows) = found else { panic!("genus {genus}: {found:?}") };
        assert_eq!(lie_in_ideal(to, &rows, from), Ok(true));
    }
}

fn fibre_product(covers: &[&[i64]]) -> CanonicalImage {
    CanonicalImage::of(&covers.iter().map(|f| Polynomial::new(f.iter().copied())).collect::<Vec<_>>()).unwrap()
}

proptest! {
    #![proptest_config(crate::seeded(12))]

    #[test]
    fn a_change_of_coordinates_is_found_and_another_curve_is_separated(
        coefficients in prop::collection::vec(-9..10i64, 45),
        entries in prop::collection::vec(-4..5i64, 25),
        genus in 3..6usize,
    ) {
        let system = |skipped: usize| -> Vec<Form> {
            let mut coefficients = coefficients.iter().cycle().skip(skipped).map(|&c| Integer::from(c));
            let degrees = [&[4][..], &[2, 3], &[2, 2, 2]][genus - 3];
            degrees.iter().map(|&degree| Form::new(monomials(genus, degree).into_iter().zip(&mut coefficients))).collect()
        };
        assert_found(genus, &system(0), &entries);
        prop_assert!(matches!(search(genus, &system(0), &system(1)), Equivalence::Separated(_)));
        prop_assert_eq!(lie_in_ideal(&system(0), &change(genus, &entries), &system(0)), Ok(false));
    }
}

#[test]
fn curves_with_many_automorphisms_are_found() {
    let entries = [1, -2, 0, 3, 1, -1, 2];
    assert_found(3, &forms("x^3 y + y^3 z + z^3 x = 0"), &entries);
    assert_found(3, &forms("x^4 + y^4 + z^4 = 0"), &entries);
    let quintic = "ab - f^2 = 0, ac - e^2 = 0, bc - d^2 = 0, ad - ef = 0, be - df = 0, cf - de = 0, \
        a^3 + b^2 f + c^2 e = 0, a^2 f + b^3 + c^2 d = 0, a^2 e + b^2 d + c^3 = 0";
    assert_found(6, &forms(quintic), &entries);
    let curve = fibre_product(&[&[1, 2, -2], &[4, 12, 1], &[3, -19, 2, 5]]);
    assert_found(curve.coordinates.len(), &curve.equations, &entries);
}

#[test]
fn twists_are_separated() {
    for twist in [-1, 2, 3, -3, 5, 16 * 3 * 3] {
        let twisted = forms(&format!("{twist} x^4 + y^4 + yz^3 + 3y^2 z^2 + z^4 = 0"));
        let found = search(3, &twisted, &forms("x^4 + y^4 + yz^3 + 3y^2 z^2 + z^4 = 0"));
        assert!(matches!(found, Equivalence::Separated(_)), "{twist}: {found:?}");
    }
    // A cubic twist is trivial at every prime that is 2 modulo 3.
    let picard = |c: i64| forms(&format!("{c} y^3 z + x^4 + x z^3 + 2x^2 z^2 + 3z^4 = 0"));
    assert!(matches!(search(3, &picard(2), &picard(1)), Equivalence::Separated(p) if p % 3 == 1));
    assert!(matches!(search(3, &picard(8), &picard(1)), Equivalence::Found(_)));
}

#[test]
fn a_hyperelliptic_fibre_product_has_no_canonical_model() {
    assert!(CanonicalImage::of(&[Polynomial::new([-3, 0, -1]), Polynomial::new([1, 1, 0, 0, 2])]).is_none());
    assert!(CanonicalImage::of(&[Polynomial::new([1, 1, 0, 0, 0, 0, 0, 0, 0, 2])]).is_none());
}
