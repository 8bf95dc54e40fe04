//! Step 3: the odd parts of the discriminants and resultants of the factors, and their fields.
//!
//! The Galois group of the ring class field H of a fixed point of w_n acts on its locus through Pic(R) and complex
//! conjugation. An involution w_m with m | n acts as the ideal of norm m. The involution w_D acts as a reflection whose
//! ideal has a norm N with (d, N D/n) equal to the quaternion algebra. The field of a factor is the subfield that these
//! fix (Molina, *Equations of hyperelliptic Shimura curves*, Theorem 7.1 and section 10). Each of them is the
//! Frobenius of some prime, so that subfield is the one of the right degree in which those primes have a root.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::bad_fibres::BadFibre;
use super::hypotheses::Setting;
use crate::arith::polynomial::Polynomial;
use crate::arith::small::{self, hilbert_symbol};
use crate::arith::{Integer, big};
use crate::error::{Result, certify, fail};
use crate::pari::{self, NumberField};
use crate::quadratic::QuadraticOrder;

#[derive(Clone, Debug)]
pub struct BranchInvariants {
    /// The field of each factor.
    pub fields: Vec<NumberField>,
    /// The odd part of the resultant of two factors, and on the diagonal that of the discriminant, without signs.
    pub odd_parts: Vec<Vec<Integer>>,
}

/// The subfields of one degree in the ring class field of an order, which two factors often share.
type Subfields = HashMap<(i64, i64, usize), Vec<NumberField>>;

fn subfields(known: &mut Subfields, order: QuadraticOrder, degree: usize) -> Result<Vec<NumberField>> {
    // Of two orders in one field, the ring class fields are nested, so the class number tells them apart.
    let key = (order.field_discriminant(), order.class_number()?, degree);
    if let Entry::Vacant(entry) = known.entry(key) {
        let class_field = pari::ring_class_field(key.0, order.conductor())?;
        certify!(class_field.degree() as i64 == 2 * key.1, "a ring class field has the wrong degree");
        entry.insert(class_field.subfields(degree)?);
    }
    Ok(known[&key].clone())
}

fn field_of_definition(setting: &Setting, factor: usize, known: &mut Subfields) -> Result<NumberField> {
    let (curve, locus, degree) = (&setting.curve, setting.factors[factor].locus, setting.degree(factor));
    if degree == 1 {
        return NumberField::new(Polynomial::x().coefficients());
    }
    let (order, n, d) = (locus.order, locus.fixed_by, curve.discriminant());
    let mut fields = subfields(known, order, degree)?;

    let polynomials: Vec<Polynomial> =
        fields.iter().map(|field| Polynomial::new(field.polynomial().to_vec())).collect();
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
    let has_roots = |f: &Polynomial| witnesses.iter().all(|&l| (0..l).any(|x| f.evaluate(&x.into()) % l == 0));
    match (0..fields.len()).filter(|&index| has_roots(&polynomials[index])).collect::<Vec<_>>()[..] {
        [index] => Ok(fields.swap_remove(index)),
        _ => fail!(CheckFailed, "reciprocity does not single out a field for the discriminant {}", order.discriminant),
    }
}

impl BranchInvariants {
    pub fn new(setting: &Setting, bad_fibres: &[BadFibre]) -> Result<Self> {
        let (factors, mut known) = (0..setting.factors.len(), Subfields::new());
        let odd_part = |i: usize, j: usize| -> Integer {
            bad_fibres
                .iter()
                .map(|bad| Integer::from(bad.fibre.prime).pow(bad.contacts[i][j] / if i == j { 1 } else { 2 }))
                .product()
        };
        Ok(Self {
            fields: factors
                .clone()
                .map(|factor| field_of_definition(setting, factor, &mut known))
                .collect::<Result<_>>()?,
            odd_parts: factors.clone().map(|i| factors.clone().map(|j| odd_part(i, j)).collect()).collect(),
        })
    }
}
