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

use smallvec::SmallVec;

use crate::arith::small;
use crate::curve::Curve;
use crate::quaternion::atkin_lehner::Involution;

/// For each a up to a bound, the number of b modulo 2a with b^2 = -size modulo 4a. It is multiplicative in a.
fn root_counts(size: i64, bound: i64) -> Vec<i64> {
    let mut counts = vec![1; bound as usize + 1];
    let mut is_composite = vec![false; counts.len()];
    for p in 2..=bound {
        if is_composite[p as usize] {
            continue;
        }
        let local: SmallVec<[i64; 16]> =
            (1..=bound.ilog(p)).map(|e| small::count_quadratic_roots(size % 2, (size + 1) / 4, p, e, e)).collect();
        for cofactor in 1..=bound / p {
            is_composite[(p * cofactor) as usize] = true;
            counts[(p * cofactor) as usize] *=
                local[if cofactor < p { 0 } else { small::split_off(cofactor, p).0 } as usize];
        }
    }
    counts
}

/// 12 H(size), by counting reduced forms (a, b, c). While 4a^2 < size, every root b gives one.
pub(super) fn hurwitz(size: i64) -> i64 {
    if size == 0 {
        return -1;
    }
    if !matches!(size % 4, 0 | 3) {
        return 0;
    }
    let weight = |a: i64, b: i64| match (b == 0, b == a, 4 * a * a == size + b * b) {
        (true, _, true) => 6,
        (_, true, true) => 4,
        (false, false, false) => 24,
        _ => 12,
    };
    let forms = |(a, roots): (i64, i64)| {
        if 4 * a * a < size || roots == 0 {
            return 12 * roots;
        }
        let candidates = (0..=a - (a + size) % 2).rev().step_by(2).take_while(|b| size + b * b >= 4 * a * a);
        candidates.filter(|b| (size + b * b) % (4 * a) == 0).map(|b| weight(a, b)).sum()
    };
    (0..).zip(root_counts(size, (size / 3).isqrt())).skip(1).map(forms).sum()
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
    /// The trace of T_n, after an involution, on the differentials of a quotient.
    pub(super) fn twisted(&self, curve: &Curve, n: i64, involution: Involution) -> i64 {
        let on_top = |w: Involution| {
            let cell = Arc::clone(self.0.lock().unwrap_or_else(PoisonError::into_inner).entry((n, w)).or_default());
            *cell.get_or_init(|| trace(curve, n, curve.divisor(w)))
        };
        curve.group.elements().into_iter().map(|w| on_top(w * involution)).sum::<i64>() / curve.group.order() as i64
    }

    fn hecke(&self, curve: &Curve, n: i64) -> i64 {
        self.twisted(curve, n, Involution::ONE)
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
