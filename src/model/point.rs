//! Points of a model, with coordinates in a number field Q(a).
//!
//! On a cover of a line a point is kept in the coordinates x and Y of the covers, which completing the square does not
//! change. Above x = infinity, Y stands for Y/x^n, where its cover has degree 2n or 2n - 1.

use std::collections::HashMap;
use std::sync::Arc;

use super::Model;
use super::covers::function::{Function, Monomial};
use crate::arith::binary_form::{BinaryForm, ProjectivePoint};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, fail};
use crate::number_field::{Fraction, element};
use crate::pari::{Element, NumberField};

/// A point of a model, which stands for its Galois orbit. It prints as `(x, y) = (1, 2)` or `(1 : 0 : -1)`.
///
/// ```
/// let locus = shimura::Solver::default().cm_points(&"6/star".parse()?, -19)?;
/// let shimura::Coordinates::Affine { x, .. } = locus.points()[0].coordinates() else { unreachable!("it is finite") };
/// assert_eq!(x.rational().unwrap().to_string(), "1024/2187");
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub(super) model: Arc<Model>,
    pub(super) field: Polynomial,
    pub(super) position: Position,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Position {
    OnCovers {
        /// The minimal polynomial of x and its value, unless it is infinite.
        x: Option<(Polynomial, Fraction)>,
        y: Vec<Fraction>,
        /// The value of the coefficient of y, if the model has such a term.
        linear: Option<Fraction>,
    },
    /// Without content, and the first that is not zero has a positive leading coefficient.
    Homogeneous(Vec<Polynomial>),
}

/// The coordinates of a point in the variables of its model, in terms of a root of [`Point::field`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// On a cover of a line.
    Affine {
        /// The value of x.
        x: Fraction,
        /// The value of each y.
        y: Vec<Fraction>,
    },
    /// On a cover of a line, above x = infinity.
    AtInfinity {
        /// The value of each y/x^n, where its equation, with the square completed, has degree 2n or 2n - 1.
        y: Vec<Fraction>,
    },
    /// On a canonical model.
    Homogeneous(Vec<Polynomial>),
}

pub(super) fn rational_element(r: &Rational) -> Element {
    let (numerator, denominator) = big::parts(r);
    Element { numerator: vec![numerator], denominator }
}

impl Point {
    /// The model that it lies on.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// A polynomial that defines the field of the coordinates, and is x for Q. For a CM point that is the residue field,
    /// by the canonical polynomial of polredabs up to degree 12.
    pub fn field(&self) -> &Polynomial {
        &self.field
    }

    /// The degree of that field: for a CM point, the number of points in the orbit.
    pub fn degree(&self) -> usize {
        self.field.degree()
    }

    /// The minimal polynomial of the x-coordinate, or None if that is infinite or the model is canonical.
    pub fn x(&self) -> Option<&Polynomial> {
        if let Position::OnCovers { x: Some((minimal, _)), .. } = &self.position { Some(minimal) } else { None }
    }

    /// The x of a rational point of a cover of a line.
    pub(crate) fn abscissa(&self) -> ProjectivePoint {
        self.x().map_or([1, 0].map(Integer::from), |linear| [-linear.coefficient(0), linear.coefficient(1).clone()])
    }

    /// On a canonical model, the homogeneous coordinates, as polynomials in a root of [`Point::field`].
    pub fn homogeneous_coordinates(&self) -> Option<&[Polynomial]> {
        if let Position::Homogeneous(coordinates) = &self.position { Some(coordinates) } else { None }
    }

    /// The coordinates, on any kind of model.
    pub fn coordinates(&self) -> Coordinates {
        let (x, mut y, linear) = match self.position.clone() {
            Position::Homogeneous(coordinates) => return Coordinates::Homogeneous(coordinates),
            Position::OnCovers { x, y, linear } => (x, y, linear),
        };
        if let Some(linear) = linear {
            let [doubled, h] = [y.remove(0), linear].map(|f| Function::quotient(f.numerator, f.denominator));
            let own = doubled.minus(&h).scaled(&Polynomial::one(), &Polynomial::constant(2)).reduced();
            y.push(Fraction { numerator: own.part(Monomial::ONE), denominator: own.denominator });
        }
        match x {
            Some((_, x)) => Coordinates::Affine { x, y },
            None => Coordinates::AtInfinity { y },
        }
    }

    /// The same point on the [published](Model::published) model, which is the one that text shows.
    pub(crate) fn published(&self) -> Self {
        let mut point = Self { model: self.model.published().into(), ..self.clone() };
        if let (Position::OnCovers { linear, .. }, None) = (&mut point.position, point.model.linear_term()) {
            *linear = None;
        }
        point
    }

    /// The order in which points are listed: by degree, then by the polynomial of x or of the field.
    pub(super) fn sort_key(&self) -> (usize, Option<Polynomial>, Vec<Polynomial>) {
        match &self.position {
            Position::OnCovers { y, .. } => {
                (self.degree(), self.x().cloned(), y.iter().map(|y| y.numerator.clone()).collect())
            }
            Position::Homogeneous(coordinates) => (self.degree(), Some(self.field.clone()), coordinates.clone()),
        }
    }

    /// Whether it is the only point above x = infinity of a line or of a double cover of odd degree.
    pub(crate) fn is_the_point_at_infinity(&self) -> bool {
        let Position::OnCovers { x: None, y, .. } = &self.position else { return false };
        y.len() <= 1 && y.iter().all(|y| y.numerator.is_zero())
    }

    /// The rational point of a cover of a line with given x and Y. It must satisfy the equations.
    pub(crate) fn rational(model: Arc<Model>, [x, z]: &ProjectivePoint, y: &[Rational]) -> Result<Self> {
        let x = (!z.is_zero()).then(|| rational_element(&big::ratio(x.clone(), z.clone())));
        Self::on_covers(model, &Polynomial::x(), x, y.iter().map(rational_element).collect())
    }

    /// The rational point of a canonical model with given coordinates. It must satisfy the equations.
    pub(crate) fn projective(model: Arc<Model>, coordinates: &[Integer]) -> Result<Self> {
        Self::homogeneous(model, Polynomial::x(), coordinates.iter().cloned().map(Polynomial::constant).collect())
    }

    /// The point of a cover of a line with given x and Y in a field, or in Q if they lie there.
    pub(super) fn on_covers(
        model: Arc<Model>,
        field: &Polynomial,
        x: Option<Element>,
        y: Vec<Element>,
    ) -> Result<Self> {
        let is_rational = x.iter().chain(&y).all(|value| value.numerator.len() <= 1);
        let field = if is_rational { Polynomial::x() } else { field.clone() };
        let (numbers, covers) = (NumberField::new(field.coefficients())?, model.covers());
        let value = |f: &Polynomial, degree: usize| match &x {
            Some(x) => numbers.evaluate(&element(f), x),
            None => Ok(element(&Polynomial::constant(f.coefficient(degree).clone()))),
        };
        for (cover, y) in covers.iter().map(BinaryForm::branch_form).zip(&y) {
            if !numbers.add(&numbers.multiply(y, y)?, &value(&cover.polynomial, cover.degree)?.negated())?.is_zero() {
                fail!(InvalidInput, "the point is not on the curve");
            }
        }
        let linear = model.linear_term().map(|h| value(h, covers[0].degree().div_ceil(2))).transpose()?;
        let with_minimal = |x: Element| -> Result<_> {
            let power = Polynomial::new(numbers.characteristic_polynomial(&x)?);
            let minimal = power.exact_quotient(&power.gcd(&power.derivative())).expect("a gcd divides");
            Ok((minimal.primitive(), x.into()))
        };
        let x = x.map(with_minimal).transpose()?;
        let y = y.into_iter().map(Fraction::from).collect();
        Ok(Self { model, field, position: Position::OnCovers { x, y, linear: linear.map(Fraction::from) } })
    }

    /// The point of a canonical model whose coordinates are polynomials of lower degree in a root of a primitive one.
    pub(super) fn homogeneous(model: Arc<Model>, field: Polynomial, coordinates: Vec<Polynomial>) -> Result<Self> {
        let (Model::Canonical { equations, .. }, Some(first)) = (&*model, coordinates.iter().find(|f| !f.is_zero()))
        else {
            fail!(InvalidInput, "a point of a canonical model needs a coordinate that is not zero");
        };
        let content = big::content(coordinates.iter().flat_map(Polynomial::coefficients)) * first.leading().signum();
        let coordinates: Vec<Polynomial> = coordinates.iter().map(|f| f.divided(&content)).collect();
        let mut products: HashMap<&[usize], Polynomial> = HashMap::new();
        for equation in equations {
            let mut value = Polynomial::default();
            for (monomial, coefficient) in equation.terms() {
                let product =
                    products.entry(monomial).or_insert_with(|| monomial.iter().map(|&i| &coordinates[i]).product());
                value = &value + &product.scaled(coefficient);
            }
            if value.exact_quotient(&field).is_none() {
                fail!(InvalidInput, "the point is not on the curve");
            }
        }
        Ok(Self { model, field, position: Position::Homogeneous(coordinates) })
    }
}
