//! The fields `proof` and `proof_gap` of a result in JSON.

use serde::{Deserialize, Serialize};

use super::character_label;
use crate::arith::polynomial::Polynomial;
use crate::model::Model;
use crate::proof::{CmDivisor, Gap, Part, Proof, Relation};
use crate::quaternion::atkin_lehner::Character;

/// The step of a proof that could not be completed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct GapRecord {
    pub step: String,
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProofRecord {
    pub prime: i64,
    /// The exponent M of Theorem 2.
    pub precision_needed: usize,
    /// The exponent of the congruence that was established.
    pub precision_held: usize,
    pub loci: Vec<LocusRecord>,
    pub resultants: Vec<ResultantRecord>,
    /// The a, b, c, d of t = (as + b)/(cs + d).
    pub coordinate: [String; 4],
    /// The discriminant of the point that gives the twists.
    pub anchor: i64,
    pub covers: Vec<CoverRecord>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LocusRecord {
    pub disc: i64,
    /// The E of Theorem 1.
    pub multiple: i64,
    pub parts: Vec<PartRecord>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PartRecord {
    pub fixed_by: i64,
    /// The number of points; if the polynomial has a lower degree, one of them is at infinity.
    pub degree: usize,
    pub polynomial: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ResultantRecord {
    pub discs: [i64; 2],
    pub exponents: Vec<ExponentRecord>,
}

/// The exponent E_i E_j I_l of a prime l, as a fraction in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ExponentRecord {
    pub prime: i64,
    pub exponent: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CoverRecord {
    pub character: i64,
    pub f: Vec<String>,
}

fn coefficients(f: &Polynomial) -> Vec<String> {
    f.coefficients().iter().map(ToString::to_string).collect()
}

impl GapRecord {
    pub fn new(gap: &Gap) -> Self {
        Self { step: gap.step.to_string(), reason: gap.reason.clone() }
    }
}

impl LocusRecord {
    fn new(locus: &CmDivisor) -> Self {
        let part = |Part { fixed_by, form }: &Part| PartRecord {
            fixed_by: *fixed_by,
            degree: form.degree,
            polynomial: coefficients(&form.polynomial),
        };
        Self {
            disc: locus.order.discriminant,
            multiple: locus.multiple(),
            parts: locus.parts.iter().map(part).collect(),
        }
    }
}

impl ProofRecord {
    pub fn new(proof: &Proof, _model: &Model) -> Self {
        let claim = &proof.tower.claim;
        let resultant = |relation: &Relation| ResultantRecord {
            discs: relation.loci.map(|index| claim.loci[index].order.discriminant),
            exponents: Vec::from_iter(
                relation.exponents.iter().map(|(&prime, e)| ExponentRecord { prime, exponent: e.to_string() }),
            ),
        };
        let cover = |(&character, f): (&Character, &Polynomial)| CoverRecord {
            character: character_label(proof, character),
            f: coefficients(f),
        };
        Self {
            prime: proof.tower.prime,
            precision_needed: proof.tower.separation.needed,
            precision_held: proof.tower.held,
            loci: claim.loci.iter().map(LocusRecord::new).collect(),
            resultants: proof.tower.relations.iter().map(resultant).collect(),
            coordinate: [&claim.change.a, &claim.change.b, &claim.change.c, &claim.change.d].map(ToString::to_string),
            anchor: claim.anchor.discriminant,
            covers: proof.characters.iter().zip(&proof.covers).map(cover).collect(),
        }
    }
}
