//! Checks of a canonical model, from its equations alone.
//!
//! Modulo each prime that is used, the equations are shown to have the Hilbert function of a canonical curve in every
//! degree, and to define a curve that is smooth over the algebraic closure. Its points are then counted and compared
//! with the trace formula. A prime at which either is not shown is left out, and named: the right curve can have a
//! model that is singular there, and must have one if its reduction is hyperelliptic.

mod different;
mod field;
mod involutions;
mod matrices;
mod points;
mod ring;
#[cfg(test)]
mod tests;

use field::{Field, ORDER_BOUND, Residue};
use ring::{Failure, Reduction, Ring};

use super::{Check, Traces};
use crate::arith::form::Form;
use crate::arith::small;
use crate::curve::Curve;
use crate::model::projective::CanonicalModel;
use crate::progress;

/// The primes at which points are counted.
const PRIMES: usize = 16;
/// Once so many primes are left out, the equations are tried at as many large ones, and rejected if those fail too.
const PATIENCE: usize = 6;
/// The maps to a line that are tried over one field.
const CHOICES: usize = 32;

/// What is not shown of some forms modulo a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Defect {
    HilbertFunction,
    Smoothness,
}

/// The coordinate ring over a field, if it has the Hilbert function of a canonical curve and a further property. The
/// choices that it takes are pseudo-random, and the same on every run.
fn ring_over(field: Field, genus: usize, forms: &[Form], property: impl Fn(&Ring) -> bool) -> Result<Ring, Defect> {
    let reduction = Reduction::new(genus, forms, field).ok_or(Defect::HilbertFunction)?;
    let order = field.elements().len() as u64;
    let mut state = order;
    let mut random = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 32) % order) as Residue
    };
    let mut defect = Defect::HilbertFunction;
    // The smaller the field, the likelier it is that a choice is special.
    for _ in 0..CHOICES.min(6 + 1000 / order as usize) {
        match reduction.ring(std::array::from_fn(|_| (0..genus).map(|_| random()).collect())) {
            Ok(ring) if property(&ring) => return Ok(ring),
            Ok(_) => defect = Defect::Smoothness,
            Err(Failure::Choice) => {}
            Err(Failure::HilbertFunction) => break,
        }
    }
    Err(defect)
}

/// The same over F_p, or else over an extension. A curve with many points can have no general map to a line over F_p,
/// and seldom has one if its genus is large beside p.
fn ring_with(genus: usize, forms: &[Form], p: i64, property: impl Fn(&Ring) -> bool) -> Result<Ring, Defect> {
    let over = |field: Field| ring_over(field, genus, forms, &property);
    match Field::extension(p) {
        None => over(Field::prime(p)),
        Some(extension) if genus as i64 > p * p + 1 => over(extension),
        Some(extension) => over(Field::prime(p)).or_else(|_| over(extension)),
    }
}

fn smooth_ring(genus: usize, forms: &[Form], p: i64) -> Result<Ring, Defect> {
    let is_hermitian = p == 3 && different::is_hermitian_quartic(genus, forms);
    ring_with(genus, forms, p, |ring| is_hermitian || ring.has_reduced_different())
}

/// The odd primes at which canonical models can be reduced.
pub fn reduction_primes() -> impl DoubleEndedIterator<Item = i64> + Clone {
    (3..ORDER_BOUND).filter(|&p| small::is_prime(p))
}

/// Whether a model can be reduced modulo a prime, and is not shown to be a smooth canonical curve there.
pub fn is_left_out(model: &CanonicalModel, p: i64) -> bool {
    reduction_primes().any(|q| q == p) && smooth_ring(model.genus, &model.equations, p).is_err()
}

/// The points over F_p of forms in so many variables, if they are shown to define a smooth canonical curve there.
pub fn smooth_points(genus: usize, forms: &[Form], p: i64) -> Option<Vec<Vec<i64>>> {
    let ring = reduction_primes().any(|q| q == p).then(|| smooth_ring(genus, forms, p).ok())??;
    Some(ring.points().into_iter().map(|point| point.into_iter().map(i64::from).collect()).collect())
}

fn write_primes(primes: &[i64]) -> String {
    primes.iter().map(i64::to_string).collect::<Vec<_>>().join(", ")
}

/// The checks of a model that is a smooth canonical curve modulo too few primes.
fn rejection(defects: &[(i64, Defect)]) -> Vec<Check> {
    let with = |kind: Defect| -> Vec<i64> { defects.iter().filter(|(_, d)| *d == kind).map(|&(p, _)| p).collect() };
    let [wrong, singular] = [Defect::HilbertFunction, Defect::Smoothness].map(with);
    if wrong.len() > singular.len() {
        let fault = format!("not found to be that of a canonical curve modulo any of {}", write_primes(&wrong));
        return vec![Check::unless("Hilbert function", Some(fault), String::new())];
    }
    let primes = write_primes(&singular);
    vec![
        Check::unless("Hilbert function", None, format!("that of a canonical curve modulo {primes}")),
        Check::unless("smoothness", Some("not found to hold modulo any of those primes".into()), String::new()),
    ]
}

/// The checks of some equations, and the primes at which they define a smooth curve with the right number of points.
pub struct Reductions {
    pub checks: Vec<Check>,
    pub primes: Vec<i64>,
}

/// Checks forms in so many variables: the genus, the Hilbert function, smoothness and point counts. It stops at the
/// first failure.
pub fn check_equations(curve: &Curve, traces: &Traces, genus: usize, forms: &[Form]) -> Reductions {
    // 1. A canonical model has as many variables as its genus.
    let expected = traces.genus(curve);
    let fault = (genus != expected)
        .then(|| format!("{genus}, read as a canonical model, where the trace formula gives {expected}"));
    let mut checks = vec![Check::unless("genus", fault, format!("{genus}, as the trace formula gives"))];
    let mut primes = Vec::new();
    if genus != expected {
        return Reductions { checks, primes };
    }

    // 2. The reductions, from the least prime on.
    progress::stage(|| "checking the equations modulo primes".into());
    let candidates = reduction_primes().filter(|p| curve.discriminant() * curve.level() % p != 0);
    let mut defects: Vec<(i64, Defect)> = Vec::new();
    let mut miscount = None;
    for p in candidates.clone() {
        progress::advance(primes.len(), PRIMES);
        match smooth_ring(genus, forms, p) {
            Ok(ring) => {
                primes.push(p);
                miscount = super::miscount(ring.points().len() as i64, traces.points(curve, p, false), p);
                if miscount.is_some() || primes.len() == PRIMES {
                    break;
                }
            }
            Err(defect) => {
                defects.push((p, defect));
                if defects.len() == PATIENCE {
                    let large = candidates.clone().rev().take(PATIENCE);
                    let failures = large.map(|q| smooth_ring(genus, forms, q).err().map(|defect| (q, defect)));
                    if let Some(failures) = failures.collect::<Option<Vec<_>>>() {
                        defects.extend(failures.into_iter().rev());
                        break;
                    }
                }
            }
        }
    }

    // 3. The findings.
    if miscount.is_none() && primes.len() < PRIMES {
        checks.extend(rejection(&defects));
        return Reductions { checks, primes };
    }
    let used = match primes[..] {
        [p] => p.to_string(),
        _ => format!("{} primes up to {}", primes.len(), primes[primes.len() - 1]),
    };
    let skipped: Vec<i64> = defects.iter().map(|&(p, _)| p).collect();
    let exceptions = match skipped[..] {
        [] => String::new(),
        _ => format!("; left out, as it was not shown there: {}", write_primes(&skipped)),
    };
    checks.extend([
        Check::unless("Hilbert function", None, format!("that of a canonical curve in every degree, modulo {used}")),
        Check::unless("smoothness", None, format!("over the algebraic closure, modulo {used}{exceptions}")),
        Check::unless("point counts", miscount, format!("agree with the trace formula over F_p for {used}")),
    ]);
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
    check_canonical(curve, traces, model).pop().expect("the genus is always checked")
}
