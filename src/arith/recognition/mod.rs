//! Recognition of rational numbers and vectors from p-adic digits. Nothing else in the program guesses from digits.
//!
//! **The guarantee.** An answer agrees with every known digit, and any rival that does so too is larger by a factor of
//! about 2^40. So digits that come from no small answer pass for one about once in 10^10 times. The gap is measured, not
//! inferred from the number of entries, so entries that vanish, repeat or depend on each other are no evidence.
//!
//! An answer of `None` says only that the digits do not suffice.

mod lifting;

use super::matrix::{self, Matrix};
use super::padic::{Padic, PrecisionLoss};
use super::polynomial::Polynomial;
use super::radix::DecimalDigits;
use super::{Integer, Rational, big};
use crate::pari;

/// The bits by which every rival must exceed what is recognised.
pub const MARGIN_BITS: usize = 40;
/// How many entries share the search for a common denominator.
const SIMULTANEOUS: usize = 7;

/// The fraction n/d that is congruent to a residue modulo a power of a prime, if |n| d 2^margin is below the modulus.
/// A rival n'/d' makes n d' - n' d a multiple of the modulus, so n' or d' has nearly that many more bits.
fn fraction(residue: &Integer, prime: u64, modulus: &Integer) -> Option<(Integer, Integer)> {
    // Each pair (n, d) of Euclid's algorithm has n = d residue.
    let mut previous = (modulus.clone(), Integer::ZERO);
    let mut current = (big::modulo(residue, modulus), Integer::ONE);
    loop {
        let (numerator, denominator) = &current;
        // If p divides d, then n/d matches the first digits only.
        if big::bits(numerator) + big::bits(denominator) + MARGIN_BITS < big::bits(modulus)
            && !big::divides(&prime.into(), denominator)
        {
            return Some((numerator * denominator.signum(), big::abs(denominator)));
        }
        if numerator.is_zero() {
            return None;
        }
        let quotient = &previous.0 / numerator;
        let next = (previous.0 - &quotient * numerator, previous.1 - quotient * denominator);
        previous = std::mem::replace(&mut current, next);
    }
}

/// Integers proportional to the residues, given a divisor of their common denominator.
fn integers(residues: &[Integer], prime: u64, modulus: &Integer, mut denominator: Integer) -> Option<Vec<Integer>> {
    let mut found: Vec<Integer> = Vec::new();
    for residue in residues {
        let (numerator, factor) = fraction(&(residue * &denominator), prime, modulus)?;
        if !factor.is_one() {
            found.iter_mut().for_each(|earlier| *earlier *= &factor);
        }
        found.push(numerator);
        denominator *= factor;
    }
    Some(found)
}

/// For r rows of residues, r integral combinations that are small and have small values. They are the first vectors of
/// a reduced basis of the lattice of all (combination, values), and the others must be longer by the margin.
pub fn small_combinations(rows: &[Vec<Integer>], prime: u64, modulus: &Integer) -> Option<Matrix<Integer>> {
    let (rank, columns) = (rows.len(), rows.first()?.len());
    // Many combinations are nearly always small enough for floats. One is a common denominator, and seldom is.
    if rank > 1
        && let Ok(found) = lifting::short_vectors(rows, prime as i64, modulus)
    {
        return found;
    }
    let mut basis: Matrix<Integer> = matrix::identity(rank + columns);
    basis.iter_mut().zip(rows).for_each(|(vector, row)| vector[rank..].clone_from_slice(row));
    (rank..rank + columns).for_each(|column| basis[column][column] = modulus.clone());
    // Reduction is quicker with the multiples of the modulus first.
    basis.rotate_left(rank);
    let mut short = pari::reduced_basis(&basis).ok()?;
    let size = |vector: &Vec<Integer>| vector.iter().map(big::bits).max().unwrap_or(0);
    let rival = short.split_off(rank).iter().map(size).min()?;
    let has_gap = short.iter().all(|vector| size(vector) + MARGIN_BITS <= rival);
    has_gap.then(|| short.iter().map(|vector| vector[..rank].to_vec()).collect())
}

/// A common denominator by lattice reduction, which needs little more than half the digits that Euclid does.
fn common_denominator(residues: &[Integer], prime: u64, modulus: &Integer) -> Option<Integer> {
    // An entry that is known from the others up to sign would not help.
    let mut sample = vec![Integer::ZERO, Integer::ONE];
    for residue in residues.iter().map(|residue| residue.clone().min(modulus - residue)) {
        if sample.len() < 2 + SIMULTANEOUS && !sample.contains(&residue) {
            sample.push(residue);
        }
    }
    let rows = [sample.split_off(2)];
    let denominator = (rows[0].len() > 1).then(|| small_combinations(&rows, prime, modulus))??.concat().pop()?;
    (!big::divides(&prime.into(), &denominator)).then(|| big::abs(&denominator))
}

/// Coprime integers that are proportional to some residues modulo a power of a prime, and positive at the first unit.
pub fn proportional_residues(residues: &[Integer], prime: u64, modulus: &Integer) -> Option<Vec<Integer>> {
    let unit = residues.iter().find(|residue| !big::divides(&prime.into(), residue))?;
    let (_, inverse, _) = big::extended_gcd(unit, modulus);
    let ratios: Vec<Integer> = residues.iter().map(|residue| big::modulo(&(residue * &inverse), modulus)).collect();
    let found = integers(&ratios, prime, modulus, Integer::ONE)
        .or_else(|| integers(&ratios, prime, modulus, common_denominator(&ratios, prime, modulus)?))?;
    let content = big::content(&found);
    Some(found.iter().map(|n| n / &content).collect())
}

/// About how many digits it takes to recognise integers of some digits from their ratios, of which there are so many.
pub fn needed_digits(DecimalDigits(digits): DecimalDigits, ratios: usize) -> DecimalDigits {
    DecimalDigits(digits + digits / ratios.clamp(1, SIMULTANEOUS) + MARGIN_BITS * 3 / 10)
}

/// The centres of some integral balls, and the power of p modulo which they are all known.
pub fn residues(balls: &[Padic]) -> Option<(Vec<Integer>, Integer)> {
    let precision = usize::try_from(balls.iter().map(Padic::precision).min()?).ok()?;
    let modulus = Integer::from(balls[0].field().radix.prime).pow(precision);
    Some((balls.iter().map(|ball| big::modulo(&ball.centre().0, &modulus)).collect(), modulus))
}

/// Coprime integers proportional to some balls, and positive at the first of least valuation.
pub fn proportional_integers(balls: &[Padic]) -> Option<Vec<Integer>> {
    let least = balls.iter().map(Padic::valuation).min()?;
    let (residues, modulus) = residues(&balls.iter().map(|ball| ball.shifted(-least)).collect::<Vec<_>>())?;
    proportional_residues(&residues, balls[0].field().radix.prime, &modulus)
}

/// The primitive integral polynomial proportional to some p-adic coefficients.
pub fn polynomial(coefficients: &[Padic]) -> Option<Polynomial> {
    Some(Polynomial::new(proportional_integers(coefficients)?).primitive())
}

/// The fraction that a ball stands for. Its size includes its power of p, so a ball that was multiplied by a high power
/// of p and holds 0 passes for 0: ask [`vanishes`] first, at the scale of the numbers beside it.
pub fn rational(ball: &Padic) -> Option<Rational> {
    let (residue, pole) = ball.centre();
    let prime = ball.field().radix.prime;
    let power = |exponent: i64| Some(Integer::from(prime).pow(usize::try_from(exponent).ok()?));
    let (numerator, denominator) = fraction(&residue, prime, &power(ball.precision() + pole)?)?;
    Some(big::ratio(numerator, denominator * power(pole)?))
}

/// Whether a ball stands for 0, beside numbers of some valuation.
pub fn vanishes(ball: &Padic, scale: i64) -> Result<bool, PrecisionLoss> {
    let spare_bits = (ball.precision() - scale) as f64 * (ball.field().radix.prime as f64).log2();
    if ball.may_be_zero() && spare_bits < MARGIN_BITS as f64 { Err(PrecisionLoss) } else { Ok(ball.may_be_zero()) }
}

#[cfg(test)]
mod tests;
