//! The differentials as rational power series at a rational CM point of the star curve.

use crate::arith::radix::DecimalDigits;
use crate::arith::{Integer, Rational};
use crate::curve::Curve;
use crate::error::{Result, fail};

/// The differential sqrt(c) f(v) dv, or sqrt(c/v) f(v) dv if it is ramified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Series {
    /// For each prime l of DN, the m of its involution w_m and the sign by which that acts.
    pub signs: Vec<(i64, i64)>,
    /// The squarefree c.
    pub radicand: Integer,
    pub is_ramified: bool,
    /// The coefficients of f, from the constant term on.
    pub coefficients: Vec<Rational>,
}

/// A basis over Q of the differentials of a curve, in a formal parameter v at a CM point of its star curve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeriesBasis {
    pub curve: Curve,
    pub discriminant: i64,
    /// The order of the stabiliser of the point in the upper half plane.
    pub stabiliser: usize,
    pub differentials: Vec<Series>,
}

impl SeriesBasis {
    pub fn new(curve: &Curve, _genus: usize, _terms: usize, _prime: i64, _digits: DecimalDigits) -> Result<Self> {
        fail!(OutOfReach, "no expansion of {curve} is in reach")
    }
}
