//! A given curve, prepared once to be checked against and compared with quotients of one X_0^D(N).

use std::cell::OnceCell;

use super::{Isomorphism, within_limits};
use crate::arith::form::Form;
use crate::arith::{Integer, matrix};
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::limits::GENUS;
use crate::model::covers::comparison::{Comparison, Given};
use crate::model::covers::equation::Equation;
use crate::model::covers::function::Map;
use crate::model::covers::isomorphism::combination;
use crate::model::covers::normal_form::{self, NormalForm};
use crate::model::given::GivenCurve;
use crate::model::projective::CanonicalModel;
use crate::model::projective::isomorphism::embedding::CanonicalImage;
use crate::model::projective::isomorphism::{Equivalence, Pair};
use crate::model::{Model, Shape};
use crate::solve::{Family, checking};
use crate::verify::{self, Check, canonical};

pub enum Decision {
    Isomorphic(Isomorphism),
    /// With the reason.
    Different(String),
    /// With the reason.
    Open(String),
}

pub struct Subject {
    pub given: GivenCurve,
    pub genus: usize,
    curve: Curve,
    primes: Vec<Integer>,
    /// A cover of a line, in the forms in which it is compared.
    forms: OnceCell<Result<Given>>,
    /// The default model of the curve that it is said to be.
    shape: OnceCell<Result<Shape>>,
}

/// The genus of a given curve, if its equations are what they are read as.
pub fn genus(given: &GivenCurve) -> usize {
    given.equation.as_ref().map_or(given.variables.len(), |equation| verify::genus(&equation.covers))
}

/// A decision against an equation, which must not rest on a model that fails its own checks.
fn different(family: &Family, curve: &Curve, shape: &Shape, reason: impl Into<String>) -> Result<Decision> {
    match checking::checks(family, curve, shape)?.into_iter().find(|check| !check.passed) {
        Some(failed) => fail!(CheckFailed, "{} of the model of {curve}: {}", failed.name, failed.detail),
        None => Ok(Decision::Different(reason.into())),
    }
}

/// Compares forms with a canonical model. A matrix is turned into a map by `isomorphism`.
fn compare_canonical(
    family: &Family,
    curve: &Curve,
    forms: &[Form],
    computed: CanonicalModel,
    isomorphism: impl FnOnce(matrix::Matrix<Integer>, Model) -> Result<Isomorphism>,
) -> Result<Decision> {
    let genus = computed.genus;
    let pair = Pair { genus, source: forms, target: &computed.equations };
    let search = pair.search()?;
    let shape = Shape::Canonical(computed);
    Ok(match search {
        Equivalence::Found(rows) => Decision::Isomorphic(isomorphism(rows, shape.model())?),
        Equivalence::Separated(p) => {
            different(family, curve, &shape, format!("no linear map over Q_{p} takes it to the canonical model"))?
        }
        Equivalence::Open(reason) => Decision::Open(reason),
    })
}

impl Subject {
    pub fn new(given: GivenCurve, curve: &Curve) -> Self {
        Self {
            genus: genus(&given),
            given,
            curve: curve.clone(),
            primes: normal_form::large(&normal_form::bad_primes(curve)),
            forms: OnceCell::new(),
            shape: OnceCell::new(),
        }
    }

    pub fn forms(&self, equation: &Equation) -> Result<&Given> {
        let forms = self.forms.get_or_init(|| Given::new(equation.covers.clone(), self.genus, &self.primes));
        forms.as_ref().map_err(Error::clone)
    }

    /// The default model of a quotient.
    pub fn shape(&self, family: &Family, curve: &Curve) -> Result<Shape> {
        if *curve == self.curve { self.shape.get_or_init(|| family.shape(curve)).clone() } else { family.shape(curve) }
    }

    /// The checks that need no computed model, up to the first that fails.
    pub fn checks(&self, family: &Family, curve: &Curve) -> Result<Vec<Check>> {
        let Some(equation) = &self.given.equation else {
            return Ok(canonical::check_equations(curve, &family.traces, self.genus, self.given.forms()).checks);
        };
        let mut checks = verify::check_model(curve, &family.traces, &equation.covers)?;
        if matches!(self.genus, 1 | 2) && checks.iter().all(|check| check.passed) {
            let covers =
                if equation.covers.len() == 1 { &equation.covers } else { self.forms(equation)?.simplest_covers() };
            checks.extend(verify::check_bad_fibres(curve, covers)?);
        }
        Ok(checks)
    }

    fn compare_covers(
        &self,
        family: &Family,
        curve: &Curve,
        equation: &Equation,
        computed: NormalForm,
    ) -> Result<Decision> {
        let line = family.is_over_a_line().then(|| family.star_line()).transpose()?;
        Ok(match self.forms(equation)?.compare(line.as_ref().map(|line| &line.tower), curve, &computed)? {
            Comparison::Isomorphic(map) => {
                let onto = |model: Model| Ok::<_, Error>((equation.map_in_given_variables(&map, &model)?, model));
                let maps = [onto(computed.model.clone())?, onto(computed.model.published())?];
                Decision::Isomorphic(Isomorphism::Covers(Box::new(maps)))
            }
            Comparison::Different(reason) => different(family, curve, &Shape::Covers(computed), reason)?,
            Comparison::Undecided(reason) if self.genus < 3 || self.genus > GENUS => Decision::Open(reason),
            Comparison::Undecided(reason) => match family.canonical_model(curve)? {
                Some(model) => Self::compare_embedded(family, curve, equation, model)?,
                None => Decision::Open(reason),
            },
        })
    }

    /// Compares a cover of a line with a canonical model, by way of its own differentials.
    fn compare_embedded(
        family: &Family,
        curve: &Curve,
        equation: &Equation,
        computed: CanonicalModel,
    ) -> Result<Decision> {
        let Some(CanonicalImage { coordinates, equations }) = CanonicalImage::of(&equation.covers) else {
            let reason = "it is geometrically hyperelliptic, and the curve is not";
            return different(family, curve, &Shape::Canonical(computed), reason);
        };
        compare_canonical(family, curve, &equations, computed, |rows, model| {
            let mut y: Vec<_> = matrix::rational(&rows).iter().map(|row| combination(row, &coordinates)).collect();
            let Map { x, y } = equation.map_in_given_variables(&Map { x: y.remove(0), y }, &model)?;
            Ok(Isomorphism::Differentials([vec![x], y].concat(), model))
        })
    }

    fn compare(&self, family: &Family, curve: &Curve) -> Result<Decision> {
        match &self.given.equation {
            Some(equation) => match self.shape(family, curve)? {
                Shape::Covers(computed) => self.compare_covers(family, curve, equation, computed),
                Shape::Canonical(computed) => Self::compare_embedded(family, curve, equation, computed),
            },
            None => match family.canonical_model(curve)? {
                Some(computed) => compare_canonical(family, curve, self.given.forms(), computed, |rows, model| {
                    Ok(Isomorphism::Linear(rows, model))
                }),
                None => {
                    let reason = "it is embedded canonically, and the curve is hyperelliptic";
                    different(family, curve, &self.shape(family, curve)?, reason)
                }
            },
        }
    }

    /// Compares with the computed model of a quotient for which it has passed the checks.
    pub fn decide(&self, family: &Family, curve: &Curve) -> Result<Decision> {
        match self.compare(family, curve) {
            Err(Error::OutOfReach(reason)) => Ok(Decision::Open(format!("isomorphism is out of reach: {reason}"))),
            result => result,
        }
    }

    /// The constants by which a cover of a line is twisted from a quotient of its genus, if it is.
    pub fn twists(&self, family: &Family, curve: &Curve) -> Result<Option<Vec<Integer>>> {
        let (Some(equation), 1..) = (&self.given.equation, self.genus) else { return Ok(None) };
        let Some(Shape::Covers(computed)) = within_limits(self.shape(family, curve))? else { return Ok(None) };
        let line = family.is_over_a_line().then(|| family.star_line()).transpose()?;
        self.forms(equation)?.twists(line.as_ref().map(|line| &line.tower), curve, &computed)
    }
}
