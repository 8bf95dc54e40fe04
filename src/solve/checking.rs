//! The evidence for a computed model: which checks it must pass, and its proof.

use super::Family;
use crate::curve::Curve;
use crate::error::Result;
use crate::model::Shape;
use crate::proof::{Attempt, Gap, Proof};
use crate::verify::{self, Check};

/// The checks that apply to the kind of model.
pub fn checks(family: &Family, curve: &Curve, shape: &Shape) -> Result<Vec<Check>> {
    let presentation = match shape {
        Shape::Canonical(model) => return Ok(verify::canonical::check_canonical(curve, &family.traces, model)),
        Shape::Covers(form) => &form.presentation,
    };
    let mut checks = verify::check_model(curve, &family.traces, &presentation.covers)?;
    checks.push(verify::maps::check_involutions(curve, &presentation.covers, &presentation.involutions));
    if let Some(star) = &presentation.star {
        checks.push(verify::maps::check_star_map(&presentation.covers, &presentation.involutions, star));
    } else if checks.iter().all(|check| check.passed) {
        if !curve.is_star() {
            checks.push(verify::check_labels(curve, &family.traces, &presentation.covers, &presentation.involutions)?);
        }
        checks.extend(verify::check_bad_fibres(curve, &presentation.covers)?);
    }
    Ok(checks)
}

/// The proof of a model, or the step that is missing.
pub fn proof(family: &Family, curve: &Curve, shape: &Shape) -> Result<Attempt<Proof>> {
    Ok(match shape {
        Shape::Canonical(_) if family.is_over_a_line() => Err(Gap::canonical_model()),
        Shape::Canonical(_) => Err(Gap::positive_genus(curve, family.ramification.star_genus())),
        Shape::Covers(form) => match family.tower_proof()? {
            Ok(tower) => Ok(Proof::new(tower, curve, form)?),
            Err(gap) => Err(gap),
        },
    })
}
