//! The finitely many X_0^D(N) that can have a quotient of a given genus.
//!
//! Over C, a Shimura curve X of genus g has no map to the line of degree below 21(g - 1)/200 (Abramovich, *A linear
//! lower bound on the gonality of modular curves*). If DN has r primes and a quotient has a map of degree c, then X has
//! one of degree at most 2^r c. By Eichler's formula 12(g - 1) = phi(D) psi(N) - 3 e_2 - 4 e_3, where e_2 and e_3 are at
//! most 2^r. Hence
//!
//! ```text
//! phi(D) psi(N) / 2^r <= 2400 c / 21 + 7.
//! ```
//!
//! The left side is a product over the primes of DN, and each factor is at least 1, except 1/2 when 2 divides D.
//!
//! If X itself is to have the genus g, Eichler's formula is enough: phi(D) psi(N) <= 12(g - 1) + 7 * 2^r.

use super::Curve;
use crate::arith::small;
use crate::quaternion::algebra::volume;

/// The curves X_0^D(N) that the bound allows, up to a level.
pub struct Candidates {
    /// By increasing D and then N.
    pub curves: Vec<Curve>,
    /// Whether the bound allows none above that level.
    pub is_complete: bool,
}

/// A pair D, N that is being built up prime by prime.
#[derive(Clone, Copy)]
struct Levels {
    discriminant: i64,
    level: i64,
    /// phi(D) psi(N).
    volume: i64,
    /// The number of primes of DN.
    rank: u32,
    /// The index of the least prime that may still be added.
    next: usize,
}

/// A degree in which every curve of a genus maps to the line, over C (Brill-Noether).
fn gonality(genus: usize) -> i64 {
    (genus as i64 + 3) / 2
}

impl Candidates {
    /// Those that may have a quotient of some genus, among the curves whose D has only primes that pass a test.
    pub fn new(genus: usize, max_level: i64, may_ramify: impl Fn(i64) -> bool) -> Self {
        let bound = 2400 * gonality(genus) / 21 + 8;
        Self::with_volume(|rank| bound << rank, max_level, may_ramify)
    }

    /// Those that may have some genus themselves.
    pub fn of_genus(genus: usize, max_level: i64) -> Self {
        Self::with_volume(|rank| 12 * genus.saturating_sub(1) as i64 + (7 << rank), max_level, |_| true)
    }

    /// Those whose phi(D) psi(N) is within a bound for their number of primes. One more prime at most doubles the bound.
    fn with_volume(bound: impl Fn(u32) -> i64, max_level: i64, may_ramify: impl Fn(i64) -> bool) -> Self {
        // The factor of a prime p is at least p - 1, and that of every other prime but 2 makes up for its doubling.
        let largest_prime = bound(2) + 1;
        let primes: Vec<i64> = small::primes().take_while(|&p| p <= largest_prime.min(max_level)).collect();
        let mut found = Vec::new();
        let mut is_complete = largest_prime <= max_level;
        let mut pending = vec![Levels { discriminant: 1, level: 1, volume: 1, rank: 0, next: 0 }];
        // The primes are added in increasing order, so no later one can bring the product down again.
        while let Some(start) = pending.pop() {
            found.extend(Curve::new(start.discriminant, start.level, &[]).ok());
            let room = bound(start.rank + 1) / start.volume;
            let cofactor = max_level / (start.discriminant * start.level);
            for (index, &p) in primes.iter().enumerate().skip(start.next).take_while(|&(_, p)| p - 1 <= room) {
                let extended = |ramified: i64, exponent: u32| Levels {
                    discriminant: start.discriminant * ramified,
                    level: start.level * p.pow(exponent) / ramified,
                    volume: start.volume * volume(ramified, [(p, exponent)]),
                    rank: start.rank + 1,
                    next: index + 1,
                };
                let choices = may_ramify(p).then(|| extended(p, 1)).into_iter().chain((1..).map(|e| extended(1, e)));
                for next in choices.take_while(|next| next.volume <= bound(next.rank)) {
                    if next.discriminant * next.level > max_level {
                        is_complete = false;
                        break;
                    }
                    pending.push(next);
                }
                if p > cofactor && !is_complete {
                    break;
                }
            }
        }
        found.sort_by_key(|curve| (curve.discriminant(), curve.level()));
        Self { curves: found, is_complete }
    }
}
