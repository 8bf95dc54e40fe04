//! The involutions of a model and its map to the star line, checked by substitution.

use super::{Check, Outcome, Topic, labels};
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::model::covers::function::{Function, FunctionField, Map};

/// Each map preserves the equations, and together they form the group of the remaining involutions, under their labels.
pub fn check_involutions(curve: &Curve, covers: &[Polynomial], involutions: &[(i64, Map)]) -> Check {
    let field = FunctionField(covers);
    let fault = labels::fault_in_group(
        curve,
        involutions,
        &Map::identity(covers.len()),
        |map| field.maps_to(map, covers),
        |first, second| field.compose(first, second).ok(),
    );
    let order = involutions.len() + 1;
    Topic::Involutions.unless(fault, format!("they preserve the equations and form a group of order {order}"))
}

/// The function is invariant and has the degree of the group, so it generates the functions on the star curve.
pub fn check_star_map(covers: &[Polynomial], involutions: &[(i64, Map)], star: &Function) -> Check {
    let field = FunctionField(covers);
    let degree = involutions.len() + 1;
    let moved = involutions.iter().find(|(_, map)| field.pull_back(star, map).as_ref() != Ok(star));
    let (outcome, detail) = match (moved, field.degree(star)) {
        (Some((m, _)), _) => (Outcome::Refuted, format!("t is not invariant under w_{m}")),
        (_, None) => (Outcome::Undecided, "t involves several products of the y_i, and its degree is not known".into()),
        (_, Some(found)) if found != degree => (Outcome::Refuted, format!("t does not have degree {degree}")),
        _ => (Outcome::Passed, format!("t is invariant and has degree {degree}")),
    };
    Topic::StarMap.check(outcome, detail)
}
