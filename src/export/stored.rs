//! Reading back the JSON results of this and every earlier release.

use serde_json::Value;

use super::record::{Decimal, FailureRecord, Header, Natural, SCHEMA, SolutionRecord, read};
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::limits;
use crate::model::given::GivenCurve;
use crate::reading::typography::excerpt;
use crate::solve::{Claims, Solver, Verification};

/// A JSON object, which is read as a record only once its schema is known.
pub struct Stored(Value);

impl Stored {
    pub fn parse(text: &str) -> Result<Self> {
        match serde_json::from_str::<Value>(text) {
            Ok(value) if value.is_object() => Ok(Self(value)),
            Ok(value) => fail!(InvalidInput, "a result must be a JSON object, not '{}'", excerpt(&value.to_string())),
            Err(error) => fail!(InvalidInput, "not valid JSON: {error}"),
        }
    }

    /// The label as it is written, fit for a message.
    pub fn label(&self) -> Option<String> {
        read::<Header>(&self.0).ok()?.label.as_deref().map(excerpt)
    }

    pub fn curve(&self) -> Result<Curve> {
        read::<Header>(&self.0)?.curve()
    }

    /// The error that it holds in place of a result.
    pub fn error(&self) -> Option<Error> {
        read::<FailureRecord>(&self.0).ok().map(FailureRecord::error)
    }

    pub fn solution(&self) -> Result<SolutionRecord> {
        if let Some(Natural(schema)) = read::<Header>(&self.0)?.schema.filter(|&schema| schema != SCHEMA) {
            fail!(InvalidInput, "this release reads results of schema {}, not {schema}", SCHEMA.0);
        }
        read(&self.0)
    }

    /// Checks the result afresh, as a model of its own curve or of another.
    pub fn verify(&self, solver: &Solver, other: Option<&Curve>) -> Result<Verification> {
        let record = self.solution()?;
        let model = record.model.model()?;
        let equation = GivenCurve::of_model(&model)?;
        if let Some(other) = other.filter(|&other| self.curve().as_ref() != Ok(other)) {
            return solver.verify_given(other, equation, None);
        }
        let covers = model.covers().len();
        let claims = Claims {
            genus: record.genus.map(Natural::count),
            involutions: record.involutions.map(|list| list.iter().map(|w| w.map(covers)).collect()).transpose()?,
            star_map: record.star_map.map(|star| star.function(covers)).transpose()?,
            jacobian: record.jacobian_model.map(|jacobian| jacobian.model()).transpose()?,
            obstructions: Option::transpose(
                record.no_points_at.map(|places| Decimal::integers(&places, limits::STORED_PLACES, "places")),
            )?,
            ..Claims::default()
        };
        solver.verify_given(&self.curve()?, equation, Some(&claims))
    }
}

impl Solver {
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
        Stored::parse(record)?.verify(self, None)
    }
}
