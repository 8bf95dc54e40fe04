//! The local and the rational points of a curve.
//!
//! 1. Theory decides the local points, and the model those at the primes whose square divides N that theory leaves.
//! 2. The model is searched up to a height, and the rational CM points are added and marked.
//! 3. The points are shown to be all by a place without points, by a piece of rank 0 (`finiteness`), or by a quotient
//!    whose points are all CM. In genus 0 and 1 they may be shown to be infinitely many.
//!
//! Whatever a proof lists must contain every point that the search found and every CM point, or nothing is printed.

mod finiteness;
mod genus_one;
mod pieces;
#[cfg(test)]
mod tests;
mod torsion;

use std::sync::Arc;

use finiteness::{Finding, Inquiry};

use crate::arith::binary_form::ProjectivePoint;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::curve::Curve;
use crate::error::{Error, Result, certify, fail, within_reach};
use crate::fibre::local_points::LocalPoints;
use crate::limits;
use crate::model::point::Point;
use crate::model::{Model, Shape};
use crate::solve::rational_points::RationalPoints;
use crate::solve::{Solution, Solver, Status};

/// The height of the search on a quotient, which serves only to find points of infinite order.
const QUOTIENT_HEIGHT: i64 = 300;

/// What is proved of the rational points. It prints as its name in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum_macros::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Answer {
    /// Those that are listed are all. There may be none.
    Complete,
    /// There are infinitely many.
    Infinite,
    /// There may be others.
    Open,
}

/// The ground for an [`Answer`]. It prints as a phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Some completion has no point.
    LocalObstruction,
    /// The curve has genus 1, and a 2-descent shows that it is no image of a point of its Jacobian.
    Descent,
    /// The curve, or a quotient, has genus 1 and a Jacobian of rank 0.
    #[non_exhaustive]
    RankZero {
        /// The quotient by involutions of the model, unless it is the curve itself.
        quotient: Option<Model>,
    },
    /// The curve, or a quotient, is hyperelliptic with a Jacobian of rank 0, and reduction excludes other points.
    #[non_exhaustive]
    Reduction {
        /// The quotient by involutions of the model, unless it is the curve itself.
        quotient: Option<Model>,
        /// A multiple of the number of rational points of the Jacobian.
        torsion_bound: usize,
        /// The primes of the reductions.
        primes: Vec<i64>,
    },
    /// The rational points of this quotient are known, and none is without complex multiplication.
    Quotient(Curve),
    /// The curve is the projective line.
    Line,
    /// The curve is elliptic, of positive rank.
    PositiveRank,
    /// No way of proving an answer applies.
    Unsettled,
    /// There is no equation to search, as this limit is passed.
    NoEquation(String),
}

/// A rational point of the smooth curve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalPoint {
    /// The point. At a singular point of a fibre product, several have the same coordinates.
    pub point: Point,
    /// The discriminant of its order, if it is a CM point.
    pub discriminant: Option<i64>,
}

/// The local and the rational points of a curve. It prints as the program's text output.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Points {
    /// The curve.
    pub curve: Curve,
    /// Its genus.
    pub genus: usize,
    /// The places without points, in increasing order; the real place is 0.
    pub no_points_at: Vec<i64>,
    /// The primes that are not decided. The square of each divides N. Every place in neither list has points.
    pub undecided_at: Vec<i64>,
    /// The ground for the [answer](Points::answer).
    pub reason: Reason,
    /// The points that were found, by increasing height. Of a line only the CM points are listed.
    pub points: Vec<RationalPoint>,
    /// The height up to which every point is listed, if there was a search.
    pub height: Option<i64>,
    /// The model that [`Solver::solve`] gives, unless it was not needed or is out of reach.
    pub model: Option<Model>,
    /// How well founded the equations are on which the answer rests. None if it rests on theory alone.
    pub status: Option<Status>,
}

impl Reason {
    /// What it proves.
    pub fn answer(&self) -> Answer {
        match self {
            Self::Line | Self::PositiveRank => Answer::Infinite,
            Self::Unsettled | Self::NoEquation(_) => Answer::Open,
            _ => Answer::Complete,
        }
    }
}

/// The height of a point, and then its coordinates.
fn size(point: &Point) -> (Integer, Vec<Integer>) {
    let constants = |coordinates: &[Polynomial]| coordinates.iter().map(|f| f.coefficient(0).clone()).collect();
    let coordinates: Vec<Integer> =
        point.homogeneous_coordinates().map_or_else(|| point.abscissa().into_iter().rev().collect(), constants);
    (coordinates.iter().map(big::abs).max().unwrap_or_default(), coordinates)
}

impl Points {
    /// The height of a search, unless the caller has a reason for another.
    pub const DEFAULT_HEIGHT: i64 = 10_000;

    /// What is proved of the rational points.
    pub fn answer(&self) -> Answer {
        self.reason.answer()
    }

    /// Refuses a height that is not positive or is past the limit, as [`Solver::points`] does.
    ///
    /// # Errors
    /// In those two cases.
    pub fn validate_height(height: i64) -> Result<()> {
        match height {
            ..1 => fail!(InvalidInput, "the height must be positive"),
            1..=limits::SEARCH_HEIGHT => Ok(()),
            _ => fail!(OutOfReach, "the height is above the limit of {}", limits::SEARCH_HEIGHT),
        }
    }

    /// Adds the points that are new. Those of a list that is proved complete must include the others.
    fn extend(&mut self, points: Vec<Point>, is_complete: bool) -> Result<()> {
        let is_listed = |known: &RationalPoint| points.contains(&known.point);
        certify!(
            !is_complete || self.points.iter().all(is_listed),
            "a point of {} is missing from a proof",
            self.curve
        );
        let is_new = |point: &Point| self.points.iter().all(|known| known.point != *point);
        let new: Vec<Point> = points.into_iter().filter(is_new).collect();
        self.points.extend(new.into_iter().map(|point| RationalPoint { point, discriminant: None }));
        Ok(())
    }
}

impl Solver {
    /// The places at which a curve has no point, its rational points up to a height, and whether those are all.
    ///
    /// ```
    /// use shimura::{Answer, Points, Solver};
    ///
    /// let solver = Solver::default();
    /// assert_eq!(solver.points(&"14".parse()?, Points::DEFAULT_HEIGHT)?.no_points_at, [0, 7]);
    /// let found = solver.points(&"35/5".parse()?, Points::DEFAULT_HEIGHT)?;
    /// assert_eq!(found.answer(), Answer::Complete);
    /// assert!(found.points.iter().any(|point| point.discriminant == Some(-7)));
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the height is not positive; if it, the level or the genus is past its limit; or if a check fails. A curve whose
    /// equation is out of reach is no error, as its local points need none.
    pub fn points(&self, curve: &Curve, height: i64) -> Result<Points> {
        Points::validate_height(height)?;
        Error::catch(|| {
            let mut found = self.unmarked_points(curve, height)?;
            self.mark_cm_points(&mut found)?;
            if found.answer() == Answer::Open {
                self.consult_quotients(&mut found)?;
            }
            if !found.points.is_empty() {
                certify!(found.no_points_at.is_empty(), "{curve} has a rational point and a place without points");
                found.undecided_at.clear();
            }
            found.points.sort_by_cached_key(|known| size(&known.point));
            Ok(found)
        })
    }

    /// The quotients of genus at most 2, all of which are covers of a line, from the largest.
    fn small_quotients(&self, curve: &Curve) -> Result<Vec<(Curve, usize)>> {
        let ramification = &self.family(curve)?.ramification;
        let quotients = if ramification.star_genus() <= 2 { curve.quotients().split_off(1) } else { Vec::new() };
        let with_genus = |quotient: Curve| (quotient.clone(), ramification.genus(&quotient.group));
        Ok(quotients.into_iter().map(with_genus).filter(|&(_, genus)| genus <= 2).collect())
    }

    /// The local points, the search, and what the model alone shows.
    fn unmarked_points(&self, curve: &Curve, height: i64) -> Result<Points> {
        // 1. Theory.
        curve.require_computable("local points")?;
        let family = self.family(curve)?;
        let genus = family.ramification.genus(&curve.group);
        if genus > limits::POINTS_GENUS {
            fail!(OutOfReach, "the genus is {genus}, above the limit of {} for local points", limits::POINTS_GENUS);
        }
        let mut local = LocalPoints::new(curve, genus)?;
        let is_obstructed = !local.no_points_at.is_empty();

        // 2. The model, and the primes that are left.
        let can_decide = genus <= limits::LOCAL_GENUS || family.is_over_a_line();
        let is_needed = !is_obstructed || can_decide && !local.undecided_at.is_empty();
        let solution = is_needed.then(|| within_reach(self.solve(curve))).transpose()?;
        let model = solution.iter().flatten().next().map(|solution| solution.model().clone());
        for p in local.undecided_at.clone() {
            local.record(p, model.as_ref().and_then(|model| model.local_points(p)));
        }
        let LocalPoints { no_points_at, undecided_at } = local;
        let mut found = Points {
            curve: curve.clone(),
            genus,
            no_points_at,
            undecided_at,
            reason: Reason::LocalObstruction,
            points: Vec::new(),
            height: None,
            model,
            status: None,
        };
        match solution.filter(|_| !is_obstructed) {
            Some(Ok(solution)) => {
                found.status = Some(solution.status());
                if found.no_points_at.is_empty() {
                    found.reason = self.settle(&solution, height, &mut found)?;
                }
                if found.answer() != Answer::Open && self.has_quick_proof(&solution)? {
                    found.status = Some(Status::Proved);
                }
            }
            Some(Err(limit)) => found.reason = Reason::NoEquation(limit),
            None => {}
        }
        Ok(found)
    }

    /// Whether a model that is not proved yet can be at little cost, as a cover of a star line can.
    fn has_quick_proof(&self, solution: &Solution) -> Result<bool> {
        if solution.status() == Status::Proved || solution.star_map().is_none() {
            return Ok(false);
        }
        let again = self.prover(solution.curve().ramified_primes()[0]).solve(solution.curve())?;
        Ok(again.status() == Status::Proved && again.model() == solution.model())
    }

    /// Searches a model that no place rules out, and tries to show that its points are all, or infinitely many.
    fn settle(&self, solution: &Solution, height: i64, found: &mut Points) -> Result<Reason> {
        let (curve, model) = (solution.curve(), Arc::new(solution.model().clone()));
        if solution.genus() == 0 {
            certify!(*model == Model::Line, "the model of {curve} has no point, though theory finds one everywhere");
            return Ok(Reason::Line);
        }
        found.height = Some(height);
        found.extend(model.search(height)?, false)?;
        let Shape::Covers(form) = &solution.shape else { return Ok(Reason::Unsettled) };

        let mut known: Vec<ProjectivePoint> = found.points.iter().map(|known| known.point.abscissa()).collect();
        known.dedup();
        let finding = Inquiry::new(self, curve, solution.genus(), &known).finding(&form.presentation)?;
        if let Finding::Finite(abscissas, reason) = finding {
            return found.extend(model.points_above(&abscissas)?, true).map(|()| reason);
        }
        match if known.is_empty() { self.rational_points(curve, form)? } else { None } {
            Some(RationalPoints::Point { x, .. }) => {
                let x = x.map_or([1, 0].map(Integer::from), |x| big::parts(&x).into());
                found.extend(model.points_above(&[x])?, false)?;
            }
            Some(RationalPoints::NotGlobally { .. }) => return Ok(Reason::Descent),
            Some(RationalPoints::NotLocally(_)) => {
                fail!(CheckFailed, "the model of {curve} lacks a local point that theory finds")
            }
            Some(RationalPoints::Open) | None => {}
        }
        let is_infinite = matches!(finding, Finding::PositiveRank) && !found.points.is_empty();
        Ok(if is_infinite { Reason::PositiveRank } else { Reason::Unsettled })
    }

    /// Marks the rational CM points, and adds those beyond the search.
    fn mark_cm_points(&self, found: &mut Points) -> Result<()> {
        if found.model.is_none() || found.answer() == Answer::Complete && found.points.is_empty() {
            return Ok(());
        }
        for locus in self.rational_cm_points(&found.curve)? {
            for point in locus.points() {
                let discriminant = Some(locus.discriminant());
                let is_within =
                    found.answer() == Answer::Complete || found.height.is_some_and(|h| size(point).0 <= h.into());
                match found.points.iter_mut().find(|known| known.point == *point && known.discriminant.is_none()) {
                    Some(known) => known.discriminant = discriminant,
                    None if is_within => fail!(CheckFailed, "a CM point of {} was missed", found.curve),
                    None => found.points.push(RationalPoint { point: point.clone(), discriminant }),
                }
            }
        }
        Ok(())
    }

    /// Asks the small quotients, to which no map is needed: a point of the curve lies above a point of each, and is CM
    /// exactly when that is. The pieces of a cover of a line have already done so, but for the descent.
    fn consult_quotients(&self, found: &mut Points) -> Result<()> {
        let is_cover = found.model.as_ref().is_some_and(|model| !matches!(model, Model::Canonical { .. }));
        if found.points.iter().any(|known| is_cover || known.discriminant.is_none()) {
            return Ok(());
        }
        for (quotient, _) in
            self.small_quotients(&found.curve)?.into_iter().filter(|&(_, genus)| !is_cover || genus == 1)
        {
            let mut below = self.unmarked_points(&quotient, QUOTIENT_HEIGHT)?;
            if below.answer() != Answer::Complete {
                continue;
            }
            self.mark_cm_points(&mut below)?;
            if below.points.iter().all(|known| known.discriminant.is_some() && found.model.is_some()) {
                certify!(found.points.is_empty() || !below.points.is_empty(), "{quotient} lacks the image of a point");
                found.status = Status::weakest([found.status, below.status]);
                found.reason = Reason::Quotient(quotient);
                break;
            }
        }
        Ok(())
    }
}
