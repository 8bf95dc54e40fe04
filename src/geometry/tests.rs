use super::canonical::{Kind, Syzygies, kind};
use crate::arith::form::{Form, substituted};
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, small};
use crate::model::given::GivenCurve;
use crate::model::projective::isomorphism::automorphisms::linear_group;
use crate::model::projective::isomorphism::embedding::CanonicalImage;

fn forms(text: &str) -> Vec<Form> {
    GivenCurve::read(text).unwrap().forms().to_vec()
}

/// The same curve in scattered coordinates.
fn moved(genus: usize, forms: &[Form]) -> Vec<Form> {
    let entry =
        |i: usize, j: usize| Integer::from(if j > i { small::scatter(genus * i + j) % 3 } else { usize::from(i == j) });
    let upper: Matrix<Integer> = (0..genus).map(|i| (0..genus).map(|j| entry(i, j)).collect()).collect();
    substituted(forms, &matrix::product(&upper, &matrix::transpose(&upper)))
}

const QUINTIC: &str = "ab - f^2, ac - e^2, bc - d^2, ad - ef, be - df, cf - de, \
    a^3 + b^2 f + c^2 e, a^2 f + b^3 + c^2 d, a^2 e + b^2 d + c^3";
/// y^3 = x^7 + 1 on the scroll S(1, 3), and a curve of type (3, 4) on S(2, 2).
const TRIGONAL: [&str; 2] = [
    "ac - b^2, ad - bc, bd - c^2, af - be, bf - ce, cf - de, a^3 + c^2 d - e^3, a^2 b + c d^2 - e^2 f, a^2 c + d^3 - e f^2",
    "ac - b^2, df - e^2, ae - bd, af - be, bf - ce, be - cd, a^3 + a c^2 + d^3 + 2d f^2, a^2 b + b c^2 + d^2 e + 2e f^2, \
     a^2 c + c^3 + d^2 f + 2f^3",
];

#[test]
fn a_plane_quintic_is_told_from_a_trigonal_curve() {
    let kinds = [QUINTIC, TRIGONAL[0], TRIGONAL[1]].map(|text| kind(6, &moved(6, &forms(text))).unwrap());
    assert_eq!(kinds, [Kind::PlaneQuintic, Kind::Trigonal, Kind::Trigonal]);
}

#[test]
fn a_ruling_over_the_rationals_needs_a_square_discriminant_and_a_point() {
    for (quadric, has_rational_line) in [
        ("ad - bc", true),
        ("ac - b^2", true),
        ("ad - b^2 - c^2", false),
        ("a^2 + b^2 + c^2 + d^2", false),
        ("a^2 + b^2 - 3c^2", false),
    ] {
        let curve = moved(4, &forms(&format!("{quadric}, a^3 + b^3 + 2c^3 + 5d^3")));
        assert_eq!(kind(4, &curve), Ok(Kind::OnQuadric { has_rational_line }), "{quadric}");
    }
}

#[test]
fn betti_numbers_are_those_of_schreyer() {
    let strand = |genus: usize, forms: &[Form]| {
        let syzygies = Syzygies::new(genus, &moved(genus, forms)).unwrap();
        (1..=genus - 3).map(|j| syzygies.betti_number(j).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(strand(6, &forms(QUINTIC)), [6, 8, 3]);
    // Curves of genus 7 and 8 with one pencil of degree 4.
    let factor = |degree: usize, seed: usize| Polynomial::new((0..=degree).map(|i| 1 + small::scatter(seed + i) % 9));
    for ([a, b, c], expected) in [([2, 4, 4], &[10, 16, 3, 0][..]), ([3, 3, 5], &[15, 35, 25, 4, 0])] {
        let covers = [&factor(a, 0) * &factor(b, 10), &factor(a, 0) * &factor(c, 20)];
        let CanonicalImage { coordinates, equations } = CanonicalImage::of(&covers).unwrap();
        assert_eq!(strand(coordinates.len(), &equations), expected);
    }
}

#[test]
fn the_groups_of_fermat_and_klein_are_found_over_the_rationals() {
    // Over the closure their orders are 96, 168 and 150.
    for (genus, text, order) in [(3, "x^4 + y^4 + z^4", 24), (3, "x^3 y + y^3 z + z^3 x", 3), (6, QUINTIC, 6)] {
        let group = linear_group(genus, &moved(genus, &forms(text)), 1).unwrap();
        assert_eq!((group.elements.len(), group.bound.map(|(bound, _)| bound)), (order, Some(order)), "{text}");
    }
}
