//! Any record as a GP expression. Structures become maps, and the numbers and polynomials of records become those of GP.

use serde::Serialize;
use serde_content::{Data, Serializer, Value};

use crate::arith::Integer;
use crate::arith::polynomial::Polynomial;
use crate::export::formula::{Notation, list};
use crate::export::record;

fn content(record: &impl Serialize) -> Value<'static> {
    Serializer::new().serialize(record).expect("a record has no part that can fail")
}

/// A record as one expression. Its variable is `'x`, which no assignment can change.
pub fn expression(record: &impl Serialize) -> String {
    write(content(record), "'x")
}

/// The keys and the values of a record about a curve, in a plain `x`.
pub fn fields(record: &record::Record<impl Serialize>) -> impl Iterator<Item = [String; 2]> {
    let Value::Map(fields) = content(record) else { unreachable!("a structure with flattened parts is a map") };
    fields.into_iter().map(|(key, value)| [key, value].map(|part| write(part, "x")))
}

fn write(value: Value, x: &str) -> String {
    let inner = |value: Value| write(value, x);
    match value {
        Value::Bool(flag) => u8::from(flag).to_string(),
        Value::Number(n) => record::json(&n),
        Value::String(text) => format!("\"{}\"", text.replace(|c: char| c.is_control() || "\"\\".contains(c), " ")),
        Value::Option(value) => inner(value.map_or(Value::Bool(false), |value| *value)),
        Value::Seq(entries) | Value::Tuple(entries) => format!("[{}]", list(entries.into_iter().map(inner))),
        Value::Map(fields) => {
            let rows = fields.into_iter().map(|(key, value)| format!("{}, {}", inner(key), inner(value)));
            format!("Map(Mat([{}]))", Vec::from_iter(rows).join("; "))
        }
        Value::Enum(choice) if choice.data == Data::Unit => inner(Value::String(choice.variant)),
        // The names are those of the types in `record::numbers`.
        Value::Struct(record) => match (&*record.name, record.data) {
            ("Decimal" | "Fraction", Data::NewType { value: Value::String(digits) }) => digits.into(),
            ("Coefficients", Data::NewType { value: Value::Seq(entries) }) => {
                let coefficient = |entry| inner(entry).parse::<Integer>().expect("a coefficient is an integer");
                Notation::Program.polynomial(&Polynomial::new(entries.into_iter().map(coefficient)), x)
            }
            (_, Data::NewType { value }) => inner(value),
            (_, Data::Struct { fields }) => {
                inner(Value::Map(fields.into_iter().map(|(k, v)| (Value::String(k), v)).collect()))
            }
            (_, data) => unreachable!("no record holds {data:?}"),
        },
        value => unreachable!("no record holds {value:?}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::big;
    use crate::export::record::{Coefficients, Decimal, Fraction};

    #[test]
    fn a_value_follows_from_its_type_whatever_its_key() {
        #[derive(Serialize)]
        struct Sample {
            f: Vec<Decimal>,
            leading: &'static str,
            name: Coefficients,
            ratio: Fraction,
        }
        let f = Polynomial::new([1, -2]);
        let sample = Sample {
            f: Decimal::list(f.coefficients()),
            leading: "7\"); system(\"",
            name: Coefficients::new(&f),
            ratio: Fraction::new(&big::ratio(3, -6)),
        };
        assert_eq!(
            expression(&sample),
            r#"Map(Mat(["f", [1, -2]; "leading", "7 ); system( "; "name", -2*'x + 1; "ratio", -1/2]))"#
        );
    }
}
