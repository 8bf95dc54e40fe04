//! Checks of a canonical model, from its equations alone.
//!
//! Modulo each prime that is used, the equations are shown to have the Hilbert function of a canonical curve in every
//! degree, and to define a curve that is smooth over the algebraic closure. Its points are then counted and compared
//! with the trace formula. A prime at which either is not shown is left out, and named: the right curve can have a
//! model that is singular there, and must have one if its reduction is hyperelliptic.
//!
//! One such prime is enough to refute. If the equations vanish on a curve over Q at all, then its reduction fills the
//! smooth curve modulo p, so it is a canonical curve with that genus and those points. Without such a prime they are
//! refuted only by a proof that they vanish on no curve.

mod dimension;
mod involutions;
#[cfg(test)]
mod tests;

use super::{Check, Outcome, Topic, Traces};
use crate::arith::big;
use crate::arith::form::Form;
use crate::curve::Curve;
use crate::model::projective::CanonicalModel;
use crate::model::projective::modular::{Defect, reduction_primes, smooth_ring};
use crate::progress;

/// The primes at which points are counted.
const PRIMES: usize = 16;
/// The primes in a row that may be left out before the search ends. A change of coordinates that spoils more shows in
/// the coefficients, so every two bits of the largest allow one more.
const PATIENCE: usize = 12;

/// Whether a model can be reduced modulo a prime, and is not shown to be a smooth canonical curve there.
pub fn is_left_out(model: &CanonicalModel, p: i64) -> bool {
    reduction_primes().any(|q| q == p) && smooth_ring(model.genus, &model.equations, p).is_err()
}

/// For each prime outside a level, in turn, the number of points of some forms or what is not shown of them.
fn reductions(genus: usize, forms: &[Form], level: i64) -> impl Iterator<Item = (i64, Result<i64, Defect>)> {
    let bits = forms.iter().flat_map(Form::terms).map(|(_, c)| big::bits(c)).max().unwrap_or(0);
    reduction_primes().filter(move |p| level % p != 0).scan(0, move |left_out, p| {
        let count = (*left_out < PATIENCE + bits / 2).then(|| smooth_ring(genus, forms, p))?;
        *left_out = if count.is_ok() { 0 } else { *left_out + 1 };
        Some((p, count.map(|ring| ring.points().len() as i64)))
    })
}

/// The numbers of points over F_p, at the primes where the forms are shown to define a smooth canonical curve.
pub fn point_counts(genus: usize, forms: &[Form]) -> impl Iterator<Item = (i64, i64)> {
    reductions(genus, forms, 1).filter_map(|(p, count)| Some((p, count.ok()?)))
}

/// The check that some forms fail, which are shown to be a smooth canonical curve modulo too few primes.
fn rejection(genus: usize, forms: &[Form], defects: &[(i64, Defect)]) -> Check {
    let p = reduction_primes().next_back().expect("there are primes");
    if dimension::vanish_on_no_curve(genus, forms, p) {
        let fault = format!("the equations vanish on no curve, since modulo {p} they have no zero on a hyperplane");
        return Topic::HilbertFunction.check(Outcome::Refuted, fault);
    }
    let quadrics = forms.iter().filter(|form| form.degree() == 2).count();
    let needed = (genus - 2) * (genus - 3) / 2;
    let tried = format!("modulo {} primes up to {}", defects.len(), defects.last().map_or(0, |&(p, _)| p));
    if 2 * defects.iter().filter(|&&(_, defect)| defect == Defect::Smoothness).count() >= defects.len() {
        return Topic::Smoothness.check(Outcome::Undecided, format!("the curve seems singular, as it does {tried}"));
    }
    let cause = if quadrics == needed {
        format!("the Hilbert function was not found to be that of a canonical curve, {tried}")
    } else {
        format!("the number of quadrics is {quadrics}, and that of a canonical curve in {genus} variables is {needed}")
    };
    Topic::HilbertFunction.check(Outcome::Undecided, cause)
}

/// The checks of some equations, and the primes at which they define a smooth curve with the right number of points.
pub struct Reductions {
    pub checks: Vec<Check>,
    pub primes: Vec<i64>,
}

/// Checks forms in so many variables: the genus, the Hilbert function, smoothness and point counts. It stops at the
/// first failure.
pub fn check_equations(curve: &Curve, traces: &Traces, genus: usize, forms: &[Form]) -> Reductions {
    // 1. A canonical model has as many variables as its genus. If that is wrong, one smooth reduction shows it.
    let genus_check = super::check_genus(curve, traces, genus);
    let wanted = if genus_check.passed { PRIMES } else { 1 };

    // 2. The reductions, from the least prime on.
    progress::stage(|| "checking the equations modulo primes".into());
    let mut primes = Vec::new();
    let mut defects: Vec<(i64, Defect)> = Vec::new();
    let mut miscount = None;
    for (p, count) in reductions(genus, forms, curve.discriminant() * curve.level()) {
        match count {
            Ok(count) => {
                primes.push(p);
                miscount = super::miscount(count, traces.points(curve, p, false), p);
            }
            Err(defect) => defects.push((p, defect)),
        }
        progress::advance(primes.len(), wanted);
        if miscount.is_some() || primes.len() == wanted {
            break;
        }
    }

    // 3. The findings.
    if miscount.is_none() && primes.len() < wanted {
        return Reductions { checks: vec![rejection(genus, forms, &defects)], primes };
    }
    if !genus_check.passed {
        return Reductions { checks: vec![genus_check], primes };
    }
    let used = match primes[..] {
        [p] => p.to_string(),
        _ => format!("{} primes up to {}", primes.len(), primes[primes.len() - 1]),
    };
    let skipped: Vec<String> = defects.iter().map(|(p, _)| p.to_string()).collect();
    let exceptions = match skipped[..] {
        [] => String::new(),
        _ => format!("; left out, as it was not shown there: {}", skipped.join(", ")),
    };
    let checks = vec![
        genus_check,
        Topic::HilbertFunction
            .check(Outcome::Passed, format!("that of a canonical curve in every degree, modulo {used}")),
        Topic::Smoothness.check(Outcome::Passed, format!("over the algebraic closure, modulo {used}{exceptions}")),
        Topic::PointCounts.unless(miscount, format!("agree with the trace formula over F_p for {used}")),
    ];
    Reductions { checks, primes }
}

/// Checks the equations of a canonical model, and then its involutions.
pub fn check_canonical(curve: &Curve, traces: &Traces, model: &CanonicalModel) -> Vec<Check> {
    let Reductions { mut checks, primes } = check_equations(curve, traces, model.genus, &model.equations);
    if checks.iter().all(|check| check.passed) {
        checks.push(involutions::check_signs_at(curve, traces, model, &primes));
    }
    checks
}

/// The check of the involutions alone, or the first that the equations fail.
pub fn check_signs(curve: &Curve, traces: &Traces, model: &CanonicalModel) -> Check {
    check_canonical(curve, traces, model).pop().expect("there is always a check")
}
