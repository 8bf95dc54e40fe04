//! The Cerednik-Drinfeld fibre and its Atkin-Lehner quotients.
//!
//! The components of the fibre of X_0^D(N) at p are two copies of the ideal classes of level N in the algebra of
//! discriminant D/p, and its nodes are the ideal classes of level Np. The involution w_p swaps the copies and the
//! others reverse orientations. So a component is a vertex of the graph of orders with an involution attached, up to
//! the symmetries of the vertex and up to W, and likewise for a node. The thickness of a node is the order of its
//! stabiliser, and a node whose branches W exchanges becomes a smooth point (Kurihara, *On some examples of equations
//! defining Shimura curves and the Mumford uniformization*).

use super::{Fibre, Node, Place};
use crate::arith::bits::BitSet;
use crate::quaternion::atkin_lehner::{Involution, Subgroup};
use crate::quaternion::graph::OrderGraph;

/// A vertex or an edge of the graph of orders, moved by an involution.
#[derive(Clone, Copy, Debug)]
pub enum Cell {
    Vertex(usize, Involution),
    Edge(usize, Involution),
}

/// The fibre of the quotient by a group, and the map onto it from the cells.
#[derive(Clone, Debug)]
pub struct QuotientFibre {
    pub fibre: Fibre,
    pub group: Subgroup,
    rank: usize,
    components: Vec<usize>,
    places: Vec<Option<Place>>,
    component_cells: Vec<Cell>,
    node_cells: Vec<Cell>,
}

impl QuotientFibre {
    pub fn new(graph: &OrderGraph, group: &Subgroup) -> Self {
        let rank = graph.prime_powers.len();
        let slot = |index: usize, involution: Involution| index << rank | involution.index();
        let (mut components, mut component_cells) = (Vec::new(), Vec::new());
        for (index, vertex) in graph.vertices.iter().enumerate() {
            let stabiliser = vertex.symmetries.iter().fold(group.clone(), |group, s| group.with(s.involution));
            for involution in Involution::all(rank) {
                let least = stabiliser.reduce(involution);
                components.push(if least < involution {
                    components[slot(index, least)]
                } else {
                    component_cells.len()
                });
                component_cells.extend((least == involution).then_some(Cell::Vertex(index, involution)));
            }
        }

        let mut places: Vec<Option<Place>> = vec![None; graph.edges.len() << rank];
        let (mut nodes, mut node_cells) = (Vec::new(), Vec::new());
        for (index, edge) in graph.edges.iter().enumerate() {
            let stabiliser = edge.stabiliser.iter().fold(group.clone(), |group, &w| group.with(w));
            let thickness = edge.stabiliser.iter().filter(|&&w| group.contains(w)).count();
            let (target, crossing) = (&graph.vertices[edge.target], graph.crossing(edge));
            let back = &target.directions[edge.back];
            let reversal = crossing * target.symmetries[back.symmetry].involution;
            let orbit = stabiliser.elements();
            for involution in Involution::all(rank) {
                if places[slot(index, involution)].is_some() {
                    continue;
                }
                let mut ends =
                    [slot(edge.source, involution), slot(edge.target, involution * crossing)].map(|i| components[i]);
                let place = if back.edge == index && stabiliser.contains(reversal) {
                    Place::Component(ends[0])
                } else {
                    ends.sort_unstable();
                    nodes.push(Node { ends, thickness });
                    node_cells.push(Cell::Edge(index, involution));
                    Place::Node(nodes.len() - 1)
                };
                for &w in &orbit {
                    places[slot(index, involution * w)] = Some(place);
                    places[slot(back.edge, involution * w * reversal)] = Some(place);
                }
            }
        }
        let genera = vec![0; component_cells.len()];
        let fibre =
            Fibre { prime: graph.prime, components: genera.len(), genera, nodes, weierstrass_points: Vec::new() };
        Self { fibre, group: group.clone(), rank, components, places, component_cells, node_cells }
    }

    /// The image of a cell.
    pub fn place(&self, cell: Cell) -> Place {
        match cell {
            Cell::Vertex(index, w) => Place::Component(self.components[index << self.rank | w.index()]),
            Cell::Edge(index, w) => self.places[index << self.rank | w.index()].expect("every edge is placed"),
        }
    }

    /// A cell above a place.
    pub fn cell(&self, place: Place) -> Cell {
        match place {
            Place::Component(index) => self.component_cells[index],
            Place::Node(index) => self.node_cells[index],
        }
    }

    /// A cell above each component and each node.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.component_cells.iter().chain(&self.node_cells).copied()
    }
}
