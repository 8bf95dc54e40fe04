//! Hecke operators on the differentials of one character, and their eigenvectors over Q.

use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, certify, fail};
use crate::pari;

/// A matrix over Q whose eigenvalues are algebraic integers.
pub struct Operator {
    numerators: Matrix<Integer>,
    denominator: Integer,
}

impl Operator {
    pub fn new(rows: &[Vec<Rational>]) -> Self {
        let (numerators, denominator) = matrix::clear_denominators(rows);
        Self { numerators, denominator }
    }

    /// The sum of some operators with weights.
    pub fn combination(operators: &[Self], weights: &[i64]) -> Self {
        let denominator = operators.iter().map(|t| &t.denominator).fold(Integer::ONE, big::lcm);
        let factors: Vec<Integer> =
            operators.iter().zip(weights).map(|(t, w)| &denominator / &t.denominator * w).collect();
        let row = |i: usize| {
            matrix::combination(&factors, &operators.iter().map(|t| t.numerators[i].clone()).collect::<Vec<_>>())
        };
        Self { numerators: (0..operators[0].numerators.len()).map(row).collect(), denominator }
    }

    pub fn characteristic_polynomial(&self) -> Result<Polynomial> {
        let scaled = Polynomial::new(pari::characteristic_polynomial(&self.numerators)?);
        let stretch = Polynomial::x().scaled(&self.denominator);
        let polynomial = scaled.composed(scaled.degree(), &stretch, &Polynomial::one()).primitive();
        certify!(polynomial.leading().is_one(), "a Hecke operator has an eigenvalue that is not an algebraic integer");
        Ok(polynomial)
    }

    /// A non-zero multiple of the image of a vector under f(T).
    fn apply(&self, f: &Polynomial, vector: &[Integer]) -> Vec<Integer> {
        let mut image = vec![Integer::ZERO; vector.len()];
        let mut scale = Integer::ONE;
        for coefficient in f.coefficients().iter().rev() {
            image = matrix::combination(&image, &self.numerators);
            let factor = coefficient * &scale;
            image.iter_mut().zip(vector).for_each(|(total, entry)| *total += &factor * entry);
            scale *= &self.denominator;
        }
        image
    }

    /// A non-zero vector in the image of f(T).
    pub fn vector_in_image(&self, f: &Polynomial) -> Result<Vec<Integer>> {
        for unit in matrix::identity::<Integer>(self.numerators.len()) {
            let image = self.apply(f, &unit);
            let content = big::content(&image);
            if !content.is_zero() {
                return Ok(image.iter().map(|entry| entry / &content).collect());
            }
        }
        fail!(CheckFailed, "a Hecke operator has a smaller minimal polynomial than its eigenvalues allow")
    }

    /// The characteristic polynomial on a simple Hecke module of some dimension, from one of its non-zero vectors. It is
    /// a power of one of the given irreducible polynomials: the one that kills the vector.
    pub fn polynomial_on(&self, vector: &[Integer], dimension: usize, factors: &[Polynomial]) -> Result<Polynomial> {
        let mut candidates = factors.iter().filter(|f| dimension.is_multiple_of(f.degree()));
        match candidates.find(|f| self.apply(f, vector).iter().all(Integer::is_zero)) {
            Some(f) => Ok(f.pow(dimension / f.degree())),
            None => fail!(CheckFailed, "a Hecke operator does not preserve the space of a newform"),
        }
    }
}
