//! Gaussian elimination, written once over any [`Ring`]. A matrix is a list of rows, and acts on row vectors.
//!
//! Over Z/p^n only units are pivots, so a rank is that modulo p. Over Q_p a row counts as dependent when all that is
//! left of it may be zero: the rank is a lower bound, and the caller judges whether the remainder is small enough.

pub mod relations;
#[cfg(test)]
mod tests;

use crate::arith::Integer;
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::matrix::{self, Matrix};
use crate::arith::ring::{Residues, Ring};

pub fn unit_vector<R: Ring>(ring: R, length: usize, position: usize) -> Vec<R::Element> {
    let mut vector = vec![ring.zero(); length];
    vector[position] = ring.one();
    vector
}

pub fn product<R: Ring>(ring: R, left: &[Vec<R::Element>], right: &[Vec<R::Element>]) -> Matrix<R::Element> {
    left.iter().map(|row| ring.combination(row, right, right.first().map_or(0, Vec::len))).collect()
}

/// The span of some vectors, which grows by one at a time.
pub struct Echelon<R: Ring> {
    ring: R,
    width: usize,
    /// Each row is 1 at its pivot and 0 at the pivots of the earlier rows. Its last zeros are left out, so over an exact
    /// field it ends at its pivot.
    rows: Vec<(usize, Vec<R::Element>)>,
}

/// A free module modulo a span.
pub struct Quotient<E> {
    /// The positions of the unit vectors that form a basis. Over an exact field they are the earliest that do.
    pub basis: Vec<usize>,
    /// Each unit vector in that basis. The columns are a basis of the kernel of the span.
    pub images: Matrix<E>,
}

impl<R: Ring> Echelon<R> {
    pub fn new(ring: R, width: usize) -> Self {
        Self { ring, width, rows: Vec::new() }
    }

    /// The span of some vectors.
    pub fn of(ring: R, width: usize, vectors: impl IntoIterator<Item: AsRef<[R::Element]>>) -> Self {
        let mut span = Self::new(ring, width);
        for vector in vectors {
            span.insert(vector.as_ref());
        }
        span
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The vector that is congruent to a given one and zero at each pivot.
    pub fn remainder(&self, vector: &[R::Element]) -> Vec<R::Element> {
        let ring = self.ring;
        let mut sums: Vec<R::Sum> = vector.iter().map(|entry| ring.unreduced(entry)).collect();
        sums.resize(self.width, ring.unreduced(&ring.zero()));
        for (pivot, row) in &self.rows {
            let factor = ring.negative(&ring.reduce(&sums[*pivot]));
            ring.add_multiple(&mut sums, &factor, row);
        }
        ring.reduce_all(&sums)
    }

    /// Adds a vector and returns its pivot, if its remainder has one.
    pub fn insert(&mut self, vector: &[R::Element]) -> Option<usize> {
        let rest = (self.rank() < self.width).then(|| self.remainder(vector))?;
        let rest = &rest[..=rest.iter().rposition(|entry| !self.ring.is_zero(entry))?];
        let (pivot, inverse) = self.ring.pivot(rest)?;
        self.rows.push((pivot, self.ring.scaled(rest, &inverse)));
        Some(pivot)
    }

    /// The positions that are no pivots.
    pub fn free_positions(&self) -> Vec<usize> {
        let mut is_free = vec![true; self.width];
        self.rows.iter().for_each(|(pivot, _)| is_free[*pivot] = false);
        (0..self.width).filter(|&position| is_free[position]).collect()
    }

    pub fn quotient(self) -> Quotient<R::Element> {
        let (ring, basis) = (self.ring, self.free_positions());
        let mut images = vec![Vec::new(); self.width];
        for (index, &position) in basis.iter().enumerate() {
            images[position] = unit_vector(ring, basis.len(), index);
        }
        // Besides its own pivot, a row involves only the basis and the pivots of later rows.
        for (pivot, row) in self.rows.iter().rev() {
            images[*pivot] = ring.combination(row, &images, basis.len()).iter().map(|a| ring.negative(a)).collect();
        }
        Quotient { basis, images }
    }
}

/// The reduced echelon form of some rows, and its pivot columns. Over an exact field each row starts at its pivot.
pub fn echelon<R: Ring>(ring: R, mut rows: Matrix<R::Element>) -> (Matrix<R::Element>, Vec<usize>) {
    let width = rows.first().map_or(0, Vec::len);
    rows.iter_mut().for_each(|row| row.reverse());
    let mut reduced = Echelon::new(ring, width);
    for (pivot, row) in Echelon::of(ring, width, rows).rows.into_iter().rev() {
        reduced.rows.push((pivot, reduced.remainder(&row)));
    }
    reduced.rows.sort_by_key(|(pivot, _)| width - pivot);
    reduced.rows.into_iter().map(|(pivot, row)| (row.into_iter().rev().collect(), width - 1 - pivot)).unzip()
}

/// A basis of the solutions of some equations, each with an unknown at which it is 1 and the others are 0. Those unknowns
/// are the ones that are no pivots of the [`echelon`] form.
pub fn kernel<R: Ring>(ring: R, mut equations: Matrix<R::Element>, unknowns: usize) -> Vec<(usize, Vec<R::Element>)> {
    equations.iter_mut().for_each(|row| row.reverse());
    let Quotient { basis, mut images } = Echelon::of(ring, unknowns, equations).quotient();
    images.reverse();
    basis.into_iter().map(|position| unknowns - 1 - position).zip(matrix::transpose(&images)).rev().collect()
}

/// The inverse of a square matrix over an exact ring, if it has one.
pub fn inverse<R: Ring>(ring: R, rows: &[Vec<R::Element>]) -> Option<Matrix<R::Element>> {
    let size = rows.len();
    let mut graph = Echelon::new(ring, 2 * size);
    for (index, row) in rows.iter().enumerate() {
        let mut relation = [&vec![ring.zero(); size], &row[..]].concat();
        relation[index] = ring.negative(&ring.one());
        graph.insert(&relation).filter(|&pivot| pivot >= size)?;
    }
    Some(graph.quotient().images.split_off(size))
}

/// Factors whose product is the characteristic polynomial of a square matrix over a finite field, up to a constant.
/// There is just one exactly when the first unit vector is cyclic.
///
/// Each is the least polynomial that takes a unit vector into the span of the images of the earlier ones (Krylov).
pub fn characteristic_factors<R: Ring>(field: R, rows: &[Vec<R::Element>]) -> Vec<FinitePolynomial<R>> {
    let size = rows.len();
    // A row of the span is a polynomial f, followed by the image of the unit vector under f.
    let offset = size + 1;
    let mut span = Echelon::new(field, offset + size);
    let mut factors = Vec::new();
    for start in 0..size {
        if span.rank() == size {
            break;
        }
        span.rows.iter_mut().for_each(|(_, row)| row[..offset].fill(field.zero()));
        let mut next = [unit_vector(field, offset, 0), unit_vector(field, size, start)].concat();
        while span.insert(&next).is_some_and(|pivot| pivot >= offset) {
            let (polynomial, vector) = span.rows[span.rank() - 1].1.split_at(offset);
            next = [&[field.zero()], &polynomial[..size], &field.combination(vector, rows, size)].concat();
        }
        factors.extend(span.rows.pop().filter(|(degree, _)| *degree > 0).map(|(_, f)| FinitePolynomial::new(field, f)));
    }
    factors
}

/// The largest exponent of a prime in an elementary divisor of a matrix whose columns are independent, if it is less
/// than `precision`. So `Some(0)` with precision 1 says that the columns are independent modulo the prime.
pub fn last_elementary_exponent(rows: &[Vec<Integer>], prime: i64, precision: usize) -> Option<usize> {
    let mut rows = rows.to_vec();
    for exponent in 0..precision {
        let ring = &Residues::new(prime, precision - exponent);
        let mut span = Echelon::new(ring, rows.first()?.len());
        rows.retain(|row| span.insert(row).is_none());
        let free = span.free_positions();
        if free.is_empty() {
            return Some(exponent);
        }
        // The prime divides what is left, and so all the remaining elementary divisors.
        let divided = |rest: Vec<Integer>| free.iter().map(|&column| &rest[column] / prime).collect();
        rows = rows.iter().map(|row| divided(span.remainder(row))).collect();
    }
    None
}
