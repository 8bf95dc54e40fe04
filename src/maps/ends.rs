//! The two curves of a map, evaluated at the same points of the upper half plane.
//!
//! The samples give the degeneracy map of 1. One that keeps an end of each path is that map between the involutions of
//! d. Any other is the map of 1 to level Md, followed by one that keeps an end, whose formula is evaluated.

use super::degeneracy::Degeneracy;
use super::interpolation::signs;
use super::samples::Sampler;
use super::values::{function_at, polynomial_at};
use crate::arith::Integer;
use crate::arith::form::Form;
use crate::arith::matrix::Matrix;
use crate::arith::padic::{Local, PadicAlgebra};
use crate::arith::radix::{DecimalDigits, Words};
use crate::curve::Curve;
use crate::error::Result;
use crate::model::Shape;
use crate::model::covers::function::Map;
use crate::model::covers::normal_form::NormalForm;
use crate::model::morphism::{Formula, Morphism};
use crate::progress;
use crate::solve::{Origin, Solver};
use crate::uniformisation::precision::{Fault, Trial};

/// A checked model, with the computation that it comes from.
pub struct End {
    pub shape: Shape,
    pub origin: Origin,
    pub genus: usize,
    pub digits: DecimalDigits,
}

pub struct Ends {
    pub map: Degeneracy,
    pub source: End,
    pub target: End,
    /// The curve of level Md and its map to the target, if the map keeps the middle of a path.
    pub last_step: Option<(End, Morphism)>,
}

impl End {
    /// The model at the least prime of D, which fixes how it is identified with its curve.
    pub fn new(solver: &Solver, curve: &Curve) -> Result<Self> {
        let family = solver.family(curve)?;
        if let Some(other) = solver.at_least_prime(curve) {
            return Self::new(&other, curve);
        }
        let (shape, origin, _) = solver.checked(&family, curve)?;
        Ok(Self { shape, origin, genus: family.ramification.genus(&curve.group), digits: solver.digits(curve)? })
    }
}

/// The image of a point (x, Y_1, ...) under some maps in turn.
fn along<'m>(mut maps: impl Iterator<Item = &'m Map>, point: Vec<Local>) -> Trial<Vec<Local>> {
    maps.try_fold(point, |point, Map { x, y }| [x].into_iter().chain(y).map(|f| function_at(f, &point)).collect())
}

/// The x and the Y's of the printed model at a point of the covers that it started from, and its own y if that differs.
pub fn printed_coordinates(form: &NormalForm, point: Vec<Local>) -> Trial<Vec<Local>> {
    let mut point = along(form.presentation.steps(), point)?;
    if let Some(h) = form.model.linear_term() {
        let half = point[0].constant.field().integer(2).inverse()?;
        point.push((&point[1] - polynomial_at(h, &point[0])).scaled(&half));
    }
    Ok(point)
}

/// The image of a sample under a map between printed models, as a sample of the target.
fn image(map: &Morphism, [source, target]: [&Shape; 2], point: Vec<Local>) -> Trial<Vec<Local>> {
    let term = |monomial: &[usize], c: &Integer| {
        let first = point[monomial[0]].scaled(&point[0].constant.field().large_integer(c));
        monomial[1..].iter().fold(first, |product, &x| product * &point[x])
    };
    let value = |form: &Form| form.terms().fold(point[0].zero(), |sum, (monomial, c)| sum + term(monomial, c));
    let printed = match (&map.formula, source) {
        (Formula::Covers(formula), Shape::Covers(form)) => along(form.presentation.steps().chain([formula]), point)?,
        (Formula::Covers(_), Shape::Canonical(_)) => return Err(Fault::Contradiction("a map does not fit its source")),
        (Formula::Linear(rows), _) => rows.iter().map(|row| value(&Form::linear(row))).collect(),
        (Formula::Quotients { covers, .. }, _) => {
            covers.iter().map(|[top, bottom]| Ok(value(top) * value(bottom).inverted()?)).collect::<Trial<_>>()?
        }
    };
    match target {
        Shape::Covers(form) => along(form.presentation.steps_back(), printed),
        Shape::Canonical(_) => Ok(printed),
    }
}

impl Ends {
    /// The end whose parametrisation is evaluated beside that of the source.
    fn sampled(&self) -> &End {
        self.last_step.as_ref().map_or(&self.target, |(middle, _)| middle)
    }

    /// Whether the samples of the source are spread over its sheets.
    pub fn spreads(&self) -> bool {
        matches!((&self.source.shape, &self.target.shape), (Shape::Canonical(_), Shape::Covers(_)))
            && self.sampled().origin.graph().level < self.map.source.level()
    }

    /// Between covers of two star lines, the largest prime that divides N once and does not divide M.
    pub fn dropped_prime(&self) -> Option<i64> {
        let is_over_a_line = |end: &End| matches!(end.origin, Origin::StarLine(_));
        self.map.dropped_prime().filter(|_| is_over_a_line(&self.source) && is_over_a_line(&self.target))
    }

    /// Runs a task on the samplers of both ends, from so many digits more than the source took, until it succeeds.
    pub fn with_samplers<T>(&self, digits: usize, mut task: impl FnMut(Sampler, Sampler) -> Trial<T>) -> Result<T> {
        let (source, sampled) = (&self.source, self.sampled());
        source.origin.parametrise(DecimalDigits(source.digits.0 + digits), &mut |above| {
            let field = above.atlas().field();
            // Too few digits for the second curve, or for the task, must raise the precision of both.
            sampled.origin.parametrise(field.radix.decimal_digits(Words(field.length - 1)), &mut |below| {
                let mut attempt = || {
                    if below.atlas().field().length != field.length {
                        return Err(Fault::TooFewDigits);
                    }
                    progress::stage(|| "evaluating both curves".into());
                    task(Sampler::new(above, &source.shape)?, Sampler::new(below, &sampled.shape)?)
                };
                Ok(attempt())
            })?
        })
    }

    /// The coordinates of so many points of the source, and those of their images.
    pub fn samples(&self, mut from: Sampler, to: Sampler, count: usize) -> Trial<[Matrix<Local>; 2]> {
        let Self { map, source, target, last_step } = self;
        if self.spreads() {
            from.spread(self.sampled().origin.graph().level, count)?;
        }
        let depth = if count > 1 { from.depth()?.max(to.depth()?) } else { 1 };
        let (from, to) = (from.points(count, depth)?, to.points(count, depth)?);
        let moved = |curve: &Curve, end: &End, mut points: Matrix<Local>| {
            let signs = signs(curve, &end.shape, curve.involution(map.divisor));
            let entries = points.iter_mut().flat_map(|point| point.iter_mut().zip(&signs));
            entries.filter(|(_, sign)| **sign < 0).for_each(|(entry, _)| *entry = -&*entry);
            points
        };
        let Some((middle, step)) = last_step else {
            return Ok([moved(&map.source, source, from), moved(&map.target, target, to)]);
        };
        let images = to.into_iter().map(|point| image(step, [&middle.shape, &target.shape], point));
        Ok([from, images.collect::<Trial<_>>()?])
    }
}
