//! Special fibres of X_0^D(N)/W at the primes of D, and where CM points land on them.

mod blow_down;
pub mod quotient;
pub mod specialisation;
#[cfg(test)]
mod tests;

use quotient::QuotientFibre;
use specialisation::Specialisation;

use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Error, Result, certify, fail};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::graph::OrderGraph;

/// An ordinary double point of a fibre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The components of its two branches, numbered from 0; they can be equal.
    pub ends: [usize; 2],
    /// The e of its local equation xy = p^e.
    pub thickness: usize,
}

/// A node of a fibre, or the smooth part of a component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Place {
    Component(usize),
    Node(usize),
}

/// The reduction of one CM point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Landing {
    pub place: Place,
    pub order: QuadraticOrder,
}

/// The dual graph of a geometric special fibre, all of whose components are rational.
///
/// ```
/// let fibre = shimura::Fibre::new(&"55".parse()?, 5)?;
/// assert_eq!((fibre.components(), fibre.nodes().len()), (4, 6));
/// let mut thicknesses: Vec<usize> = fibre.blown_down().nodes().iter().map(|node| node.thickness).collect();
/// thicknesses.sort();
/// assert_eq!(thicknesses, [1, 2, 2, 3]);
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fibre {
    pub(crate) prime: i64,
    pub(crate) components: usize,
    pub(crate) nodes: Vec<Node>,
    /// The Weierstrass points, if the genus is above 1 and an Atkin-Lehner involution is hyperelliptic.
    pub(crate) weierstrass_points: Vec<Landing>,
}

/// Refuses a prime at which there is no p-adic uniformisation.
pub(crate) fn require_ramified(curve: &Curve, prime: i64) -> Result<()> {
    let primes = curve.ramified_primes();
    if !primes.contains(&prime) {
        let choices: Vec<String> = primes.iter().map(i64::to_string).collect();
        fail!(
            InvalidInput,
            "{prime} is not a prime that divides D = {}; choose among {}",
            curve.discriminant(),
            choices.join(", ")
        );
    }
    Ok(())
}

impl Fibre {
    /// The fibre of Morita's model, or of its quotient by W, at a prime of D.
    ///
    /// # Errors
    /// If the prime does not divide D, or DN is above 10^7.
    pub fn new(curve: &Curve, prime: i64) -> Result<Self> {
        Error::catch(|| Self::at_ramified_prime(curve, prime))
    }

    fn at_ramified_prime(curve: &Curve, prime: i64) -> Result<Self> {
        require_ramified(curve, prime)?;
        curve.require_computable("special fibres")?;
        let graph = OrderGraph::new(curve.discriminant(), curve.level(), prime)?;
        let (quotient, ramification) = (QuotientFibre::new(&graph, &curve.group), Ramification::of(curve)?);
        let (mut fibre, genus) = (quotient.fibre.clone(), ramification.genus(&curve.group));
        certify!(fibre.nodes.len() + 1 == fibre.components + genus, "the fibre does not have genus {genus}");
        if let (2.., &[involution]) = (genus, &ramification.hyperelliptic_involutions(curve)[..]) {
            for fixed in ramification.fixed_on_quotient(&curve.group, involution) {
                fibre
                    .weierstrass_points
                    .extend(Specialisation::by_enumeration(&graph, fixed.locus)?.landings(&graph, &quotient)?);
            }
        }
        Ok(fibre)
    }

    /// The residue characteristic.
    pub fn prime(&self) -> i64 {
        self.prime
    }

    /// The number of irreducible components.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The singular points.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// For each component, the nodes on it; a loop counts twice.
    pub(crate) fn incidence(&self) -> Vec<Vec<usize>> {
        let mut incidence = vec![Vec::new(); self.components];
        for (index, node) in self.nodes.iter().enumerate() {
            node.ends.iter().for_each(|&end| incidence[end].push(index));
        }
        incidence
    }
}

impl Node {
    /// The component at the far end from a given one.
    pub(crate) fn beyond(&self, component: usize) -> usize {
        self.ends[0] + self.ends[1] - component
    }
}
