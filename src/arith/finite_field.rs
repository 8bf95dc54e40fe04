//! Small finite fields: F_p for p below 2^10, and its extensions of order below 2^14.
//!
//! An element is a polynomial in a generator, written as a number to the base p. So the prime field is 0, ..., p - 1 in
//! every extension. Elements take 16 bits and sums of their products 32. In a prime field up to 4096 rows may be added
//! before one reduction, in loops that the compiler turns into vector instructions; that is what sets it apart from
//! [`PrimeField`](super::ring::PrimeField). An extension computes by tables, and its sums are always reduced.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::ring::Ring;
use super::{Integer, big, small, vectorised};

/// The characteristics are below this bound.
pub const PRIME_BOUND: i64 = 1 << 10;
/// The orders are below this bound.
pub const ORDER_BOUND: i64 = 1 << 14;
/// Below this order every ab + c is tabulated. It is a power of two, so that a remainder spares the test of an index.
const SIDE: usize = 64;

pub type Residue = u16;
pub type Vector = Vec<Residue>;

/// An extension of order q, by the logarithms to the base of its generator x (Zech).
#[derive(Debug)]
struct Tables {
    /// The logarithm of 0 counts as 2(q - 1).
    logarithms: Vec<usize>,
    /// Two periods of the powers of x, and then zeros.
    powers: Vec<Residue>,
    /// The logarithm of 1 + x^i, over two periods.
    successors: Vec<usize>,
    /// The values of ab + c, if the order is small.
    values: Vec<[[u8; SIDE]; SIDE]>,
}

impl Tables {
    fn new(p: usize, degree: u32) -> Self {
        let order = p.pow(degree);
        // The highest power of x is set equal to a lower polynomial, until the powers of x are all the units.
        let powers_with = |lower: usize| -> Option<Vec<usize>> {
            let next = |&power: &usize| {
                let (top, rest) = (power * p / order, power * p % order);
                let places = (0..degree).map(|exponent| p.pow(exponent));
                Some(places.map(|place| (rest / place + top * (lower / place)) % p * place).sum())
                    .filter(|&next| next > 1)
            };
            Some(std::iter::successors(Some(1), next).take(order).collect::<Vec<_>>())
                .filter(|all| all.len() == order - 1)
        };
        let period = (p..order).filter(|lower| lower % p != 0).find_map(powers_with).expect("the units are cyclic");
        let mut logarithms = vec![2 * period.len(); order];
        period.iter().enumerate().for_each(|(exponent, &power)| logarithms[power] = exponent);
        let periods = period.repeat(2);
        let mut tables = Self {
            powers: periods.iter().map(|&power| power as Residue).chain(vec![0; 2 * order]).collect(),
            successors: periods.iter().map(|power| logarithms[power - power % p + (power + 1) % p]).collect(),
            logarithms,
            values: Vec::new(),
        };
        if order < SIDE {
            let sums = |b: usize| std::array::from_fn(|c| tables.multiply_add(1, b, c % order) as u8);
            let sums: Vec<[u8; SIDE]> = (0..order).map(sums).collect();
            let plane = |a: usize| std::array::from_fn(|b| sums[usize::from(tables.multiply_add(a, b % order, 0))]);
            tables.values = (0..order).map(plane).collect();
        }
        tables
    }

    #[inline]
    fn multiply_add(&self, a: usize, b: usize, c: usize) -> Residue {
        if let Some(values) = self.values.get(a) {
            return values[b % SIDE][c % SIDE].into();
        }
        let product = self.powers[self.logarithms[a] + self.logarithms[b]];
        if product == 0 || c == 0 {
            return product + c as Residue;
        }
        let quotient = self.logarithms[usize::from(product)] + self.logarithms.len() - 1 - self.logarithms[c];
        self.powers[self.logarithms[c] + self.successors[quotient]]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct FiniteField {
    p: u32,
    /// The floor of 2^32 / p, for Barrett's reduction.
    reciprocal: u32,
    /// None for the prime field.
    tables: Option<&'static Tables>,
}

impl FiniteField {
    /// The field of order p^degree. The tables of an extension are made once, and last.
    pub fn new(p: i64, degree: u32) -> Self {
        static TABLES: Mutex<BTreeMap<i64, &Tables>> = Mutex::new(BTreeMap::new());
        let order = p.pow(degree);
        assert!((2..PRIME_BOUND).contains(&p) && (2..ORDER_BOUND).contains(&order));
        let make = || &*Box::leak(Box::new(Tables::new(p as usize, degree)));
        let tables = || *TABLES.lock().unwrap_or_else(PoisonError::into_inner).entry(order).or_insert_with(make);
        Self { p: p as u32, reciprocal: ((1 << 32) / p) as u32, tables: (degree > 1).then(tables) }
    }

    pub fn prime_field(self) -> Self {
        Self { tables: None, ..self }
    }

    pub fn elements(self) -> std::ops::Range<Residue> {
        0..self.tables.map_or(self.p as Residue, |tables| tables.logarithms.len() as Residue)
    }

    pub fn is_in_prime_field(self, a: Residue) -> bool {
        u32::from(a) < self.p
    }

    /// Adds a scalar product to a sum.
    #[inline]
    pub fn add_dot(self, sum: &mut u32, first: &[Residue], second: &[Residue]) {
        let pairs = first.iter().zip(second);
        *sum = match self.tables {
            None => pairs.fold(*sum, |sum, (&a, &b)| sum.wrapping_add(u32::from(a).wrapping_mul(u32::from(b)))),
            Some(tables) => {
                pairs.fold(*sum, |sum, (&a, &b)| tables.multiply_add(a.into(), b.into(), sum as usize).into())
            }
        };
    }

    #[inline]
    fn modulo_p(self, n: u32) -> Residue {
        let quotient = (u64::from(n).wrapping_mul(u64::from(self.reciprocal)) >> 32) as u32;
        let rest = n.wrapping_sub(quotient.wrapping_mul(self.p)) as Residue;
        rest.min(rest.wrapping_sub(self.p as Residue))
    }
}

/// The operations on vectors tell the two kinds of field apart outside their loops.
impl Ring for FiniteField {
    type Element = Residue;
    type Sum = u32;

    fn image(self, n: &Integer) -> Residue {
        big::residue(n, self.p.into()) as Residue
    }
    #[inline]
    fn zero(self) -> Residue {
        0
    }
    #[inline]
    fn one(self) -> Residue {
        1
    }
    #[inline]
    fn is_zero(self, a: &Residue) -> bool {
        *a == 0
    }
    #[inline]
    fn unreduced(self, a: &Residue) -> u32 {
        (*a).into()
    }

    #[inline]
    fn negative(self, a: &Residue) -> Residue {
        match self.tables {
            None if *a == 0 => 0,
            None => self.p as Residue - a,
            Some(_) => self.times(&(self.p as Residue - 1), a),
        }
    }

    fn inverse(self, &a: &Residue) -> Option<Residue> {
        (a != 0).then(|| match self.tables {
            None => small::inverse_modulo(a.into(), self.p.into()) as Residue,
            Some(Tables { logarithms, powers, .. }) => powers[logarithms.len() - 1 - logarithms[usize::from(a)]],
        })
    }

    #[inline]
    fn add_product(self, sum: &mut u32, &a: &Residue, &b: &Residue) {
        *sum = match self.tables {
            None => sum.wrapping_add(u32::from(a).wrapping_mul(b.into())),
            Some(tables) => tables.multiply_add(a.into(), b.into(), *sum as usize).into(),
        };
    }

    #[inline]
    fn reduce(self, &sum: &u32) -> Residue {
        if self.tables.is_some() { sum as Residue } else { self.modulo_p(sum) }
    }

    fn reduce_all(self, sums: &[u32]) -> Vector {
        match self.tables {
            None => sums.iter().map(|&sum| self.modulo_p(sum)).collect(),
            Some(_) => sums.iter().map(|&sum| sum as Residue).collect(),
        }
    }

    fn scaled(self, vector: &[Residue], &factor: &Residue) -> Vector {
        match self.tables {
            None => vector.iter().map(|&entry| self.modulo_p(u32::from(entry).wrapping_mul(factor.into()))).collect(),
            Some(_) => vector.iter().map(|entry| self.times(&factor, entry)).collect(),
        }
    }

    #[inline(always)]
    fn add_multiple(self, sums: &mut [u32], &factor: &Residue, row: &[Residue]) {
        if factor == 0 {
            return;
        }
        let pairs = sums[..row.len()].iter_mut().zip(row);
        match self.tables.map(|tables| tables.values.get(usize::from(factor))) {
            // The remainders change nothing, and let the compiler multiply in 16 bits.
            None => vectorised!(row.len(), {
                for (sum, &entry) in pairs {
                    *sum = sum.wrapping_add(u32::from(factor % (1 << 15)) * u32::from(entry % (1 << 15)));
                }
            }),
            Some(Some(values)) => {
                pairs.for_each(|(sum, &entry)| *sum = values[usize::from(entry) % SIDE][*sum as usize % SIDE].into());
            }
            Some(None) => pairs.for_each(|(sum, entry)| self.add_product(sum, &factor, entry)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::ring::tests::assert_axioms;

    #[test]
    fn each_is_a_field_around_its_prime_field() {
        for (p, degree) in [(2, 1), (1021, 1), (2, 2), (3, 3), (5, 2), (7, 2), (2, 6), (3, 5), (127, 2)] {
            let field = FiniteField::new(p, degree);
            let sample: Vec<Residue> = field.elements().step_by(1 + field.elements().len() / 70).collect();
            assert_eq!(assert_axioms(field, &sample, |a| *a == 0), sample.len() - 1);
            for a in sample {
                assert_eq!((1..p).fold(a, |power, _| field.times(&power, &a)) == a, field.is_in_prime_field(a));
            }
        }
    }
}
