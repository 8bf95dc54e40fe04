//! Reading back the JSON results of this and every earlier release.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::Value;

use super::proof::ProofRecord;
use super::record::{Decimal, FailureRecord, Header, InvolutionRecord, Natural, SCHEMA, SolutionRecord, read};
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::limits;
use crate::model::Model;
use crate::model::given::GivenCurve;
use crate::reading::typography::excerpt;
use crate::solve::verification::Recomputed;
use crate::solve::{Claims, Method, Options, Solver, Verification};

/// The solvers that repeat stored proofs, by the prime at which they work.
#[derive(Default)]
pub struct Provers(Mutex<HashMap<i64, Arc<Solver>>>);

impl Provers {
    fn at(&self, prime: i64) -> Arc<Solver> {
        let options =
            Options { method: Method::PAdic, prime: Some(prime), prove: true, verify: false, ..Options::default() };
        let mut solvers = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(solvers.entry(prime).or_insert_with(|| Arc::new(Solver::new(options))))
    }

    /// Compares a stored proof with a new one. None if there is no new one of that very model.
    fn repeat(&self, stored: &ProofRecord, curve: &Curve, model: &Model) -> Result<Option<Recomputed>> {
        if !curve.ramified_primes().contains(&stored.prime) {
            return Ok(Some(Recomputed::Different("prime".into())));
        }
        let solution = match self.at(stored.prime).solve(curve) {
            Err(Error::OutOfReach(_)) => return Ok(None),
            result => result?,
        };
        let (Some(Ok(proof)), true) = (&solution.proof, solution.model() == model) else { return Ok(None) };
        Ok(Some(compare(stored, &ProofRecord::new(proof, model))))
    }
}

/// The first part in which two proofs differ. The precision that was held follows `--digits`, and need only suffice.
fn compare(stored: &ProofRecord, repeated: &ProofRecord) -> Recomputed {
    let [stored, repeated] = [stored, repeated].map(|proof| serde_json::to_value(proof).expect("a record is JSON"));
    let differs = |(part, value): &(&String, &Value)| match part.as_str() {
        "precision_held" => value.as_u64() < repeated["precision_needed"].as_u64(),
        _ => **value != repeated[part],
    };
    let difference = stored.as_object().into_iter().flatten().find(differs);
    difference.map_or(Recomputed::Same, |(part, _)| Recomputed::Different(part.clone()))
}

/// What a record says besides its model and its proof.
fn claims(record: SolutionRecord, model: &Model) -> Result<Claims> {
    let covers = model.covers().len();
    let places = |places: Vec<Decimal>| Decimal::integers(&places, limits::STORED_PLACES, "places");
    let mut claims = Claims {
        genus: record.genus.map(Natural::count),
        method: record.method,
        status: record.status,
        star_map: record.star_map.map(|star| star.function(covers)).transpose()?,
        jacobian: record.jacobian_model.map(|jacobian| jacobian.model()).transpose()?,
        obstructions: record.no_points_at.map(places).transpose()?,
        index_form: record.index_form.map(|work| work.claims(covers)).transpose()?,
        unchecked: Vec::from_iter(
            record.unread.keys().filter(|name| !Header::FIELDS.contains(&name.as_str())).map(|name| excerpt(name)),
        ),
        ..Claims::default()
    };
    if let Some(involutions) = &record.involutions {
        let involutions = InvolutionRecord::limited(involutions)?.iter();
        match model {
            Model::Line | Model::Hyperelliptic { .. } | Model::FibreProduct { .. } => {
                claims.involutions = Some(involutions.map(|w| w.map(covers)).collect::<Result<_>>()?);
            }
            Model::Canonical { genus, .. } => {
                claims.signs = Some(involutions.map(|w| w.signs(*genus)).collect::<Result<_>>()?);
            }
        }
    }
    Ok(claims)
}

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
    pub fn verify(&self, solver: &Solver, provers: &Provers, other: Option<&Curve>) -> Result<Verification> {
        let mut record = self.solution()?;
        let model = record.model.model()?;
        let equation = GivenCurve::of_model(&model)?;
        if let Some(other) = other.filter(|&other| self.curve().as_ref() != Ok(other)) {
            return solver.verify_given(other, equation, None);
        }
        let curve = self.curve()?;
        let stored_proof = record.proof.take();
        let mut claims = claims(record, &model)?;
        if let Some(stored_proof) = stored_proof {
            claims.proof = provers.repeat(&stored_proof, &curve, &model)?;
            claims.unchecked.extend(claims.proof.is_none().then(|| "proof".into()));
        }
        solver.verify_given(&curve, equation, Some(&claims))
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
        Stored::parse(record)?.verify(self, &Provers::default(), None)
    }
}
