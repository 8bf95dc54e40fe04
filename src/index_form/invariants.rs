//! Step 3: the odd parts of the discriminants and resultants of the factors, and their fields.
//!
//! The Galois group of the ring class field H of a fixed point of w_n acts on its locus through Pic(R) and complex
//! conjugation. An involution w_m with m | n acts as the ideal of norm m. The involution w_D acts as a reflection whose
//! ideal has a norm N with (d, N D/n) equal to the quaternion algebra. The field of a factor is the subfield that these
//! fix (Molina, *Equations of hyperelliptic Shimura curves*, Theorem 7.1 and section 10). Each of them is the
//! Frobenius of some prime, so that subfield is the one of the right degree in which those primes have a root.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::{Mutex, PoisonError};

use super::bad_fibres::BadFibre;
use super::hypotheses::Setting;
use crate::arith::polynomial::Polynomial;
use crate::arith::small::{self, hilbert_symbol};
use crate::arith::{Integer, big};
use crate::error::{Result, fail};
use crate::pari::NumberField;
use crate::quadratic::QuadraticOrder;
use crate::quaternion::embedding::Locus;

#[derive(Clone, Debug)]
pub struct BranchInvariants {
    /// The field of each factor.
    pub fields: Vec<NumberField>,
    /// The odd part of the resultant of two factors, and on the diagonal that of the discriminant, without signs.
    pub odd_parts: Vec<Vec<Integer>>,
}

/// What names the subfields of one degree in a ring class field. Of two orders in one field the ring class fields are
/// nested, so the class number tells them apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Subfields {
    field_discriminant: i64,
    class_number: i64,
    degree: usize,
}

/// The subfields of one degree in the ring class field of an order. Factors and quotients often share them, and the
/// method applies to so few curves that all can be kept.
fn subfields(order: QuadraticOrder, degree: usize) -> Result<Vec<NumberField>> {
    static KNOWN: Mutex<BTreeMap<Subfields, Vec<NumberField>>> = Mutex::new(BTreeMap::new());
    let name = Subfields {
        field_discriminant: order.field_discriminant(),
        class_number: order.counted_class_number(),
        degree,
    };
    Ok(match KNOWN.lock().unwrap_or_else(PoisonError::into_inner).entry(name) {
        Entry::Occupied(known) => known.get().clone(),
        Entry::Vacant(place) => place.insert(order.ring_class_field()?.subfields(degree)?).clone(),
    })
}

fn field_of_definition(setting: &Setting, factor: usize) -> Result<NumberField> {
    let degree = setting.degree(factor);
    if degree == 1 {
        return NumberField::new(Polynomial::x().coefficients());
    }
    let curve = &setting.curve;
    let d = curve.discriminant();
    let Locus { order, fixed_by: n } = setting.factors[factor].locus;

    // 1. The candidates.
    let mut fields = subfields(order, degree)?;
    let polynomials: Vec<Polynomial> =
        fields.iter().map(|field| Polynomial::new(field.polynomial().to_vec())).collect();

    // 2. For each automorphism that fixes the field, a prime with that Frobenius.
    let avoided: Integer = polynomials.iter().map(Polynomial::discriminant).product::<Integer>() * (2 * d);
    let unramified = || small::primes().filter(|&l| &avoided % l != 0);
    let mut witnesses: Vec<i64> = Vec::new();
    if curve.group.with(curve.involution(n)).contains(curve.involution(d)) {
        let is_reflection = |&l: &i64| {
            let ramifies = |r: i64| hilbert_symbol(order.discriminant, -l * (d / n), r) < 0;
            order.symbol(l) == -1 && small::prime_divisors(2 * d).into_iter().all(|r| ramifies(r) == (d % r == 0))
        };
        witnesses.extend(unramified().find(is_reflection));
    }
    for m in curve.subgroup().into_iter().filter(|&m| m > 1 && n % m == 0) {
        // The ambiguous form of the ideal of norm m represents l when 4ml is (my)^2 + |d| z^2.
        let represents = |l: i64| {
            let rests = (0..).map(|y| 4 * m * l - (m * y).pow(2)).take_while(|&rest| rest > 0);
            rests
                .filter(|rest| rest % order.discriminant == 0)
                .any(|rest| big::exact_root(&(rest / -order.discriminant).into(), 2).is_some())
        };
        witnesses.extend(unramified().find(|&l| represents(l)));
    }

    // 3. The one candidate in which all those primes have a root.
    let has_roots = |f: &Polynomial| witnesses.iter().all(|&l| (0..l).any(|x| f.evaluate(&x.into()) % l == 0));
    match (0..fields.len()).filter(|&index| has_roots(&polynomials[index])).collect::<Vec<_>>()[..] {
        [index] => Ok(fields.swap_remove(index)),
        _ => fail!(CheckFailed, "reciprocity does not single out a field for the discriminant {}", order.discriminant),
    }
}

impl BranchInvariants {
    pub fn new(setting: &Setting, bad_fibres: &[BadFibre]) -> Result<Self> {
        let factors = 0..setting.factors.len();
        let odd_part = |i: usize, j: usize| -> Integer {
            bad_fibres
                .iter()
                .map(|bad| Integer::from(bad.fibre.prime).pow(bad.contacts[i][j] / if i == j { 1 } else { 2 }))
                .product()
        };
        Ok(Self {
            fields: factors.clone().map(|factor| field_of_definition(setting, factor)).collect::<Result<_>>()?,
            odd_parts: factors.clone().map(|i| factors.clone().map(|j| odd_part(i, j)).collect()).collect(),
        })
    }
}
