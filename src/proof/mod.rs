//! Proofs of the recognised equations. Those from the expansions are proved in `heights`, and in genus 1 in `elliptic`.
//! The rest of this module is for a star line; `docs/proofs.md` states its theorems and argues them.
//!
//! The resultants of the polynomials of CM loci obey an exact formula (Theorem 1). Polynomials that obey it too, and
//! that agree with the true ones in enough p-adic digits, are the true ones (Theorem 2). The branch loci among them and
//! Shimura reciprocity then give the tower, and a substitution takes the tower to each printed model.
//!
//! Nothing is trusted of how a [`Claim`] was found. The steps use no unproved primality, and no class number but from a
//! count of reduced forms.

mod claim;
mod covers;
mod elliptic;
mod heights;
mod loci;
mod map;
mod relations;
#[cfg(test)]
mod tests;
mod uniqueness;

use std::fmt;

pub use claim::Claim;
pub use covers::Twist;
pub use elliptic::{LeadingTerm, TateProof};
pub use heights::{Column, DiagonalCovers, HeightProof, PeriodForm, Printed, Witness, cheaper_prime};
pub use loci::{CmDivisor, Part};
pub use map::QuotientProof;
pub use relations::Relation;
pub use uniqueness::Separation;

use crate::arith::radix::DecimalDigits;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::intersection::Pairing;
use crate::model::covers::tower::Tower;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::star_line::{self, Uniformisation};
use crate::{limits, progress};

/// The proof of one model.
#[derive(Clone, Debug)]
pub enum Proof {
    Tower(Box<QuotientProof>),
    Heights(Box<HeightProof>),
    Tate(TateProof),
}

/// The steps of a proof: those over a star line, those by a height bound, and those in genus 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The polynomials of enough CM loci are recognised.
    Loci,
    /// Each polynomial has as many roots as its locus has points.
    Degrees,
    /// No branch point is missing.
    Completeness,
    /// The first three loci fix the coordinate.
    Coordinate,
    /// The resultants are those of Theorem 1.
    Relations,
    /// Theorem 2 applies, and says how many digits are needed.
    Uniqueness,
    /// So many digits are right.
    Congruence,
    /// The double covers have the fibres that reciprocity gives.
    Twists,
    /// The proved covers map isomorphically to the printed model.
    Map,
    /// A witness is found.
    Frame,
    /// Its forms are independent, and have their radicands.
    Periods,
    /// The equations are the ideal of a canonical curve, with the true characters.
    Ideal,
    /// The conductors have all their points, and enough of them.
    Conductors,
    /// The equations hold there to twice the digits that Theorem 3 needs.
    Vanishing,
    /// The model is isogenous to the Jacobian.
    Isogeny,
    /// The curve has a rational point.
    Point,
    /// The model has the leading term of the true period.
    TatePeriod,
    /// So has its quotient by each involution.
    Labels,
}

/// A step that could not be completed. It refutes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub step: Step,
    pub reason: String,
}

/// A proof, or the step that it lacks.
pub type Attempt<T> = std::result::Result<T, Gap>;

/// The step at which a proof stopped, and why.
#[derive(Debug)]
pub struct Stop {
    pub step: Step,
    pub cause: Error,
}

impl Step {
    fn run<T>(self, work: impl FnOnce() -> Result<T>) -> std::result::Result<T, Stop> {
        progress::stage(|| format!("proving: {self}"));
        work().map_err(|cause| Stop { step: self, cause })
    }
}

impl Stop {
    /// A step that was refuted is a failed check, and any other leaves a gap.
    fn into_gap(self) -> Result<Gap> {
        match self.cause {
            Error::CheckFailed(cause) => fail!(CheckFailed, "the step `{}` of the proof: {cause}", self.step),
            cause => Ok(Gap { step: self.step, reason: cause.to_string() }),
        }
    }

    fn settle<T>(outcome: std::result::Result<T, Self>) -> Result<Attempt<T>> {
        outcome.map_or_else(|stop| stop.into_gap().map(Err), |proof| Ok(Ok(proof)))
    }
}

/// The proof of the tower of one X_0^D(N), which all its quotients share.
#[derive(Clone, Debug)]
pub struct TowerProof {
    pub claim: Claim,
    /// The claimed tower, which is the true one.
    pub tower: Tower,
    pub relations: Vec<Relation>,
    /// The prime of D at which the digits are compared.
    pub prime: i64,
    pub separation: Separation,
    /// The claimed polynomials are known to be congruent to the true ones modulo the prime to this power.
    pub held: usize,
    pub twists: Vec<Twist>,
}

impl TowerProof {
    /// Proves the tower of X_0^D(N). It is an error if a step is refuted, and a gap if one cannot be completed.
    pub fn new(curve: &Curve, line: &Uniformisation) -> Result<Attempt<Self>> {
        let claim = Step::Loci.run(|| Claim::new(curve, line));
        Stop::settle(claim.and_then(|claim| Self::of_claim(curve, &line.graph, claim, DecimalDigits(limits::DIGITS))))
    }

    /// Proves a claim at the prime of a graph, with at most some digits.
    fn of_claim(
        curve: &Curve,
        graph: &OrderGraph,
        claim: Claim,
        most: DecimalDigits,
    ) -> std::result::Result<Self, Stop> {
        let points = Step::Degrees.run(|| loci::check_degrees(curve, graph, &claim.loci))?;
        let tower = Step::Completeness.run(|| covers::complete_tower(curve, &claim))?;
        let normalised = Step::Coordinate.run(|| claim.normalised_loci())?;
        let relations = Step::Relations.run(|| relations::check(&Pairing::new(curve)?, &normalised))?;
        let separation = Step::Uniqueness.run(|| uniqueness::separation(&normalised, graph.prime))?;
        let digits = [star_line::DEFAULT_DIGITS, most];
        let held =
            Step::Congruence.run(|| loci::check_congruence(graph, points, &normalised, separation.needed, digits))?;
        let twists = Step::Twists.run(|| covers::check_twists(curve, &claim, &tower))?;
        Ok(Self { claim, tower, relations, prime: graph.prime, separation, held, twists })
    }
}

/// The name in text and JSON.
impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Loci => "loci",
            Self::Degrees => "degrees",
            Self::Completeness => "completeness",
            Self::Coordinate => "coordinate",
            Self::Relations => "relations",
            Self::Uniqueness => "uniqueness",
            Self::Congruence => "congruence",
            Self::Twists => "twists",
            Self::Map => "map",
            Self::Frame => "frame",
            Self::Periods => "periods",
            Self::Ideal => "ideal",
            Self::Conductors => "conductors",
            Self::Vanishing => "vanishing",
            Self::Isogeny => "isogeny",
            Self::Point => "point",
            Self::TatePeriod => "Tate period",
            Self::Labels => "labels",
        })
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the step `{}` could not be completed: {}", self.step, self.reason)
    }
}
