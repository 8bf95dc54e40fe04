//! Genera and fixed points, by the formulas of Eichler and Ogg (Ogg, *Real points on Shimura curves*) and
//! Riemann-Hurwitz.

use super::Curve;
use crate::arith::bits::BitSet;
use crate::error::Result;
use crate::quadratic::QuadraticOrder;
use crate::quaternion::algebra;
use crate::quaternion::atkin_lehner::{Involution, Subgroup};
use crate::quaternion::embedding::Locus;

/// The fixed points on X_0^D(N) of one involution with CM by one order.
#[derive(Clone, Copy, Debug)]
pub struct FixedPoints {
    pub involution: Involution,
    pub locus: Locus,
    pub count: i64,
}

/// The ramification of X_0^D(N) over its star curve, which gives the genus of every quotient.
#[derive(Clone, Debug)]
pub struct Ramification {
    rank: usize,
    top_genus: i64,
    /// The loci that are not empty.
    pub fixed_points: Vec<FixedPoints>,
}

impl Ramification {
    pub fn of(curve: &Curve) -> Result<Self> {
        Self::with_class_numbers(curve, QuadraticOrder::class_number)
    }

    pub fn with_class_numbers(curve: &Curve, class_number: impl Fn(QuadraticOrder) -> Result<i64>) -> Result<Self> {
        let multiplicity = |locus: Locus| locus.multiplicity(curve.discriminant, &curve.prime_powers);
        let [order_two, order_three] = [-4, -3].map(|d| multiplicity(Locus::whole(QuadraticOrder { discriminant: d })));
        let volume = algebra::volume(curve.discriminant, curve.prime_powers.iter().copied());
        let mut fixed_points = Vec::new();
        for involution in Involution::all(curve.rank()).skip(1) {
            for locus in Locus::fixed_by(curve.divisor(involution)) {
                let local = multiplicity(locus);
                if local > 0 {
                    fixed_points.push(FixedPoints { involution, locus, count: local * class_number(locus.order)? });
                }
            }
        }
        Ok(Self { rank: curve.rank(), top_genus: (12 + volume - 3 * order_two - 4 * order_three) / 12, fixed_points })
    }

    /// The genus of the quotient by a group.
    pub fn genus(&self, group: &Subgroup) -> usize {
        let ramified: i64 = self.fixed_points.iter().filter(|f| group.contains(f.involution)).map(|f| f.count).sum();
        ((2 * self.top_genus - 2 - ramified) / group.order() as i64 + 2) as usize / 2
    }

    pub fn star_genus(&self) -> usize {
        self.genus(&Subgroup::whole(self.rank))
    }

    /// The loci whose images are the fixed points of an involution on the quotient by a group that lacks it. The group
    /// acts freely on them.
    pub fn fixed_on_quotient(&self, group: &Subgroup, involution: Involution) -> Vec<FixedPoints> {
        self.fixed_points.iter().copied().filter(|f| group.contains(f.involution * involution)).collect()
    }

    /// The involutions of a curve whose quotient has genus 0. In genus above 1 there is at most one.
    pub fn hyperelliptic_involutions(&self, curve: &Curve) -> Vec<Involution> {
        curve.remaining_involutions().into_iter().filter(|&w| self.genus(&curve.group.with(w)) == 0).collect()
    }
}

impl Curve {
    /// The genus, from Eichler's formula and the fixed points of W.
    ///
    /// # Errors
    /// If PARI fails to give a class number.
    pub fn genus(&self) -> Result<usize> {
        Ok(Ramification::of(self)?.genus(&self.group))
    }
}
