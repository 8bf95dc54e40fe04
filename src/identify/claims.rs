//! The fields of a stored result besides its model. Each one that is present is checked, or is named as not checked.

use super::subject::Subject;
use super::within_limits;
use crate::arith::Integer;
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::error::Result;
use crate::index_form::{Derivation, Setting};
use crate::model::covers::equation::Equation;
use crate::model::covers::function::{Function, FunctionField, Map};
use crate::model::covers::normal_form::NormalForm;
use crate::model::projective::{CanonicalModel, DiagonalInvolution};
use crate::model::{Model, Shape};
use crate::solve::{Family, Status};
use crate::verify::{self, Check, Outcome, Topic, canonical, maps};

/// What a stored result says besides its model. Its maps are in the coordinates of that model.
#[derive(Clone, Debug, Default)]
pub struct Claims {
    pub genus: Option<usize>,
    pub method: Option<String>,
    pub status: Option<String>,
    pub involutions: Option<Vec<(i64, Map)>>,
    /// The involutions of a canonical model.
    pub signs: Option<Vec<DiagonalInvolution>>,
    pub star_map: Option<Function>,
    pub jacobian: Option<Model>,
    pub obstructions: Option<Vec<Integer>>,
    pub index_form: Option<IndexFormClaims>,
    pub proof: Option<Recomputed>,
    /// The names of any further fields.
    pub unchecked: Vec<String>,
}

/// The stored work of the index-form method.
#[derive(Clone, Debug)]
pub struct IndexFormClaims {
    pub curve: Curve,
    pub infinity: i64,
    pub leading: Integer,
    pub factors: Vec<FactorClaims>,
    pub cover: Polynomial,
    /// From y^2 = `cover` to the x and y of the model.
    pub map: Map,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FactorClaims {
    pub disc: i64,
    pub field: Polynomial,
    pub polynomial: Polynomial,
    pub odd_parts: Vec<Integer>,
}

/// How a stored proof compares with one that was made afresh.
#[derive(Clone, Debug)]
pub enum Recomputed {
    Same,
    /// With the part that differs.
    Different(String),
}

/// The fields by what was found of them, and the checks that some have of their own.
#[derive(Default)]
struct Findings {
    checks: Vec<Check>,
    agreeing: Vec<String>,
    faulty: Vec<String>,
    unchecked: Vec<String>,
    /// Whether the stored work of the index-form method holds.
    has_index_form: bool,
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

impl IndexFormClaims {
    /// Whether the map takes the cover onto a curve, with degree 1.
    fn maps_onto(&self, equation: &Equation) -> bool {
        let ([[c, b, a]], [y]) = (&equation.quadratics[..], &self.map.y[..]) else { return false };
        let covers = [self.cover.clone()];
        let field = FunctionField(&covers);
        let horner = |value: Function, f: &Polynomial| field.multiply(&value, y).plus(&field.evaluate(f, &self.map.x));
        field.degree(&self.map.x) == Some(2)
            && [b, c].into_iter().fold(field.evaluate(a, &self.map.x), horner).is_zero()
    }

    /// Whether the method, run afresh, goes through these values, and its equation maps to the given one.
    fn hold(&self, family: &Family, curve: &Curve, equation: &Equation) -> Result<Option<bool>> {
        let Ok(setting) = Setting::new(curve, &family.ramification) else { return Ok(Some(false)) };
        let Some(derivation) = within_limits(Derivation::new(curve, setting))? else { return Ok(None) };
        let Derivation { setting, invariants, leading, models, cover, .. } = &derivation;
        let factor = |(index, polynomial): (usize, &Polynomial)| FactorClaims {
            disc: setting.factors[index].locus.order.discriminant,
            field: Polynomial::new(invariants.fields[index].polynomial().to_vec()),
            polynomial: polynomial.clone(),
            odd_parts: invariants.odd_parts[index].clone(),
        };
        Ok(Some(
            self.curve == setting.curve
                && self.infinity == setting.infinity.discriminant
                && self.leading == leading.total()
                && self.factors == models[0].iter().enumerate().map(factor).collect::<Vec<_>>()
                && self.cover == *cover
                && self.maps_onto(equation),
        ))
    }
}

/// A stored cover of a line, and the curve that it has passed for.
struct StoredCover<'a> {
    family: &'a Family,
    curve: &'a Curve,
    equation: &'a Equation,
    genus: usize,
    /// The computed form, if its model is this very equation.
    same_model: Option<&'a NormalForm>,
}

impl StoredCover<'_> {
    /// Substitution cannot see a relabelling that respects the group law. The recomputed maps can, if the star map is
    /// the same too; another one may rightly come with conjugate involutions. Then twisted counts are left.
    fn check_labels(&self, involutions: &[(i64, Map)], star: Option<&Function>, findings: &mut Findings) -> Result<()> {
        const FIELD: &str = "labels of the involutions";
        match self.same_model.map(|computed| &computed.presentation) {
            _ if involutions.len() <= 1 && self.genus == 0 || involutions.is_empty() => {}
            Some(computed) if computed.involutions == involutions => findings.note(FIELD, Some(true)),
            Some(computed) if star.is_some() && computed.star.as_ref() == star => findings.note(FIELD, Some(false)),
            _ if self.genus == 0 => findings.note(FIELD, None),
            _ => {
                let check = verify::check_labels(self.curve, &self.family.traces, &self.equation.covers, involutions)?;
                findings.checked(FIELD, check);
            }
        }
        Ok(())
    }

    fn check_maps(&self, claims: &Claims, findings: &mut Findings) -> Result<()> {
        let covers = &self.equation.covers;
        let on_covers = |(m, map): &(i64, Map)| Ok((*m, self.equation.self_map_on_covers(map)?));
        let involutions: Option<Vec<(i64, Map)>> =
            claims.involutions.as_ref().map(|list| list.iter().map(on_covers).collect::<Result<_>>()).transpose()?;
        let star = claims.star_map.as_ref().map(|star| self.equation.function_on_covers(star)).transpose()?;

        if let Some(involutions) = &involutions
            && findings.checked("involutions", maps::check_involutions(self.curve, covers, involutions))
        {
            self.check_labels(involutions, star.as_ref(), findings)?;
        }
        // Without stored involutions the star map is held against the recomputed ones.
        let group = involutions.as_ref().or(self.same_model.map(|computed| &computed.presentation.involutions));
        match (&star, group) {
            (None, _) => {}
            (Some(_), _) if !self.family.is_over_a_line() => findings.note("star map", Some(false)),
            (Some(star), Some(group)) => _ = findings.checked("star map", maps::check_star_map(covers, group, star)),
            (Some(star), None) => {
                let order = self.curve.remaining_involutions().len() + 1;
                findings.note("degree of the star map", FunctionField(covers).degree(star).map(|found| found == order));
                findings.note("invariance of the star map", None);
            }
        }
        Ok(())
    }
}

impl Claims {
    fn check_cover(&self, stored: &StoredCover, subject: &Subject, findings: &mut Findings) -> Result<()> {
        stored.check_maps(self, findings)?;
        if let Some(stated) = &self.obstructions {
            let holds = stored.genus == 0 && *stated == subject.forms(stored.equation)?.obstructions()?;
            findings.note("places without points", Some(holds));
        }
        if let Some(stated) = &self.index_form {
            let holds = stated.hold(stored.family, stored.curve, stored.equation)?;
            findings.has_index_form = holds == Some(true);
            findings.note("index form", holds);
        }
        Ok(())
    }

    /// The checks of these fields, for a model that has passed its own.
    pub(super) fn check(&self, family: &Family, curve: &Curve, subject: &Subject) -> Result<Vec<Check>> {
        let mut findings = Findings::default();
        self.genus.iter().for_each(|&stated| findings.note("genus", Some(stated == subject.genus)));

        // 1. The fields that go with the kind of model. Those of the other kind are faults.
        let mut computed = None;
        let misplaced = match &subject.given.equation {
            Some(equation) => {
                if let Some(Shape::Covers(form)) = within_limits(subject.shape(family, curve))? {
                    computed = Some(form);
                }
                let same_model = computed.as_ref().filter(|computed| computed.model == subject.given.model);
                let stored = StoredCover { family, curve, equation, genus: subject.genus, same_model };
                self.check_cover(&stored, subject, &mut findings)?;
                vec![("involutions", self.signs.as_ref().is_some_and(|signs| !signs.is_empty()))]
            }
            None => {
                if let Some(involutions) = self.signs.clone() {
                    let model =
                        CanonicalModel { genus: subject.genus, equations: subject.given.forms().to_vec(), involutions };
                    findings.checked("involutions", canonical::check_signs(curve, &family.traces, &model));
                }
                vec![
                    ("involutions", self.involutions.is_some() && self.signs.is_none()),
                    ("star map", self.star_map.is_some()),
                    ("places without points", self.obstructions.is_some()),
                    ("index form", self.index_form.is_some()),
                ]
            }
        };
        misplaced
            .into_iter()
            .filter(|&(_, is_present)| is_present)
            .for_each(|(field, _)| findings.note(field, Some(false)));
        if let Some(stated) = &self.jacobian {
            let holds = computed.map(|computed| computed.jacobian.as_ref() == Some(stated));
            findings.note("Jacobian", if subject.genus == 1 { holds } else { Some(false) });
        }

        // 2. The proof, and the status that rests on it. Nothing shows which method found an equation.
        match &self.proof {
            Some(Recomputed::Same) => findings.note("proof", Some(true)),
            Some(Recomputed::Different(part)) => findings.note(&format!("proof ({part})"), Some(false)),
            None => {}
        }
        if let Some(status) = &self.status {
            let is_backed = findings.has_index_form || matches!(self.proof, Some(Recomputed::Same));
            let holds = match [Status::Proved, Status::Verified, Status::Unverified].map(|s| s.to_string() == *status) {
                [true, ..] if !family.is_over_a_line() => Some(false),
                [true, ..] => is_backed.then_some(true),
                known => Some(known.contains(&true)),
            };
            findings.note("status", holds);
        }
        self.method.iter().for_each(|_| findings.note("method", None));
        findings.unchecked.extend(self.unchecked.iter().cloned());
        Ok(findings.into_checks())
    }
}
