//! A lattice of coordinates for a double cover of an elliptic curve, at odd primes of good reduction.
//!
//! If x0 comes from the elliptic curve, the other coordinates embed that curve with degree g - 1, and x0^2 is a quadric
//! in them. From genus 9 on even the cubics of the whole curve are unstable, but the quadrics of the elliptic curve are
//! not. So those are minimised, and x0 is then scaled until x0^2 is a quadric that does not vanish modulo the prime.

use super::ideal::Piece;
use super::minimisation::{self, Block};
use crate::arith::matrix::{self, Matrix};
use crate::arith::{Integer, Rational, big, relations};

/// The annihilator of a piece on its monomials without x0, which come last.
fn without_first(piece: &Piece) -> Piece {
    let start = piece.monomials.partition_point(|monomial| monomial[0] == 0);
    let lowered = |monomial: &Vec<usize>| monomial.iter().map(|variable| variable - 1).collect();
    Piece {
        monomials: piece.monomials[start..].iter().map(lowered).collect(),
        annihilator: piece.annihilator.iter().map(|row| row[start..].to_vec()).collect(),
    }
}

/// For each block, a basis in which the elliptic curve is better at some primes. None if the quadrics are not those of
/// such a cover, or if none is found.
pub fn minimise(quadrics: &[Piece], blocks: &[Block], primes: &[i64]) -> Option<Vec<Matrix<Rational>>> {
    let (first, rest) = blocks.split_first().filter(|(first, _)| first.variables.len() == 1)?;
    let mut pieces: Vec<Piece> = quadrics.iter().map(without_first).collect();
    pieces.retain(|piece| !piece.monomials.is_empty());
    let rank: usize = pieces.iter().map(|piece| relations::generic_echelon(&piece.annihilator).1.len()).sum();
    if rank != 2 * (rest.last()?.variables.end - first.variables.end) {
        return None;
    }
    for piece in &mut pieces {
        piece.annihilator = relations::saturation(&matrix::hermite(piece.annihilator.clone()));
    }
    let lowered =
        |block: &Block| Block { variables: block.variables.start - 1..block.variables.end - 1, ..block.clone() };
    let bases = minimisation::minimise(&pieces, &rest.iter().map(lowered).collect::<Vec<_>>(), primes)?;
    Some([vec![matrix::identity(1)], bases].concat())
}

/// The number by which x0 must then be multiplied, which is a product of powers of those primes.
pub fn scale(quadrics: &[Piece], primes: &[i64]) -> Rational {
    let piece = quadrics.iter().find(|piece| piece.monomials[0] == [0, 0]).expect("x0^2 is a monomial");
    let square: Integer = big::content(piece.annihilator.iter().map(|row| &row[0]));
    let others = matrix::hermite(matrix::transpose(&without_first(piece).annihilator));
    let index: Integer = others.iter().filter_map(|row| row.iter().find(|entry| !entry.is_zero())).product();
    let root = |n: &Integer, prime: i64| Integer::from(prime).pow(big::split_off(n, &prime.into()).0 / 2);
    primes.iter().fold(Rational::ONE, |product, &prime| product * big::ratio(root(&index, prime), root(&square, prime)))
}
