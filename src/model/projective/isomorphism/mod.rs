//! Linear isomorphisms between canonical curves.
//!
//! An isomorphism of curves that are not hyperelliptic is a linear map between their canonical models. At a prime where
//! both are smooth it is integral, and reduces to an isomorphism. It takes a general p-adic point to one with the same
//! invariants, and the frames at the two points then give its matrix. So we fix a point of the source, try each point
//! of the target modulo p, and lift it by Newton's method on the first invariant. If the other invariants differ for
//! every choice, the curves are not isomorphic even over Q_p. A matrix that is recognised as rational is checked by
//! substitution.

pub mod embedding;
mod frame;
mod germ;
mod residues;
pub mod substitution;
#[cfg(test)]
mod tests;

use frame::Frame;
use germ::Germ;
use residues::Residues;

use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::{Integer, big, small};
use crate::error::Result;
use crate::{limits, progress};

/// Modulo smaller primes few points are general.
const LEAST_PRIME: i64 = 11;

#[derive(Debug, PartialEq, Eq)]
pub enum Search {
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
fn derivative(germ: &Germ, ring: &Residues, shift: &Integer, value: &Integer) -> Option<Integer> {
    let step = ring.modulus.nth_root(2);
    Some((&Frame::new(germ, ring, &(shift + &step), false)?.invariants[0] - value) / step)
}

/// Whether a germ has a frame, whose first invariant is a parameter on it.
fn is_general(germ: &Germ, p: i64) -> bool {
    let ring = Residues::new(p, 2);
    let frame = Frame::new(germ, &ring, &Integer::ZERO, false);
    frame
        .and_then(|frame| derivative(germ, &ring, &Integer::ZERO, &frame.invariants[0]))
        .is_some_and(|d| ring.is_unit(&d))
}

/// The frame at the point of a germ that has given invariants, from a shift that is right to half the precision.
fn matching_frame(germ: &Germ, ring: &Residues, shift: &mut Integer, wanted: &Frame) -> Option<Frame> {
    let value = Frame::new(germ, ring, shift, false)?.invariants.swap_remove(0);
    let reciprocal = ring.inverse(&derivative(germ, ring, shift, &value)?)?;
    *shift = ring.reduce(&(&*shift + (&wanted.invariants[0] - value) * reciprocal));
    Frame::new(germ, ring, shift, true).filter(|frame| frame.invariants == wanted.invariants)
}

fn primitive_inverse(rows: &[Vec<Integer>]) -> Option<Matrix<Integer>> {
    let (inverse, _) = matrix::clear_denominators(&matrix::inverse(&matrix::rational(rows))?);
    let content = big::content(inverse.iter().flatten());
    Some(matrix::map(&inverse, |entry| entry / &content))
}

impl Pair<'_> {
    /// The bits up to which a matrix is lifted. A change of coordinates shows in the size of the coefficients.
    fn lifted_bits(&self) -> usize {
        let coefficients = self.source.iter().chain(self.target).flat_map(Form::terms);
        limits::LIFTED_BITS.min(256 + 8 * coefficients.map(|(_, c)| big::bits(c)).max().unwrap_or(0))
    }

    /// The rational isomorphism that takes one frame to the other, if it or its inverse is recognised.
    fn recognise(&self, ring: &Residues, from: &Frame, to: &Frame) -> Result<Option<Matrix<Integer>>> {
        let small_matrix = |from: &Frame, to: &Frame| {
            ring.recognise(&ring.matrix_product(&ring.inverse_matrix(&to.basis)?, &from.basis))
        };
        let forward = small_matrix(from, to).or_else(|| primitive_inverse(&small_matrix(to, from)?));
        let Some(backward) = forward.as_deref().and_then(primitive_inverse) else { return Ok(None) };
        // The source contains the image of the target, and by its Hilbert function modulo p it is no larger.
        progress::stage(|| "checking a map by substitution".into());
        let holds = substitution::lie_in_ideal(self.source, &backward, self.target)?;
        Ok(forward.filter(|_| holds))
    }

    fn lift(&self, from: &Germ, to: &Germ, p: i64) -> Result<Lift> {
        let mut shift = Integer::ZERO;
        for exponent in (1..).map(|step| 1 << step) {
            let ring = Residues::new(p, exponent);
            let Some(wanted) = Frame::new(from, &ring, &Integer::ZERO, true) else { break };
            let Some(found) = matching_frame(to, &ring, &mut shift, &wanted) else { return Ok(Lift::Excluded) };
            if let Some(rows) = self.recognise(&ring, &wanted, &found)? {
                return Ok(Lift::Rational(rows));
            }
            if big::bits(&ring.modulus) > self.lifted_bits() {
                break;
            }
        }
        Ok(Lift::Unrecognised)
    }

    /// The answer that one prime gives, if any, from the points of the two smooth reductions.
    fn search_at(&self, p: i64, sources: &[Vec<i64>], targets: &[Vec<i64>]) -> Result<Option<Search>> {
        if sources.len() != targets.len() {
            return Ok(Some(Search::Separated(p)));
        }
        let invariants =
            |germ: &Germ| Frame::new(germ, &Residues::new(p, 1), &Integer::ZERO, false).map(|f| f.invariants);
        let Some(from) = sources.iter().filter_map(|x| Germ::new(self.source, x, p)).find(|germ| is_general(germ, p))
        else {
            return Ok(None);
        };
        let wanted = invariants(&from);
        let mut answer = Some(Search::Separated(p));
        for (index, point) in targets.iter().enumerate() {
            progress::advance(index, targets.len());
            let lift = match Germ::new(self.target, point, p) {
                Some(to) if invariants(&to) == wanted => self.lift(&from, &to, p)?,
                Some(_) => Lift::Excluded,
                None => Lift::Unrecognised,
            };
            match lift {
                Lift::Rational(rows) => return Ok(Some(Search::Found(rows))),
                Lift::Unrecognised => answer = None,
                Lift::Excluded => {}
            }
        }
        Ok(answer)
    }

    /// Looks for an isomorphism. `points(forms, p)` lists the points over F_p of forms that define a smooth canonical
    /// curve there, and is None for others.
    pub fn search(&self, points: impl Fn(&[Form], i64) -> Option<Vec<Vec<i64>>>) -> Result<Search> {
        if self.source == self.target {
            return Ok(Search::Found(matrix::identity(self.genus)));
        }
        for p in small::primes().skip_while(|&p| p < LEAST_PRIME).take_while(|&p| p <= limits::COMPARED_PRIME) {
            progress::stage(|| format!("looking for a change of coordinates modulo {p}"));
            if let Some(sources) = points(self.source, p)
                && let Some(targets) = points(self.target, p)
                && let Some(answer) = self.search_at(p, &sources, &targets)?
            {
                return Ok(answer);
            }
        }
        Ok(Search::Open(format!(
            "no prime up to {} tells the curves apart, and no p-adic map between them was recognised as rational",
            limits::COMPARED_PRIME
        )))
    }
}
