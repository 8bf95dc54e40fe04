//! Recognition of a subspace of Q_p^n that is defined over Q.
//!
//! The entries of its echelon form are quotients of large minors, even when the subspace has a basis of small integer
//! vectors. So that basis is sought directly. With r pivots and e more coordinates, the integer vectors that lie in the
//! subspace modulo p^n form a lattice of determinant p^(ne), and the true ones are its r shortest. They are accepted only
//! with the gap that [recognition] demands, and every further coordinate must then be a small fraction.

use super::precision::{Fault, Trial};
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::Padic;
use crate::arith::{Integer, Rational, recognition, small};

/// A basis whose row i is 1 at pivot i, 0 at the other pivots, and integral in the columns that could be pivots.
pub struct Echelon {
    pub rows: Matrix<Padic>,
    pub pivots: Vec<usize>,
    /// The columns that could be pivots come first.
    width: usize,
}

/// The combination of some rows with integer coefficients.
pub fn combination(coefficients: &[Integer], rows: &[Vec<Padic>]) -> Vec<Padic> {
    let field = rows[0][0].field();
    let mut sum = vec![field.integer(0); rows[0].len()];
    for (coefficient, row) in coefficients.iter().zip(rows).filter(|(c, _)| !c.is_zero()) {
        let factor = field.large_integer(coefficient);
        sum.iter_mut().zip(row).for_each(|(total, entry)| total.add_product(&factor, entry));
    }
    sum
}

impl Echelon {
    /// Eliminates with pivots of least valuation among so many columns, until what is left of those vanishes.
    /// [`crate::linear`] takes the rows as they come. Here the pivot is sought among all of them, since the values at CM
    /// points are congruent in high degree, and only rising pivots tell a small remainder from one that vanishes.
    pub fn new(mut rows: Matrix<Padic>, width: usize) -> Trial<Self> {
        let mut pivots: Vec<usize> = Vec::new();
        let mut level = i64::MIN;
        // Arithmetic is quickest among integers.
        let pole = -rows.iter().flat_map(|row| &row[..width]).map(Padic::valuation).fold(0, i64::min);
        rows.iter_mut().flatten().filter(|_| pole > 0).for_each(|entry| *entry = entry.shifted(pole));
        while pivots.len() < rows.len().min(width) {
            let rank = pivots.len();
            let places = || {
                let columns = (0..width).filter(|column| !pivots.contains(column));
                columns.flat_map(|column| (rank..rows.len()).map(move |index| (index, column)))
            };
            let size = |&(index, column): &(usize, usize)| {
                Some(&rows[index][column]).filter(|x| !x.may_be_zero()).map(Padic::valuation)
            };
            // The least valuation never falls, so the search for one as low as the last may stop at the first.
            let next = places().find(|place| size(place).is_some_and(|valuation| valuation <= level));
            let Some((index, column)) =
                next.or_else(|| places().filter(|place| size(place).is_some()).min_by_key(size))
            else {
                for (index, column) in places() {
                    recognition::vanishes(&rows[index][column], level.max(pole))?;
                }
                break;
            };
            level = rows[index][column].valuation();
            rows.swap(rank, index);
            pivots.push(column);
            let inverse = rows[rank][column].inverse()?;
            let pivot: Vec<Padic> = std::mem::take(&mut rows[rank]).iter().map(|entry| entry * &inverse).collect();
            let open: Vec<usize> = (0..pivot.len()).filter(|j| !pivots.contains(j)).collect();
            for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                let factor = -&std::mem::replace(&mut row[column], inverse.field().integer(0));
                open.iter().for_each(|&j| row[j].add_product(&factor, &pivot[j]));
            }
            rows[rank] = pivot;
        }
        rows.truncate(pivots.len());
        Ok(Self { rows, pivots, width })
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The columns that could be pivots and are not.
    pub fn free_columns(&self) -> Vec<usize> {
        (0..self.width).filter(|column| !self.pivots.contains(column)).collect()
    }

    /// The coordinates at the pivots of the short vectors, from so many more coordinates.
    pub fn short_vectors(&self, extra: usize) -> Option<Matrix<Integer>> {
        // Sums of the free columns with scattered signs generate them better than a few of the columns do.
        let free = self.free_columns();
        let coordinate = |row: &[Padic], j: usize| {
            let others =
                free[extra..].iter().filter(|&&column| small::scatter(column * self.width + j).is_multiple_of(4));
            others.fold(row[free[j]].clone(), |sum, &column| {
                if small::scatter(column + j).is_multiple_of(2) { &sum + &row[column] } else { &sum - &row[column] }
            })
        };
        let balls: Vec<Padic> = self.rows.iter().flat_map(|row| (0..extra).map(|j| coordinate(row, j))).collect();
        let (residues, modulus) = recognition::residues(&balls)?;
        let rows: Matrix<Integer> = residues.chunks(extra).map(<[_]>::to_vec).collect();
        recognition::small_combinations(&rows, balls[0].field().radix.prime, &modulus)
    }

    /// A basis over Q with small entries, and the same vectors in the remaining columns, where they are p-adic.
    pub fn rational_basis(&self) -> Trial<(Matrix<Rational>, Matrix<Padic>)> {
        let (rank, available) = (self.rank(), self.width - self.rank());
        let attempt = |extra: usize| {
            let short = if extra == 0 || rank == 0 { matrix::identity(rank) } else { self.short_vectors(extra)? };
            let (mut exact, mut remaining) = (Vec::new(), Vec::new());
            for coefficients in &short {
                let mut row = combination(coefficients, &self.rows);
                remaining.push(row.split_off(self.width));
                exact.push(row.iter().map(recognition::rational).collect::<Option<_>>()?);
            }
            Some((exact, remaining))
        };
        let [few, many] = [4 + rank / 8, 4 + rank / 2].map(|extra| extra.min(available));
        attempt(few).or_else(|| (many > few).then(|| attempt(many))?).ok_or(Fault::TooFewDigits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::padic::PadicField;

    #[test]
    fn a_rational_subspace_is_found_and_another_is_not() {
        let small_entry = |i: usize, j: usize| Integer::from(small::scatter(100 * i + j) % 199) - 99;
        let basis: Matrix<Integer> = (0..20).map(|i| (0..50).map(|j| small_entry(i, j)).collect()).collect();
        for prime in [2, 7] {
            // The minors have 150 bits, and two words are enough.
            let field = PadicField::new(prime, 2);
            let mut rows = matrix::map(&basis, |entry| field.large_integer(entry));
            let (found, _) = Echelon::new(rows.clone(), 50).unwrap().rational_basis().unwrap();
            assert_eq!(matrix::echelon(&found), matrix::echelon(&matrix::rational(&basis)));
            rows[3][47] = field.square_root(57).unwrap().unwrap();
            assert_eq!(Echelon::new(rows, 50).unwrap().rational_basis().err(), Some(Fault::TooFewDigits));
        }
    }
}
