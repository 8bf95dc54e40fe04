//! A basis of a lattice of coordinates in which the equations are small.
//!
//! The equations of one degree form a lattice, whose covolume is that of its annihilator. From a basis that is already
//! reduced for the Petersson product, one variable is added to another for as long as that covolume falls.

use std::ops::Range;

use super::ideal::Piece;
use super::substitution::{self, Places, Substitution};
use crate::arith::matrix::{self, Matrix};
use crate::arith::{Integer, big};

/// The search is left out where one pass through the moves would take more multiplications than this.
const WORK: usize = 30_000_000;
/// The logarithm must fall by this much, so that rounding cannot decide a tie.
const TOLERANCE: f64 = 1e-5;
/// The quadrics of a bielliptic curve can shrink slowly for a long time.
const PASSES: usize = 12;

/// The logarithm of the covolume of the annihilators, given by their columns, after a substitution.
fn covolume(pieces: &[Piece], columns: &[Matrix<f64>], places: &Places, substitution: &Substitution) -> f64 {
    let mut total = 0.0;
    for (piece, columns) in pieces.iter().zip(columns) {
        let mut rows = vec![vec![0.0; columns.len()]; piece.annihilator.len()];
        for (index, monomial) in piece.monomials.iter().enumerate() {
            places.expand(monomial, substitution, |place, factor| {
                rows.iter_mut().zip(&columns[place]).for_each(|(row, entry)| row[index] += factor as f64 * entry);
            });
        }
        while let Some(last) = rows.pop() {
            let square = matrix::float_dot(&last, &last);
            total += square.ln() / 2.0;
            for row in &mut rows {
                let factor = matrix::float_dot(row, &last) / square;
                row.iter_mut().zip(&last).for_each(|(entry, other)| *entry -= factor * other);
            }
        }
    }
    total
}

/// Changes the variables within some blocks so that the covolume falls, and gives the rows of the change in each block.
pub fn reduce(pieces: &mut Vec<Piece>, blocks: &[Range<usize>]) -> Vec<Matrix<Integer>> {
    let variables = blocks.last().map_or(0, |block| block.end);
    let mut changes: Vec<Matrix<Integer>> = blocks.iter().map(|block| matrix::identity(block.len())).collect();
    let pairs = |(index, block): (usize, &Range<usize>)| {
        let block = block.clone();
        block.clone().flat_map(move |i| {
            block.clone().filter(move |&j| j != i).flat_map(move |j| [(index, i, j, 1), (index, i, j, -1)])
        })
    };
    let moves: Vec<(usize, usize, usize, i64)> = blocks.iter().enumerate().flat_map(pairs).collect();
    let cost: usize = pieces.iter().map(|piece| piece.annihilator.len().pow(2) * piece.monomials.len()).sum();
    if moves.is_empty() || moves.len() * cost > WORK {
        return changes;
    }
    let places = Places::new(pieces, variables);
    let approximate = |pieces: &[Piece]| -> Vec<Matrix<f64>> {
        pieces.iter().map(|piece| matrix::transpose(&matrix::map(&piece.annihilator, big::float))).collect()
    };
    let mut columns = approximate(pieces);
    let mut least = covolume(pieces, &columns, &places, &substitution::identity(variables));
    let mut idle = 0;
    for &(block, i, j, sign) in moves.iter().cycle().take(PASSES * moves.len()) {
        let mut substitution = substitution::identity(variables);
        substitution[i].push((j, sign));
        let next = covolume(pieces, &columns, &places, &substitution);
        idle += 1;
        if next < least - TOLERANCE {
            *pieces = pieces.iter().map(|piece| places.substitute(piece, &substitution, |_| 1)).collect();
            let (change, start) = (&mut changes[block], blocks[block].start);
            change[i - start] = change[i - start].iter().zip(&change[j - start]).map(|(a, b)| a + b * sign).collect();
            (columns, least, idle) = (approximate(pieces), next, 0);
        } else if idle == moves.len() {
            break;
        }
    }
    changes
}
