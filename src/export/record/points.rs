//! The record of a point.

use serde::Serialize;

use super::{Coefficients, OneOf, or_word};
use crate::model::point::{Coordinates, Point};
use crate::number_field::Fraction;

#[derive(Serialize)]
pub struct PointRecord {
    degree: usize,
    field: Coefficients,
    /// Only on a cover of a line.
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<OneOf<Coefficients>>,
    coordinates: OneOf<AffineRecord, Vec<Coefficients>>,
}

#[derive(Serialize)]
struct AffineRecord {
    x: OneOf<ElementRecord>,
    y: Vec<ElementRecord>,
}

/// A quotient of two polynomials in a root of the field.
#[derive(Serialize)]
struct ElementRecord {
    coefficients: Coefficients,
    denominator: Coefficients,
}

impl PointRecord {
    pub fn new(point: &Point) -> Self {
        let element = |Fraction { numerator, denominator }| ElementRecord {
            coefficients: Coefficients::new(&numerator),
            denominator: Coefficients::new(&denominator),
        };
        let on_cover = |x: Option<Fraction>, y: Vec<Fraction>| {
            let affine =
                AffineRecord { x: or_word(x.map(element), "infinity"), y: y.into_iter().map(element).collect() };
            (Some(or_word(point.x().map(Coefficients::new), "infinity")), OneOf::First(affine))
        };
        let (x, coordinates) = match point.coordinates() {
            Coordinates::Homogeneous(entries) => (None, OneOf::Second(entries.iter().map(Coefficients::new).collect())),
            Coordinates::Affine { x, y } => on_cover(Some(x), y),
            Coordinates::AtInfinity { y } => on_cover(None, y),
        };
        Self { degree: point.degree(), field: Coefficients::new(point.field()), x, coordinates }
    }
}
