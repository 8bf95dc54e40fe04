//! Step 4: the candidates for each factor, and their relative position.
//!
//! A factor p of degree n with leading coefficient a gives the algebraic integer a x, of discriminant
//! a^((n-1)(n-2)) disc(p), so it comes from an element of known index. Good reduction at 2 says that the whole
//! polynomial is a square modulo 4 with a discriminant of valuation 4g + 4, which bounds the unknown powers of 2. The
//! resultants then fix the translations between the factors.

use std::collections::BTreeSet;

use super::hypotheses::Setting;
use super::invariants::BranchInvariants;
use super::leading_coefficients::LeadingCoefficients;
use super::solver::Integers;
use crate::arith::binary_form::{BinaryForm, Mobius, square_root_modulo_four};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::error::Result;

/// The exponent of 2 in n, if |n| has the given odd part.
fn twos(n: &Integer, odd_part: &Integer) -> Option<usize> {
    n.trailing_zeros().filter(|&exponent| big::abs(n) >> exponent == *odd_part)
}

/// The translate whose roots have their mean in (-1, 0].
fn centred(f: &Polynomial) -> Polynomial {
    let next = f.coefficient(f.degree() - 1);
    let scale = f.leading() * f.degree();
    f.translated(&((big::modulo(next, &scale) - next) / scale))
}

fn mirrored(f: &Polynomial) -> Polynomial {
    centred(&BinaryForm::new(f.clone(), f.degree()).transformed(&Mobius::new([-1, 0, 0, 1])).polynomial.primitive())
}

/// Fujiwara's bound on the roots.
fn radius(f: &Polynomial) -> f64 {
    let ratio = |i: usize| ((big::log2(f.coefficient(f.degree() - i)) - big::log2(f.leading())) / i as f64).exp2();
    2.0 * (1..=f.degree()).map(ratio).fold(0.0, f64::max)
}

/// The search for the factors of one curve.
pub struct Search<'s> {
    pub setting: &'s Setting,
    pub leading: &'s LeadingCoefficients,
    pub invariants: &'s BranchInvariants,
}

/// Some factors in position, and the powers of 2 that remain for the discriminant and for the leading coefficient.
#[derive(Clone)]
struct Partial {
    placed: Vec<(usize, Polynomial)>,
    discriminant_twos: usize,
    leading_twos: usize,
}

impl Search<'_> {
    fn discriminant_twos(&self) -> usize {
        4 * (self.setting.genus + 1)
    }

    /// Every primitive polynomial with the field, discriminant and leading coefficient of a factor, up to x -> r +- x.
    pub fn candidates(&self, factor: usize) -> Result<Vec<Polynomial>> {
        let n = self.setting.degree(factor);
        let odd_part = &self.invariants.odd_parts[factor][factor];

        // 1. The indices that the leading coefficient times a root can have.
        let integers = Integers::new(&self.invariants.fields[factor])?;
        let leading: Vec<Integer> =
            (0..=self.leading.twos()).map(|exponent| self.leading.odd_part(factor) << exponent).collect();
        let index = |a: &Integer, exponent: usize| {
            let square = big::ratio(
                (a.pow((n - 1) * n.saturating_sub(2)) * odd_part) << exponent,
                big::abs(&integers.discriminant),
            );
            big::exact_root(square.numerator(), 2).filter(|_| square.is_int())
        };
        let indices: BTreeSet<Integer> =
            leading.iter().flat_map(|a| (0..=self.discriminant_twos()).filter_map(move |k| index(a, k))).collect();

        // 2. The translates of the elements of those indices that scale back to a primitive polynomial.
        let mut candidates = BTreeSet::new();
        for coordinates in integers.of_index(&Vec::from_iter(indices))? {
            let monic = integers.polynomial(&coordinates)?;
            for a in &leading {
                let scale = a.pow(n - 1);
                let shifts = std::iter::successors(Some(Integer::ZERO), |r| Some(r + 1)).take_while(|r| r < a);
                for r in shifts.filter(|r| big::divides(&scale, &monic.evaluate(r))) {
                    let f = monic.composed(n, &Polynomial::new([r, a.clone()]), &Polynomial::one());
                    if f.content() == scale
                        && twos(&f.primitive().discriminant(), odd_part).is_some_and(|k| k <= self.discriminant_twos())
                    {
                        candidates.insert(centred(&f.primitive()).min(mirrored(&f.primitive())));
                    }
                }
            }
        }
        Ok(Vec::from_iter(candidates))
    }

    /// The translates of g whose resultant with f has a given odd part and at most so many factors 2.
    fn translates(f: &Polynomial, g: &Polynomial, odd_part: &Integer, most: usize) -> Vec<Polynomial> {
        // Beyond this reach every difference of roots is too large. The resultant is a polynomial in the shift.
        let degree = f.degree() * g.degree();
        let reach = (radius(f) + radius(g) + ((big::log2(odd_part) + most as f64) / degree as f64).exp2()) as i64 + 2;
        let mut differences: Vec<Integer> =
            (0..=degree as i64).map(|k| f.resultant(&g.translated(&(k - reach).into()))).collect();
        for order in 1..=degree {
            (order..=degree).rev().for_each(|k| differences[k] = &differences[k] - &differences[k - 1]);
        }
        let mut found = Vec::new();
        for shift in -reach..=reach {
            found.extend(
                twos(&differences[0], odd_part)
                    .filter(|&exponent| exponent <= most)
                    .map(|_| g.translated(&shift.into())),
            );
            (0..degree).for_each(|k| differences[k] = &differences[k] + &differences[k + 1]);
        }
        found
    }

    /// The ways to add one candidate for a factor.
    fn extensions(&self, partial: &Partial, factor: usize, candidate: &Polynomial) -> Vec<Partial> {
        let odd_parts = &self.invariants.odd_parts[factor];
        let own =
            twos(&candidate.discriminant(), &odd_parts[factor]).and_then(|k| partial.discriminant_twos.checked_sub(k));
        let leading = candidate.leading().trailing_zeros().and_then(|k| partial.leading_twos.checked_sub(k));
        let (Some(budget), Some(leading_twos)) = (own, leading) else { return Vec::new() };
        let positions: Vec<Polynomial> = match partial.placed.first() {
            None => vec![candidate.clone()],
            Some((index, first)) => {
                let images = BTreeSet::from([candidate.clone(), mirrored(candidate)]);
                images.iter().flat_map(|image| Self::translates(first, image, &odd_parts[*index], budget / 2)).collect()
            }
        };
        let extend = |f: Polynomial| {
            let spend = |budget: usize, (index, other): &(usize, Polynomial)| {
                budget.checked_sub(2 * twos(&other.resultant(&f), &odd_parts[*index])?)
            };
            let discriminant_twos = partial.placed.iter().try_fold(budget, spend)?;
            Some(Partial { placed: [&partial.placed[..], &[(factor, f)]].concat(), discriminant_twos, leading_twos })
        };
        positions.into_iter().filter_map(extend).collect()
    }

    /// Every list of factors that has all the invariants, up to x -> r +- x.
    pub fn models(&self, candidates: &[Vec<Polynomial>]) -> Vec<Vec<Polynomial>> {
        let mut factors: Vec<usize> = (0..candidates.len()).collect();
        factors.sort_by_key(|&factor| std::cmp::Reverse(self.setting.degree(factor)));
        let mut partials = vec![Partial {
            placed: Vec::new(),
            discriminant_twos: self.discriminant_twos(),
            leading_twos: self.leading.twos(),
        }];
        for factor in factors {
            partials = partials
                .iter()
                .flat_map(|partial| candidates[factor].iter().flat_map(move |f| self.extensions(partial, factor, f)))
                .collect();
        }
        let finish = |mut partial: Partial| {
            partial.placed.sort();
            let factors: Vec<Polynomial> = partial.placed.into_iter().map(|(_, f)| f).collect();
            let whole = self.leading.whole(&factors);
            (partial.discriminant_twos == 0 && partial.leading_twos == 0 && square_root_modulo_four(&whole).is_some())
                .then_some(factors)
        };
        partials.into_iter().filter_map(finish).collect()
    }
}
