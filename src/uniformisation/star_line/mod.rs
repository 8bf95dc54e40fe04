//! Equations by p-adic uniformisation, for the curves X_0^D(N) whose star curve has genus 0.
//!
//! Such a curve is a (Z/2)^r cover of a line. A coordinate on that line is computed p-adically, its values at the fixed
//! points of the involutions are recognised as the roots of rational polynomials, and Shimura reciprocity gives the
//! twist of each double cover. The result is a [`Tower`], from which every quotient is read off. Recognition from
//! finitely many digits is not a proof; the module `proof` supplies one.

mod coordinate;
mod descent;
mod digits;
mod frame;
#[cfg(test)]
mod tests;

use descent::{Frame, StarLine};
pub use digits::certify_congruence;
pub use frame::searched_orders;

use super::parametrisation::Task;
use super::points::StarLocus;
use super::precision::rising;
use super::{tails, twists};
use crate::arith::binary_form::{BinaryForm, Mobius, ProjectivePoint};
use crate::arith::bits::BitSet;
use crate::arith::radix::DecimalDigits;
use crate::arith::{Integer, big, reduction};
use crate::curve::Curve;
use crate::curve::genus::{FixedPoints, Ramification};
use crate::error::{Result, certify, fail};
use crate::limits;
use crate::model::covers::tower::{BranchLocus, Tower};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::algebra;
use crate::quaternion::graph::OrderGraph;

/// The decimal precision to start from, unless the caller chooses one.
pub const DEFAULT_DIGITS: DecimalDigits = DecimalDigits(24);
/// The bounded term in the height of a CM point. It is observed between -1.1 and 0.3, and below this on the star lines of
/// least area, where the heights are greatest.
const BOUNDED_TERM: f64 = -0.33;

/// The star line of one X_0^D(N), with all that went into its tower.
#[derive(Clone, Debug)]
pub struct Uniformisation {
    pub graph: OrderGraph,
    frame: Frame,
    /// From the coordinate of the frame to that of the tower.
    pub change: Mobius,
    /// The exponent n of the modulus p^n of each attempt; the last succeeded.
    pub attempts: Vec<usize>,
    /// The rational CM point that gives the twists.
    pub anchor: (QuadraticOrder, ProjectivePoint),
    /// The discriminant of the fibre above the anchor, for the character of each prime of DN.
    pub fibre_discriminants: Vec<i64>,
    pub tower: Tower,
}

/// The hypothesis of the method.
pub fn require_star_genus_zero(curve: &Curve, ramification: &Ramification) -> Result<()> {
    match ramification.star_genus() {
        0 => Ok(()),
        genus => {
            fail!(OutOfReach, "the p-adic method needs a star curve of genus 0, but {} has genus {genus}", curve.star())
        }
    }
}

/// The root of a linear form.
pub fn root(linear: &BinaryForm) -> ProjectivePoint {
    [-linear.polynomial.coefficient(0), linear.top().clone()]
}

/// The images on the star curve of some fixed points, with their number checked.
fn branch_points(graph: &OrderGraph, fixed: &FixedPoints) -> Result<StarLocus> {
    let found = StarLocus::new(graph, fixed.locus)?;
    let count = found.degree() << (graph.prime_powers.len() - 1);
    certify!(count as i64 == fixed.count, "w_{} has {count} fixed points, not {}", fixed.locus.fixed_by, fixed.count);
    Ok(found)
}

/// The squarefree part of a value of a double cover. The cover has good reduction away from DN, so the value is a
/// square away from 2DN, which is an exact check on the recognition.
fn twist(curve: &Curve, value: Integer) -> Result<Integer> {
    let rest = (!value.is_zero())
        .then(|| big::abs(&big::prime_to(&value, 2 * curve.discriminant() * curve.level())))
        .filter(|rest| big::exact_root(rest, 2).is_some());
    let Some(rest) = rest else { fail!(CheckFailed, "a double cover of the star line has bad reduction outside DN") };
    Ok(big::split_square(&(value / rest))?.0)
}

impl Uniformisation {
    /// The tower of X_0^D(N), at a prime of D and from some precision.
    pub fn new(curve: &Curve, prime: i64, start: DecimalDigits) -> Result<Self> {
        // 1. The graph, and the CM points on it.
        let ramification = Ramification::of(curve)?;
        require_star_genus_zero(curve, &ramification)?;
        let graph = OrderGraph::new(curve.discriminant(), curve.level(), prime)?;
        let mut loci: Vec<StarLocus> =
            ramification.fixed_points.iter().map(|fixed| branch_points(&graph, fixed)).collect::<Result<_>>()?;
        let (mut frame, anchor) = frame::with_anchor(&graph, &loci)?;
        let anchor_order = anchor.locus.order;
        loci.push(anchor);

        // 2. Their polynomials in the coordinate of the frame.
        let (mut forms, attempts) = digits::recognise(&graph, &mut frame, &Mobius::identity(), &loci, start)?;
        let anchor_form = forms.pop().expect("the anchor comes last");

        // 3. The coordinate in which the branch forms are smallest.
        let mut primes = reduction::unstable_primes(&forms)?;
        primes.extend(curve.primes().into_iter().chain([2]).map(Integer::from));
        let substitution = reduction::reduce(&forms, None, &primes);
        let anchor_point = root(&anchor_form.transformed(&substitution).primitive());
        let branch: Vec<BranchLocus> = std::iter::zip(&ramification.fixed_points, forms)
            .map(|(fixed, form)| BranchLocus {
                involution: fixed.involution,
                order: fixed.locus.order,
                form: form.transformed(&substitution).primitive(),
            })
            .collect();

        // 4. The twists, from the fibres above the anchor.
        let fibre_discriminants = twists::fibre_discriminants(curve, anchor_order)?;
        let twist = |(bit, &e): (usize, &i64)| {
            let values = branch.iter().filter(|b| b.involution.involves(bit)).map(|b| b.form.evaluate(&anchor_point));
            twist(curve, values.product::<Integer>() * e)
        };
        let twists = fibre_discriminants.iter().enumerate().map(twist).collect::<Result<_>>()?;
        Ok(Self {
            graph,
            frame,
            change: substitution.inverse(),
            attempts,
            anchor: (anchor_order, anchor_point),
            fibre_discriminants,
            tower: Tower { ramification, branch, twists },
        })
    }

    /// The orders of the loci at which the coordinate of the frame is infinite, has mean 0 and has mean 1.
    pub fn frame(&self) -> Vec<QuadraticOrder> {
        self.frame.loci.iter().map(|l| l.locus.order).collect()
    }

    /// The forms of some sets of CM points that are rational, in the coordinate of the tower.
    pub fn forms(&self, loci: &[StarLocus], start: DecimalDigits) -> Result<Vec<BinaryForm>> {
        Ok(digits::recognise(&self.graph, &mut self.frame.clone(), &self.change, loci, start)?.0)
    }

    /// Runs a task on the coordinate of the tower, from some digits on.
    pub fn parametrise<T>(&self, start: DecimalDigits, task: Task<T>) -> Result<T> {
        let attempt = |words| task(&StarLine::new(&self.graph, &mut self.frame.clone(), &self.change, words)?);
        let bytes = |words| tails::memory(&self.graph, words);
        Ok(rising(self.graph.prime, [start, start.max(DecimalDigits(limits::DIGITS))], bytes, attempt)?.0)
    }

    /// An estimate of the decimal digits of the coefficients of the polynomial of a locus.
    ///
    /// The Hodge bundle has the degree -chi/2 on a star line of orbifold characteristic chi. So the height of a point is
    /// -2/chi times the sum of its Faltings height and a bounded term, which depends on the coordinate.
    pub fn height(&self, locus: &StarLocus) -> DecimalDigits {
        let OrderGraph { discriminant, prime_powers, .. } = &self.graph;
        let chi =
            algebra::volume(*discriminant, prime_powers.iter().copied()) as f64 / (6 << prime_powers.len()) as f64;
        let of_point = 2.0 / chi * (locus.locus.order.faltings_height() + BOUNDED_TERM);
        DecimalDigits((locus.degree() as f64 * of_point * std::f64::consts::LOG10_E) as usize)
    }

    /// The rational CM points of small discriminant on the star line.
    pub fn rational_points(&self) -> Result<Vec<ProjectivePoint>> {
        let loci = frame::loci_of_degree(&self.graph, 1).collect::<Result<Vec<_>>>()?;
        Ok(self.forms(&loci, DEFAULT_DIGITS)?.iter().map(root).collect())
    }
}
