//! A stored proof. One over a star line is made afresh. One by a height bound or a Tate period is repeated on the stored
//! model, its involutions and its witness, so it does not matter which model this release would print.

use serde_json::Value;

use super::fields::Fields;
use crate::arith::radix::DecimalDigits;
use crate::error::{Error, Result, within_reach};
use crate::export::proof::{HeightRecord, ProofRecord, TowerRecord};
use crate::export::record::InvolutionRecord;
use crate::limits;
use crate::model::covers::function::Map;
use crate::model::projective::CanonicalModel;
use crate::proof::{HeightProof, Printed, Proof, Stop, TateProof};
use crate::uniformisation::differentials::Setting;

/// How a stored proof compares with its repetition.
pub enum Repetition {
    Same,
    /// With the part that differs, or the step that is refuted.
    Different(String),
    /// A limit is passed, or this release proves another model.
    Impossible,
}

/// The first part in which two proofs differ. The precisions need only suffice: the one that was held follows `--digits`,
/// and the one that is needed falls if a bound is sharpened.
fn difference(stored: &ProofRecord, repeated: &ProofRecord) -> Option<String> {
    let [stored, repeated] = [stored, repeated].map(|proof| serde_json::to_value(proof).expect("a record is JSON"));
    let differs = |(part, value): &(&String, &Value)| match part.as_str() {
        "precision_needed" => value.as_u64() < repeated[part].as_u64(),
        "precision_held" => value.as_u64() < stored["precision_needed"].as_u64(),
        _ => **value != repeated[part],
    };
    stored.as_object().into_iter().flatten().find(differs).map(|(part, _)| part.clone())
}

impl Fields<'_> {
    fn stored_involutions(&self) -> &[InvolutionRecord] {
        self.record.involutions.as_deref().unwrap_or_default()
    }

    /// The stored involutions of a cover of a line, on its covers.
    pub fn maps_on_covers(&self) -> Result<Vec<(i64, Map)>> {
        let Some(equation) = &self.subject.given.equation else { return Ok(Vec::new()) };
        let on_covers = |involution: &InvolutionRecord| {
            let (m, map) = involution.map(equation.covers.len())?;
            Ok((m, equation.self_map_on_covers(&map)?))
        };
        InvolutionRecord::limited(self.stored_involutions())?.iter().map(on_covers).collect()
    }

    /// The stored equations of a canonical model, with their signs.
    pub fn canonical_model(&self) -> Result<CanonicalModel> {
        let genus = self.subject.genus;
        let involutions = InvolutionRecord::limited(self.stored_involutions())?.iter().map(|w| w.signs(genus));
        let equations = self.subject.given.forms().to_vec();
        Ok(CanonicalModel { genus, equations, involutions: involutions.collect::<Result<_>>()? })
    }

    fn by_heights(&self, stored: &HeightRecord, setting: Setting) -> Result<std::result::Result<HeightProof, Stop>> {
        let (given, most) = (&self.subject.given, DecimalDigits(limits::DIGITS));
        let witness = stored.witness(&setting, &given.model)?;
        Ok(match &given.equation {
            Some(equation) => HeightProof::of_witness(
                setting,
                witness,
                Printed::Covers(&equation.covers, &self.maps_on_covers()?),
                most,
            ),
            None => HeightProof::of_witness(setting, witness, Printed::Canonical(&self.canonical_model()?), most),
        })
    }

    pub fn repeat(&self, stored: &ProofRecord) -> Result<Repetition> {
        let (curve, genus, given) = (self.curve, self.subject.genus, &self.subject.given);
        let is_over_a_line = self.subject.family.is_over_a_line();
        let different = |part: &str| Ok(Repetition::Different(part.into()));
        if given.equation.as_ref().is_some_and(|equation| equation.covers != given.model.covers()) {
            return Ok(Repetition::Impossible);
        }
        let repeated = match stored {
            ProofRecord::Tower(TowerRecord { prime, .. }) | ProofRecord::Heights(HeightRecord { prime, .. })
                if !curve.ramified_primes().contains(prime) =>
            {
                return different("prime");
            }
            ProofRecord::Tower(stored) if is_over_a_line => {
                let solution = within_reach(self.solver.prover(stored.prime).solve(curve))?.ok();
                let same = solution.filter(|solution| *solution.model() == given.model);
                let Some(proof) = same.and_then(|solution| solution.proof?.ok()) else {
                    return Ok(Repetition::Impossible);
                };
                Ok(proof)
            }
            ProofRecord::Heights(stored)
                if (2..=limits::GENUS).contains(&genus)
                    && stored.hyperelliptic.is_some() == given.equation.is_some() =>
            {
                let setting = Setting::new(curve, genus, stored.prime)?;
                let Ok(character) = within_reach(setting.other_character(|d| d == stored.disc))? else {
                    return different("disc");
                };
                self.by_heights(stored, Setting { character, ..setting })?.map(|proof| Proof::Heights(proof.into()))
            }
            ProofRecord::Tate(_) if genus == 1 && !is_over_a_line => {
                TateProof::of_model(curve, &given.model, &self.maps_on_covers()?).map(Proof::Tate)
            }
            _ => return different("kind"),
        };
        Ok(match repeated {
            Ok(proof) => difference(stored, &ProofRecord::new(&proof, &given.model))
                .map_or(Repetition::Same, Repetition::Different),
            Err(Stop { step, cause: Error::CheckFailed(_) }) => Repetition::Different(format!("the step `{step}`")),
            Err(_) => Repetition::Impossible,
        })
    }
}
