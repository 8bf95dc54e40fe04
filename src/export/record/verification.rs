//! The record of `verify` and `identify`.

use serde::Serialize;

use super::{CheckRecord, Decimal, FunctionRecord, MapRecord, ModelRecord, Record};
use crate::curve::Curve;
use crate::export::text;
use crate::identify::{Isomorphism, Verification};

#[derive(Serialize)]
pub struct VerificationRecord {
    verdict: String,
    checks: Vec<CheckRecord>,
    read_as: String,
    #[serde(flatten)]
    isomorphism: Option<IsomorphismRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    twist: Option<Vec<Decimal>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    isomorphic_to: Vec<String>,
    remarks: Vec<String>,
}

#[derive(Serialize)]
struct IsomorphismRecord {
    variables: Vec<String>,
    map: AnyMapRecord,
    model: ModelRecord,
}

#[derive(Serialize)]
#[serde(untagged)]
enum AnyMapRecord {
    Covers(MapRecord),
    Linear { matrix: Vec<Vec<Decimal>> },
    Differentials { coordinates: Vec<FunctionRecord> },
}

impl VerificationRecord {
    pub fn new(verification: &Verification) -> Record<Self> {
        let variables = &verification.given.variables;
        let covers = variables.len() - 1;
        let isomorphism = verification.isomorphism.as_ref().map(|isomorphism| {
            let (map, model) = match isomorphism {
                Isomorphism::Covers(maps) => (AnyMapRecord::Covers(MapRecord::new(&maps[0].0, covers)), &maps[0].1),
                Isomorphism::Linear(rows, model) => {
                    (AnyMapRecord::Linear { matrix: rows.iter().map(|row| Decimal::list(row)).collect() }, model)
                }
                Isomorphism::Differentials(functions, model) => {
                    let coordinates = functions.iter().map(|function| FunctionRecord::new(function, covers)).collect();
                    (AnyMapRecord::Differentials { coordinates }, model)
                }
            };
            IsomorphismRecord { variables: variables.to_vec(), map, model: ModelRecord::new(model) }
        });
        let body = Self {
            verdict: verification.verdict().to_string(),
            checks: CheckRecord::list(&verification.checks),
            read_as: verification.given.to_string(),
            isomorphism,
            twist: verification.twists.as_deref().map(Decimal::list),
            isomorphic_to: verification.other_quotients.iter().map(Curve::to_string).collect(),
            remarks: text::remarks(verification),
        };
        Record::new(&verification.curve, body)
    }
}
