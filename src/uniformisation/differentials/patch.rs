//! The lattice of differentials that agrees with one lattice at some primes, and with another at all the rest.
//!
//! If M lies in L, and n is the part of its index at those primes, that lattice is M + nL.

use super::basis::Part;
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::Padic;
use crate::arith::{Integer, Rational, big};
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::recognition;
use crate::uniformisation::span::Echelon;

/// The coordinates of one basis on another, row after row.
fn coordinates(own: &Part, other: &Part) -> Trial<Vec<Padic>> {
    let size = own.coefficients.len();
    let echelon = Echelon::new(matrix::transpose(&[&own.coefficients[..], &other.coefficients].concat()), size)?;
    if echelon.rank() < size {
        return Err(Fault::TooFewDigits);
    }
    let mut columns: Vec<(&usize, &Vec<Padic>)> = echelon.pivots.iter().zip(&echelon.rows).collect();
    columns.sort_by_key(|&(pivot, _)| pivot);
    Ok((size..2 * size).flat_map(|row| columns.iter().map(move |(_, column)| column[row].clone())).collect())
}

/// For each character, the coordinates on its own basis of the lattice that is a multiple of the other at some primes.
pub fn patched_lattices(own: &[Part], other: &[Part], primes: &[i64]) -> Trial<Vec<Matrix<Rational>>> {
    let balls = own.iter().zip(other).map(|(own, other)| coordinates(own, other)).collect::<Trial<Vec<_>>>()?;
    let mut entries = recognition::proportional_integers(&balls.concat()).ok_or(Fault::TooFewDigits)?.into_iter();
    let lattice = |part: &Part| {
        let size = part.coefficients.len();
        let smaller = matrix::hermite((0..size).map(|_| entries.by_ref().take(size).collect::<Vec<Integer>>()));
        let index: Integer = smaller.iter().enumerate().map(|(i, row)| &row[i]).product();
        let part_of_index = &index / big::prime_to(&index, primes.iter().product());
        let multiples = matrix::map(&matrix::identity::<Integer>(size), |entry| entry * &part_of_index);
        matrix::rational(&matrix::hermite([smaller, multiples].concat()))
    };
    Ok(own.iter().map(lattice).collect())
}
