use std::collections::BTreeSet;

use proptest::prelude::*;

use super::solver::Integers;
use super::*;
use crate::arith::{Integer, Rational, big};
use crate::curve::genus::Ramification;
use crate::intersection::meetings;
use crate::pari::NumberField;
use crate::quadratic::QuadraticOrder;

/// Compares the solver with a search through a box, for all the indices up to a bound.
fn agrees_with_brute_force(polynomial: &[i64], radius: i64, bound: i64) -> usize {
    let field = NumberField::new(Polynomial::new(polynomial.to_vec()).coefficients()).unwrap();
    let (integers, rank, side) = (Integers::new(&field).unwrap(), field.degree() as u32 - 1, 2 * radius + 1);
    let index = |v: &[Integer]| {
        big::exact_root(&(integers.polynomial(v).unwrap().discriminant() / &integers.discriminant), 2).unwrap()
    };
    let indices: Vec<Integer> = (1..=bound).map(Integer::from).collect();
    let found = integers.of_index(&indices).unwrap();
    assert!(found.iter().all(|v| indices.contains(&index(v))));

    let cube = (0..side.pow(rank))
        .map(|code| (0..rank).map(|i| Integer::from(code / side.pow(i) % side - radius)).collect::<Vec<_>>());
    let positive = cube.filter(|v| v.iter().find(|c| !c.is_zero()).is_some_and(|c| !big::is_negative(c)));
    let expected: BTreeSet<Vec<Integer>> = positive.filter(|v| indices.contains(&index(v))).collect();
    assert!(expected.is_subset(&found), "{polynomial:?}: {:?}", expected.difference(&found));
    expected.len()
}

#[test]
fn index_forms_of_every_group_and_signature_agree_with_brute_force() {
    // Dihedral of each signature, then cyclic, biquadratic, symmetric, and two cubics.
    for polynomial in [
        &[1, 1, -1, -1, 1][..],
        &[-4, 0, -7, 0, 1],
        &[1, 1, -3, -1, 1],
        &[1, 1, 1, 1, 1],
        &[1, 0, 0, 0, 1],
        &[-1, -1, 0, 0, 1],
        &[-2, 2, 0, 1],
        &[1, -2, -1, 1],
    ] {
        assert!(agrees_with_brute_force(polynomial, 6, 16) > 0);
    }
}

proptest! {
    #![proptest_config(crate::seeded(20))]

    #[test]
    fn index_forms_of_random_fields_agree_with_brute_force(mut polynomial in prop::collection::vec(-4..5i64, 2..5)) {
        polynomial.push(1);
        prop_assume!(matches!(Polynomial::new(polynomial.clone()).factor().unwrap()[..], [(_, 1)]));
        agrees_with_brute_force(&polynomial, 4, 9);
    }
}

fn derive(label: &str) -> Derivation {
    let curve: Curve = label.parse().unwrap();
    Derivation::new(&curve, Setting::new(&curve, &Ramification::of(&curve).unwrap()).unwrap()).unwrap()
}

#[test]
fn the_worked_example_has_the_printed_invariants() {
    let derivation = derive("39");
    assert_eq!(derivation.leading.total(), (-7).into());
    assert_eq!([0, 1].map(|factor| derivation.leading.odd_part(factor)), [1, 7].map(Integer::from));
    assert_eq!(derivation.invariants.odd_parts, [[9 * 13, 169], [169, 9 * 2197]].map(|row| row.map(Integer::from)));
    assert_eq!(
        (derivation.candidates.iter().map(Vec::len).collect::<Vec<_>>(), derivation.models.len()),
        (vec![12, 2], 1)
    );
}

#[test]
fn any_admissible_point_at_infinity_gives_the_same_curve() {
    // At -43 the leading coefficient is the paper's; at -163 the point lies on a contracted component.
    for (label, discriminant, leading) in
        [("35/5", -43, Some(-16 * 9 * 43)), ("57/3", -7, Some(-7)), ("57/3", -163, None)]
    {
        let first = derive(label);
        let setting = Setting { infinity: QuadraticOrder { discriminant }, ..first.setting.clone() };
        let second = Derivation::new(&first.setting.curve, setting).unwrap();
        assert!(leading.is_none_or(|expected: i64| second.leading.total() == expected.into()));
        assert!(above_mobius(&[first.cover], &[second.cover]).unwrap().is_some());
    }
}

/// Every curve that the four steps apply to directly, with every discriminant that can serve at infinity.
fn settings() -> Vec<Setting> {
    let curves = (15..300).filter_map(|d| Curve::new(d, 1, &[]).ok()).flat_map(|top| top.quotients());
    let direct = curves.filter_map(|c| Setting::new(&c, &Ramification::of(&c).unwrap()).ok().filter(|s| s.curve == c));
    let variants = |setting: Setting| {
        let orders = [-3, -4, -7, -8, -11, -19, -43, -67, -163].map(|discriminant| QuadraticOrder { discriminant });
        let inert = orders.into_iter().filter(|order| setting.curve.primes().iter().all(|&p| order.symbol(p) == -1));
        inert.map(|infinity| Setting { infinity, ..setting.clone() }).collect::<Vec<_>>()
    };
    direct.flat_map(variants).collect()
}

#[test]
fn leading_coefficients_are_intersection_numbers_on_the_star_curve() {
    // The leading coefficient of a factor is its resultant with the point at infinity, on the model of the line that
    // keeps the component of that point. So the graphs add nothing.
    let settings = settings();
    let mut primes_of_d = 0;
    for setting in &settings {
        let curve = &setting.curve;
        let bad_fibres: Vec<BadFibre> =
            curve.primes().into_iter().map(|p| BadFibre::new(setting, p).unwrap()).collect();
        let leading = LeadingCoefficients::new(setting, &bad_fibres).unwrap();
        let mut total = Integer::from(leading.sign);
        for (index, fixed) in setting.factors.iter().enumerate() {
            let multiple = big::ratio(2 * fixed.locus.order.unit_index() * setting.infinity.unit_index(), 1);
            let power = |(l, exponent): (i64, Rational)| {
                Integer::from(l).pow(usize::try_from(Integer::try_from(exponent * &multiple).unwrap()).unwrap())
            };
            let resultant: Integer =
                meetings(curve, fixed.locus.order, setting.infinity).into_iter().map(power).product();
            assert_eq!(big::prime_to(&resultant, 2), leading.odd_part(index), "{curve} at {:?}", setting.infinity);
            total *= resultant;
        }
        assert_eq!(total, leading.total(), "{curve} at {:?}", setting.infinity);
        primes_of_d += usize::from(!big::gcd(&total, &curve.discriminant().into()).is_one());
    }
    assert_eq!((settings.len(), primes_of_d), (145, 6));
}
