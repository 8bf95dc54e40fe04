//! The front door: choose a method, run it, and check the result.
//!
//! Over a star line the model is the normal form from the p-adic tower, so it does not depend on the method. When the
//! index-form method runs, a computed isomorphism carries its proof over to that model. Canonical models, and all the
//! curves over a star curve of positive genus, come from the expansions.

pub mod checking;
mod cm;
pub mod count;
mod expansion;
mod family;
pub mod jacobian;
pub mod kurihara;
mod options;
pub mod rational_points;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) use cm::count as count_cm_points;
pub use cm::{CmLocus, CmPoint};
use family::Families;
pub use family::Family;
pub use options::{Method, ModelChoice, Options, Status};

use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Error, Result, fail, within_reach};
use crate::index_form::{Derivation, Setting};
use crate::model::covers::comparison::{Comparison, Given};
use crate::model::covers::function::Map;
use crate::model::covers::normal_form::NormalForm;
use crate::model::morphism::Morphism;
use crate::model::{Model, Shape};
use crate::proof::{Attempt, Proof};
use crate::uniformisation::differentials::Expansions;
use crate::uniformisation::star_line::Uniformisation;
use crate::verify::{Check, Outcome, Topic};

/// Computes equations and CM points, and verifies equations.
///
/// The quotients of one curve share their work, so use one solver for many curves. Threads may share it too.
///
/// ```
/// use shimura::{Method, Options, Solver, Status};
///
/// let solver = Solver::new(Options::default());
/// let solution = solver.solve(&"35/5".parse()?)?;
/// assert_eq!((solution.genus(), solution.method(), solution.status()), (2, Method::IndexForm, Status::Proved));
/// assert_eq!(solver.solve(&"91".parse()?)?.method(), Method::Expansions);
/// assert!(matches!(solver.solve(&"9998".parse()?), Err(shimura::Error::OutOfReach(_))));
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Solver {
    options: Options,
    families: Mutex<Families>,
    /// The solvers that repeat stored proofs, by the prime at which they work.
    provers: Mutex<HashMap<i64, Arc<Self>>>,
}

/// The work of the index-form method, and the isomorphism from its equation to the model.
#[derive(Clone, Debug)]
pub(crate) struct IndexFormProof {
    pub derivation: Derivation,
    pub map: Map,
}

/// The p-adic computation that a model comes from.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    StarLine(Arc<Uniformisation>),
    Expansions(Arc<Expansions>),
}

/// A model of a curve, with the evidence for it. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) curve: Curve,
    genus: usize,
    model: Model,
    pub(crate) shape: Shape,
    pub(crate) origin: Origin,
    pub(crate) index_form: Option<IndexFormProof>,
    /// None unless a proof was asked for.
    pub(crate) proof: Option<Attempt<Proof>>,
    status: Status,
    checks: Vec<Check>,
}

impl Solution {
    /// The curve that the model is of.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The genus of the curve.
    pub fn genus(&self) -> usize {
        self.genus
    }

    /// The equation.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Each involution w_m of the quotient, with the least m that gives it.
    pub fn involutions(&self) -> Vec<(i64, Morphism)> {
        self.shape.involutions()
    }

    /// The map to the star curve, if that is a line and the model is not canonical.
    pub fn star_map(&self) -> Option<Morphism> {
        self.shape.star_map()
    }

    /// The method on which the status rests; never [`Method::Auto`].
    pub fn method(&self) -> Method {
        match self.origin {
            Origin::StarLine(_) if self.index_form.is_some() => Method::IndexForm,
            Origin::StarLine(_) => Method::PAdic,
            Origin::Expansions(_) => Method::Expansions,
        }
    }

    /// If a proof was asked for and could not be completed, the step that is missing.
    pub fn proof_gap(&self) -> Option<String> {
        self.proof.as_ref()?.as_ref().err().map(ToString::to_string)
    }

    /// How well founded the model is.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The checks that were made. All passed, or there would be no solution.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }
}

impl Solver {
    /// A solver with the given options.
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    pub(crate) fn prover(&self, prime: i64) -> Arc<Self> {
        let options =
            Options { method: Method::PAdic, prime: Some(prime), prove: true, verify: false, ..Options::default() };
        let mut provers = self.provers.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(provers.entry(prime).or_insert_with(|| Arc::new(Self::new(options))))
    }

    pub(crate) fn family(&self, curve: &Curve) -> Result<Arc<Family>> {
        let (prime, digits) = self.options.precision(curve)?;
        self.families.lock().unwrap_or_else(PoisonError::into_inner).get(curve, prime, digits)
    }

    /// The model of a curve that the options ask for, before any check, and the computation that it comes from.
    fn compute(&self, family: &Family, curve: &Curve) -> Result<(Shape, Origin)> {
        let Options { method, model, .. } = self.options;
        let is_canonical_wanted = method == Method::Expansions || model == ModelChoice::Canonical;
        if !family.is_over_a_line() || is_canonical_wanted && family.embeds_canonically(curve)? {
            let expansions = family.expansions(curve)?;
            return Ok((expansions.shape.clone(), Origin::Expansions(Arc::new(expansions))));
        }
        if method == Method::Expansions {
            fail!(OutOfReach, "over a star line the expansions give only canonical models, and {curve} has none");
        }
        Ok((Shape::Covers(family.normal_form(curve)?), Origin::StarLine(family.star_line()?)))
    }

    /// The same, with the checks that it has passed. Every model that is printed comes from here.
    pub(crate) fn checked(&self, family: &Family, curve: &Curve) -> Result<(Shape, Origin, Vec<Check>)> {
        let (shape, origin) = self.compute(family, curve)?;
        // The point counts are a step of a proof by a height bound.
        let is_checked = self.options.verify || self.options.prove && matches!(origin, Origin::Expansions(_));
        let checks = if is_checked { checking::checks(family, curve, &shape)? } else { Vec::new() };
        if let Some(failed) = checks.iter().find(|check| !check.passed) {
            fail!(CheckFailed, "{} of the model of {curve}: {}", failed.name, failed.detail);
        }
        Ok((shape, origin, checks))
    }

    fn derivation(&self, curve: &Curve, ramification: &Ramification) -> Result<Option<Derivation>> {
        let attempt = || Derivation::new(curve, Setting::new(curve, ramification)?).map(Some);
        match self.options.method {
            Method::PAdic | Method::Expansions => Ok(None),
            Method::IndexForm => attempt(),
            Method::Auto => Ok(within_reach(attempt())?.unwrap_or(None)),
        }
    }

    /// Runs the index-form method where it applies, and carries its equation over to the model.
    fn index_form(&self, curve: &Curve, line: &Uniformisation, form: &NormalForm) -> Result<Option<IndexFormProof>> {
        let tower = &line.tower;
        let Some(derivation) = self.derivation(curve, &tower.ramification)? else { return Ok(None) };
        let given = Given::new(vec![derivation.cover.clone()], tower.ramification.genus(&curve.group), &[])?;
        let Comparison::Isomorphic(map) = given.compare(Some(tower), curve, form)? else {
            fail!(CheckFailed, "the two methods do not give the same curve for {curve}");
        };
        Ok(Some(IndexFormProof { derivation, map }))
    }

    /// A model of a curve.
    ///
    /// # Errors
    /// [`Error::OutOfReach`], with the hypothesis that fails or the limit that is passed; [`Error::CheckFailed`] if a
    /// result was found and had to be withheld; [`Error::InvalidInput`] if the prime of the options does not divide D.
    pub fn solve(&self, curve: &Curve) -> Result<Solution> {
        Error::catch(|| self.solution(curve))
    }

    fn solution(&self, curve: &Curve) -> Result<Solution> {
        if self.options.method == Method::IndexForm {
            Setting::new(curve, &Ramification::of(curve)?)?;
        }
        // 1. The model, and its checks.
        let family = self.family(curve)?;
        let (shape, origin, mut checks) = self.checked(&family, curve)?;

        // 2. The proofs.
        let index_form = match (&origin, &shape) {
            (Origin::StarLine(line), Shape::Covers(form)) => self.index_form(curve, line, form)?,
            (Origin::Expansions(_), _) | (_, Shape::Canonical(_)) => None,
        };
        if index_form.is_some() {
            let detail = "the index-form and p-adic equations are isomorphic";
            checks.push(Topic::TwoMethods.check(Outcome::Passed, detail));
        }
        let proof = self
            .options
            .prove
            .then(|| checking::proof(&family, curve, &shape, &origin, self.options.prime.is_none()))
            .transpose()?;
        let status = match (index_form.is_some() || matches!(proof, Some(Ok(_))), self.options.verify) {
            (true, _) => Status::Proved,
            (false, true) => Status::Verified,
            (false, false) => Status::Unverified,
        };
        let genus = family.ramification.genus(&curve.group);
        Ok(Solution {
            curve: curve.clone(),
            genus,
            model: shape.model(),
            shape,
            origin,
            index_form,
            proof,
            status,
            checks,
        })
    }

    /// The text of a solution as the program prints it: in genus 1 it also says whether there is a rational point.
    pub fn describe(&self, solution: &Solution) -> String {
        let points = match &solution.shape {
            Shape::Covers(form) if form.model.weierstrass_coefficients().is_none() => {
                Error::catch(|| self.rational_points(solution.curve(), form))
            }
            Shape::Covers(_) | Shape::Canonical(_) => Ok(None),
        };
        match points {
            Ok(None) => solution.to_string(),
            Ok(Some(points)) => format!("{solution}\n  {points}"),
            Err(error) => format!("{solution}\n  the rational points are not known: {error}"),
        }
    }
}
