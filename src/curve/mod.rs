//! The curves X_0^D(N)/W: their labels, Atkin-Lehner groups, genera and fixed points.

pub mod candidates;
pub mod census;
pub mod genus;

use std::fmt;

use crate::arith::bits::BitSet;
use crate::arith::small;
use crate::error::{Result, fail};
use crate::limits;
use crate::quaternion::atkin_lehner::{Involution, Subgroup};

/// The quotient X_0^D(N)/W of a Shimura curve by a group of Atkin-Lehner involutions.
///
/// It prints as its canonical label, and is parsed from a label as people write it.
///
/// ```
/// let curve: shimura::Curve = "X_0^{35}/<w_5>".parse()?;
/// assert_eq!(curve, shimura::Curve::new(35, 1, &[5])?);
/// assert_eq!((curve.to_string(), curve.genus()?), ("35/5".to_string(), 2));
/// assert!("30".parse::<shimura::Curve>().is_err());
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Curve {
    discriminant: i64,
    level: i64,
    pub(crate) prime_powers: Vec<(i64, u32)>,
    pub(crate) group: Subgroup,
}

impl Curve {
    /// X_0^D(N) modulo the w_m, for m among the generators.
    ///
    /// # Errors
    /// Unless D > 1 is a product of an even number of distinct primes, N is positive and prime to D, each generator is
    /// a Hall divisor of DN, and DN is at most 10^9.
    pub fn new(discriminant: i64, level: i64, generators: &[i64]) -> Result<Self> {
        if discriminant == 1 {
            fail!(
                InvalidInput,
                "D = 1 names the classical modular curve X_0({level}), which has cusps; a Shimura curve has D > 1"
            );
        }
        if discriminant < 1 || level < 1 {
            fail!(InvalidInput, "D and N must be positive");
        }
        let Some(product) = discriminant.checked_mul(level).filter(|&product| product <= limits::LEVEL) else {
            fail!(OutOfReach, "DN is above the limit of {}", limits::LEVEL);
        };
        let primes = small::factor(discriminant);
        let rule = "D must be a product of an even number of distinct primes";
        if let Some((p, _)) = primes.iter().find(|&&(_, exponent)| exponent > 1) {
            fail!(InvalidInput, "{rule}, but {p}^2 divides {discriminant}");
        }
        if primes.len() % 2 == 1 {
            let factors: Vec<String> = primes.iter().map(|(p, _)| p.to_string()).collect();
            let count = if primes.len() == 1 {
                "is prime".into()
            } else {
                format!("= {} has {}", factors.join(" * "), primes.len())
            };
            fail!(InvalidInput, "{rule}, but {discriminant} {count}");
        }
        if let Some((p, _)) = primes.iter().find(|(p, _)| level % p == 0) {
            fail!(InvalidInput, "N must be prime to D, but {p} divides both {discriminant} and {level}");
        }
        if let Some(m) = generators.iter().find(|&&m| m < 1 || product % m != 0 || small::gcd(m, product / m) != 1) {
            fail!(
                InvalidInput,
                "w_{m} is not an Atkin-Lehner involution: {m} is not a Hall divisor of DN = {product} (a \
                 divisor m prime to DN/m)"
            );
        }
        let curve = Self::of_levels(discriminant, level);
        Ok(curve.with_group(Subgroup::generated_by(generators.iter().map(|&m| curve.involution(m)))))
    }

    /// X_0^D(N), for a D and an N that are known to be valid.
    fn of_levels(discriminant: i64, level: i64) -> Self {
        Self { discriminant, level, prime_powers: small::factor(discriminant * level), group: Subgroup::default() }
    }

    /// The discriminant D of the quaternion algebra.
    pub fn discriminant(&self) -> i64 {
        self.discriminant
    }

    /// The level N of the Eichler order.
    pub fn level(&self) -> i64 {
        self.level
    }

    /// All the m with w_m in W, in increasing order from 1.
    pub fn subgroup(&self) -> Vec<i64> {
        let mut divisors: Vec<i64> = self.group.elements().into_iter().map(|w| self.divisor(w)).collect();
        divisors.sort_unstable();
        divisors
    }

    /// The number of primes of DN.
    pub(crate) fn rank(&self) -> usize {
        self.prime_powers.len()
    }

    pub(crate) fn primes(&self) -> Vec<i64> {
        self.prime_powers.iter().map(|&(p, _)| p).collect()
    }

    pub(crate) fn ramified_primes(&self) -> Vec<i64> {
        self.primes().into_iter().filter(|p| self.discriminant % p == 0).collect()
    }

    /// The m of an involution w_m.
    pub(crate) fn divisor(&self, involution: Involution) -> i64 {
        involution.select(&self.prime_powers).map(|&(p, exponent)| p.pow(exponent)).product()
    }

    /// The involution of the primes of DN that divide m.
    pub(crate) fn involution(&self, m: i64) -> Involution {
        Involution::from_bits(
            self.prime_powers.iter().enumerate().map(|(bit, (p, _))| u32::from(m % p == 0) << bit).sum(),
        )
    }

    /// The involutions of the quotient: the least m from each non-trivial coset of W, in increasing order.
    pub(crate) fn remaining_involutions(&self) -> Vec<Involution> {
        let mut all: Vec<Involution> = Involution::all(self.rank()).skip(1).collect();
        all.sort_by_cached_key(|&w| self.divisor(w));
        let mut seen = vec![false; 1 << self.rank()];
        seen[0] = true;
        all.retain(|&w| !std::mem::replace(&mut seen[self.group.reduce(w).index()], true));
        all
    }

    pub(crate) fn with_group(&self, group: Subgroup) -> Self {
        Self { group, prime_powers: self.prime_powers.clone(), ..*self }
    }

    /// The quotient by one more involution.
    pub(crate) fn modulo(&self, involution: Involution) -> Self {
        self.with_group(self.group.with(involution))
    }

    /// X_0^D(N) itself.
    pub(crate) fn top(&self) -> Self {
        self.with_group(Subgroup::default())
    }

    /// The quotient by every Atkin-Lehner involution.
    pub(crate) fn star(&self) -> Self {
        self.with_group(Subgroup::whole(self.rank()))
    }

    pub(crate) fn is_star(&self) -> bool {
        self.group.rank() == self.rank()
    }

    /// This curve and all its quotients, by increasing degree and then by generators.
    pub(crate) fn quotients(&self) -> Vec<Self> {
        let mut all: Vec<Self> = self.group.overgroups(self.rank()).into_iter().map(|w| self.with_group(w)).collect();
        all.sort_by_cached_key(|curve| (curve.group.rank(), curve.generators()));
        all
    }

    /// The least generators of W.
    pub(crate) fn generators(&self) -> Vec<i64> {
        let involutions = self.subgroup().into_iter().map(|m| self.involution(m));
        Subgroup::independent(involutions).into_iter().map(|w| self.divisor(w)).collect()
    }

    /// The name in the literature, such as `X_0^6(11)/<w_2, w_3>`.
    pub(crate) fn name(&self) -> String {
        let level = if self.level > 1 { format!("({})", self.level) } else { String::new() };
        let generators: Vec<String> = self.generators().iter().map(|m| format!("w_{m}")).collect();
        let group = if generators.is_empty() { String::new() } else { format!("/<{}>", generators.join(", ")) };
        format!("X_0^{}{level}{group}", self.discriminant)
    }

    /// Refuses a level too large for a computation whose cost grows with it.
    pub(crate) fn require_computable(&self, purpose: &str) -> Result<()> {
        if self.discriminant * self.level > limits::COMPUTED_LEVEL {
            fail!(OutOfReach, "DN is above the limit of {} for {purpose}", limits::COMPUTED_LEVEL);
        }
        Ok(())
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = if self.level > 1 { format!(".{}", self.level) } else { String::new() };
        let group = match self.group.rank() {
            0 => String::new(),
            _ if self.is_star() => "/star".into(),
            _ => format!("/{}", self.generators().iter().map(i64::to_string).collect::<Vec<_>>().join(",")),
        };
        out.pad(&format!("{}{level}{group}", self.discriminant))
    }
}
