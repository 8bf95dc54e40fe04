//! The numbers and polynomials in records. Each has a type of its own, by whose name GP data tell it from a string.

use std::fmt;

use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::{at_most, read};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big, matrix};
use crate::error::{Result, fail};
use crate::limits;

/// A small integer that is not negative, as a JSON number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Natural(pub i64);

/// An integer of any size, as a decimal string. It is converted only once its length has been checked.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Decimal(String);

/// A fraction in lowest terms, as a string such as `-3/4` or `5`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fraction(String);

/// A polynomial, as its coefficients from the constant term on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coefficients(Vec<Decimal>);

impl Natural {
    pub fn of(count: usize) -> Self {
        Self(count as i64)
    }

    pub fn count(self) -> usize {
        self.0 as usize
    }
}

impl Decimal {
    pub fn new(n: &Integer) -> Self {
        Self(n.to_string())
    }

    pub fn list(integers: &[Integer]) -> Vec<Self> {
        integers.iter().map(Self::new).collect()
    }

    pub fn matrix(rows: &[Vec<Integer>]) -> Vec<Vec<Self>> {
        matrix::map(rows, Self::new)
    }

    pub fn integer(&self) -> Result<Integer> {
        if self.0.trim_start_matches('-').len() > limits::COEFFICIENT_DIGITS {
            fail!(OutOfReach, "a coefficient has more than {} digits", limits::COEFFICIENT_DIGITS);
        }
        Ok(self.0.parse().expect("only digits are let in"))
    }

    pub fn integers(list: &[Self], most: usize, what: &str) -> Result<Vec<Integer>> {
        at_most(list, most, what)?.iter().map(Self::integer).collect()
    }
}

impl Fraction {
    pub fn new(q: &Rational) -> Self {
        Self(q.to_string())
    }

    pub fn rational(&self) -> Result<Rational> {
        let (numerator, denominator) = self.0.split_once('/').unwrap_or((&self.0, "1"));
        let [numerator, denominator] = [numerator, denominator].map(|part| read::<Decimal>(&part.into())?.integer());
        match (numerator?, denominator?) {
            (_, denominator) if denominator.is_zero() => fail!(InvalidInput, "a fraction has the denominator 0"),
            (numerator, denominator) => Ok(big::ratio(numerator, denominator)),
        }
    }
}

impl Coefficients {
    pub fn new(f: &Polynomial) -> Self {
        Self(Decimal::list(f.coefficients()))
    }

    /// The polynomial, unless its degree is above a limit.
    pub fn polynomial(&self, degree: usize) -> Result<Polynomial> {
        Decimal::integers(&self.0, degree + 1, "coefficients").map(Polynomial::new)
    }
}

/// Some tools write every number with a decimal point.
impl<'de> Deserialize<'de> for Natural {
    fn deserialize<D: Deserializer<'de>>(source: D) -> std::result::Result<Self, D::Error> {
        struct Whole;
        impl Visitor<'_> for Whole {
            type Value = Natural;
            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("a natural number")
            }
            fn visit_u64<E: de::Error>(self, n: u64) -> std::result::Result<Natural, E> {
                Ok(Natural(n.try_into().unwrap_or(i64::MAX)))
            }
            fn visit_f64<E: de::Error>(self, n: f64) -> std::result::Result<Natural, E> {
                let is_whole = n >= 0.0 && n.fract() == 0.0;
                is_whole.then_some(Natural(n as i64)).ok_or_else(|| E::invalid_value(Unexpected::Float(n), &self))
            }
        }
        source.deserialize_any(Whole)
    }
}

/// A JSON number will do, if it is exact.
impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(source: D) -> std::result::Result<Self, D::Error> {
        struct Digits;
        impl Visitor<'_> for Digits {
            type Value = Decimal;
            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("an integer, as a decimal string")
            }
            fn visit_i64<E: de::Error>(self, n: i64) -> std::result::Result<Decimal, E> {
                Ok(Decimal(n.to_string()))
            }
            fn visit_u64<E: de::Error>(self, n: u64) -> std::result::Result<Decimal, E> {
                Ok(Decimal(n.to_string()))
            }
            fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Decimal, E> {
                let digits = text.strip_prefix('-').unwrap_or(text);
                let is_integer = !digits.is_empty() && digits.bytes().all(|c| c.is_ascii_digit());
                is_integer.then(|| Decimal(text.into())).ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
            }
        }
        source.deserialize_any(Digits)
    }
}
