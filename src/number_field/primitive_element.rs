//! A primitive element of L(sqrt R_1, ..., sqrt R_m), where L = Q(a), and other elements in terms of it.
//!
//! If theta has the minimal polynomial P, then an element c is N(theta)/P'(theta), where N is the polynomial part of
//! P(T) times the sum of Tr(c theta^j)/T^(j + 1). Unlike c as a polynomial in theta, N is about as small as P (Rouillier,
//! *Solving zero-dimensional systems through the rational univariate representation*). The traces are computed modulo
//! enough primes to pass a bound on the result, so the answer is exact.

use super::residues::Powers;
use super::{Fraction, RadicalExtension, SimpleExtension, Surd};
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::PrimeField;
use crate::arith::{Integer, big, small};

/// The polynomial with the least coefficients that is `known` modulo m, and a given one modulo a new prime.
fn lift(known: &Polynomial, m: &Integer, residues: &FinitePolynomial, p: i64) -> Polynomial {
    let inverse = small::inverse_modulo(big::residue(m, p), p);
    let difference = residues.plus_multiple(&(p - 1), &FinitePolynomial::reduction(PrimeField(p), known));
    let digits = difference.coefficients().iter().map(|c| c * inverse % p);
    known + &Polynomial::new(digits.map(|digit| m * if 2 * digit > p { digit - p } else { digit }))
}

/// log2 of the sum of the sizes of the coefficients, which bounds Mahler's measure.
fn log_length(f: &Polynomial) -> f64 {
    big::log2(&f.coefficients().iter().map(big::abs).sum::<Integer>().max(Integer::ONE))
}

/// A quotient of polynomials without a common constant factor, and with a positive denominator.
fn fraction(numerator: Polynomial, denominator: Polynomial) -> Fraction {
    if numerator.is_zero() {
        return Fraction { numerator, denominator: Polynomial::one() };
    }
    let content = big::content(numerator.coefficients().iter().chain(denominator.coefficients()));
    let common = content * denominator.leading().signum();
    Fraction { numerator: numerator.divided(&common), denominator: denominator.divided(&common) }
}

impl RadicalExtension {
    /// The field with one generator, and some elements as rational functions of it.
    pub fn flatten(&self, elements: &[Surd]) -> SimpleExtension {
        let base = Polynomial::new(self.base.polynomial().to_vec());
        let radicands = &self.radicands[..];
        if radicands.is_empty() {
            let elements = elements.iter().map(|surd| surd.factor.clone().into()).collect();
            return SimpleExtension { polynomial: base, elements };
        }

        // 1. A theta whose conjugates are distinct modulo some prime is primitive.
        let primes = || (1..1 << 28).rev().filter(|&p| small::is_prime(p) && base.leading() % p != 0);
        let separates =
            |&(k, p): &(i64, i64)| Powers::new(&base, radicands, k, p).characteristic_polynomial().is_squarefree();
        let (k, _) = (0..).zip(primes()).find(separates).expect("all but finitely many k give a primitive element");

        // 2. The results are symmetric in the conjugates of a, of degree at most `power` in each. So that power of the
        // leading coefficient makes them integral, and Mahler's measure bounds them.
        let weight = |surd: &Surd| &Polynomial::new(surd.factor.numerator.clone()) * &self.square(surd.radical);
        let weights: Vec<Polynomial> = elements.iter().map(weight).collect();
        let power = (radicands.iter().map(Polynomial::degree).fold(2, usize::max) << (radicands.len() - 1))
            + weights.iter().map(Polynomial::degree).max().unwrap_or(0);
        let log_theta = radicands.iter().map(log_length).fold(0.0, f64::max) / 2.0
            + (radicands.len() + 1) as f64 * ((k + 2) as f64).log2();
        let bits = power as f64 * log_length(&base)
            + (base.degree() << radicands.len()) as f64 * (log_theta + 2.0)
            + weights.iter().map(log_length).fold(0.0, f64::max)
            + 2.0;

        // 3. P and each N, times that power, by the Chinese remainder theorem.
        let scale = base.leading().pow(power);
        let mut modulus = Integer::ONE;
        let mut minimal = Polynomial::default();
        let mut numerators = vec![Polynomial::default(); elements.len()];
        for p in primes() {
            let powers = Powers::new(&base, radicands, k, p);
            let scaled = powers
                .characteristic_polynomial()
                .times(&FinitePolynomial::new(PrimeField(p), vec![big::residue(&scale, p)]));
            minimal = lift(&minimal, &modulus, &scaled, p);
            for ((known, weight), surd) in numerators.iter_mut().zip(&weights).zip(elements) {
                *known = lift(known, &modulus, &powers.numerator(&scaled, weight, surd.radical), p);
            }
            modulus *= p;
            if big::log2(&modulus) > bits {
                break;
            }
        }
        let quotient =
            |(top, surd): (Polynomial, &Surd)| fraction(top, minimal.derivative().scaled(&surd.factor.denominator));
        SimpleExtension {
            polynomial: minimal.primitive(),
            elements: numerators.into_iter().zip(elements).map(quotient).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number_field::element;
    use crate::pari::NumberField;

    proptest! {
        #![proptest_config(crate::seeded(40))]

        #[test]
        fn the_generator_and_the_roots_satisfy_their_equations(
            leading in 1..1000i64,
            r in prop::collection::vec(1..9999i64, 1..6),
        ) {
            // Eisenstein at 3; a negative radicand is no square, and 5 is none in a cubic field.
            let base = Polynomial::new([-3, 6, 0, 3 * leading + 1]);
            let radicands = [-&(&Polynomial::new(r).pow(2) + &Polynomial::one()), Polynomial::constant(5)];
            let mut field = RadicalExtension { base: NumberField::new(base.coefficients()).unwrap(), radicands: vec![] };
            let roots = radicands.clone().map(|radicand| field.adjoin(radicand));
            let flat = field.flatten(&[&[element(&Polynomial::x()).into()], &roots[..]].concat());
            let vanishes = |f: &Polynomial| f.exact_quotient(&flat.polynomial).is_some();
            let a = &flat.elements[0];
            let at_a = |f: &Polynomial| f.composed(f.degree(), &a.numerator, &a.denominator);
            prop_assert!(flat.polynomial.degree() == 12 && vanishes(&at_a(&base)) && !vanishes(&a.numerator));
            for (root, radicand) in flat.elements[1..].iter().zip(&radicands) {
                let square = &root.numerator.pow(2) * &a.denominator.pow(radicand.degree());
                prop_assert!(vanishes(&(&square - &(&at_a(radicand) * &root.denominator.pow(2)))));
            }
        }
    }
}
