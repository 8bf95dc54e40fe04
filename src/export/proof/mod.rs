//! A proof as JSON, as steps to read, and as a certificate for GP.

mod certificate;
mod heights;
mod record;
mod steps;

pub use certificate::certificate;
pub use heights::record::HeightRecord;
pub use record::{GapRecord, ProofRecord, TowerRecord};

use super::formula::tower_variables;
use crate::arith::bits::BitSet;
use crate::curve::Curve;
use crate::model::Model;
use crate::model::covers::function::Map;
use crate::proof::{Proof, QuotientProof};
use crate::quaternion::atkin_lehner::Character;

/// A title and its lines.
type Step = (String, Vec<String>);

/// One line on what a proof rests on.
pub fn summary(proof: &Proof) -> String {
    match proof {
        Proof::Tower(proof) => steps::summary(proof),
        Proof::Heights(proof) => heights::steps::summary(proof),
        Proof::Tate(proof) => heights::steps::tate_summary(proof),
    }
}

/// The steps of a proof that a model is its curve.
pub fn steps(proof: &Proof, model: &Model) -> Vec<Step> {
    match proof {
        Proof::Tower(proof) => steps::steps(proof, model),
        Proof::Heights(proof) => heights::steps::steps(proof, model),
        Proof::Tate(proof) => heights::steps::tate_steps(proof),
    }
}

/// The product S of the primes of DN at whose involutions a character is -1.
fn character_label(curve: &Curve, character: Character) -> i64 {
    character.select(curve.primes()).product()
}

/// The maps to and from a model, in its own x and y.
fn own_maps(proof: &QuotientProof, model: &Model) -> [Map; 2] {
    let Map { x, y } = &proof.from_model;
    let from_model = Map { x: model.in_own_coordinates(x), y: y.iter().map(|y| model.in_own_coordinates(y)).collect() };
    [model.with_own_y(&proof.covers, &proof.to_model), from_model]
}
