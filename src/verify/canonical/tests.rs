use proptest::prelude::*;

use super::*;
use crate::arith::finite_field::FiniteField;
use crate::arith::form::monomials;
use crate::arith::{Integer, big};
use crate::model::given::GivenCurve;
use crate::model::projective::isomorphism::embedding::CanonicalImage;
use crate::model::projective::modular::{CoordinateRing, ring_over, smooth_points};
use crate::solve::Solver;

fn forms(text: &str) -> Vec<Form> {
    GivenCurve::read(text).unwrap().forms().to_vec()
}

fn count_by_enumeration(genus: usize, forms: &[Form], p: i64) -> usize {
    let vanishes = |index: i64, form: &Form| {
        let value = |monomial: &[usize]| monomial.iter().map(|&i| index / p.pow(i as u32) % p).product::<i64>();
        form.terms().map(|(monomial, c)| big::residue(c, p) * value(monomial)).sum::<i64>() % p == 0
    };
    (1..p.pow(genus as u32)).filter(|&index| forms.iter().all(|form| vanishes(index, form))).count() / (p as usize - 1)
}

proptest! {
    #![proptest_config(crate::seeded(40))]

    #[test]
    fn complete_intersections_have_the_points_that_enumeration_finds(
        coefficients in prop::collection::vec(-3..4i64, 45),
        genus in 3..6usize,
    ) {
        let mut coefficients = coefficients.into_iter().map(Integer::from);
        let degrees = [&[4][..], &[2, 3], &[2, 2, 2]][genus - 3];
        let forms: Vec<Form> =
            degrees.iter().map(|&degree| Form::new(monomials(genus, degree).into_iter().zip(&mut coefficients))).collect();
        let found: Vec<(i64, usize)> =
            [3, 5, 7].into_iter().filter_map(|p| Some((p, smooth_points(genus, &forms, p)?.len()))).collect();
        prop_assume!(!found.is_empty());
        prop_assert!(smooth_points(genus, &forms, 1009).or_else(|| smooth_points(genus, &forms, 1013)).is_some());
        for (p, count) in found {
            prop_assert_eq!(count, count_by_enumeration(genus, &forms, p));
        }
    }
}

#[test]
fn singular_points_outside_the_prime_field_are_seen() {
    // It is singular just where z = x^2 + y^2 = 0, and those two points are not rational modulo 7, 11 or 1019.
    let nodal = forms("(x^2 + y^2)^2 + z^2 (x^2 + 3xy - 2y^2 + xz + 5z^2) = 0");
    for p in [7, 11, 1019] {
        assert_eq!(smooth_ring(3, &nodal, p).err(), Some(Defect::Smoothness));
    }
    let checks = check_equations(&"6.23/23".parse().unwrap(), &Traces::default(), 3, &nodal).checks;
    assert_eq!(checks.last().map(|check| (check.name, check.passed)), Some(("smoothness", false)));
}

#[test]
fn smoothness_is_shown_where_every_point_of_the_plane_lies_on_a_bitangent() {
    assert_eq!(smooth_points(3, &forms("x^4 + y^4 + z^4 = 0"), 5), Some(Vec::new()));
}

#[test]
fn a_quartic_whose_points_are_all_flexes_is_smooth_unless_its_matrix_is_singular() {
    let count = |text: &str| smooth_points(3, &forms(text), 3).map(|points| points.len());
    assert_eq!(count("x^4 + y^4 + z^4 = 0"), Some(4));
    for smooth in ["x^3 y + y^3 z + z^3 x + 3 x^2 y z = 0", "x^4 - y^4 - y^3 z - y z^3 = 0"] {
        assert_eq!(count(smooth), Some(count_by_enumeration(3, &forms(smooth), 3)));
    }
    assert_eq!(count("x^4 + y^4 + y^3 z + y z^3 + z^4 = 0"), None);
    assert_eq!(count("x^4 + y^4 + z^4 + 2 x^2 y^2 = 0"), None);
}

#[test]
fn an_extension_field_gives_the_same_points_and_sees_the_same_singularities() {
    let nodal = forms("(x^2 + y^2)^2 + z^2 (x^2 + 3xy - 2y^2 + xz + 5z^2) = 0");
    for (label, p) in [("6.23/23", 7), ("6.23", 5), ("10.17", 3), ("10.17", 7)] {
        let curve: Curve = label.parse().unwrap();
        let covers = Solver::default().family(&curve).unwrap().normal_form(&curve).unwrap().presentation.covers;
        let CanonicalImage { coordinates, equations } = CanonicalImage::of(&covers).unwrap();
        let genus = coordinates.len();
        let extension = FiniteField::new(p, if p == 3 { 3 } else { 2 });
        let points = |field: FiniteField, is_smooth: fn(&CoordinateRing) -> bool| {
            let mut points = ring_over(field, genus, &equations, is_smooth).unwrap().points();
            points.sort();
            points
        };
        assert_eq!(
            points(extension, CoordinateRing::has_reduced_different),
            points(FiniteField::new(p, 1), |_| true),
            "{label}"
        );
        assert_eq!(
            ring_over(extension, 3, &nodal, CoordinateRing::has_reduced_different).err(),
            Some(Defect::Smoothness)
        );
    }
}

#[test]
fn curves_that_quadrics_do_not_cut_out_need_their_cubics() {
    // The plane quintic x^5 + y^5 + z^5 = 0 in the coordinates a, ..., f = x^2, y^2, z^2, yz, xz, xy.
    let veronese = "ab - f^2 = 0, ac - e^2 = 0, bc - d^2 = 0, ad - ef = 0, be - df = 0, cf - de = 0";
    let cubics = "a^3 + b^2 f + c^2 e = 0, a^2 f + b^3 + c^2 d = 0, a^2 e + b^2 d + c^3 = 0";
    let fermat = [Form::new((0..3).map(|i| (vec![i; 5], Integer::ONE)))];
    for p in [7, 11, 31] {
        let points = smooth_points(6, &forms(&format!("{veronese}, {cubics}")), p).unwrap();
        assert_eq!(points.len(), count_by_enumeration(3, &fermat, p));
        assert_eq!(smooth_ring(6, &forms(veronese), p).err(), Some(Defect::HilbertFunction));
    }
}
