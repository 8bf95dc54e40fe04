//! Checks of a model against the curve that it claims to be.
//!
//! The genus and the point counts come from a trace formula that neither method uses. They determine the Jacobian up
//! to isogeny at best, so passing them is evidence, not proof.

mod bad_fibres;
pub mod canonical;
mod check;
mod counts;
mod good_reduction;
mod labels;
pub mod maps;
#[cfg(test)]
mod tests;
mod traces;
mod twists;

pub use bad_fibres::check_bad_fibres;
pub use check::{Check, Outcome, Topic};
pub use traces::Traces;
pub use twists::check_labels;

use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big, small};
use crate::curve::Curve;
use crate::error::Result;
use crate::fibre::local_points;
use crate::model::covers::comparison::{Given, write_places};
use crate::model::covers::{branch_locus, genus};

/// The primes at which points are counted over F_p, and those of them at which they are also counted over F_(p^2).
const PRIMES: usize = 24;
const QUADRATIC_PRIMES: usize = 3;

/// A test of whether a prime is odd and these very covers are smooth modulo it.
fn smoothness(covers: &[Polynomial]) -> impl Fn(i64) -> bool {
    let branch = branch_locus(covers);
    let contents: Integer = covers.iter().map(Polynomial::content).product::<Integer>() * 2;
    move |p| &contents % p != 0 && (covers.is_empty() || branch.is_squarefree_modulo(p))
}

/// The primes at which the points of some covers are counted.
fn counting_primes(curve: &Curve, covers: &[Polynomial]) -> Vec<i64> {
    let is_smooth = smoothness(covers);
    small::primes().filter(|&p| curve.discriminant() * curve.level() % p != 0 && is_smooth(p)).take(PRIMES).collect()
}

/// The numbers of points over F_p, at those of some primes that are odd and modulo which the covers are smooth.
pub fn point_counts(covers: &[Polynomial], primes: impl Iterator<Item = i64>) -> impl Iterator<Item = (i64, i64)> {
    let is_smooth = smoothness(covers);
    primes.filter(move |&p| is_smooth(p)).map(|p| (p, counts::count_points(covers, p, false)))
}

/// Compares a genus with that of the curve.
fn check_genus(curve: &Curve, traces: &Traces, found: usize) -> Check {
    let expected = traces.genus(curve);
    let fault = (found != expected).then(|| format!("{found}, where the trace formula gives {expected}"));
    Topic::Genus.unless(fault, format!("{found}, as the trace formula gives"))
}

/// The fault, if a number of points over the field of some order is not the expected one.
fn miscount(found: i64, expected: i64, order: i64) -> Option<String> {
    (found != expected).then(|| format!("{found} over F_{order}, where the trace formula gives {expected}"))
}

fn check_counts(curve: &Curve, traces: &Traces, covers: &[Polynomial]) -> Check {
    let primes = counting_primes(curve, covers);
    let quadratic: Vec<i64> = primes.iter().copied().take(QUADRATIC_PRIMES).filter(|&p| p < 100).collect();
    let mut fields = primes.iter().map(|&p| (p, false)).chain(quadratic.iter().map(|&p| (p, true)));
    let fault = fields.find_map(|(p, quadratic)| {
        let order = if quadratic { p * p } else { p };
        miscount(counts::count_points(covers, p, quadratic), traces.points(curve, p, quadratic), order)
    });
    let success = format!(
        "agree with the trace formula over F_p for {PRIMES} primes up to {}, and over F_(p^2) for {}",
        primes[PRIMES - 1],
        quadratic.len()
    );
    Topic::PointCounts.unless(fault, success)
}

fn check_reduction(curve: &Curve, covers: &[Polynomial]) -> Result<Option<Check>> {
    let level = curve.discriminant() * curve.level();
    let outside = if covers.len() > 1 && level % 2 == 1 { "2DN" } else { "DN" };
    Ok(good_reduction::bad_primes(covers, level)?.map(|primes| {
        Topic::Reduction.unless(
            primes.first().map(|p| format!("bad at {p}, which does not divide DN")),
            format!("good outside {outside}"),
        )
    }))
}

/// In genus 0, where point counts see nothing.
fn check_local_points(curve: &Curve, covers: &[Polynomial]) -> Result<Check> {
    let mut found = Given::new(covers.to_vec(), 0, &[])?.obstructions()?;
    found.retain(|place| place.is_zero() || !big::divides(place, &curve.level().into()));
    let mut expected: Vec<Integer> = Vec::new();
    for place in [small::REAL_PLACE].into_iter().chain(curve.ramified_primes()) {
        expected.extend((local_points::has_points(curve, place)? == Some(false)).then(|| place.into()));
    }
    let list = |places: &[Integer]| if places.is_empty() { "none".into() } else { write_places(places) };
    let fault = (found != expected).then(|| {
        format!("completions without points, away from N: {}, but {} expected", list(&found), list(&expected))
    });
    Ok(Topic::LocalPoints
        .unless(fault, format!("completions without points, away from N: {}, as expected", list(&found))))
}

/// Checks the genus, then the local points in genus 0, and otherwise point counts and good reduction. It stops at the
/// first failure.
pub fn check_model(curve: &Curve, traces: &Traces, covers: &[Polynomial]) -> Result<Vec<Check>> {
    let found = genus(covers);
    let mut checks = vec![check_genus(curve, traces, found)];
    if checks[0].passed {
        checks.push(if found == 0 { check_local_points(curve, covers)? } else { check_counts(curve, traces, covers) });
        if found > 0 && checks[1].passed {
            checks.extend(check_reduction(curve, covers)?);
        }
    }
    Ok(checks)
}
