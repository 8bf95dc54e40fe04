//! Isomorphisms over Q that lie above a Mobius map of the x-line. The submodules find those that do not.
//!
//! For hyperelliptic curves, and for elliptic curves given by cubics, there are no others. A Mobius map between two
//! binary forms preserves the absolute covariant T^2/H^3, where H is the Hessian and T the Jacobian of the form and H.
//! That function is not constant for a squarefree form of degree at least 3, so a point has finitely many possible
//! images, and three points determine the map.

mod cubic_algebra;
pub mod descent;
pub mod over_conics;

use super::birational::lift;
use super::function::{Function, Map};
use super::{branch_locus, double_covers};
use crate::arith::binary_form::{BinaryForm, Mobius, ProjectivePoint};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::error::Result;

/// Numerator and denominator of the absolute covariant.
fn covariant(form: &BinaryForm) -> [BinaryForm; 2] {
    let hessian = form.hessian();
    let jacobian = form.jacobian(&hessian);
    [BinaryForm::product([&jacobian; 2]), BinaryForm::product([&hessian; 3])]
}

/// Some points of one line, each with the form that vanishes where the covariant of another has the same value.
fn level_sets(
    [[top, bottom], [other_top, other_bottom]]: [[BinaryForm; 2]; 2],
    count: usize,
) -> (Vec<ProjectivePoint>, Vec<BinaryForm>) {
    let points = (2..).map(|x: i64| [x.into(), Integer::ONE]).filter(|x| !bottom.evaluate(x).is_zero());
    let level_set = |x: ProjectivePoint| {
        let equation =
            &other_top.polynomial.scaled(&bottom.evaluate(&x)) - &other_bottom.polynomial.scaled(&top.evaluate(&x));
        (x, BinaryForm::new(equation, top.degree).primitive())
    };
    points.take(count).map(level_set).unzip()
}

/// All the m over Q such that `target` composed with m is a multiple of `source`, for squarefree forms. The simplest
/// come first. There are none in degree below 3, where the list would be infinite.
pub fn mobius_maps(source: &BinaryForm, target: &BinaryForm) -> Result<Vec<Mobius>> {
    if source.degree != target.degree || source.degree < 3 {
        return Ok(Vec::new());
    }
    let (points, forms) = level_sets([source, target].map(covariant), 3);
    let images = forms.iter().map(BinaryForm::rational_roots).collect::<Result<Vec<_>>>()?;
    let from = Mobius::through([&points[0], &points[1], &points[2]]).inverse();
    let shape = source.primitive();
    let mut maps = Vec::new();
    for p in &images[0] {
        for (q, r) in images[1].iter().flat_map(|q| images[2].iter().map(move |r| (q, r))) {
            let m = Mobius::through([p, q, r]).after(&from);
            if !m.determinant().is_zero() && target.transformed(&m.primitive()).primitive() == shape {
                maps.push(m.primitive());
            }
        }
    }
    maps.sort_by_cached_key(|m| {
        (!m.c.is_zero(), [&m.a, &m.b, &m.c, &m.d].into_iter().map(big::abs).sum::<Integer>(), -&m.a)
    });
    Ok(maps)
}

fn base_maps(source: &[Polynomial], target: &[Polynomial]) -> Result<Vec<Mobius>> {
    if source.len() != target.len() {
        return Ok(Vec::new());
    }
    let [from, to] = [source, target].map(branch_locus);
    mobius_maps(&from, &to)
}

/// An isomorphism above a Mobius map, if there is one.
pub fn above_mobius(source: &[Polynomial], target: &[Polynomial]) -> Result<Option<Map>> {
    if source == target {
        return Ok(Some(Map::identity(source.len())));
    }
    Ok(base_maps(source, target)?.iter().find_map(|m| lift(source, target, m)))
}

/// The least squarefree constants by which the covers of the source must be multiplied to give the target, if any do.
pub fn twists(source: &[Polynomial], target: &[Polynomial]) -> Result<Option<Vec<Integer>>> {
    let characters = double_covers(target);
    let mut found = Vec::new();
    for m in base_maps(source, target)? {
        let constant = |cover: &Polynomial| {
            let moved = BinaryForm::branch_form(cover).transformed(&m.inverse()).polynomial;
            characters
                .iter()
                .find(|c| c.polynomial.primitive() == moved.primitive())
                .map(|c| c.polynomial.content() * moved.content())
        };
        if let Some(constants) = source.iter().map(constant).collect::<Option<Vec<Integer>>>() {
            found.push(constants.iter().map(|c| Ok(big::split_square(c)?.0)).collect::<Result<Vec<Integer>>>()?);
        }
    }
    Ok(found.into_iter().min_by_key(|constants| constants.iter().map(big::abs).product::<Integer>()))
}

/// A combination of functions with rational coefficients, in lowest terms.
pub fn combination<'a>(coefficients: impl IntoIterator<Item = &'a Rational>, functions: &[Function]) -> Function {
    let summands = coefficients.into_iter().zip(functions).filter(|(c, _)| !c.is_zero()).map(|(c, function)| {
        let (numerator, denominator) = big::parts(c);
        function.scaled(&Polynomial::constant(numerator), &Polynomial::constant(denominator))
    });
    summands.fold(Function::polynomial(Polynomial::default()), |sum, summand| sum.plus(&summand).reduced())
}
