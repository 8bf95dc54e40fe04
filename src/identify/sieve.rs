//! The cheap invariants of a given curve: its genus, and its numbers of points modulo the primes where it is smooth.

use std::collections::BTreeMap;

use super::subject;
use crate::arith::small;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::model::given::{ADVICE, GivenCurve};
use crate::verify::{self, Traces, canonical};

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
        let genus = subject::genus(given);
        // Covers are cheap to reduce, and each further prime rules out more D.
        let points: BTreeMap<i64, i64> = match &given.equation {
            Some(equation) => verify::point_counts(&equation.covers, small::primes()).take(150).collect(),
            None => canonical::point_counts(genus, given.forms()).take(SMOOTH_PRIMES).collect(),
        };
        if points.len() < SMOOTH_PRIMES {
            fail!(
                InvalidInput,
                "the equations were found to define a smooth canonical curve modulo only {} primes; a singular model, \
                 or another embedding, is not identified; {ADVICE}",
                points.len()
            );
        }
        Ok(Self { given, genus, points })
    }

    /// Whether a prime can divide the D of the curve.
    pub fn may_ramify(&self, p: i64) -> bool {
        self.genus == 0 || !self.points.contains_key(&p)
    }

    /// Whether a curve of this genus has the same numbers of points; in genus 0, the same completions with points.
    pub fn passes(&self, curve: &Curve, traces: &Traces) -> Result<bool> {
        if let (Some(equation), 0) = (&self.given.equation, self.genus) {
            return Ok(verify::check_model(curve, traces, &equation.covers)?.iter().all(|check| check.passed));
        }
        let mut good = self.points.iter().filter(|&(p, _)| curve.level() % p != 0).take(COMPARED_PRIMES);
        Ok(good.all(|(&p, &count)| traces.points(curve, p, false) == count))
    }
}
