//! The four Siegel forms on a printed model, and their values at points.

use std::array::from_fn;

use super::siegel::HALF_WEIGHTS;
use crate::arith::bits::BitSet;
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::form::Form;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{Rationals, Ring};
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, fail};
use crate::model::Model;
use crate::model::covers::function::{Function, Monomial};
use crate::model::image::branch;
use crate::model::point::{Coordinates, Point};

/// psi4, psi6, X10 and X12.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Forms {
    /// Polynomials in x and the Y, over powers of 2.
    Covers([Function; 4]),
    Canonical([Form; 4]),
}

/// The point of weighted projective space that a rational point maps to.
pub struct Value {
    pub forms: [Rational; 4],
    /// The derivatives along the curve, where the forms are read without a limit.
    pub slopes: Option<[Rational; 4]>,
}

/// The limit of four series, from their first terms and the orders of those.
fn limit(terms: [Option<(Rational, i64)>; 4]) -> [Rational; 4] {
    let slope = |k: usize| terms[k].as_ref().map(|(_, order)| order * 30 / HALF_WEIGHTS[k] as i64);
    let least = (0..4).filter_map(slope).min();
    from_fn(|k| terms[k].clone().filter(|_| slope(k) == least).map_or(Rational::ZERO, |(c, _)| c))
}

/// The derivatives in x at a point of some covers where none vanishes.
fn slopes(forms: &[Function; 4], covers: &[Polynomial], x: &Rational, y: &[Rational]) -> [Rational; 4] {
    let value = |f: &Polynomial| FinitePolynomial::reduction(Rationals, f).value(x);
    let rates: Vec<Rational> = covers.iter().map(|f| value(&f.derivative()) / value(f) * big::ratio(1, 2)).collect();
    let slope = |(monomial, f): (&Monomial, &Polynomial)| {
        let factor = monomial.select(&rates).fold(value(&f.derivative()), |sum, rate| sum + rate * value(f));
        monomial.select(y).fold(factor, |product, y| product * y)
    };
    forms
        .each_ref()
        .map(|f| f.terms.iter().map(slope).fold(Rational::ZERO, |sum, term| sum + term) / value(&f.denominator))
}

impl Forms {
    /// All the coefficients, in a fixed order.
    pub fn coefficients(&self) -> Vec<Integer> {
        match self {
            Self::Covers(forms) => {
                forms.iter().flat_map(|f| f.terms.values()).flat_map(Polynomial::coefficients).cloned().collect()
            }
            Self::Canonical(forms) => forms.iter().flat_map(Form::terms).map(|(_, c)| c.clone()).collect(),
        }
    }

    /// The same map with integer coefficients on a model with the same covers. Completing a square can halve them.
    pub fn integral_on(&self, model: &Model) -> Self {
        match self {
            Self::Covers(forms) if forms.iter().any(|f| !model.in_own_coordinates(f).denominator.is_one()) => {
                let scale = |k: usize| Polynomial::constant(1 << HALF_WEIGHTS[k]);
                Self::Covers(from_fn(|k| forms[k].scaled(&scale(k), &Polynomial::one()).reduced()))
            }
            _ => self.clone(),
        }
    }

    /// The values over a ring in which 2 is a unit, as a function of x and the Y, or of homogeneous coordinates.
    pub fn reduction<R: Ring>(&self, ring: R) -> impl Fn(&[R::Element]) -> [R::Element; 4] {
        let reduce = |f: &Function| {
            let parts = f.terms.iter().map(|(&monomial, f)| (monomial, FinitePolynomial::reduction(ring, f)));
            (parts.collect::<Vec<_>>(), ring.inverse(&ring.image(f.denominator.leading())).expect("2 is a unit"))
        };
        let reduced: Vec<_> =
            if let Self::Covers(forms) = self { forms.iter().map(reduce).collect() } else { Vec::new() };
        move |point| match self {
            Self::Canonical(forms) => forms.each_ref().map(|form| form.value(ring, point)),
            Self::Covers(_) => from_fn(|k| {
                reduced[k].0.iter().fold(ring.zero(), |sum, (monomial, f)| {
                    let factor =
                        monomial.select(&point[1..]).fold(reduced[k].1.clone(), |product, y| ring.times(&product, y));
                    ring.multiply_add(&factor, &f.value(&point[0]), &sum)
                })
            }),
        }
    }

    /// The images of the rational points of the smooth curve that have some coordinates. There is one, unless two covers
    /// vanish. Where all four forms vanish or have poles, it is their limit along the curve.
    pub fn values(&self, point: &Point) -> Result<Vec<Value>> {
        match (self, point.model(), point.coordinates()) {
            (Self::Covers(forms), model, coordinates) => {
                let tangent = |values: &[Rational; 4]| {
                    let Coordinates::Affine { x, y } = &coordinates else { return None };
                    let mut at: Vec<Rational> =
                        [x].into_iter().chain(y).map(|c| c.rational()).collect::<Option<_>>()?;
                    model.complete_square(Rationals, &mut at);
                    let is_plain = !at[1..].contains(&Rational::ZERO) && self.reduction(Rationals)(&at) == *values;
                    is_plain.then(|| slopes(forms, &model.covers(), &at[0], &at[1..]))
                };
                let value = |terms: Vec<Option<(Rational, i64)>>| {
                    let forms = limit(from_fn(|k| terms[k].clone()));
                    Value { slopes: tangent(&forms), forms }
                };
                Ok(point.first_terms(forms)?.into_iter().map(value).collect())
            }
            (Self::Canonical(forms), Model::Canonical { equations, .. }, Coordinates::Homogeneous(mut germ)) => {
                let mut terms = 1;
                loop {
                    branch::extend(equations, &mut germ, terms);
                    terms += 1;
                    let series = forms.each_ref().map(|form| branch::value(form, &germ, terms));
                    let orders = series.each_ref().map(|f| f.terms().last().map(|(_, order)| order));
                    // A form that still shows no term must be known to vanish to a higher weighted order.
                    let is_first = |k: usize| {
                        let precedes = |order: usize, other: usize| {
                            orders[other].is_some() || order * HALF_WEIGHTS[other] < terms * HALF_WEIGHTS[k]
                        };
                        orders[k].is_some_and(|order| (0..4).all(|other| precedes(order, other)))
                    };
                    if (0..4).any(is_first) {
                        let term = |k: usize, order: usize| Rational::from(series[k].coefficient(order).clone());
                        let forms = limit(from_fn(|k| orders[k].map(|order| (term(k, order), order as i64))));
                        return Ok(vec![Value {
                            forms,
                            slopes: orders.contains(&Some(0)).then(|| from_fn(|k| term(k, 1))),
                        }]);
                    }
                }
            }
            (Self::Canonical(_), ..) => fail!(InvalidInput, "the point is not on the model of the map"),
        }
    }
}

impl Model {
    /// Turns the x and y of a point into its x and Y.
    pub(super) fn complete_square<R: Ring>(&self, ring: R, point: &mut [R::Element]) {
        if let Some(h) = self.linear_term() {
            let linear = FinitePolynomial::reduction(ring, h).value(&point[0]);
            point[1] = ring.multiply_add(&ring.image(&2.into()), &point[1], &linear);
        }
    }
}
