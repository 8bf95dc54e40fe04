//! Any record as a GP value. Structures become maps, and the numbers and polynomials of records become those of GP.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;
use serde::ser::{self, Error as _, Impossible};

use crate::arith::Integer;
use crate::arith::polynomial::Polynomial;
use crate::export::formula::{Notation, list};

/// serde_json's error serves as well as one of our own.
type Fault = serde_json::Error;
type Written = Result<GpValue, Fault>;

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
        record.serialize(Writer).expect("a record holds only what GP has")
    }

    /// The value of one of the types in `record::numbers`, from the value of its content.
    fn typed(self, name: &str) -> Written {
        let coefficient = |entry: Self| entry.to_string().parse::<Integer>().map_err(Fault::custom);
        Ok(match (name, self) {
            ("Decimal" | "Fraction", Self::Text(digits)) => Self::Number(digits),
            ("Coefficients", Self::Vector(entries)) => {
                Self::Polynomial(Polynomial::new(entries.into_iter().map(coefficient).collect::<Result<Vec<_>, _>>()?))
            }
            (_, content) => content,
        })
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

struct Writer;

/// The entries so far of a vector, or the keys and values in turn of a map.
#[derive(Default)]
struct Entries(Vec<GpValue>);

impl Entries {
    fn push<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Fault> {
        value.serialize(Writer).map(|value| self.0.push(value))
    }

    fn into_map(self) -> Written {
        let mut entries = self.0.into_iter();
        Ok(GpValue::Map(std::iter::from_fn(|| entries.next().zip(entries.next())).collect()))
    }
}

macro_rules! integers {
    ($($method:ident($type:ty)),*) => {$(
        fn $method(self, n: $type) -> Written {
            Ok(GpValue::Number(i128::from(n).to_string()))
        }
    )*};
}

macro_rules! in_no_record {
    ($($method:ident($($type:ty),*) -> $value:ty),*) => {$(
        fn $method(self, $(_: $type),*) -> Result<$value, Fault> {
            Err(Fault::custom(concat!("GP data have no ", stringify!($method))))
        }
    )*};
}

impl ser::Serializer for Writer {
    type Ok = GpValue;
    type Error = Fault;
    type SerializeSeq = Entries;
    type SerializeTuple = Entries;
    type SerializeMap = Entries;
    type SerializeStruct = Entries;
    type SerializeTupleStruct = Impossible<GpValue, Fault>;
    type SerializeTupleVariant = Impossible<GpValue, Fault>;
    type SerializeStructVariant = Impossible<GpValue, Fault>;

    integers!(serialize_bool(bool), serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64));
    integers!(serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64));
    in_no_record!(
        serialize_f32(f32) -> GpValue,
        serialize_f64(f64) -> GpValue,
        serialize_char(char) -> GpValue,
        serialize_bytes(&[u8]) -> GpValue,
        serialize_unit() -> GpValue,
        serialize_unit_struct(&'static str) -> GpValue,
        serialize_tuple_struct(&'static str, usize) -> Self::SerializeTupleStruct,
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTupleVariant,
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Self::SerializeStructVariant
    );

    fn serialize_str(self, text: &str) -> Written {
        Ok(GpValue::Text(text.into()))
    }
    fn serialize_none(self) -> Written {
        self.serialize_bool(false)
    }
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Written {
        value.serialize(self)
    }
    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Written {
        self.serialize_str(variant)
    }
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Written {
        value.serialize(self)?.typed(name)
    }
    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: &str, _: u32, variant: &str, value: &T) -> Written {
        Ok(GpValue::Map(vec![(GpValue::Text(variant.into()), value.serialize(self)?)]))
    }
    fn serialize_seq(self, _: Option<usize>) -> Result<Entries, Fault> {
        Ok(Entries::default())
    }
    fn serialize_tuple(self, _: usize) -> Result<Entries, Fault> {
        Ok(Entries::default())
    }
    fn serialize_map(self, _: Option<usize>) -> Result<Entries, Fault> {
        Ok(Entries::default())
    }
    fn serialize_struct(self, _: &str, _: usize) -> Result<Entries, Fault> {
        Ok(Entries::default())
    }
}

macro_rules! vectors {
    ($($kind:ident),*) => {$(
        impl ser::$kind for Entries {
            type Ok = GpValue;
            type Error = Fault;
            fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Fault> {
                self.push(value)
            }
            fn end(self) -> Written {
                Ok(GpValue::Vector(self.0))
            }
        }
    )*};
}
vectors!(SerializeSeq, SerializeTuple);

impl ser::SerializeMap for Entries {
    type Ok = GpValue;
    type Error = Fault;
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Fault> {
        self.push(key)
    }
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Fault> {
        self.push(value)
    }
    fn end(self) -> Written {
        self.into_map()
    }
}

impl ser::SerializeStruct for Entries {
    type Ok = GpValue;
    type Error = Fault;
    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<(), Fault> {
        self.push(key).and_then(|()| self.push(value))
    }
    fn end(self) -> Written {
        self.into_map()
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
