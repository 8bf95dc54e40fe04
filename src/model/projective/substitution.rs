//! Linear changes of the variables in the pieces of an ideal.

use super::ideal::Piece;
use crate::arith::matrix::{self, Matrix};
use crate::arith::{Integer, relations};

/// Each new variable as a sum of multiples of old ones of its own character.
pub type Substitution = Vec<Vec<(usize, i64)>>;

pub fn identity(variables: usize) -> Substitution {
    (0..variables).map(|variable| vec![(variable, 1)]).collect()
}

/// The place of each product of variables among the monomials of its piece.
pub struct Places {
    variables: usize,
    /// By the digits of the product to the base `variables`, in any order.
    table: Vec<usize>,
}

impl Places {
    pub fn new(pieces: &[Piece], variables: usize) -> Self {
        let degree = pieces[0].degree() as u32;
        let place = |code: usize| {
            let mut monomial: Vec<usize> = (0..degree).map(|digit| code / variables.pow(digit) % variables).collect();
            monomial.sort_unstable();
            pieces
                .iter()
                .find_map(|piece| piece.monomials.binary_search(&monomial).ok())
                .expect("every monomial is in a piece")
        };
        Self { variables, table: (0..variables.pow(degree)).map(place).collect() }
    }

    fn expand_from(
        &self,
        code: usize,
        factor: i64,
        rest: &[usize],
        substitution: &Substitution,
        add: &mut impl FnMut(usize, i64),
    ) {
        let Some((&first, rest)) = rest.split_first() else { return add(self.table[code], factor) };
        for &(variable, coefficient) in &substitution[first] {
            self.expand_from(code * self.variables + variable, factor * coefficient, rest, substitution, add);
        }
    }

    /// Gives each term of a monomial in the new variables: the place of an old monomial, and its coefficient.
    pub fn expand(&self, monomial: &[usize], substitution: &Substitution, mut add: impl FnMut(usize, i64)) {
        self.expand_from(0, 1, monomial, substitution, &mut add);
    }

    /// A piece in the new variables, each of its monomials multiplied by a scalar.
    pub fn substitute(&self, piece: &Piece, substitution: &Substitution, scalar: impl Fn(&[usize]) -> i64) -> Piece {
        let old = matrix::transpose(&piece.annihilator);
        let column = |monomial: &Vec<usize>| {
            let mut sum = vec![Integer::ZERO; piece.annihilator.len()];
            self.expand(monomial, substitution, |place, factor| {
                sum.iter_mut().zip(&old[place]).for_each(|(total, entry)| *total += entry * factor)
            });
            sum.into_iter().map(|entry| entry * scalar(monomial)).collect()
        };
        let annihilator = matrix::transpose(&piece.monomials.iter().map(column).collect::<Matrix<Integer>>());
        let is_unimodular = piece.monomials.iter().all(|monomial| scalar(monomial) == 1);
        Piece {
            monomials: piece.monomials.clone(),
            annihilator: if is_unimodular { annihilator } else { relations::saturation(&annihilator) },
        }
    }
}
