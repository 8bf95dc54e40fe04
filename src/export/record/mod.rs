//! The records of the JSON output. Those that are read back are types that the writer and the reader share; one that
//! is only written is an [`object`].
//!
//! The fields are written in the order in which they are declared. Integers that can be large are decimal strings, and
//! a polynomial lists its coefficients from the constant term. Maps and points are in the coordinates of the `model`.

mod models;
mod numbers;
mod solution;

pub use models::{FormRecord, FunctionRecord, InvolutionRecord, MapRecord, ModelRecord};
pub use numbers::{Coefficients, Decimal, Fraction, Natural};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
pub use solution::{IndexFormRecord, SolutionRecord};

use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::reading::typography::excerpt;
use crate::verify::Check;

/// The version of the format.
pub const SCHEMA: Natural = Natural(1);

/// A value of a new structure, whose fields are given as `name = value`, or by the name of a variable. One given as
/// `name? = option` is left out if that is None.
macro_rules! object {
    // No label is ever given. It is there since a macro can ask whether a part is present only by a variable in it.
    ($($(#[$attribute:meta])* $name:ident $(? $($label:lifetime)?)? $(= $value:expr)?),+ $(,)?) => {{
        #[allow(non_camel_case_types, non_snake_case, reason = "the type of each field has its name")]
        {
            #[derive(serde::Serialize)]
            struct Object<$($name),+> {$(
                $(#[$attribute])*
                $($($label)? #[serde(skip_serializing_if = "Option::is_none")])?
                $name: $($($label)? Option<)? $name $($($label)? >)?
            ),+}
            Object { $($name $(: $value)?),+ }
        }
    }};
}
pub(super) use object;

/// A field that has one of two forms.
#[derive(Serialize)]
#[serde(untagged)]
pub enum OneOf<First, Second = &'static str> {
    First(First),
    Second(Second),
}

/// A value, or the word that stands in its place.
pub fn or_word<T>(value: Option<T>, word: &'static str) -> OneOf<T> {
    value.map_or(OneOf::Second(word), OneOf::First)
}

/// The fields that name a curve. All are written; a reader needs the label or D.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object")]
pub struct Header {
    pub schema: Option<Natural>,
    pub label: Option<String>,
    #[serde(rename = "D")]
    discriminant: Option<Natural>,
    #[serde(rename = "N")]
    level: Option<Natural>,
    #[serde(rename = "W")]
    subgroup: Option<Vec<Natural>>,
}

/// A record about a curve.
#[derive(Serialize)]
pub struct Record<Body> {
    #[serde(flatten)]
    header: Header,
    #[serde(flatten)]
    body: Body,
}

/// What stands in the place of a result that could not be had.
#[derive(Serialize, Deserialize)]
pub struct FailureRecord {
    #[serde(skip_deserializing)]
    schema: Natural,
    #[serde(default)]
    label: String,
    error: ErrorRecord,
}

#[derive(Serialize, Deserialize)]
struct ErrorRecord {
    kind: String,
    message: String,
}

#[derive(Serialize)]
pub struct CheckRecord {
    name: &'static str,
    passed: bool,
    detail: String,
}

impl Header {
    /// The names of the fields.
    pub const FIELDS: [&str; 5] = ["schema", "label", "D", "N", "W"];

    /// The curve that the label names, or D, N and W; if both are there they must agree.
    pub fn curve(&self) -> Result<Curve> {
        let generators: Vec<i64> = self.subgroup.iter().flatten().map(|m| m.0).collect();
        let level = self.level.map_or(1, |n| n.0);
        let named = self.label.as_deref().map(str::parse::<Curve>).transpose()?;
        let numbered = self.discriminant.map(|d| Curve::new(d.0, level, &generators)).transpose()?;
        match (named, numbered) {
            (Some(named), Some(numbered)) if named != numbered => {
                fail!(InvalidInput, "the label says {named}, but D, N and W say {numbered}")
            }
            (Some(curve), _) | (None, Some(curve)) => Ok(curve),
            (None, None) => fail!(InvalidInput, "the field 'label' must be given, or else D, N and W"),
        }
    }
}

impl<Body> Record<Body> {
    pub fn new(curve: &Curve, body: Body) -> Self {
        let header = Header {
            schema: Some(SCHEMA),
            label: Some(curve.to_string()),
            discriminant: Some(Natural(curve.discriminant())),
            level: Some(Natural(curve.level())),
            subgroup: Some(curve.subgroup().into_iter().map(Natural).collect()),
        };
        Self { header, body }
    }
}

impl FailureRecord {
    pub fn new(label: &str, error: &Error) -> Self {
        let kind = <&str>::from(error).into();
        Self { schema: SCHEMA, label: label.into(), error: ErrorRecord { kind, message: error.to_string() } }
    }

    /// An error that prints as the stored one did, and has its exit code.
    pub fn error(self) -> Error {
        let ErrorRecord { kind, message } = self.error;
        let kinds: [fn(String) -> Error; 4] = [Error::InvalidInput, Error::CheckFailed, Error::Pari, Error::Bug];
        // A kind that a later release adds counts as out of reach.
        let variant = kinds.into_iter().find(|known| <&str>::from(known(String::new())) == kind);
        let variant = variant.unwrap_or(Error::OutOfReach);
        variant(message.strip_prefix(&variant(String::new()).to_string()).unwrap_or(&message).into())
    }
}

impl CheckRecord {
    pub fn list(checks: &[Check]) -> Vec<Self> {
        checks
            .iter()
            .map(|check| Self { name: check.name, passed: check.passed, detail: check.detail.clone() })
            .collect()
    }
}

/// A record as one line of JSON.
pub fn json(record: &impl Serialize) -> String {
    serde_json::to_string(record).expect("every key of a record is a string")
}

/// A typed view of some JSON, or its fault as `.path.to[0].field: cause`. A cause of that form continues the path.
pub(super) fn located<T: DeserializeOwned>(value: &Value) -> std::result::Result<T, String> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let path = if error.path().iter().len() == 0 { String::new() } else { format!(".{}", error.path()) };
        let cause = error.inner().to_string();
        if cause.starts_with(['.', ':']) { path + &cause } else { format!("{path}: {cause}") }
    })
}

/// A typed view of some JSON. Fields that the type does not know are passed over.
pub fn read<T: DeserializeOwned>(value: &Value) -> Result<T> {
    located(value).map_err(|fault| {
        let (path, cause) = fault.split_once(": ").unwrap_or_default();
        // The cause quotes what was found, which can be of any length.
        let cause = match cause.rsplit_once(", expected ") {
            Some((found, expected)) => {
                let found = found.trim_start_matches("invalid type: ").trim_start_matches("invalid value: ");
                let expected = if expected == "i64" { "an integer" } else { expected };
                format!("must be {expected}, and is {}", excerpt(found))
            }
            None => cause.replace("missing field", "lacks the field").replace('`', "'"),
        };
        Error::InvalidInput(match path.strip_prefix('.') {
            Some(path) => format!("the field '{path}' {cause}"),
            None => format!("the record {cause}"),
        })
    })
}

/// A list, unless it is too long.
pub(super) fn at_most<'l, T>(list: &'l [T], most: usize, what: &str) -> Result<&'l [T]> {
    if list.len() > most {
        fail!(OutOfReach, "a stored list of {what} is longer than the limit of {most}");
    }
    Ok(list)
}
