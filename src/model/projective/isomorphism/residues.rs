//! Matrices and truncated power series modulo a power of a prime.

use crate::arith::matrix::{self, Matrix};
use crate::arith::{Integer, big};

/// The first coefficients of a power series.
pub type Series = Vec<Integer>;

/// The ring Z/p^k.
#[derive(Clone, Debug)]
pub struct Residues {
    pub prime: i64,
    pub modulus: Integer,
}

/// The coefficient of some power in the product of two series, not reduced.
pub fn product_coefficient(first: &[Integer], second: &[Integer], power: usize) -> Integer {
    first[..=power].iter().zip(second[..=power].iter().rev()).map(|(a, b)| a * b).sum()
}

impl Residues {
    pub fn new(prime: i64, exponent: usize) -> Self {
        Self { prime, modulus: Integer::from(prime).pow(exponent) }
    }

    pub fn reduce(&self, n: &Integer) -> Integer {
        big::modulo(n, &self.modulus)
    }

    pub fn is_unit(&self, n: &Integer) -> bool {
        n % self.prime != 0
    }

    pub fn inverse(&self, n: &Integer) -> Option<Integer> {
        self.is_unit(n).then(|| self.reduce(&big::extended_gcd(n, &self.modulus).1))
    }

    pub fn scaled(&self, row: &[Integer], factor: &Integer) -> Vec<Integer> {
        row.iter().map(|entry| self.reduce(&(entry * factor))).collect()
    }

    /// Subtracts a multiple of one row from another.
    pub fn subtract(&self, row: &mut [Integer], factor: &Integer, other: &[Integer]) {
        if !factor.is_zero() {
            row.iter_mut().zip(other).for_each(|(entry, other)| *entry = self.reduce(&(&*entry - factor * other)));
        }
    }

    pub fn matrix_product(&self, left: &[Vec<Integer>], right: &[Vec<Integer>]) -> Matrix<Integer> {
        matrix::map(&matrix::product(left, right), |entry| self.reduce(entry))
    }

    pub fn inverse_matrix(&self, rows: &[Vec<Integer>]) -> Option<Matrix<Integer>> {
        let size = rows.len();
        let mut rows: Matrix<Integer> =
            rows.iter().zip(matrix::identity(size)).map(|(row, unit)| [row.clone(), unit].concat()).collect();
        for column in 0..size {
            let found = (column..size).find(|&index| self.is_unit(&rows[index][column]))?;
            rows.swap(column, found);
            let pivot = self.scaled(&rows[column], &self.inverse(&rows[column][column])?);
            rows.iter_mut().for_each(|row| {
                let factor = row[column].clone();
                self.subtract(row, &factor, &pivot);
            });
            rows[column] = pivot;
        }
        Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
    }

    pub fn series_product(&self, first: &[Integer], second: &[Integer]) -> Series {
        (0..first.len()).map(|power| self.reduce(&product_coefficient(first, second, power))).collect()
    }

    /// The quotient by a series that starts with 1.
    pub fn series_quotient(&self, numerator: &[Integer], denominator: &[Integer]) -> Series {
        let mut quotient = vec![Integer::ZERO; numerator.len()];
        for power in 0..numerator.len() {
            quotient[power] = self.reduce(&(&numerator[power] - product_coefficient(&quotient, denominator, power)));
        }
        quotient
    }

    /// The primitive integral matrix that is proportional to one of residues, if its entries are far smaller than the
    /// root of the modulus.
    pub fn recognise(&self, rows: &[Vec<Integer>]) -> Option<Matrix<Integer>> {
        const MARGIN_BITS: usize = 8;
        let bound = self.modulus.nth_root(2) >> MARGIN_BITS;
        let mut scale = rows.iter().flatten().find_map(|entry| self.inverse(entry))?;
        let mut denominator = Integer::ONE;
        for entry in rows.iter().flatten() {
            // Euclid's algorithm, which keeps each remainder as a multiple of the entry.
            let mut remainders = [self.modulus.clone(), self.reduce(&(entry * &scale))];
            let mut multipliers = [Integer::ZERO, Integer::ONE];
            while remainders[1] > bound {
                let quotient = &remainders[0] / &remainders[1];
                for pair in [&mut remainders, &mut multipliers] {
                    pair[0] -= &quotient * &pair[1];
                    pair.swap(0, 1);
                }
            }
            scale *= &multipliers[1];
            denominator *= &multipliers[1];
            if big::abs(&denominator) > bound {
                return None;
            }
        }
        let half = &self.modulus >> 1;
        let entries = matrix::map(rows, |entry| self.reduce(&(entry * &scale + &half)) - &half);
        let content = big::content(entries.iter().flatten()) * denominator.signum();
        (!content.is_zero()).then(|| matrix::map(&entries, |entry| entry / &content))
    }
}
