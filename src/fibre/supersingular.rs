//! The fibre of Deligne and Rapoport at a prime p that divides N once, and its Atkin-Lehner quotients.
//!
//! The fibre of X_0^D(pM) is two copies of X_0^D(M), which cross at the supersingular points (Buzzard, *Integral models
//! of certain Shimura curves*). These are the ideal classes of level M in the definite algebra of discriminant Dp. That
//! algebra has the same Atkin-Lehner group, so a class is a type of order with an involution attached, up to the
//! symmetries of the order. The w_m with p prime to m act on each copy, and the others exchange the two.
//!
//! So the components of the quotient by W are X_0^D(M)/W', where W' holds the w_m of W with p prime to m. There are two
//! if that is all of W, and otherwise one. A supersingular point is xy = p modulo the symmetries of its order that lie
//! in W. It is smooth if one of them exchanges the branches, and otherwise their number is its thickness.

use super::{Fibre, Landing, Node, Place};
use crate::arith::bits::BitSet;
use crate::arith::small;
use crate::curve::Curve;
use crate::curve::genus::FixedPoints;
use crate::error::{Result, certify};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::{Involution, Subgroup};
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::{OrderGraph, Symmetry};

/// The supersingular points whose orders have one type.
struct Type {
    /// Their images on the quotient.
    places: Vec<Place>,
    /// How many lie above each image.
    preimages: usize,
}

pub struct SupersingularFibre {
    pub fibre: Fibre,
    /// Its vertices are the types. Its edges, at a prime outside DN, serve only to find them all.
    graph: OrderGraph,
    types: Vec<Type>,
    group_order: usize,
}

/// A graph whose vertices are the types of the supersingular points, and the involution of each symmetry of each type.
pub fn supersingular_types(curve: &Curve, prime: i64) -> Result<(OrderGraph, Vec<Vec<Involution>>)> {
    let spare = small::primes().find(|q| !curve.primes().contains(q)).expect("Euclid's theorem");
    let graph = OrderGraph::new(curve.discriminant() * prime * spare, curve.level() / prime, spare)?;
    let involution = |symmetry: &Symmetry| {
        curve.involution(symmetry.involution.select(&graph.prime_powers).map(|&(q, _)| q).product())
    };
    let symmetries = graph.vertices.iter().map(|vertex| vertex.symmetries.iter().map(involution).collect()).collect();
    Ok((graph, symmetries))
}

impl SupersingularFibre {
    pub fn new(curve: &Curve, prime: i64) -> Result<Self> {
        // 1. The components.
        let (discriminant, level) = (curve.discriminant(), curve.level() / prime);
        let exchanges = |w: Involution| curve.divisor(w) % prime == 0;
        let kept: Vec<i64> = curve.subgroup().into_iter().filter(|m| m % prime != 0).collect();
        let components = if kept.len() == curve.group.order() { 2 } else { 1 };
        let genera = vec![Curve::new(discriminant, level, &kept)?.genus()?; components];

        // 2. The supersingular points.
        let (graph, all_symmetries) = supersingular_types(curve, prime)?;
        let mut nodes = Vec::new();
        let mut types = Vec::new();
        for mut symmetries in all_symmetries {
            let stabiliser = Subgroup::generated_by(symmetries.iter().copied());
            let orbit = symmetries.iter().fold(curve.group.clone(), |group, &w| group.with(w)).order();
            symmetries.retain(|&w| curve.group.contains(w));
            let place = |_| {
                if symmetries.iter().any(|&w| exchanges(w)) {
                    return Place::Component(0);
                }
                nodes.push(Node { ends: [0, components - 1], thickness: symmetries.len() });
                Place::Node(nodes.len() - 1)
            };
            let places = (0..(1 << curve.rank()) / orbit).map(place).collect();
            types.push(Type { places, preimages: orbit / stabiliser.order() });
        }
        let fibre = Fibre { prime, components, genera, nodes, weierstrass_points: Vec::new() };
        Ok(Self { fibre, graph, types, group_order: curve.group.order() })
    }

    /// The reductions of some fixed points, on which W acts freely.
    ///
    /// If p splits in their field they are ordinary, and w_p shares them out between the two copies. Otherwise they are
    /// supersingular, as are their images on X_0^D(M). Those have CM by the order that is maximal at p, and correspond to
    /// its optimal embeddings into the definite orders.
    pub fn landings(&self, fixed: FixedPoints) -> Result<Vec<Landing>> {
        let (order, p) = (fixed.locus.order, self.fibre.prime);
        let scale = if order.conductor() % p == 0 { p * p } else { 1 };
        let below = Locus { order: QuadraticOrder { discriminant: order.discriminant / scale }, ..fixed.locus };
        let mut weights: Vec<(Place, usize)> = Vec::new();
        if below.order.symbol(p) == 1 {
            weights.extend((0..self.fibre.components).map(|index| (Place::Component(index), 1)));
        } else {
            for (vertex, Type { places, preimages }) in self.graph.vertices.iter().zip(&self.types) {
                let embeddings = below.count(&vertex.order, self.graph.level) as usize;
                weights.extend(places.iter().map(|&place| (place, embeddings * preimages)));
            }
        }
        let total = weights.iter().map(|&(_, weight)| weight).sum::<usize>() * self.group_order;
        let count = fixed.count as usize;
        let is_even = total > 0 && weights.iter().all(|&(_, weight)| (count * weight).is_multiple_of(total));
        certify!(is_even, "{count} CM points do not lie evenly on the fibre");
        let points = |(place, weight)| std::iter::repeat_n(Landing { place, order }, count * weight / total);
        Ok(weights.into_iter().flat_map(points).collect())
    }
}
