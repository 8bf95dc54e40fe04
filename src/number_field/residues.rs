//! Powers and traces in L(sqrt R_1, ..., sqrt R_m) modulo a prime.
//!
//! The element that is to generate the field is theta = k a + the sum of (k + 1)^i sqrt R_i, for a small k.

use super::Radical;
use crate::arith::bits::BitSet;
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{PrimeField, Ring};
use crate::arith::small;

/// The powers of theta modulo p, from 0 to the degree of the field.
pub struct Powers {
    field: PrimeField,
    /// The minimal polynomial of a, made monic.
    base: FinitePolynomial,
    /// For each power, the coefficient of each radical.
    powers: Vec<Vec<FinitePolynomial>>,
}

impl Powers {
    /// The prime must exceed the degree of the field, and not divide the leading coefficient of the base.
    pub fn new(base: &Polynomial, radicands: &[Polynomial], k: i64, p: i64) -> Self {
        let field = PrimeField(p);
        let base = FinitePolynomial::reduction(field, base).monic().expect("it is not zero modulo the prime");
        let radicands: Vec<_> =
            radicands.iter().map(|r| FinitePolynomial::reduction(field, r).remainder(&base)).collect();
        let linear = FinitePolynomial::new(field, vec![0, k % p]);
        let times_theta = |parts: &Vec<FinitePolynomial>| {
            let part = |radical: Radical| {
                let mut sum = parts[radical.index()].times(&linear);
                for (i, radicand) in radicands.iter().enumerate() {
                    let other = &parts[(radical * Radical::generator(i)).index()];
                    let term = if radical.involves(i) { other.clone() } else { other.times(radicand) };
                    sum = sum.plus_multiple(&((k + 1).pow(i as u32) % p), &term);
                }
                sum.remainder(&base)
            };
            Some(Radical::all(radicands.len()).map(part).collect())
        };
        let one =
            Radical::all(radicands.len()).map(|radical| FinitePolynomial::new(field, vec![radical.is_one().into()]));
        let degree = base.degree() << radicands.len();
        let powers = std::iter::successors(Some(one.collect()), times_theta).take(degree + 1).collect();
        Self { field, base, powers }
    }

    fn dot<'a>(&self, u: impl IntoIterator<Item = &'a i64>, v: impl IntoIterator<Item = &'a i64>) -> i64 {
        self.field.dot(u.into_iter().zip(v))
    }

    /// The traces of c theta^j down to Q, where c is an element of L times a radical, and `weight` is c times that
    /// radical again.
    fn traces(&self, weight: &Polynomial, radical: Radical) -> Vec<i64> {
        // 1. The traces of the powers of a, by Newton's identities.
        let n = self.base.degree();
        let lower = &self.base.coefficients()[..n];
        let mut sums = vec![n as i64];
        for j in 1..2 * n {
            let own = if j <= n { j as i64 * lower[n - j] } else { 0 };
            sums.push((-own - self.dot(lower.iter().rev(), sums[1..].iter().rev())).rem_euclid(self.field.0));
        }

        // 2. Only the part of a power with the same radical has a trace down to L.
        let weight = weight.scaled(&self.powers[0].len().into());
        let weight = FinitePolynomial::reduction(self.field, &weight).remainder(&self.base);
        let functional: Vec<i64> = (0..n).map(|i| self.dot(weight.coefficients(), &sums[i..])).collect();
        self.powers.iter().map(|parts| self.dot(parts[radical.index()].coefficients(), &functional)).collect()
    }

    /// The monic characteristic polynomial P of theta, by Newton's identities.
    pub fn characteristic_polynomial(&self) -> FinitePolynomial {
        let sums = self.traces(&Polynomial::one(), Radical::ONE);
        let mut from_top = vec![1];
        for j in 1..self.powers.len() as i64 {
            let sum = self.dot(from_top.iter().rev(), &sums[1..]);
            from_top.push(self.field.times(&sum, &small::inverse_modulo(-j, self.field.0)));
        }
        FinitePolynomial::new(self.field, from_top.into_iter().rev().collect())
    }

    /// The polynomial N with c = N(theta)/P'(theta), for c as in [`Self::traces`].
    pub fn numerator(
        &self,
        characteristic: &FinitePolynomial,
        weight: &Polynomial,
        radical: Radical,
    ) -> FinitePolynomial {
        let traces = self.traces(weight, radical);
        let coefficient = |power: usize| self.dot(&characteristic.coefficients()[power + 1..], &traces);
        FinitePolynomial::new(self.field, (0..characteristic.degree()).map(coefficient).collect())
    }
}
