//! The Jacobian up to isogeny, as text and in the record of `info`.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::formula::count;
use super::record::{Coefficients, object};
use super::series::{signs, signs_record};
use super::text::{wrapped_lines, write_lines};
use crate::arith::polynomial::Polynomial;
use crate::solve::jacobian::{Jacobian, JacobianFactor};

pub fn factor_record(factor: &JacobianFactor) -> impl Serialize {
    let hecke = |(prime, f): &(i64, Polynomial)| object!(prime = *prime, polynomial = Coefficients::new(f));
    object!(
        level = factor.level(),
        dimension = factor.dimension(),
        multiplicity = factor.multiplicity(),
        signs = Vec::from_iter(factor.signs().iter().map(|copy| signs_record(copy))),
        hecke = Vec::from_iter(factor.hecke_polynomials().iter().map(hecke)),
        analytic_rank? = factor.analytic_rank(),
        rank? = factor.rank(),
        rank_status = match (factor.analytic_rank(), factor.rank()) {
            (_, Some(_)) => "proved",
            (Some(_), None) => "numerical",
            (None, None) => "open",
        },
    )
}

fn ranks(analytic: Option<usize>, proved: Option<usize>) -> String {
    match (analytic, proved) {
        (_, Some(rank)) => format!("analytic rank and Mordell-Weil rank {rank}, both proved"),
        (Some(rank), None) => format!("analytic rank {rank}, numerical; the Mordell-Weil rank is open"),
        (None, None) => "the analytic rank and the Mordell-Weil rank are open".into(),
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
            write_lines(out, [format!("each copy over Q: {}", ranks(factor.analytic_rank(), factor.rank()))])?;
        }
        if !self.factors().is_empty() {
            write!(out, "\nIn all, over Q: {}", ranks(self.analytic_rank(), self.rank()))?;
        }
        Ok(())
    }
}
