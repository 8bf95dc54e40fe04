//! Harmonic cocycles on the graph of orders, one character at a time.
//!
//! A holomorphic differential on X_0^D(N) has a residue on each disc of each vertex. The residues at a vertex add up to
//! 0, they change sign across an edge, and an involution multiplies them by the value of the character. Such systems of
//! residues correspond one to one to the differentials (Drinfeld and Manin, *Periods of p-adic Schottky groups*).
//!
//! A cocycle is stored by its residue on the representative direction of each edge.

use super::atkin_lehner::Character;
use super::graph::OrderGraph;
use crate::arith::ring::PrimeField;
use crate::arith::{matrix, small};
use crate::linear;

const PRIME: i64 = 101;

/// A basis of the cocycles of one character.
#[derive(Clone, Debug)]
pub struct Cocycles {
    pub character: Character,
    pub basis: Vec<Vec<i64>>,
    /// For each cocycle, an edge on which all the others vanish.
    pub own_edges: Vec<usize>,
}

impl Cocycles {
    pub fn new(graph: &OrderGraph, character: Character) -> Self {
        // 1. Each geometric edge that the character allows carries one unknown flow. The residue is the flow times the
        //    order of the stabiliser, so that every edge has the same weight at a vertex.
        let mut flows: Vec<Option<(usize, i64)>> = vec![None; graph.edges.len()];
        let mut carriers: Vec<usize> = Vec::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            let far = &graph.vertices[edge.target];
            let back = &far.directions[edge.back];
            let sign = -character.value(graph.crossing(edge) * far.symmetries[back.symmetry].involution);
            let is_allowed = edge.stabiliser.iter().all(|&w| character.value(w) == 1);
            if is_allowed && (back.edge > index || back.edge == index && sign == 1) {
                flows[back.edge] = Some((carriers.len(), sign));
                flows[index] = Some((carriers.len(), 1));
                carriers.push(index);
            }
        }

        // 2. The flows at a vertex add up to 0, which is automatic if a symmetry has the sign -1.
        let mut rows = vec![vec![0; carriers.len()]; graph.vertices.len()];
        for (edge, flow) in graph.edges.iter().zip(&flows) {
            let is_balanced = graph.vertices[edge.source].symmetries.iter().any(|s| character.value(s.involution) < 0);
            if let Some((unknown, sign)) = flow.filter(|_| !is_balanced) {
                rows[edge.source][unknown] += sign;
            }
        }

        // 3. This is the incidence matrix of a signed graph, so its echelon form has no entries but 0, 1/2, 1 and 2, up to
        //    sign, and they can be read modulo a prime.
        let rows = matrix::map(&rows, |entry: &i64| entry.rem_euclid(PRIME));
        let (free, solutions): (Vec<usize>, Vec<_>) =
            linear::kernel(PrimeField(PRIME), rows, carriers.len()).into_iter().unzip();
        let cocycle = |solution: Vec<i64>| -> Vec<i64> {
            let solution: Vec<i64> = solution.iter().map(|flow| (2 * flow + PRIME / 2) % PRIME - PRIME / 2).collect();
            let residues = graph.edges.iter().zip(&flows).map(|(edge, flow)| {
                flow.map_or(0, |(unknown, sign)| sign * solution[unknown] * edge.stabiliser.len() as i64)
            });
            let content = residues.clone().fold(0, small::gcd);
            residues.map(|residue| residue / content).collect()
        };
        Self {
            character,
            basis: solutions.into_iter().map(cocycle).collect(),
            own_edges: free.iter().map(|&j| carriers[j]).collect(),
        }
    }

    /// The number of independent differentials with this character.
    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The residue of a cocycle of the basis on one disc of a vertex.
    pub fn residue(&self, graph: &OrderGraph, cocycle: usize, vertex: usize, direction: usize) -> i64 {
        let vertex = &graph.vertices[vertex];
        let direction = &vertex.directions[direction];
        self.character.value(vertex.symmetries[direction.symmetry].involution) * self.basis[cocycle][direction.edge]
    }
}
