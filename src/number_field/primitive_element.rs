//! A primitive element of L(sqrt R_1, ..., sqrt R_m), where L = Q(a), and other elements in terms of it.
//!
//! If theta has the minimal polynomial P, then an element c is N(theta)/P'(theta), where N is the polynomial part of
//! P(T) times the sum of Tr(c theta^j)/T^(j + 1). Unlike c as a polynomial in theta, N is about as small as P (Rouillier,
//! *Solving zero-dimensional systems through the rational univariate representation*). The traces are computed modulo
//! enough primes to pass a bound on the result, so the answer is exact.

use crate::arith::binary_form::BinaryForm;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, small};
use crate::model::covers::function::Function;
use crate::pari::Element;

/// An element of L times the roots of a set of the radicands.
pub type Surd = (Element, u32);

/// The minimal polynomial of a, and radicands that are independent modulo squares in L, as polynomials in a.
pub struct Extension<'e> {
    pub base: &'e Polynomial,
    pub radicands: &'e [Polynomial],
}

/// L modulo a prime. Elements are lists of coefficients, constant term first.
struct Residues {
    p: i64,
    /// a^n in terms of the lower powers.
    overflow: Vec<i64>,
}

impl Residues {
    fn of(&self, f: &[Integer]) -> Vec<i64> {
        f.iter().map(|c| big::residue(c, self.p)).collect()
    }

    fn add_multiple(&self, target: &mut [i64], factor: i64, source: &[i64]) {
        target.iter_mut().zip(source).for_each(|(t, s)| *t = (*t + factor * s) % self.p);
    }

    /// The product of an element with a polynomial in a of any degree.
    fn times(&self, element: &[i64], factor: &[i64]) -> Vec<i64> {
        factor.iter().rev().fold(vec![0; element.len()], |mut product, &c| {
            product.rotate_right(1);
            let top = std::mem::take(&mut product[0]);
            self.add_multiple(&mut product, top, &self.overflow);
            self.add_multiple(&mut product, c, element);
            product
        })
    }

    fn dot(&self, u: impl IntoIterator<Item = i64>, v: impl IntoIterator<Item = i64>) -> i64 {
        u.into_iter().zip(v).fold(0, |sum, (a, b)| (sum + a * b) % self.p)
    }

    /// The traces of f a^i for i below n, by Newton's identities.
    fn traces(&self, f: &[i64]) -> Vec<i64> {
        let (n, mut sums) = (self.overflow.len(), vec![self.overflow.len() as i64]);
        for k in 1..n + f.len() {
            let own = if k <= n { k as i64 * self.overflow[n - k] } else { 0 };
            sums.push((own + self.dot(self.overflow.iter().rev().copied(), sums[1..].iter().rev().copied())) % self.p);
        }
        (0..n).map(|i| self.dot(f.iter().copied(), sums[i..].iter().copied())).collect()
    }
}

impl Extension<'_> {
    fn degree(&self) -> usize {
        self.base.degree() << self.radicands.len()
    }

    /// For theta = k a + the sum of (k + 1)^i sqrt R_i: the monic P, then the N of each f(a) sqrt(R_S), given f R_S and S.
    fn modulo(&self, p: i64, k: i64, weights: &[(Polynomial, u32)]) -> Vec<Vec<i64>> {
        let (n, size, minus_inverse) =
            (self.base.degree(), self.degree(), p - small::inverse_modulo(big::residue(self.base.leading(), p), p));
        let ring = Residues {
            p,
            overflow: self.base.coefficients()[..n].iter().map(|c| big::residue(c, p) * minus_inverse % p).collect(),
        };
        let radicands: Vec<Vec<i64>> = self.radicands.iter().map(|r| ring.of(r.coefficients())).collect();
        let mut powers = vec![vec![vec![0; n]; 1 << radicands.len()]];
        powers[0][0][0] = 1;
        for j in 0..size {
            let mut next: Vec<Vec<i64>> = powers[j].iter().map(|part| ring.times(part, &[0, k])).collect();
            for (set, part) in powers[j].iter().enumerate() {
                for (i, radicand) in radicands.iter().enumerate() {
                    let term = if set >> i & 1 == 1 { ring.times(part, radicand) } else { part.clone() };
                    ring.add_multiple(&mut next[set ^ 1 << i], (k + 1).pow(i as u32) % p, &term);
                }
            }
            powers.push(next);
        }
        let traces = |f: &Polynomial, set: u32| -> Vec<i64> {
            let functional = ring.traces(&ring.of(f.scaled(&(Integer::ONE << radicands.len())).coefficients()));
            powers
                .iter()
                .map(|power| ring.dot(power[set as usize].iter().copied(), functional.iter().copied()))
                .collect()
        };

        // The coefficients of P from the top, by Newton's identities again.
        let (sums, mut top) = (traces(&Polynomial::one(), 0), vec![1]);
        for j in 1..=size {
            top.push(
                (p - ring.dot(top.iter().rev().copied(), sums[1..].iter().copied()))
                    * small::inverse_modulo(j as i64, p)
                    % p,
            );
        }
        let numerator = |(f, set): &(Polynomial, u32)| {
            let traces = traces(f, *set);
            (0..size).rev().map(|j| ring.dot(top[..=j].iter().rev().copied(), traces.iter().copied())).collect()
        };
        [top.iter().rev().copied().collect()].into_iter().chain(weights.iter().map(numerator)).collect()
    }

    /// The minimal polynomial of a primitive element, and some elements as rational functions of it.
    pub fn flatten(&self, elements: &[Surd]) -> (Polynomial, Vec<Function>) {
        let numerator = |element: &Element| Polynomial::new(element.numerator.clone());
        if self.radicands.is_empty() {
            let function =
                |(c, _): &Surd| Function::quotient(numerator(c), Polynomial::constant(c.denominator.clone()));
            return (self.base.clone(), elements.iter().map(function).collect());
        }

        let weights: Vec<(Polynomial, u32)> = elements
            .iter()
            .map(|(c, set)| (&numerator(c) * &small::subset(*set, self.radicands).product(), *set))
            .collect();
        let primes = || (1..1 << 28).rev().filter(|&p| small::is_prime(p) && self.base.leading() % p != 0);
        let separates = |&(k, p): &(i64, i64)| {
            BinaryForm::new(Polynomial::new(self.modulo(p, k, &[]).remove(0)), self.degree()).is_squarefree_modulo(p)
        };
        let (k, _) = (0..).zip(primes()).find(separates).expect("all but finitely many k give a primitive element");

        // The results are symmetric in the conjugates of a, of degree at most `power` in each. So that power of the
        // leading coefficient makes them integral, and Mahler's measure bounds them.
        let length =
            |f: &Polynomial| big::log2(&f.coefficients().iter().map(big::abs).sum::<Integer>().max(Integer::ONE));
        let weight = self.radicands.iter().map(Polynomial::degree).fold(2, usize::max) << (self.radicands.len() - 1);
        let power = weight + weights.iter().map(|(f, _)| f.degree()).max().unwrap_or(0);
        let theta = self.radicands.iter().map(length).fold(0.0, f64::max) / 2.0
            + (self.radicands.len() + 1) as f64 * ((k + 2) as f64).log2();
        let bits = power as f64 * length(self.base)
            + self.degree() as f64 * (theta + 2.0)
            + weights.iter().map(|(f, _)| length(f)).fold(0.0, f64::max)
            + 2.0;

        let (scale, mut modulus) = (self.base.leading().pow(power), Integer::ONE);
        let mut results = vec![vec![Integer::ZERO; self.degree() + 1]; weights.len() + 1];
        for p in primes() {
            let (scale, inverse) = (big::residue(&scale, p), small::inverse_modulo(big::residue(&modulus, p), p));
            for (known, residues) in results.iter_mut().zip(self.modulo(p, k, &weights)) {
                for (value, residue) in known.iter_mut().zip(residues) {
                    let digit = (residue * scale - big::residue(value, p)).rem_euclid(p) * inverse % p;
                    *value += &modulus * if 2 * digit > p { digit - p } else { digit };
                }
            }
            modulus *= p;
            if big::log2(&modulus) > bits {
                break;
            }
        }
        let mut results = results.into_iter().map(Polynomial::new);
        let minimal = results.next().expect("P comes first");
        let quotient = |(top, (c, _)): (Polynomial, &Surd)| {
            let bottom = minimal.derivative().scaled(&c.denominator);
            let common =
                big::content(top.coefficients().iter().chain(bottom.coefficients())) * bottom.leading().signum();
            if top.is_zero() {
                Function::polynomial(top)
            } else {
                Function::quotient(top.divided(&common), bottom.divided(&common))
            }
        };
        (minimal.primitive(), results.zip(elements).map(quotient).collect())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::covers::function::{FunctionField, Monomial};

    proptest! {
        #![proptest_config(crate::seeded(40))]

        #[test]
        fn the_generator_and_the_roots_satisfy_their_equations(leading in 1..1000i64, r in prop::collection::vec(1..9999i64, 1..6)) {
            // Eisenstein at 3; a negative radicand is no square, and 5 is none in a cubic field.
            let base = Polynomial::new([-3, 6, 0, 3 * leading + 1]);
            let radicands = [-&(&Polynomial::new(r).pow(2) + &Polynomial::one()), Polynomial::constant(5)];
            let monomial = |coefficients: [i64; 2], set: u32| (Element::integral(&coefficients.map(Integer::from)), set);
            let elements = [monomial([0, 1], 0), monomial([1, 0], 1), monomial([1, 0], 2)];
            let (minimal, values) = Extension { base: &base, radicands: &radicands }.flatten(&elements);
            let (field, vanishes) = (FunctionField(&[]), |f: Function| f.part(Monomial::ONE).exact_quotient(&minimal).is_some());
            prop_assert!(minimal.degree() == 12 && vanishes(field.evaluate(&base, &values[0])) && !vanishes(values[0].clone()));
            for (root, radicand) in values[1..].iter().zip(&radicands) {
                prop_assert!(vanishes(field.multiply(root, root).minus(&field.evaluate(radicand, &values[0]))));
            }
        }
    }
}
