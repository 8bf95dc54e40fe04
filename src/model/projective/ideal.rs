//! The ideal of a projective curve, one degree and one character at a time.
//!
//! Monomials of different characters never meet in one relation. A piece of the ideal is held by its annihilator, whose
//! rank grows only like the genus.

use std::collections::BTreeMap;

use crate::arith::form::{self, Form};
use crate::arith::matrix::{self, Matrix};
use crate::arith::signs::Signs;
use crate::arith::{Integer, big};
use crate::error::Result;
use crate::linear::relations::{self, PRIME};
use crate::quaternion::atkin_lehner::Character;

/// The monomials of one degree and character, and all the integral linear forms on them that vanish on the ideal.
#[derive(Clone, Debug)]
pub struct Piece {
    pub monomials: Vec<Vec<usize>>,
    pub annihilator: Matrix<Integer>,
}

/// The monomials of a degree in variables that have some characters, in lexicographic order for each character.
pub fn monomials(characters: &[Character], degree: usize) -> Vec<Vec<Vec<usize>>> {
    let mut groups: BTreeMap<Character, Vec<Vec<usize>>> = BTreeMap::new();
    for monomial in form::monomials(characters.len(), degree) {
        groups
            .entry(monomial.iter().fold(Character::ONE, |product, &i| product * characters[i]))
            .or_default()
            .push(monomial);
    }
    groups.into_values().collect()
}

/// The same as pieces of the whole ring.
pub fn bare_pieces(characters: &[Character], degree: usize) -> Vec<Piece> {
    monomials(characters, degree).into_iter().map(|monomials| Piece { monomials, annihilator: Vec::new() }).collect()
}

/// The dimension of the coordinate ring in the degree of some pieces.
pub fn rank(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.annihilator.len()).sum()
}

/// Signs for the variables that depend only on the ideal, up to the signs that preserve it.
pub fn canonical_signs(pieces: &[Piece], variables: usize) -> Vec<i64> {
    let mut signs = Signs::default();
    for Piece { monomials, annihilator } in pieces {
        let (rows, pivots) = relations::generic_echelon(annihilator);
        for (row, pivot) in rows.iter().zip(pivots) {
            for (&entry, monomial) in row.iter().zip(monomials).filter(|&(&entry, _)| entry != 0) {
                signs.prefer(monomials[pivot].iter().chain(monomial).copied(), 2 * entry > PRIME);
            }
        }
    }
    (0..variables).map(|variable| signs.of(variable)).collect()
}

impl Piece {
    pub fn degree(&self) -> usize {
        self.monomials[0].len()
    }

    /// The same piece once the variables are multiplied by some signs.
    pub fn change_signs(&mut self, signs: &[i64]) {
        for row in &mut self.annihilator {
            row.iter_mut()
                .zip(&self.monomials)
                .for_each(|(entry, monomial)| *entry *= monomial.iter().map(|&i| signs[i]).product::<i64>());
        }
    }

    /// The primitive forms with some rows of coefficients.
    pub fn forms(&self, coefficients: Matrix<Integer>) -> Vec<Form> {
        let terms = |row: Vec<Integer>| self.monomials.iter().zip(row).filter(|(_, c)| !c.is_zero());
        coefficients.into_iter().map(|row| Form::new(terms(row).map(|(m, c)| (m.clone(), c))).primitive()).collect()
    }

    /// A small basis over Z of this piece of the ideal.
    pub fn equations(&self) -> Result<Vec<Form>> {
        Ok(self.forms(relations::kernel(&self.annihilator, self.monomials.len())?))
    }

    /// The coefficients of the product of a form and a monomial, if it lies in this piece.
    pub fn coefficients(&self, form: &Form, factor: &[usize]) -> Option<Vec<Integer>> {
        let mut row = Vec::new();
        for (monomial, coefficient) in form.terms() {
            let mut product = [monomial, factor].concat();
            product.sort_unstable();
            let place = self.monomials.binary_search(&product).ok()?;
            row.resize(self.monomials.len(), Integer::ZERO);
            row[place] = coefficient.clone();
        }
        Some(row)
    }

    /// The multiples in this piece of those among some forms that have one degree less.
    pub fn multiples(&self, forms: &[Form], variables: usize) -> Matrix<Integer> {
        let lower = forms.iter().filter(|form| form.degree() + 1 == self.degree());
        lower.flat_map(|form| (0..variables).filter_map(move |i| self.coefficients(form, &[i]))).collect()
    }

    /// The generators that this piece needs, besides the multiples of some forms of one degree less, over Q and modulo each
    /// of some primes.
    pub fn new_equations(&self, lower: &[Form], variables: usize, primes: &[i64]) -> Result<Vec<Form>> {
        let mut known = self.multiples(lower, variables);
        let mut found = relations::complement(&self.annihilator, &known, self.monomials.len())?;
        known.extend(found.clone());
        let full = self.monomials.len() - self.annihilator.len();
        let mut primes = primes.to_vec();
        primes.retain(|&prime| relations::rank_modulo(&known, prime) < full);
        if !primes.is_empty() {
            let candidates = relations::kernel(&self.annihilator, self.monomials.len())?;
            // The last primes may find that the cubics of the first will do.
            for prime in primes {
                let columns = matrix::transpose(&[&known[..], &candidates].concat());
                let (_, pivots) = relations::echelon_modulo(&columns, prime);
                let new = pivots.iter().filter_map(|pivot| pivot.checked_sub(known.len()));
                let new: Matrix<Integer> = new.map(|index| candidates[index].clone()).collect();
                known.extend(new.clone());
                found.extend(new);
            }
        }
        Ok(self.forms(found))
    }
}

/// The primes outside a level modulo which some quadrics have fewer independent multiples than over Q. The reduction there
/// is trigonal or a plane quintic, and its ideal needs cubics.
pub fn primes_that_need_cubics(quadrics: &[Form], characters: &[Character], level: i64) -> Result<Vec<i64>> {
    let mut primes = Vec::new();
    for piece in bare_pieces(characters, 3) {
        let multiples = piece.multiples(quadrics, characters.len());
        // The columns of a basis generate a lattice, whose index is that of the multiples in their saturation.
        let basis = matrix::hermite(matrix::transpose(&matrix::hermite(multiples)));
        let index: Integer = basis.iter().enumerate().map(|(i, row)| &row[i]).product();
        let factors = big::Factorisation::of(&big::prime_to(&index, level))?.primes;
        primes
            .extend(factors.iter().filter_map(|(prime, _)| i64::try_from(prime).ok()).filter(|&prime| prime <= PRIME));
    }
    primes.sort_unstable();
    primes.dedup();
    Ok(primes)
}
