//! The Jacobian up to isogeny, as text and in the record of `info`.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::formula::count;
use super::record::{Coefficients, SignRecord};
use super::series::signs;
use super::text::{wrapped_lines, write_lines};
use crate::arith::polynomial::Polynomial;
use crate::solve::jacobian::{Jacobian, JacobianFactor};

#[derive(Serialize)]
pub struct FactorRecord {
    level: i64,
    dimension: usize,
    multiplicity: usize,
    /// A list for each copy.
    signs: Vec<Vec<SignRecord>>,
    hecke: Vec<HeckeRecord>,
}

#[derive(Serialize)]
struct HeckeRecord {
    prime: i64,
    polynomial: Coefficients,
}

impl FactorRecord {
    pub fn new(factor: &JacobianFactor) -> Self {
        let hecke = |(prime, f): &(i64, Polynomial)| HeckeRecord { prime: *prime, polynomial: Coefficients::new(f) };
        Self {
            level: factor.level(),
            dimension: factor.dimension(),
            multiplicity: factor.multiplicity(),
            signs: factor.signs().iter().map(|copy| SignRecord::list(copy)).collect(),
            hecke: factor.hecke_polynomials().iter().map(hecke).collect(),
        }
    }
}

/// Each factor, with the signs of the involutions on each copy and the characteristic polynomials of Hecke operators.
impl Display for Jacobian {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "The Jacobian of {} ", self.curve().name())?;
        match self.factors().iter().map(JacobianFactor::multiplicity).sum() {
            0 => write!(out, "is zero")?,
            1 => write!(out, "is simple over Q")?,
            total => write!(out, "is isogenous over Q to a product of {}", count(total, "simple factor"))?,
        }
        for factor in self.factors() {
            write!(
                out,
                "\nlevel {}, dimension {}, multiplicity {}",
                factor.level(),
                factor.dimension(),
                factor.multiplicity()
            )?;
            write_lines(out, factor.signs().iter().map(|copy| format!("on the differentials: {}", signs(copy))))?;
            let hecke = factor.hecke_polynomials().iter().map(|(prime, f)| format!("T_{prime}: {f}"));
            write_lines(out, hecke.flat_map(|line| wrapped_lines(&line)))?;
        }
        Ok(())
    }
}
