//! Step 1: the reduction of the Weierstrass points at the primes of D.
//!
//! The fibre of the x-line at p is a tree, the quotient of the fibre of the curve by the hyperelliptic involution. Take
//! the model of the line that keeps only the component on which the point at infinity lies. Then the valuation of the
//! difference of two roots is the depth, measured by thicknesses, at which their paths from that component part; two
//! roots on one node of thickness e add e/2 (Molina, *Equations of hyperelliptic Shimura curves*, Theorem 2.3).
//! No Weierstrass model need exist for this.

use super::hypotheses::Setting;
use crate::error::{Result, certify, fail};
use crate::fibre::quotient::{Cell, QuotientFibre};
use crate::fibre::specialisation::Specialisation;
use crate::fibre::{Fibre, Place};
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::bimodule::Bimodule;
use crate::quaternion::embedding::Embedding;
use crate::quaternion::graph::OrderGraph;

/// What one prime of D shows.
#[derive(Clone, Debug)]
pub struct BadFibre {
    /// With the Weierstrass points on it.
    pub fibre: Fibre,
    /// For each factor whose order is ramified at p, the bimodule that placed its points.
    pub bimodules: Vec<Bimodule>,
    /// The order of the component on which the point at infinity lies, with the embedding of that point.
    pub infinity: Embedding,
    /// For two factors, the sum of twice the valuations of the differences of their roots, over unordered pairs.
    pub contacts: Vec<Vec<usize>>,
}

/// For each component of a tree, the path to it from a root, as components with their depths.
fn paths(tree: &Fibre, root: usize) -> Vec<Vec<(usize, usize)>> {
    let incidence = tree.incidence();
    let mut paths = vec![Vec::new(); tree.components];
    let mut pending = vec![(root, 0)];
    paths[root].push((root, 0));
    while let Some((component, depth)) = pending.pop() {
        for node in incidence[component].iter().map(|&index| tree.nodes[index]) {
            let next = (node.beyond(component), depth + node.thickness);
            if paths[next.0].is_empty() {
                paths[next.0] = [&paths[component][..], &[next]].concat();
                pending.push(next);
            }
        }
    }
    paths
}

impl BadFibre {
    pub fn new(setting: &Setting, prime: i64) -> Result<Self> {
        let curve = &setting.curve;
        let d = curve.discriminant();

        // 1. The fibres of the curve and of the line.
        let graph = OrderGraph::new(d, 1, prime)?;
        let above = QuotientFibre::new(&graph, &curve.group);
        let line = QuotientFibre::new(&graph, &curve.group.with(setting.involution));

        // 2. The Weierstrass points on the first.
        let mut fibre = above.fibre.clone();
        let mut bimodules = Vec::new();
        for factor in &setting.factors {
            let specialisation = if factor.locus.order.symbol(prime) == 0 {
                bimodules.push(Bimodule::new(factor.locus.order, d, prime)?);
                Specialisation::by_bimodule(&graph, &bimodules[bimodules.len() - 1])?
            } else {
                Specialisation::by_enumeration(&graph, factor.locus)?
            };
            fibre.weierstrass_points.extend(specialisation.landings(&graph, &above)?);
        }
        let points = &fibre.weierstrass_points;
        certify!(points.len() == 2 * setting.genus + 2, "{} Weierstrass points were placed at {prime}", points.len());

        // 3. The paths in the second from the component of the point at infinity.
        let component = |cell: Cell| match line.place(cell) {
            Place::Component(index) => Ok(index),
            Place::Node(_) => fail!(CheckFailed, "a Weierstrass point lies above a node of the line"),
        };
        let infinity = Embedding::construct(setting.infinity, d / prime, 1)?.canonical()?;
        let Some(root) = graph.vertices.iter().position(|vertex| vertex.order == infinity.target) else {
            fail!(CheckFailed, "the point at infinity lies on no component");
        };
        let paths = paths(&line.fibre, component(Cell::Vertex(root, Involution::ONE))?);

        // 4. The depth at which the paths to two Weierstrass points part.
        let mut contacts = vec![vec![0; setting.factors.len()]; setting.factors.len()];
        for (first, second) in
            points.iter().enumerate().flat_map(|(i, first)| points[..i].iter().map(move |second| (first, second)))
        {
            let (one, other) =
                (&paths[component(above.cell(first.place))?], &paths[component(above.cell(second.place))?]);
            let depth = one.iter().zip(other).take_while(|(a, b)| a == b).last().map_or(0, |(&(_, depth), _)| depth);
            let twin = match first.place {
                Place::Node(index) if first.place == second.place => fibre.nodes[index].thickness,
                _ => 0,
            };
            let (i, j) = (setting.factor_of(first.order)?, setting.factor_of(second.order)?);
            contacts[i][j] += 2 * depth + twin;
            contacts[j][i] = contacts[i][j];
        }
        Ok(Self { fibre, bimodules, infinity, contacts })
    }
}
