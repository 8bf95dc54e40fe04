//! Lattice reduction in floating point (Lenstra, Lenstra and Lovasz), for bases whose entries are exact in a float.
//!
//! A basis is kept nearly reduced while its lattice changes by a few bits at a time, so no entry grows large. Rounding can
//! only make it less reduced. Sums are taken in a fixed order, so the results are the same on every machine.

use super::matrix::Matrix;
use super::vectorised;

/// Integers below this are exact in a float, and so is the difference of two.
pub const EXACT: f64 = (1u64 << 52) as f64;

/// An entry is no longer exact in a float.
#[derive(Clone, Copy, Debug)]
pub struct Overflow;

/// A dot product in so many interleaved sums.
#[inline(always)]
fn interleaved<const LANES: usize>(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) =
        (left.as_chunks::<LANES>(), right[..left.len()].as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for index in 0..left.len() {
        for lane in 0..LANES {
            sums[lane] += left[index][lane] * right[index][lane];
        }
    }
    let (mut total, mut rest) = (0.0, 0.0);
    for sum in &sums {
        total += sum;
    }
    for index in 0..left_rest.len() {
        rest += left_rest[index] * right_rest[index];
    }
    total + rest
}

#[inline]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    if left.len() < 96 {
        interleaved::<4>(left, right)
    } else {
        vectorised!(left.len(), interleaved::<16>(left, right))
    }
}

#[inline(always)]
fn subtract(row: &mut [f64], factor: f64, other: &[f64]) {
    let other = &other[..row.len()];
    for index in 0..row.len() {
        row[index] -= factor * other[index];
    }
}

#[inline]
pub fn subtract_multiple(row: &mut [f64], factor: f64, other: &[f64]) {
    vectorised!(row.len(), subtract(row, factor, other));
}

/// A vector of integers.
#[derive(Clone)]
pub struct Vector {
    pub entries: Vec<f64>,
    /// Its coordinates on the orthonormal basis of Gram and Schmidt.
    pub coordinates: Vec<f64>,
}

impl Vector {
    pub fn new(entries: Vec<f64>) -> Self {
        Self { entries, coordinates: Vec::new() }
    }

    #[inline(always)]
    pub fn is_below(&self, bound: f64) -> bool {
        let mut is_below = true;
        for entry in &self.entries {
            is_below &= entry.abs() < bound;
        }
        is_below
    }

    /// Subtracts the nearest multiples of some vectors, the last first.
    #[inline(always)]
    pub fn reduce(&mut self, basis: &[Self]) -> Result<(), Overflow> {
        let mut has_moved = false;
        for index in (0..basis.len()).rev() {
            let other = &basis[index];
            if self.coordinates[index].abs() > 0.51 * other.coordinates[index].abs() {
                let factor = (self.coordinates[index] / other.coordinates[index]).round();
                subtract(&mut self.coordinates[..index + 1], factor, &other.coordinates);
                subtract(&mut self.entries, factor, &other.entries);
                has_moved = true;
            }
        }
        if has_moved && !self.is_below(EXACT) { Err(Overflow) } else { Ok(()) }
    }
}

/// Computes the coordinates of a basis whose first entries have a weight, and gives the orthonormal vectors.
pub fn orthonormalise(basis: &mut [Vector], weight: f64) -> Matrix<f64> {
    let (mut axes, size): (Matrix<f64>, usize) = (Vec::new(), basis.len());
    for (index, vector) in basis.iter_mut().enumerate() {
        let mut rest = vector.entries.clone();
        rest[0] *= weight;
        vector.coordinates = vec![0.0; size];
        for (coordinate, axis) in vector.coordinates.iter_mut().zip(&axes) {
            *coordinate = dot(&rest, axis);
            subtract_multiple(&mut rest, *coordinate, axis);
        }
        let length = dot(&rest, &rest).sqrt();
        vector.coordinates[index] = length;
        axes.push(rest.into_iter().map(|entry| entry / length).collect());
    }
    axes
}

/// Raises the square of that weight by some amount. It takes one rotation for each axis, and no new orthonormal basis.
pub fn raise_weight(basis: &mut [Vector], square: f64) {
    let mut rotations: Vec<[f64; 2]> = Vec::new();
    for vector in basis {
        let mut rest = vector.entries[0] * square.sqrt();
        for (own, [cosine, sine]) in vector.coordinates.iter_mut().zip(&rotations) {
            (*own, rest) = (cosine * *own + sine * rest, cosine * rest - sine * *own);
        }
        let own = &mut vector.coordinates[rotations.len()];
        let length = (*own * *own + rest * rest).sqrt();
        rotations.push([*own / length, rest / length]);
        *own = length;
    }
}

/// Reduces a basis whose coordinates are known, for a constant of Lovasz. Rotations keep them triangular.
pub fn reduce(basis: &mut [Vector], lovasz: f64) -> Result<(), Overflow> {
    vectorised!(basis.len(), swap_and_shorten(basis, lovasz))
}

#[inline(always)]
fn swap_and_shorten(basis: &mut [Vector], lovasz: f64) -> Result<(), Overflow> {
    // The vectors before `index` are reduced. One that has just moved down is short against all that lie below it.
    let (mut index, mut is_short) = (1, false);
    while index < basis.len() {
        let (lower, upper) = basis.split_at_mut(index);
        if !is_short {
            upper[0].reduce(lower)?;
        }
        let (along, across) = (upper[0].coordinates[index - 1], upper[0].coordinates[index]);
        let square = along * along + across * across;
        if square >= lovasz * lower[index - 1].coordinates[index - 1].powi(2) {
            (index, is_short) = (index + 1, false);
            continue;
        }
        if !square.is_normal() {
            return Err(Overflow);
        }
        basis.swap(index - 1, index);
        let (cosine, sine) = (along / square.sqrt(), across / square.sqrt());
        for vector in &mut basis[index - 1..] {
            let pair = &mut vector.coordinates[index - 1..index + 1];
            (pair[0], pair[1]) = (cosine * pair[0] + sine * pair[1], cosine * pair[1] - sine * pair[0]);
        }
        (index, is_short) = ((index - 1).max(1), index > 1);
    }
    Ok(())
}
