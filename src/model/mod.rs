//! The kinds of model of a curve over Q: covers of a line, and canonical curves in projective space.

mod arithmetic;
pub mod covers;
pub mod given;
pub mod image;
pub mod morphism;
pub mod point;
pub mod projective;
mod quotients;
pub mod reduce;

use covers::function::{Function, FunctionField, Map, Monomial};
use covers::normal_form::NormalForm;
use projective::CanonicalModel;

use crate::arith::Integer;
use crate::arith::binary_form::{BinaryForm, square_root_modulo_four};
use crate::arith::form::Form;
use crate::arith::polynomial::Polynomial;

/// An equation of a curve over Q.
///
/// It prints as one would write it, and is parsed from an equation as people write it. An equation of another shape
/// than these, or with fractions, is parsed to an isomorphic model with the same x.
///
/// ```
/// let model: shimura::Model = r"$y^2 = -(x^2 + 3) \cdot 2$.".parse()?;
/// assert_eq!(model.to_string(), "y^2 = -2x^2 - 6");
/// assert!("y^2 = x^".parse::<shimura::Model>().is_err());
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The projective line, with coordinate x.
    Line,
    /// The smooth model of y^2 + h(x) y = f(x); also conics, quartics and Weierstrass cubics.
    Hyperelliptic {
        /// The right side.
        f: Polynomial,
        /// The coefficient of y.
        h: Polynomial,
    },
    /// The smooth model of y_i^2 = f_i(x) for all i; also a double cover of a conic without points.
    FibreProduct {
        /// The right sides.
        f: Vec<Polynomial>,
    },
    /// The image of a curve in projective space under its differentials x0, x1, ..., of which there are `genus`.
    Canonical {
        /// The genus, which is the number of variables.
        genus: usize,
        /// Generators of the ideal, by increasing degree. They are minimal, but for the cubics that are needed where
        /// the reduction at an odd prime outside DN is trigonal.
        equations: Vec<Form>,
    },
}

/// A model with its involutions and the invariants that go with its kind.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one for each curve")]
pub enum Shape {
    Covers(NormalForm),
    Canonical(CanonicalModel),
}

impl Shape {
    pub fn model(&self) -> Model {
        match self {
            Self::Covers(form) => form.model.clone(),
            Self::Canonical(curve) => Model::Canonical { genus: curve.genus, equations: curve.equations.clone() },
        }
    }
}

impl Model {
    /// The model with these covers. A single cover of positive genus takes a term in y if that lowers the discriminant.
    pub(crate) fn from_covers(covers: &[Polynomial]) -> Self {
        match covers {
            [] => Self::Line,
            [f] => match square_root_modulo_four(f).filter(|h| f.degree() > 2 && !h.is_zero()) {
                Some(h) => Self::Hyperelliptic { f: (f - &h.pow(2)).divided(&4.into()), h },
                None => Self::Hyperelliptic { f: f.clone(), h: Polynomial::default() },
            },
            _ => Self::FibreProduct { f: covers.to_vec() },
        }
    }

    /// The coefficient of y, if there is such a term.
    pub(crate) fn linear_term(&self) -> Option<&Polynomial> {
        match self {
            Self::Hyperelliptic { h, .. } if !h.is_zero() => Some(h),
            _ => None,
        }
    }

    /// The covers of the x-line. The line has none, and a canonical model has no x-line.
    pub(crate) fn covers(&self) -> Vec<Polynomial> {
        match self {
            Self::Line | Self::Canonical { .. } => Vec::new(),
            Self::Hyperelliptic { f, h } if h.is_zero() => vec![f.clone()],
            Self::Hyperelliptic { f, h } => vec![&f.scaled(&4.into()) + &h.pow(2)],
            Self::FibreProduct { f } => f.clone(),
        }
    }

    /// [a1, a2, a3, a4, a6], if this is a Weierstrass equation.
    pub(crate) fn weierstrass_coefficients(&self) -> Option<[Integer; 5]> {
        let Self::Hyperelliptic { f, h } = self else { return None };
        let coefficients = [h.coefficient(1), f.coefficient(2), h.coefficient(0), f.coefficient(1), f.coefficient(0)];
        (f.degree() == 3 && f.leading().is_one() && h.degree() <= 1).then(|| coefficients.map(Integer::clone))
    }

    pub(crate) fn from_weierstrass_coefficients([a1, a2, a3, a4, a6]: [Integer; 5]) -> Self {
        Self::Hyperelliptic { f: Polynomial::new([a6, a4, a2, Integer::ONE]), h: Polynomial::new([a3, a1]) }
    }

    /// The model as one would publish it: a Weierstrass equation as it is, and any other with its square completed.
    pub(crate) fn published(&self) -> Self {
        match (self.weierstrass_coefficients(), &self.covers()[..]) {
            (None, [f]) => Self::Hyperelliptic { f: f.clone(), h: Polynomial::default() },
            _ => self.clone(),
        }
    }

    /// A cover of a line in the coordinates 1/x and y/x^n, where its square completed has degree 2n or 2n - 1.
    pub(crate) fn at_infinity(&self) -> Self {
        let half = |cover: &Polynomial| cover.degree().div_ceil(2);
        let reversed = |f: &Polynomial, degree: usize| BinaryForm::new(f.clone(), degree).reversed().polynomial;
        match (self, &self.covers()[..]) {
            (Self::Hyperelliptic { f, h }, [cover]) => {
                Self::Hyperelliptic { f: reversed(f, 2 * half(cover)), h: reversed(h, half(cover)) }
            }
            (_, covers) => Self::FibreProduct { f: covers.iter().map(|f| reversed(f, 2 * half(f))).collect() },
        }
    }

    /// A function of x and Y, written in the x and y of this model.
    pub(crate) fn in_own_coordinates(&self, function: &Function) -> Function {
        let Some(h) = self.linear_term() else { return function.clone() };
        let (even, odd) = (function.part(Monomial::ONE), function.part(Monomial::Y));
        Function::linear(0, &even + &(&odd * h), odd.scaled(&2.into()), function.denominator.clone()).reduced()
    }

    /// A map from some source to the covers of this model, as a map to its own x and y.
    pub(crate) fn with_own_y(&self, source: &[Polynomial], map: &Map) -> Map {
        let Some(h) = self.linear_term() else { return map.clone() };
        let doubled = map.y[0].minus(&FunctionField(source).evaluate(h, &map.x));
        Map { x: map.x.clone(), y: vec![doubled.scaled(&Polynomial::one(), &Polynomial::constant(2)).reduced()] }
    }

    /// A map between the covers of this model and of a target, written in the coordinates of the two models.
    pub(crate) fn map_in_own_coordinates(&self, map: &Map, target: &Self) -> Map {
        let Map { x, y } = target.with_own_y(&self.covers(), map);
        Map { x: self.in_own_coordinates(&x), y: y.iter().map(|y| self.in_own_coordinates(y)).collect() }
    }
}
