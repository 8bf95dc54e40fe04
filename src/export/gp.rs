//! The GP scripts that ship with the program, and results as GP values.

use serde_json::Value;

use super::formula::{Notation, list};
use super::{json, text};
use crate::arith::Integer;
use crate::arith::polynomial::Polynomial;
use crate::solve::Solution;

/// Calls the program from GP.
pub const LIBRARY: &str = include_str!("../../gp-scripts/shimura.gp");
/// Checks a result in GP alone.
pub const CROSSCHECK: &str = include_str!("../../gp-scripts/crosscheck.gp");
/// Cross-checks the ten curves of Table 2.
pub const TABLE: &str = include_str!("../../gp-scripts/table2.gp");

/// The JSON fields whose lists of decimal strings are polynomials.
const POLYNOMIALS: [&str; 8] = ["f", "h", "x", "field", "polynomial", "cover", "coefficients", "denominator"];
/// The JSON fields whose decimal strings are integers.
const INTEGERS: [&str; 4] = ["leading", "odd_parts", "no_points_at", "twist"];

fn convert(key: &str, value: &Value) -> String {
    let integer = |entry: &Value| entry.as_str().and_then(|text| text.parse::<Integer>().ok());
    match value {
        Value::Object(fields) => {
            let rows: Vec<String> =
                fields.iter().map(|(key, value)| format!("\"{key}\", {}", convert(key, value))).collect();
            format!("Map(Mat([{}]))", rows.join("; "))
        }
        Value::Array(entries) => match entries.iter().map(integer).collect::<Option<Vec<Integer>>>() {
            Some(coefficients) if POLYNOMIALS.contains(&key) => {
                Notation::Program.polynomial(&Polynomial::new(coefficients), "'x")
            }
            _ => format!("[{}]", list(entries.iter().map(|entry| convert(key, entry)))),
        },
        Value::String(text) if INTEGERS.contains(&key) => text.clone(),
        Value::String(text) => format!("\"{}\"", text.replace(|c: char| c.is_control() || c == '"' || c == '\\', " ")),
        Value::Bool(truth) => u8::from(*truth).to_string(),
        Value::Number(_) | Value::Null => value.as_i64().unwrap_or(0).to_string(),
    }
}

/// A JSON record as one GP expression: objects become maps, and lists of coefficients become polynomials in x.
pub fn value(record: &Value) -> String {
    convert("", record)
}

/// A file that states a result and checks it in a stock gp.
pub fn certificate(solution: &Solution) -> String {
    let record = json::solution(solution);
    let stated =
        record.as_object().into_iter().flatten().filter(|(key, _)| !["checks", "schema"].contains(&key.as_str()));
    let rows: Vec<String> =
        stated.map(|(key, value)| format!("  \"{key}\", {}", convert(key, value).replace("'x", "x"))).collect();
    [
        format!("\\\\ {}", text::heading(solution)),
        format!(
            "\\\\ A certificate from shimura {}. Run it with: gp -q -f FILE < /dev/null",
            env!("CARGO_PKG_VERSION")
        ),
        "\\\\ It prints each check of the data below, and exits with status 0 only if all of them pass.\n".into(),
        "default(recover, 0);\ndefault(debugmem, 0);\ndefault(parisizemax, 2^31);\n".into(),
        format!("{{\nCURVE = Map([\n{}\n]);\n}}\n", rows.join(";\n")),
        CROSSCHECK.into(),
        "quit(!shimuracheck(CURVE));".into(),
    ]
    .join("\n")
}
