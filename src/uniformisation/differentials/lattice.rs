//! The integral differentials, and a reduced basis of them that does not depend on p.
//!
//! A CM point has good reduction and an isogeny of degree q is etale away from q, so every period of an integral
//! differential is an algebraic integer times a fixed power of Omega. Conversely, a differential modulo a prime l of good
//! reduction seldom vanishes on all the periods and their Hecke translates. So these forms generate the dual of the
//! integral differentials, up to a scalar, at nearly every l. No derivative enters in weight 1, so the primes of the CM
//! discriminant d are no exception; but there Omega is known only up to sqrt(d).
//!
//! That gives four lattices: for each weight, and for Omega and Omega/sqrt(d). Each is a multiple of the true one, with
//! perhaps a few vectors too many, such as the Hasse invariant at 3. They are scaled to agree in most directions, and
//! intersected.

use super::rationality::{Functional, translate_counts, with_translates};
use crate::arith::matrix::{self, Matrix};
use crate::arith::signs::Signs;
use crate::arith::{Integer, Rational, big, small};
use crate::linear::relations::generic_echelon;
use crate::pari;
use crate::uniformisation::precision::{Fault, Trial};

/// A lattice that the Hecke operators preserve is reached in far fewer steps.
const CLOSURE_STEPS: usize = 64;

/// What is known exactly of the differentials of one character, on some basis.
#[derive(Clone, Debug)]
pub struct Arithmetic {
    /// Those of weight t and those of weight 2t, each up to a scalar that all the characters share.
    pub functionals: [Vec<Functional<Rational>>; 2],
    /// With a row for the image of each differential.
    pub hecke: Vec<Matrix<Rational>>,
}

/// The Hermite basis of the lattice that some rational vectors generate.
fn span(generators: &[Vec<Rational>]) -> Matrix<Rational> {
    let (numerators, denominator) = matrix::clear_denominators(generators);
    matrix::over(&matrix::hermite(numerators), &denominator)
}

fn invert(rows: &[Vec<Rational>]) -> Trial<Matrix<Rational>> {
    matrix::inverse(rows).ok_or(Fault::Contradiction("a lattice of differentials does not have full rank"))
}

impl Arithmetic {
    /// The same on another basis, given by its rows.
    pub fn rebased(&self, basis: &[Vec<Rational>]) -> Trial<Self> {
        let (inverse, columns) = (invert(basis)?, matrix::transpose(basis));
        let functionals = |list: &Vec<Functional<Rational>>| {
            let values: Matrix<Rational> = list.iter().map(|old| old.values.clone()).collect();
            let new = matrix::rational_product(&values, &columns).into_iter().zip(list);
            new.map(|(values, old)| Functional { values, ..*old }).collect()
        };
        Ok(Self {
            functionals: self.functionals.each_ref().map(functionals),
            hecke: self
                .hecke
                .iter()
                .map(|operator| matrix::rational_product(&matrix::rational_product(basis, operator), &inverse))
                .collect(),
        })
    }

    /// The lattice of linear forms that the periods of one weight and their translates generate, for Omega/sqrt(ramified).
    fn dual_lattice(&self, weight: usize, ramified: i64) -> Trial<Matrix<Rational>> {
        let form = |functional: &Functional<Rational>| {
            let factor = Integer::from(small::gcd(functional.radicand, ramified));
            functional.values.iter().map(|value| value * &factor).collect()
        };
        let mut lattice = span(&self.functionals[weight].iter().map(form).collect::<Vec<_>>());
        let operators: Vec<Matrix<Rational>> = self.hecke.iter().map(|operator| matrix::transpose(operator)).collect();
        for _ in 0..CLOSURE_STEPS {
            let images = operators.iter().flat_map(|operator| matrix::rational_product(&lattice, operator));
            let larger = span(&lattice.iter().cloned().chain(images).collect::<Vec<_>>());
            if larger == lattice {
                return Ok(lattice);
            }
            lattice = larger;
        }
        Err(Fault::Contradiction("the Hecke operators preserve no lattice of differentials"))
    }

    /// A basis of Z^k that depends only on the periods up to their signs, and is defined up to its own sign. It is the
    /// Hermite basis for the first independent forms, whose signs are chosen to make their relations positive.
    fn canonical_basis(&self) -> Trial<Matrix<Rational>> {
        // Each form goes with the period whose sign it shares.
        type Signed = (usize, Vec<Rational>);
        let dimension = self.functionals[0][0].values.len();
        let [lower, upper] = [0, 1].map(|weight| {
            let values = self.functionals[weight].iter().map(|functional| functional.values.clone());
            (weight..Signs::UNKNOWNS).step_by(2).zip(values).collect::<Vec<Signed>>()
        });
        let operators: Vec<Matrix<Rational>> = self.hecke.iter().map(|operator| matrix::transpose(operator)).collect();
        let translate =
            |operator: usize, (period, form): &Signed| (*period, matrix::combination(form, &operators[operator]));
        let mut signs = Signs::default();
        let mut independent = |forms: Vec<Signed>| {
            let (periods, values): (Vec<usize>, Matrix<Rational>) = forms.iter().cloned().unzip();
            let (reduced, pivots) = matrix::echelon(&matrix::transpose(&values));
            if pivots.len() < dimension {
                return None;
            }
            for (row, &pivot) in reduced.iter().zip(&pivots) {
                for (entry, &period) in row.iter().zip(&periods).filter(|(entry, _)| !entry.is_zero()) {
                    signs.prefer([periods[pivot], period], *entry < Rational::ZERO);
                }
            }
            let is_settled = pivots.iter().all(|&pivot| signs.decide([periods[pivot], periods[pivots[0]]]));
            Some((pivots.iter().map(|&pivot| forms[pivot].clone()).collect::<Vec<Signed>>(), is_settled))
        };
        let mut attempts = translate_counts(dimension).into_iter();
        let (forms, is_settled) = attempts
            .find_map(|count| independent(with_translates(&lower, operators.len(), count, translate)))
            .ok_or(Fault::Contradiction("the periods do not span the linear forms on the differentials"))?;
        // Old forms can leave a period in no relation with the others. Its own translates and the periods of weight 2t
        // then tie it to them.
        if !is_settled {
            independent(
                [with_translates(&forms, operators.len(), dimension * (operators.len() + 1), translate), upper]
                    .concat(),
            );
        }
        let signed =
            |(period, form): &Signed| form.iter().map(|value| value * Integer::from(signs.of(*period))).collect();
        let values = matrix::transpose(&forms.iter().map(signed).collect::<Matrix<Rational>>());
        Ok(matrix::rational_product(&span(&values), &invert(&values)?))
    }

    /// An approximation of the Petersson product, up to a scalar. The mean square of the periods of an eigenform is
    /// proportional to its norm (Waldspurger), and summing over Hecke translates makes distinct eigenforms nearly
    /// orthogonal.
    fn gram_matrix(&self, weight: usize, primes: &[i64]) -> Matrix<Integer> {
        let values: Matrix<Rational> = self.functionals[0].iter().map(|functional| functional.values.clone()).collect();
        let (values, _) = matrix::clear_denominators(&values);
        // A period of conductor q has about q terms, and was multiplied by q^t.
        let terms = |functional: &Functional<Rational>| Integer::from(functional.conductor).pow(2 * weight + 1);
        let scale: Integer = self.functionals[0].iter().map(terms).max().unwrap_or_default() * 16;
        let weighted = values.iter().zip(&self.functionals[0]).map(|(row, functional)| {
            let factor = &scale * functional.radicand.abs() / terms(functional);
            row.iter().map(|value| value * &factor).collect()
        });
        let mut gram = matrix::product(&matrix::transpose(&values), &weighted.collect::<Matrix<Integer>>());
        let (size, operators) = (gram.len(), self.hecke.len());
        for (step, (operator, &prime)) in self.hecke.iter().zip(primes).cycle().take(operators * size).enumerate() {
            // Many copies of one old form are told apart only by high powers of an operator.
            if step % operators == 0 && step / operators > size / 16 && generic_echelon(&gram).1.len() == size {
                break;
            }
            let (operator, denominator) = matrix::clear_denominators(operator);
            let moved = matrix::product(&matrix::product(&operator, &gram), &matrix::transpose(&operator));
            let factor = denominator.pow(2) * 2 * prime;
            gram.iter_mut()
                .flatten()
                .zip(moved.iter().flatten())
                .for_each(|(entry, more)| *entry = &*entry * &factor + more);
        }
        gram
    }

    /// The coordinates of a reduced basis of Z^k, for periods of weight t and the primes of the Hecke operators.
    pub fn reduced_basis(&self, weight: usize, primes: &[i64]) -> Trial<Matrix<Rational>> {
        if self.functionals[0][0].values.len() == 1 {
            return Ok(matrix::identity(1));
        }
        let canonical = self.canonical_basis()?;
        let change = pari::reducing_transformation(&self.rebased(&canonical)?.gram_matrix(weight, primes))?;
        Ok(matrix::rational_product(&matrix::rational(&change), &canonical))
    }
}

/// For each character, a basis of the integral differentials. `discriminant` is that of the CM field.
pub fn integral_bases(spaces: &[Arithmetic], discriminant: i64) -> Trial<Vec<Matrix<Rational>>> {
    let ramified = if discriminant % 4 == 0 { discriminant / 4 } else { discriminant };
    let duals = |weight: usize, ramified: i64| {
        spaces.iter().map(|space| space.dual_lattice(weight, ramified)).collect::<Trial<Vec<_>>>()
    };
    let mut total = duals(0, 1)?;
    for (weight, ramified) in [(0, ramified), (1, 1), (1, ramified)] {
        let other = duals(weight, ramified)?;
        if other.iter().zip(&total).any(|(other, total)| other.len() < total.len()) {
            continue;
        }
        // The middle elementary divisor of one lattice in the other is the scalar between them.
        let size: usize = total.iter().map(Vec::len).sum();
        let mut relative: Matrix<Rational> = Vec::new();
        for (other, total) in other.iter().zip(&total) {
            let offset = relative.len();
            for row in matrix::rational_product(other, &invert(total)?) {
                relative.push(
                    [vec![Rational::ZERO; offset], row, vec![Rational::ZERO; size - offset - total.len()]].concat(),
                );
            }
        }
        let (numerators, denominator) = matrix::clear_denominators(&relative);
        let scalar = big::ratio(denominator, pari::elementary_divisors(&numerators)?.swap_remove((size - 1) / 2));
        for (other, total) in other.iter().zip(&mut total) {
            *total = span(&[total.clone(), matrix::map(other, |entry| entry * &scalar)].concat());
        }
    }
    total.iter().map(|dual| Ok(matrix::transpose(&invert(dual)?))).collect()
}
