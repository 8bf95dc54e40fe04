//! The cheap invariants of a given curve: its genus, and its numbers of points modulo the primes where it is smooth.

use std::collections::BTreeMap;

use crate::arith::small;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::model::given::GivenCurve;
use crate::verify::{self, Traces};

/// The primes at which a candidate must have the right number of points before it is verified.
const COMPARED_PRIMES: usize = 10;
/// The least number of smooth reductions. It leaves enough when the primes of N are set aside.
const SMOOTH_PRIMES: usize = 16;

pub struct Sieve<'g> {
    given: &'g GivenCurve,
    pub genus: usize,
    /// The number of points over F_p, for some primes at which the equations are smooth.
    points: BTreeMap<i64, i64>,
}

impl<'g> Sieve<'g> {
    pub fn new(given: &'g GivenCurve) -> Result<Self> {
        // Covers are cheap to reduce, and each further prime rules out more D.
        let (wanted, tried) = match given {
            GivenCurve::Covers(_) => (150, 2000),
            GivenCurve::Projective(_) => (SMOOTH_PRIMES, 2 * SMOOTH_PRIMES),
        };
        let reductions = small::primes().skip(1).take(tried).filter_map(|p| Some((p, verify::count_points(given, p)?)));
        let points: BTreeMap<i64, i64> = reductions.take(wanted).collect();
        if points.len() < SMOOTH_PRIMES {
            fail!(
                InvalidInput,
                "the equations were found to define a smooth canonical curve, or smooth covers, modulo only {} of the \
                 first {tried} odd primes; a singular model, or another embedding, is not identified",
                points.len()
            );
        }
        Ok(Self { given, genus: verify::given_genus(given), points })
    }

    /// Whether a prime can divide the D of the curve.
    pub fn may_ramify(&self, p: i64) -> bool {
        self.genus == 0 || !self.points.contains_key(&p)
    }

    /// Whether a curve of this genus has the same numbers of points; in genus 0, the same completions with points.
    pub fn passes(&self, curve: &Curve, traces: &Traces) -> Result<bool> {
        if let (GivenCurve::Covers(equation), 0) = (self.given, self.genus) {
            return Ok(verify::check_model(curve, traces, &equation.covers)?.iter().all(|check| check.passed));
        }
        let mut good = self.points.iter().filter(|&(p, _)| curve.level() % p != 0).take(COMPARED_PRIMES);
        Ok(good.all(|(&p, &count)| traces.points(curve, p, false) == count))
    }
}
