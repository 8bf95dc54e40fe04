//! Finite fields of odd characteristic and of order below 2^10.
//!
//! An element is a polynomial in a generator, written as a number to the base p. So the prime field is 0, ..., p - 1 in
//! every extension. Elements take 16 bits and sums of their products 32. In a prime field up to 4096 rows are added before
//! one reduction, in loops that the compiler turns into vector instructions. An extension computes by tables, and its
//! sums are always reduced.

use std::sync::OnceLock;

use crate::arith::{Integer, big, small};

/// The orders are below this bound.
pub const ORDER_BOUND: i64 = 1 << 10;
/// The primes up to this one have an extension.
const LAST_EXTENDED: usize = 31;
/// An extension has at least so many elements.
const LEAST_ORDER: usize = 25;

pub type Residue = u16;
pub type Vector = Vec<Residue>;

/// The tables of an extension, with a row for each element.
#[derive(Debug)]
struct Tables {
    order: usize,
    sums: Vector,
    products: Vector,
}

impl Tables {
    fn new(p: usize) -> Self {
        let order = (2..).map(|degree| p.pow(degree)).find(|&order| order >= LEAST_ORDER).expect("the powers grow");
        let places = || (0..order.ilog(p)).map(|exponent| p.pow(exponent));
        let plus_multiple = |a: usize, factor: usize, b: usize| -> usize {
            places().map(|place| (a / place + factor * (b / place)) % p * place).sum()
        };
        // The highest power of the generator is set equal to a lower polynomial, until its powers are all the units.
        let powers_with = |lower: usize| -> Option<Vec<usize>> {
            let next = |&power: &usize| Some(plus_multiple(power * p % order, power * p / order, lower));
            let powers: Vec<usize> = std::iter::successors(Some(1), next).take(order).collect();
            (powers[1..].iter().position(|&power| power == 1) == Some(order - 2)).then_some(powers)
        };
        let powers = (1..order).find_map(powers_with).expect("the units of a finite field are cyclic");
        let mut products = vec![0; order * order];
        for (i, j) in (0..order).flat_map(|i| (0..order).map(move |j| (i, j))) {
            products[powers[i] * order + powers[j]] = powers[(i + j) % (order - 1)] as Residue;
        }
        let sums = (0..order * order).map(|pair| plus_multiple(pair / order, 1, pair % order) as Residue).collect();
        Self { order, sums, products }
    }

    fn multiples(&self, factor: Residue) -> &[Residue] {
        &self.products[usize::from(factor) * self.order..][..self.order]
    }

    fn sum(&self, total: u32, term: Residue) -> u32 {
        self.sums[total as usize * self.order + usize::from(term)].into()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    p: u32,
    /// The floor of 2^32 / p, for Barrett's reduction.
    reciprocal: u32,
    /// None for the prime field.
    tables: Option<&'static Tables>,
}

impl Field {
    pub fn prime(p: i64) -> Self {
        assert!((3..ORDER_BOUND).contains(&p));
        Self { p: p as u32, reciprocal: ((1 << 32) / p) as u32, tables: None }
    }

    /// A small proper extension of F_p, if p is small.
    pub fn extension(p: i64) -> Option<Self> {
        static TABLES: [OnceLock<Tables>; LAST_EXTENDED + 1] = [const { OnceLock::new() }; LAST_EXTENDED + 1];
        let tables = TABLES.get(p as usize)?.get_or_init(|| Tables::new(p as usize));
        Some(Self { tables: Some(tables), ..Self::prime(p) })
    }

    pub fn elements(self) -> std::ops::Range<Residue> {
        0..self.tables.map_or(self.p as Residue, |tables| tables.order as Residue)
    }

    pub fn is_in_prime_field(self, a: Residue) -> bool {
        u32::from(a) < self.p
    }

    pub fn residue(self, n: &Integer) -> Residue {
        big::residue(n, self.p.into()) as Residue
    }

    #[inline]
    fn modulo_p(self, n: u32) -> Residue {
        let quotient = (u64::from(n).wrapping_mul(u64::from(self.reciprocal)) >> 32) as u32;
        let rest = n.wrapping_sub(quotient.wrapping_mul(self.p)) as Residue;
        rest.min(rest.wrapping_sub(self.p as Residue))
    }

    /// The value of an unreduced sum.
    #[inline]
    pub fn reduce(self, sum: u32) -> Residue {
        if self.tables.is_some() { sum as Residue } else { self.modulo_p(sum) }
    }

    pub fn reduce_all(self, sums: &[u32]) -> Vector {
        match self.tables {
            None => sums.iter().map(|&sum| self.modulo_p(sum)).collect(),
            Some(_) => sums.iter().map(|&sum| sum as Residue).collect(),
        }
    }

    /// ab + c.
    #[inline]
    pub fn multiply_add(self, a: Residue, b: Residue, c: Residue) -> Residue {
        match self.tables {
            None => self.modulo_p(u32::from(a).wrapping_mul(b.into()).wrapping_add(c.into())),
            Some(tables) => tables.sum(c.into(), tables.multiples(a)[usize::from(b)]) as Residue,
        }
    }

    #[inline]
    pub fn negative(self, a: Residue) -> Residue {
        match self.tables {
            None if a == 0 => 0,
            None => self.p as Residue - a,
            Some(tables) => tables.multiples(self.p as Residue - 1)[usize::from(a)],
        }
    }

    pub fn inverse(self, a: Residue) -> Residue {
        match self.tables {
            None => small::inverse_modulo(a.into(), self.p.into()) as Residue,
            Some(tables) => {
                tables.multiples(a).iter().position(|&product| product == 1).expect("it is a unit") as Residue
            }
        }
    }

    pub fn scaled(self, vector: &[Residue], factor: Residue) -> Vector {
        match self.tables {
            None => vector.iter().map(|&entry| self.modulo_p(u32::from(entry).wrapping_mul(factor.into()))).collect(),
            Some(_) => vector.iter().map(|&entry| self.multiply_add(factor, entry, 0)).collect(),
        }
    }

    /// Adds a multiple of a row to the start of some unreduced sums.
    #[inline]
    pub fn add_multiple(self, sums: &mut [u32], factor: Residue, row: &[Residue]) {
        if factor == 0 {
            return;
        }
        let pairs = sums[..row.len()].iter_mut().zip(row);
        match self.tables {
            None => {
                for (total, &entry) in pairs {
                    *total = total.wrapping_add(u32::from(factor).wrapping_mul(u32::from(entry)));
                }
            }
            Some(tables) => {
                let multiples = tables.multiples(factor);
                pairs.for_each(|(total, &entry)| *total = tables.sum(*total, multiples[usize::from(entry)]));
            }
        }
    }

    /// Adds a scalar product to an unreduced sum.
    #[inline]
    pub fn add_dot(self, sum: &mut u32, first: &[Residue], second: &[Residue]) {
        let pairs = first.iter().zip(second);
        *sum = match self.tables {
            None => pairs.fold(*sum, |sum, (&a, &b)| sum.wrapping_add(u32::from(a).wrapping_mul(u32::from(b)))),
            Some(_) => pairs.fold(*sum as Residue, |sum, (&a, &b)| self.multiply_add(a, b, sum)).into(),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_extension_is_a_field_around_its_prime_field() {
        let fields: Vec<(i64, Field)> =
            small::primes().skip(1).map_while(|p| Some((p, Field::extension(p)?))).collect();
        let orders: Vec<usize> = fields.iter().map(|(_, field)| field.elements().len()).collect();
        assert_eq!(orders, [27, 25, 49, 121, 169, 289, 361, 529, 841, 961]);
        for (p, field) in fields {
            let (times, plus) = (|a, b| field.multiply_add(a, b, 0), |a, b| field.multiply_add(1, a, b));
            for a in field.elements().skip(1) {
                assert_eq!((times(a, field.inverse(a)), plus(a, field.negative(a))), (1, 0));
                assert_eq!((1..p).fold(a, |power, _| times(power, a)) == a, field.is_in_prime_field(a));
                let c = (small::scatter(a.into()) % field.elements().len()) as Residue;
                for b in field.elements() {
                    assert_eq!(times(a, plus(b, c)), plus(times(a, b), times(a, c)));
                }
            }
            let prime = Field::prime(p);
            for (a, b) in prime.elements().flat_map(|a| prime.elements().map(move |b| (a, b))) {
                assert_eq!(field.multiply_add(a, b, 2), prime.multiply_add(a, b, 2));
            }
        }
    }
}
