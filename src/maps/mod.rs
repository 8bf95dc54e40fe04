//! Maps between the printed models: quotient maps, degeneracy maps and Hecke correspondences.
//!
//! A point of the upper half plane is a point of both curves. So both parametrisations are evaluated at the same
//! samples, each coordinate of the target is recognised as a function on the source, and the result is checked by
//! substitution and by its degree. Recognition from finitely many digits is not a proof.

mod checks;
mod degeneracy;
mod ends;
mod hecke;
mod interpolation;
mod samples;

use checks::Reduction;
use degeneracy::Degeneracy;
use ends::{End, Ends, printed_coordinates};
pub use hecke::ModularPolynomial;
use interpolation::{Sections, Unknown};

use crate::arith::big;
use crate::arith::bits::BitSet;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::model::Shape;
use crate::model::covers::function::{Function, FunctionField, Map};
use crate::model::covers::normal_form::NormalForm;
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

/// The map to a cover of a line. From another cover it is found between the covers that the two started from, where
/// the involutions act by signs. A quotient of forms would grow under a change of model, so those are found as printed.
fn onto_cover(ends: &Ends, form: &NormalForm, reduction: Option<&Reduction>) -> Result<Formula> {
    // 1. The functions, and the involutions that multiply each by a sign.
    let Ends { map, source, target, .. } = ends;
    let is_printed = reduction.is_some();
    let acts = |&w: &Involution| if is_printed { map.is_invariant(w) } else { map.commutes_with(w) };
    let classes = Involution::all(map.source.rank()).filter(|&w| map.source.group.reduce(w) == w);
    let group: Vec<Involution> = classes.filter(acts).collect();
    let signs = group.iter().map(|&w| interpolation::signs(&map.target, &target.shape, map.on_target(w)));
    let signs: Matrix<i64> = matrix::transpose(&signs.collect::<Vec<_>>());
    let covers = if is_printed { &form.presentation.covers[..] } else { form.presentation.origin() };
    let own = covers.first().filter(|_| is_printed && form.model.linear_term().is_some());
    let doubled_degrees = [2].into_iter().chain(covers.iter().chain(own).map(|cover| cover.degree()));
    let unknown = |(index, doubled): (usize, usize)| Unknown {
        degree: map.degree() * (doubled << covers.len()) / 2,
        signs: if is_printed { vec![1; group.len()] } else { signs[index].clone() },
    };
    let unknowns: Vec<Unknown> = doubled_degrees.enumerate().map(unknown).collect();

    // 2. The size of the work.
    let mut sections = Sections::new(&map.source, &source.shape, source.genus, &group);
    let largest = unknowns.iter().max_by_key(|unknown| unknown.degree).expect("there is an x");
    let limit = if is_printed { limits::CANONICAL_MAP_COEFFICIENTS } else { limits::MAP_COEFFICIENTS };
    if sections.conditions(largest) > limit || is_printed && largest.degree > limits::CANONICAL_FUNCTION_DEGREE {
        fail!(
            OutOfReach,
            "the map has degree {}, and a coordinate of degree {} with about {} unknown coefficients; the limit is {limit} \
             coefficients{}",
            map.degree(),
            largest.degree,
            sections.conditions(largest),
            if is_printed { format!(", and degree {}", limits::CANONICAL_FUNCTION_DEGREE) } else { String::new() }
        );
    }
    sections.extend(&source.shape, sections.sufficient(largest), reduction.map(|r| (r.prime, &r.points[..])))?;

    // 3. The quotients. One that was found is kept when the precision rises.
    let mut quotients = Vec::new();
    ends.with_samples(sections.samples(largest), |from, mut to| {
        if is_printed {
            to = to.into_iter().map(|point| printed_coordinates(form, point)).collect::<Trial<_>>()?;
        }
        for (unknown, values) in unknowns.iter().zip(matrix::transpose(&to)).skip(quotients.len()) {
            quotients.push(sections.quotient(unknown, &from, &values)?);
        }
        Ok(())
    })?;

    // 4. The formula.
    progress::stage(|| "simplifying the map".into());
    let Shape::Covers(NormalForm { presentation, .. }) = &source.shape else {
        let normalised = |pair: &[_; 2]| {
            let forms = pair.each_ref().map(interpolation::form);
            let content = big::content(forms.iter().flat_map(Form::terms).map(|(_, c)| c));
            let factor = forms[1].terms().next().map_or(content.clone(), |(_, first)| &content * first.signum());
            forms.map(|form| Form::new(form.terms().map(|(monomial, c)| (monomial.to_vec(), c / &factor))))
        };
        let mut covers: Vec<[Form; 2]> = quotients.iter().map(normalised).collect();
        return Ok(Formula::Quotients { own_y: own.and_then(|_| covers.pop()), covers });
    };
    let function = |pair: &[_; 2]| {
        let [top, bottom] = pair.each_ref().map(interpolation::function);
        presentation.carried(&FunctionField(presentation.origin()).divide(&top, &bottom)?)
    };
    let mut y: Vec<Function> = quotients.iter().map(function).collect::<Result<_>>()?;
    let field = FunctionField(&presentation.covers);
    form.presentation
        .steps()
        .try_fold(Map { x: y.remove(0), y }, |map, step| field.compose(&map, step))
        .map(Formula::Covers)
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
        let through = |step: Degeneracy| Ok((End::new(self, &step.source)?, self.checked_map(step)?.morphism));
        let last_step = if map.keeps_an_end() { None } else { Some(map.last_step().and_then(through)?) };
        let reduction = Reduction::new(&source.shape.model(), map.source.level() * map.source.discriminant())?;
        let ends = Ends { map, source, target, last_step };
        let formula = match &ends.target.shape {
            Shape::Covers(form) => onto_cover(&ends, form, reduction.as_ref())?,
            Shape::Canonical(_) => Formula::Linear(
                ends.with_samples(ends.source.genus + 2, |from, to| interpolation::linear_map(&from, &to))?,
            ),
        };
        let morphism = Morphism::new(ends.source.shape.model(), ends.target.shape.model(), formula);
        progress::stage(|| "checking the map".into());
        checks::check(&morphism, ends.map.degree(), reduction.as_ref())?;
        Ok(CurveMap { degeneracy: ends.map, morphism })
    }
}
