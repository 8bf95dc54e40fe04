//! The forms in which results are written, and which result has which.

use std::fmt::Display;

use serde::Serialize;

use super::csv;
use super::gp;
use super::latex;
use super::record::{self, FailureRecord, MapRecord, ModelRecord, Record, SolutionRecord, object};
use super::systems::System;
use crate::curve::Curve;
use crate::curve::census::CensusEntry;
use crate::error::{Error, Result, fail};
use crate::solve::Solution;
use crate::solve::kurihara::Reproduction;

/// A form of output. It prints as its name on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum_macros::Display, strum_macros::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// For people to read.
    Text,
    /// One JSON object a line.
    Json,
    /// The same records, each as a GP expression.
    GpData,
    /// Statements for GP.
    Gp,
    /// Statements for Sage.
    Sage,
    /// Statements for Magma.
    Magma,
    /// A display for LaTeX.
    Latex,
    /// A graph for Graphviz.
    Dot,
    /// A picture.
    Svg,
    /// Rows of a table, to follow the `CSV_HEADER` of their type.
    Csv,
}

/// A result that can be written as the program prints it. Each has the formats `Text`, `Json` and `GpData`.
///
/// ```
/// use shimura::{Export, Format};
///
/// let solution = shimura::Solver::default().solve(&"14/7".parse()?)?;
/// assert!(solution.export(Format::Sage)?.contains("EllipticCurve"));
/// assert!(solution.export(Format::Svg).is_err());
/// # Ok::<(), shimura::Error>(())
/// ```
pub trait Export {
    /// The result in whole lines.
    ///
    /// # Errors
    /// If this kind of result has no such format, or the result is too large for it.
    fn export(&self, format: Format) -> Result<String>;
}

/// A result as a text, or as any number of records. Any other format is refused.
pub fn records<R: Serialize>(format: Format, text: &dyn Display, records: impl Iterator<Item = R>) -> Result<String> {
    Ok(match format {
        Format::Text => format!("{text}\n"),
        Format::Json => records.map(|record| record::json(&record) + "\n").collect(),
        Format::GpData => records.map(|record| gp::expression(&record) + "\n").collect(),
        _ => fail!(InvalidInput, "this result cannot be written in the format {format}"),
    })
}

/// A result as a text, or as one record.
pub fn record<R: Serialize>(format: Format, text: &dyn Display, record: impl FnOnce() -> R) -> Result<String> {
    records(format, text, std::iter::once_with(record))
}

/// A result as a text, or as one record about a curve.
pub fn about<R: Serialize>(
    curve: &Curve,
    format: Format,
    text: &dyn Display,
    body: impl FnOnce() -> R,
) -> Result<String> {
    record(format, text, || Record::new(curve, body()))
}

impl Format {
    /// The computer algebra system that reads it.
    pub(crate) fn system(self) -> Option<System> {
        match self {
            Self::Gp => Some(System::Gp),
            Self::Sage => Some(System::Sage),
            Self::Magma => Some(System::Magma),
            _ => None,
        }
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The line that stands in the place of a result that could not be had. Only records have one.
    pub fn failure(self, label: &str, error: &Error) -> String {
        let line = (self != Self::Text).then(|| record(self, &"", || FailureRecord::new(label, error)));
        line.and_then(Result::ok).unwrap_or_default()
    }
}

impl Export for Solution {
    fn export(&self, format: Format) -> Result<String> {
        match (format.system(), format) {
            (Some(system), _) => Ok(system.solution(self) + "\n"),
            (None, Format::Latex) => Ok(latex::solution(self) + "\n"),
            (None, _) => record(format, self, || SolutionRecord::new(self)),
        }
    }
}

impl Export for Reproduction {
    fn export(&self, format: Format) -> Result<String> {
        let (solution, printed) = (SolutionRecord::new(&self.solution), ModelRecord::new(self.map.target()));
        record(format, self, || {
            object!(
                #[serde(flatten)]
                solution,
                printed,
                map = MapRecord::of(&self.map)
            )
        })
    }
}

impl CensusEntry {
    /// The first line of a table of curves.
    pub const CSV_HEADER: &str = "label,D,N,W,genus,star_genus";
}

impl Export for CensusEntry {
    fn export(&self, format: Format) -> Result<String> {
        if format == Format::Csv {
            return Ok(csv::row(&self.curve, &[&self.genus, &self.star_genus]));
        }
        let complete = self.is_in_complete_list.then_some(true);
        about(&self.curve, format, &self.curve, || object!(genus = self.genus, star_genus = self.star_genus, complete?))
    }
}
