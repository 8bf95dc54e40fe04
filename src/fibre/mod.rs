//! Special fibres of X_0^D(N)/W at the primes that divide DN once, and where CM points land on them.

mod blow_down;
pub mod local_points;
pub mod quotient;
pub mod specialisation;
mod supersingular;
#[cfg(test)]
mod tests;

use quotient::QuotientFibre;
use specialisation::Specialisation;
use supersingular::SupersingularFibre;

use crate::arith::polynomial::list;
use crate::curve::Curve;
use crate::curve::genus::{FixedPoints, Ramification};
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

/// The dual graph of a geometric special fibre, with the genus of each component.
///
/// ```
/// let fibre = shimura::Fibre::new(&"55".parse()?, 5)?;
/// assert_eq!((fibre.components(), fibre.nodes().len()), (4, 6));
/// let mut thicknesses: Vec<usize> = fibre.blown_down().nodes().iter().map(|node| node.thickness).collect();
/// thicknesses.sort();
/// assert_eq!(thicknesses, [1, 2, 2, 3]);
///
/// // At a prime of N: two curves of genus 1 that meet in 8 points.
/// let fibre = shimura::Fibre::new(&"6.35".parse()?, 5)?;
/// assert_eq!((fibre.genera(), fibre.nodes().len()), (&[1, 1][..], 8));
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fibre {
    pub(crate) prime: i64,
    pub(crate) components: usize,
    pub(crate) genera: Vec<usize>,
    pub(crate) nodes: Vec<Node>,
    /// The Weierstrass points, if the genus is above 1 and an Atkin-Lehner involution is hyperelliptic.
    pub(crate) weierstrass_points: Vec<Landing>,
}

/// Refuses a prime at which there is no p-adic uniformisation.
pub(crate) fn require_ramified(curve: &Curve, prime: i64) -> Result<()> {
    let (primes, discriminant) = (curve.ramified_primes(), curve.discriminant());
    if !primes.contains(&prime) {
        fail!(InvalidInput, "{prime} is not a prime that divides D = {discriminant}; choose among {}", list(primes));
    }
    Ok(())
}

/// The primes that divide DN once. At these the curve has a semistable model.
pub(crate) fn semistable_primes(curve: &Curve) -> Vec<i64> {
    curve.prime_powers.iter().filter(|&&(_, exponent)| exponent == 1).map(|&(p, _)| p).collect()
}

/// Refuses any other prime.
pub(crate) fn require_semistable(curve: &Curve, prime: i64) -> Result<()> {
    let primes = semistable_primes(curve);
    let choices = list(&primes);
    if !curve.primes().contains(&prime) {
        let product = curve.discriminant() * curve.level();
        fail!(InvalidInput, "{prime} is not a prime that divides DN = {product}; choose among {choices}");
    }
    if !primes.contains(&prime) {
        fail!(OutOfReach, "{prime}^2 divides N, so the model is not semistable at {prime}; choose among {choices}");
    }
    Ok(())
}

impl Fibre {
    /// The fibre of X_0^D(N), or of its quotient by W. At a prime of D it is that of Morita's model, and at a prime that
    /// divides N once it is that of Deligne and Rapoport.
    ///
    /// # Errors
    /// If the prime does not divide DN just once, or DN is above 10^7.
    pub fn new(curve: &Curve, prime: i64) -> Result<Self> {
        Error::catch(|| {
            require_semistable(curve, prime)?;
            curve.require_computable("special fibres")?;
            let ramification = Ramification::of(curve)?;
            let genus = ramification.genus(&curve.group);
            let weierstrass = match (genus, &ramification.hyperelliptic_involutions(curve)[..]) {
                (2.., &[involution]) => ramification.fixed_on_quotient(&curve.group, involution),
                _ => Vec::new(),
            };
            let fibre = Self::with_points(curve, prime, &weierstrass)?;
            let found = fibre.genera.iter().sum::<usize>() + fibre.nodes.len() + 1 - fibre.components;
            certify!(found == genus, "the fibre does not have genus {genus}");
            Ok(fibre)
        })
    }

    /// The fibre at one of the [`semistable_primes`], on which some loci are marked as Weierstrass points.
    pub(crate) fn with_points(curve: &Curve, prime: i64, loci: &[FixedPoints]) -> Result<Self> {
        let (fibre, landings) = if curve.discriminant() % prime == 0 {
            let graph = OrderGraph::new(curve.discriminant(), curve.level(), prime)?;
            let quotient = QuotientFibre::new(&graph, &curve.group);
            let land =
                |fixed: &FixedPoints| Specialisation::by_enumeration(&graph, fixed.locus)?.landings(&graph, &quotient);
            let landings = loci.iter().map(land).collect::<Result<Vec<_>>>()?;
            (quotient.fibre, landings)
        } else {
            let quotient = SupersingularFibre::new(curve, prime)?;
            let landings = loci.iter().map(|&fixed| quotient.landings(fixed)).collect::<Result<Vec<_>>>()?;
            (quotient.fibre, landings)
        };
        Ok(Self { weierstrass_points: landings.concat(), ..fibre })
    }

    /// The residue characteristic.
    pub fn prime(&self) -> i64 {
        self.prime
    }

    /// The number of irreducible components.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The genus of the normalisation of each component. At a prime of D all are 0.
    pub fn genera(&self) -> &[usize] {
        &self.genera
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
