//! A given curve, prepared once to be checked against and compared with quotients of one X_0^D(N).

use std::cell::OnceCell;
use std::sync::Arc;

use super::Isomorphism;
use crate::arith::form::Form;
use crate::arith::{Integer, matrix};
use crate::curve::Curve;
use crate::error::{Error, Result, fail, within_reach};
use crate::limits::GENUS;
use crate::model::covers::comparison::{Comparison, Given};
use crate::model::covers::equation::Equation;
use crate::model::covers::function::Map;
use crate::model::covers::isomorphism::combination;
use crate::model::covers::{self, normal_form};
use crate::model::given::GivenCurve;
use crate::model::projective::CanonicalModel;
use crate::model::projective::isomorphism::embedding::CanonicalImage;
use crate::model::projective::isomorphism::{Equivalence, Pair};
use crate::model::{Model, Shape};
use crate::solve::{Family, Solver, checking};
use crate::verify::{self, Check, canonical};

type Decision = Comparison<(Isomorphism, Model)>;

pub struct Subject {
    pub given: GivenCurve,
    pub genus: usize,
    /// The curve that it is said to be.
    pub curve: Curve,
    pub family: Arc<Family>,
    /// A cover of a line, in the forms in which it is compared.
    forms: OnceCell<Result<Given>>,
    /// The default model of that curve.
    shape: OnceCell<Result<Shape>>,
}

/// The genus of a given curve, if its equations are what they are read as.
pub fn genus(given: &GivenCurve) -> usize {
    given.equation.as_ref().map_or(given.variables.len(), |equation| covers::genus(&equation.covers))
}

impl Subject {
    pub fn new(solver: &Solver, given: GivenCurve, curve: &Curve) -> Result<Self> {
        curve.require_computable("checks of equations")?;
        let family = solver.family(curve)?;
        let genus = genus(&given);
        Ok(Self { given, genus, curve: curve.clone(), family, forms: OnceCell::new(), shape: OnceCell::new() })
    }

    pub fn forms(&self, equation: &Equation) -> Result<&Given> {
        let primes = normal_form::large(&normal_form::bad_primes(&self.curve));
        let forms = self.forms.get_or_init(|| Given::new(equation.covers.clone(), self.genus, &primes));
        forms.as_ref().map_err(Error::clone)
    }

    /// The default model of a quotient.
    pub fn shape(&self, curve: &Curve) -> Result<Shape> {
        let compute = || self.family.shape(curve);
        if *curve == self.curve { self.shape.get_or_init(compute).clone() } else { compute() }
    }

    /// The checks that need no computed model, up to the first that fails.
    pub(super) fn checks(&self, curve: &Curve) -> Result<Vec<Check>> {
        let Some(equation) = &self.given.equation else {
            return Ok(canonical::check_equations(curve, &self.family.traces, self.genus, self.given.forms()).checks);
        };
        let mut checks = verify::check_model(curve, &self.family.traces, &equation.covers)?;
        if matches!(self.genus, 1 | 2) && checks.iter().all(|check| check.passed) {
            let covers =
                if equation.covers.len() == 1 { &equation.covers } else { self.forms(equation)?.simplest_covers() };
            checks.extend(verify::check_bad_fibres(curve, covers)?);
        }
        Ok(checks)
    }

    /// A decision against the equation, which must not rest on a model that fails its own checks.
    fn different(&self, curve: &Curve, shape: &Shape, reason: &str) -> Result<Decision> {
        match checking::checks(&self.family, curve, shape)?.into_iter().find(|check| !check.passed) {
            Some(failed) => fail!(CheckFailed, "{} of the model of {curve}: {}", failed.name, failed.detail),
            None => Ok(Decision::Different(reason.into())),
        }
    }

    /// Compares with a canonical model. A cover of a line is first embedded by its own differentials.
    fn compare_canonical(&self, curve: &Curve, computed: CanonicalModel) -> Result<Decision> {
        let image = self.given.equation.as_ref().map(|equation| CanonicalImage::of(&equation.covers));
        let source: &[Form] = match &image {
            None => self.given.forms(),
            Some(Some(image)) => &image.equations,
            Some(None) => {
                let reason = "it is geometrically hyperelliptic, and the curve is not";
                return self.different(curve, &Shape::Canonical(computed), reason);
            }
        };
        let equivalence = Pair { genus: computed.genus, source, target: &computed.equations }.search()?;
        let shape = Shape::Canonical(computed);
        match (equivalence, &self.given.equation, image.flatten()) {
            (Equivalence::Found(rows), Some(equation), Some(CanonicalImage { coordinates, .. })) => {
                let mut y: Vec<_> = matrix::rational(&rows).iter().map(|row| combination(row, &coordinates)).collect();
                let Map { x, y } = equation.map_in_given_variables(&Map { x: y.remove(0), y }, &shape.model())?;
                Ok(Decision::Isomorphic((Isomorphism::Differentials([vec![x], y].concat()), shape.model())))
            }
            (Equivalence::Found(rows), ..) => Ok(Decision::Isomorphic((Isomorphism::Linear(rows), shape.model()))),
            (Equivalence::Separated(p), ..) => {
                self.different(curve, &shape, &format!("no linear map over Q_{p} takes it to the canonical model"))
            }
            (Equivalence::Open(reason), ..) => Ok(Decision::Undecided(reason)),
        }
    }

    /// Compares with the computed model of a quotient for which it has passed the checks.
    pub(super) fn compare(&self, curve: &Curve) -> Result<Decision> {
        let Some(equation) = &self.given.equation else {
            let reason = "it is embedded canonically, and the curve is hyperelliptic";
            return match self.family.canonical_model(curve)? {
                Some(computed) => self.compare_canonical(curve, computed),
                None => self.different(curve, &self.shape(curve)?, reason),
            };
        };
        let computed = match self.shape(curve)? {
            Shape::Covers(computed) => computed,
            Shape::Canonical(computed) => return self.compare_canonical(curve, computed),
        };
        let line = self.family.is_over_a_line().then(|| self.family.star_line()).transpose()?;
        match self.forms(equation)?.compare(line.as_ref().map(|line| &line.tower), curve, &computed)? {
            Comparison::Isomorphic(map) => {
                let onto = |model: &Model| equation.map_in_given_variables(&map, model);
                let maps = Box::new([onto(&computed.model)?, onto(&computed.model.published())?]);
                Ok(Decision::Isomorphic((Isomorphism::Covers(maps), computed.model)))
            }
            Comparison::Different(reason) => self.different(curve, &Shape::Covers(computed), &reason),
            Comparison::Undecided(reason) if self.genus > GENUS => Ok(Decision::Undecided(reason)),
            Comparison::Undecided(reason) => match self.family.canonical_model(curve)? {
                Some(model) => self.compare_canonical(curve, model),
                None => Ok(Decision::Undecided(reason)),
            },
        }
    }

    /// The constants by which a cover of a line is twisted from the curve, which has its genus, if it is.
    pub(super) fn twists(&self) -> Result<Option<Vec<Integer>>> {
        let (Some(equation), 1..) = (&self.given.equation, self.genus) else { return Ok(None) };
        let Ok(Shape::Covers(computed)) = within_reach(self.shape(&self.curve))? else { return Ok(None) };
        let line = self.family.is_over_a_line().then(|| self.family.star_line()).transpose()?;
        self.forms(equation)?.twists(line.as_ref().map(|line| &line.tower), &self.curve, &computed)
    }
}
