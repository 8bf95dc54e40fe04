//! Matrices over Z and Q, as lists of rows. A linear map acts on row vectors, from the right.

use std::ops::{AddAssign, Mul, Sub};

use dashu_base::DivEuclid;

use super::{Integer, Rational, big, floating};

pub type Matrix<T> = Vec<Vec<T>>;

pub fn identity<T: From<u8>>(size: usize) -> Matrix<T> {
    (0..size).map(|i| (0..size).map(|j| u8::from(i == j).into()).collect()).collect()
}

pub fn transpose<T: Clone>(rows: &[Vec<T>]) -> Matrix<T> {
    (0..rows.first().map_or(0, Vec::len)).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

/// The combination of the rows of a matrix with some coefficients.
pub fn combination<T>(coefficients: &[T], rows: &[Vec<T>]) -> Vec<T>
where
    T: Clone + Default + PartialEq + AddAssign,
    for<'a> &'a T: Mul<Output = T>,
{
    let mut sum = vec![T::default(); rows.first().map_or(0, Vec::len)];
    for (coefficient, row) in coefficients.iter().zip(rows).filter(|(c, _)| **c != T::default()) {
        sum.iter_mut().zip(row).for_each(|(total, entry)| *total += coefficient * entry);
    }
    sum
}

pub fn product<T>(left: &[Vec<T>], right: &[Vec<T>]) -> Matrix<T>
where
    T: Clone + Default + PartialEq + AddAssign,
    for<'a> &'a T: Mul<Output = T>,
{
    left.iter().map(|row| combination(row, right)).collect()
}

/// The cross product of two vectors of length 3.
pub fn wedge<T: Sub<Output = T>>(u: &[T], v: &[T]) -> [T; 3]
where
    for<'a> &'a T: Mul<Output = T>,
{
    [[1, 2], [2, 0], [0, 1]].map(|[i, j]| &u[i] * &v[j] - &u[j] * &v[i])
}

/// The product of matrices of integers, in floating point where that is exact.
pub fn integer_product(left: &[Vec<Integer>], right: &[Vec<Integer>]) -> Matrix<Integer> {
    let bits = |rows: &[Vec<Integer>]| rows.iter().flatten().map(big::bits).max().unwrap_or(0) as f64;
    if right.len() < 8 || (bits(left) + bits(right)).exp2() * right.len() as f64 > floating::EXACT {
        return product(left, right);
    }
    let right = map(right, big::float);
    let row = |coefficients: &Vec<Integer>| {
        let mut sum = vec![0.0; right[0].len()];
        for (coefficient, row) in coefficients.iter().zip(&right).filter(|(c, _)| !c.is_zero()) {
            floating::subtract_multiple(&mut sum, -big::float(coefficient), row);
        }
        sum.into_iter().map(|entry| Integer::from(entry as i64)).collect()
    };
    left.iter().map(row).collect()
}

/// The product of matrices of fractions, with one gcd for each entry.
pub fn rational_product(left: &[Vec<Rational>], right: &[Vec<Rational>]) -> Matrix<Rational> {
    let ((left, first), (right, second)) = (clear_denominators(left), clear_denominators(right));
    over(&integer_product(&left, &right), &(first * second))
}

/// A matrix divided by an integer.
pub fn over(numerators: &[Vec<Integer>], denominator: &Integer) -> Matrix<Rational> {
    map(numerators, |entry| big::ratio(entry.clone(), denominator.clone()))
}

pub fn map<T, U>(rows: &[Vec<T>], function: impl Fn(&T) -> U) -> Matrix<U> {
    rows.iter().map(|row| row.iter().map(&function).collect()).collect()
}

pub fn rational(rows: &[Vec<Integer>]) -> Matrix<Rational> {
    map(rows, |entry| entry.clone().into())
}

/// The numerators of a matrix over its least common denominator, and that denominator.
pub fn clear_denominators(rows: &[Vec<Rational>]) -> (Matrix<Integer>, Integer) {
    let (entries, denominator) = big::clear_denominators(&rows.concat());
    let mut entries = entries.into_iter();
    (rows.iter().map(|row| entries.by_ref().take(row.len()).collect()).collect(), denominator)
}

/// Subtracts a multiple of one row from another.
fn subtract_multiple(row: &mut [Integer], factor: &Integer, other: &[Integer]) {
    if !factor.is_zero() {
        row.iter_mut()
            .zip(other)
            .filter(|(_, entry)| !entry.is_zero())
            .for_each(|(total, entry)| *total -= factor * entry);
    }
}

/// The Hermite basis of the lattice that some rows generate: it is in echelon form, with positive pivots and the least
/// non-negative entries above them.
pub fn hermite(generators: impl IntoIterator<Item = Vec<Integer>>) -> Matrix<Integer> {
    let leading = |row: &[Integer]| row.iter().position(|entry| !entry.is_zero());
    let mut basis: Vec<(usize, Vec<Integer>)> = Vec::new();
    for mut row in generators {
        let mut has_grown = false;
        while let Some(column) = leading(&row) {
            let place = basis.partition_point(|&(pivot, _)| pivot < column);
            let Some((_, known)) = basis.get_mut(place).filter(|(pivot, _)| *pivot == column) else {
                let sign = row[column].signum();
                basis.insert(place, (column, row.iter().map(|entry| entry * &sign).collect()));
                has_grown = true;
                break;
            };
            if !big::divides(&known[column], &row[column]) {
                let (gcd, u, v) = big::extended_gcd(&known[column], &row[column]);
                let merged: Vec<Integer> = known.iter().zip(&row).map(|(a, b)| &u * a + &v * b).collect();
                let [a, b] = [&known[column], &row[column]].map(|entry| entry / &gcd);
                row = known.iter().zip(&row).map(|(old, new)| &a * new - &b * old).collect();
                *known = merged;
                has_grown = true;
            } else {
                let quotient = &row[column] / &known[column];
                subtract_multiple(&mut row, &quotient, known);
            }
        }
        for index in (0..basis.len()).rev().filter(|_| has_grown) {
            let ((_, upper), lower) = basis[index..].split_first_mut().expect("the index is in range");
            for (column, pivot) in lower.iter() {
                let quotient = (&upper[*column]).div_euclid(&pivot[*column]);
                subtract_multiple(upper, &quotient, pivot);
            }
        }
    }
    basis.into_iter().map(|(_, row)| row).collect()
}

/// The reduced echelon form of some rows times a minor, its pivot columns, and that minor up to sign.
///
/// This is Bareiss's elimination. It stands beside the one over a ring since it spares a gcd for each entry: every entry
/// is a minor, so each division by the previous pivot is exact.
fn scaled_echelon(mut rows: Matrix<Integer>) -> (Matrix<Integer>, Vec<usize>, Integer) {
    let mut free: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).collect();
    let (mut pivots, mut minor) = (Vec::new(), Integer::ONE);
    for column in free.clone() {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&index| !rows[index][column].is_zero()) else { continue };
        rows.swap(rank, found);
        free.remove(column - rank);
        let pivot = std::mem::take(&mut rows[rank]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = std::mem::take(&mut row[column]);
            for &j in &free {
                if !row[j].is_zero() || !pivot[j].is_zero() {
                    row[j] = (&row[j] * &pivot[column] - &factor * &pivot[j]) / &minor;
                }
            }
        }
        minor = pivot[column].clone();
        rows[rank] = pivot;
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    rows.iter_mut().zip(&pivots).for_each(|(row, &column)| row[column] = minor.clone());
    (rows, pivots, minor)
}

/// The reduced echelon form of the span of some rows, and its pivot columns.
pub fn echelon(rows: &[Vec<Rational>]) -> (Matrix<Rational>, Vec<usize>) {
    let (rows, pivots, minor) = scaled_echelon(rows.iter().map(|row| big::clear_denominators(row).0).collect());
    (over(&rows, &minor), pivots)
}

/// A matrix over a common denominator.
#[derive(Clone, Debug)]
pub struct Inverse {
    pub numerators: Matrix<Integer>,
    /// The determinant of the matrix that was inverted, up to sign.
    pub denominator: Integer,
}

/// The inverse of a square matrix of integers, if it has one.
pub fn integral_inverse(rows: Matrix<Integer>) -> Option<Inverse> {
    let size = rows.len();
    let (rows, pivots, denominator) =
        scaled_echelon(rows.into_iter().zip(identity(size)).map(|(row, unit)| [row, unit].concat()).collect());
    let numerators = rows.into_iter().map(|mut row| row.split_off(size)).collect();
    pivots.into_iter().eq(0..size).then_some(Inverse { numerators, denominator })
}

/// The inverse of a square matrix, if it has one.
pub fn inverse(rows: &[Vec<Rational>]) -> Option<Matrix<Rational>> {
    let (numerators, scale) = clear_denominators(rows);
    let Inverse { numerators, denominator } = integral_inverse(numerators).filter(|_| rows.len() == rows[0].len())?;
    Some(map(&numerators, |entry| big::ratio(entry * &scale, denominator.clone())))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn normal_forms_ignore_the_generators(entries: [[i8; 4]; 4], mixing: [[i8; 4]; 2]) {
            let integers = |rows: &[[i8; 4]]| -> Matrix<Integer> {
                rows.iter().map(|row| row.iter().map(|entry| Integer::from(entry % 5)).collect()).collect()
            };
            let rows = integers(&entries);
            let more: Matrix<Integer> = product(&integers(&mixing), &rows).into_iter().chain(rows.iter().rev().cloned()).collect();
            prop_assert_eq!(hermite(rows.clone()), hermite(more.clone()));
            prop_assert_eq!(echelon(&rational(&rows)), echelon(&rational(&more)));
            match inverse(&rational(&rows)) {
                Some(inverse) => prop_assert_eq!(product(&inverse, &rational(&rows)), identity::<Rational>(4)),
                None => prop_assert!(hermite(rows).len() < 4),
            }
        }
    }
}
