//! Traces of Hecke and Atkin-Lehner operators on the differentials of X_0^D(N), by the Eichler-Selberg formula.
//!
//! For n prime to DN and a Hall divisor Q,
//!
//! ```text
//! tr(T_n w_Q) = sigma(n) - 1/2 sum over s = 0 mod Q and u of H((4Qn - s^2)/u^2) c(s, u),
//! ```
//!
//! where H is the Hurwitz class number, with H(0) = -1/12, and c is a product of local weights. At the primes of N they
//! are those of Popa, *On the trace formula for Hecke operators on congruence subgroups, II*. At a prime of
//! D, Jacquet-Langlands gives twice the weight of level 1 minus that of level p, and the hyperbolic terms cancel.
//! The class numbers are counted here, so that nothing is shared with the methods that are checked.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::arith::small;
use crate::curve::Curve;
use crate::quaternion::atkin_lehner::Involution;

/// 12 H(size), by counting reduced forms (a, b, c) with b >= 0.
fn hurwitz(size: i64) -> i64 {
    if size == 0 {
        return -1;
    }
    let mut total = 0;
    for b in (size % 2..).step_by(2).take_while(|b| 3 * b * b <= size && matches!(size % 4, 0 | 3)) {
        let product = (size + b * b) / 4;
        for a in small::divisors(product).into_iter().filter(|a| *a >= b && a * a <= product) {
            total += match (b == 0, b == a, a * a == product) {
                (true, _, true) => 6,
                (_, true, true) => 4,
                (false, false, false) => 24,
                _ => 12,
            };
        }
    }
    total
}

/// The weights of u = 1, p, p^2, ... at a prime power of the level, for x^2 - trace x + norm.
fn local_weights(curve: &Curve, (p, e): (i64, u32), trace: i64, norm: i64) -> Vec<i64> {
    if norm % p == 0 {
        return vec![1, -1];
    }
    let discriminant = trace * trace - 4 * norm;
    let cumulative = |k: u32| {
        let index = if k == e { (p + 1) * p.pow(e - 1) } else { p.pow(k) };
        index * small::count_quadratic_roots(trace, norm, p, e, e + k)
    };
    let reached: Vec<i64> =
        (0..=e).take_while(|&k| i128::from(discriminant) % i128::from(p).pow(2 * k) == 0).map(cumulative).collect();
    let weights = (0..reached.len()).map(|k| reached[k] - if k == 0 { 0 } else { reached[k - 1] });
    if curve.discriminant() % p == 0 {
        weights.enumerate().map(|(k, w)| 2 * i64::from(k == 0) - w).collect()
    } else {
        weights.collect()
    }
}

/// The trace of T_n w_Q.
fn trace(curve: &Curve, n: i64, q: i64) -> i64 {
    let mut elliptic = 0;
    for s in (0..).step_by(q as usize).take_while(|s| s * s <= 4 * q * n) {
        let mut terms = vec![(4 * q * n - s * s, if s == 0 { 1 } else { 2 })];
        for &(p, e) in &curve.prime_powers {
            let weights = local_weights(curve, (p, e), s, q * n);
            let spread = |(size, weight): (i64, i64)| {
                let sizes =
                    std::iter::successors(Some(size), move |size| (size % (p * p) == 0).then_some(size / (p * p)));
                sizes.zip(&weights).filter(|&(_, &local)| local != 0).map(move |(size, local)| (size, weight * local))
            };
            terms = terms.into_iter().flat_map(spread).collect();
        }
        elliptic += terms.into_iter().map(|(size, weight)| weight * hurwitz(size)).sum::<i64>();
    }
    small::divisors(n).iter().sum::<i64>() - elliptic / 24
}

/// The traces for one X_0^D(N), each computed once and shared by its quotients.
#[derive(Debug, Default)]
pub struct Traces(Mutex<HashMap<Operator, Arc<OnceLock<i64>>>>);

/// The n of T_n, and an involution.
type Operator = (i64, Involution);

impl Traces {
    /// The trace of T_n on the differentials of a quotient.
    fn hecke(&self, curve: &Curve, n: i64) -> i64 {
        let twisted = |w: Involution| {
            let cell = Arc::clone(self.0.lock().unwrap_or_else(PoisonError::into_inner).entry((n, w)).or_default());
            *cell.get_or_init(|| trace(curve, n, curve.divisor(w)))
        };
        curve.group.elements().into_iter().map(twisted).sum::<i64>() / curve.group.order() as i64
    }

    pub fn genus(&self, curve: &Curve) -> usize {
        self.hecke(curve, 1) as usize
    }

    /// The number of points over F_p, or over F_(p^2), by the Eichler-Shimura relation.
    pub fn points(&self, curve: &Curve, p: i64, quadratic: bool) -> i64 {
        if quadratic {
            p * p + 1 - self.hecke(curve, p * p) + p * self.hecke(curve, 1)
        } else {
            p + 1 - self.hecke(curve, p)
        }
    }
}
