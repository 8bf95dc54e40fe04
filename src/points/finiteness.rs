//! Whether the rational points of a cover of a line are finitely many, by its pieces of rank 0.
//!
//! The rank of a piece of genus 1 comes from a 2-descent. Where that leaves it open, and in higher genus, it comes from
//! the L-functions of the Jacobian. A known point of infinite order spares both.

use std::cell::OnceCell;

use super::genus_one::Covering;
use super::pieces::{self, Piece};
use super::{Reason, torsion};
use crate::arith::binary_form::{ProjectivePoint, preimages};
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::error::{Error, Result, within_reach};
use crate::limits;
use crate::model::Model;
use crate::model::covers::isomorphism::descent::Descent;
use crate::model::covers::normal_form;
use crate::model::covers::tower::Presentation;
use crate::solve::Solver;
use crate::solve::jacobian::Jacobian;

/// What a piece shows.
pub enum Finding {
    /// Every rational point lies above one of these x.
    Finite(Vec<ProjectivePoint>, Reason),
    /// Its Jacobian has positive rank.
    PositiveRank,
    Nothing,
}

/// A curve on a cover of a line, with the x of its known points.
pub struct Inquiry<'a> {
    solver: &'a Solver,
    curve: &'a Curve,
    genus: usize,
    known: &'a [ProjectivePoint],
    /// None if it is past a limit.
    jacobian: OnceCell<Result<Option<Jacobian>>>,
}

impl<'a> Inquiry<'a> {
    pub fn new(solver: &'a Solver, curve: &'a Curve, genus: usize, known: &'a [ProjectivePoint]) -> Self {
        Self { solver, curve, genus, known, jacobian: OnceCell::new() }
    }

    /// A bound on the torsion of the Jacobian of a piece, if its L-function proves that the rank is 0.
    fn torsion_bound(&self, piece: &Piece) -> Result<Option<usize>> {
        let jacobian =
            self.jacobian.get_or_init(|| within_reach(self.solver.jacobian(self.curve)).map(std::result::Result::ok));
        let Some(jacobian) = jacobian.as_ref().map_err(Error::clone)? else { return Ok(None) };
        let bound = torsion::torsion_bound(&piece.cover, jacobian)?.and_then(|bound| usize::try_from(bound).ok());
        Ok(bound.filter(|&bound| bound <= limits::TORSION))
    }

    /// The equation of a piece, unless it is the curve itself.
    fn quotient(&self, piece: &Piece) -> Option<Model> {
        (piece.genus() < self.genus).then(|| Model::Hyperelliptic { f: piece.cover.clone(), h: Polynomial::default() })
    }

    fn of_genus_one(&self, piece: &Piece) -> Result<Finding> {
        let covering = Covering::new(&piece.cover)?;
        if self.known.iter().any(|x| covering.has_infinite_order(&piece.image(x))) {
            return Ok(Finding::PositiveRank);
        }
        match Descent::new(&covering.cubic)?.rank {
            Some(1..) => return Ok(Finding::PositiveRank),
            None if self.torsion_bound(piece)?.is_none() => return Ok(Finding::Nothing),
            _ => {}
        }
        let abscissas = preimages(&piece.abscissa, &covering.abscissas_of_torsion()?)?;
        Ok(Finding::Finite(abscissas, Reason::RankZero { quotient: self.quotient(piece) }))
    }

    fn of_higher_genus(&self, piece: &Piece) -> Result<Finding> {
        if self.known.iter().any(|x| torsion::has_infinite_order(&piece.cover, &piece.image(x))) {
            return Ok(Finding::PositiveRank);
        }
        let Some(torsion_bound) = self.torsion_bound(piece)? else { return Ok(Finding::Nothing) };
        let Some((abscissas, primes)) = torsion::all_abscissas(&piece.cover, torsion_bound)? else {
            return Ok(Finding::Nothing);
        };
        let reason = Reason::Reduction { quotient: self.quotient(piece), torsion_bound, primes };
        Ok(Finding::Finite(preimages(&piece.abscissa, &abscissas)?, reason))
    }

    /// The first piece that has finitely many points; or, in genus 1, what is known of the rank.
    pub fn finding(&self, presentation: &Presentation) -> Result<Finding> {
        let primes = normal_form::large(&normal_form::bad_primes(self.curve));
        for piece in pieces::pieces(presentation)? {
            let piece = if piece.genus() < self.genus { piece.reduced(&primes)? } else { piece };
            let finding = if piece.genus() == 1 { self.of_genus_one(&piece)? } else { self.of_higher_genus(&piece)? };
            if self.genus == 1 || matches!(finding, Finding::Finite(..)) {
                return Ok(finding);
            }
        }
        Ok(Finding::Nothing)
    }
}
