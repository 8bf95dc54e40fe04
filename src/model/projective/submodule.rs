//! The length of a finite submodule of (Q_l/Z_l)^r, from generators of falling order.
//!
//! A generator of order dividing l^k is held as l^k times itself, modulo l^k. One with a unit entry splits off a cyclic
//! summand of length k. The others are divisible by l, and join the generators of the next order.

use crate::arith::matrix::Matrix;
use crate::arith::small;

/// Below this modulus, 2^15 products of residues add up within a word, so sums are reduced only when they are used.
const LAZY_MODULUS: i64 = 1 << 24;

pub struct Submodule {
    prime: i64,
    /// The k of the next generators.
    level: u32,
    /// The largest order.
    exponent: i64,
    width: usize,
    /// The generators that have split off, each with the place at which it is -1 and the later ones are 0.
    pivots: Vec<(usize, Vec<i64>)>,
    waiting: Matrix<i64>,
    /// The logarithm to the base l of the number of elements, once the generators of order l have been given.
    pub length: usize,
}

/// Adds a multiple of a row, where the factor and its entries are residues modulo some number or a divisor of it.
pub fn add_multiple(sum: &mut [i64], factor: i64, row: &[i64], modulus: i64) {
    if modulus >= LAZY_MODULUS {
        for (total, &entry) in sum.iter_mut().zip(row) {
            *total = ((i128::from(*total) + i128::from(factor) * i128::from(entry)) % i128::from(modulus)) as i64;
        }
    } else if factor != 0 {
        // Products of half words suit vector instructions.
        let half = |n: i64| i64::from(n as u32);
        for (total, &entry) in sum.iter_mut().zip(row) {
            *total = total.wrapping_add(half(factor).wrapping_mul(half(entry)));
        }
    }
}

/// The remainders of numbers that are not negative, by Barrett's method.
fn remainder_by(modulus: i64) -> impl Fn(i64) -> i64 {
    let reciprocal = u128::from(u64::MAX / modulus as u64);
    move |n: i64| {
        let quotient = (u128::from(n as u64).wrapping_mul(reciprocal) >> 64) as i64;
        let rest = n.wrapping_sub(quotient.wrapping_mul(modulus));
        if rest < modulus { rest } else { rest.wrapping_sub(modulus) }
    }
}

impl Submodule {
    /// The zero module, whose first generators will have orders that divide l^level.
    pub fn new(prime: i64, level: u32, width: usize) -> Self {
        Self { prime, level, exponent: prime.pow(level), width, pivots: Vec::new(), waiting: Vec::new(), length: 0 }
    }

    /// Adds the generators of the next order, whose entries are not negative. It takes no more than are needed.
    pub fn enlarge(&mut self, generators: impl Iterator<Item = Vec<i64>>) {
        let modulus = self.prime.pow(self.level);
        let [reduced, modulo_prime] = [modulus, self.prime].map(remainder_by);
        let mut generators = std::mem::take(&mut self.waiting).into_iter().chain(generators);
        while let Some(mut vector) = (self.pivots.len() < self.width).then(|| generators.next()).flatten() {
            for (place, pivot) in &self.pivots {
                let factor = reduced(vector[*place]);
                add_multiple(&mut vector, factor, pivot, self.exponent);
            }
            vector.iter_mut().for_each(|entry| *entry = reduced(*entry));
            match vector.iter().position(|&entry| modulo_prime(entry) != 0) {
                Some(place) => {
                    let factor = modulus - small::inverse_modulo(vector[place], modulus);
                    let mut pivot = vec![0; self.width];
                    add_multiple(&mut pivot, factor, &vector, self.exponent);
                    pivot.iter_mut().for_each(|entry| *entry = reduced(*entry));
                    self.pivots.push((place, pivot));
                    self.length += self.level as usize;
                }
                None if vector.iter().all(|&entry| entry == 0) => {}
                None => self.waiting.push(vector.iter().map(|entry| entry / self.prime).collect()),
            }
        }
        self.level -= 1;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_length_is_that_of_the_listed_elements() {
        for seed in 0..200 {
            let entry = |index: usize| (small::scatter(9 * seed + index) % 8) as i64;
            let generators = [0, 3, 6].map(|start| vec![entry(start), entry(start + 1), entry(start + 2)]);
            let (mut module, mut elements) = (Submodule::new(2, 3, 3), HashSet::from([[0; 3]]));
            for (scale, generator) in [1, 2, 4].into_iter().zip(generators) {
                let moved = |v: [i64; 3], k: i64| [0, 1, 2].map(|i| (v[i] + k * scale * generator[i]) % 8);
                elements = elements.iter().flat_map(|&v| (0..8).map(move |k| moved(v, k))).collect();
                module.enlarge([generator].into_iter());
            }
            assert_eq!(1 << module.length, elements.len(), "{seed}");
        }
    }
}
