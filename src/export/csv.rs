//! Tables with commas between their cells, as RFC 4180 has them.
//!
//! Each row begins with the columns `label,D,N,W`. A spreadsheet would take the label 6.10 for the number 6.1, and 35/5
//! for a date. So a curve is written by its name, X_0^6(10) or X_0^35/<w_5>, and W stands in braces. Lists of curves are
//! read from such tables too.

use std::fmt::Display;

use crate::curve::Curve;

fn quoted(cell: String) -> String {
    if cell.contains([',', ';', '"', '\n']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
}

/// The line of a curve, with some further cells.
pub fn row(curve: &Curve, cells: &[&dyn Display]) -> String {
    let subgroup: Vec<String> = curve.subgroup().iter().map(i64::to_string).collect();
    let first: [&dyn Display; 4] =
        [&curve.name(), &curve.discriminant(), &curve.level(), &format!("{{{}}}", subgroup.join(","))];
    first.iter().chain(cells).map(|cell| quoted(cell.to_string())).collect::<Vec<_>>().join(",") + "\n"
}
