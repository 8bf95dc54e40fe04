//! Polynomials in one variable over Z.

use std::fmt;
use std::iter::Product;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::DivRem;

use super::{Integer, big};
use crate::error::Result;
use crate::pari;

/// A polynomial in x with integer coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial {
    /// Constant term first, with no zero at the end.
    coefficients: Vec<Integer>,
}

impl Polynomial {
    /// The polynomial with these coefficients, constant term first.
    pub fn new<C: Into<Integer>>(coefficients: impl IntoIterator<Item = C>) -> Self {
        let mut coefficients: Vec<Integer> = coefficients.into_iter().map(Into::into).collect();
        while coefficients.last().is_some_and(Integer::is_zero) {
            coefficients.pop();
        }
        Self { coefficients }
    }

    /// The coefficients, constant term first; the zero polynomial has none.
    pub fn coefficients(&self) -> &[Integer] {
        &self.coefficients
    }

    /// The degree, taken to be 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub(crate) fn constant(value: impl Into<Integer>) -> Self {
        Self::new([value])
    }

    pub(crate) fn one() -> Self {
        Self::constant(1)
    }

    pub(crate) fn x() -> Self {
        Self::new([0, 1])
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub(crate) fn is_one(&self) -> bool {
        matches!(&self.coefficients[..], [c] if c.is_one())
    }

    pub(crate) fn coefficient(&self, power: usize) -> &Integer {
        static ZERO: Integer = Integer::ZERO;
        self.coefficients.get(power).unwrap_or(&ZERO)
    }

    pub(crate) fn leading(&self) -> &Integer {
        self.coefficient(self.degree())
    }

    pub(crate) fn map(&self, function: impl Fn(&Integer) -> Integer) -> Self {
        Self::new(self.coefficients.iter().map(function))
    }

    pub(crate) fn scaled(&self, factor: &Integer) -> Self {
        self.map(|c| c * factor)
    }

    /// The quotient by an integer that divides every coefficient.
    pub(crate) fn divided(&self, divisor: &Integer) -> Self {
        self.map(|c| c / divisor)
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    pub(crate) fn content(&self) -> Integer {
        big::content(&self.coefficients) * self.leading().signum()
    }

    /// The quotient by the content.
    pub(crate) fn primitive(&self) -> Self {
        self.divided(&self.content())
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        std::iter::repeat_n(self, exponent).product()
    }

    pub(crate) fn derivative(&self) -> Self {
        Self::new(self.coefficients.iter().enumerate().skip(1).map(|(power, c)| c * power))
    }

    pub(crate) fn evaluate(&self, x: &Integer) -> Integer {
        self.coefficients.iter().rev().fold(Integer::ZERO, |value, c| value * x + c)
    }

    /// f(x + shift).
    pub(crate) fn translated(&self, shift: &Integer) -> Self {
        let mut coefficients = self.coefficients.clone();
        for start in (0..self.degree()).rev() {
            for power in start..self.degree() {
                let term = &coefficients[power + 1] * shift;
                coefficients[power] += term;
            }
        }
        Self { coefficients }
    }

    /// denominator^degree f(numerator / denominator), for a degree not below that of f.
    pub(crate) fn composed(&self, degree: usize, numerator: &Self, denominator: &Self) -> Self {
        if denominator.is_one() && *numerator == Self::x() {
            return self.clone();
        }
        let (mut value, mut power) = (Self::constant(self.coefficient(degree).clone()), Self::one());
        for index in (0..degree).rev() {
            power = &power * denominator;
            value = &(&value * numerator) + &power.scaled(self.coefficient(index));
        }
        value
    }

    /// The quotient by a non-zero polynomial, if it lies in Z\[x\].
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        let mut rest = self.coefficients.clone();
        let mut quotient = vec![Integer::ZERO; rest.len().saturating_sub(divisor.degree())];
        for power in (0..quotient.len()).rev() {
            let (term, remainder) = (&rest[power + divisor.degree()]).div_rem(divisor.leading());
            if !remainder.is_zero() {
                return None;
            }
            for (target, c) in rest[power..].iter_mut().zip(&divisor.coefficients) {
                *target -= c * &term;
            }
            quotient[power] = term;
        }
        rest.iter().all(Integer::is_zero).then(|| Self::new(quotient))
    }

    /// The remainder of lc(divisor)^(difference of degrees + 1) f, for a divisor of no greater degree.
    pub(crate) fn pseudo_remainder(&self, divisor: &Self) -> Self {
        let mut rest = self.coefficients.clone();
        while rest.len() > divisor.degree() {
            let top = rest.pop().expect("the length is positive");
            let offset = rest.len() - divisor.degree();
            rest.iter_mut().for_each(|c| *c *= divisor.leading());
            for (target, c) in rest[offset..].iter_mut().zip(&divisor.coefficients) {
                *target -= c * &top;
            }
        }
        Self::new(rest)
    }

    /// The primitive gcd, read off the gcd of the values at a large power of 2 and proved by division
    /// (Char, Geddes and Gonnet, *GCDHEU*).
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let (f, g) = (self.primitive(), other.primitive());
        if f.is_zero() || g.is_zero() {
            return &f + &g;
        }
        let height = |f: &Self| f.coefficients.iter().map(big::bits).max().unwrap_or(0);
        let mut width = height(&f).min(height(&g)) + 8;
        loop {
            let (base, half) = (Integer::ONE << width, Integer::ONE << (width - 1));
            let (mut value, mut digits) = (big::gcd(&f.evaluate(&base), &g.evaluate(&base)), Vec::new());
            while !value.is_zero() {
                let quotient: Integer = (&value + &half) >> width;
                digits.push(value - (&quotient << width));
                value = quotient;
            }
            let candidate = Self::new(digits).primitive();
            if candidate.is_one() || f.exact_quotient(&candidate).and(g.exact_quotient(&candidate)).is_some() {
                return candidate;
            }
            width *= 2;
        }
    }

    /// (c, s) with f = c s^2, where c has no repeated root and s is primitive; f is not zero.
    pub(crate) fn split_square(&self) -> (Self, Self) {
        let repeated = self.gcd(&self.derivative());
        if repeated.degree() == 0 {
            return (self.clone(), Self::one());
        }
        // A root of multiplicity m has multiplicity m - 1 in the gcd, and floor(m/2) = ceil((m - 1)/2).
        let (odd, root) = repeated.split_square();
        let root = &odd * &root;
        (self.exact_quotient(&root.pow(2)).expect("the square divides by construction"), root)
    }

    /// The resultant, by the subresultant sequence (Cohen, *A Course in Computational Algebraic Number Theory*).
    pub(crate) fn resultant(&self, other: &Self) -> Integer {
        let (mut f, mut g) = (self.clone(), other.clone());
        let (mut leading, mut minor, mut sign) = (Integer::ONE, Integer::ONE, 1);
        while !f.is_zero() && !g.is_zero() {
            let (m, n) = (f.degree(), g.degree());
            if n == 0 {
                return g.leading().pow(m) * &minor / minor.pow(m) * sign;
            }
            sign *= 1 - 2 * (m * n % 2) as i64;
            if m < n {
                (f, g) = (g, f);
                continue;
            }
            let remainder = f.pseudo_remainder(&g).divided(&(leading * minor.pow(m - n)));
            (f, g) = (g, remainder);
            leading = f.leading().clone();
            minor = leading.pow(m - n) * &minor / minor.pow(m - n);
        }
        Integer::ZERO
    }

    /// The discriminant of a non-constant polynomial.
    pub(crate) fn discriminant(&self) -> Integer {
        self.resultant(&self.derivative()) / self.leading() * if self.degree() % 4 < 2 { 1 } else { -1 }
    }

    /// The primitive irreducible factors with their exponents, by increasing degree.
    pub(crate) fn factor(&self) -> Result<Vec<(Self, usize)>> {
        Ok(match self.degree() {
            0 => Vec::new(),
            1 => vec![(self.primitive(), 1)],
            _ => pari::factor_polynomial(&self.coefficients)?.into_iter().map(|(f, e)| (Self::new(f), e)).collect(),
        })
    }

    /// The non-zero terms from the highest down, as (coefficient, power).
    pub(crate) fn terms(&self) -> impl Iterator<Item = (&Integer, usize)> {
        self.coefficients.iter().zip(0..self.coefficients.len()).rev().filter(|(c, _)| !c.is_zero())
    }
}

/// Writes a sum of integer multiples of monomials, with `times` between them; the monomial 1 is the empty string.
pub fn write_sum<'a>(terms: impl IntoIterator<Item = (&'a Integer, String)>, times: &str) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms {
        text += match (text.is_empty(), big::is_negative(coefficient)) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match big::abs(coefficient) {
            size if monomial.is_empty() => size.to_string(),
            size if size.is_one() => monomial,
            size => format!("{size}{times}{monomial}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Some entries with commas between them.
pub fn list<T: ToString>(entries: impl IntoIterator<Item = T>) -> String {
    entries.into_iter().map(|entry| entry.to_string()).collect::<Vec<_>>().join(", ")
}

/// Writes a linear form in named variables.
pub fn write_linear(coefficients: &[Integer], variables: &[String]) -> String {
    write_sum(coefficients.iter().zip(variables.to_vec()).filter(|(c, _)| !c.is_zero()), "*")
}

/// A power of a variable in plain text; empty for the exponent 0.
pub fn write_power(variable: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => variable.into(),
        _ => format!("{variable}^{exponent}"),
    }
}

/// As one would write it: `7x^4 - x + 1`.
impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&write_sum(self.terms().map(|(c, power)| (c, write_power("x", power))), ""))
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        Polynomial::new((0..=self.degree().max(other.degree())).map(|i| self.coefficient(i) + other.coefficient(i)))
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: Self) -> Polynomial {
        Polynomial::new((0..=self.degree().max(other.degree())).map(|i| self.coefficient(i) - other.coefficient(i)))
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        self.map(|c| -c)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        let mut product = vec![Integer::ZERO; self.degree() + other.degree() + 1];
        for (a, i) in self.terms() {
            for (b, j) in other.terms() {
                product[i + j] += a * b;
            }
        }
        Polynomial::new(product)
    }
}

impl<'a> Product<&'a Polynomial> for Polynomial {
    fn product<I: Iterator<Item = &'a Polynomial>>(factors: I) -> Self {
        factors.fold(Self::one(), |product, factor| &product * factor)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn polynomials() -> impl Strategy<Value = Polynomial> {
        prop::collection::vec(-9..9i64, 2..6).prop_map(Polynomial::new).prop_filter("constant", |f| f.degree() > 0)
    }

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn resultants_are_multiplicative(f in polynomials(), g in polynomials(), h in polynomials()) {
            prop_assert_eq!(f.resultant(&(&g * &h)), f.resultant(&g) * f.resultant(&h));
            prop_assert_eq!((&f * &g).discriminant(), f.discriminant() * g.discriminant() * f.resultant(&g).pow(2));
            prop_assert_eq!(Polynomial::new([-3, 1]).resultant(&f), f.evaluate(&3.into()));
        }

        #[test]
        fn common_factors_and_squares_are_found(f in polynomials(), g in polynomials(), h in polynomials()) {
            prop_assert_eq!((&f * &h).gcd(&(&g * &h)), (&f.gcd(&g) * &h).primitive());
            prop_assert_eq!(f.gcd(&g).degree() > 0, f.resultant(&g).is_zero());
            let product = &f.pow(3) * &g.pow(2);
            let (rest, root) = product.split_square();
            prop_assert!(&rest * &root.pow(2) == product && (rest.degree() == 0 || !rest.discriminant().is_zero()));
        }
    }

    #[test]
    fn prints_as_one_writes() {
        assert_eq!(Polynomial::new([1, -1, 0, 0, -7]).to_string(), "-7x^4 - x + 1");
        assert_eq!(Polynomial::default().to_string(), "0");
    }
}
