//! The reduction of CM points at a prime p of D.
//!
//! A point with CM by R reduces to a node if p ramifies in R, and to a smooth point if p is inert. The points on a
//! node or a component correspond to the optimal embeddings of R into its order, compatibly with the action of Pic(R)
//! (Molina, *Equations of hyperelliptic Shimura curves*, Theorem 4.4). A CM locus is stable under the Atkin-Lehner
//! group, so cells with isomorphic orders carry equally many of its points.

use std::collections::BTreeMap;

use super::quotient::{Cell, QuotientFibre};
use super::{Landing, Place};
use crate::error::{Result, certify};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::Subgroup;
use crate::quaternion::bimodule::Bimodule;
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::OrderGraph;
use crate::quaternion::order::Order;

/// How many points of a CM locus of X_0^D(N) reduce to each cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Specialisation {
    order: QuadraticOrder,
    /// For one component above each vertex of the graph.
    on_vertices: Vec<i64>,
    /// For one node above each edge.
    on_edges: Vec<i64>,
}

fn edge_orders(graph: &OrderGraph) -> Result<Vec<Order>> {
    graph.edges.iter().map(|edge| graph.edge_order(edge)).collect()
}

impl Specialisation {
    fn empty(graph: &OrderGraph, order: QuadraticOrder) -> Self {
        Self { order, on_vertices: vec![0; graph.vertices.len()], on_edges: vec![0; graph.edges.len()] }
    }

    /// By listing the optimal embeddings into every order.
    pub fn by_enumeration(graph: &OrderGraph, locus: Locus) -> Result<Self> {
        let mut result = Self::empty(graph, locus.order);
        if locus.order.symbol(graph.prime) == 0 {
            result.on_edges = edge_orders(graph)?.iter().map(|order| locus.count(order, graph.level)).collect();
        } else {
            result.on_vertices = graph.vertices.iter().map(|vertex| locus.count(&vertex.order, graph.level)).collect();
        }
        Ok(result)
    }

    /// From the bimodule of one point and the action of Pic(R), for N = 1 and p ramified in R.
    ///
    /// Pic(R) and the Atkin-Lehner group together are transitive on the locus, so the ideal classes meet each type of
    /// order in the same proportion as the points do.
    pub fn by_bimodule(graph: &OrderGraph, bimodule: &Bimodule) -> Result<Self> {
        let order = bimodule.reduction.source;
        let translates = order.ideal_classes().map(|class| Ok(bimodule.reduction.translate(class)?.target));
        let (translates, types) = (translates.collect::<Result<Vec<Order>>>()?, edge_orders(graph)?);
        certify!(translates.iter().all(|order| types.contains(order)), "a bimodule gives no node of the fibre");
        let points_per_class = Locus::whole(order).multiplicity(graph.discriminant, &graph.prime_powers);
        let top = QuotientFibre::new(graph, &Subgroup::default());
        let mut result = Self::empty(graph, order);
        for (count, kind) in result.on_edges.iter_mut().zip(&types) {
            let points = points_per_class * translates.iter().filter(|&order| order == kind).count() as i64;
            let nodes =
                top.cells().filter(|cell| matches!(*cell, Cell::Edge(edge, _) if types[edge] == *kind)).count() as i64;
            certify!(points % nodes == 0, "{points} CM points cannot lie evenly on {nodes} nodes");
            *count = points / nodes;
        }
        Ok(result)
    }

    /// The reductions of the points on a quotient by a group that acts freely on them.
    pub fn landings(&self, graph: &OrderGraph, quotient: &QuotientFibre) -> Result<Vec<Landing>> {
        let mut totals: BTreeMap<Place, usize> = BTreeMap::new();
        for cell in QuotientFibre::new(graph, &Subgroup::default()).cells() {
            *totals.entry(quotient.place(cell)).or_default() += match cell {
                Cell::Vertex(index, _) => self.on_vertices[index],
                Cell::Edge(index, _) => self.on_edges[index],
            } as usize;
        }
        let orbit = quotient.group.order();
        certify!(totals.values().all(|total| total % orbit == 0), "W does not act freely on a CM locus");
        let points =
            |(place, total): (Place, usize)| std::iter::repeat_n(Landing { place, order: self.order }, total / orbit);
        Ok(totals.into_iter().flat_map(points).collect())
    }
}
