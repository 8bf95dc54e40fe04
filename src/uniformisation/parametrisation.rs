//! A printed model as a quotient of the p-adic upper half plane: its coordinates at a point, to some precision.
//!
//! Each method gives homogeneous coordinates of its own, on which the involutions act by signs, and knows exactly how
//! they are related to those of the printed model. A curve that is cut out by a function on its star curve gives only
//! the coordinates of that star curve, since the rest is exact algebra.

use super::charts::Atlas;
use super::germ::Germ;
use super::precision::Trial;
use crate::arith::matrix::Matrix;
use crate::arith::padic::{Generator, Local, Padic, PadicAlgebra, PadicField, Quadratic};
use crate::arith::small;
use crate::model::covers::function::Function;
use crate::model::covers::tower::Presentation;
use crate::quaternion::atkin_lehner::Character;

/// An element of K (x) Q_(p^2), as a combination of 1 and the generator of K with coefficients in Q_(p^2).
pub type Value = Quadratic<Local>;

pub trait Parametrisation {
    fn atlas(&self) -> &Atlas<'_>;

    /// The character of each coordinate.
    fn characters(&self) -> Vec<Character>;

    /// For each coordinate, enough terms of its series at a point whose stabiliser has at most some order.
    fn series(&self, germ: &Germ, ramification: usize) -> Trial<Matrix<Value>>;

    /// On a cover of a line, one or two functions that tell the points of a locus from others, on the covers that the
    /// presentation started from. They depend on a number. The first is of degree 1 in x, and the second is odd in Y_1.
    fn functions(&self, presentation: &Presentation, choice: i64) -> Vec<Function>;

    /// From the series at a point, the value (a : b) of each of those functions. On a canonical model there is one
    /// function, and a and b are followed by the coordinates. None if the number is a bad choice.
    fn values(&self, series: &[Vec<Value>], choice: i64) -> Trial<Option<Matrix<Value>>>;
}

/// A computation on a parametrisation, which is repeated with more digits until it succeeds.
pub type Task<'t, T> = &'t mut dyn FnMut(&dyn Parametrisation) -> Trial<T>;

/// The first discriminant that is 1 modulo 4 and in which a prime is inert.
pub fn inert_discriminant(prime: i64) -> i64 {
    (1..).map(|k| 1 - 4 * k).find(|&d| small::kronecker(d, prime) == -1).expect("p is inert somewhere")
}

/// The generator of Z_(p^2).
pub fn unramified(field: &'static PadicField) -> Generator {
    Generator::of_discriminant(field, inert_discriminant(field.radix.prime as i64).into())
}

/// The coordinates of a value over Q_p.
pub fn components(value: &Value) -> [&Padic; 4] {
    [&value.constant.constant, &value.constant.linear, &value.linear.constant, &value.linear.linear]
}

pub fn may_be_zero(value: &Value) -> bool {
    value.constant.may_be_zero() && value.linear.may_be_zero()
}

/// Some rows of values, divided by their common power of p.
pub fn normalised(rows: &[Vec<Value>]) -> Matrix<Value> {
    let least = rows.iter().flatten().map(Value::valuation).min().unwrap_or(0);
    crate::arith::matrix::map(rows, |value| value.shifted(-least))
}

/// The product of two polynomials.
pub fn product<T: PadicAlgebra>(f: &[T], g: &[T]) -> Vec<T> {
    let coefficient = |power: usize| {
        let terms = (power.saturating_sub(g.len() - 1)..f.len().min(power + 1)).map(|i| f[i].times(&g[power - i]));
        terms.reduce(|sum, term| sum.plus(&term))
    };
    (0..f.len() + g.len() - 1).filter_map(coefficient).collect()
}
