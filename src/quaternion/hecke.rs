//! Hecke operators on harmonic cocycles.
//!
//! For a prime l outside DN, T_l sums over the l + 1 left ideals of norm l of each order. For a prime l of N the 2l
//! invertible ones give U_l + w_l U_l w_l. That operator commutes with every involution too, and it tells apart the
//! copies of an old form that have one character.

use super::atkin_lehner::Involution;
use super::cocycles::Cocycles;
use super::graph::{Isogeny, OrderGraph};
use super::ideal::LeftIdeal;
use super::order::{Order, Quaternion};
use crate::arith::ternary::apply;
use crate::arith::{Rational, big};
use crate::error::Result;

/// The isogenies of one prime degree from each vertex.
#[derive(Clone, Debug)]
pub struct HeckeOperator {
    isogenies: Vec<Vec<Isogeny>>,
}

/// The invertible left ideals of norm l in an Eichler order whose level l divides. Each has a generator whose trace is
/// a unit, and two generators x and y give one ideal when l divides x conj(y).
fn ideals_at_the_level(order: &Order, prime: i64) -> Vec<LeftIdeal> {
    let l = i128::from(prime);
    let is_multiple =
        |x: Quaternion| x.trace % l == 0 && x.pure.iter().all(|entry| entry % l == 0) && order.norm(&x) % (l * l) == 0;
    let mut generators: Vec<Quaternion> = Vec::new();
    for lift in (0..l.pow(3)).map(|code| order.lift([code % l, code / l % l, code / (l * l)])) {
        let translates = (0..l).map(|shift| Quaternion { trace: lift.trace + 2 * shift, ..lift });
        for x in translates.filter(|x| x.trace % l != 0 && order.norm(x) % l == 0) {
            if generators.iter().all(|y| !is_multiple(order.multiply(&x, &y.conjugate()))) {
                generators.push(x);
            }
        }
        if generators.len() as i128 == 2 * l {
            break;
        }
    }
    generators.into_iter().map(|generator| LeftIdeal { generator, norm: l }).collect()
}

/// The isogenies of a prime degree that does not divide D, from one vertex.
fn isogenies(graph: &OrderGraph, vertex: usize, prime: i64) -> Result<Vec<Isogeny>> {
    let order = &graph.vertices[vertex].order;
    let ideals = if graph.level % prime == 0 {
        ideals_at_the_level(order, prime)
    } else {
        order.form.isotropic_lines(prime).into_iter().map(|line| LeftIdeal::of_line(order, line, prime)).collect()
    };
    ideals.into_iter().map(|ideal| graph.isogeny(vertex, ideal)).collect()
}

/// The edges whose residues add up to that of T_l c at one edge, each with the involution whose sign it takes.
pub fn images_of_edge(graph: &OrderGraph, edge: usize, prime: i64) -> Result<Vec<(usize, Involution)>> {
    let edge = &graph.edges[edge];
    let line = &graph.vertices[edge.source].directions[edge.direction].line;
    let image = |Isogeny { target, transport, voltage, .. }| {
        let far = &graph.vertices[target];
        let direction = &far.directions[graph.direction(target, &apply(line, &transport))];
        (direction.edge, voltage * far.symmetries[direction.symmetry].involution)
    };
    Ok(isogenies(graph, edge.source, prime)?.into_iter().map(image).collect())
}

impl HeckeOperator {
    /// The operator of a prime that does not divide D.
    pub fn new(graph: &OrderGraph, prime: i64) -> Result<Self> {
        let from = |vertex: usize| isogenies(graph, vertex, prime);
        Ok(Self { isogenies: (0..graph.vertices.len()).map(from).collect::<Result<_>>()? })
    }

    /// The matrix whose row i is the image of cocycle i, on the same basis.
    pub fn matrix(&self, graph: &OrderGraph, cocycles: &Cocycles) -> Vec<Vec<Rational>> {
        let mut matrix = vec![Vec::new(); cocycles.dimension()];
        for (column, &index) in cocycles.own_edges.iter().enumerate() {
            let edge = &graph.edges[index];
            let line = &graph.vertices[edge.source].directions[edge.direction].line;
            let mut residues = vec![0; cocycles.dimension()];
            for Isogeny { target, transport, voltage, .. } in &self.isogenies[edge.source] {
                let direction = graph.direction(*target, &apply(line, transport));
                for (cocycle, total) in residues.iter_mut().enumerate() {
                    *total += cocycles.character.value(*voltage) * cocycles.residue(graph, cocycle, *target, direction);
                }
            }
            for (row, residue) in matrix.iter_mut().zip(residues) {
                row.push(big::ratio(residue, cocycles.basis[column][index]));
            }
        }
        matrix
    }
}
