//! The ideal of a projective curve, one degree and one character at a time.
//!
//! Monomials of different characters never meet in one relation. A piece of the ideal is held by its annihilator, whose
//! rank grows only like the genus.

use std::collections::BTreeMap;

use crate::arith::Integer;
use crate::arith::form::Form;
use crate::arith::matrix::Matrix;
use crate::arith::relations::{self, PRIME};
use crate::arith::signs::Signs;
use crate::error::Result;
use crate::quaternion::atkin_lehner::Character;

/// The monomials of one degree and character, and all the integral linear forms on them that vanish on the ideal.
#[derive(Clone, Debug)]
pub struct Piece {
    pub monomials: Vec<Vec<usize>>,
    pub annihilator: Matrix<Integer>,
}

/// The monomials of a degree in variables that have some characters, in lexicographic order for each character.
pub fn monomials(characters: &[Character], degree: usize) -> Vec<Vec<Vec<usize>>> {
    let mut all: Vec<Vec<usize>> = vec![Vec::new()];
    for _ in 0..degree {
        let longer = |old: &Vec<usize>| {
            (old.last().copied().unwrap_or(0)..characters.len())
                .map(|next| [&old[..], &[next]].concat())
                .collect::<Vec<_>>()
        };
        all = all.iter().flat_map(longer).collect();
    }
    let mut groups: BTreeMap<Character, Vec<Vec<usize>>> = BTreeMap::new();
    for monomial in all {
        groups
            .entry(monomial.iter().fold(Character::ONE, |product, &i| product * characters[i]))
            .or_default()
            .push(monomial);
    }
    groups.into_values().collect()
}

/// The dimension of the coordinate ring in the degree of some pieces.
pub fn rank(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.annihilator.len()).sum()
}

/// Signs for the variables that depend only on the ideal, up to the signs that preserve it.
pub fn canonical_signs(pieces: &[Piece], variables: usize) -> Vec<i64> {
    let mut signs = Signs::default();
    for Piece { monomials, annihilator } in pieces {
        let (rows, pivots) = relations::modular_echelon(annihilator);
        for (row, pivot) in rows.iter().zip(pivots) {
            for (&entry, monomial) in row.iter().zip(monomials).filter(|&(&entry, _)| entry != 0) {
                signs.prefer(monomials[pivot].iter().chain(monomial).copied(), 2 * entry > PRIME);
            }
        }
    }
    (0..variables).map(|variable| signs.of(variable)).collect()
}

impl Piece {
    /// The same piece once the variables are multiplied by some signs.
    pub fn change_signs(&mut self, signs: &[i64]) {
        for row in &mut self.annihilator {
            row.iter_mut()
                .zip(&self.monomials)
                .for_each(|(entry, monomial)| *entry *= monomial.iter().map(|&i| signs[i]).product::<i64>());
        }
    }

    fn forms(&self, coefficients: Matrix<Integer>) -> Vec<Form> {
        coefficients.into_iter().map(|row| Form::new(self.monomials.iter().cloned().zip(row)).primitive()).collect()
    }

    /// A small basis over Z of this piece of the ideal.
    pub fn equations(&self) -> Result<Vec<Form>> {
        Ok(self.forms(relations::kernel(&self.annihilator, self.monomials.len())?))
    }

    /// The generators that this piece needs besides the multiples of some forms of one degree less.
    pub fn new_equations(&self, lower: &[Form], variables: usize) -> Result<Vec<Form>> {
        let multiple = |form: &Form, variable: usize| {
            let mut row = vec![Integer::ZERO; self.monomials.len()];
            for (monomial, coefficient) in form.terms() {
                let mut product = [monomial, &[variable]].concat();
                product.sort_unstable();
                row[self.monomials.binary_search(&product).ok()?] = coefficient.clone();
            }
            Some(row)
        };
        let known: Matrix<Integer> =
            lower.iter().flat_map(|form| (0..variables).filter_map(move |i| multiple(form, i))).collect();
        Ok(self.forms(relations::complement(&self.annihilator, &known, self.monomials.len())?))
    }
}
