use super::*;

fn order(discriminant: i64) -> QuadraticOrder {
    QuadraticOrder { discriminant }
}

fn exponents(pairing: &Pairing, first: i64, second: i64) -> Option<Exponents> {
    let [first, second] = [first, second].map(|d| pairing.cycle(order(d)).unwrap());
    pairing.exponents(&first, &second)
}

#[test]
fn a_known_singular_modulus_is_reproduced() {
    // On the star curve of D = 6, t(-3) = infinity, t(-4) = 0 and t(-24) = 1 give t(-19) = -3^7/2^10. The stabilisers
    // of these four points have the orders 6, 4, 2 and 1.
    let pairing = Pairing::new(&"6".parse().unwrap()).unwrap();
    let mut cross_ratio = Exponents::new();
    for (first, second, weight) in [(-19, -4, 4), (-19, -3, -6), (-24, -4, -8), (-24, -3, 12)] {
        for (l, exponent) in exponents(&pairing, first, second).unwrap() {
            *cross_ratio.entry(l).or_default() += exponent * big::ratio(weight, 1);
        }
    }
    cross_ratio.retain(|_, exponent| !exponent.is_zero());
    assert_eq!(cross_ratio, Exponents::from([(2, big::ratio(-10, 1)), (3, big::ratio(7, 1))]));
}

#[test]
fn the_pairing_is_symmetric_where_it_is_defined() {
    for label in ["6.25", "15.4", "206", "210.11", "91"] {
        let curve: Curve = label.parse().unwrap();
        let pairing = Pairing::new(&curve).unwrap();
        let cycles: Vec<Cycle> = QuadraticOrder::all().filter_map(|order| pairing.cycle(order).ok()).take(20).collect();
        for (index, first) in cycles.iter().enumerate() {
            assert_eq!(pairing.exponents(first, first), None);
            for second in &cycles[..index] {
                assert_eq!(pairing.exponents(first, second), pairing.exponents(second, first), "{label}");
            }
        }
    }
}

#[test]
fn what_the_formula_does_not_cover_is_refused() {
    let pairing = Pairing::new(&"6".parse().unwrap()).unwrap();
    assert!(pairing.cycle(order(-7)).is_err() && pairing.cycle(order(-12)).is_err());
    assert_eq!([exponents(&pairing, -3, -75), exponents(&pairing, -75, -100)], [None, None]);
}
