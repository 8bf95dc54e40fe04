//! Recognition of rational polynomials from p-adic digits.
//!
//! A fraction is accepted only if it accounts for the known digits with 40 bits to spare, so that a random p-adic
//! number passes about once in 10^10 times.

use crate::arith::padic::Padic;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::pari;

/// The bits by which the precision must exceed the size of what is recognised.
pub const MARGIN_BITS: usize = 40;
/// How many coefficients share the search for a common denominator.
const SIMULTANEOUS: usize = 7;

/// The fraction n/d congruent to a residue with |n| d 2^margin at most the modulus, by Euclid's algorithm.
fn fraction(residue: &Integer, modulus: &Integer) -> Option<(Integer, Integer)> {
    let (mut previous, mut current) = ((modulus.clone(), Integer::ZERO), (big::modulo(residue, modulus), Integer::ONE));
    loop {
        if big::bits(&current.0) + big::bits(&current.1) + MARGIN_BITS < big::bits(modulus) {
            return Some((current.0 * current.1.signum(), big::abs(&current.1)));
        }
        if current.0.is_zero() {
            return None;
        }
        let quotient = &previous.0 / &current.0;
        let next = (previous.0 - &quotient * &current.0, previous.1 - quotient * &current.1);
        previous = std::mem::replace(&mut current, next);
    }
}

/// Integers proportional to the residues, given a divisor of their common denominator.
fn integers(residues: &[Integer], modulus: &Integer, mut denominator: Integer) -> Option<Vec<Integer>> {
    let mut found: Vec<Integer> = Vec::new();
    for residue in residues {
        let (numerator, factor) = fraction(&(residue * &denominator), modulus)?;
        found.iter_mut().for_each(|earlier| *earlier *= &factor);
        found.push(numerator);
        denominator *= factor;
    }
    Some(found)
}

/// A common denominator by lattice reduction, which needs little more than half the digits that Euclid does.
fn common_denominator(residues: &[Integer], modulus: &Integer) -> Option<Integer> {
    let sample: Vec<&Integer> = residues.iter().filter(|r| !r.is_one()).take(SIMULTANEOUS).collect();
    let size = sample.len() + 1;
    let axis = |i: usize| (0..size).map(|j| if i == j { modulus.clone() } else { Integer::ZERO }).collect();
    let first: Vec<Integer> = [&Integer::ONE].into_iter().chain(sample).cloned().collect();
    let short = pari::shortest_vector(&[first].into_iter().chain((1..size).map(axis)).collect::<Vec<_>>()).ok()?;
    let height = short.iter().map(big::bits).max()? + 1;
    (height * size + MARGIN_BITS < (big::bits(modulus) - 1) * (size - 1) && !short[0].is_zero())
        .then(|| big::abs(&short[0]))
}

/// The fraction that a ball stands for, if there are digits enough to tell.
pub fn rational(ball: &Padic) -> Option<Rational> {
    let (residue, pole) = ball.centre();
    let power = |exponent: i64| Some(Integer::from(ball.field().radix.prime).pow(usize::try_from(exponent).ok()?));
    let (numerator, denominator) = fraction(&residue, &power(ball.precision() + pole)?)?;
    Some(big::ratio(numerator, denominator * power(pole)?))
}

/// The primitive integral polynomial proportional to some p-adic coefficients, if there are digits enough to tell.
pub fn polynomial(coefficients: &[Padic]) -> Option<Polynomial> {
    Some(Polynomial::new(proportional_integers(coefficients)?).primitive())
}

/// Coprime integers proportional to some balls, if there are digits enough to tell.
pub fn proportional_integers(coefficients: &[Padic]) -> Option<Vec<Integer>> {
    let scale = coefficients.iter().min_by_key(|c| c.valuation())?.inverse().ok()?;
    let ratios: Vec<Padic> = coefficients.iter().map(|c| c * &scale).collect();
    let precision = usize::try_from(ratios.iter().map(Padic::precision).min()?).ok()?;
    let modulus = Integer::from(scale.field().radix.prime).pow(precision);
    let residues: Vec<Integer> = ratios.iter().map(|ratio| big::modulo(&ratio.centre().0, &modulus)).collect();
    let found = integers(&residues, &modulus, Integer::ONE).or_else(|| {
        (residues.len() > 2).then(|| integers(&residues, &modulus, common_denominator(&residues, &modulus)?))?
    })?;
    let content = Some(big::content(&found)).filter(|content| !content.is_zero())?;
    Some(found.iter().map(|n| n / &content).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::padic::PadicField;

    #[test]
    fn too_few_digits_give_nothing_rather_than_a_wrong_answer() {
        let coefficients: Vec<i128> = (1..9).map(|k| i128::pow(7919 + k, 7) * (1 - 2 * (k % 2))).collect();
        for prime in [2, 3, 103] {
            let found = (1..8).map(|length| {
                let field = PadicField::new(prime, length);
                let blur = field.integer(1_000_003).inverse().unwrap();
                polynomial(&coefficients.iter().map(|&c| &field.integer(c) * &blur).collect::<Vec<_>>())
            });
            let (found, expected): (Vec<_>, _) =
                (found.collect(), Some(Polynomial::new(coefficients.clone()).primitive()));
            assert!(found[0].is_none() && found[3] == expected && found.iter().all(|f| f.is_none() || *f == expected));
        }
    }
}
