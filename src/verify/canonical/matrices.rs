//! Linear algebra over a small finite field. A matrix is a list of rows and acts on row vectors.

use super::field::{Field, Residue, Vector};

pub fn unit_vector(length: usize, position: usize) -> Vector {
    let mut vector = vec![0; length];
    vector[position] = 1;
    vector
}

pub fn is_zero(vector: &[Residue]) -> bool {
    vector.iter().fold(0, |any, entry| any | entry) == 0
}

impl Field {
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
        coefficients.iter().zip(rows).for_each(|(&factor, row)| self.add_multiple(&mut sum, factor, row.as_ref()));
        self.reduce_all(&sum)
    }

    /// The value of a polynomial whose constant term comes first.
    pub fn value(self, polynomial: &[Residue], x: Residue) -> Residue {
        polynomial.iter().rev().fold(0, |value, &c| self.multiply_add(value, x, c))
    }

    /// Whether a product of polynomials that are not zero has no repeated root.
    pub fn is_squarefree(self, factors: &[Vector]) -> bool {
        let times = |f: Vector, g: &Vector| {
            let shifts = (0..g.len()).map(|power| [&vec![0; power], &f[..]].concat());
            self.combination(g, shifts, f.len() + g.len() - 1)
        };
        let mut f = factors.iter().fold(vec![1], times);
        let term = |power: usize| self.multiply_add(self.residue(&power.into()), f[power], 0);
        let mut g: Vector = (1..f.len()).map(term).collect();
        // Euclid's algorithm.
        while let Some(degree) = g.iter().rposition(|&c| c != 0) {
            let divisor = self.scaled(&g[..=degree], self.negative(self.inverse(g[degree])));
            let mut rest: Vec<u32> = f.iter().map(|&c| c.into()).collect();
            for shift in (0..f.len() - degree).rev() {
                let factor = self.reduce(rest[shift + degree]);
                self.add_multiple(&mut rest[shift..], factor, &divisor);
            }
            (f, g) = (divisor, self.reduce_all(&rest[..degree]));
        }
        f.len() == 1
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
    field: Field,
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
    pub fn new(field: Field, width: usize) -> Self {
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
            self.field.add_multiple(&mut sum, factor, row);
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
