//! Proofs in genus above 1 over any star curve, by a bound on the heights of CM points. `docs/heights.md` argues them.
//!
//! A *frame* of independent toric periods and an integer matrix define differentials that are rational up to one scalar,
//! and bound in advance the height of each CM point in those coordinates (Theorem 3). By the product formula, an equation
//! that holds to enough p-adic digits at all the points of a conductor holds there exactly. At enough points it holds on
//! the curve. Twice the digits that this needs are required.
//!
//! Nothing is trusted of how a [`Witness`] was found.

mod bound;
mod canonical;
mod evaluation;
mod hyperelliptic;
mod search;
#[cfg(test)]
mod tests;

use std::cell::Cell;

pub use bound::Bound;
use evaluation::Evaluation;
pub use hyperelliptic::DiagonalCovers;
use hyperelliptic::Functions;
pub use search::cheaper_prime;

use super::{Attempt, Step, Stop};
use crate::arith::Integer;
use crate::arith::padic::Local;
use crate::arith::polynomial::Polynomial;
use crate::arith::radix::DecimalDigits;
use crate::error::{Result, certify, fail};
use crate::model::Shape;
use crate::model::covers::function::Map;
use crate::model::projective::CanonicalModel;
use crate::uniformisation::differentials::{Expansions, Integrals, Setting, System};
use crate::uniformisation::hypotheses;
use crate::uniformisation::precision::{Trial, require};
use crate::{limits, progress};

/// The precision of a first pass, which refutes a wrong claim cheaply and measures how many digits the balls lose.
const FIRST_DIGITS: DecimalDigits = DecimalDigits(40);

/// A toric period of weight m and conductor q, times q^m, after some Hecke operators.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PeriodForm {
    pub conductor: i64,
    /// The discriminant e of its genus character.
    pub twist: i64,
    /// The squarefree r such that its values are rational multiples of Omega^(m/t) sqrt(r).
    pub radicand: i64,
    /// The prime of each operator.
    pub operators: Vec<i64>,
}

/// A differential e of one character, by the integers L(e)/sqrt(r) for the forms L of the frame on that character.
#[derive(Clone, Debug)]
pub struct Column {
    /// Its place among the spaces of the setting.
    pub space: usize,
    pub values: Vec<Integer>,
}

/// The exact output of the search.
#[derive(Clone, Debug)]
pub struct Witness {
    /// For each space of the setting, as many forms of weight t as its dimension.
    pub frame: Vec<Vec<PeriodForm>>,
    /// The coordinates of a canonical model, or the differentials that give x and each y.
    pub differentials: Vec<Column>,
    /// The conductors at whose points the equations are tested.
    pub conductors: Vec<i64>,
    /// None for a canonical model.
    pub covers: Option<DiagonalCovers>,
}

/// A printed model with its involutions.
#[derive(Clone, Copy)]
pub enum Printed<'m> {
    Canonical(&'m CanonicalModel),
    Covers(&'m [Polynomial], &'m [(i64, Map)]),
}

/// The equations that are tested at the CM points.
#[derive(Clone, Copy)]
enum Tested<'m> {
    Canonical(&'m CanonicalModel),
    Covers(&'m DiagonalCovers),
}

/// The proof that a model of genus above 1 is its curve.
#[derive(Clone, Debug)]
pub struct HeightProof {
    /// It has the prime p and the CM field.
    pub setting: Setting,
    pub witness: Witness,
    pub bound: Bound,
    /// The most zeros that an equation can have on the curve without holding.
    pub zeros: usize,
    /// The exponent of p that must divide each equation at each point, with the margin.
    pub needed: usize,
    /// The exponent that is known to divide them.
    pub held: usize,
}

/// An exponent of p that divides the value of an equation, which must be able to vanish.
fn vanishing_order(value: &Local) -> Trial<i64> {
    require(value.may_be_zero(), "an equation does not hold at a CM point")?;
    Ok(value.precision())
}

impl<'m> Printed<'m> {
    pub fn of(shape: &'m Shape) -> Self {
        match shape {
            Shape::Canonical(model) => Self::Canonical(model),
            Shape::Covers(form) => Self::Covers(&form.presentation.covers, &form.presentation.involutions),
        }
    }
}

impl Tested<'_> {
    fn zeros(self, genus: usize) -> usize {
        (2 * genus - 2)
            * match self {
                Self::Canonical(model) => canonical::degree(model),
                Self::Covers(covers) => covers.degree(),
            }
    }

    /// Evaluates the cocycles, in batches of some size, at all the points that a witness uses.
    fn evaluation<'a>(
        self,
        setting: &'a Setting,
        system: &System<'a>,
        batch: usize,
        witness: &Witness,
    ) -> Trial<Evaluation<'a>> {
        hypotheses::check(system.atlas)?;
        let weight = setting.character.weight;
        let mut wanted: Vec<(usize, i64)> =
            witness.frame.iter().flatten().map(|form| (weight, form.conductor)).collect();
        wanted.extend(witness.covers.iter().map(|covers| (2 * weight, covers.doubled.conductor)));
        wanted.sort_unstable();
        let terms = if matches!(self, Self::Covers(_)) { 2 } else { 1 };
        let of_batch = |first: usize| {
            let integrals = system.solve(first..setting.genus.min(first + batch));
            let mut part = Evaluation::new(setting, &setting.character, system.atlas)?;
            wanted.iter().rev().try_for_each(|&(terms, conductor)| part.evaluate(&integrals, conductor, terms))?;
            witness.conductors.iter().try_for_each(|&conductor| part.sample(&integrals, conductor, terms))?;
            Trial::Ok(part)
        };
        let mut evaluation = of_batch(0)?;
        for first in (batch..setting.genus).step_by(batch) {
            evaluation.append(of_batch(first)?);
        }
        Ok(evaluation)
    }

    /// An exponent of p that divides each equation at each point. The cell follows the step.
    fn held(self, evaluation: &Evaluation, witness: &Witness, step: &Cell<Step>) -> Trial<i64> {
        step.set(Step::Conductors);
        evaluation.check_orbits()?;

        step.set(Step::Periods);
        let omega = evaluation.omega(&witness.frame[0][0], &evaluation.setting.spaces[0])?;
        let differentials = evaluation.solve(&omega, witness)?;
        if let Self::Covers(covers) = self {
            evaluation.checked_form(&omega, &covers.doubled, 2, differentials[0].space)?;
        }

        step.set(Step::Vanishing);
        let mut points = witness.conductors.iter().flat_map(|q| &evaluation.samples[q]).map(|(_, jets)| jets);
        match self {
            Self::Canonical(model) => points.try_fold(i64::MAX, |held, jets| {
                Ok(held.min(canonical::held(evaluation, &differentials, model, jets)?))
            }),
            Self::Covers(covers) => {
                let functions = Functions::new(evaluation, witness, &covers.doubled, &differentials)?;
                points.try_fold(i64::MAX, |held, jets| Ok(held.min(covers.held(&functions, jets)?)))
            }
        }
    }
}

impl Witness {
    /// The hypotheses on the CM field, and that the witness has the shape of the spaces.
    fn check(&self, Setting { curve, character, spaces, .. }: &Setting) -> Result<()> {
        let (order, level) = (character.order, curve.level());
        let fits = |&(l, exponent): &(i64, u32)| match order.symbol(l) {
            0 => exponent == 1,
            symbol => (symbol == 1) == (level % l == 0),
        };
        certify!(
            order.discriminant < -4 && order.conductor() == 1 && curve.prime_powers.iter().all(fits),
            "the field of discriminant {} cannot serve",
            order.discriminant
        );
        let dimensions: Vec<usize> = spaces.iter().map(|space| space.lanes.len()).collect();
        certify!(self.frame.iter().map(Vec::len).eq(dimensions.clone()), "the frame does not fit the characters");
        let fits = |Column { space, values }: &Column| {
            dimensions.get(*space) == Some(&values.len()) && !values.iter().all(Integer::is_zero)
        };
        certify!(self.differentials.iter().all(fits), "a differential is zero, or does not fit the frame");
        let forms = self.frame.iter().flatten().chain(self.covers.iter().map(|covers| &covers.doubled));
        for &PeriodForm { conductor, radicand, .. } in forms {
            let largest = -order.discriminant * limits::PROOF_CONDUCTOR;
            certify!(
                (1..=limits::PROOF_CONDUCTOR).contains(&conductor)
                    && (1..=largest as u64).contains(&radicand.unsigned_abs()),
                "a form has a conductor or a radicand that is out of range"
            );
        }
        Ok(())
    }
}

impl HeightProof {
    /// Proves a printed model, which some expansions gave. It is an error if a step is refuted, and a gap if one cannot be
    /// completed.
    pub fn new(expansions: &Expansions, printed: &Shape) -> Result<Attempt<Self>> {
        let setting = search::of_least_weight(&expansions.setting);
        let found = Step::Frame.run(|| search::witness(expansions, &setting));
        let most = DecimalDigits(limits::DIGITS);
        Stop::settle(found.and_then(|witness| Self::of_witness(setting, witness, Printed::of(printed), most)))
    }

    /// Checks a witness for a model, with at most some digits.
    pub fn of_witness(
        setting: Setting,
        witness: Witness,
        printed: Printed,
        most: DecimalDigits,
    ) -> std::result::Result<Self, Stop> {
        // 1. All that is exact.
        Step::Periods.run(|| witness.check(&setting))?;
        let tested = match (printed, &witness.covers) {
            (Printed::Canonical(model), None) => {
                Step::Ideal.run(|| canonical::check(&setting, &witness, model))?;
                Tested::Canonical(model)
            }
            (Printed::Covers(printed, involutions), Some(covers)) => {
                Step::Map.run(|| covers.check(&setting, &witness, printed, involutions))?;
                Tested::Covers(covers)
            }
            _ => Step::Map.run(|| fail!(CheckFailed, "the witness is for another kind of model"))?,
        };
        let (bound, zeros) = (Bound::new(&setting.curve, &setting.character), tested.zeros(setting.genus));
        Step::Conductors.run(|| {
            let conductors = &witness.conductors;
            let is_allowed = |q: &i64| (3..=limits::PROOF_CONDUCTOR).contains(q);
            certify!(
                conductors.is_sorted_by(|a, b| a < b) && conductors.iter().all(is_allowed),
                "a conductor is repeated or out of range"
            );
            let points: usize = conductors.iter().map(|&q| bound.points(q)).sum();
            certify!(points > zeros, "the conductors have {points} points, and an equation can have {zeros} zeros");
            Ok(())
        })?;

        // 2. The digits that the product formula needs, doubled.
        let height = |&conductor: &i64| match tested {
            Tested::Canonical(model) => canonical::height(&bound, &witness, model, conductor),
            Tested::Covers(covers) => covers.height(&bound, &witness, conductor),
        };
        let p = setting.graph.prime as f64;
        let needed = (2.0 * witness.conductors.iter().map(height).fold(0.0, f64::max) / p.log2()) as usize + 1;

        // 3. The digits that hold.
        let check_character = |integrals: &Integrals| {
            Evaluation::new(&setting, &setting.character, integrals.atlas)?.check_character(integrals)
        };
        Step::Periods.run(|| setting.with_integrals([DecimalDigits(1), most], check_character))?;
        let step = Cell::new(Step::Periods);
        let held = || {
            let mut digits = FIRST_DIGITS;
            loop {
                let (held, attempts) = setting.with_batches([digits.min(most), most], |system, batch| {
                    progress::stage(|| format!("proving: the values at the CM points, to {} digits", digits.0));
                    step.set(Step::Conductors);
                    tested.held(&tested.evaluation(&setting, &system, batch, &witness)?, &witness, &step)
                })?;
                if held >= needed as i64 {
                    return Ok(held as usize);
                }
                // The balls lose as much at any precision, but for the logarithm of the number of coefficients.
                let tried = attempts[attempts.len() - 1] as f64;
                let exponent = tried + needed as f64 - held as f64;
                digits = DecimalDigits(((exponent + (exponent / tried).log(p) + 1.0) * p.log10()).ceil() as usize);
                if digits > most {
                    fail!(OutOfReach, "{} digits would be needed, above the limit of {}", digits.0, most.0);
                }
            }
        };
        let held = held().map_err(|cause| Stop { step: step.get(), cause })?;
        Ok(Self { setting, witness, bound, zeros, needed, held })
    }
}
