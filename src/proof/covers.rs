//! The steps from the polynomials of the loci to the double covers of the star line.
//!
//! X_0^D(N) is a Galois cover of its star curve over Q, with group (Z/2)^r. By Kummer theory, the double cover of a
//! character is y^2 = c F(t), where F vanishes at the branch points on whose involutions the character is -1. One fibre
//! that is not ramified gives c, and Shimura reciprocity gives that fibre above a rational CM point.

use super::Claim;
use crate::arith::bits::BitSet;
use crate::arith::{Integer, big};
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Result, certify, fail};
use crate::model::covers::tower::{BranchLocus, Tower};
use crate::quaternion::atkin_lehner::{Character, Subgroup};
use crate::uniformisation::{star_line, twists};

/// The fibre of one double cover above the rational CM point.
#[derive(Clone, Debug)]
pub struct Twist {
    pub character: Character,
    /// The discriminant that reciprocity gives.
    pub fibre: i64,
    /// The value of c F there, which is that discriminant times a square.
    pub value: Integer,
}

/// The claimed tower, once Riemann-Hurwitz shows that it has all the branch points.
///
/// With b branch points, 2g - 2 = 2^(r-1) (4 g* - 4 + b) for the genera g of X_0^D(N) and g* of its star curve. So if
/// the points that were found give 2g - 2 = 2^(r-1) (b - 4), then g* = 0 and there are no others.
pub fn complete_tower(curve: &Curve, claim: &Claim) -> Result<Tower> {
    let mut branch = Vec::new();
    for locus in &claim.loci {
        let fixed = locus.parts.iter().filter(|part| part.fixed_by > 1);
        branch.extend(fixed.map(|part| BranchLocus {
            involution: curve.involution(part.fixed_by),
            order: locus.order,
            form: part.form.clone(),
        }));
    }
    let ramification = Ramification::with_class_numbers(curve, |order| Ok(order.counted_class_number()))?;
    let genus = ramification.genus(&Subgroup::default()) as i64;
    let points = branch.iter().map(|locus| locus.form.degree).sum::<usize>() as i64;
    certify!(
        2 * genus - 2 == (points - 4) << (curve.rank() - 1),
        "{points} branch points over a line do not give the genus {genus}"
    );
    Ok(Tower { ramification, branch, twists: claim.twists.clone() })
}

/// Checks the hypotheses of the reciprocity law at the anchor, and the fibre of the cover of each prime of DN.
pub fn check_twists(curve: &Curve, claim: &Claim, tower: &Tower) -> Result<Vec<Twist>> {
    let d = claim.anchor.discriminant;
    let anchor = claim.loci.iter().find(|locus| locus.order == claim.anchor && locus.order.conductor() == 1);
    let point = match anchor.map(|locus| &locus.parts[..]) {
        Some([part]) if part.fixed_by == 1 && part.form.degree == 1 => star_line::root(&part.form),
        _ => fail!(CheckFailed, "{d} is not a fundamental discriminant with one point, off the branch locus"),
    };
    let shared = curve.primes().into_iter().filter(|l| d % l == 0).count();
    certify!(claim.anchor.counted_class_number() == 1 << shared, "the primes of DN do not generate the classes of {d}");
    certify!(tower.twists.len() == curve.rank() && !tower.twists.contains(&Integer::ZERO), "a cover has no twist");

    let check = |(index, fibre): (usize, i64)| {
        let character = Character::generator(index);
        let cover = tower.cover(character);
        let value = cover.evaluate(&point);
        certify!(
            cover.degree.is_multiple_of(2) && !value.is_zero() && big::exact_root(&(&value * fibre), 2).is_some(),
            "the cover of the character of {} has the wrong fibre at the discriminant {d}",
            curve.primes()[index]
        );
        Ok(Twist { character, fibre, value })
    };
    twists::fibre_discriminants(curve, claim.anchor)?.into_iter().enumerate().map(check).collect()
}
