//! The part of an intersection number that comes from the quaternion orders that two CM points generate.
//!
//! Where points of discriminants d1 and d2 meet modulo l, their orders generate an order S of reduced discriminant
//! n = (d1 d2 - x^2)/4 in the definite algebra (d1, -n), which differs from the algebra of the curve at l alone. The
//! meetings with one x are counted by the oriented Eichler orders that contain S, prime by prime, and each has a length
//! that depends on the valuation of n at l. At every prime, S contains a maximal quadratic order, whose splitting
//! settles both.

use std::collections::BTreeMap;

use super::Exponents;
use crate::arith::{big, small};
use crate::curve::Curve;
use crate::quadratic::{QuadraticOrder, is_maximal_at};

#[derive(Clone, Copy)]
enum Splitting {
    Split,
    Inert,
    Ramified,
}

/// The order S at one prime.
#[derive(Clone, Copy)]
struct LocalOrder {
    prime: i64,
    /// The valuation of its reduced discriminant.
    valuation: i64,
    /// That of the prime in a maximal quadratic order inside it.
    splitting: Splitting,
}

impl LocalOrder {
    /// The oriented local orders of the curve's kind that contain S, where the two algebras agree.
    fn overorders(self, curve: &Curve) -> i64 {
        if curve.discriminant() % self.prime == 0 {
            return 2;
        }
        // They are the directed paths of length k among the vertices of the tree that S fixes.
        let k = i64::from(small::split_off(curve.level(), self.prime).0);
        let fixed_length = match self.splitting {
            Splitting::Split => self.valuation,
            Splitting::Inert => 0,
            Splitting::Ramified => self.valuation.min(1),
        };
        (fixed_length + 1 - k).max(0) * if k > 0 { 2 } else { 1 }
    }

    /// Four times the weight of a meeting, at the prime where the two algebras differ.
    fn quadrupled_weight(self, curve: &Curve) -> i64 {
        let v = self.valuation;
        let divides = |n: i64| n % self.prime == 0;
        match self.splitting {
            Splitting::Split => 0,
            Splitting::Inert if divides(curve.discriminant()) => 2 * v,
            Splitting::Inert if divides(curve.level()) => 0,
            Splitting::Inert => v + 1,
            Splitting::Ramified if divides(curve.discriminant() * curve.level()) => 2 * (v - 1),
            Splitting::Ramified => 2 * v,
        }
    }
}

/// The prime l at which the meetings with the reduced discriminant n lie, and four times their weighted number.
fn meetings_of(curve: &Curve, d: i64, n: i64, splitting: impl Fn(i64) -> Splitting) -> Option<(i64, i64)> {
    let local =
        |(prime, valuation): (i64, u32)| LocalOrder { prime, valuation: valuation.into(), splitting: splitting(prime) };
    let is_different = |q: i64| (small::hilbert_symbol(d, -n, q) < 0) != (curve.discriminant() % q == 0);
    let (different, alike): (Vec<_>, Vec<_>) =
        small::factor(n).into_iter().map(local).partition(|s| is_different(s.prime));
    let [at_l] = different[..] else { return None };
    Some((at_l.prime, at_l.quadrupled_weight(curve) * alike.iter().map(|s| s.overorders(curve)).product::<i64>()))
}

/// The orders that contain an order with squarefree index, each with the Mobius function of that index.
fn mobius_overorders(order: QuadraticOrder) -> Vec<(i64, i64)> {
    small::prime_divisors(order.conductor()).into_iter().fold(vec![(order.discriminant, 1)], |terms, q| {
        terms.iter().flat_map(|&(d, sign)| [(d, sign), (d / (q * q), -sign)]).collect()
    })
}

/// The intersection numbers of two admissible cycles, without the terms from the graphs.
pub fn meetings(curve: &Curve, first: QuadraticOrder, second: QuadraticOrder) -> Exponents {
    let splitting = |q: i64| match (if is_maximal_at(first.discriminant, q) { first } else { second }).symbol(q) {
        1 => Splitting::Split,
        0 => Splitting::Ramified,
        _ => Splitting::Inert,
    };
    let level = curve.discriminant() * curve.level();
    let mut sums: BTreeMap<i64, i64> = BTreeMap::new();
    // The sum over x counts all embeddings, and Mobius inversion keeps the optimal ones.
    for (d1, sign1) in mobius_overorders(first) {
        for (d2, sign2) in mobius_overorders(second) {
            for x in (d1 * d2 % 2..=(d1 * d2).isqrt()).step_by(2) {
                // A term vanishes unless DN divides n, and those of x and -x are equal.
                let n = (d1 * d2 - x * x) / 4;
                if let Some((l, count)) = (n % level == 0).then(|| meetings_of(curve, d1, n, splitting)).flatten() {
                    *sums.entry(l).or_default() += sign1 * sign2 * count * if x == 0 { 1 } else { 2 };
                }
            }
        }
    }
    sums.into_iter().filter(|&(_, sum)| sum != 0).map(|(l, sum)| (l, big::ratio(sum, 4 << curve.rank()))).collect()
}
