//! Smoothness over the algebraic closure of F_p, from the different of the curve over the line (s : t).
//!
//! The cokernel of the trace form is a module of length 6g - 6, and the characteristic polynomial of s on it is the
//! discriminant. Its length at a point exceeds that for the normalisation by twice the delta invariant. So if some
//! function has distinct eigenvalues on it, the curve is smooth. The converse holds only for a general map to the line, and
//! only if a general tangent is not a flex. The one smooth canonical curve whose points are all flexes is the Hermitian
//! quartic in characteristic 3, and it is known by its equation.

use super::{CoordinateRing, is_zero};
use crate::arith::finite_field::{FiniteField, Residue, Vector};
use crate::arith::finite_polynomial::FinitePolynomial;
use crate::arith::form::Form;
use crate::arith::ring::Ring;
use crate::linear::{self, Echelon, unit_vector};

/// A linear map from the ring to k\[s\], at t = 1. Block k holds the coefficient of s^k at each generator.
type Functional = Vector;

/// The highest degree of a generator.
const TOP: usize = 3;

/// A block without its last zeros. The high powers of s occur only with the first generators.
fn trimmed(block: &[Residue]) -> &[Residue] {
    &block[..block.iter().rposition(|&entry| entry != 0).map_or(0, |last| last + 1)]
}

/// Whether some forms are one plane quartic that is the sum of a_ij x_i x_j^3 modulo 3, for an invertible matrix. Its
/// derivatives are then the cubes of independent linear forms, so it is smooth.
pub fn is_hermitian_quartic(genus: usize, forms: &[Form]) -> bool {
    let ([form], 3) = (forms, genus) else { return false };
    let field = FiniteField::new(3, 1);
    let mut matrix = vec![vec![0; 3]; 3];
    for (monomial, coefficient) in form.terms() {
        match (monomial, field.image(coefficient)) {
            (_, 0) => {}
            (&[i, j, k, l] | &[j, k, l, i], entry) if j == k && k == l => matrix[i][j] = entry,
            _ => return false,
        }
    }
    linear::inverse(field, &matrix).is_some()
}

impl CoordinateRing {
    /// A functional, composed with multiplication by a generator.
    fn pulled_back(&self, functional: Functional, generator: usize) -> Functional {
        let rank = self.rank();
        self.words[generator].iter().fold(functional, |functional, &i| {
            let mut sum = vec![0u32; functional.len() + (TOP + 1) * rank];
            let blocks: Vec<&[Residue]> = functional.chunks(rank).map(trimmed).collect();
            for (j, product) in self.products[i].iter().enumerate() {
                for (k, block) in product.chunks(rank).map(trimmed).enumerate() {
                    for (l, values) in blocks.iter().enumerate() {
                        self.field.add_dot(&mut sum[(k + l) * rank + j], block, values);
                    }
                }
            }
            let mut result = self.field.reduce_all(&sum);
            result.truncate(rank * result.chunks(rank).rposition(|block| !is_zero(block)).map_or(0, |last| last + 1));
            result
        })
    }

    /// Whether the map to the line is unramified at infinity and its different is shown to be reduced.
    pub fn has_reduced_different(&self) -> bool {
        let rank = self.rank();
        let degree = |generator: usize| self.words[generator].len();

        // 1. The trace is the sum of the diagonal entries.
        let diagonal = (0..rank).map(|j| self.pulled_back(unit_vector(self.field, rank, j), j));
        let trace = self.field.combination(&vec![1; rank], diagonal, rank * (TOP + 1));

        // 2. The functionals modulo the rows of the trace form. Those of bounded degree are enough. They are ordered by
        // degree, and the places that stand for negative powers of s are set to zero.
        let place = |power: usize, generator: usize| (power + TOP - degree(generator)) * rank + generator;
        let width = (2 * TOP + 1) * rank;
        let placed = |functional: &Functional, shift: usize| {
            let mut row = vec![0; width];
            for (index, &value) in functional.iter().enumerate().filter(|(_, value)| **value != 0) {
                row[place(index / rank + shift, index % rank)] = value;
            }
            row
        };
        let mut rows = Echelon::new(self.field, width);
        for j in 0..rank {
            let functional = self.pulled_back(trace.clone(), j);
            for shift in 0..=TOP - degree(j) {
                rows.insert(&placed(&functional, shift));
            }
            for unused in (j..place(0, j)).step_by(rank) {
                rows.insert(&unit_vector(self.field, width, unused));
            }
        }
        let quotient = rows.quotient();

        // 3. The rows reduce every functional of the highest degree exactly when the fibre at infinity is unramified.
        if quotient.basis.len() != 3 * rank || quotient.basis.iter().any(|place| place + rank >= width) {
            return false;
        }

        // 4. The module is reduced if s or y has distinct eigenvalues on it.
        let times_s = |&position: &usize| quotient.images[position + rank].clone();
        let times_y = |&position: &usize| {
            let generator = position % rank;
            let power = position / rank + degree(generator) - TOP;
            let product = self.pulled_back(unit_vector(self.field, rank * (power + 1), rank * power + generator), 1);
            self.field.combination(&placed(&product, 0), &quotient.images, 3 * rank)
        };
        let separates = |matrix: Vec<Vector>| {
            let one = FinitePolynomial::new(self.field, vec![1]);
            linear::characteristic_factors(self.field, &matrix).iter().fold(one, |f, g| f.times(g)).is_squarefree()
        };
        separates(quotient.basis.iter().map(times_s).collect())
            || separates(quotient.basis.iter().map(times_y).collect())
    }
}
