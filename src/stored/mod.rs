//! Reading back the JSON results of this and every earlier release.

mod fields;
mod proofs;

use std::borrow::Cow;
use std::str::FromStr;

use fields::Fields;
use serde_json::Value;

use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::export::record::{FailureRecord, Header, ModelRecord, Natural, SCHEMA, SolutionRecord, read};
use crate::identify::{Subject, Verification};
use crate::model::given::GivenCurve;
use crate::reading::files;
use crate::reading::list::{self, Listed};
use crate::reading::typography::excerpt;
use crate::solve::{Method, ModelChoice, Options, Solver};

/// A stored result or refusal. It is parsed from a JSON object, which is read further only once its schema is known.
#[derive(Clone, Debug)]
pub struct Stored(Value);

/// A place in a file, and the text that stands there.
type Placed<'t> = (String, Cow<'t, str>);

impl FromStr for Stored {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match serde_json::from_str::<Value>(text) {
            Ok(value) if value.is_object() => Ok(Self(value)),
            Ok(value) => fail!(InvalidInput, "a result must be a JSON object, not '{}'", excerpt(&value.to_string())),
            Err(error) => fail!(InvalidInput, "not valid JSON: {error}"),
        }
    }
}

impl Stored {
    /// The place, such as `line 3`, and the text of each record in a file; None if the file is not JSON.
    ///
    /// They are one a line, unless the file has been reformatted or wrapped in a list.
    pub fn split(text: &str) -> Result<Option<Vec<Placed<'_>>>> {
        let lines = || files::content_lines(text).map(|(number, line)| (number, line.trim()));
        let opening: String =
            lines().flat_map(|(_, line)| line.chars()).filter(|c| !c.is_whitespace()).take(3).collect();
        if !opening.trim_start_matches('[').starts_with("{\"") {
            return Ok(None);
        }
        if lines().next().is_some_and(|(_, first)| first.starts_with("{\"") && !first.ends_with([',', '[', '{'])) {
            return Ok(Some(lines().map(|(line, record)| (format!("line {line}"), record.into())).collect()));
        }
        let mut records: Vec<Value> = Vec::new();
        for value in serde_json::Deserializer::from_str(&files::uncommented(text)).into_iter() {
            match value.map_err(|error| Error::InvalidInput(format!("not valid JSON: {error}")))? {
                Value::Array(entries) => records.extend(entries),
                record => records.push(record),
            }
        }
        Ok(Some(
            (1..).zip(records).map(|(index, record)| (format!("record {index}"), record.to_string().into())).collect(),
        ))
    }

    /// The label as it is written, fit for a message.
    pub fn label(&self) -> Option<String> {
        read::<Header>(&self.0).ok()?.label.as_deref().map(excerpt)
    }

    fn curve(&self) -> Result<Curve> {
        read::<Header>(&self.0)?.curve()
    }

    /// The error that it holds in place of a result.
    pub fn error(&self) -> Option<Error> {
        read::<FailureRecord>(&self.0).ok().map(FailureRecord::error)
    }

    fn solution(&self) -> Result<SolutionRecord> {
        if let Some(Natural(schema)) = read::<Header>(&self.0)?.schema.filter(|&schema| schema != SCHEMA) {
            fail!(InvalidInput, "this release reads results of schema {}, not {schema}", SCHEMA.0);
        }
        read(&self.0)
    }

    /// Whether the result has the proof and the kind of model that some options ask for, as far as it can.
    ///
    /// # Errors
    /// If it is no result.
    pub fn suffices(&self, options: &Options) -> Result<bool> {
        let record = self.solution()?;
        let may_have_canonical_model = match record.model {
            ModelRecord::FibreProduct(_) => record.genus.is_none_or(|genus| genus.count() >= 3),
            ModelRecord::Line | ModelRecord::Hyperelliptic(_) | ModelRecord::Canonical(_) => false,
        };
        let wants_canonical_model = options.model == ModelChoice::Canonical || options.method == Method::Expansions;
        let lacks_proof = options.prove && record.proof.is_none();
        Ok(!(lacks_proof || wants_canonical_model && may_have_canonical_model))
    }
}

impl Listed {
    /// The curves that a text lists, in order: labels or stored results one a line, a table, or rows in brackets.
    pub fn all_in(text: &str) -> impl Iterator<Item = Self> {
        list::curves(text, |line| line.parse::<Stored>()?.curve())
    }
}

impl Solver {
    /// Checks a stored result afresh, as a model of its own curve or of another, with the errors of
    /// [`Solver::verify_json`].
    pub fn verify_stored(&self, stored: &Stored, other: Option<&Curve>) -> Result<Verification> {
        Error::catch(|| {
            let record = &stored.solution()?;
            let given = GivenCurve::of_model(&record.model.model()?)?;
            if let Some(other) = other.filter(|&other| stored.curve().as_ref() != Ok(other)) {
                return Subject::new(self, given, other)?.verify();
            }
            let curve = &stored.curve()?;
            let subject = &Subject::new(self, given, curve)?;
            let mut verification = subject.verify()?;
            if verification.fault().is_none() {
                verification.checks.extend(Fields { solver: self, record, curve, subject }.checks()?);
            }
            Ok(verification)
        })
    }

    /// Checks afresh one record that [`Solution::to_json`](crate::Solution::to_json) wrote, in this release or an
    /// earlier one.
    ///
    /// ```
    /// let solver = shimura::Solver::default();
    /// let record = solver.solve(&"6.11".parse()?)?.to_json();
    /// assert_eq!(solver.verify_json(&record)?.verdict(), shimura::Verdict::Isomorphic);
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not such a record. A record with a wrong model is no error.
    pub fn verify_json(&self, record: &str) -> Result<Verification> {
        self.verify_stored(&record.parse()?, None)
    }
}
