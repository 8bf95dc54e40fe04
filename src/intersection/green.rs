//! The part of an intersection number that comes from the graph of orders at a prime l of D.
//!
//! The valuation of a function is piecewise linear on the Bruhat-Tits tree, and its Laplacian is the retraction of the
//! divisor to the tree. Inverting the Laplacian, with the first vertex grounded, gives Green's function.

use crate::arith::matrix::{self, Inverse};
use crate::arith::{Integer, Rational, big};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::OrderGraph;

/// A graph, with the inverse of its Laplacian on the vertices after the first.
pub struct Green {
    graph: OrderGraph,
    inverse: Inverse,
}

/// A cycle Z(d) on a graph.
pub struct Retraction {
    /// Its degree at each vertex. A point on an edge gives half to either end.
    masses: Vec<Rational>,
    /// The function on the vertices after the first whose Laplacian it is.
    potential: Vec<Rational>,
}

impl Green {
    pub fn new(curve: &Curve, l: i64) -> Result<Self> {
        let graph = OrderGraph::new(curve.discriminant(), curve.level(), l)?;
        let row = |index: usize| -> Vec<Integer> {
            let mut row = vec![0; graph.vertices.len()];
            row[index] = l + 1;
            graph.vertices[index].directions.iter().for_each(|direction| row[graph.edges[direction.edge].target] -= 1);
            row[1..].iter().map(|&entry| entry.into()).collect()
        };
        match matrix::integral_inverse((1..graph.vertices.len()).map(row).collect()) {
            Some(inverse) => Ok(Self { graph, inverse }),
            None => fail!(CheckFailed, "the graph at {l} is not connected"),
        }
    }

    pub fn retraction(&self, order: QuadraticOrder) -> Retraction {
        let Self { graph, inverse } = self;
        let ends = if order.symbol(graph.prime) == 0 { 2 } else { 1 };
        let vectors: Vec<usize> =
            graph.vertices.iter().map(|vertex| Locus::whole(order).vectors(&vertex.order, graph.level).len()).collect();
        let masses =
            vectors.iter().zip(&graph.vertices).map(|(&n, vertex)| big::ratio(n, ends * vertex.symmetries.len()));
        let potential = inverse.numerators.iter().map(|row| {
            let sum: Integer = row.iter().zip(&vectors[1..]).map(|(entry, &count)| entry * count).sum();
            big::ratio(sum, &inverse.denominator * ends)
        });
        Retraction { masses: masses.collect(), potential: potential.collect() }
    }
}

impl Retraction {
    pub fn degree(&self) -> Rational {
        self.masses.iter().fold(Rational::ZERO, |sum, mass| sum + mass)
    }

    /// The potential of this cycle, summed over another.
    pub fn energy(&self, other: &Self) -> Rational {
        self.potential.iter().zip(&other.masses[1..]).fold(Rational::ZERO, |sum, (value, mass)| sum + value * mass)
    }
}
