//! An imaginary quadratic field K for the periods of a curve, with a Hecke character whose values lie in K.
//!
//! If 2t kills the class group, then (a) -> (a/conj a)^t extends to a character Psi of the ideals with values in K. On
//! a generator of a cyclic factor of order n, with n-th power (a) and norm l, it is a^(2t/n)/l^t. The other extensions
//! are the products of Psi with the genus characters.

use crate::arith::{Integer, big, small};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::quadratic::ideal::{FractionalIdeal, QuadraticNumber};
use crate::quadratic::{IdealClass, QuadraticOrder};
use crate::quaternion::embedding::Locus;

/// Fields are sought up to this size of the discriminant.
const SEARCHED_DISCRIMINANTS: i64 = 100_000;

/// A prime ideal (l, (-b + sqrt d)/2) that generates a cyclic factor of the class group.
#[derive(Clone, Debug)]
pub struct ClassGenerator {
    pub ideal: IdealClass,
    pub order: usize,
    /// The value of Psi.
    pub value: QuadraticNumber,
}

#[derive(Clone, Debug)]
pub struct HeckeCharacter {
    /// The maximal order of K.
    pub order: QuadraticOrder,
    /// The t.
    pub weight: usize,
    /// The class group is the direct product of their cyclic groups.
    pub generators: Vec<ClassGenerator>,
}

/// The reduced form of the product of an ideal class with an ideal of a prime norm that splits.
fn times_prime(class: IdealClass, prime: IdealClass, discriminant: i64) -> IdealClass {
    // Move the form until its first coefficient is prime to l; the product is then a common root of both.
    let IdealClass { a, b, c } = class;
    let moved = [(a, b), (c, -b), (a + b + c, b + 2 * c)];
    let (a, b) = moved.into_iter().find(|(a, _)| a % prime.a != 0).expect("the form is primitive");
    let b = (0..prime.a).map(|k| b + 2 * a * k).find(|b| (b - prime.b) % (2 * prime.a) == 0).expect("a is prime to l");
    let (mut a, mut b) = (a * prime.a, b);
    loop {
        b = a - (a - b).rem_euclid(2 * a);
        let c = (b * b - discriminant) / (4 * a);
        if a < c || a == c && b >= 0 {
            return IdealClass { a, b, c };
        }
        (a, b) = (c, -b);
    }
}

/// Prime ideals away from a level whose classes are a basis of the class group, each with its order.
fn class_group_basis(order: QuadraticOrder, level: i64) -> Option<Vec<(IdealClass, usize)>> {
    let d = order.discriminant;
    let above = |l: i64| {
        let b = (0..=l).find(|b| (b * b - d) % (4 * l) == 0).expect("the prime splits");
        IdealClass { a: l, b, c: (b * b - d) / (4 * l) }
    };
    let principal = order.ideal_classes().next().expect("the principal class comes first");
    let mut primes = small::primes().filter(|&l| level % l != 0 && order.symbol(l) == 1).map(above);

    let enlarged = |group: &[IdealClass], prime: IdealClass| {
        let mut all = group.to_vec();
        loop {
            let coset: Vec<IdealClass> =
                all[all.len() - group.len()..].iter().map(|&x| times_prime(x, prime, d)).collect();
            if group.contains(&coset[0]) {
                return all;
            }
            all.extend(coset);
        }
    };

    // 1. Primes whose cyclic groups cover the class group.
    let mut cycles: Vec<(IdealClass, Vec<IdealClass>)> = Vec::new();
    let mut uncovered: Vec<IdealClass> = order.ideal_classes().skip(1).collect();
    let class_number = uncovered.len() + 1;
    while !uncovered.is_empty() {
        let prime = primes.next().expect("there are infinitely many primes");
        let powers = enlarged(&[principal], prime);
        uncovered.retain(|class| !powers.contains(class));
        cycles.push((prime, powers));
    }

    // 2. Of the cycles that meet the subgroup so far only in 1, a longest one splits off.
    let mut basis = Vec::new();
    let mut generated = vec![principal];
    while generated.len() < class_number {
        let is_free = |(_, powers): &&(IdealClass, Vec<IdealClass>)| powers[1..].iter().all(|x| !generated.contains(x));
        let longest = cycles.iter().filter(is_free).min_by_key(|(_, powers)| std::cmp::Reverse(powers.len()));
        // The cycles need not hold a complement, and then the field is passed over.
        let (prime, powers) = longest.filter(|(_, powers)| powers.len() > 1)?;
        generated = enlarged(&generated, *prime);
        basis.push((*prime, powers.len()));
    }
    Some(basis)
}

impl HeckeCharacter {
    /// The character for which so many periods of each space cost least. It depends on D and N alone, and on
    /// which discriminants are allowed.
    pub fn new(curve: &Curve, periods: usize, is_allowed: impl Fn(i64) -> bool) -> Result<Self> {
        let level = curve.discriminant() * curve.level();
        let embeds = |order: &QuadraticOrder| {
            order.unit_index() == 1
                && is_allowed(order.discriminant)
                && curve.primes().iter().all(|&p| order.symbol(p) != if curve.level() % p == 0 { -1 } else { 1 })
                && Locus::whole(*order).multiplicity(curve.discriminant(), &curve.prime_powers) > 0
                && order.conductor() == 1
        };
        let (mut best, mut least, mut reach): (Option<Self>, usize, i64) = (None, usize::MAX, SEARCHED_DISCRIMINANTS);
        for order in QuadraticOrder::all().filter(embeds) {
            if -order.discriminant > reach {
                break;
            }
            // Each conductor gives a period for each genus character that agrees with the space at the primes of DN, and
            // has about as many points above each class as twice its place among the primes.
            let primes = small::prime_divisors(order.discriminant);
            let (class_number, genera) = (order.ideal_classes().count(), 1 << (primes.len() - 1));
            let conductors = (periods << primes.iter().filter(|&p| level % p == 0).count()).div_ceil(genera);
            // The weight multiplies both the terms and the digits.
            let cost = |weight: usize| class_number * (2 + conductors * conductors) * weight.pow(2);
            if cost(if class_number == genera { 1 } else { 2 }) >= least {
                continue;
            }
            if let Some(candidate) = Self::of_field(order, level).filter(|candidate| cost(candidate.weight) < least) {
                reach = reach.min(500 - 8 * order.discriminant);
                (least, best) = (cost(candidate.weight), Some(candidate));
            }
        }
        let Some(best) = best else {
            fail!(OutOfReach, "no field of discriminant down to -{SEARCHED_DISCRIMINANTS} has CM points on {curve}");
        };
        Ok(best)
    }

    /// The character of least weight, by its values at primes that do not divide a level.
    fn of_field(order: QuadraticOrder, level: i64) -> Option<Self> {
        let basis = class_group_basis(order, level)?;
        let exponent = basis.first().map_or(1, |&(_, order)| order);
        let weight = if exponent % 2 == 0 { exponent / 2 } else { exponent };
        let generator = |(ideal, n): (IdealClass, usize)| {
            let prime = FractionalIdeal([
                order.number(ideal.a.into(), 0.into()),
                order.number(big::ratio(-ideal.b, 2), big::ratio(1, 2)),
            ]);
            let FractionalIdeal([shortest, _]) = (1..n).fold(prime.clone(), |power, _| power.times(&prime));
            let power = (1..2 * weight / n).fold(shortest.clone(), |power, _| power.times(&shortest));
            ClassGenerator { ideal, order: n, value: power.scaled(&big::ratio(1, Integer::from(ideal.a).pow(weight))) }
        };
        Some(Self { order, weight, generators: basis.into_iter().map(generator).collect() })
    }

    pub fn class_number(&self) -> usize {
        self.generators.iter().map(|generator| generator.order).product()
    }

    /// One e from each factorisation d = e e' into discriminants: the genus characters.
    pub fn genus_characters(&self) -> Vec<i64> {
        let d = self.order.discriminant;
        let factors = small::divisors(d).into_iter().flat_map(|e| [e, -e]);
        factors.filter(|e| e & 3 < 2 && (d / e) & 3 < 2 && e * e < -d).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn class_groups_have_their_known_invariants() {
        for (d, invariants) in
            [(-7, &[][..]), (-23, &[3]), (-39, &[4]), (-420, &[2, 2, 2]), (-260, &[4, 2]), (-3299, &[9, 3])]
        {
            let order = QuadraticOrder::new(d).unwrap();
            let basis = class_group_basis(order, 6).unwrap();
            assert_eq!(basis.iter().map(|&(_, order)| order).collect::<Vec<_>>(), invariants, "{d}");
        }
    }
}
