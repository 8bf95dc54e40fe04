//! The completions of Q over which a quotient of genus 0 has no point. Point counts cannot see them.
//!
//! There are real points exactly when some w_m in W comes from an element of norm -m (Ogg, *Real points on Shimura
//! curves*). At a prime of D, Frobenius acts on the tree of the fibre as w_p, and there are points
//! exactly when it fixes a component or reverses a node of even thickness (Jordan and Livne, *Local Diophantine
//! properties of Shimura curves*). Away from DN there are always points.

use crate::arith::small::REAL_PLACE;
use crate::curve::Curve;
use crate::error::Result;
use crate::fibre::Place;
use crate::fibre::quotient::{Cell, QuotientFibre};
use crate::quadratic::local_embeddings;
use crate::quaternion::graph::OrderGraph;

fn has_real_points(curve: &Curve) -> bool {
    curve.subgroup().into_iter().any(|m| {
        let away = || curve.prime_powers.iter().copied().filter(|(p, _)| m % p != 0);
        [4 * m]
            .into_iter()
            .chain((m % 4 == 1).then_some(m))
            .any(|d| local_embeddings(d, curve.discriminant(), away()) > 0)
    })
}

fn has_points_at(curve: &Curve, prime: i64) -> Result<bool> {
    let graph = OrderGraph::new(curve.discriminant(), curve.level(), prime)?;
    let quotient = QuotientFibre::new(&graph, &curve.group);
    let frobenius = graph.prime_involution();
    Ok(quotient.cells().any(|cell| {
        let (place, image) = match cell {
            Cell::Vertex(index, w) => (quotient.place(cell), Cell::Vertex(index, w * frobenius)),
            Cell::Edge(index, w) => (quotient.place(cell), Cell::Edge(index, w * frobenius)),
        };
        place == quotient.place(image)
            && !matches!(place, Place::Node(node) if quotient.fibre.nodes[node].thickness % 2 == 1)
    }))
}

/// The places without points, other than the primes of N; the real place is 0.
pub fn expected_obstructions(curve: &Curve) -> Result<Vec<i64>> {
    let mut places: Vec<i64> = (!has_real_points(curve)).then_some(REAL_PLACE).into_iter().collect();
    for prime in curve.ramified_primes() {
        places.extend((!has_points_at(curve, prime)?).then_some(prime));
    }
    Ok(places)
}
