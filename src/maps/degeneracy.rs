//! Which maps there are from X_0^D(N)/W to X_0^D(M)/W'.
//!
//! At a prime q, an Eichler order of level q^e is a path of length e in the tree, and w_q reverses it. For a divisor d
//! of N/M, the degeneracy map of d leaves out the first v_q(d) steps and keeps the next v_q(M). So w_q turns the
//! exponent i of q in d into v_q(N/M) - i, and acts on the target as w_q does there. The map descends to the quotients
//! exactly when each element of W keeps d and acts on the target as an element of W'.

use crate::arith::bits::BitSet;
use crate::arith::small;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::quaternion::algebra::volume;
use crate::quaternion::atkin_lehner::{Involution, Subgroup};

#[derive(Clone, Debug)]
pub struct Degeneracy {
    pub source: Curve,
    pub target: Curve,
    /// The d.
    pub divisor: i64,
}

impl Degeneracy {
    /// The map of a given d, or else of the least d that the groups allow.
    pub fn new(source: &Curve, target: &Curve, divisor: Option<i64>) -> Result<Self> {
        let (from, to) = (source.name(), target.name());
        if source.discriminant() != target.discriminant() {
            fail!(InvalidInput, "a map needs one D, but {from} and {to} belong to different algebras");
        }
        if source.level() % target.level() != 0 {
            fail!(InvalidInput, "there is no map from {from} to {to}: the second level must divide the first");
        }
        let index = source.level() / target.level();
        if let Some(d) = divisor.filter(|&d| d < 1 || index % d != 0) {
            fail!(InvalidInput, "a degeneracy map from {from} to {to} needs a positive divisor of {index}, not {d}");
        }
        let mut divisors = small::divisors(index);
        divisors.sort_unstable();
        let with = |divisor: i64| Self { source: source.clone(), target: target.clone(), divisor };
        let allowed: Vec<i64> = divisors.into_iter().filter(|&d| with(d).descends(&source.group)).collect();
        let map = with(divisor.or(allowed.first().copied()).unwrap_or(1));
        if allowed.contains(&map.divisor) {
            return Ok(map);
        }
        let elements = source.group.elements().into_iter();
        let remedy = if let [first, ..] = allowed[..] {
            format!("the one of {first} does")
        } else if elements.clone().all(|w| map.commutes_with(w)) {
            let group = elements.fold(target.group.clone(), |group, w| group.with(map.on_target(w)));
            format!("there is a map to {}", target.with_group(group))
        } else {
            let group = Subgroup::generated_by(elements.filter(|&w| map.is_invariant(w)));
            format!("there is a map from {}", source.with_group(group))
        };
        match divisor {
            Some(d) => fail!(InvalidInput, "the degeneracy map of {d} does not descend from {from} to {to}; {remedy}"),
            None => fail!(InvalidInput, "no degeneracy map descends from {from} to {to}; {remedy}"),
        }
    }

    /// N/M.
    pub fn index(&self) -> i64 {
        self.source.level() / self.target.level()
    }

    pub fn degree(&self) -> usize {
        let area = |curve: &Curve| volume(curve.discriminant(), curve.prime_powers.iter().copied()) as usize;
        area(&self.source) * self.target.group.order() / (area(&self.target) * self.source.group.order())
    }

    /// The involution of the target at the same primes.
    pub fn on_target(&self, involution: Involution) -> Involution {
        self.target.involution(self.source.divisor(involution))
    }

    pub fn commutes_with(&self, involution: Involution) -> bool {
        let exponent = |n: i64, q: i64| small::split_off(n, q).0;
        involution.select(self.source.primes()).all(|q| 2 * exponent(self.divisor, q) == exponent(self.index(), q))
    }

    pub fn is_invariant(&self, involution: Involution) -> bool {
        self.commutes_with(involution) && self.target.group.contains(self.on_target(involution))
    }

    fn descends(&self, group: &Subgroup) -> bool {
        group.basis().iter().all(|&w| self.is_invariant(w))
    }

    /// The map of some d to the same target from another level, and from the smallest quotient that has one.
    fn with_level(&self, level: i64, divisor: i64) -> Result<Self> {
        let source = Curve::new(self.source.discriminant(), level, &[])?;
        let step = Self { source, target: self.target.clone(), divisor };
        let group = Subgroup::generated_by(Involution::all(step.source.rank()).filter(|&w| step.is_invariant(w)));
        Ok(Self { source: step.source.with_group(group), ..step })
    }

    /// The map of the same d from level Md. Over X_0^D(N), this map is that of 1 followed by it.
    pub fn last_step(&self) -> Result<Self> {
        self.with_level(self.target.level() * self.divisor, self.divisor)
    }

    /// The largest prime that divides N once and does not divide M.
    pub fn dropped_prime(&self) -> Option<i64> {
        small::prime_divisors(self.index()).into_iter().filter(|q| self.source.level() / q % q != 0).max()
    }

    /// Two maps that compose to this one, of which the first drops such a prime.
    pub fn split_at(&self, prime: i64) -> Result<[Self; 2]> {
        let divisor = small::gcd(self.divisor, prime);
        let second = self.with_level(self.source.level() / prime, self.divisor / divisor)?;
        Ok([Self { source: self.source.clone(), target: second.source.clone(), divisor }, second])
    }

    /// Whether it keeps an end of the path at every prime. It is then the map of 1 between two involutions.
    pub fn keeps_an_end(&self) -> bool {
        small::gcd(self.divisor, self.index() / self.divisor) == 1
    }
}
