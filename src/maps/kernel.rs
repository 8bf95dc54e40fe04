//! The kernel of a large p-adic matrix, and a small rational vector in it.
//!
//! [`Echelon`] follows the precision of every entry, and is ten times as slow as elimination on bare digits. With pivots
//! of least valuation among all the entries that are left, none is needed: those entries stay known modulo the p^n of
//! the input. Only the division of each row by its pivot loses digits, and that is done with balls.

use crate::arith::matrix::Matrix;
use crate::arith::padic::{Padic, PadicField};
use crate::arith::radix::Radix;
use crate::arith::{Integer, big, recognition};
use crate::progress;
use crate::uniformisation::cm_points::confirmed_integers;
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::span::{Echelon, combination};

/// The dimension of a lattice that is still quick to reduce.
const LATTICE_DIMENSION: usize = 36;

/// A matrix modulo a power of p. Each row holds the words of its entries, one after another.
struct Residues {
    radix: Radix,
    words: usize,
    rows: Matrix<u64>,
}

impl Residues {
    /// The multiple by a power of p that is integral and known to a whole number of words.
    fn new(rows: &[Vec<Padic>]) -> Trial<Self> {
        let radix = rows[0][0].field().radix;
        let least = |size: fn(&Padic) -> i64| rows.iter().flatten().map(size).min().unwrap_or(0);
        let words = ((least(Padic::precision) - least(Padic::valuation)) as usize).div_ceil(radix.width);
        if words == 0 {
            return Err(Fault::TooFewDigits);
        }
        let exponent = (words * radix.width) as i64 - least(Padic::precision);
        let digits = |row: &Vec<Padic>| {
            row.iter().try_fold(Vec::new(), |mut all, entry| {
                all.extend(entry.shifted(exponent).digits(words)?);
                Ok(all)
            })
        };
        Ok(Self { radix, words, rows: rows.iter().map(digits).collect::<Trial<_>>()? })
    }

    fn entry(&self, row: usize, column: usize) -> &[u64] {
        &self.rows[row][column * self.words..][..self.words]
    }

    /// The valuation, row and column of a pivot for what is left after so many steps. None has less than `floor`.
    fn pivot(&self, rank: usize, floor: usize) -> Option<(usize, usize, usize)> {
        let columns = rank..self.rows[0].len() / self.words;
        let places = || (rank..self.rows.len()).flat_map(|row| columns.clone().map(move |column| (row, column)));
        let sized = |(row, column)| (self.radix.valuation(self.entry(row, column)), row, column);
        let least = places().map(sized).find(|pivot| pivot.0 == floor).or_else(|| places().map(sized).min());
        least.filter(|pivot| pivot.0 < self.words * self.radix.width)
    }

    /// Clears the column below a pivot on the diagonal.
    fn eliminate(&mut self, field: &'static PadicField, rank: usize, valuation: usize) -> Trial<()> {
        let (radix, words) = (self.radix, self.words);
        let lowered = |entry: &[u64]| {
            let mut digits = entry.to_vec();
            radix.shift_down(&mut digits, valuation);
            digits
        };
        let scale = -&field.approximation(&lowered(self.entry(rank, rank))).inverse()?;
        let (above, below) = self.rows.split_at_mut(rank + 1);
        let (mut factor, mut sum) = (vec![0; words], vec![0; words]);
        for row in below.iter_mut().map(|row| &mut row[rank * words..]) {
            radix.multiply_add(&mut factor, &[], [(&lowered(&row[..words]), scale.digits(words)?)]);
            for (entry, upper) in row.chunks_exact_mut(words).zip(above[rank][rank * words..].chunks_exact(words)) {
                radix.multiply_add(&mut sum, entry, [(&factor, upper)]);
                entry.copy_from_slice(&sum);
            }
        }
        Ok(())
    }
}

/// A basis of the vectors that some rows take to zero.
pub fn kernel(rows: &[Vec<Padic>]) -> Trial<Matrix<Padic>> {
    let (field, width) = (rows[0][0].field(), rows[0].len());
    let (mut matrix, mut columns) = (Residues::new(rows)?, Vec::from_iter(0..width));
    let (mut rank, mut level, words) = (0, 0, matrix.words);
    while let Some((valuation, row, column)) = matrix.pivot(rank, level) {
        progress::advance(rank, width);
        matrix.rows.swap(rank, row);
        columns.swap(rank, column);
        matrix.rows.iter_mut().for_each(|row| (0..words).for_each(|i| row.swap(rank * words + i, column * words + i)));
        matrix.eliminate(field, rank, valuation)?;
        (rank, level) = (rank + 1, valuation);
    }
    if rank < width {
        recognition::vanishes(&field.approximation(&vec![0; words]), level as i64)?;
    }
    let solution = |free: usize| {
        let mut known: Vec<Padic> =
            (0..width).map(|column| field.integer(i128::from(column == columns[free]))).collect();
        for row in (0..rank).rev() {
            let term = |column: usize| &field.approximation(matrix.entry(row, column)) * &known[columns[column]];
            let sum = (row + 1..rank).fold(term(free), |sum, column| &sum + &term(column));
            let pivot = field.approximation(matrix.entry(row, row));
            let [sum, unit] = [&sum, &pivot].map(|x| x.shifted(-pivot.valuation()));
            known[columns[row]] = -&(&sum * &unit.inverse()?);
        }
        Ok(known)
    };
    (rank..width).map(solution).collect()
}

/// A small rational vector in the kernel of some rows, unless that is zero.
pub fn relation(rows: &[Vec<Padic>]) -> Trial<Option<Vec<Integer>>> {
    let (width, mut basis) = (rows[0].len(), kernel(rows)?);
    let rank = basis.len();
    if rank > 1 {
        // With e further coordinates, the short vectors need 1 + rank/e times their own digits.
        let further = (4 * rank + 3).min(LATTICE_DIMENSION.saturating_sub(rank)).max(4 + rank / 2).min(width - rank);
        let echelon = Echelon::new(basis, width)?;
        let short = echelon.short_vectors(further).ok_or(Fault::TooFewDigits)?;
        basis = short.iter().map(|coefficients| combination(coefficients, &echelon.rows)).collect();
    }
    let vectors: Matrix<Integer> = basis.iter().map(|balls| confirmed_integers(balls)).collect::<Trial<_>>()?;
    Ok(vectors.into_iter().min_by_key(|vector| vector.iter().map(big::bits).sum::<usize>()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{matrix, small};

    #[test]
    fn a_rational_relation_is_found_and_a_changed_entry_destroys_it() {
        for prime in [2, 7] {
            // The columns have many valuations, and the last is 3 times the first less 5 times the second.
            let field = PadicField::new(prime, 5);
            let entry = |i: usize, j: usize| Integer::from(small::scatter(20 * i + j)) * Integer::from(prime).pow(j);
            let row = |i: usize| (0..9).map(|j| entry(i, j)).chain([entry(i, 0) * 3 - entry(i, 1) * 5]).collect();
            let mut rows = matrix::map(&(0..12).map(row).collect::<Matrix<Integer>>(), |c| field.large_integer(c));
            let found = relation(&rows).unwrap().unwrap();
            assert_eq!(found, [3, -5, 0, 0, 0, 0, 0, 0, 0, -1].map(|c| c * found[0].signum()));
            rows[4][9] = &rows[4][9] + &field.integer(1).shifted(40);
            assert_eq!(relation(&rows), Ok(None));
        }
    }
}
