//! Counts of points over finite fields, as text, records and rows of a table.

use std::fmt::{self, Display, Formatter};

use super::csv;
use super::format::{Export, Format, about};
use super::record::{Coefficients, Decimal, object};
use super::text::{wrapped_lines, write_lines};
use crate::arith::polynomial::Polynomial;
use crate::error::Result;
use crate::solve::count::PointCount;

impl PointCount {
    /// The first line of a table of counts. The last column is empty without a Weil polynomial.
    pub const CSV_HEADER: &str = "label,D,N,W,q,points,weil";
}

impl Display for PointCount {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let plural = if self.points().is_one() { "" } else { "s" };
        let field = if self.field().degree() == 1 { self.field().to_string() } else { format!("({})", self.field()) };
        write!(out, "{} has {} point{plural} over F_{field}", self.curve().name(), self.points())?;
        let weil = self.weil_polynomial().map(|f| wrapped_lines(&format!("Weil polynomial: {f}")));
        write_lines(out, weil.unwrap_or_default())
    }
}

impl Export for PointCount {
    fn export(&self, format: Format) -> Result<String> {
        let (q, weil) = (self.field().order(), self.weil_polynomial());
        if format == Format::Csv {
            return Ok(csv::row(
                self.curve(),
                &[&q, self.points(), &weil.map(Polynomial::to_string).unwrap_or_default()],
            ));
        }
        about(self.curve(), format, self, || {
            object!(q = Decimal::new(&q), points = Decimal::new(self.points()), weil? = weil.map(Coefficients::new))
        })
    }
}
