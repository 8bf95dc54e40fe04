//! The work that the quotients of one X_0^D(N) share.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, OnceLock};

use crate::arith::polynomial::Polynomial;
use crate::arith::radix::DecimalDigits;
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::Result;
use crate::model::Shape;
use crate::model::covers::normal_form::NormalForm;
use crate::model::projective::CanonicalModel;
use crate::proof::{Attempt, TowerProof};
use crate::uniformisation::differentials::{Expansions, Setting};
use crate::uniformisation::star_line::Uniformisation;
use crate::verify::Traces;
use crate::verify::canonical::is_left_out;

/// How many families over a star curve of positive genus a solver remembers. Those over a line are few, and all stay.
const REMEMBERED: usize = 64;

/// One X_0^D(N). Each part is computed when it is first needed.
#[derive(Debug)]
pub struct Family {
    top: Curve,
    pub(super) prime: i64,
    pub(super) digits: DecimalDigits,
    pub ramification: Ramification,
    pub traces: Traces,
    star_line: OnceLock<Result<Arc<Uniformisation>>>,
    proof: OnceLock<Result<Attempt<Arc<TowerProof>>>>,
}

/// The families that a solver has met, by D and N.
#[derive(Debug, Default)]
pub(super) struct Families {
    known: HashMap<(i64, i64), Arc<Family>>,
    /// Those that may be forgotten, the oldest first.
    passing: VecDeque<(i64, i64)>,
}

impl Families {
    pub fn get(&mut self, curve: &Curve, prime: i64, digits: DecimalDigits) -> Result<Arc<Family>> {
        let key = (curve.discriminant(), curve.level());
        if let Some(family) = self.known.get(&key) {
            return Ok(Arc::clone(family));
        }
        let family = Arc::new(Family {
            top: curve.top(),
            prime,
            digits,
            ramification: Ramification::of(curve)?,
            traces: Traces::default(),
            star_line: OnceLock::new(),
            proof: OnceLock::new(),
        });
        self.passing.extend((!family.is_over_a_line()).then_some(key));
        for oldest in self.passing.drain(..self.passing.len().saturating_sub(REMEMBERED)) {
            self.known.remove(&oldest);
        }
        self.known.insert(key, Arc::clone(&family));
        Ok(family)
    }
}

impl Family {
    pub fn is_over_a_line(&self) -> bool {
        self.ramification.star_genus() == 0
    }

    /// The tower over the star curve, or a refusal if that is not a line.
    pub fn star_line(&self) -> Result<Arc<Uniformisation>> {
        self.star_line.get_or_init(|| Uniformisation::new(&self.top, self.prime, self.digits).map(Arc::new)).clone()
    }

    /// The proof of that tower, or the step that is missing.
    pub(super) fn tower_proof(&self) -> Result<Attempt<Arc<TowerProof>>> {
        self.proof.get_or_init(|| Ok(TowerProof::new(&self.top, &*self.star_line()?)?.map(Arc::new))).clone()
    }

    /// The model of a quotient over a star line.
    pub fn normal_form(&self, curve: &Curve) -> Result<NormalForm> {
        let line = self.star_line()?;
        NormalForm::new(&line.tower, curve, || line.rational_points())
    }

    /// The model of a quotient from its own differentials. Over a star line it must have a canonical model.
    pub(super) fn expansions(&self, curve: &Curve) -> Result<Expansions> {
        self.expansions_at(curve, self.prime)
    }

    /// The same at any prime of D.
    pub(super) fn expansions_at(&self, curve: &Curve, prime: i64) -> Result<Expansions> {
        let setting = Setting::new(curve, self.ramification.genus(&curve.group), prime)?;
        Expansions::new(setting, self.digits, is_left_out)
    }

    /// The model of a quotient that is printed by default, before any check.
    pub fn shape(&self, curve: &Curve) -> Result<Shape> {
        if self.is_over_a_line() {
            self.normal_form(curve).map(Shape::Covers)
        } else {
            Ok(self.expansions(curve)?.shape)
        }
    }

    /// Whether a quotient over a star line has genus at least 3 and is not hyperelliptic.
    pub fn embeds_canonically(&self, curve: &Curve) -> Result<bool> {
        let genus = self.ramification.genus(&curve.group);
        if genus < 3 || !self.ramification.hyperelliptic_involutions(curve).is_empty() {
            return Ok(false);
        }
        // Only in genus 3 can the hyperelliptic involution lie outside the Atkin-Lehner group.
        let is_hyperelliptic =
            |covers: &[Polynomial]| covers.len() == 1 || covers.len() == 2 && covers[0].degree() <= 2;
        Ok(genus > 3 || !is_hyperelliptic(&self.normal_form(curve)?.presentation.covers))
    }

    /// The canonical model of a quotient, before any check; None if it has genus below 3 or is hyperelliptic.
    pub fn canonical_model(&self, curve: &Curve) -> Result<Option<CanonicalModel>> {
        if self.ramification.genus(&curve.group) < 3 || self.is_over_a_line() && !self.embeds_canonically(curve)? {
            return Ok(None);
        }
        Ok(match self.expansions(curve)?.shape {
            Shape::Canonical(model) => Some(model),
            Shape::Covers(_) => None,
        })
    }
}
