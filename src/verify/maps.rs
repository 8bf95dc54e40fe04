//! The involutions of a model and its map to the star line, checked by substitution.

use super::Check;
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::model::covers::function::{Function, FunctionField, Map};
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::atkin_lehner::Subgroup;

/// Each map preserves the equations, and together they form the group of the remaining involutions, under their labels.
pub fn check_involutions(curve: &Curve, covers: &[Polynomial], involutions: &[(i64, Map)]) -> Check {
    let (field, identity) = (FunctionField(covers), Map::identity(covers.len()));
    let labels: Vec<i64> = curve.remaining_involutions().into_iter().map(|w| curve.divisor(w)).collect();
    let coset = |m: i64| curve.group.reduce(curve.involution(m));
    let action = |w: Involution| involutions.iter().find(|(m, _)| coset(*m) == w).map_or(&identity, |(_, map)| map);
    // Each label that is no product of earlier ones is a generator, and multiplying by it must permute the maps.
    let generators = Subgroup::independent(labels.iter().map(|&m| coset(m)));
    let fault = if !involutions.iter().map(|(m, _)| m).eq(&labels) {
        Some("the list is not that of the remaining involutions".into())
    } else {
        involutions.iter().find_map(|(m, map)| {
            let multiplies = |&w: &Involution| {
                field.compose(map, action(w)).is_ok_and(|product| product == *action(curve.group.reduce(w * coset(*m))))
            };
            if *map == identity || !field.maps_to(map, covers) {
                return Some(format!("w_{m} is not a symmetry of the equations"));
            }
            (!generators.iter().all(multiplies)).then(|| format!("w_{m} breaks the group law"))
        })
    };
    Check::unless(
        "involutions",
        fault,
        format!("they preserve the equations and form a group of order {}", involutions.len() + 1),
    )
}

/// The function is invariant and has the degree of the group, so it generates the functions on the star curve.
pub fn check_star_map(covers: &[Polynomial], involutions: &[(i64, Map)], star: &Function) -> Check {
    let (field, degree) = (FunctionField(covers), involutions.len() + 1);
    let moved = involutions.iter().find(|(_, map)| field.pull_back(star, map).as_ref() != Ok(star));
    let fault = moved.map(|(m, _)| format!("t is not invariant under w_{m}"));
    let fault =
        fault.or_else(|| (field.degree(star) != Some(degree)).then(|| format!("t does not have degree {degree}")));
    Check::unless("star map", fault, format!("t is invariant and has degree {degree}"))
}
