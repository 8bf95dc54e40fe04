//! The fields `proof` and `proof_gap` of a result in JSON.

use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;

use super::heights::record::{HeightRecord, Kind, TateRecord};
use super::{character_label, own_maps};
use crate::arith::polynomial::Polynomial;
use crate::export::record::{Coefficients, Decimal, Fraction, MapRecord, json, located};
use crate::model::Model;
use crate::proof::{CmDivisor, Gap, Part, Proof, QuotientProof, Relation};
use crate::quaternion::atkin_lehner::Character;

/// The step of a proof that could not be completed.
#[derive(Serialize, Deserialize)]
pub struct GapRecord {
    step: String,
    reason: String,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum ProofRecord {
    Tower(TowerRecord),
    Heights(HeightRecord),
    Tate(TateRecord),
}

#[derive(Serialize, Deserialize)]
pub struct TowerRecord {
    pub prime: i64,
    /// The exponent M of Theorem 2.
    precision_needed: usize,
    /// The exponent of the congruence that was established.
    precision_held: usize,
    loci: Vec<LocusRecord>,
    resultants: Vec<ResultantRecord>,
    /// The a, b, c, d of t = (as + b)/(cs + d).
    coordinate: [Decimal; 4],
    /// The discriminant of the point that gives the twists.
    anchor: i64,
    covers: Vec<CoverRecord>,
    to_model: MapRecord,
    from_model: MapRecord,
}

#[derive(Serialize, Deserialize)]
struct LocusRecord {
    disc: i64,
    /// The E of Theorem 1.
    multiple: i64,
    parts: Vec<PartRecord>,
}

#[derive(Serialize, Deserialize)]
struct PartRecord {
    fixed_by: i64,
    /// The number of points; if the polynomial has a lower degree, one of them is at infinity.
    degree: usize,
    polynomial: Coefficients,
}

#[derive(Serialize, Deserialize)]
struct ResultantRecord {
    discs: [i64; 2],
    exponents: Vec<ExponentRecord>,
}

/// The exponent E_i E_j I_l of a prime l, as a fraction in lowest terms.
#[derive(Serialize, Deserialize)]
struct ExponentRecord {
    prime: i64,
    exponent: Fraction,
}

#[derive(Serialize, Deserialize)]
struct CoverRecord {
    character: i64,
    f: Coefficients,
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
            polynomial: Coefficients::new(&form.polynomial),
        };
        Self {
            disc: locus.order.discriminant,
            multiple: locus.multiple(),
            parts: locus.parts.iter().map(part).collect(),
        }
    }
}

impl TowerRecord {
    fn new(proof: &QuotientProof, model: &Model) -> Self {
        let claim = &proof.tower.claim;
        let [to_model, from_model] = own_maps(proof, model);
        let resultant = |relation: &Relation| ResultantRecord {
            discs: relation.loci.map(|index| claim.loci[index].order.discriminant),
            exponents: Vec::from_iter(
                relation.exponents.iter().map(|(&prime, e)| ExponentRecord { prime, exponent: Fraction::new(e) }),
            ),
        };
        let cover = |(&character, f): (&Character, &Polynomial)| CoverRecord {
            character: character_label(&proof.curve, character),
            f: Coefficients::new(f),
        };
        Self {
            prime: proof.tower.prime,
            precision_needed: proof.tower.separation.needed,
            precision_held: proof.tower.held,
            loci: claim.loci.iter().map(LocusRecord::new).collect(),
            resultants: proof.tower.relations.iter().map(resultant).collect(),
            coordinate: [&claim.change.a, &claim.change.b, &claim.change.c, &claim.change.d].map(Decimal::new),
            anchor: claim.anchor.discriminant,
            covers: proof.characters.iter().zip(&proof.covers).map(cover).collect(),
            to_model: MapRecord::new(&to_model, from_model.y.len()),
            from_model: MapRecord::new(&from_model, to_model.y.len()),
        }
    }
}

impl ProofRecord {
    pub fn new(proof: &Proof, model: &Model) -> Self {
        match proof {
            Proof::Tower(proof) => Self::Tower(TowerRecord::new(proof, model)),
            Proof::Heights(proof) => Self::Heights(HeightRecord::new(proof, model)),
            Proof::Tate(proof) => Self::Tate(TateRecord::new(proof)),
        }
    }
}

/// The derived reader would lose the path to a faulty field.
impl<'de> Deserialize<'de> for ProofRecord {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(expecting = "an object")]
        struct Tag {
            kind: Option<Kind>,
        }
        let value = Value::deserialize(source)?;
        let proof = located::<Tag>(&value).and_then(|tag| match tag.kind {
            None => located(&value).map(Self::Tower),
            Some(Kind::Heights) => located(&value).map(Self::Heights),
            Some(Kind::Tate) => located(&value).map(Self::Tate),
        });
        proof.map_err(de::Error::custom)
    }
}

/// Two proofs are the same if they are written the same.
impl PartialEq for ProofRecord {
    fn eq(&self, other: &Self) -> bool {
        json(self) == json(other)
    }
}
