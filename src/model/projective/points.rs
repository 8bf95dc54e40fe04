//! Closed points of a canonical model, from a parametrisation of a finite set by the roots of a polynomial.

use std::collections::HashMap;

use super::CanonicalModel;
use crate::arith::big;
use crate::arith::polynomial::Polynomial;
use crate::error::{Result, certify};
use crate::model::covers::points::{CANONICAL_DEGREE, ClosedPoint};
use crate::number_field::{Fraction, SimpleExtension};

/// Whether some coordinates satisfy the equations at the roots of a primitive polynomial.
fn lies_on(model: &CanonicalModel, field: &Polynomial, coordinates: &[Polynomial]) -> bool {
    let mut products: HashMap<&[usize], Polynomial> = HashMap::new();
    model.equations.iter().all(|equation| {
        let mut value = Polynomial::default();
        for (monomial, coefficient) in equation.terms() {
            let product =
                products.entry(monomial).or_insert_with(|| monomial.iter().map(|&i| &coordinates[i]).product());
            value = &value + &product.scaled(coefficient);
        }
        value.exact_quotient(field).is_some()
    })
}

/// The point at a root of an irreducible polynomial, with coordinates of lower degree and without content.
fn closed_point(mut field: Polynomial, coordinates: &[Polynomial]) -> Result<ClosedPoint> {
    // Every remainder is multiplied by the same power of the leading coefficient.
    let top = coordinates.iter().map(Polynomial::degree).fold(field.degree(), usize::max);
    let remainder = |f: &Polynomial| match f.degree().checked_sub(field.degree()) {
        Some(_) => f.pseudo_remainder(&field).scaled(&field.leading().pow(top - f.degree())),
        None => f.scaled(&field.leading().pow(top + 1 - field.degree())),
    };
    let mut coordinates: Vec<Polynomial> = coordinates.iter().map(remainder).collect();
    let first = coordinates.iter().position(|f| !f.is_zero());
    certify!(first.is_some(), "all the coordinates of a CM point vanish");
    let first = first.unwrap_or(0);
    if field.degree() <= CANONICAL_DEGREE {
        let quotient = |f: &Polynomial| Fraction { numerator: f.clone(), denominator: coordinates[first].clone() };
        let canonical =
            SimpleExtension { polynomial: field, elements: coordinates.iter().map(quotient).collect() }.canonical()?;
        let common: Polynomial = canonical.elements.iter().map(|element| &element.denominator).product();
        let cleared =
            |element: &Fraction| element.numerator.scaled(&(common.leading() / element.denominator.leading()));
        (field, coordinates) = (canonical.polynomial.clone(), canonical.elements.iter().map(cleared).collect());
    }
    let content =
        big::content(coordinates.iter().flat_map(Polynomial::coefficients)) * coordinates[first].leading().signum();
    let homogeneous = coordinates.iter().map(|f| f.divided(&content)).collect();
    Ok(ClosedPoint { field, x: None, y: Vec::new(), own_y: Vec::new(), homogeneous })
}

/// The points whose coordinates are the values of some polynomials at the roots of another, by increasing degree. Each is
/// checked against the equations.
pub fn closed_points(
    model: &CanonicalModel,
    roots: &Polynomial,
    coordinates: &[Polynomial],
) -> Result<Vec<ClosedPoint>> {
    let mut points = Vec::new();
    for (factor, _) in roots.factor()? {
        let point = closed_point(factor, coordinates)?;
        certify!(lies_on(model, &point.field, &point.homogeneous), "a CM point is not on the curve");
        points.push(point);
    }
    points.sort_by_cached_key(|point| (point.field.degree(), point.field.clone(), point.homogeneous.clone()));
    Ok(points)
}
