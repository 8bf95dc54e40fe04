//! The evidence for a computed model: which checks it must pass, and its proof.

use super::{Family, Origin};
use crate::curve::Curve;
use crate::error::Result;
use crate::model::Shape;
use crate::proof::{self, Attempt, HeightProof, Proof, QuotientProof, TateProof};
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
pub fn proof(
    family: &Family,
    curve: &Curve,
    shape: &Shape,
    origin: &Origin,
    may_choose_prime: bool,
) -> Result<Attempt<Proof>> {
    Ok(match (origin, shape) {
        (Origin::Expansions(expansions), Shape::Covers(form)) if expansions.setting.genus == 1 => {
            TateProof::new(curve, &form.model, &form.presentation.involutions)?.map(Proof::Tate)
        }
        (Origin::Expansions(expansions), _) => {
            // The witness belongs to its prime, so the model is found there again.
            let other = proof::cheaper_prime(&expansions.setting).filter(|_| may_choose_prime);
            let other = other.and_then(|prime| family.expansions_at(curve, prime).ok());
            let other = other.filter(|other| other.shape.model() == shape.model());
            HeightProof::new(other.as_ref().unwrap_or(expansions), shape)?.map(|proof| Proof::Heights(proof.into()))
        }
        (Origin::StarLine(_), Shape::Covers(form)) => match family.tower_proof()? {
            Ok(tower) => Ok(Proof::Tower(QuotientProof::new(tower, curve, form)?.into())),
            Err(gap) => Err(gap),
        },
        (Origin::StarLine(_), Shape::Canonical(_)) => unreachable!("a canonical model comes from the expansions"),
    })
}
