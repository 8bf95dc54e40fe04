use proptest::prelude::*;

use super::birational::Isomorphism;
use super::equation::Equation;
use super::isomorphism::descent::Descent;
use super::isomorphism::over_conics;
use super::tower::Presentation;
use super::*;
use crate::arith::Integer;
use crate::arith::binary_form::Mobius;
use crate::arith::binary_form::square_root_modulo_four;
use crate::model::Model;
use crate::model::covers::function::{FunctionField, Map};

fn squarefree(degrees: std::ops::Range<usize>) -> impl Strategy<Value = Polynomial> {
    let least = degrees.start;
    prop::collection::vec(-9..10i64, least + 1..=degrees.end)
        .prop_map(Polynomial::new)
        .prop_filter("singular", move |f| f.degree() >= least && !f.discriminant().is_zero())
}

fn substitutions() -> impl Strategy<Value = Mobius> {
    any::<[i8; 4]>().prop_map(Mobius::new).prop_filter("singular", |m| !m.determinant().is_zero())
}

fn moved(f: &Polynomial, m: &Mobius) -> Polynomial {
    BinaryForm::branch_form(f).transformed(m).polynomial
}

fn minimal(f: &Polynomial, primes: &[Integer]) -> Polynomial {
    normal_form::reduced(&Presentation::new(vec![f.clone()], Vec::new()), primes).unwrap().covers.remove(0)
}

fn covers(text: &str) -> Vec<Polynomial> {
    Equation::read(text).unwrap_or_else(|error| panic!("{text}: {error}")).covers
}

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn a_change_of_variable_is_found_and_a_twist_is_not(
        f in squarefree(5..11),
        m in substitutions(),
        scale in 1..20i64,
    ) {
        let (source, target) = ([f.clone()], [moved(&f, &m).scaled(&(scale * scale).into())]);
        let map = isomorphism::above_mobius(&source, &target).unwrap().unwrap();
        prop_assert!(FunctionField(&source).maps_to(&map, &target));

        // No automorphism of so small a curve twists it by this prime.
        let twisted = [target[0].scaled(&1009.into())];
        prop_assert!(isomorphism::above_mobius(&source, &twisted).unwrap().is_none());
        prop_assert!(!FunctionField(&source).maps_to(&map, &twisted));
        prop_assert!(big::divides(&1009.into(), &isomorphism::twists(&twisted, &source).unwrap().unwrap()[0]));
    }

    #[test]
    fn the_minimal_discriminant_ignores_the_equation(f in squarefree(3..9), m in substitutions(), p in 2000..3000i64) {
        let m = m.after(&Mobius::new([p, 17, 0, 1]));
        let primes = big::prime_divisors(&(BinaryForm::branch_form(&f).discriminant() * m.determinant() * 2)).unwrap();
        let discriminant = |f: &Polynomial| {
            let cover = minimal(f, &primes);
            let form = BinaryForm::branch_form(&cover);
            form.scaled(&(if square_root_modulo_four(&cover).is_some() { 1 } else { 4 }).into()).discriminant()
        };
        prop_assert_eq!(discriminant(&f), discriminant(&moved(&f, &m)));
    }

    #[test]
    fn conics_are_classified_by_their_obstructions(q in squarefree(1..3), r in squarefree(2..3)) {
        let (places, source) = (conic::obstructions(&q).unwrap(), [q.clone()]);
        prop_assert_eq!(places.len() % 2, 0);
        let climb = Isomorphism::climb(&source).unwrap();
        prop_assert_eq!(climb.is_some(), places.is_empty());
        if let Some(step) = climb {
            prop_assert!(FunctionField(&[]).maps_to(&step.backward, &source));
            prop_assert_eq!(FunctionField(&[]).compose(&step.backward, &step.forward).unwrap(), Map::identity(0));
        } else {
            for other in [r, moved(&q, &Mobius::new([3, 5, -2, 7]))].into_iter()
                .filter(|r| !conic::obstructions(r).unwrap().is_empty()) {
                let map = conic::isomorphism(&q, &other).unwrap();
                prop_assert_eq!(map.is_some(), conic::obstructions(&other).unwrap() == places);
                prop_assert!(map.is_none_or(|map| FunctionField(&source).maps_to(&map, &[other])));
            }
        }
    }

    #[test]
    fn a_quartic_with_a_point_is_its_jacobian(f in squarefree(3..4), q in 1..9i64) {
        let quartic = Presentation::new(vec![&f + &Polynomial::new([0, 0, 0, 0, q * q])], Vec::new());
        prop_assume!(!quartic.covers[0].discriminant().is_zero());
        let cubic = elliptic::to_cubic(&quartic, &[1, 0].map(Integer::from)).unwrap();
        let map = cubic.followed_by(&Map::identity(1)).unwrap();
        prop_assert!(FunctionField(&quartic.covers).maps_to(&map, &cubic.covers));
        let jacobian = [elliptic::jacobian_cubic(&quartic.covers).unwrap()];
        prop_assert_eq!(elliptic::minimal_model(&cubic.covers).unwrap().0,
            elliptic::minimal_model(&jacobian).unwrap().0);
    }

    #[test]
    fn two_conics_have_the_jacobian_of_the_quartic_that_they_climb_to(
        g in squarefree(2..3),
        b in -9..9i64,
        c in -9..9i64,
    ) {
        let pair = [Polynomial::new([c, b, 1]), g];
        prop_assume!(!(&pair[0] * &pair[1]).discriminant().is_zero());
        let quartic = Isomorphism::climb(&pair).unwrap().unwrap().target;
        let [first, second] = [&pair[..], &quartic]
            .map(|covers| elliptic::minimal_model(&[elliptic::jacobian_cubic(covers).unwrap()]).unwrap().0);
        prop_assert_eq!(first, second);
    }

    #[test]
    fn a_quartic_has_real_points_unless_it_is_negative(f in squarefree(4..5)) {
        let form = BinaryForm::new(f.clone(), 4);
        let mut samples =
            (-300..=300).flat_map(|t| [[t, 300], [300, t]]).map(|point| form.evaluate(&point.map(Integer::from)));
        prop_assert_eq!(elliptic::obstructions(&f, &[]).is_empty(),
            samples.any(|value| !big::is_negative(&value)));
    }

    #[test]
    fn a_printed_model_reads_back(
        f in squarefree(1..9),
        g in squarefree(1..5),
        h in prop::collection::vec(-2..3i64, 0..4),
    ) {
        let models = [Model::Line, Model::Hyperelliptic { f: f.clone(), h: Polynomial::new(h) },
            Model::FibreProduct { f: vec![f, g] }];
        for model in models.into_iter().filter(|model| Equation::of_model(model).is_ok()) {
            prop_assert_eq!(model.to_string().parse(), Ok(model));
        }
    }
}

/// The descent on the Jacobian of a curve of genus 1.
fn descent(covers: &[Polynomial]) -> Descent {
    let minimal = elliptic::minimal_model(&[elliptic::jacobian_cubic(covers).unwrap()]).unwrap().0;
    Descent::new(&elliptic::jacobian_cubic(&minimal.covers()).unwrap()).unwrap()
}

fn assert_isomorphic_by_descent(descent: &Descent, source: &[Polynomial], target: &[Polynomial]) {
    let map = descent.isomorphism(source, target).unwrap().unwrap_or_else(|| panic!("{source:?} {target:?}"));
    assert!(FunctionField(source).maps_to(&map, target));
    assert_eq!(FunctionField(source).degree(&map.x).unwrap_or(1 << target.len()), 1 << target.len());
}

/// The even curve Y1^2 = -x^2 - a, Y2^2 = g(x^2), and the same over the line of Y1.
fn over_both_axes(a: i64, g: &Polynomial) -> [[Polynomial; 2]; 2] {
    let conic = Polynomial::new([-a, 0, -1]);
    [Polynomial::new([0, 0, 1]), conic.clone()]
        .map(|square| [conic.clone(), g.composed(g.degree(), &square, &Polynomial::one())])
}

proptest! {
    #![proptest_config(crate::seeded(25))]

    #[test]
    fn a_descent_finds_the_point_and_the_map_of_a_soluble_quartic(f in squarefree(3..4), q in 1..6i64, m in substitutions()) {
        let quartic = [moved(&(&f + &Polynomial::new([0, 0, 0, 0, q * q])), &m)];
        prop_assume!(!BinaryForm::branch_form(&quartic[0]).discriminant().is_zero());
        let (descent, jacobian) = (descent(&quartic), [elliptic::jacobian_cubic(&quartic).unwrap()]);
        prop_assume!(descent.rank.is_some());
        prop_assert!(elliptic::lifts(&quartic[0], &descent.point(&quartic[0]).unwrap().unwrap()));
        assert_isomorphic_by_descent(&descent, &quartic, &jacobian);
        assert_isomorphic_by_descent(&descent, &jacobian, &quartic);
        prop_assert!(!descent.applies_to(&[quartic[0].scaled(&1009.into())]));
    }

    #[test]
    fn a_descent_finds_the_map_between_two_double_covers_without_points(
        a in 1..12i64,
        b in 1..12i64,
        c in 1..6i64,
        m in substitutions(),
    ) {
        // The quartic -(x^2 + a)(c x^2 + bc) has no real point. Its quotient by (x, y) -> (-x, y) is the conic
        // y^2 = -(u + a)(cu + bc), which it covers by x^2 = u.
        prop_assume!(a != b);
        let conic = &Polynomial::new([-a, -1]) * &Polynomial::new([b * c, c]);
        let quartic = [moved(&conic.composed(2, &Polynomial::new([0, 0, 1]), &Polynomial::one()), &m)];
        let pair = [conic, Polynomial::x()];
        let descent = descent(&quartic);
        prop_assume!(descent.rank.is_some());
        prop_assert_eq!(descent.point(&quartic[0]), Ok(None));
        assert_isomorphic_by_descent(&descent, &quartic, &pair);
        assert_isomorphic_by_descent(&descent, &pair, &quartic);
        prop_assert_eq!(descent.isomorphism(&quartic, &[elliptic::jacobian_cubic(&quartic).unwrap()]), Ok(None));
    }

    #[test]
    fn covers_of_a_conic_are_matched_along_another_line_and_twists_are_not(
        g in squarefree(2..4),
        a in 1..9i64,
        m in substitutions(),
    ) {
        let [source, target] = over_both_axes(a, &g);
        prop_assume!(!(&source[0] * &source[1]).discriminant().is_zero());
        let mut target = target.map(|f| moved(&f, &m));
        let map = over_conics::isomorphism(&source, &target).unwrap().unwrap();
        prop_assert!(FunctionField(&source).maps_to(&map, &target));
        target[1] = target[1].scaled(&1009.into());
        prop_assert_eq!(over_conics::isomorphism(&source, &target), Ok(None));
    }
}

#[test]
fn covers_of_a_conic_with_other_branch_points_differ() {
    let pair = |text: &str| <[Polynomial; 2]>::try_from(covers(text)).unwrap();
    let [first, second] = ["z^2 = -x^2 - 3, y^2 = 2x^4 + x + 1", "z^2 = -x^2 - 3, y^2 = 2x^4 + 3x + 1"].map(pair);
    assert!(over_conics::isomorphism(&first, &first).unwrap().is_some());
    assert_eq!(over_conics::isomorphism(&first, &second), Ok(None));
}

#[test]
fn a_descent_shows_that_the_quartic_of_lind_and_reichardt_has_no_point() {
    let quartic = covers("2y^2 = x^4 - 17");
    assert!(elliptic::obstructions(&quartic[0], &[2, 17]).is_empty());
    let descent = descent(&quartic);
    assert_eq!((descent.rank, descent.point(&quartic[0])), (Some(0), Ok(None)));
}
