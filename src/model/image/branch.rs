//! The first terms of forms along a canonical curve, at a rational point.
//!
//! One coordinate is constant and another is the parameter u. Each further term of the others solves a linear system
//! whose matrix is the Jacobian of the equations at the point.

use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};

/// The value of a form at some polynomials, up to so many terms.
pub fn value(form: &Form, point: &[Polynomial], terms: usize) -> Polynomial {
    let times =
        |f: Polynomial, &x: &usize| Polynomial::new((&f * &point[x]).coefficients().iter().take(terms).cloned());
    let term = |(monomial, c): (&[usize], &Integer)| monomial.iter().fold(Polynomial::constant(c.clone()), times);
    form.terms().map(term).fold(Polynomial::default(), |sum, term| &sum + &term)
}

/// Adds the term of some order to the coordinates along the curve, and keeps them integral.
pub fn extend(equations: &[Form], point: &mut [Polynomial], order: usize) {
    let constant = point.iter().position(|x| !x.coefficient(0).is_zero());
    let moving: Vec<usize> = (0..point.len()).filter(|&x| Some(x) != constant).collect();
    let slope = |form: &Form, variable: usize| {
        let moved =
            |(x, f): (usize, &Polynomial)| Polynomial::new([f.coefficient(0).clone(), u8::from(x == variable).into()]);
        value(form, &point.iter().enumerate().map(moved).collect::<Vec<_>>(), 2).coefficient(1).clone()
    };
    let row = |form: &Form| {
        let residual = value(form, point, order + 1).coefficient(order).clone();
        moving.iter().map(|&x| slope(form, x)).chain([residual]).map(Rational::from).collect()
    };
    let (rows, pivots) = matrix::echelon(&equations.iter().map(row).collect::<Matrix<Rational>>());
    // The first term is the tangent. After it the free coordinate stays, and the residual takes its place.
    let free = (0..moving.len()).find(|column| order == 1 && !pivots.contains(column)).unwrap_or(moving.len());
    let mut term = vec![Rational::ZERO; moving.len() + 1];
    term[free] = Rational::ONE;
    pivots.iter().zip(&rows).for_each(|(&pivot, row)| term[pivot] = -&row[free]);
    let (term, denominator) = big::clear_denominators(&term);
    point.iter_mut().for_each(|x| *x = x.scaled(&denominator));
    moving.iter().zip(term).for_each(|(&x, c)| point[x] = &point[x] + &Polynomial::x().pow(order).scaled(&c));
}

/// For each quotient of two forms that do not vanish on the curve, the coefficient and the exponent of its first term.
pub fn first_terms(equations: &[Form], point: &[Polynomial], quotients: &[[Form; 2]]) -> Vec<(Rational, i64)> {
    let (mut point, mut terms) = (point.to_vec(), 1);
    loop {
        let first = |form: &Form| {
            let series = value(form, &point, terms);
            series.coefficients().iter().zip(0..).find(|(c, _)| !c.is_zero()).map(|(c, order)| (c.clone(), order))
        };
        let ratio =
            |[top, bottom]: &[Form; 2]| first(top).zip(first(bottom)).map(|((a, m), (b, n))| (big::ratio(a, b), m - n));
        if let Some(found) = quotients.iter().map(ratio).collect() {
            return found;
        }
        (terms..2 * terms).for_each(|order| extend(equations, &mut point, order));
        terms *= 2;
    }
}
