//! The changes of variables that the search is made of. Each keeps the involutions diagonal.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::generators::{SIZE_BOUND, Term};
use crate::model::projective::ideal::{self, Piece};
use crate::model::projective::substitution::{self, Places, Substitution};
use crate::quaternion::atkin_lehner::{Character, Involution};

/// A piece that has equations, and the places of all the monomials of its degree.
pub struct Support<'p> {
    pub piece: &'p Piece,
    pub places: &'p Places,
}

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
        let mut sets: Vec<Vec<bool>> = ideal::involutions(characters.iter().copied()).map(eigenspace).collect();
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

    fn substitution(&self, variables: usize) -> Substitution {
        let mut substitution = substitution::identity(variables);
        match &self.kind {
            &Kind::Shear { i, j, sign } => substitution[i].push((j, sign)),
            Kind::Scaling { prime, is_scaled } => {
                (0..variables).filter(|&i| is_scaled[i]).for_each(|i| substitution[i][0].1 = *prime);
            }
        }
        substitution
    }

    pub fn terms(&self, supports: &[Support], variables: usize) -> &[Vec<Term>] {
        self.terms.get_or_init(|| {
            let substitution = self.substitution(variables);
            let on_piece = |support: &Support| {
                let mut terms = Vec::new();
                for (source, monomial) in support.piece.monomials.iter().enumerate() {
                    support.places.expand(monomial, &substitution, |target, factor| {
                        let factor = factor - i64::from(source == target);
                        terms.extend((factor != 0).then_some(Term { source, target, factor: factor as f64 }));
                    });
                }
                terms
            };
            supports.iter().map(on_piece).collect()
        })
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
