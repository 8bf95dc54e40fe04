//! The changes of variables that the search is made of. Each keeps the involutions diagonal.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::generators::{SIZE_BOUND, Term};
use crate::arith::bits::BitSet;
use crate::model::projective::ideal::Piece;
use crate::quaternion::atkin_lehner::{Character, Involution};

enum Kind {
    /// x_i becomes x_i + sign x_j.
    Shear { i: usize, j: usize, sign: i64 },
    /// Some variables are multiplied by a prime.
    Scaling { prime: i64, is_scaled: Vec<bool> },
}

pub struct Move {
    kind: Kind,
    /// Its action on the coefficients of each piece.
    terms: OnceCell<Vec<Vec<Term>>>,
}

impl Move {
    fn new(kind: Kind) -> Self {
        Self { kind, terms: OnceCell::new() }
    }

    /// The additions of a variable to another of its character, and the subtractions.
    pub fn shears(characters: &[Character]) -> Vec<Self> {
        let pairs = (0..characters.len()).flat_map(|i| (0..characters.len()).map(move |j| (i, j)));
        let pairs = pairs.filter(|&(i, j)| i != j && characters[i] == characters[j]);
        pairs.flat_map(|(i, j)| [1, -1].map(|sign| Self::new(Kind::Shear { i, j, sign }))).collect()
    }

    /// The products and quotients by some primes of one variable, of those of one character, or of an eigenspace.
    pub fn scalings(characters: &[Character], primes: &[i64]) -> Vec<Self> {
        let eigenspace = |w: Involution| characters.iter().map(|character| character.value(w) < 0).collect();
        let rank = characters.iter().map(|character| u32::BITS - character.bits().leading_zeros()).max();
        let mut sets: Vec<Vec<bool>> = Involution::all(rank.unwrap_or(0) as usize).map(eigenspace).collect();
        for (i, own) in characters.iter().enumerate() {
            sets.push((0..characters.len()).map(|j| i == j).collect());
            sets.push(characters.iter().map(|character| character == own).collect());
        }
        let with_complement = |set: Vec<bool>| [set.iter().map(|is_in| !is_in).collect(), set];
        let mut sets: BTreeSet<Vec<bool>> = sets.into_iter().flat_map(with_complement).collect();
        sets.retain(|set| set.contains(&true) && set.contains(&false));
        let pairs = primes.iter().filter(|&&prime| prime < SIZE_BOUND as i64);
        let pairs = pairs.flat_map(|&prime| sets.iter().map(move |set| (prime, set.clone())));
        pairs.map(|(prime, is_scaled)| Self::new(Kind::Scaling { prime, is_scaled })).collect()
    }

    /// The prime at which it changes the lattice.
    pub fn prime(&self) -> Option<i64> {
        match self.kind {
            Kind::Shear { .. } => None,
            Kind::Scaling { prime, .. } => Some(prime),
        }
    }

    /// The image of a monomial, less the monomial itself.
    fn increment(&self, monomial: &[usize]) -> Vec<(Vec<usize>, i64)> {
        match &self.kind {
            &Kind::Shear { i, j, sign } => {
                // The binomial theorem: one more x_i becomes x_j in each term.
                let exponent = monomial.iter().filter(|&&variable| variable == i).count() as i64;
                let (mut image, mut factor) = (monomial.to_vec(), 1);
                let term = |k: i64| {
                    let place = image.partition_point(|&variable| variable < i);
                    image[place] = j;
                    image.sort_unstable();
                    factor = factor * sign * (exponent - k) / (k + 1);
                    (image.clone(), factor)
                };
                (0..exponent).map(term).collect()
            }
            Kind::Scaling { prime, is_scaled } => {
                let exponent = monomial.iter().filter(|&&variable| is_scaled[variable]).count();
                vec![(monomial.to_vec(), prime.pow(exponent as u32) - 1)]
            }
        }
    }

    pub fn terms(&self, pieces: &[&Piece]) -> &[Vec<Term>] {
        let on_piece = |piece: &&Piece| {
            let mut terms = Vec::new();
            for (source, monomial) in piece.monomials.iter().enumerate() {
                for (image, factor) in self.increment(monomial) {
                    let target = piece.monomials.binary_search(&image).expect("a move keeps the characters");
                    terms.push(Term { source, target, factor: factor as f64 });
                }
            }
            terms
        };
        self.terms.get_or_init(|| pieces.iter().map(on_piece).collect())
    }

    /// Applies it to a square matrix, which has a row for each present variable with its coefficients in the first ones.
    pub fn compose(&self, rows: &mut [i64], variables: usize) {
        match &self.kind {
            &Kind::Shear { i, j, sign } => {
                (0..variables).for_each(|k| rows[j * variables + k] += sign * rows[i * variables + k]);
            }
            Kind::Scaling { prime, is_scaled } => {
                let scaled = rows.chunks_mut(variables).zip(is_scaled).filter(|(_, is_scaled)| **is_scaled);
                scaled.flat_map(|(row, _)| row).for_each(|entry| *entry *= prime);
                if rows.iter().all(|entry| entry % prime == 0) {
                    rows.iter_mut().for_each(|entry| *entry /= prime);
                }
            }
        }
    }
}
