//! The values in Q_(p^2) of polynomials, functions and square roots.

use crate::arith::bits::BitSet;
use crate::arith::padic::{Local, PadicAlgebra};
use crate::arith::polynomial::Polynomial;
use crate::model::covers::function::Function;
use crate::uniformisation::parametrisation::{product, unramified};
use crate::uniformisation::precision::{Fault, Trial};

pub fn polynomial_at(f: &Polynomial, x: &Local) -> Local {
    let field = x.constant.field();
    let zero = unramified(field).integer(0);
    f.coefficients().iter().rev().fold(zero, |value, c| (value * x).plus_scalar(&field.large_integer(c)))
}

/// The value of a function at a point (x, Y_1, ...).
pub fn function_at(function: &Function, point: &[Local]) -> Trial<Local> {
    let mut sum = unramified(point[0].constant.field()).integer(0);
    for (monomial, f) in &function.terms {
        sum = sum + monomial.select(&point[1..]).fold(polynomial_at(f, &point[0]), |term, y| term * y);
    }
    Ok(sum * polynomial_at(&function.denominator, &point[0]).inverted()?)
}

/// Whether the square root of one number can be told from its opposite by that of another.
pub fn is_close(a: &Local, b: &Local) -> bool {
    (a - b).valuation() >= b.valuation() + if a.constant.field().radix.prime == 2 { 3 } else { 1 }
}

/// The square root of a number that is close to an approximation, by Newton's iteration.
pub fn root_near(square: &Local, approximation: &Local) -> Trial<Local> {
    let field = square.constant.field();
    if !is_close(&(approximation * approximation), square) {
        return Err(Fault::TooFewDigits);
    }
    let (half, mut root) = (field.integer(2).inverse()?, approximation.clone());
    for _ in 0..=field.integer(0).precision().ilog2() + 1 {
        root = (&root + square * root.inverted()?).scaled(&half);
    }
    Ok(root)
}

/// The first digits of the square root that comes first in a fixed order.
pub fn first_root(square: &Local) -> Trial<Local> {
    let (field, exponent) = (square.constant.field(), square.valuation());
    if square.precision() < exponent + 4 {
        return Err(Fault::TooFewDigits);
    }
    let size = i128::from(field.radix.prime.max(4));
    let digit = |n: i128| field.integer(n).shifted(exponent.div_euclid(2));
    let mut roots = (1..size * size).map(|code| square.like(digit(code % size), digit(code / size)));
    roots.find(|root| is_close(&(root * root), square)).ok_or(Fault::Contradiction("a point of a cover is not on it"))
}

/// Some numbers, divided by their common power of p.
pub fn primitive(values: &[Local]) -> Vec<Local> {
    let least = values.iter().map(Local::valuation).min().unwrap_or(0);
    values.iter().map(|value| value.shifted(-least)).collect()
}

/// The monic polynomial with given roots, of which there is at least one.
pub fn with_roots(roots: &[Local]) -> Vec<Local> {
    let one = unramified(roots[0].constant.field()).integer(1);
    roots.iter().fold(vec![one.clone()], |f, x| product(&f, &[-x, one.clone()]))
}
