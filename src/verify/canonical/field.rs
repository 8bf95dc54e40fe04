//! Finite fields of odd characteristic and of order below 2^10.
//!
//! An element is a polynomial in a generator, written as a number to the base p. So the prime field is 0, ..., p - 1 in
//! every extension. Elements take 16 bits and sums of their products 32. In a prime field up to 4096 rows are added before
//! one reduction, in loops that the compiler turns into vector instructions. An extension computes by a table, and its
//! sums are always reduced.

use std::sync::OnceLock;

use crate::arith::{Integer, big, small};

/// The orders are below this bound.
pub const ORDER_BOUND: i64 = 1 << 10;
/// The characteristic and the degree of each extension. A larger prime field serves by itself.
const EXTENSIONS: [(usize, u32); 3] = [(3, 3), (5, 2), (7, 2)];
/// A power of two above their orders, so that a remainder spares the test of an index.
const SIDE: usize = 64;

pub type Residue = u16;
pub type Vector = Vec<Residue>;

/// The values of ab + c in an extension.
#[derive(Debug)]
struct Table {
    order: usize,
    values: Vec<[[u8; SIDE]; SIDE]>,
}

impl Table {
    fn new(p: usize, degree: u32) -> Self {
        let order = p.pow(degree);
        let plus_multiple = |a: usize, factor: usize, b: usize| -> usize {
            let places = (0..degree).map(|exponent| p.pow(exponent));
            places.map(|place| (a / place + factor * (b / place)) % p * place).sum()
        };
        // The highest power of the generator is set equal to a lower polynomial, until its powers are all the units.
        let powers_with = |lower: usize| -> Option<Vec<usize>> {
            let next = |&power: &usize| Some(plus_multiple(power * p % order, power * p / order, lower));
            let powers: Vec<usize> = std::iter::successors(Some(1), next).take(order).collect();
            (powers[1..].iter().position(|&power| power == 1) == Some(order - 2)).then_some(powers)
        };
        let powers = (1..order).find_map(powers_with).expect("the units of a finite field are cyclic");
        let sums: Vec<[u8; SIDE]> = (0..order).map(|a| std::array::from_fn(|c| plus_multiple(a, 1, c) as u8)).collect();
        let mut values = vec![[sums[0]; SIDE]; order];
        for (i, j) in (0..order).flat_map(|i| (0..order).map(move |j| (i, j))) {
            values[powers[i]][powers[j]] = sums[powers[(i + j) % (order - 1)]];
        }
        Self { order, values }
    }

    /// The map that takes b and c to ab + c.
    #[inline]
    fn with_factor(&self, a: Residue) -> impl Fn(Residue, u32) -> Residue {
        let values = &self.values[usize::from(a)];
        move |b, c| values[usize::from(b) % SIDE][c as usize % SIDE].into()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    p: u32,
    /// The floor of 2^32 / p, for Barrett's reduction.
    reciprocal: u32,
    /// None for the prime field.
    table: Option<&'static Table>,
}

impl Field {
    pub fn prime(p: i64) -> Self {
        assert!((3..ORDER_BOUND).contains(&p));
        Self { p: p as u32, reciprocal: ((1 << 32) / p) as u32, table: None }
    }

    /// A proper extension of F_p, if p is small.
    pub fn extension(p: i64) -> Option<Self> {
        static TABLES: [OnceLock<Table>; EXTENSIONS.len()] = [const { OnceLock::new() }; EXTENSIONS.len()];
        let (&(prime, degree), table) = EXTENSIONS.iter().zip(&TABLES).find(|((prime, _), _)| *prime as i64 == p)?;
        Some(Self { table: Some(table.get_or_init(|| Table::new(prime, degree))), ..Self::prime(p) })
    }

    pub fn elements(self) -> std::ops::Range<Residue> {
        0..self.table.map_or(self.p as Residue, |table| table.order as Residue)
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
        if self.table.is_some() { sum as Residue } else { self.modulo_p(sum) }
    }

    pub fn reduce_all(self, sums: &[u32]) -> Vector {
        match self.table {
            None => sums.iter().map(|&sum| self.modulo_p(sum)).collect(),
            Some(_) => sums.iter().map(|&sum| sum as Residue).collect(),
        }
    }

    /// ab + c.
    #[inline]
    pub fn multiply_add(self, a: Residue, b: Residue, c: Residue) -> Residue {
        match self.table {
            None => self.modulo_p(u32::from(a).wrapping_mul(b.into()).wrapping_add(c.into())),
            Some(table) => table.with_factor(a)(b, c.into()),
        }
    }

    #[inline]
    pub fn negative(self, a: Residue) -> Residue {
        match self.table {
            None if a == 0 => 0,
            None => self.p as Residue - a,
            Some(_) => self.multiply_add(self.p as Residue - 1, a, 0),
        }
    }

    pub fn inverse(self, a: Residue) -> Residue {
        match self.table {
            None => small::inverse_modulo(a.into(), self.p.into()) as Residue,
            Some(_) => self.elements().find(|&b| self.multiply_add(a, b, 0) == 1).expect("it is a unit"),
        }
    }

    pub fn scaled(self, vector: &[Residue], factor: Residue) -> Vector {
        match self.table {
            None => vector.iter().map(|&entry| self.modulo_p(u32::from(entry).wrapping_mul(factor.into()))).collect(),
            Some(_) => vector.iter().map(|&entry| self.multiply_add(factor, entry, 0)).collect(),
        }
    }

    /// Adds a multiple of a row to the start of some unreduced sums.
    #[inline(always)]
    pub fn add_multiple(self, sums: &mut [u32], factor: Residue, row: &[Residue]) {
        if factor == 0 {
            return;
        }
        let pairs = sums[..row.len()].iter_mut().zip(row);
        match self.table {
            None => {
                for (total, &entry) in pairs {
                    *total = total.wrapping_add(u32::from(factor).wrapping_mul(u32::from(entry)));
                }
            }
            Some(table) => {
                let multiply_add = table.with_factor(factor);
                pairs.for_each(|(total, &entry)| *total = multiply_add(entry, *total).into());
            }
        }
    }

    /// Adds a scalar product to an unreduced sum.
    #[inline]
    pub fn add_dot(self, sum: &mut u32, first: &[Residue], second: &[Residue]) {
        let pairs = first.iter().zip(second);
        *sum = match self.table {
            None => pairs.fold(*sum, |sum, (&a, &b)| sum.wrapping_add(u32::from(a).wrapping_mul(u32::from(b)))),
            Some(table) => pairs.fold(*sum, |sum, (&a, &b)| table.with_factor(a)(b, sum).into()),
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
        assert_eq!(orders, [27, 25, 49]);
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
