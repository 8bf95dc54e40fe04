//! The CM points of the star curve, as exact orbits.
//!
//! A primitive vector of norm -d in the Gross lattice of a vertex fixes a point of the p-adic upper half plane, and its
//! negative fixes the conjugate point. Two vectors give the same point of the star curve exactly when a symmetry
//! relates them or, if p ramifies and the point lies on an edge, the crossing of that edge does.

use crate::arith::ternary::{self, Vector, apply};
use crate::error::{Result, certify};
use crate::quadratic::{IdealClass, QuadraticOrder};
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::OrderGraph;

/// No larger discriminant has a class group that 2 kills and whose order is at most 100 (Watkins, *Class numbers of
/// imaginary quadratic fields*).
const LAST_AMBIGUOUS_DISCRIMINANT: i64 = 7392;

/// The orders that can have a rational point on a quotient by a group of some order. The Galois group acts freely through
/// the class group, and at a rational point it acts by involutions of that group.
pub fn ambiguous_orders(group_order: usize) -> impl Iterator<Item = QuadraticOrder> {
    let is_ambiguous = |class: IdealClass| class.b == 0 || class.b == class.a || class.a == class.c;
    let orders = QuadraticOrder::all().take_while(|order| -order.discriminant <= LAST_AMBIGUOUS_DISCRIMINANT);
    orders.filter(move |order| order.ideal_classes().all(is_ambiguous) && order.ideal_classes().count() <= group_order)
}

/// A point of the star curve, together with its conjugate over Q_p.
#[derive(Clone, Copy, Debug)]
pub struct StarPoint {
    pub vertex: usize,
    pub vector: Vector,
    /// 1 if the point is its own conjugate, else 2.
    pub degree: usize,
}

/// The points of a locus.
#[derive(Clone, Debug)]
pub struct StarLocus {
    pub locus: Locus,
    pub points: Vec<StarPoint>,
}

/// If the point of a vector lies on an edge: its vertex and vector at the far end, and the involution between the two.
fn crossing(graph: &OrderGraph, index: usize, vector: &Vector) -> Option<(usize, Vector, Involution)> {
    let (vertex, p) = (&graph.vertices[index], i128::from(graph.prime));
    (vertex.order.form.value(vector) % p == 0).then(|| {
        let direction = &vertex.directions[graph.direction(index, vector)];
        let (symmetry, edge) = (&vertex.symmetries[direction.symmetry], &graph.edges[direction.edge]);
        let across = apply(&apply(vector, &symmetry.rotation), &edge.transport);
        (edge.target, across.map(|entry| entry / p), symmetry.involution * graph.crossing(edge))
    })
}

/// The least (vertex, vector) that gives the same point.
pub fn representative(graph: &OrderGraph, index: usize, vector: &Vector) -> (usize, Vector) {
    let least = |index: usize, vector: &Vector| {
        (
            index,
            graph.vertices[index].symmetries.iter().map(|s| apply(vector, &s.rotation)).min().expect("the identity"),
        )
    };
    let near = least(index, vector);
    crossing(graph, index, vector).map_or(near, |(target, across, _)| near.min(least(target, &across)))
}

/// The involution of each element of the group that fixes the point of a vector.
pub fn stabiliser(graph: &OrderGraph, index: usize, vector: &Vector) -> Vec<Involution> {
    let vertex = &graph.vertices[index];
    let returning = |image: Vector, involution: Involution| {
        let symmetries = vertex.symmetries.iter().filter(move |s| apply(&image, &s.rotation) == *vector);
        symmetries.map(move |s| s.involution * involution)
    };
    let across = crossing(graph, index, vector).filter(|&(target, ..)| target == index);
    returning(*vector, Involution::ONE)
        .chain(across.into_iter().flat_map(|(_, image, w)| returning(image, w)))
        .collect()
}

impl StarLocus {
    /// Finds the points of a locus that is not empty, and checks their number against Eichler's.
    pub fn new(graph: &OrderGraph, locus: Locus) -> Result<Self> {
        let (mut points, mut mass) = (Vec::new(), 0);
        for (index, vertex) in graph.vertices.iter().enumerate() {
            let vectors = locus.vectors(&vertex.order, graph.level);
            mass += (24 * vectors.len() / vertex.symmetries.len()) as i64;
            for vector in vectors.into_iter().filter(|v| representative(graph, index, v) == (index, *v)) {
                let conjugate = representative(graph, index, &ternary::negated(&vector));
                if conjugate >= (index, vector) {
                    points.push(StarPoint {
                        vertex: index,
                        vector,
                        degree: if conjugate == (index, vector) { 1 } else { 2 },
                    });
                }
            }
        }
        let away: Vec<(i64, u32)> = graph.prime_powers.iter().copied().filter(|&(q, _)| q != graph.prime).collect();
        let expected = 24 * locus.order.class_number()? * locus.multiplicity(graph.discriminant, &away);
        let found = (mass * locus.order.unit_index()) << away.len();
        certify!(found == expected, "the embeddings of discriminant {} miss Eichler's count", locus.order.discriminant);
        Ok(Self { locus, points })
    }

    /// The number of geometric points.
    pub fn degree(&self) -> usize {
        self.points.iter().map(|point| point.degree).sum()
    }
}
