//! The fields of a stored result besides its model. Each one that is present is checked, or is named as not checked.

use super::proofs::Repetition;
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::error::{Result, within_reach};
use crate::export::record::{Decimal, Header, IndexFormRecord, SolutionRecord};
use crate::identify::Subject;
use crate::index_form::{Derivation, Setting};
use crate::limits;
use crate::model::covers::equation::Equation;
use crate::model::covers::function::{Function, FunctionField, Map};
use crate::model::covers::normal_form::NormalForm;
use crate::model::{Model, Shape};
use crate::reading::typography::excerpt;
use crate::solve::{Solver, Status};
use crate::verify::{self, Check, Outcome, Topic, canonical, maps};

/// The fields by what was found of them, and the checks that some have of their own.
#[derive(Default)]
struct Findings {
    checks: Vec<Check>,
    agreeing: Vec<String>,
    faulty: Vec<String>,
    unchecked: Vec<String>,
    /// Whether a stored proof, or the stored work of the index-form method, holds.
    is_proved: bool,
}

impl Findings {
    /// Notes whether a field holds; None if that could not be checked.
    fn note(&mut self, field: &str, holds: Option<bool>) {
        match holds {
            Some(true) => &mut self.agreeing,
            Some(false) => &mut self.faulty,
            None => &mut self.unchecked,
        }
        .push(field.into());
    }

    /// Notes a field that has a check of its own, and returns whether that passed.
    fn checked(&mut self, field: &str, check: Check) -> bool {
        let (passed, outcome) = (check.passed, check.outcome);
        self.note(field, matches!(outcome, Outcome::Passed | Outcome::Refuted).then_some(passed));
        self.checks.extend((outcome != Outcome::Undecided).then_some(check));
        passed
    }

    fn into_checks(mut self) -> Vec<Check> {
        let clause =
            |words: &str, fields: &[String]| (!fields.is_empty()).then(|| format!("{words} {}", fields.join(", ")));
        let clauses = [
            clause("a fault in the", &self.faulty),
            clause("checked:", &self.agreeing),
            clause("not checked:", &self.unchecked),
        ];
        let clauses: Vec<String> = clauses.into_iter().flatten().collect();
        let detail = if clauses.is_empty() { "none besides the model".into() } else { clauses.join("; ") };
        let outcome = if self.faulty.is_empty() { Outcome::Passed } else { Outcome::Refuted };
        self.checks.push(Topic::StoredFields.check(outcome, detail));
        self.checks
    }
}

/// Whether a map takes y^2 = `cover` onto a curve, with degree 1.
fn maps_onto(cover: Polynomial, map: &Map, equation: &Equation) -> bool {
    let ([[c, b, a]], [y]) = (&equation.quadratics[..], &map.y[..]) else { return false };
    let covers = [cover];
    let field = FunctionField(&covers);
    let horner = |value: Function, f: &Polynomial| field.multiply(&value, y).plus(&field.evaluate(f, &map.x));
    field.degree(&map.x) == Some(2) && [b, c].into_iter().fold(field.evaluate(a, &map.x), horner).is_zero()
}

/// A record whose model has passed for its curve. Its maps are in the coordinates of that model.
pub struct Fields<'a> {
    pub solver: &'a Solver,
    pub record: &'a SolutionRecord,
    pub curve: &'a Curve,
    pub subject: &'a Subject,
}

impl Fields<'_> {
    /// `same` is the computed form, if its model is this very equation.
    fn check_maps(&self, equation: &Equation, same: Option<&NormalForm>, findings: &mut Findings) -> Result<()> {
        const LABELS: &str = "labels of the involutions";
        let Self { record, curve, subject: Subject { family, genus, .. }, .. } = *self;
        let covers = &equation.covers;
        let involutions = record.involutions.as_ref().map(|_| self.maps_on_covers()).transpose()?;
        let star = record.star_map.as_ref().map(|t| equation.function_on_covers(&t.function(covers.len())?));
        let star = star.transpose()?;
        let computed = same.map(|form| &form.presentation);

        // Substitution cannot see a relabelling that respects the group law. The recomputed maps can, if the star map
        // is the same too; another one may rightly come with conjugate involutions. Then twisted counts are left.
        if let Some(involutions) = &involutions
            && findings.checked("involutions", maps::check_involutions(curve, covers, involutions))
        {
            match computed {
                _ if involutions.len() <= 1 && *genus == 0 || involutions.is_empty() => {}
                Some(computed) if computed.involutions == *involutions => findings.note(LABELS, Some(true)),
                Some(computed) if star.is_some() && computed.star == star => findings.note(LABELS, Some(false)),
                _ if *genus == 0 => findings.note(LABELS, None),
                _ => _ = findings.checked(LABELS, verify::check_labels(curve, &family.traces, covers, involutions)?),
            }
        }
        // Without stored involutions the star map is held against the recomputed ones.
        match (&star, involutions.as_ref().or(computed.map(|computed| &computed.involutions))) {
            (None, _) => {}
            (Some(_), _) if !family.is_over_a_line() => findings.note("star map", Some(false)),
            (Some(star), Some(group)) => _ = findings.checked("star map", maps::check_star_map(covers, group, star)),
            (Some(star), None) => {
                let order = curve.remaining_involutions().len() + 1;
                findings.note("degree of the star map", FunctionField(covers).degree(star).map(|found| found == order));
                findings.note("invariance of the star map", None);
            }
        }
        Ok(())
    }

    /// Whether the method, run afresh, goes through the stored values, and its equation maps to the given one.
    fn index_form_holds(&self, stored: &IndexFormRecord, equation: &Equation) -> Result<Option<bool>> {
        let map = stored.map.map(1, equation.covers.len())?;
        let Ok(setting) = Setting::new(self.curve, &self.subject.family.ramification) else { return Ok(Some(false)) };
        let derivation = within_reach(Derivation::new(self.curve, setting))?.ok();
        Ok(derivation.map(|derivation| stored.records(&derivation) && maps_onto(derivation.cover, &map, equation)))
    }

    pub fn checks(&self) -> Result<Vec<Check>> {
        let Self { record, curve, subject, .. } = *self;
        let Subject { family, given, genus, .. } = subject;
        let mut findings = Findings::default();
        record.genus.iter().for_each(|stated| findings.note("genus", Some(stated.count() == *genus)));

        // 1. The fields that go with the kind of model. Those of the other kind are faults.
        let mut computed = None;
        if let Some(equation) = &given.equation {
            if let Ok(Shape::Covers(form)) = within_reach(subject.shape(curve))? {
                computed = Some(form);
            }
            self.check_maps(equation, computed.as_ref().filter(|form| form.model == given.model), &mut findings)?;
            if let Some(stated) = &record.no_points_at {
                let stated = Decimal::integers(stated, limits::STORED_PLACES, "places")?;
                let holds = *genus == 0 && stated == subject.forms(equation)?.obstructions()?;
                findings.note("places without points", Some(holds));
            }
            if let Some(stated) = &record.index_form {
                let holds = self.index_form_holds(stated, equation)?;
                findings.is_proved = holds == Some(true);
                findings.note("index form", holds);
            }
        } else {
            if record.involutions.is_some() {
                findings
                    .checked("involutions", canonical::check_signs(curve, &family.traces, &self.canonical_model()?));
            }
            record.star_map.iter().for_each(|_| findings.note("star map", Some(false)));
            record.no_points_at.iter().for_each(|_| findings.note("places without points", Some(false)));
            record.index_form.iter().for_each(|_| findings.note("index form", Some(false)));
        }
        if let Some(stated) = &record.jacobian_model {
            let stated: Model = stated.model()?;
            let holds = computed.map(|computed| computed.jacobian == Some(stated));
            findings.note("Jacobian", if *genus == 1 { holds } else { Some(false) });
        }

        // 2. The proof, and the status that rests on it. Nothing shows which method found an equation.
        match record.proof.as_ref().map(|stored| self.repeat(stored)).transpose()? {
            Some(Repetition::Same) => {
                findings.is_proved = true;
                findings.note("proof", Some(true));
            }
            Some(Repetition::Different(part)) => findings.note(&format!("proof ({part})"), Some(false)),
            Some(Repetition::Impossible) => findings.note("proof", None),
            None => {}
        }
        if let Some(status) = &record.status {
            let holds = match [Status::Proved, Status::Verified, Status::Unverified].map(|s| s.to_string() == *status) {
                [true, ..] if !family.is_over_a_line() && record.proof.is_none() => Some(false),
                [true, ..] => findings.is_proved.then_some(true),
                known => Some(known.contains(&true)),
            };
            findings.note("status", holds);
        }
        record.method.iter().for_each(|_| findings.note("method", None));
        let unread = record.unread.keys().filter(|name| !Header::FIELDS.contains(&name.as_str()));
        findings.unchecked.extend(unread.map(|name| excerpt(name)));
        Ok(findings.into_checks())
    }
}
