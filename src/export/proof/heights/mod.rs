//! The proofs of `docs/heights.md` as JSON, as steps to read, and as certificates for GP.

pub mod certificate;
pub mod record;
pub mod steps;

use super::character_label;
use crate::proof::HeightProof;

/// The label of the character of one of the spaces of a proof.
fn space_label(proof: &HeightProof, space: usize) -> i64 {
    character_label(&proof.setting.curve, proof.setting.spaces[space].character)
}
