//! What the genus formulas say about a curve; its rational points in genus 1, and its Jacobian on request.

use std::fmt::{self, Display, Formatter};

use serde::{Serialize, Serializer};

use super::formula::{count, list};
use super::jacobian::FactorRecord;
use super::record::{Decimal, Fraction, ModelRecord, OrInfinity, Record};
use super::text::write_lines;
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Error, Result, fail};
use crate::index_form::Setting;
use crate::model::Shape;
use crate::quaternion::atkin_lehner::Involution;
use crate::solve::jacobian::Jacobian;
use crate::solve::rational_points::RationalPoints;
use crate::solve::{Method, Solver};
use crate::uniformisation::differentials::require_genus;
use crate::uniformisation::star_line::require_star_genus_zero;

/// With more independent involutions than this, only the quotients by one involution are listed.
const LISTED_RANK: usize = 5;

/// The record of `info`, from which its text is written too.
#[derive(Serialize)]
pub struct Info {
    #[serde(skip)]
    curve: Curve,
    genus: usize,
    star_genus: usize,
    involutions: Vec<InvolutionInfo>,
    quotients: Vec<QuotientInfo>,
    methods: [MethodInfo; 3],
    /// In genus 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    rational_points: Option<PointsInfo>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "factors")]
    jacobian: Option<Jacobian>,
}

fn factors<S: Serializer>(jacobian: &Option<Jacobian>, out: S) -> std::result::Result<S::Ok, S::Error> {
    out.collect_seq(jacobian.iter().flat_map(Jacobian::factors).map(FactorRecord::new))
}

#[derive(Serialize)]
struct InvolutionInfo {
    m: i64,
    fixed_points: Vec<FixedLocus>,
}

#[derive(Serialize)]
struct FixedLocus {
    disc: i64,
    count: usize,
}

#[derive(Serialize)]
struct QuotientInfo {
    label: String,
    genus: usize,
}

#[derive(Serialize)]
struct MethodInfo {
    name: String,
    applies: bool,
    /// The hypothesis that fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

#[derive(Serialize)]
struct PointsInfo {
    #[serde(flatten)]
    answer: Answer,
    #[serde(skip)]
    sentence: String,
}

#[derive(Serialize)]
#[serde(tag = "answer", rename_all = "kebab-case")]
enum Answer {
    Point { model: ModelRecord, x: OrInfinity<Fraction>, y: Fraction },
    NoLocalPoint { no_points_at: Vec<Decimal> },
    NoGlobalPoint { rank: usize },
    Open,
}

impl PointsInfo {
    /// For a curve of genus 1.
    fn new(solver: &Solver, curve: &Curve) -> Result<Self> {
        let points = solver.family(curve).and_then(|family| family.shape(curve)).and_then(|shape| match shape {
            Shape::Covers(form) => Ok(solver.rational_points(curve, &form)?.map(|points| (points, form.model))),
            Shape::Canonical(_) => Ok(None),
        });
        let (points, model) = match points {
            Ok(Some(found)) => found,
            Ok(None) => fail!(CheckFailed, "the model of {curve} does not have genus 1"),
            Err(Error::OutOfReach(reason)) => {
                return Ok(Self {
                    answer: Answer::Open,
                    sentence: format!("the rational points are not known: {reason}"),
                });
            }
            Err(error) => return Err(error),
        };
        let mut sentence = points.to_string();
        let answer = match points {
            RationalPoints::Point { x, y } => {
                sentence += &format!(", on {model}");
                let x = x.map_or(OrInfinity::Infinity, |x| OrInfinity::Finite(Fraction::new(&x)));
                Answer::Point { model: ModelRecord::new(&model), x, y: Fraction::new(&y) }
            }
            RationalPoints::NotLocally(places) => Answer::NoLocalPoint { no_points_at: Decimal::list(&places) },
            RationalPoints::NotGlobally { rank } => Answer::NoGlobalPoint { rank },
            RationalPoints::Open => Answer::Open,
        };
        Ok(Self { answer, sentence })
    }
}

impl MethodInfo {
    fn new<T, Refusal: ToString>(method: Method, hypotheses: std::result::Result<T, Refusal>) -> Self {
        let reason = hypotheses.err().map(|refusal| refusal.to_string());
        Self { name: method.to_string(), applies: reason.is_none(), reason }
    }
}

fn listed_quotients(curve: &Curve) -> Vec<Curve> {
    if curve.rank() - curve.group.rank() <= LISTED_RANK {
        return curve.quotients().split_off(1);
    }
    curve.remaining_involutions().into_iter().map(|w| curve.modulo(w)).chain([curve.star()]).collect()
}

/// The hypotheses of the expansions.
fn require_expansions(solver: &Solver, curve: &Curve, ramification: &Ramification) -> Result<()> {
    require_genus(ramification.genus(&curve.group))?;
    if ramification.star_genus() == 0 && !solver.family(curve)?.embeds_canonically(curve)? {
        fail!(OutOfReach, "over a star line the expansions give only canonical models, and {curve} has none");
    }
    Ok(())
}

impl Info {
    pub fn new(solver: &Solver, curve: &Curve, with_jacobian: bool) -> Result<Self> {
        let ramification = Ramification::of(curve)?;
        let genus = ramification.genus(&curve.group);
        let involution = |w: Involution| InvolutionInfo {
            m: curve.divisor(w),
            fixed_points: Vec::from_iter(ramification.fixed_on_quotient(&curve.group, w).iter().map(|fixed| {
                FixedLocus { disc: fixed.locus.order.discriminant, count: fixed.count as usize / curve.group.order() }
            })),
        };
        let quotient =
            |quotient: Curve| QuotientInfo { label: quotient.to_string(), genus: ramification.genus(&quotient.group) };
        Ok(Self {
            curve: curve.clone(),
            genus,
            star_genus: ramification.star_genus(),
            involutions: curve.remaining_involutions().into_iter().map(involution).collect(),
            quotients: listed_quotients(curve).into_iter().map(quotient).collect(),
            methods: [
                MethodInfo::new(Method::IndexForm, Setting::new(curve, &ramification)),
                MethodInfo::new(Method::PAdic, require_star_genus_zero(curve, &ramification)),
                MethodInfo::new(Method::Expansions, require_expansions(solver, curve, &ramification)),
            ],
            rational_points: (genus == 1).then(|| PointsInfo::new(solver, curve)).transpose()?,
            jacobian: with_jacobian.then(|| solver.jacobian(curve)).transpose()?,
        })
    }

    pub fn record(&self) -> Record<&Self> {
        Record::new(&self.curve, self)
    }
}

impl Display for Info {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { curve, genus, star_genus, involutions, quotients, methods, rational_points, jacobian } = self;
        write!(out, "{}, label {curve}: genus {genus}, over a star curve of genus {star_genus}", curve.name())?;
        for InvolutionInfo { m, fixed_points } in involutions {
            let locus = |locus: &FixedLocus| format!("{} of discriminant {}", count(locus.count, "point"), locus.disc);
            let fixed = if fixed_points.is_empty() { "no point".into() } else { list(fixed_points.iter().map(locus)) };
            write!(out, "\n  w_{m} fixes {fixed}")?;
        }
        for QuotientInfo { label, genus } in quotients {
            write!(out, "\n  quotient {label} has genus {genus}")?;
        }
        write_lines(out, rational_points.iter().map(|points| points.sentence.clone()))?;
        let method = |MethodInfo { name, reason, .. }: &MethodInfo| {
            reason.clone().unwrap_or_else(|| format!("the hypotheses of the {name} method hold"))
        };
        write_lines(out, methods.iter().map(method))?;
        jacobian.iter().try_for_each(|jacobian| write!(out, "\n\n{jacobian}"))
    }
}
