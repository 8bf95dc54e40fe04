//! The record of `equation`, which `verify` reads back.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::{
    CheckRecord, Coefficients, Decimal, FunctionRecord, InvolutionRecord, MapRecord, ModelRecord, Natural, Record,
};
use crate::arith::polynomial::Polynomial;
use crate::export::proof::{GapRecord, ProofRecord};
use crate::index_form::Derivation;
use crate::model::Shape;
use crate::solve::{IndexFormProof, Solution};

/// A reader needs only the model.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object")]
pub struct SolutionRecord {
    pub genus: Option<Natural>,
    pub model: ModelRecord,
    pub method: Option<String>,
    pub status: Option<String>,
    /// A reader makes its own checks.
    #[serde(skip_deserializing)]
    checks: Vec<CheckRecord>,
    pub involutions: Option<Vec<InvolutionRecord>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub star_map: Option<FunctionRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_points_at: Option<Vec<Decimal>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub jacobian_model: Option<ModelRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index_form: Option<IndexFormRecord>,
    /// It claims nothing.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    proof_gap: Option<GapRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<ProofRecord>,
    /// The fields of a stored record that were not read.
    #[serde(flatten, skip_serializing)]
    pub unread: BTreeMap<String, IgnoredAny>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object")]
pub struct IndexFormRecord {
    label: String,
    #[serde(rename = "W")]
    subgroup: Vec<Natural>,
    infinity: i64,
    leading: Decimal,
    factors: Vec<FactorRecord>,
    cover: Coefficients,
    pub map: MapRecord,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object")]
struct FactorRecord {
    disc: i64,
    field: Coefficients,
    polynomial: Coefficients,
    odd_parts: Vec<Decimal>,
}

impl IndexFormRecord {
    fn new(derivation: &Derivation, map: MapRecord) -> Self {
        let Derivation { setting, invariants, leading, models, cover, .. } = derivation;
        let factor = |(index, f): (usize, &Polynomial)| FactorRecord {
            disc: setting.factors[index].locus.order.discriminant,
            field: Coefficients::new(&Polynomial::new(invariants.fields[index].polynomial().to_vec())),
            polynomial: Coefficients::new(f),
            odd_parts: Decimal::list(&invariants.odd_parts[index]),
        };
        Self {
            label: setting.curve.to_string(),
            subgroup: setting.curve.subgroup().into_iter().map(Natural).collect(),
            infinity: setting.infinity.discriminant,
            leading: Decimal::new(&leading.total()),
            factors: models[0].iter().enumerate().map(factor).collect(),
            cover: Coefficients::new(cover),
            map,
        }
    }

    /// Whether it holds the values of a derivation, whatever its map.
    pub fn records(&self, derivation: &Derivation) -> bool {
        *self == Self::new(derivation, self.map.clone())
    }
}

impl SolutionRecord {
    pub fn new(solution: &Solution) -> Record<Self> {
        let model = solution.model();
        let attempt = solution.proof.as_ref().map(|attempt| attempt.as_ref());
        let cover = if let Shape::Covers(form) = &solution.shape { Some(form) } else { None };
        let body = Self {
            genus: Some(Natural::of(solution.genus())),
            model: ModelRecord::new(model),
            method: Some(solution.method().to_string()),
            status: Some(solution.status().to_string()),
            checks: CheckRecord::list(solution.checks()),
            involutions: Some(solution.involutions().iter().map(InvolutionRecord::new).collect()),
            star_map: solution.star_map().and_then(|t| Some(MapRecord::of(&t)?.x)),
            no_points_at: cover.filter(|_| solution.genus() == 0).map(|form| Decimal::list(&form.obstructions)),
            jacobian_model: cover.and_then(|form| form.jacobian.as_ref()).map(ModelRecord::new),
            index_form: solution.index_form.as_ref().map(|IndexFormProof { derivation, map }| {
                let map = model.with_own_y(std::slice::from_ref(&derivation.cover), map);
                IndexFormRecord::new(derivation, MapRecord::new(&map, 1))
            }),
            proof_gap: attempt.and_then(|attempt| attempt.err()).map(GapRecord::new),
            proof: attempt.and_then(|attempt| attempt.ok()).map(|proof| ProofRecord::new(proof, model)),
            unread: BTreeMap::new(),
        };
        Record::new(solution.curve(), body)
    }
}

impl Solution {
    /// The record that `shimura equation --format json` prints, on one line. It includes the involutions and any map
    /// to the star line.
    pub fn to_json(&self) -> String {
        super::json(&SolutionRecord::new(self))
    }
}
