//! Linear isomorphisms between canonical curves.
//!
//! An isomorphism of curves that are not hyperelliptic is a linear map between their canonical models. At a prime where
//! both are smooth it is integral, and reduces to an isomorphism. It takes a general p-adic point to one with the same
//! invariants, and the bases that the two points fix then give its matrix. So we fix a point of the source, try each point
//! of the target modulo p, and lift it by Newton's method on the first invariant. If the other invariants differ for
//! every choice, the curves are not isomorphic even over Q_p. A matrix that is recognised as rational is checked by
//! substitution.

pub mod automorphisms;
pub mod disc;
pub mod embedding;
mod osculation;
pub mod substitution;
#[cfg(test)]
mod tests;

use disc::Disc;
use osculation::Osculation;

use super::modular::smooth_points;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::ring::{Residues, Ring};
use crate::arith::{Integer, big, recognition, small};
use crate::error::Result;
use crate::{limits, linear, progress};

/// Modulo smaller primes few points are general.
const LEAST_PRIME: i64 = 11;

#[derive(Debug, PartialEq, Eq)]
pub enum Equivalence {
    /// Row i gives the coordinate x_i of the target in those of the source.
    Found(Matrix<Integer>),
    /// The curves are not isomorphic over Q_p, for this p.
    Separated(i64),
    /// With the reason.
    Open(String),
}

/// Two systems of forms in the same number of variables. The target is known to be a canonical curve over Q.
pub struct Pair<'f> {
    pub genus: usize,
    pub source: &'f [Form],
    pub target: &'f [Form],
}

/// What becomes of one point of the target.
enum Lift {
    Rational(Matrix<Integer>),
    /// It matches as far as it was lifted.
    Unrecognised,
    Excluded,
}

/// The derivative modulo p^k of the first invariant, given its value modulo p^(2k).
fn derivative(disc: &Disc, ring: &Residues, shift: &Integer, value: &Integer) -> Option<Integer> {
    let step = ring.modulus.nth_root(2);
    Some((&Osculation::new(disc, ring, &(shift + &step), false)?.invariants[0] - value) / step)
}

/// Whether the points of a disc have invariants, of which the first is a parameter on it.
fn is_general(disc: &Disc, p: i64) -> bool {
    let ring = Residues::new(p, 2);
    let centre = Osculation::new(disc, &ring, &Integer::ZERO, false);
    centre
        .and_then(|centre| derivative(disc, &ring, &Integer::ZERO, &centre.invariants[0]))
        .is_some_and(|d| ring.is_unit(&d))
}

/// The point of a disc that has given invariants, from a shift that is right to half the precision.
fn matching_point(disc: &Disc, ring: &Residues, shift: &mut Integer, wanted: &Osculation) -> Option<Osculation> {
    let value = Osculation::new(disc, ring, shift, false)?.invariants.swap_remove(0);
    let reciprocal = ring.inverse(&derivative(disc, ring, shift, &value)?)?;
    *shift = ring.reduce(&(&*shift + (&wanted.invariants[0] - value) * reciprocal));
    Osculation::new(disc, ring, shift, true).filter(|found| found.invariants == wanted.invariants)
}

fn primitive_inverse(rows: &[Vec<Integer>]) -> Option<Matrix<Integer>> {
    let (inverse, _) = matrix::clear_denominators(&matrix::inverse(&matrix::rational(rows))?);
    let content = big::content(inverse.iter().flatten());
    Some(matrix::map(&inverse, |entry| entry / &content))
}

fn compared_primes() -> impl Iterator<Item = i64> {
    small::primes().skip_while(|&p| p < LEAST_PRIME).take_while(|&p| p <= limits::COMPARED_PRIME)
}

impl<'f> Pair<'f> {
    /// The bits up to which a matrix is lifted. A change of coordinates shows in the size of the coefficients.
    fn lifted_bits(&self) -> usize {
        let coefficients = self.source.iter().chain(self.target).flat_map(Form::terms);
        limits::LIFTED_BITS.min(256 + 8 * coefficients.map(|(_, c)| big::bits(c)).max().unwrap_or(0))
    }

    /// The rational isomorphism that takes one basis to the other, if it or its inverse is recognised.
    fn recognise(&self, ring: &Residues, from: &Osculation, to: &Osculation) -> Result<Option<Matrix<Integer>>> {
        let small_matrix = |from: &Osculation, to: &Osculation| {
            let residues = linear::product(ring, &linear::inverse(ring, &to.basis)?, &from.basis).concat();
            let entries =
                recognition::proportional_residues(&residues, u64::try_from(&ring.prime).ok()?, &ring.modulus)?;
            Some(entries.chunks(self.genus).map(<[Integer]>::to_vec).collect::<Matrix<Integer>>())
        };
        let forward = small_matrix(from, to).or_else(|| primitive_inverse(&small_matrix(to, from)?));
        let Some(backward) = forward.as_deref().and_then(primitive_inverse) else { return Ok(None) };
        // The source contains the image of the target, and by its Hilbert function modulo p it is no larger.
        progress::stage(|| "checking a map by substitution".into());
        let holds = substitution::lie_in_ideal(self.source, &backward, self.target)?;
        Ok(forward.filter(|_| holds))
    }

    fn lift(&self, from: &Disc, to: &Disc, p: i64) -> Result<Lift> {
        let mut shift = Integer::ZERO;
        for exponent in (1..).map(|step| 1 << step) {
            let ring = Residues::new(p, exponent);
            let Some(wanted) = Osculation::new(from, &ring, &Integer::ZERO, true) else { break };
            let Some(found) = matching_point(to, &ring, &mut shift, &wanted) else { return Ok(Lift::Excluded) };
            if let Some(rows) = self.recognise(&ring, &wanted, &found)? {
                return Ok(Lift::Rational(rows));
            }
            if big::bits(&ring.modulus) > self.lifted_bits() {
                break;
            }
        }
        Ok(Lift::Unrecognised)
    }

    /// A general disc of the source, and the discs of the target that it could map to, from the points of the two smooth
    /// reductions.
    fn candidates(
        &self,
        p: i64,
        sources: &[Vec<i64>],
        targets: &[Vec<i64>],
    ) -> Option<(Disc<'f>, impl Iterator<Item = Disc<'f>> + use<'f>)> {
        let invariants =
            move |disc: &Disc| Osculation::new(disc, &Residues::new(p, 1), &Integer::ZERO, false).map(|f| f.invariants);
        let from = sources.iter().filter_map(|x| Disc::new(self.source, x, p)).find(|disc| is_general(disc, p))?;
        let discs: Vec<Disc> = targets.iter().map(|point| Disc::new(self.target, point, p)).collect::<Option<_>>()?;
        let wanted = invariants(&from);
        Some((from, discs.into_iter().filter(move |to| invariants(to) == wanted)))
    }

    /// The answer that one prime gives, if any.
    fn search_at(&self, p: i64, sources: &[Vec<i64>], targets: &[Vec<i64>]) -> Result<Option<Equivalence>> {
        let mut answer = Some(Equivalence::Separated(p));
        if sources.len() != targets.len() {
            return Ok(answer);
        }
        let Some((from, discs)) = self.candidates(p, sources, targets) else { return Ok(None) };
        for to in discs {
            match self.lift(&from, &to, p)? {
                Lift::Rational(rows) => return Ok(Some(Equivalence::Found(rows))),
                Lift::Unrecognised => answer = None,
                Lift::Excluded => {}
            }
        }
        Ok(answer)
    }

    /// Looks for an isomorphism.
    pub fn search(&self) -> Result<Equivalence> {
        if self.source == self.target {
            return Ok(Equivalence::Found(matrix::identity(self.genus)));
        }
        for p in compared_primes() {
            progress::stage(|| format!("looking for a change of coordinates modulo {p}"));
            if let Some(sources) = smooth_points(self.genus, self.source, p)
                && let Some(targets) = smooth_points(self.genus, self.target, p)
                && let Some(answer) = self.search_at(p, &sources, &targets)?
            {
                return Ok(answer);
            }
        }
        Ok(Equivalence::Open(format!(
            "no prime up to {} tells the curves apart, and no p-adic map between them was recognised as rational",
            limits::COMPARED_PRIME
        )))
    }
}
