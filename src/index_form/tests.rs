use std::collections::BTreeSet;

use proptest::prelude::*;

use super::solver::Integers;
use super::*;
use crate::arith::{Integer, Rational, big};
use crate::curve::genus::Ramification;
use crate::fibre::Place;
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

/// For each row of Table 2: its factors as `order: field`, then the nodes of the stable fibre at each prime, as
/// `thickness` and the factors of the two Weierstrass points there.
const ROWS: [(&str, &[&str], [&str; 2]); 10] = [
    (
        "39",
        &["-156: x^4 - x^3 - x^2 + x + 1", "-39: x^4 - x^3 - x^2 + x + 1"],
        ["11:1 11:1 22:1 22:1", "11:3 12:2 12:2 22:1"],
    ),
    (
        "55",
        &["-220: x^4 - x^3 + x^2 + x + 1", "-55: x^4 - x^3 + x^2 + x + 1"],
        ["11:1 12:2 12:2 22:3", "11:1 11:1 22:1 22:1"],
    ),
    ("35/5", &["-7: x", "-28: x", "-35: x", "-140: x^3 + 2x - 2"], ["34:2 44:1", "14:2 23:2 44:3"]),
    ("51/17", &["-51: x", "-204: x^3 - x^2 + x - 3", "-3: x", "-12: x"], ["14:2 22:1 23:10", "12:2 22:1"]),
    ("57/3", &["-19: x", "-76: x^3 - 2x - 2", "-228: x^2 - x + 1"], ["12:2 33:1", "13:2 22:1 23:6"]),
    ("65/13", &["-20: x^2 - x - 1", "-260: x^4 - 7x^2 - 4"], ["11:1 22:1 22:1", "22:1 22:3"]),
    ("65/5", &["-52: x^2 - x - 3", "-260: x^4 - 7x^2 - 4"], ["22:1 22:1", "11:1 22:1 22:3"]),
    ("69/23", &["-12: x", "-3: x", "-276: x^4 - x^3 + 3x + 9"], ["13:2 23:14 33:1", "33:1 33:1"]),
    ("85/5", &["-340: x^2 - x - 21", "-68: x^4 - x^3 - 2x^2 - x + 1"], ["11:1 22:2", "11:1 22:1 22:1"]),
    ("85/85", &["-20: x^2 - x - 1", "-68: x^4 - x^3 - 2x^2 - x + 1"], ["11:1 22:2", "22:1 22:1"]),
];

#[test]
fn fields_and_fibres_are_those_of_the_printed_equations() {
    for (label, factors, fibres) in ROWS {
        let derivation = derive(label);
        let fields = derivation.setting.factors.iter().zip(&derivation.invariants.fields);
        let found: BTreeSet<String> = fields
            .map(|(fixed, field)| {
                format!("{}: {}", fixed.locus.order.discriminant, Polynomial::new(field.polynomial().to_vec()))
            })
            .collect();
        assert_eq!(found, factors.iter().map(|factor| factor.to_string()).collect(), "{label}");

        for (bad, expected) in derivation.bad_fibres.iter().zip(fibres) {
            let stable = bad.fibre.blown_down();
            let describe = |(index, node): (usize, &crate::fibre::Node)| {
                let here = stable.weierstrass_points.iter().filter(|point| point.place == Place::Node(index));
                let number =
                    |d: i64| 1 + factors.iter().position(|factor| factor.starts_with(&format!("{d}:"))).unwrap();
                let numbers: Vec<usize> = here.map(|point| number(point.order.discriminant)).collect();
                format!("{}{}:{}", numbers[0].min(numbers[1]), numbers[0].max(numbers[1]), node.thickness)
            };
            let mut nodes: Vec<String> = stable.nodes.iter().enumerate().map(describe).collect();
            nodes.sort();
            assert_eq!(nodes.join(" "), expected, "{label} at {}", stable.prime);
        }
    }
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
fn leading_coefficients_sum_over_the_units() {
    // With the point of discriminant -3 or -4 itself at infinity, each unit up to sign counts.
    assert_eq!(["55", "69/23", "85/85"].map(|label| derive(label).leading.total()), [-27, -16, 1].map(Integer::from));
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
