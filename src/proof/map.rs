//! The step from the proved tower to a printed model.
//!
//! The quotient by W is the fibre product of the covers of a basis of the characters that are trivial on W. Two maps
//! between it and the model are an isomorphism if each satisfies the equations of its target, and both composites are
//! the identity. All of this is checked by substitution, and so are the model's involutions and its map to the star
//! line.

use std::sync::Arc;

use super::{Step, TowerProof};
use crate::arith::binary_form::Mobius;
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::error::{Result, certify, fail};
use crate::model::covers::function::{Function, FunctionField, Map};
use crate::model::covers::normal_form::NormalForm;
use crate::quaternion::atkin_lehner::Character;

/// The proof that a model is X_0^D(N)/W. The maps are in the coordinates of the model's covers.
#[derive(Clone, Debug)]
pub struct QuotientProof {
    pub curve: Curve,
    pub tower: Arc<TowerProof>,
    /// A basis of the characters that are trivial on W.
    pub characters: Vec<Character>,
    /// Their double covers of the star line.
    pub covers: Vec<Polynomial>,
    pub to_model: Map,
    pub from_model: Map,
    /// The m of each remaining involution w_m, and its action on the model.
    pub involutions: Vec<(i64, Map)>,
}

impl QuotientProof {
    /// Carries the proof of a tower over to the model of one quotient.
    pub fn new(tower: Arc<TowerProof>, curve: &Curve, form: &NormalForm) -> Result<Self> {
        let proof = Step::Map.run(|| {
            let proof = Self::unchecked(tower, curve, form)?;
            proof.check(form)?;
            Ok(proof)
        });
        proof.or_else(|stop| fail!(CheckFailed, "{}", stop.into_gap()?))
    }

    /// The two maps, from the steps that led to the model.
    pub(super) fn unchecked(tower: Arc<TowerProof>, curve: &Curve, form: &NormalForm) -> Result<Self> {
        let characters = tower.tower.basis(curve, &curve.star().group);
        let covers: Vec<Polynomial> = characters.iter().map(|&chi| tower.tower.cover(chi).polynomial).collect();
        let start = tower.tower.presentation(curve, &characters, &Mobius::identity())?;
        let end = &form.presentation;
        let to_model = start.onwards_to(end, &covers, Map::identity(covers.len()))?;
        let mut from_model = end.onwards_to(&start, &end.covers, Map::identity(end.covers.len()))?;
        // So far the two are inverse only up to an involution.
        for (index, y) in from_model.y.iter_mut().enumerate() {
            if FunctionField(&covers).pull_back(y, &to_model)? != Function::y(index, 1) {
                *y = y.negated();
            }
        }
        let involutions = end.involutions.clone();
        Ok(Self { curve: curve.clone(), tower, characters, covers, to_model, from_model, involutions })
    }

    pub(super) fn check(&self, form: &NormalForm) -> Result<()> {
        let printed = form.model.covers();
        let [tower, model] = [&self.covers, &printed].map(|covers| FunctionField(covers));
        certify!(tower.maps_to(&self.to_model, &printed), "the tower does not map to the model");
        certify!(model.maps_to(&self.from_model, &self.covers), "the model does not map to the tower");
        certify!(
            tower.compose(&self.to_model, &self.from_model)? == Map::identity(self.covers.len())
                && model.compose(&self.from_model, &self.to_model)? == Map::identity(printed.len()),
            "the maps between the tower and the model are not inverse"
        );
        certify!(form.presentation.star_map()?.reduced() == self.from_model.x, "the map to the star line is not t");

        // An involution fixes t, and multiplies the y of a character by its value. That determines it.
        for (m, action) in &self.involutions {
            let w = self.curve.involution(*m);
            let signed = |(y, chi): (&Function, &Character)| if chi.value(w) < 0 { y.negated() } else { y.clone() };
            let y = self.from_model.y.iter().zip(&self.characters).map(signed).collect();
            let expected = model.compose(&Map { x: self.from_model.x.clone(), y }, &self.to_model)?;
            certify!(*action == expected, "the map that is given for w_{m} is not w_{m}");
        }
        Ok(())
    }
}
