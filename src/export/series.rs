//! The expansions of the differentials, as text and as a record.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::format::{Export, Format, about};
use super::formula::Notation::Text;
use super::formula::{count, list};
use super::record::{Decimal, Fraction, object};
use super::text::{wrapped_lines, write_lines};
use crate::arith::polynomial::write_power;
use crate::arith::{Rational, big};
use crate::error::Result;
use crate::uniformisation::differentials::power_series::{Differential, SeriesBasis};

/// `w_2 = +1, w_3 = -1`.
pub fn signs(signs: &[(i64, i64)]) -> String {
    list(signs.iter().map(|(m, sign)| format!("w_{m} = {sign:+}")))
}

/// The same in a record.
pub fn signs_record(signs: &[(i64, i64)]) -> impl Serialize + use<> {
    Vec::from_iter(signs.iter().map(|&(m, sign)| object!(m, sign)))
}

/// `1 - (3/4)v + O(v^2)`.
fn power_series(coefficients: &[Rational]) -> String {
    let mut text = String::new();
    for (exponent, coefficient) in coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let is_negative = big::is_negative(coefficient.numerator());
        let size = if is_negative { -coefficient } else { coefficient.clone() };
        let factor = match exponent {
            1.. if size.is_one() => String::new(),
            1.. if !size.is_int() => format!("({size})"),
            _ => size.to_string(),
        };
        let sign = if text.is_empty() { ["", "-"] } else { [" + ", " - "] }[usize::from(is_negative)];
        text.extend([sign, &factor, &write_power("v", exponent)]);
    }
    format!("{text}{}O({})", if text.is_empty() { "" } else { " + " }, write_power("v", coefficients.len()))
}

fn differential(series: &Differential) -> String {
    let root = match (series.is_ramified, &series.radicand) {
        (true, c) => format!("sqrt({c}/v) "),
        (false, c) if c.is_one() => String::new(),
        (false, c) => format!("sqrt({c}) "),
    };
    Text.product([root, format!("({}) dv", power_series(&series.coefficients))])
}

impl Display for SeriesBasis {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let name = self.curve.name();
        if self.differentials.is_empty() {
            return write!(out, "{name} has genus 0, and so no differential");
        }
        write!(
            out,
            "{name}: {}, in a parameter v at the CM point of discriminant {} on the star curve",
            count(self.differentials.len(), "differential"),
            self.discriminant
        )?;
        let mut names = (0..).map(|index| if self.is_canonical { format!("x{index} = ") } else { String::new() });
        for character in self.differentials.chunk_by(|a, b| a.signs == b.signs) {
            write!(out, "\n{}", signs(&character[0].signs))?;
            let lines = character.iter().zip(&mut names).map(|(series, name)| name + &differential(series));
            write_lines(out, lines.flat_map(|line| wrapped_lines(&line)))?;
        }
        Ok(())
    }
}

impl Export for SeriesBasis {
    fn export(&self, format: Format) -> Result<String> {
        let series = |series: &Differential| {
            object!(
                signs = signs_record(&series.signs),
                radicand = Decimal::new(&series.radicand),
                ramified = series.is_ramified,
                coefficients = Vec::from_iter(series.coefficients.iter().map(Fraction::new)),
            )
        };
        // In genus 0 nothing is expanded, and there is no point.
        let genus = self.differentials.len();
        about(&self.curve, format, self, || {
            object!(
                genus,
                disc? = (genus > 0).then_some(self.discriminant),
                stabiliser? = (genus > 0).then_some(self.stabiliser),
                differentials = Vec::from_iter(self.differentials.iter().map(series)),
            )
        })
    }
}
