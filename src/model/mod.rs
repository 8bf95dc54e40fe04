//! Models of curves over Q: their function fields, normal forms, isomorphisms and points, and the reading of equations.
//!
//! Inside the crate every model is a list of *covers*: squarefree polynomials F_i, which stand for the smooth curve
//! Y_i^2 = F_i(x). The line has none. For y^2 + hy = f with h not zero, Y = 2y + h and F = 4f + h^2.

pub mod birational;
pub mod comparison;
pub mod conic;
pub mod elliptic;
pub mod function;
pub mod isomorphism;
pub mod normal_form;
pub mod points;
mod primitive_element;
pub mod reading;
pub mod reduction;
#[cfg(test)]
mod tests;
pub mod tower;

use function::{Function, FunctionField, Map};

use crate::arith::binary_form::BinaryForm;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::error::Result;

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
}

/// The double cover Y^2 = `polynomial` inside a fibre product: the product of some of its Y_i, divided by `root`.
#[derive(Clone, Debug)]
pub struct Character {
    /// The set of the i.
    pub factors: u32,
    pub polynomial: Polynomial,
    pub root: Polynomial,
}

/// All the double covers of the x-line inside a fibre product.
pub fn characters(covers: &[Polynomial]) -> Vec<Character> {
    let mut all = vec![Character { factors: 0, polynomial: Polynomial::one(), root: Polynomial::one() }];
    for (index, cover) in covers.iter().enumerate() {
        for position in 0..all.len() {
            let Character { factors, polynomial, root } = &all[position];
            let common = polynomial.gcd(cover).scaled(&big::gcd(&polynomial.content(), &cover.content()));
            let [first, second] = [polynomial, cover].map(|f| f.exact_quotient(&common).expect("a gcd divides"));
            all.push(Character { factors: factors | 1 << index, polynomial: &first * &second, root: root * &common });
        }
    }
    all.split_off(1)
}

/// The genus of Y^2 = F(x), for a squarefree F that is not constant.
pub fn cover_genus(f: &Polynomial) -> usize {
    f.degree().saturating_sub(1) / 2
}

/// The factors of the branch locus of some covers on the x-line.
pub fn branch_factors(covers: &[Polynomial]) -> Vec<BinaryForm> {
    BinaryForm::coprime_basis(&covers.iter().map(BinaryForm::branch_form).collect::<Vec<_>>())
}

/// The squarefree form whose roots are all the branch points of some covers.
pub fn branch_locus(covers: &[Polynomial]) -> BinaryForm {
    BinaryForm::product(&branch_factors(covers))
}

/// (c, s) with f = c s^2, where c has no repeated root and a squarefree content.
pub fn split_square(f: &Polynomial) -> Result<(Polynomial, Polynomial)> {
    let (rest, root) = f.split_square();
    let scale = big::split_square(&rest.content())?.1;
    Ok((rest.divided(&scale.pow(2)), root.scaled(&scale)))
}

/// f divided by the largest square in its content.
pub fn without_square_content(f: &Polynomial) -> Result<Polynomial> {
    Ok(f.divided(&big::split_square(&f.content())?.1.pow(2)))
}

/// The h with coefficients 0 and 1 such that f = h^2 modulo 4.
pub fn square_root_modulo_four(f: &Polynomial) -> Option<Polynomial> {
    let h = Polynomial::new(f.coefficients().iter().step_by(2).map(|c| big::residue(c, 2)));
    (f - &h.pow(2)).coefficients().iter().all(|c| c % 4 == 0).then_some(h)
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

    pub(crate) fn covers(&self) -> Vec<Polynomial> {
        match self {
            Self::Line => Vec::new(),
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

    /// A function of x and Y, written in the x and y of this model.
    pub(crate) fn in_own_coordinates(&self, function: &Function) -> Function {
        let Some(h) = self.linear_term() else { return function.clone() };
        let (even, odd) = (function.part(0), function.part(1));
        Function::new([(0, &even + &(&odd * h)), (1, odd.scaled(&2.into()))], function.denominator.clone()).reduced()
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
