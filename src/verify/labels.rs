//! Whether maps that are said to be the involutions w_m have the right labels.
//!
//! The group law leaves the labels open up to an automorphism of the group. The twist of the curve along w_m has
//! p + 1 - tr(T_p w_m) points over F_p, and this settles them, as far as the traces differ.

use super::{Outcome, Traces};
use crate::curve::Curve;
use crate::quaternion::atkin_lehner::{Involution, Subgroup};

/// The least number of twists that are counted for each generator.
const COUNTS: usize = 2;

/// The remaining involutions that are no product of earlier ones.
fn generators(curve: &Curve) -> Vec<Involution> {
    let all = curve.remaining_involutions();
    let cosets = Subgroup::independent(all.iter().map(|&w| curve.group.reduce(w)));
    all.into_iter().filter(|&w| cosets.contains(&curve.group.reduce(w))).collect()
}

/// Why some symmetries, under their labels m, are not the group of the remaining involutions.
pub fn fault_in_group<T: PartialEq>(
    curve: &Curve,
    involutions: &[(i64, T)],
    identity: &T,
    is_symmetry: impl Fn(&T) -> bool,
    product: impl Fn(&T, &T) -> Option<T>,
) -> Option<String> {
    if !involutions.iter().map(|&(m, _)| m).eq(curve.remaining_involutions().into_iter().map(|w| curve.divisor(w))) {
        return Some("the list is not that of the remaining involutions".into());
    }
    let action = |w: Involution| {
        let found = involutions.iter().find(|(m, _)| curve.group.contains(curve.involution(*m) * w));
        found.map_or(identity, |(_, map)| map)
    };
    let generators = generators(curve);
    involutions.iter().find_map(|(m, map)| {
        if map == identity || !is_symmetry(map) {
            return Some(format!("w_{m} is not a symmetry of the equations"));
        }
        let multiplies = |&w: &Involution| product(map, action(w)).as_ref() == Some(action(w * curve.involution(*m)));
        (!generators.iter().all(multiplies)).then(|| format!("w_{m} breaks the group law"))
    })
}

/// A comparison of twisted counts with the trace formula, for maps that obey the group law and have the right traces on
/// the differentials.
pub struct Labels<'a> {
    pub curve: &'a Curve,
    pub traces: &'a Traces,
    /// Primes of good reduction.
    pub primes: &'a [i64],
    /// Whether the counts are known exactly, or only modulo p.
    pub is_exact: bool,
}

impl Labels<'_> {
    fn agree(&self, first: i64, second: i64, p: i64) -> bool {
        first == second || !self.is_exact && (first - second) % p == 0
    }

    /// Counts twists along each generator w_m, by `count(m, p)`, until no other label fits. Returns the outcome, with the
    /// first fault, or else with some words of success and what was found.
    pub fn check(&self, success: &str, count: impl Fn(i64, i64) -> Option<i64>) -> (Outcome, String) {
        let Self { curve, traces, .. } = *self;
        let points = |w: Involution, p: i64| p + 1 - traces.twisted(curve, p, w);
        let modulo = if self.is_exact { "" } else { " modulo p" };
        let mut open: Vec<String> = Vec::new();
        for w in generators(curve) {
            let m = curve.divisor(w);
            let mut rivals = curve.remaining_involutions();
            rivals.retain(|&v| v != w && traces.twisted(curve, 1, v) == traces.twisted(curve, 1, w));
            let mut counted = 0;
            for &p in self.primes {
                if counted >= COUNTS && rivals.is_empty() {
                    break;
                }
                let fits = |v: &Involution| self.agree(points(*v, p), points(w, p), p);
                let Some(found) = (counted < COUNTS || !rivals.iter().all(fits)).then(|| count(m, p)).flatten() else {
                    continue;
                };
                if !self.agree(found, points(w, p), p) {
                    let expected = points(w, p);
                    return (
                        Outcome::Refuted,
                        format!(
                            "the twist along w_{m} has {found} points{modulo} over F_{p}, where the trace formula gives \
                         {expected}"
                        ),
                    );
                }
                rivals.retain(fits);
                counted += 1;
            }
            if counted == 0 {
                return (Outcome::Undecided, format!("the twist along w_{m} could not be counted"));
            }
            let pairs = rivals.iter().map(|&v| curve.divisor(v)).map(|n| format!("w_{} from w_{}", m.min(n), m.max(n)));
            open.extend(pairs.filter(|pair| !open.contains(pair)).collect::<Vec<_>>());
        }
        let agreement = format!("{success}; the counts of their twists agree{modulo} with the labels");
        match (curve.is_star(), &open[..]) {
            (true, _) => (Outcome::Passed, success.into()),
            (false, []) => (Outcome::Passed, agreement),
            (false, _) => (Outcome::Ambiguous, format!("{agreement}, but cannot tell {}", open.join(", "))),
        }
    }
}
