use proptest::prelude::*;

use super::algebra::Algebra;
use super::bimodule::{Bimodule, Presentation};
use super::embedding::{Embedding, Locus};
use super::graph::OrderGraph;
use super::order::{Order, Quaternion};
use crate::arith::small;
use crate::arith::ternary::{self, TernaryForm};
use crate::quadratic::QuadraticOrder;

/// (D, N, p) with p | D and N prime to D.
fn levels() -> impl Strategy<Value = (i64, i64, i64)> {
    let discriminants = prop::sample::select(vec![6, 10, 14, 15, 21, 22, 35, 39, 55, 87, 143, 206, 210, 330, 1155]);
    (discriminants, 1..33i64, 0..4usize).prop_filter_map("coprime", |(d, n, i)| {
        let primes = small::prime_divisors(d);
        (small::gcd(d, n) == 1).then(|| (d, n, primes[i % primes.len()]))
    })
}

fn algebra_of(order: &Order) -> Algebra {
    let gram = order.form.0;
    Algebra { a: -gram[0][0] as i64, b: (-gram[0][0] * ternary::adjugate(&gram)[2][2]) as i64 }
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn orders_are_associative_with_multiplicative_norm((d, n, p) in levels(), definite: bool, entries: [[i8; 4]; 3]) {
        let d = if definite { d / p } else { d };
        let order = Embedding::eichler_order(d, n).unwrap().target;
        prop_assert_eq!(order.discriminant, i128::from(d * n));
        let [x, y, z] = entries.map(|[t, a, b, c]| {
            let lift = order.lift([a, b, c].map(i128::from));
            Quaternion { trace: lift.trace + 2 * i128::from(t), ..lift }
        });
        let times = |a: &Quaternion, b: &Quaternion| order.multiply(a, b);
        prop_assert_eq!(times(&times(&x, &y), &z), times(&x, &times(&y, &z)));
        prop_assert_eq!(order.norm(&times(&x, &y)), order.norm(&x) * order.norm(&y));
        prop_assert_eq!(times(&x, &y).conjugate(), times(&y.conjugate(), &x.conjugate()));
        prop_assert_eq!(times(&x, &x.conjugate()), Quaternion { trace: 2 * order.norm(&x), pure: [0; 3] });
    }

    #[test]
    fn ideal_classes_have_eichlers_mass((d, n, p) in levels()) {
        let mut graph = OrderGraph::new(d, n, p).unwrap();
        for vertex in &graph.vertices {
            prop_assert_eq!(algebra_of(&vertex.order).discriminant(), d / p);
            prop_assert_eq!(vertex.directions.len() as i64, p + 1);
            let inner = vertex.symmetries.iter().filter(|s| s.involution == super::atkin_lehner::Involution::ONE).count();
            prop_assert_eq!(vertex.order.units().len(), 2 * inner);
        }
        graph.vertices.pop();
        prop_assert!(graph.certify_mass().is_err());
    }

    #[test]
    fn embeddings_are_counted_by_eichlers_formula((d, n, p) in levels(), index in 0..200usize) {
        let (graph, order) = (OrderGraph::new(d, n, p).unwrap(), QuadraticOrder::all().nth(index).unwrap());
        let away: Vec<_> = graph.prime_powers.iter().copied().filter(|&(q, _)| q != p).collect();
        let fixed = small::divisors(d / p * n).into_iter().filter(|&m| m > 1 && small::gcd(m, d * n / m) == 1);
        for locus in fixed.flat_map(Locus::fixed_by).chain([Locus::whole(order)]) {
            let classes = |v: &super::graph::Vertex| ((v.order.units().len() / 2) << away.len()) / v.symmetries.len();
            let found: i64 = graph.vertices.iter().map(|v| classes(v) as i64 * locus.count(&v.order, n)).sum();
            prop_assert_eq!(found, locus.order.class_number().unwrap() * locus.multiplicity(d, &away));
        }
    }

    #[test]
    fn a_presentation_gives_back_its_order(
        p in prop::sample::select(vec![2, 3, 5, 13, 30, 103]),
        index in 0..200usize,
    ) {
        let order = QuadraticOrder::all().filter(|r| Locus::whole(*r).multiplicity(p, &small::factor(p)) > 0)
            .nth(index).unwrap();
        let start = Embedding::construct(order, p, 1).unwrap().canonical().unwrap();
        for class in order.ideal_classes() {
            let embedding = start.translate(class).unwrap();
            prop_assert_eq!(embedding.target.form.value(&embedding.vector), i128::from(-order.discriminant));
            prop_assert_eq!(ternary::content(&embedding.vector), 1);
            let rebuilt = Presentation::of(&embedding).embedding().unwrap().canonical().unwrap();
            prop_assert_eq!(rebuilt.target, embedding.target);
        }
    }
}

#[test]
fn supersingular_endomorphisms_form_a_maximal_order() {
    for (d, order, p) in [(39, -7, 7), (35, -43, 2), (35, -43, 3), (69, -4, 2), (55, -3, 3), (57, -163, 2)] {
        let reduction = Bimodule::new(QuadraticOrder::new(order).unwrap(), d, p).unwrap().reduction;
        assert_eq!(algebra_of(&reduction.target).discriminant(), d * p);
    }
}

#[test]
fn hurwitz_order_has_24_units_and_other_lattices_are_refused() {
    assert_eq!(Embedding::eichler_order(2, 1).unwrap().target.units().len(), 24);
    assert!(Order::new(TernaryForm([[1, 0, 0], [0, 1, 0], [0, 0, 4]])).is_err());
    assert!(Embedding::construct(QuadraticOrder::new(-4).unwrap(), 10, 1).is_err());
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn cocycles_have_the_dimensions_and_hecke_traces_of_the_trace_formula((d, n, p) in levels(), choice in 0..64usize) {
        use super::{cocycles::Cocycles, hecke::HeckeOperator};
        use crate::arith::{Rational, matrix};
        prop_assume!(d * n < 2500);
        let quotients = crate::curve::Curve::new(d, n, &[]).unwrap().quotients();
        let (curve, traces) = (&quotients[choice % quotients.len()], crate::verify::Traces::default());
        let graph = OrderGraph::new(d, n, p).unwrap();
        let characters = curve.group.annihilator(curve.rank()).elements();
        let spaces: Vec<Cocycles> = characters.into_iter().map(|character| Cocycles::new(&graph, character)).collect();
        prop_assert_eq!(spaces.iter().map(Cocycles::dimension).sum::<usize>(), traces.genus(curve));
        for l in small::primes().filter(|l| d * n % l != 0).take(2) {
            let operator = HeckeOperator::new(&graph, l).unwrap();
            let mut trace = Rational::ZERO;
            for space in spaces.iter().filter(|space| space.dimension() > 0) {
                let hecke = operator.matrix(&graph, space);
                (0..hecke.len()).for_each(|i| trace += &hecke[i][i]);
                for q in small::prime_divisors(n).into_iter().filter(|_| space.dimension() < 12) {
                    let other = HeckeOperator::new(&graph, q).unwrap().matrix(&graph, space);
                    prop_assert_eq!(matrix::product(&hecke, &other), matrix::product(&other, &hecke));
                }
            }
            prop_assert_eq!(trace, Rational::from(l + 1 - traces.points(curve, l, false)));
        }
    }
}
