//! Polynomials modulo a prime, which may be a machine integer below 2^31 or an integer of any size.
//!
//! Greatest common divisors are taken without inverses. So a composite modulus that is too hard to factor does no harm:
//! it acts like a prime until a zero divisor turns up.

use std::ops::{Add, Mul, Rem, Sub};

use super::polynomial::Polynomial;
use super::{Integer, big};

/// The type of a modulus, and of the residues in [0, p).
pub trait Residue:
    Clone + PartialEq + From<i64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Rem<Output = Self>
{
    fn of(n: &Integer, p: &Self) -> Self;
}

impl Residue for i64 {
    fn of(n: &Integer, p: &Self) -> Self {
        big::residue(n, *p)
    }
}

impl Residue for Integer {
    fn of(n: &Integer, p: &Self) -> Self {
        big::modulo(n, p)
    }
}

/// A polynomial over F_p.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FinitePolynomial<R = i64> {
    /// From the constant term up; the last is not zero.
    coefficients: Vec<R>,
    p: R,
}

impl<R: Residue> FinitePolynomial<R> {
    /// The polynomial with some coefficients, which are not negative, from the constant term up.
    pub fn new(coefficients: impl IntoIterator<Item = R>, p: &R) -> Self {
        Self { coefficients: coefficients.into_iter().map(|c| c % p.clone()).collect(), p: p.clone() }.trimmed()
    }

    pub fn reduction(f: &Polynomial, p: &R) -> Self {
        Self { coefficients: f.coefficients().iter().map(|c| R::of(c, p)).collect(), p: p.clone() }.trimmed()
    }

    fn trimmed(mut self) -> Self {
        while self.coefficients.pop_if(|c| *c == R::from(0)).is_some() {}
        self
    }

    /// From the constant term up to the last that is not zero.
    pub fn coefficients(&self) -> &[R] {
        &self.coefficients
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The degree, taken to be 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub fn derivative(&self) -> Self {
        Self::new((0..).zip(&self.coefficients).skip(1).map(|(power, c)| R::from(power) * c.clone()), &self.p)
    }

    /// Adds factor x^shift other, without trimming.
    fn accumulate(&mut self, factor: &R, shift: usize, other: &Self) {
        let length = self.coefficients.len().max(shift + other.coefficients.len());
        self.coefficients.resize(length, R::from(0));
        for (c, d) in self.coefficients[shift..].iter_mut().zip(&other.coefficients) {
            *c = (c.clone() + factor.clone() * d.clone()) % self.p.clone();
        }
    }

    /// self + factor other.
    pub fn plus_multiple(mut self, factor: &R, other: &Self) -> Self {
        self.accumulate(factor, 0, other);
        self.trimmed()
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::new([], &self.p);
        other.coefficients.iter().enumerate().for_each(|(power, c)| product.accumulate(c, power, self));
        product.trimmed()
    }

    /// The remainder by a monic divisor. By any other that is not zero, it is right up to a unit.
    pub fn remainder(mut self, divisor: &Self) -> Self {
        let leading = divisor.coefficients.last().expect("the divisor is not zero");
        while let Some(shift) = self.coefficients.len().checked_sub(divisor.coefficients.len()) {
            let minus_top = self.p.clone() - self.coefficients[self.degree()].clone();
            if *leading != R::from(1) {
                self.coefficients.iter_mut().for_each(|c| *c = c.clone() * leading.clone() % self.p.clone());
            }
            self.accumulate(&minus_top, shift, divisor);
            self = self.trimmed();
        }
        self
    }

    /// A greatest common divisor, which need not be monic.
    pub fn gcd(mut self, mut other: Self) -> Self {
        while !other.is_zero() {
            let remainder = self.remainder(&other);
            self = std::mem::replace(&mut other, remainder);
        }
        self
    }

    /// Whether it is not zero and has distinct roots.
    pub fn is_squarefree(&self) -> bool {
        !self.is_zero() && self.clone().gcd(self.derivative()).degree() == 0
    }

    /// The values of Horner's scheme at a point: the quotient by x - r from the top, and then the value at r.
    fn horner(&self, r: &R) -> impl Iterator<Item = R> {
        self.coefficients.iter().rev().scan(R::from(0), move |value, c| {
            *value = (value.clone() * r.clone() + c.clone()) % self.p.clone();
            Some(value.clone())
        })
    }

    /// The multiplicity of a residue as a root; 0 for the zero polynomial.
    pub fn multiplicity(&self, r: &R) -> usize {
        if self.horner(r).last() != Some(R::from(0)) {
            return 0;
        }
        let quotient: Vec<R> = self.horner(r).take(self.degree()).collect();
        1 + Self::new(quotient.into_iter().rev(), &self.p).multiplicity(r)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn polynomials() -> impl Strategy<Value = Polynomial> {
        prop::collection::vec(-30..30i64, 2..8).prop_map(Polynomial::new).prop_filter("constant", |f| f.degree() > 0)
    }

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn common_roots_are_seen_by_the_resultant(
            f in polynomials(),
            g in polynomials(),
            p in prop::sample::select(vec![2, 3, 5, 13]),
        ) {
            prop_assume!(f.leading() % p != 0);
            let [first, second] = [&f, &g].map(|f| FinitePolynomial::reduction(f, &p));
            prop_assert_eq!(first.is_squarefree(), f.discriminant() % p != 0);
            prop_assert_eq!(first.times(&second), FinitePolynomial::reduction(&(&f * &g), &p));
            let degree = first.gcd(second).degree();
            prop_assert_eq!(degree == 0, f.resultant(&g) % p != 0);
            let [first, second] = [&f, &g].map(|f| FinitePolynomial::reduction(f, &Integer::from(p)));
            prop_assert_eq!(first.gcd(second).degree(), degree);
        }

        #[test]
        fn a_planted_root_has_its_multiplicity(f in polynomials(), r in 0..7i64, power in 0..9usize) {
            prop_assume!(f.evaluate(&r.into()) % 7 != 0);
            let planted = &f * &Polynomial::new([-r, 1]).pow(power);
            prop_assert_eq!(FinitePolynomial::reduction(&planted, &7).multiplicity(&r), power);
        }
    }
}
