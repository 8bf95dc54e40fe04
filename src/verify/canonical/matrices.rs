//! Linear algebra modulo an odd prime below 2^10.
//!
//! Residues take 16 bits and sums of their products 32, so up to 4096 rows are added before one reduction, in loops
//! that the compiler turns into vector instructions. A matrix is a list of rows and acts on row vectors.

use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::{Integer, big, small};

/// The primes are below this bound.
pub const PRIME_BOUND: i64 = 1 << 10;

pub type Residue = u16;
pub type Vector = Vec<Residue>;

#[derive(Clone, Copy, Debug)]
pub struct PrimeField {
    p: u32,
    /// The floor of 2^32 / p, for Barrett's reduction.
    reciprocal: u32,
}

/// Adds a multiple of a row to the start of an unreduced sum.
#[inline]
pub fn add_multiple(sum: &mut [u32], factor: Residue, row: &[Residue]) {
    if factor != 0 {
        for (total, &entry) in sum[..row.len()].iter_mut().zip(row) {
            *total = total.wrapping_add(u32::from(factor).wrapping_mul(u32::from(entry)));
        }
    }
}

/// The unreduced scalar product.
#[inline]
pub fn dot(first: &[Residue], second: &[Residue]) -> u32 {
    first.iter().zip(second).fold(0, |sum, (&a, &b)| sum.wrapping_add(u32::from(a).wrapping_mul(u32::from(b))))
}

pub fn unit_vector(length: usize, position: usize) -> Vector {
    let mut vector = vec![0; length];
    vector[position] = 1;
    vector
}

pub fn is_zero(vector: &[Residue]) -> bool {
    vector.iter().fold(0, |any, entry| any | entry) == 0
}

impl PrimeField {
    pub fn new(p: i64) -> Self {
        assert!((3..PRIME_BOUND).contains(&p));
        Self { p: p as u32, reciprocal: ((1 << 32) / p) as u32 }
    }

    pub fn order(self) -> i64 {
        self.p.into()
    }

    pub fn elements(self) -> std::ops::Range<Residue> {
        0..self.p as Residue
    }

    #[inline]
    pub fn reduce(self, n: u32) -> Residue {
        let quotient = (u64::from(n).wrapping_mul(u64::from(self.reciprocal)) >> 32) as u32;
        let rest = n.wrapping_sub(quotient.wrapping_mul(self.p)) as Residue;
        rest.min(rest.wrapping_sub(self.p as Residue))
    }

    pub fn reduce_all(self, sum: &[u32]) -> Vector {
        sum.iter().map(|&n| self.reduce(n)).collect()
    }

    pub fn residue(self, n: &Integer) -> Residue {
        big::residue(n, self.order()) as Residue
    }

    pub fn negative(self, a: Residue) -> Residue {
        if a == 0 { 0 } else { self.p as Residue - a }
    }

    pub fn inverse(self, a: Residue) -> Residue {
        small::inverse_modulo(a.into(), self.order()) as Residue
    }

    pub fn scaled(self, vector: &[Residue], factor: Residue) -> Vector {
        vector.iter().map(|&entry| self.reduce(u32::from(entry).wrapping_mul(factor.into()))).collect()
    }

    pub fn difference(self, first: &[Residue], second: &[Residue]) -> Vector {
        self.combination(&[1, self.negative(1)], [first, second], first.len())
    }

    /// The combination of some rows with given coefficients, as a vector of a given length.
    pub fn combination<R: AsRef<[Residue]>>(
        self,
        coefficients: &[Residue],
        rows: impl IntoIterator<Item = R>,
        length: usize,
    ) -> Vector {
        let mut sum = vec![0; length];
        coefficients.iter().zip(rows).for_each(|(&factor, row)| add_multiple(&mut sum, factor, row.as_ref()));
        self.reduce_all(&sum)
    }

    /// The value of a polynomial whose constant term comes first.
    pub fn value(self, polynomial: &[Residue], x: Residue) -> Residue {
        polynomial.iter().rev().fold(0, |value, &c| self.reduce(u32::from(value) * u32::from(x) + u32::from(c)))
    }

    /// Whether a product of polynomials has no repeated root.
    pub fn is_squarefree(self, factors: &[Vector]) -> bool {
        let polynomial = |f: &[Residue]| FinitePolynomial::new(f.iter().map(|&c| i64::from(c)), &self.order());
        factors.iter().fold(polynomial(&[1]), |product, factor| product.times(&polynomial(factor))).is_squarefree()
    }

    /// The inverse of a square matrix, if it has one.
    pub fn inverse_matrix(self, rows: &[Vector]) -> Option<Vec<Vector>> {
        let size = rows.len();
        let mut graph = Echelon::new(self, 2 * size);
        for (index, row) in rows.iter().enumerate() {
            let relation = [&self.scaled(&unit_vector(size, index), self.negative(1))[..], row].concat();
            graph.insert(&relation).filter(|&pivot| pivot >= size)?;
        }
        Some(graph.quotient().images.split_off(size))
    }

    /// Factors whose product is the characteristic polynomial of a square matrix, up to a constant. There is just one
    /// exactly when the first unit vector is cyclic.
    ///
    /// Each is the least polynomial that takes a unit vector into the span of the images of the earlier ones (Krylov).
    pub fn characteristic_factors(self, rows: &[Vector]) -> Vec<Vector> {
        let size = rows.len();
        // A row of the span is a polynomial f, followed by the image of the unit vector under f.
        let offset = size + 1;
        let mut span = Echelon::new(self, offset + size);
        let mut factors = Vec::new();
        for start in 0..size {
            if span.rank() == size {
                break;
            }
            span.rows.iter_mut().for_each(|row| row[..offset].fill(0));
            let mut next = [unit_vector(offset, 0), unit_vector(size, start)].concat();
            while span.insert(&next).is_some_and(|pivot| pivot >= offset) {
                let (polynomial, vector) = span.rows[span.rank() - 1].split_at(offset);
                next = [&[0], &polynomial[..size], &self.combination(vector, rows, size)].concat();
            }
            factors.extend(span.rows.pop().filter(|factor| factor.len() > 1));
        }
        factors
    }
}

/// The span of some vectors. Each row ends at its pivot, which is 1, and is zero at the pivots of the earlier rows.
pub struct Echelon {
    field: PrimeField,
    width: usize,
    rows: Vec<Vector>,
}

/// A vector space modulo a span.
pub struct Quotient {
    /// The positions of the unit vectors that form a basis. They are the earliest that do.
    pub basis: Vec<usize>,
    /// Each unit vector in that basis.
    pub images: Vec<Vector>,
}

impl Echelon {
    pub fn new(field: PrimeField, width: usize) -> Self {
        Self { field, width, rows: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The vector that is congruent to a given one and zero at each pivot.
    pub fn remainder(&self, vector: &[Residue]) -> Vector {
        let mut sum: Vec<u32> = vector.iter().map(|&entry| entry.into()).collect();
        sum.resize(self.width, 0);
        for row in &self.rows {
            let factor = self.field.negative(self.field.reduce(sum[row.len() - 1]));
            add_multiple(&mut sum, factor, row);
        }
        self.field.reduce_all(&sum)
    }

    /// Adds a vector, and returns the new pivot unless it was in the span.
    pub fn insert(&mut self, vector: &[Residue]) -> Option<usize> {
        let rest = self.remainder(vector);
        let pivot = rest.iter().rposition(|&entry| entry != 0)?;
        self.rows.push(self.field.scaled(&rest[..=pivot], self.field.inverse(rest[pivot])));
        Some(pivot)
    }

    /// The positions that are no pivots.
    pub fn free_positions(&self) -> Vec<usize> {
        let mut is_free = vec![true; self.width];
        self.rows.iter().for_each(|row| is_free[row.len() - 1] = false);
        (0..self.width).filter(|&position| is_free[position]).collect()
    }

    pub fn quotient(mut self) -> Quotient {
        let basis = self.free_positions();
        let mut images = vec![Vector::new(); self.width];
        basis.iter().enumerate().for_each(|(index, &position)| images[position] = unit_vector(basis.len(), index));
        self.rows.sort_unstable_by_key(Vec::len);
        for row in &self.rows {
            let pivot = row.len() - 1;
            let earlier = self.field.combination(&row[..pivot], &images, basis.len());
            images[pivot] = earlier.into_iter().map(|entry| self.field.negative(entry)).collect();
        }
        Quotient { basis, images }
    }
}
