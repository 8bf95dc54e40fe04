//! The record of `verify` and `identify`.

use serde::Serialize;

use super::{CheckRecord, Decimal, MapRecord, ModelRecord, Record};
use crate::curve::Curve;
use crate::export::text;
use crate::solve::Verification;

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
    map: MapRecord,
    model: ModelRecord,
}

impl VerificationRecord {
    pub fn new(verification: &Verification) -> Record<Self> {
        let variables = &verification.equation.variables;
        let isomorphism = verification.isomorphism.as_ref().map(|[(map, model), _]| IsomorphismRecord {
            variables: variables.clone(),
            map: MapRecord::new(map, variables.len() - 1),
            model: ModelRecord::new(model),
        });
        let body = Self {
            verdict: verification.verdict().to_string(),
            checks: CheckRecord::list(&verification.checks),
            read_as: verification.equation.to_string(),
            isomorphism,
            twist: verification.twists.as_deref().map(Decimal::list),
            isomorphic_to: verification.other_quotients.iter().map(Curve::to_string).collect(),
            remarks: text::remarks(verification),
        };
        Record::new(&verification.curve, body)
    }
}
