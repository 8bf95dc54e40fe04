//! An imaginary quadratic field K for the periods of a curve, with a Hecke character whose values lie in K.
//!
//! If 2t kills the class group, then (a) -> (a/conj a)^t extends to a character Psi of the ideals with values in K. On
//! a generator of a cyclic factor of order n, with n-th power (a) and norm l, it is a^(2t/n)/l^t. The other extensions
//! are the products of Psi with the genus characters.

use crate::arith::{Integer, big, small};
use crate::curve::Curve;
use crate::error::{Result, certify, fail};
use crate::pari;
use crate::quadratic::ideal::{FractionalIdeal, QuadraticNumber};
use crate::quadratic::{IdealClass, QuadraticOrder};
use crate::quaternion::embedding::Locus;

/// Fields are sought up to this size of the discriminant.
const SEARCHED_DISCRIMINANTS: i64 = 100_000;
/// The cost grows with the class number, so like the root of the discriminant. Once a field of discriminant d serves, a
/// cheaper one is sought only down to about this multiple of d, and through all the small fields.
const FURTHER: i64 = 8;
const SMALL_FIELDS: i64 = 500;
/// A basis of a class group is sought among so many primes for each class.
const PRIMES_PER_CLASS: usize = 100;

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

/// The first prime ideals away from a level whose classes are a basis of the class group, each with its order. PARI
/// proposes the orders, and the products of the ideals must then give every reduced form.
fn class_group_basis(order: QuadraticOrder, invariants: &[i64], level: i64) -> Result<Vec<(IdealClass, usize)>> {
    let d = order.discriminant;
    let above = |l: i64| {
        let b = (0..=l).find(|b| (b * b - d) % (4 * l) == 0).expect("the prime splits");
        IdealClass { a: l, b, c: (b * b - d) / (4 * l) }
    };
    let classes: Vec<[i64; 3]> = order.ideal_classes().map(|class| [class.a, class.b, class.c]).collect();
    let mut basis = Vec::new();
    let mut subgroup = vec![classes[0]];
    for n in invariants.iter().map(|&n| n as usize) {
        // A cycle of the largest remaining order that meets the subgroup only in 1 splits off.
        let primes = small::primes().filter(|&l| level % l != 0 && order.symbol(l) == 1);
        for prime in primes.take(PRIMES_PER_CLASS * classes.len()).map(above) {
            let mut cosets = pari::compositions(subgroup.clone(), [prime.a, prime.b, prime.c], n)?;
            cosets.rotate_right(1);
            if cosets[0] == subgroup && cosets[1..].iter().all(|coset| !subgroup.contains(&coset[0])) {
                subgroup = cosets.concat();
                basis.push((prime, n));
                break;
            }
        }
    }
    let is_whole = subgroup.len() == classes.len() && classes.iter().all(|class| subgroup.contains(class));
    certify!(is_whole, "the class group of {d} does not have the structure that PARI gives");
    Ok(basis)
}

/// The least t such that 2t kills a group with some invariant factors.
fn least_weight(invariants: &[i64]) -> usize {
    invariants.first().map_or(1, |&exponent| exponent / small::gcd(exponent, 2)) as usize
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
        let mut best = None;
        let mut least = usize::MAX;
        let mut reach = SEARCHED_DISCRIMINANTS;
        for order in QuadraticOrder::all() {
            if -order.discriminant > reach {
                break;
            }
            if !embeds(&order) {
                continue;
            }
            // Each conductor gives a period for each genus character that agrees with the space at the primes of DN, and
            // has about as many points above each class as twice its place among the primes.
            let primes = small::prime_divisors(order.discriminant);
            let class_number = order.ideal_classes().count();
            let genera = 1 << (primes.len() - 1);
            let conductors = (periods << primes.iter().filter(|&p| level % p == 0).count()).div_ceil(genera);
            // The weight multiplies both the terms and the digits.
            let cost = |weight: usize| class_number * (2 + conductors * conductors) * weight.pow(2);
            if cost(if class_number == genera { 1 } else { 2 }) >= least {
                continue;
            }
            let invariants = pari::class_group_grh(order.discriminant)?;
            if cost(least_weight(&invariants)) < least {
                least = cost(least_weight(&invariants));
                reach = reach.min(SMALL_FIELDS - FURTHER * order.discriminant);
                best = Some((order, invariants));
            }
        }
        let Some((order, invariants)) = best else {
            fail!(OutOfReach, "no field of discriminant down to -{SEARCHED_DISCRIMINANTS} has CM points on {curve}");
        };
        Self::of_field(order, &invariants, level)
    }

    /// The character of least weight, by its values at primes that do not divide a level.
    pub fn of_field(order: QuadraticOrder, invariants: &[i64], level: i64) -> Result<Self> {
        let weight = least_weight(invariants);
        let generator = |(ideal, n): (IdealClass, usize)| {
            let prime = FractionalIdeal([
                order.number(ideal.a.into(), 0.into()),
                order.number(big::ratio(-ideal.b, 2), big::ratio(1, 2)),
            ]);
            let FractionalIdeal([shortest, _]) = (1..n).fold(prime.clone(), |power, _| power.times(&prime));
            let power = (1..2 * weight / n).fold(shortest.clone(), |power, _| power.times(&shortest));
            ClassGenerator { ideal, order: n, value: power.scaled(&big::ratio(1, Integer::from(ideal.a).pow(weight))) }
        };
        let generators = class_group_basis(order, invariants, level)?.into_iter().map(generator).collect();
        Ok(Self { order, weight, generators })
    }

    pub fn class_number(&self) -> usize {
        self.generators.iter().map(|generator| generator.order).product()
    }

    /// One e from each factorisation d = e e' into discriminants: the genus characters.
    pub fn genus_characters(&self) -> Vec<i64> {
        self.order.discriminant_factors().filter(|e| e * e < -self.order.discriminant).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn class_groups_have_their_known_invariants_and_no_others() {
        for (d, known) in
            [(-7, &[][..]), (-23, &[3]), (-39, &[4]), (-420, &[2, 2, 2]), (-260, &[4, 2]), (-3299, &[9, 3])]
        {
            assert_eq!(pari::class_group_grh(d).unwrap(), known);
            let character = HeckeCharacter::of_field(QuadraticOrder { discriminant: d }, known, 6).unwrap();
            assert_eq!(character.genus_characters().len(), 1 << known.iter().filter(|&n| n % 2 == 0).count());
            // Psi has absolute value 1, and is no root of unity.
            for ClassGenerator { ideal, value, .. } in character.generators {
                assert!(6 % ideal.a != 0 && value.pairing(&value).is_one() && !value.imaginary.is_zero(), "{d}");
            }
        }
        for wrong in [&[8][..], &[2, 2, 2], &[4], &[4, 4]] {
            assert!(class_group_basis(QuadraticOrder { discriminant: -260 }, wrong, 6).is_err());
        }
    }
}
