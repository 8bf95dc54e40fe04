//! Polynomials over a finite field.
//!
//! A composite modulus that is too hard to factor does no harm: it acts like a prime until a zero divisor turns up.

use super::polynomial::Polynomial;
use super::ring::{PrimeField, Ring};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FinitePolynomial<R: Ring = PrimeField> {
    field: R,
    /// From the constant term up; the last is not zero.
    coefficients: Vec<R::Element>,
}

impl<R: Ring> FinitePolynomial<R> {
    /// The polynomial with some coefficients, from the constant term up.
    pub fn new(field: R, mut coefficients: Vec<R::Element>) -> Self {
        while coefficients.pop_if(|c| field.is_zero(c)).is_some() {}
        Self { field, coefficients }
    }

    pub fn reduction(field: R, f: &Polynomial) -> Self {
        Self::new(field, f.coefficients().iter().map(|c| field.image(c)).collect())
    }

    /// From the constant term up to the last that is not zero.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The degree, taken to be 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    #[inline]
    pub fn value(&self, x: &R::Element) -> R::Element {
        self.coefficients.iter().rev().fold(self.field.zero(), |value, c| self.field.multiply_add(&value, x, c))
    }

    pub fn derivative(&self) -> Self {
        let term = |(power, c): (usize, &R::Element)| self.field.times(&self.field.image(&power.into()), c);
        Self::new(self.field, self.coefficients.iter().enumerate().skip(1).map(term).collect())
    }

    /// self + factor other.
    pub fn plus_multiple(&self, factor: &R::Element, other: &Self) -> Self {
        let (field, rows) = (self.field, [&self.coefficients, &other.coefficients]);
        Self::new(field, field.combination(&[field.one(), factor.clone()], rows, rows[0].len().max(rows[1].len())))
    }

    pub fn times(&self, other: &Self) -> Self {
        let field = self.field;
        let mut sums = vec![field.unreduced(&field.zero()); self.coefficients.len() + other.degree()];
        for (power, c) in other.coefficients.iter().enumerate() {
            field.add_multiple(&mut sums[power..], c, &self.coefficients);
        }
        Self::new(field, field.reduce_all(&sums))
    }

    /// None unless the leading coefficient is a unit.
    pub fn monic(&self) -> Option<Self> {
        let inverse = self.field.inverse(self.coefficients.last()?)?;
        Some(Self::new(self.field, self.field.scaled(&self.coefficients, &inverse)))
    }

    /// The remainder by a monic divisor.
    pub fn remainder(&self, divisor: &Self) -> Self {
        let (field, degree) = (self.field, divisor.degree());
        let mut sums: Vec<R::Sum> = self.coefficients.iter().map(|c| field.unreduced(c)).collect();
        while let Some(shift) = sums.len().checked_sub(degree + 1) {
            let factor = field.negative(&field.reduce(&sums[shift + degree]));
            sums.pop();
            field.add_multiple(&mut sums[shift..], &factor, &divisor.coefficients[..degree]);
        }
        Self::new(field, field.reduce_all(&sums))
    }

    /// A greatest common divisor, by Euclid's algorithm; None if a zero divisor turns up.
    pub fn gcd(mut self, mut other: Self) -> Option<Self> {
        while !other.is_zero() {
            let divisor = other.monic()?;
            other = self.remainder(&divisor);
            self = divisor;
        }
        Some(self)
    }

    /// Whether it is not zero and has distinct roots.
    pub fn is_squarefree(&self) -> bool {
        self.clone().gcd(self.derivative()).is_some_and(|common| common.coefficients.len() == 1)
    }

    /// The multiplicity of an element as a root; 0 for the zero polynomial.
    pub fn multiplicity(&self, root: &R::Element) -> usize {
        if self.is_zero() || !self.field.is_zero(&self.value(root)) {
            return 0;
        }
        // Horner's scheme gives the quotient by x - root.
        let mut quotient = self.coefficients[1..].to_vec();
        for power in (1..quotient.len()).rev() {
            quotient[power - 1] = self.field.multiply_add(&quotient[power], root, &quotient[power - 1]);
        }
        1 + Self::new(self.field, quotient).multiplicity(root)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::ring::Residues;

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
            let [first, second] = [&f, &g].map(|f| FinitePolynomial::reduction(PrimeField(p), f));
            prop_assert_eq!(first.is_squarefree(), f.discriminant() % p != 0);
            prop_assert_eq!(first.times(&second), FinitePolynomial::reduction(PrimeField(p), &(&f * &g)));
            let degree = first.gcd(second).unwrap().degree();
            prop_assert_eq!(degree == 0, f.resultant(&g) % p != 0);
            let residues = Residues::new(p, 1);
            let [first, second] = [&f, &g].map(|f| FinitePolynomial::reduction(&residues, f));
            prop_assert_eq!(first.gcd(second).unwrap().degree(), degree);
        }

        #[test]
        fn a_planted_root_has_its_multiplicity(f in polynomials(), r in 0..7i64, power in 0..9usize) {
            prop_assume!(f.evaluate(&r.into()) % 7 != 0);
            let planted = &f * &Polynomial::new([-r, 1]).pow(power);
            prop_assert_eq!(FinitePolynomial::reduction(PrimeField(7), &planted).multiplicity(&r), power);
        }
    }
}
