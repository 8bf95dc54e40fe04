//! What is to be proved of a tower, and the choice of its CM loci.
//!
//! A claim starts with the three loci that fix the coordinate, the branch loci and the point that gives the twists.
//! Fundamental discriminants are added, by increasing degree of Z(d), until the resultants determine the polynomials.
//! That this ends is observed, and no part of the proof.

use super::loci::{self, CmDivisor, Part};
use super::uniqueness::System;
use crate::arith::Integer;
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::curve::Curve;
use crate::error::{Result, certify, fail};
use crate::quadratic::QuadraticOrder;
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::star_line::{self, Uniformisation};
use crate::{intersection, limits};

/// How many further loci are recognised from one solution of the tails.
const BATCH: usize = 6;

/// A tower as it was recognised, with further loci that pin it down.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The forms are in the coordinate t of the tower.
    pub loci: Vec<CmDivisor>,
    /// t as a function of the coordinate s that has its pole at the first locus, and the means 0 and 1 over the next
    /// two.
    pub change: Mobius,
    /// The rational point that gives the twists.
    pub anchor: QuadraticOrder,
    /// The constant of the double cover of the character of each prime of DN.
    pub twists: Vec<Integer>,
}

/// The divisors of some orders. The forms of branch loci are those of the tower, and the others are recognised.
pub(super) fn divisors(curve: &Curve, line: &Uniformisation, orders: &[QuadraticOrder]) -> Result<Vec<CmDivisor>> {
    let points: Vec<Vec<StarLocus>> =
        orders.iter().map(|&order| loci::parts(curve, &line.graph, order)).collect::<Result<_>>()?;
    let free: Vec<StarLocus> = points.iter().flatten().filter(|part| part.locus.fixed_by == 1).cloned().collect();
    let mut recognised = line.forms(&free, star_line::DEFAULT_DIGITS)?.into_iter();
    let mut part = |StarLocus { locus, .. }: &StarLocus| {
        let branch = || line.tower.branch.iter().find(|b| b.order == locus.order).map(|b| b.form.clone());
        match if locus.fixed_by == 1 { recognised.next() } else { branch() } {
            Some(form) => Ok(Part { fixed_by: locus.fixed_by, form }),
            None => fail!(CheckFailed, "the tower lacks the branch locus {}", locus.order.discriminant),
        }
    };
    let divisor = |(&order, parts): (&QuadraticOrder, &Vec<StarLocus>)| {
        Ok(CmDivisor { order, parts: parts.iter().map(&mut part).collect::<Result<_>>()? })
    };
    orders.iter().zip(&points).map(divisor).collect()
}

/// The maximal orders that have points on a curve, by increasing degree of Z(d).
fn candidates(curve: &Curve) -> Vec<QuadraticOrder> {
    let mut all: Vec<_> = star_line::searched_orders()
        .map(|(order, class_number)| (intersection::cycle_degree(curve, order, class_number), order))
        .filter(|(degree, order)| !degree.is_zero() && order.conductor() == 1)
        .collect();
    all.sort_by(|first, second| first.0.cmp(&second.0));
    all.into_iter().map(|(_, order)| order).collect()
}

impl Claim {
    pub fn new(curve: &Curve, line: &Uniformisation) -> Result<Self> {
        // 1. The loci that the tower itself rests on.
        let anchor = line.anchor.0;
        let mut orders = line.frame();
        for order in line.tower.branch.iter().map(|locus| locus.order).chain([anchor]) {
            orders.extend((!orders.contains(&order)).then_some(order));
        }
        let loci = divisors(curve, line, &orders)?;
        let mut claim = Self { loci, change: line.change.clone(), anchor, twists: line.tower.twists.clone() };
        let mut system = System::new(&claim.normalised_loci()?)?;
        if system.has_full_rank() {
            return Ok(claim);
        }

        // 2. Further loci, one at a time.
        let further = candidates(curve).into_iter().filter(|order| !orders.contains(order));
        for batch in further.take(limits::PROOF_LOCI.saturating_sub(orders.len())).collect::<Vec<_>>().chunks(BATCH) {
            for locus in divisors(curve, line, batch)? {
                system.push(locus.transformed(&claim.change))?;
                claim.loci.push(locus);
                if system.has_full_rank() {
                    return Ok(claim);
                }
            }
        }
        fail!(OutOfReach, "the limit of {} CM loci does not suffice to determine the polynomials", limits::PROOF_LOCI)
    }

    /// The loci in the coordinate s, where the claimed forms must have exactly the pole and the means of the true ones.
    /// Otherwise a translation by a high power of p would pass.
    pub(super) fn normalised_loci(&self) -> Result<Vec<CmDivisor>> {
        let is_zero = |locus: &CmDivisor| locus.parts.iter().any(|part| part.form.polynomial.is_zero());
        certify!(
            self.loci.len() >= 3 && !self.change.determinant().is_zero() && !self.loci.iter().any(is_zero),
            "the claim names no coordinate"
        );
        let loci: Vec<CmDivisor> = self.loci.iter().map(|locus| locus.transformed(&self.change)).collect();
        let [pole, zero, one] =
            [0, 1, 2].map(|index| BinaryForm::product(loci[index].parts.iter().map(|part| &part.form)));
        let is_finite = |locus: &CmDivisor| locus.parts.iter().all(|part| !part.form.top().is_zero());
        certify!(
            pole == BinaryForm::infinity() && loci[1..].iter().all(is_finite),
            "the pole of the coordinate is not the first locus"
        );
        let has_mean = |form: &BinaryForm, mean: usize| {
            -form.polynomial.coefficient(form.degree - 1) == form.top() * (form.degree * mean)
        };
        certify!(has_mean(&zero, 0) && has_mean(&one, 1), "the means of the second and third locus are not 0 and 1");
        Ok(loci)
    }
}
