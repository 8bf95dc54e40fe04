//! Intersection numbers of CM points on the star curve, from D, N and the discriminants alone.
//!
//! The cycle Z(d) is the sum of P/e(P) over the points P of discriminant d, where e(P) is the order of the stabiliser.
//! Two orders are *admissible* if their fields differ and their conductors are coprime. For them a formula of the type
//! of Gross and Zagier gives a rational I_l(d1, d2) at each prime l: a sum over the quaternion orders that two CM
//! points generate, and at a prime of D also a value of Green's function on the graph of orders.
//!
//! **Theorem** (`docs/proofs.md`, Theorem 1). Let the star curve be a line, and let rational forms F_i of degree n_i
//! have the divisors E_i Z(d_i). For each prime l there are rationals g_i such that, for all admissible pairs,
//! v_l Res(F_i, F_j) = E_i E_j I_l(d_i, d_j) + n_j g_i + n_i g_j.

mod green;
mod orders;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use green::{Green, Retraction};
pub use orders::meetings;

use crate::arith::{Rational, big, small};
use crate::curve::Curve;
use crate::error::{Result, certify};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::embedding::Locus;

/// A rational exponent for each of some primes; none is zero.
pub type Exponents = BTreeMap<i64, Rational>;

/// Whether the formula covers a pair of orders.
pub fn is_admissible(first: QuadraticOrder, second: QuadraticOrder) -> bool {
    first.field_discriminant() != second.field_discriminant() && small::gcd(first.conductor(), second.conductor()) == 1
}

/// The degree of Z(d), by Eichler's count of optimal embeddings, for an order of some class number.
pub fn cycle_degree(curve: &Curve, order: QuadraticOrder, class_number: i64) -> Rational {
    let points = class_number * Locus::whole(order).multiplicity(curve.discriminant(), &curve.prime_powers);
    big::ratio(points, order.unit_index() << curve.rank())
}

/// The intersection pairing on the star curve of one X_0^D(N).
pub struct Pairing {
    curve: Curve,
    /// For each prime of D.
    graphs: Vec<Green>,
}

/// The cycle Z(d).
pub struct Cycle {
    pub order: QuadraticOrder,
    pub degree: Rational,
    /// For each prime of D.
    retractions: Vec<Retraction>,
}

impl Pairing {
    pub fn new(curve: &Curve) -> Result<Self> {
        let graphs = curve.ramified_primes().into_iter().map(|l| Green::new(curve, l)).collect::<Result<_>>()?;
        Ok(Self { curve: curve.clone(), graphs })
    }

    /// The cycle of an order that has points on the curve. Its degree on each graph is checked against Eichler's.
    pub fn cycle(&self, order: QuadraticOrder) -> Result<Cycle> {
        let d = order.discriminant;
        let degree = cycle_degree(&self.curve, order, order.counted_class_number());
        certify!(!degree.is_zero(), "no point has the discriminant {d}");
        let retractions: Vec<Retraction> = self.graphs.iter().map(|graph| graph.retraction(order)).collect();
        certify!(retractions.iter().all(|r| r.degree() == degree), "a graph misses points of discriminant {d}");
        Ok(Cycle { order, degree, retractions })
    }

    /// The I_l of two cycles, if their orders are admissible.
    pub fn exponents(&self, first: &Cycle, second: &Cycle) -> Option<Exponents> {
        if !is_admissible(first.order, second.order) {
            return None;
        }
        let mut exponents = meetings(&self.curve, first.order, second.order);
        for (index, l) in self.curve.ramified_primes().into_iter().enumerate() {
            *exponents.entry(l).or_default() += first.retractions[index].energy(&second.retractions[index]);
        }
        exponents.retain(|_, exponent| !exponent.is_zero());
        Some(exponents)
    }
}
