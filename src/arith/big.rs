//! Number theory in integers of any size. Factorisation is bounded, so that no input makes it hang.

use std::sync::LazyLock;

use dashu_base::{Abs, ExtendedGcd, Gcd, RemEuclid, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;

use super::{Integer, Rational, small};
use crate::error::{Result, fail};
use crate::{limits, pari};

pub fn abs(n: &Integer) -> Integer {
    n.clone().abs()
}

pub fn is_negative(n: &Integer) -> bool {
    *n < Integer::ZERO
}

pub fn bits(n: &Integer) -> usize {
    let words = n.as_sign_words().1;
    words.last().map_or(0, |top| 64 * words.len() - top.leading_zeros() as usize)
}

/// |n| in floating point, for n below 2^1000.
pub fn approximate(n: &Integer) -> f64 {
    n.as_sign_words().1.iter().rev().fold(0.0, |high, &word| high * 2f64.powi(64) + word as f64)
}

/// The same with its sign.
pub fn float(n: &Integer) -> f64 {
    if is_negative(n) { -approximate(n) } else { approximate(n) }
}

/// The logarithm to base 2 of |n|.
pub fn log2(n: &Integer) -> f64 {
    let dropped = bits(n).saturating_sub(128);
    approximate(&(n >> dropped)).log2() + dropped as f64
}

pub fn gcd(a: &Integer, b: &Integer) -> Integer {
    if a.is_zero() { abs(b) } else { a.gcd(b).into() }
}

/// The non-negative gcd of some integers.
pub fn content<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Integer {
    values.into_iter().fold(Integer::ZERO, |g, value| if g.is_one() { g } else { gcd(&g, value) })
}

/// The multiple of a vector with coprime entries, of which the first that is not zero is positive.
pub fn primitive(vector: &[Integer]) -> Vec<Integer> {
    let divisor = vector.iter().find(|n| !n.is_zero()).map_or(Integer::ONE, |first| content(vector) * first.signum());
    vector.iter().map(|entry| entry / &divisor).collect()
}

pub fn lcm(a: Integer, b: &Integer) -> Integer {
    &a / gcd(&a, b) * b
}

/// (g, u, v) with g = gcd(a, b) = ua + vb, for a and b not both zero.
pub fn extended_gcd(a: &Integer, b: &Integer) -> (Integer, Integer, Integer) {
    let (g, u, v) = a.gcd_ext(b);
    (g.into(), u, v)
}

/// The residue in [0, m).
pub fn modulo(n: &Integer, m: &Integer) -> Integer {
    n.rem_euclid(m).into()
}

/// The residue in [0, m), for a machine modulus.
pub fn residue(n: &Integer, m: i64) -> i64 {
    (n % m).rem_euclid(m)
}

pub fn divides(d: &Integer, n: &Integer) -> bool {
    (n % d).is_zero()
}

/// The exponent of p in a non-zero n, and the rest of n.
pub fn split_off(n: &Integer, p: &Integer) -> (usize, Integer) {
    let (sign, mut magnitude) = n.clone().into_parts();
    let exponent = magnitude.remove(&p.unsigned_abs()).expect("a non-zero integer and a base above 1");
    (exponent, Integer::from_parts(sign, magnitude))
}

/// A non-zero n without the primes of m.
pub fn prime_to(n: &Integer, m: i64) -> Integer {
    small::prime_divisors(m).into_iter().fold(n.clone(), |rest, p| split_off(&rest, &p.into()).1)
}

/// The Hilbert symbol of non-zero a and b at a prime.
pub fn hilbert_symbol(a: &Integer, b: &Integer, p: &Integer) -> i64 {
    // It depends only on p modulo 4 and on the square classes, so an odd p can be traded for 3 or 5.
    let prime: i64 = [5, 2, 3][residue(p, 4) as usize - 1];
    let class = |n: &Integer| {
        let (exponent, unit) = split_off(n, p);
        let is_square = || {
            ConstDivisor::new(p.unsigned_abs()).reduce(unit.clone()).pow(&(p.unsigned_abs() >> 1)).residue().is_one()
        };
        prime.pow(exponent as u32 % 2) * if prime == 2 { residue(&unit, 8) } else { 2 - i64::from(is_square()) }
    };
    small::hilbert_symbol(class(a), class(b), prime)
}

/// The k-th root of n, not negative for even k, if it is an integer.
pub fn exact_root(n: &Integer, k: usize) -> Option<Integer> {
    if n.is_zero() {
        return Some(Integer::ZERO);
    }
    (k % 2 == 1 || !is_negative(n)).then(|| n.nth_root(k)).filter(|root| root.pow(k) == *n)
}

/// The k-th root of a fraction, if it is rational.
pub fn rational_root(r: &Rational, k: usize) -> Option<Rational> {
    let (numerator, denominator) = parts(r);
    Some(ratio(exact_root(&numerator, k)?, exact_root(&denominator, k)?))
}

pub fn ratio(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Rational {
    Rational::from_parts_signed(numerator.into(), denominator.into())
}

/// Numerator and positive denominator.
pub fn parts(r: &Rational) -> (Integer, Integer) {
    (r.numerator().clone(), r.denominator().clone().into())
}

/// The numerators of some fractions over their least common denominator, and that denominator.
pub fn clear_denominators(values: &[Rational]) -> (Vec<Integer>, Integer) {
    let common = values.iter().fold(Integer::ONE, |common, r| lcm(common, &parts(r).1));
    (values.iter().map(|r| &common / parts(r).1 * r.numerator()).collect(), common)
}

/// Pairwise coprime factors of a non-zero integer, with their exponents.
pub struct Factorisation {
    pub primes: Vec<(Integer, usize)>,
    /// A composite that is too large to factor.
    pub composite: Option<(Integer, usize)>,
}

impl Factorisation {
    pub fn of(n: &Integer) -> Result<Self> {
        static TRIAL_PRIMES: LazyLock<Vec<i64>> = LazyLock::new(|| small::primes().take_while(|&p| p < 2000).collect());
        let (mut rest, mut primes) = (abs(n), Vec::new());
        for &p in TRIAL_PRIMES.iter() {
            if rest < Integer::from(p * p) {
                primes.extend((!rest.is_one()).then_some((rest, 1)));
                return Ok(Self { primes, composite: None });
            }
            if &rest % p == 0 {
                let (exponent, cofactor) = split_off(&rest, &p.into());
                primes.push((p.into(), exponent));
                rest = cofactor;
            }
        }
        if rest.is_one() {
            return Ok(Self { primes, composite: None });
        }
        let (base, power) = pari::perfect_power(&rest)?;
        let digits = log2(&base) * std::f64::consts::LOG10_2;
        if digits <= limits::FACTORED_DIGITS as f64 {
            primes.extend(pari::factor_integer(&base)?.into_iter().map(|(p, exponent)| (p, exponent * power)));
        } else if digits <= limits::COEFFICIENT_DIGITS as f64 && pari::is_probable_prime(&base)? {
            primes.push((base, power));
        } else {
            return Ok(Self { primes, composite: Some((base, power)) });
        }
        Ok(Self { primes, composite: None })
    }
}

/// The primes of a non-zero n, or a refusal if they are too hard to find.
pub fn prime_divisors(n: &Integer) -> Result<Vec<Integer>> {
    let Factorisation { primes, composite: None } = Factorisation::of(n)? else {
        fail!(OutOfReach, "a composite of more than {} digits would have to be factored", limits::FACTORED_DIGITS);
    };
    Ok(primes.into_iter().map(|(p, _)| p).collect())
}

/// The positive divisors of a non-zero n, or a refusal if its primes are too hard to find.
pub fn divisors(n: &Integer) -> Result<Vec<Integer>> {
    let multiples = |divisors: Vec<Integer>, p: Integer| -> Vec<Integer> {
        (0..=split_off(n, &p).0)
            .flat_map(|exponent| divisors.iter().map(|d| d * p.pow(exponent)).collect::<Vec<_>>())
            .collect()
    };
    Ok(prime_divisors(n)?.into_iter().fold(vec![Integer::ONE], multiples))
}

/// (c, s) with n = c s^2, where c is squarefree unless it has a factor that is too hard to find.
pub fn split_square(n: &Integer) -> Result<(Integer, Integer)> {
    let Factorisation { primes, composite } = Factorisation::of(n)?;
    let root: Integer = primes.iter().chain(&composite).map(|(p, exponent)| p.pow(exponent / 2)).product();
    Ok((n / (&root * &root), root))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn squares_are_split_off() {
        let large = Integer::from(1_000_003);
        assert_eq!(split_square(&(large.pow(3) * -360)), Ok((&large * -10, &large * 6)));
        assert_eq!(exact_root(&Integer::from(-27), 3), Some(Integer::from(-3)));
        assert_eq!(exact_root(&Integer::from(-4), 2), None);
    }

    #[test]
    fn a_hard_composite_is_refused() {
        let mersenne = |n: usize| Integer::from(2).pow(n) - 1;
        assert_eq!(prime_divisors(&(mersenne(521) * 2)), Ok(vec![2.into(), mersenne(521)]));
        assert!(prime_divisors(&(mersenne(521) * mersenne(607))).is_err());
    }
}
