//! A proof as JSON, as steps to read, and as a certificate for GP.

mod certificate;
mod record;
mod steps;

pub use certificate::certificate;
pub use record::{GapRecord, ProofRecord};
pub use steps::{steps, summary};

use crate::arith::bits::BitSet;
use crate::model::Model;
use crate::model::covers::equation::standard_variables;
use crate::model::covers::function::Map;
use crate::proof::Proof;
use crate::quaternion::atkin_lehner::Character;

/// The product S of the primes of DN at whose involutions a character is -1.
fn character_label(proof: &Proof, character: Character) -> i64 {
    character.select(proof.curve.primes()).product()
}

/// t, and a z for each double cover of the star line.
fn tower_variables(proof: &Proof) -> Vec<String> {
    standard_variables(proof.covers.len()).iter().map(|name| name.replace('x', "t").replace('y', "z")).collect()
}

/// The maps to and from a model, in its own x and y.
fn own_maps(proof: &Proof, model: &Model) -> [Map; 2] {
    let Map { x, y } = &proof.from_model;
    let from_model = Map { x: model.in_own_coordinates(x), y: y.iter().map(|y| model.in_own_coordinates(y)).collect() };
    [model.with_own_y(&proof.covers, &proof.to_model), from_model]
}
