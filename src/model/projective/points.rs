//! Closed points of a canonical model, from a parametrisation of a finite set by the roots of a polynomial.

use std::sync::Arc;

use crate::arith::polynomial::Polynomial;
use crate::error::{Error, Result, fail};
use crate::model::Model;
use crate::model::covers::points::CANONICAL_DEGREE;
use crate::model::point::Point;
use crate::number_field::{Fraction, SimpleExtension};

/// The point at a root of an irreducible polynomial, with coordinates of lower degree and without content.
fn closed_point(model: &Arc<Model>, mut field: Polynomial, coordinates: &[Polynomial]) -> Result<Point> {
    // Every remainder is multiplied by the same power of the leading coefficient.
    let top = coordinates.iter().map(Polynomial::degree).fold(field.degree(), usize::max);
    let remainder = |f: &Polynomial| match f.degree().checked_sub(field.degree()) {
        Some(_) => f.pseudo_remainder(&field).scaled(&field.leading().pow(top - f.degree())),
        None => f.scaled(&field.leading().pow(top + 1 - field.degree())),
    };
    let mut coordinates: Vec<Polynomial> = coordinates.iter().map(remainder).collect();
    let Some(first) = coordinates.iter().position(|f| !f.is_zero()) else {
        fail!(CheckFailed, "all the coordinates of a CM point vanish");
    };
    if field.degree() <= CANONICAL_DEGREE {
        let quotient = |f: &Polynomial| Fraction { numerator: f.clone(), denominator: coordinates[first].clone() };
        let canonical =
            SimpleExtension { polynomial: field, elements: coordinates.iter().map(quotient).collect() }.canonical()?;
        let common: Polynomial = canonical.elements.iter().map(|element| &element.denominator).product();
        let cleared =
            |element: &Fraction| element.numerator.scaled(&(common.leading() / element.denominator.leading()));
        (field, coordinates) = (canonical.polynomial.clone(), canonical.elements.iter().map(cleared).collect());
    }
    Point::homogeneous(Arc::clone(model), field, coordinates)
        .map_err(|_| Error::CheckFailed("a CM point is not on the curve".into()))
}

/// The points whose coordinates are the values of some polynomials at the simple roots of another, by increasing degree.
/// Each is checked against the equations.
pub fn closed_points(model: &Arc<Model>, roots: &Polynomial, coordinates: &[Polynomial]) -> Result<Vec<Point>> {
    let points = roots.factor()?.into_iter().filter(|&(_, multiplicity)| multiplicity == 1);
    let points = points.map(|(factor, _)| closed_point(model, factor, coordinates));
    let mut points: Vec<Point> = points.collect::<Result<_>>()?;
    points.sort_by_cached_key(Point::sort_key);
    Ok(points)
}
