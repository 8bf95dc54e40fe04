//! The algebra L = Q\[t\]/(t^3 + at + b) of an elliptic curve, which need not be a field.

use std::ops::{Add, Mul};

use crate::arith::binary_form::BinaryForm;
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Rational, big};
use crate::error::Result;

/// An element, as the matrix by which it multiplies 1, t and t^2. The first row holds its coefficients.
#[derive(Clone, Debug, PartialEq)]
pub struct Element(pub Matrix<Rational>);

impl Mul for &Element {
    type Output = Element;
    fn mul(self, other: Self) -> Element {
        Element(matrix::product(&self.0, &other.0))
    }
}

impl Add for &Element {
    type Output = Element;
    fn add(self, other: Self) -> Element {
        Element(self.0.iter().zip(&other.0).map(|(a, b)| a.iter().zip(b).map(|(a, b)| a + b).collect()).collect())
    }
}

impl Element {
    /// The root t of x^3 + ax + b.
    pub fn root(a: &Rational, b: &Rational) -> Self {
        let mut rows: Matrix<Rational> = matrix::identity(3);
        rows.rotate_left(1);
        rows[2] = vec![-b, -a, Rational::ZERO];
        Self(rows)
    }

    pub fn scalar(c: &Rational) -> Self {
        Self(matrix::identity(3)).scaled(c)
    }

    pub fn scaled(&self, c: &Rational) -> Self {
        Self(matrix::map(&self.0, |entry| entry * c))
    }

    /// The value here of a polynomial whose constant term comes first.
    pub fn polynomial(&self, coefficients: &[Rational]) -> Self {
        coefficients.iter().rev().fold(Self::scalar(&Rational::ZERO), |value, c| &(&value * self) + &Self::scalar(c))
    }

    pub fn inverse(&self) -> Option<Self> {
        matrix::inverse(&self.0).map(Self)
    }

    /// The trace, the second symmetric function of the eigenvalues, and the determinant.
    pub fn symmetric_functions(&self) -> [Rational; 3] {
        let m = &self.0;
        let cofactors = [[1, 2], [2, 0], [0, 1]].map(|[i, j]| matrix::wedge(&m[i], &m[j]));
        let sum = |term: &dyn Fn(usize) -> Rational| term(0) + term(1) + term(2);
        [sum(&|i| m[i][i].clone()), sum(&|i| cofactors[i][i].clone()), sum(&|j| &m[0][j] * &cofactors[0][j])]
    }

    fn has_distinct_eigenvalues(&self) -> bool {
        let [trace, second, norm] = self.symmetric_functions();
        !Polynomial::new(big::clear_denominators(&[-norm, second, -trace, Rational::ONE]).0).discriminant().is_zero()
    }

    /// A square root of a unit, if it has one in the algebra with a given root t.
    ///
    /// If s^2 = r and s^3 - us^2 + vs - w = 0, then w^2 is the norm of r, u^2 - 2v is its trace, and v^2 - 2uw is its
    /// second symmetric function. So u is a rational root of a quartic, and s = (ur + w)/(r + v). That denominator is a
    /// unit if r has distinct eigenvalues, which a square factor brings about.
    pub fn square_root(&self, root: &Self) -> Result<Option<Self>> {
        let factors = (0..).map(|k: i64| root.polynomial(&[Rational::ONE, k.into()]));
        let mut units = factors.filter_map(|factor| Some((factor.inverse()?, &(&factor * &factor) * self)));
        let found = units.find(|(_, r)| r.has_distinct_eigenvalues() || r.inverse().is_none());
        let (undo, r) = found.expect("all but finitely many factors serve");
        let [trace, second, norm] = r.symmetric_functions();
        let Some(w) = big::rational_root(&norm, 2) else { return Ok(None) };
        let number = |n: i64| Rational::from(n);
        let quartic = [trace.pow(2) - number(4) * second, number(-8) * &w, number(-2) * &trace, number(0), number(1)];
        let roots = BinaryForm::new(Polynomial::new(big::clear_denominators(&quartic).0), 4).rational_roots()?;
        let mut candidates = roots.into_iter().filter_map(|[numerator, denominator]| {
            let u = big::ratio(numerator, denominator);
            let v = (u.pow(2) - &trace) / number(2);
            Some(&(&r.polynomial(&[w.clone(), u]) * &r.polynomial(&[v, Rational::ONE]).inverse()?) * &undo)
        });
        Ok(candidates.find(|s| s * s == *self))
    }
}
