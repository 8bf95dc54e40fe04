//! The front door: choose a method, run it, and check the result.
//!
//! The model that is returned is always the normal form from the p-adic tower, so it does not depend on the method.
//! When the index-form method runs, a computed isomorphism carries its proof over to that model.

mod cm;
mod family;
pub mod identification;
pub mod jacobian;
pub mod kurihara;
mod options;
pub mod rational_points;
pub mod verification;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::{Arc, Mutex, PoisonError};

pub use cm::{CmLocus, CmPoint};
pub use family::Family;
pub use options::{Method, Options, Status};
pub use verification::{Claims, Verdict, Verification};

use crate::arith::radix::DecimalDigits;
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Error, Result, fail};
use crate::index_form::{Derivation, Setting};
use crate::model::covers::comparison::{Comparison, Given};
use crate::model::covers::function::Map;
use crate::model::{Model, Shape};
use crate::uniformisation::star_line::Uniformisation;
use crate::verify::{self, Check};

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
/// assert!(matches!(solver.solve(&"91".parse()?), Err(shimura::Error::OutOfReach(_))));
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Solver {
    options: Options,
    families: Mutex<HashMap<(i64, i64), Arc<Family>>>,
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

    /// The method on which the status rests; never [`Method::Auto`].
    pub fn method(&self) -> Method {
        if self.index_form.is_some() { Method::IndexForm } else { Method::PAdic }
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
        Self { options, families: Mutex::default() }
    }

    pub(crate) fn family(&self, curve: &Curve) -> Result<Arc<Family>> {
        let (prime, digits) = self.options.precision(curve)?;
        let mut families = self.families.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(match families.entry((curve.discriminant(), curve.level())) {
            Entry::Occupied(known) => Arc::clone(known.get()),
            Entry::Vacant(place) => {
                Arc::clone(place.insert(Arc::new(Family::new(curve, prime, DecimalDigits(digits))?)))
            }
        })
    }

    fn derivation(&self, curve: &Curve, ramification: &Ramification) -> Result<Option<Derivation>> {
        let attempt = || Derivation::new(curve, Setting::new(curve, ramification)?).map(Some);
        match self.options.method {
            Method::PAdic => Ok(None),
            Method::IndexForm => attempt(),
            Method::Auto => {
                attempt().or_else(|error| if matches!(error, Error::OutOfReach(_)) { Ok(None) } else { Err(error) })
            }
        }
    }

    /// A model of a curve.
    ///
    /// # Errors
    /// [`Error::OutOfReach`], with the hypothesis that fails, if the method does not apply; [`Error::CheckFailed`] if a
    /// result was found and had to be withheld; [`Error::InvalidInput`] if the prime of the options does not divide D.
    pub fn solve(&self, curve: &Curve) -> Result<Solution> {
        if self.options.method == Method::IndexForm {
            Setting::new(curve, &Ramification::of(curve)?)?;
        }
        let family = self.family(curve)?;
        let line = family.star_line()?;
        let (tower, form, mut checks) = (&line.tower, family.normal_form(curve)?, Vec::new());
        let presentation = &form.presentation;
        if self.options.verify {
            checks = verify::check_model(curve, &family.traces, &presentation.covers)?;
            checks.push(verify::maps::check_involutions(curve, &presentation.covers, &presentation.involutions));
            checks.push(verify::maps::check_star_map(
                &presentation.covers,
                &presentation.involutions,
                presentation.star_map()?,
            ));
        }
        let mut proof = None;
        if let Some(derivation) = self.derivation(curve, &tower.ramification)? {
            let given = Given::new(vec![derivation.cover.clone()], tower.ramification.genus(&curve.group), &[])?;
            let Comparison::Isomorphic(map) = given.compare(tower, curve, &form)? else {
                fail!(CheckFailed, "the two methods do not give the same curve for {curve}");
            };
            checks.push(Check::unless(
                "two methods",
                None,
                "the index-form and p-adic equations are isomorphic".into(),
            ));
            proof = Some(IndexFormProof { derivation, map });
        }
        if let Some(failed) = checks.iter().find(|check| !check.passed) {
            fail!(CheckFailed, "{} of the model of {curve}: {}", failed.name, failed.detail);
        }
        let status = match (&proof, self.options.verify) {
            (Some(_), _) => Status::Proved,
            (None, true) => Status::Verified,
            (None, false) => Status::Unverified,
        };
        Ok(Solution {
            curve: curve.clone(),
            genus: family.ramification.genus(&curve.group),
            model: form.model.clone(),
            shape: Shape::Covers(form),
            origin: Origin::StarLine(line),
            index_form: proof,
            status,
            checks,
        })
    }
}
