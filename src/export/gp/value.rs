//! Any record as a GP value. Structures become maps, and the numbers and polynomials of records become those of GP.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;
use serde_content::{Data, Serializer, Value};

use crate::arith::Integer;
use crate::arith::polynomial::Polynomial;
use crate::export::formula::{Notation, list};
use crate::export::record;

#[derive(Debug)]
pub enum GpValue {
    Number(String),
    Polynomial(Polynomial),
    Text(String),
    Vector(Vec<Self>),
    /// Keys and values.
    Map(Vec<(Self, Self)>),
}

impl GpValue {
    pub fn new(record: &impl Serialize) -> Self {
        Self::of(Serializer::new().serialize(record).expect("a record has no part that can fail"))
    }

    fn of(value: Value) -> Self {
        match value {
            Value::Bool(flag) => Self::Number(u8::from(flag).to_string()),
            Value::Number(n) => Self::Number(record::json(&n)),
            Value::String(text) => Self::Text(text.into()),
            Value::Option(value) => Self::of(value.map_or(Value::Bool(false), |value| *value)),
            Value::Seq(entries) | Value::Tuple(entries) => Self::Vector(entries.into_iter().map(Self::of).collect()),
            Value::Map(fields) => Self::Map(fields.into_iter().map(|(k, v)| (Self::of(k), Self::of(v))).collect()),
            Value::Enum(choice) if choice.data == Data::Unit => Self::Text(choice.variant.into()),
            Value::Struct(record) => match record.data {
                Data::NewType { value } => Self::of(value).typed(&record.name),
                Data::Struct { fields } => {
                    Self::of(Value::Map(fields.into_iter().map(|(k, v)| (Value::String(k), v)).collect()))
                }
                data => unreachable!("no record holds {data:?}"),
            },
            value => unreachable!("no record holds {value:?}"),
        }
    }

    /// The value of one of the types in `record::numbers`, from the value of its content.
    fn typed(self, name: &str) -> Self {
        let coefficient = |entry: Self| entry.to_string().parse::<Integer>().expect("a coefficient is an integer");
        match (name, self) {
            ("Decimal" | "Fraction", Self::Text(digits)) => Self::Number(digits),
            ("Coefficients", Self::Vector(entries)) => {
                Self::Polynomial(Polynomial::new(entries.into_iter().map(coefficient)))
            }
            (_, content) => content,
        }
    }
}

/// One expression. Its variable is `'x`, which no assignment can change; the alternate form has a plain `x`.
impl Display for GpValue {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let is_plain = out.alternate();
        let inner = |value: &Self| if is_plain { format!("{value:#}") } else { value.to_string() };
        match self {
            Self::Number(digits) => out.write_str(digits),
            Self::Polynomial(f) => out.write_str(&Notation::Program.polynomial(f, if is_plain { "x" } else { "'x" })),
            Self::Text(text) => {
                write!(out, "\"{}\"", text.replace(|c: char| c.is_control() || "\"\\".contains(c), " "))
            }
            Self::Vector(entries) => write!(out, "[{}]", list(entries.iter().map(inner))),
            Self::Map(fields) => {
                let rows: Vec<String> = fields.iter().map(|(key, value)| format!("{key}, {}", inner(value))).collect();
                write!(out, "Map(Mat([{}]))", rows.join("; "))
            }
        }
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
            GpValue::new(&sample).to_string(),
            r#"Map(Mat(["f", [1, -2]; "leading", "7 ); system( "; "name", -2*'x + 1; "ratio", -1/2]))"#
        );
    }
}
