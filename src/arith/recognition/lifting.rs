//! The short vectors of the lattice L_n of all (c, v) with v = cX modulo p^n, by imposing a few digits at a time.
//!
//! Suppose that the first vectors of a basis of L_k lie in L_n. Then L_n is spanned by them and by p^(n - k) times the
//! others, since that sublattice has the right index. So the last digits cost no reduction, and any rival is at least
//! p^(n - k) times as long as the least Gram-Schmidt vector of those others.

use super::MARGIN_BITS;
use crate::arith::floating::{self, EXACT, Overflow, Vector};
use crate::arith::matrix::{self, Matrix};
use crate::arith::{Integer, big, small};

/// The bits of one column that are imposed between two reductions, unless the prime has more.
const STEP_BITS: u32 = 14;
/// The constant of Lovasz. A lower one is no quicker, and at 0.7 rounding ruins a basis of 170 vectors.
const LOVASZ: f64 = 0.92;
/// A gap of the full margin shows when no more than so many bits are left.
const LAST_BITS: usize = MARGIN_BITS / 2;

/// The difference of cX and v in one column.
fn defect(vector: &Vector, rows: &[Vec<Integer>], column: usize) -> Integer {
    let mut sum = Integer::from(-vector.entries[rows.len() + column] as i64);
    vector.entries.iter().zip(rows).for_each(|(&entry, row)| sum += &row[column] * entry as i64);
    sum
}

/// Passes to the sublattice on which a linear form with some values vanishes modulo a power of a prime.
fn restrict(basis: &mut [Vector], values: &[i64], prime: i64, power: i64) -> Result<(), Overflow> {
    let pivot = values.iter().position(|value| value % prime != 0).ok_or(Overflow)?;
    let (inverse, entries) = (small::inverse_modulo(values[pivot], power), basis[pivot].entries.clone());
    for (index, (vector, value)) in basis.iter_mut().zip(values).enumerate() {
        let factor = if index == pivot { 1 - power } else { value * inverse % power };
        floating::subtract_multiple(&mut vector.entries, factor as f64, &entries);
    }
    // Some bits are left for the reduction.
    if basis.iter().all(|vector| vector.is_below(EXACT / 256.0)) { Ok(()) } else { Err(Overflow) }
}

/// As [`small_combinations`](super::small_combinations), unless they are too large for floats.
pub fn short_vectors(
    rows: &[Vec<Integer>],
    prime: i64,
    modulus: &Integer,
) -> Result<Option<Matrix<Integer>>, Overflow> {
    let (rank, columns) = (rows.len(), rows[0].len());
    let mut basis: Vec<Vector> = matrix::identity(rank + columns).into_iter().map(Vector::new).collect();
    let step = prime.pow((1i64 << STEP_BITS).ilog(prime).max(1));
    let (mut imposed, mut left) = (Integer::ONE, modulus.clone());
    while big::bits(&left) > LAST_BITS {
        // 1. The next digits of each column.
        for column in 0..columns {
            let value = |vector: &Vector| big::residue(&(defect(vector, rows, column) / &imposed), step);
            let values: Vec<i64> = basis.iter().map(value).collect();
            restrict(&mut basis, &values, prime, step)?;
            floating::orthonormalise(&mut basis, 1.0);
            floating::reduce(&mut basis, LOVASZ)?;
        }
        (imposed, left) = (imposed * step, left / step);

        // 2. Whether the first vectors satisfy all the digits, and by how much the rivals are longer.
        let is_exact =
            |vector: &Vector| (0..columns).all(|column| big::divides(modulus, &defect(vector, rows, column)));
        if basis[..rank].iter().rev().all(is_exact) {
            floating::orthonormalise(&mut basis, 1.0);
            let rival = (rank..rank + columns).map(|i| basis[i].coordinates[i].abs()).fold(f64::INFINITY, f64::min);
            let short = &basis[..rank];
            let bound = (rival.log2() + big::log2(&left) - MARGIN_BITS as f64).exp2();
            let has_gap = short.iter().all(|vector| floating::dot(&vector.entries, &vector.entries).sqrt() <= bound);
            let combination = |vector: &Vector| vector.entries[..rank].iter().map(|&c| (c as i64).into()).collect();
            return Ok(has_gap.then(|| short.iter().map(combination).collect()));
        }
    }
    Ok(None)
}
