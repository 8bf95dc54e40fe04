use proptest::prelude::*;

use super::*;
use crate::curve::census::Census;
use crate::quaternion::bimodule::Bimodule;
use crate::quaternion::embedding::Locus;

/// Each node as (thickness, discriminants of the Weierstrass points on it), sorted.
fn nodes(fibre: &Fibre) -> Vec<(usize, Vec<i64>)> {
    let describe = |(index, node): (usize, &Node)| {
        let here = fibre.weierstrass_points.iter().filter(|point| point.place == Place::Node(index));
        let mut orders: Vec<i64> = here.map(|point| point.order.discriminant).collect();
        orders.sort();
        (node.thickness, orders)
    };
    let mut all: Vec<_> = fibre.nodes.iter().enumerate().map(describe).collect();
    all.sort();
    all
}

fn fibre(label: &str, prime: i64) -> Fibre {
    Fibre::new(&label.parse().unwrap(), prime).unwrap()
}

#[test]
fn fibres_of_the_worked_examples() {
    let expect = |rows: &[(usize, [i64; 2])]| rows.iter().map(|(e, pair)| (*e, pair.to_vec())).collect::<Vec<_>>();
    assert_eq!(
        nodes(&fibre("39", 13)),
        expect(&[(1, [-39, -39]), (2, [-156, -39]), (2, [-156, -39]), (3, [-156, -156])])
    );
    assert_eq!(
        nodes(&fibre("55", 5).blown_down()),
        expect(&[(1, [-220, -220]), (2, [-220, -55]), (2, [-220, -55]), (3, [-55, -55])])
    );
    assert_eq!(nodes(&fibre("35/5", 7).blown_down()), expect(&[(2, [-140, -7]), (2, [-35, -28]), (3, [-140, -140])]));
    assert_eq!(
        nodes(&fibre("69/23", 3).blown_down()),
        expect(&[(1, [-276, -276]), (2, [-276, -12]), (14, [-276, -3])])
    );
    assert_eq!([3, 29].map(|p| fibre("87", p)).map(|f| (f.components, f.nodes.len())), [(6, 10), (2, 6)]);
}

#[test]
fn every_small_fibre_has_the_genus_of_its_curve() {
    for entry in (Census { max_level: Some(700), star_genus: None, genus: None, quotients: true }).entries().unwrap() {
        for prime in entry.curve.ramified_primes() {
            let fibre = Fibre::new(&entry.curve, prime).unwrap();
            let stable = fibre.blown_down();
            assert_eq!(stable.nodes.len() + 1, stable.components + entry.genus);
            assert!(entry.genus < 2 || stable.incidence().iter().all(|nodes| nodes.len() > 2));
            assert!([0, 2 * entry.genus + 2].contains(&fibre.weierstrass_points.len()), "{}", entry.curve);
        }
    }
}

#[test]
fn fibres_at_the_primes_of_the_level_obey_the_genus_formula_and_riemann_hurwitz() {
    let mut hyperelliptic = 0;
    for entry in (Census { max_level: Some(500), star_genus: None, genus: None, quotients: true }).entries().unwrap() {
        let curve = &entry.curve;
        for prime in semistable_primes(curve).into_iter().filter(|p| curve.level() % p == 0) {
            let fibre = Fibre::new(curve, prime).unwrap();
            let stable = fibre.blown_down();
            assert_eq!(stable.genera.iter().sum::<usize>() + stable.nodes.len() + 1, stable.components + entry.genus);
            let is_stable = |(nodes, &genus): (&Vec<usize>, &usize)| 2 * genus + nodes.len() > 2;
            assert!(entry.genus < 2 || stable.incidence().iter().zip(&stable.genera).all(is_stable), "{curve}");
            assert!([0, 2 * entry.genus + 2].contains(&fibre.weierstrass_points.len()), "{curve}");

            // Away from 2, the hyperelliptic involution has two fixed points on a node whose branches it exchanges. On a
            // component that it keeps, it fixes the Weierstrass points and a separating node.
            if prime > 2 && !stable.weierstrass_points.is_empty() {
                let points = |place| stable.weierstrass_points.iter().filter(|point| point.place == place).count();
                let separating = usize::from(stable.nodes.iter().filter(|node| node.ends == [0, 1]).count() == 1);
                assert!((0..stable.nodes.len()).all(|node| [0, 2].contains(&points(Place::Node(node)))), "{curve}");
                for (index, &genus) in stable.genera.iter().enumerate() {
                    let fixed = points(Place::Component(index)) + separating;
                    assert!(fixed == 2 * genus + 2 || (fixed, genus, stable.components) == (0, 0, 2), "{curve}");
                }
                hyperelliptic += 1;
            }
        }
    }
    assert!(hyperelliptic > 100);
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn bimodules_agree_with_enumeration(
        d in prop::sample::select(vec![6, 10, 15, 35, 39, 55, 57, 85, 87, 111, 119, 206, 210, 319, 1155]),
        choice in 0..4usize,
        index in 0..40usize,
    ) {
        let curve = Curve::new(d, 1, &[]).unwrap();
        let prime = curve.primes()[choice % curve.rank()];
        let fits =
            |r: &QuadraticOrder| r.symbol(prime) == 0 && Locus::whole(*r).multiplicity(d, &curve.prime_powers) > 0;
        let order = QuadraticOrder::all().filter(fits).nth(index).unwrap();
        let graph = OrderGraph::new(d, 1, prime).unwrap();
        prop_assert_eq!(
            Specialisation::by_bimodule(&graph, &Bimodule::new(order, d, prime).unwrap()).unwrap(),
            Specialisation::by_enumeration(&graph, Locus::whole(order)).unwrap()
        );
    }
}
