//! Equations by p-adic uniformisation, for the curves X_0^D(N) whose star curve has genus 0.
//!
//! Such a curve is a (Z/2)^r cover of a line. A coordinate on that line is computed p-adically, its values at the fixed
//! points of the involutions are recognised as the roots of rational polynomials, and Shimura reciprocity gives the
//! twist of each double cover. The result is a [`Tower`], from which every quotient is read off. Recognition from
//! finitely many digits is not a proof.

mod coordinate;
mod descent;

use std::sync::LazyLock;

use descent::Frame;

use super::points::StarLocus;
use super::{tails, twists};
use crate::arith::binary_form::{BinaryForm, Mobius, ProjectivePoint};
use crate::arith::bits::BitSet;
use crate::arith::radix::Radix;
use crate::arith::radix::Words;
use crate::arith::reduction;
use crate::arith::{Integer, big};
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Result, certify, fail};
use crate::limits;
use crate::model::covers::tower::{BranchLocus, Tower};
use crate::quadratic::QuadraticOrder;
use crate::quadratic::class_numbers::ClassNumberTable;
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::OrderGraph;

/// The decimal precision to start from, unless the caller chooses one.
pub const DEFAULT_DIGITS: usize = 24;
/// Rational CM points are sought among the discriminants up to this size.
const SEARCHED_DISCRIMINANTS: usize = 4000;

/// The star line of one X_0^D(N), with all that went into its tower.
#[derive(Clone, Debug)]
pub struct Uniformisation {
    pub graph: OrderGraph,
    frame: Frame,
    /// From the coordinate of the frame to that of the tower.
    pub change: Mobius,
    /// The p-adic digits of each attempt; the last succeeded.
    pub attempts: Vec<usize>,
    /// The rational CM point that gives the twists, and the discriminant of its fibre for each prime of DN.
    pub anchor: (QuadraticOrder, ProjectivePoint),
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

/// The CM loci that can have the given degree on the star curve, by increasing size of the discriminant.
fn loci_of_degree<'g>(graph: &'g OrderGraph, degree: usize) -> impl Iterator<Item = Result<StarLocus>> + 'g {
    static CLASS_NUMBERS: LazyLock<ClassNumberTable> = LazyLock::new(|| ClassNumberTable::new(SEARCHED_DISCRIMINANTS));
    let most = (degree << graph.prime_powers.len()) as i64;
    let is_small = move |locus: &Locus| {
        let h = CLASS_NUMBERS.get(locus.order);
        h <= most && (1..=most).contains(&(h * locus.multiplicity(graph.discriminant, &graph.prime_powers)))
    };
    let orders = QuadraticOrder::all().take(SEARCHED_DISCRIMINANTS / 2).map(Locus::whole).filter(is_small);
    orders
        .map(|locus| StarLocus::new(graph, locus))
        .filter(move |found| !found.as_ref().is_ok_and(|l| l.degree() != degree))
}

/// A frame, and a rational point of fundamental discriminant that is not a branch point.
fn frame_and_anchor(graph: &OrderGraph, branch: &[StarLocus]) -> Result<(Frame, StarLocus)> {
    let (mut loci, mut anchor) = (Vec::new(), None);
    for found in loci_of_degree(graph, 1) {
        let found = found?;
        let order = found.locus.order;
        if anchor.is_none() && order.conductor() == 1 && branch.iter().all(|b| b.locus.order != order) {
            anchor = Some(found.clone());
        }
        loci.extend((loci.len() < 3).then_some(found));
        if loci.len() == 3 && anchor.is_some() {
            break;
        }
    }
    let Some(anchor) = anchor else {
        fail!(OutOfReach, "the star curve has no rational CM point off the branch locus")
    };
    if loci.len() < 3 {
        for found in (2..5).flat_map(|degree| loci_of_degree(graph, degree)).take(4) {
            loci.push(found?);
        }
    }
    certify!(loci.len() >= 3, "the star curve has too few CM loci of small degree");
    Ok((Frame { loci }, anchor))
}

/// Raises the precision from some decimal digits until the loci are recognised. Also gives the p-adic digits tried.
fn recognise(
    graph: &OrderGraph,
    frame: &mut Frame,
    change: &Mobius,
    loci: &[StarLocus],
    decimal: usize,
) -> Result<(Vec<BinaryForm>, Vec<usize>)> {
    let radix = Radix::new(graph.prime as u64);
    let words = |decimal: usize| (decimal as f64 / (radix.base as f64).log10()).ceil() as usize;
    let (mut digits, most, mut attempts) = (words(decimal).max(1), words(limits::DIGITS), Vec::new());
    loop {
        if tails::memory(graph, Words(digits)) > limits::SERIES_BYTES {
            let (decimal, limit) = ((digits as f64 * (radix.base as f64).log10()) as usize, limits::SERIES_BYTES >> 30);
            fail!(OutOfReach, "{decimal} digits at p = {} need more memory than the limit of {limit} GiB", graph.prime);
        }
        attempts.push(digits * radix.width);
        match descent::polynomials(graph, frame, change, loci, digits) {
            Ok(forms) => return Ok((forms, attempts)),
            Err(_) if digits >= most => {
                fail!(OutOfReach, "nothing was recognised within the limit of {} digits", limits::DIGITS)
            }
            Err(_) => digits = (digits + digits.div_ceil(2)).min(most),
        }
    }
}

fn root(linear: &BinaryForm) -> ProjectivePoint {
    [-linear.polynomial.coefficient(0), linear.top().clone()]
}

impl Uniformisation {
    /// The tower of X_0^D(N), at a prime of D and from some decimal digits.
    pub fn new(curve: &Curve, prime: i64, digits: usize) -> Result<Self> {
        let ramification = Ramification::of(curve)?;
        require_star_genus_zero(curve, &ramification)?;
        let graph = OrderGraph::new(curve.discriminant(), curve.level(), prime)?;
        let mut loci = Vec::new();
        for fixed in &ramification.fixed_points {
            let found = StarLocus::new(&graph, fixed.locus)?;
            let count = found.degree() << (curve.rank() - 1);
            certify!(
                count as i64 == fixed.count,
                "w_{} has {count} fixed points, not {}",
                fixed.locus.fixed_by,
                fixed.count
            );
            loci.push(found);
        }
        let (mut frame, anchor) = frame_and_anchor(&graph, &loci)?;
        let order = anchor.locus.order;
        loci.push(anchor);

        let (mut forms, attempts) = recognise(&graph, &mut frame, &Mobius::identity(), &loci, digits)?;
        let anchor = forms.pop().expect("the anchor comes last");
        let mut primes = reduction::unstable_primes(&forms)?;
        primes.extend(curve.primes().into_iter().chain([2]).map(Integer::from));
        let substitution = reduction::reduce(&forms, None, &primes);
        let point = root(&anchor.transformed(&substitution).primitive());
        let branch: Vec<BranchLocus> = std::iter::zip(&ramification.fixed_points, forms)
            .map(|(fixed, form)| BranchLocus {
                involution: fixed.involution,
                order: fixed.locus.order,
                form: form.transformed(&substitution).primitive(),
            })
            .collect();

        let fibre_discriminants = twists::fibre_discriminants(curve, order)?;
        let twist = |(bit, &e): (usize, &i64)| -> Result<Integer> {
            let values = branch.iter().filter(|b| b.involution.involves(bit)).map(|b| b.form.evaluate(&point));
            let value: Integer = values.product::<Integer>() * e;
            // The cover has good reduction away from DN, which is an exact check on the recognition.
            let level = 2 * curve.discriminant() * curve.level();
            let rest = (!value.is_zero())
                .then(|| big::abs(&big::prime_to(&value, level)))
                .filter(|rest| big::exact_root(rest, 2).is_some());
            let Some(rest) = rest else {
                fail!(CheckFailed, "a double cover of the star line has bad reduction outside DN")
            };
            Ok(big::split_square(&(value / rest))?.0)
        };
        let twists = fibre_discriminants.iter().enumerate().map(twist).collect::<Result<_>>()?;
        let tower = Tower { ramification, branch, twists };
        Ok(Self {
            graph,
            frame,
            change: substitution.inverse(),
            attempts,
            anchor: (order, point),
            fibre_discriminants,
            tower,
        })
    }

    /// The orders of the loci at which the coordinate of the frame is infinite, has mean 0 and has mean 1.
    pub fn frame(&self) -> Vec<QuadraticOrder> {
        self.frame.loci.iter().map(|l| l.locus.order).collect()
    }

    fn polynomials(&self, loci: &[StarLocus], digits: usize) -> Result<Vec<BinaryForm>> {
        Ok(recognise(&self.graph, &mut self.frame.clone(), &self.change, loci, digits)?.0)
    }

    /// The polynomial on the star line of a CM locus that is not empty.
    pub fn locus(&self, order: QuadraticOrder, digits: usize) -> Result<BinaryForm> {
        let locus = StarLocus::new(&self.graph, Locus::whole(order))?;
        if locus.degree() > limits::CM_STAR_DEGREE {
            fail!(
                OutOfReach,
                "the locus has degree {} on the star curve, above the limit of {}",
                locus.degree(),
                limits::CM_STAR_DEGREE
            );
        }
        Ok(self.polynomials(&[locus], digits)?.remove(0))
    }

    /// The rational CM points of small discriminant on the star line.
    pub fn rational_points(&self) -> Result<Vec<ProjectivePoint>> {
        let loci = loci_of_degree(&self.graph, 1).collect::<Result<Vec<_>>>()?;
        Ok(self.polynomials(&loci, DEFAULT_DIGITS)?.iter().map(root).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::covers::normal_form::{involution_covers, point_above};

    #[test]
    fn rational_cm_points_give_points_on_quartics() {
        for (label, has_point) in [("14/7", true), ("57/57", true), ("14", false), ("330/2,33", false)] {
            let curve: Curve = label.parse().unwrap();
            let line = Uniformisation::new(&curve.top(), curve.ramified_primes()[0], DEFAULT_DIGITS).unwrap();
            let quartic = &involution_covers(&line.tower, &curve).unwrap()[0];
            assert_eq!(point_above(quartic, line.rational_points().unwrap()).unwrap().is_some(), has_point, "{label}");
        }
    }
}
