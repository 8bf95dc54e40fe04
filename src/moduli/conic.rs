//! Rational points on a conic whose determinant is far too large to factor.
//!
//! At a prime, let the Gram matrix have the elementary exponents (0, a, b). On the vectors that it kills modulo p^a the
//! form has the exponents (0, a, b - a), and for a = 0, on those that it kills modulo p, (0, 0, b - 2). The first step needs
//! no factorisation, and the second only a square factor (Simon, *Solving quadratic equations using reduced unimodular
//! quadratic forms*).

use std::array::from_fn;

use super::scaling::{coprime_factors, part_at};
use crate::arith::matrix::{self, Matrix};
use crate::arith::small::REAL_PLACE;
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, certify};
use crate::pari;

/// A primitive integral form, and the basis in which a given form is a multiple of it.
pub struct Conic {
    gram: Matrix<Integer>,
    basis: Matrix<Integer>,
}

impl Conic {
    pub fn new(gram: &[[Rational; 3]; 3]) -> Self {
        let gram = matrix::clear_denominators(&gram.clone().map(Vec::from)).0;
        Self { gram, basis: matrix::identity(3) }.restricted(&matrix::identity(3))
    }

    fn restricted(&self, basis: &Matrix<Integer>) -> Self {
        let gram = matrix::product(&matrix::product(basis, &self.gram), &matrix::transpose(basis));
        let primitive = |rows: Matrix<Integer>| {
            let content = big::content(rows.iter().flatten());
            matrix::map(&rows, |entry| entry / &content)
        };
        Self { gram: primitive(gram), basis: primitive(matrix::product(basis, &self.basis)) }
    }

    fn cofactor(&self, i: usize, j: usize) -> Integer {
        let entry = |row: usize, column: usize| &self.gram[(i + row) % 3][(j + column) % 3];
        entry(1, 1) * entry(2, 2) - entry(1, 2) * entry(2, 1)
    }

    fn determinant(&self) -> Integer {
        (0..3).map(|j| &self.gram[0][j] * self.cofactor(0, j)).sum()
    }

    /// The form on its kernel modulo an integer.
    fn on_kernel(&self, modulus: &Integer) -> Self {
        let mut basis: Matrix<Integer> = matrix::identity(3);
        for column in &self.gram {
            // Euclid's algorithm leaves one vector of the basis that can fail this congruence.
            let value = |v: &Vec<Integer>| big::modulo(&v.iter().zip(column).map(|(a, b)| a * b).sum(), modulus);
            for other in 1..3 {
                let (a, b) = (value(&basis[0]), value(&basis[other]));
                if !b.is_zero() {
                    let (gcd, u, v) = big::extended_gcd(&a, &b);
                    let pair = [basis[0].clone(), basis[other].clone()];
                    basis[0] = matrix::combination(&[u, v], &pair);
                    basis[other] = matrix::combination(&[-b / &gcd, a / &gcd], &pair);
                }
            }
            let factor = modulus / big::gcd(&value(&basis[0]), modulus);
            basis[0].iter_mut().for_each(|entry| *entry *= &factor);
        }
        self.restricted(&matrix::hermite(basis))
    }

    /// The same conic without the square factors of its determinant that some integers, which are not zero, help to find.
    pub fn minimised(mut self, hints: &[Integer]) -> Result<Self> {
        loop {
            let common = big::content(&(0..9).map(|place| self.cofactor(place / 3, place % 3)).collect::<Vec<_>>());
            if common.is_one() {
                break;
            }
            self = self.on_kernel(&common);
        }
        let determinant = self.determinant();
        let factors =
            coprime_factors(hints.iter().map(|hint| part_at(hint, &determinant)).chain([determinant.clone()]))?;
        let root: Integer = factors.iter().map(|p| p.pow(big::split_off(&determinant, p).0 / 2)).product();
        Ok(self.on_kernel(&root))
    }

    /// Three quadratics that run through the conic in its first coordinates, or the places at which it has no point.
    ///
    /// # Errors
    /// If the determinant is too hard to factor.
    pub fn parametrisation(&self) -> Result<std::result::Result<[[Rational; 3]; 3], Vec<Integer>>> {
        let determinant = self.determinant();
        let primes = big::prime_divisors(&(&determinant * 2))?;
        // The form is isotropic where the Hilbert symbol of these is 1.
        let (a, b) = (-self.cofactor(2, 2), -&self.gram[0][0] * determinant);
        let mut places: Vec<Integer> = Vec::new();
        if !a.is_zero() && !b.is_zero() {
            places.extend((big::is_negative(&a) && big::is_negative(&b)).then_some(REAL_PLACE.into()));
            places.extend(primes.into_iter().filter(|p| big::hilbert_symbol(&a, &b, p) < 0));
        }
        let quadratics = pari::parametrise_conic(&self.gram)?;
        certify!(
            places.len().is_multiple_of(2) && quadratics.is_some() == places.is_empty(),
            "Mestre's conic defies Hasse's principle"
        );
        let coefficient = |q: &[[Integer; 3]; 3], i: usize, power: usize| {
            (0..3).map(|row| &q[row][power] * &self.basis[row][i]).sum::<Integer>().into()
        };
        Ok(quadratics.map(|q| from_fn(|i| from_fn(|power| coefficient(&q, i, power)))).ok_or(places))
    }
}
