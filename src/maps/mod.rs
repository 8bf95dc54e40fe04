//! Maps between the printed models: quotient maps, degeneracy maps and Hecke correspondences.
//!
//! A point of the upper half plane is a point of both curves. So both parametrisations are evaluated at the same
//! samples, each coordinate of the target is recognised as a function on the source, and the result is checked by
//! substitution and by its degree. Recognition from finitely many digits is not a proof.

mod checks;
mod correspondence;
mod degeneracy;
mod ends;
mod hecke;
mod interpolation;
mod kernel;
mod samples;
mod values;

use checks::Reduction;
use degeneracy::Degeneracy;
use ends::{End, Ends, printed_coordinates};
pub use hecke::ModularPolynomial;
use interpolation::{Combination, Sections, Unknown};
use samples::Sampler;

use crate::arith::big;
use crate::arith::bits::BitSet;
use crate::arith::form::Form;
use crate::arith::matrix;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::model::Shape;
use crate::model::covers::function::{Function, FunctionField, Map};
use crate::model::covers::normal_form::NormalForm;
use crate::model::covers::tower::Presentation;
use crate::model::morphism::{Formula, Morphism};
use crate::model::point::Point;
use crate::quaternion::atkin_lehner::Involution;
use crate::solve::Solver;
use crate::uniformisation::precision::Trial;
use crate::{limits, progress};

/// A quotient map or a degeneracy map, between the models that [`Solver::solve`] gives. It has passed its checks, and is
/// not proved. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct CurveMap {
    degeneracy: Degeneracy,
    morphism: Morphism,
}

/// A point with its image, to be written together. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct MappedPoint<'m> {
    pub(crate) map: &'m CurveMap,
    pub(crate) points: [Point; 2],
}

impl CurveMap {
    /// The curve on which it is defined.
    pub fn source(&self) -> &Curve {
        &self.degeneracy.source
    }

    /// The curve that it maps to.
    pub fn target(&self) -> &Curve {
        &self.degeneracy.target
    }

    /// The divisor d of the quotient of the levels that names the map. On modular curves it would be z -> dz.
    pub fn degeneracy(&self) -> i64 {
        self.degeneracy.divisor
    }

    /// The number of points in a general fibre.
    pub fn degree(&self) -> usize {
        self.degeneracy.degree()
    }

    /// The formula, which gives the images of points and can be composed.
    pub fn morphism(&self) -> &Morphism {
        &self.morphism
    }

    /// A point of the source with its [image](Morphism::image).
    ///
    /// # Errors
    /// As for the image.
    pub fn at(&self, point: &Point) -> Result<MappedPoint<'_>> {
        Ok(MappedPoint { map: self, points: [point.clone(), Error::catch(|| self.morphism.image(point))?] })
    }
}

/// The sign by which an involution multiplies the x and each Y of a printed cover, where it does, and then its own y.
fn printed_signs(curve: &Curve, form: &NormalForm, involution: Involution) -> Vec<Option<i64>> {
    let identity = Map::identity(form.presentation.covers.len());
    let is_same = |(m, _): &&(i64, Map)| curve.group.contains(curve.involution(*m) * involution);
    let action = form.presentation.involutions.iter().find(is_same).map_or(&identity, |(_, action)| action);
    let sign =
        |(image, own): (&Function, &Function)| (image == own).then_some(1).or((image.negated() == *own).then_some(-1));
    let pairs = [(&action.x, &identity.x)].into_iter().chain(action.y.iter().zip(&identity.y));
    pairs.map(sign).chain([(*action == identity).then_some(1)]).collect()
}

/// The coordinates of a cover of a line as quotients of sections on the source. From another cover they are those of
/// the covers that the two started from, where the involutions act by signs. A quotient of forms would grow under a
/// change of model, so from a canonical model they are the printed ones, with the own y of the model last.
fn interpolated(ends: &Ends, form: &NormalForm, reduction: Option<&Reduction>) -> Result<Vec<[Combination; 2]>> {
    // 1. The functions, and the involutions that multiply each by a sign.
    let Ends { map, source, target, .. } = ends;
    let is_printed = reduction.is_some();
    let classes = Involution::all(map.source.rank()).filter(|&w| map.source.group.reduce(w) == w);
    let group: Vec<Involution> = classes.filter(|&w| map.commutes_with(w)).collect();
    let covers = if is_printed { &form.presentation.covers[..] } else { form.presentation.origin() };
    let own = covers.first().filter(|_| is_printed && form.model.linear_term().is_some());
    let doubled_degrees = [2].into_iter().chain(covers.iter().chain(own).map(|cover| cover.degree()));
    let unknown = |(index, doubled): (usize, usize)| {
        let symmetry = |&w: &Involution| {
            let sign = if is_printed {
                printed_signs(&map.target, form, map.on_target(w))[index]?
            } else {
                interpolation::signs(&map.target, &target.shape, map.on_target(w))[index]
            };
            Some((interpolation::signs(&map.source, &source.shape, w), sign))
        };
        let degree = map.degree() * (doubled << covers.len()) / 2;
        Unknown { degree, symmetries: group.iter().filter_map(symmetry).collect() }
    };
    let unknowns: Vec<Unknown> = doubled_degrees.enumerate().map(unknown).collect();

    // 2. The size of the work.
    let mut sections = Sections::new(&source.shape, source.genus);
    let hardest = unknowns.iter().max_by_key(|unknown| sections.conditions(unknown)).expect("there is an x");
    let highest = unknowns.iter().max_by_key(|unknown| unknown.degree).expect("there is an x");
    let limit = if is_printed { limits::CANONICAL_MAP_COEFFICIENTS } else { limits::MAP_COEFFICIENTS };
    if sections.conditions(hardest) > limit || is_printed && highest.degree > limits::CANONICAL_FUNCTION_DEGREE {
        fail!(
            OutOfReach,
            "the map has degree {}, and coordinates of degree up to {} with about {} unknown coefficients; the limit is \
             {limit} coefficients{}",
            map.degree(),
            highest.degree,
            sections.conditions(hardest),
            if is_printed { format!(", and degree {}", limits::CANONICAL_FUNCTION_DEGREE) } else { String::new() }
        );
    }
    sections.extend(&source.shape, sections.sufficient(highest), reduction.map(|r| (r.prime, &r.points[..])))?;

    // 3. The quotients. One that was found is kept when the precision rises.
    let (mut quotients, count) = (Vec::new(), sections.samples(hardest));
    ends.with_samplers(if ends.spreads() { count } else { 2 * count }, |from, to| {
        let [from, mut to] = ends.samples(from, to, count)?;
        if is_printed {
            to = to.into_iter().map(|point| printed_coordinates(form, point)).collect::<Trial<_>>()?;
        }
        for (unknown, values) in unknowns.iter().zip(matrix::transpose(&to)).skip(quotients.len()) {
            quotients.push(sections.quotient(unknown, &from, &values)?);
        }
        Ok(())
    })?;
    Ok(quotients)
}

/// The map from a canonical model to a cover of a line.
fn from_canonical(ends: &Ends, form: &NormalForm, reduction: Option<&Reduction>) -> Result<Formula> {
    let normalised = |pair: &[_; 2]| {
        let forms = pair.each_ref().map(interpolation::form);
        let content = big::content(forms.iter().flat_map(Form::terms).map(|(_, c)| c));
        let factor = forms[1].terms().next().map_or(content.clone(), |(_, first)| &content * first.signum());
        forms.map(|form| Form::new(form.terms().map(|(monomial, c)| (monomial.to_vec(), c / &factor))))
    };
    let mut covers: Vec<[Form; 2]> = interpolated(ends, form, reduction)?.iter().map(normalised).collect();
    Ok(Formula::Quotients { own_y: form.model.linear_term().and_then(|_| covers.pop()), covers })
}

/// The map between two covers of a line. It is found between the covers that they started from.
fn between_covers(ends: &Ends, source: &Presentation, target: &NormalForm) -> Result<Formula> {
    let functions: Vec<Function> = if ends.dropped_prime().is_some() {
        correspondence::coordinates(ends, [source, &target.presentation])?
    } else {
        let function = |pair: &[_; 2]| {
            let [top, bottom] = pair.each_ref().map(interpolation::function);
            FunctionField(source.origin()).divide(&top, &bottom)
        };
        interpolated(ends, target, None)?.iter().map(function).collect::<Result<_>>()?
    };
    progress::stage(|| "simplifying the map".into());
    let mut y: Vec<Function> = functions.iter().map(|f| source.carried(f)).collect::<Result<_>>()?;
    let (field, map) = (FunctionField(&source.covers), Map { x: y.remove(0), y });
    target.presentation.steps().try_fold(map, |map, step| field.compose(&map, step)).map(Formula::Covers)
}

impl Solver {
    /// The map from a curve to a quotient of it, or to a curve of lower level. A degeneracy map is named by a divisor of
    /// the quotient of the levels; without one, it is the least that the two groups allow.
    ///
    /// ```
    /// let solver = shimura::Solver::default();
    /// let map = solver.map(&"6.5/2,3".parse()?, &"6/star".parse()?, None)?;
    /// assert_eq!(map.degree(), 6);
    /// let point = &solver.cm_points(map.source(), -19)?.points()[0].clone();
    /// assert_eq!(map.morphism().image(point)?.to_string(), "x = 1024/2187");
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidInput`] if there is no such map, with the quotient that has one; [`Error::OutOfReach`] if a curve
    /// is out of reach, or the map is past a limit.
    pub fn map(&self, source: &Curve, target: &Curve, degeneracy: Option<i64>) -> Result<CurveMap> {
        Error::catch(|| self.checked_map(Degeneracy::new(source, target, degeneracy)?))
    }

    fn checked_map(&self, map: Degeneracy) -> Result<CurveMap> {
        let [source, target] = [End::new(self, &map.source)?, End::new(self, &map.target)?];
        let reduction = Reduction::new(&source.shape.model(), map.source.level() * map.source.discriminant())?;
        let mut ends = Ends { map, source, target, last_step: None };
        let morphism = if let Some(prime) = ends.dropped_prime().filter(|&prime| prime < ends.map.index()) {
            let [first, second] = ends.map.split_at(prime)?;
            self.checked_map(first)?.morphism.compose(&self.checked_map(second)?.morphism)?
        } else {
            if !ends.map.keeps_an_end() {
                let step = ends.map.last_step()?;
                ends.last_step = Some((End::new(self, &step.source)?, self.checked_map(step)?.morphism));
            }
            let formula = match (&ends.source.shape, &ends.target.shape) {
                (Shape::Covers(source), Shape::Covers(target)) => between_covers(&ends, &source.presentation, target)?,
                (Shape::Canonical(_), Shape::Covers(target)) => from_canonical(&ends, target, reduction.as_ref())?,
                (_, Shape::Canonical(_)) => {
                    let count = ends.source.genus + 2;
                    let rows = |from: Sampler, to: Sampler| interpolation::linear_map(&ends.samples(from, to, count)?);
                    Formula::Linear(ends.with_samplers(2 * count, rows)?)
                }
            };
            Morphism::new(ends.source.shape.model(), ends.target.shape.model(), formula)
        };
        progress::stage(|| "checking the map".into());
        checks::check(&morphism, ends.map.degree(), reduction.as_ref())?;
        Ok(CurveMap { degeneracy: ends.map, morphism })
    }
}
