//! The sizes of finite fields.

use std::fmt;
use std::str::FromStr;

use crate::arith::{Integer, big, small};
use crate::error::{Error, Result, fail};
use crate::limits;

/// The size q = p^k of a finite field. It is read from `49` or `7^2`, and prints in the second way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldSize {
    pub(super) prime: i64,
    pub(super) degree: usize,
}

impl FieldSize {
    /// The field of a given degree over that of q elements.
    ///
    /// # Errors
    /// If q is no power of a prime or the degree is 0, or if either is past its limit.
    pub fn new(q: &Integer, degree: usize) -> Result<Self> {
        if *q < Integer::from(2) || degree == 0 {
            fail!(InvalidInput, "a finite field has at least 2 elements");
        }
        let too_high =
            || Error::OutOfReach(format!("the degree of the field is above the limit of {}", limits::FIELD_DEGREE));
        if big::bits(q) > limits::FIELD_DEGREE * limits::TRACED_FIELD.ilog2() as usize {
            return Err(too_high());
        }
        // The base of the highest power is the characteristic.
        let (mut base, mut exponent) = (q.clone(), 1);
        for k in small::primes().map(|k| k as usize).take_while(|&k| k < big::bits(q)) {
            while let Some(root) = (k < big::bits(&base)).then(|| big::exact_root(&base, k)).flatten() {
                (base, exponent) = (root, exponent * k);
            }
        }
        let prime = i64::try_from(&base).ok().filter(|&p| p <= limits::TRACED_FIELD);
        let has_small_factor = || small::primes().take(1000).any(|l| big::residue(&base, l) == 0);
        match prime {
            Some(prime) if small::is_prime(prime) => {
                let degree =
                    degree.checked_mul(exponent).filter(|&k| k <= limits::FIELD_DEGREE).ok_or_else(too_high)?;
                Ok(Self { prime, degree })
            }
            None if !has_small_factor() => {
                fail!(OutOfReach, "q is no power of a prime up to the limit of {}", limits::TRACED_FIELD)
            }
            _ => fail!(InvalidInput, "q is no power of a prime, so no field has q elements"),
        }
    }

    /// The characteristic p.
    pub fn prime(self) -> i64 {
        self.prime
    }

    /// The degree k over F_p.
    pub fn degree(self) -> usize {
        self.degree
    }

    /// The number q.
    pub fn order(self) -> Integer {
        Integer::from(self.prime).pow(self.degree)
    }
}

impl FromStr for FieldSize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.replace("**", "^");
        let (base, degree) = text.split_once('^').unwrap_or((&text, "1"));
        let [base, degree] = [base, degree].map(|part| part.trim_matches([' ', '{', '}']));
        if [base, degree].iter().any(|part| part.is_empty() || !part.bytes().all(|c| c.is_ascii_digit())) {
            fail!(InvalidInput, "the size of a field is a power of a prime, such as 49 or 7^2");
        }
        Self::new(&base.parse().expect("it has only digits"), degree.parse().unwrap_or(usize::MAX))
    }
}

impl fmt::Display for FieldSize {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.degree {
            1 => write!(out, "{}", self.prime),
            degree => write!(out, "{}^{degree}", self.prime),
        }
    }
}
