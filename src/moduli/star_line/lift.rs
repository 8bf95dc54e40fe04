//! From functions of t and the y_S to polynomials on the printed model.
//!
//! A form of weight k has degree at most dk/2 in t, for one d. So it becomes a polynomial when it is scaled by a
//! function m such that m, mt, ..., mt^d are polynomials. If t is a function of x, m is a power of its denominator. If t
//! needs y, the m of least degree can be very large, and m enters X12 in the sixth power. Then each degree is tried.

use std::array::from_fn;

use super::{Covers, Locus};
use crate::arith::binary_form::Mobius;
use crate::arith::bits::BitSet;
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, big};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::model::Model;
use crate::model::covers::function::{Function, FunctionField, Map, Monomial};
use crate::model::covers::normal_form::NormalForm;
use crate::model::covers::tower::Tower;
use crate::moduli::scaling::{self, combination};
use crate::moduli::siegel::HALF_WEIGHTS;
use crate::pari;

/// The way onto one printed model.
pub struct Lift {
    covers: Vec<Polynomial>,
    /// m, mt, ..., mt^d.
    generators: Vec<Function>,
    /// Each y_S, over one denominator.
    ordinates: Vec<Function>,
}

/// The polynomial m for which m and m `power` promise the shortest X12, given the bits of its coefficients in t.
fn short_multiplier(model: &Model, power: &Function, most: usize, height: usize) -> Result<Function> {
    let (covers, monomials) = (model.covers(), scaling::monomials(model, most));
    // The unknowns are the coefficients of m and of m power, in turns.
    let numerator = Function::new(power.terms.clone(), Polynomial::one());
    let images = monomials.iter().flat_map(|(_, f)| {
        [FunctionField(&covers).multiply(f, &numerator), f.scaled(&-&power.denominator, &Polynomial::one())]
    });
    let mut solutions = pari::integer_relations(&scaling::coefficient_rows(&images.collect::<Vec<_>>()))?;
    let mut best: Option<(f64, Vec<Integer>)> = None;
    for (index, (degree, _)) in monomials.iter().enumerate().rev() {
        let Some(shortest) = solutions.first() else { break };
        let size = scaling::cost(*degree, shortest, height);
        if best.as_ref().is_none_or(|(least, _)| size < *least) {
            best = Some((size, shortest.iter().step_by(2).cloned().collect()));
        }
        let top: Matrix<Integer> = solutions.iter().map(|solution| solution[2 * index..][..2].to_vec()).collect();
        solutions = pari::reduced_rows(&matrix::product(&pari::integer_relations(&top)?, &solutions))?;
    }
    let Some((_, coefficients)) = best else { fail!(CheckFailed, "no function clears the poles of t") };
    Ok(combination(&coefficients, monomials.iter().map(|(_, f)| f)))
}

impl Lift {
    /// `sample` is a form of weight 12 that will be lifted.
    pub fn new(
        tower: &Tower,
        curve: &Curve,
        printed: &NormalForm,
        elliptic: &[Locus],
        sample: &Function,
    ) -> Result<Self> {
        let (covers, above) = (printed.presentation.covers.clone(), Covers::new(tower, curve));
        let field = FunctionField(&covers);
        let product = tower.presentation(curve, &above.characters, &Mobius::identity())?;
        let Map { x: t, y } = printed.presentation.onwards_to(&product, &covers, Map::identity(covers.len()))?;
        let ordinate = |monomial: Monomial| {
            let shared = elliptic.iter().map(|l| l.form.polynomial.pow(above.multiplicity(monomial, l) / 2));
            let shared = field.evaluate(&shared.fold(Polynomial::one(), |f, g| &f * &g), &t);
            let one = Function::polynomial(Polynomial::one());
            field.divide(&monomial.select(&y).fold(one, |product, y| field.multiply(&product, y)), &shared)
        };
        let ordinates = scaling::over_one_denominator(&above.monomials().map(ordinate).collect::<Result<Vec<_>>>()?);

        let degree = elliptic.iter().map(|locus| locus.scaling() * locus.form.degree).sum::<usize>() - 4;
        let first = if t.terms.keys().all(|monomial| monomial.is_one()) {
            Function::polynomial(t.denominator.pow(degree))
        } else {
            // In units of half the degree of x: the least conceivable degree, and room for the genus and for shortness.
            let least = (2 * degree) << y.len() >> covers.len();
            let most = least + degree + 2 * covers.iter().map(Polynomial::degree).sum::<usize>();
            let power = (1..degree).fold(t.clone(), |power, _| field.multiply(&power, &t).reduced());
            let height = sample.terms.values().flat_map(Polynomial::coefficients).map(big::bits).max().unwrap_or(0);
            short_multiplier(&printed.model, &power, most, height)?
        };
        let generators = std::iter::successors(Some(first), |g| Some(field.multiply(g, &t).reduced()));
        let generators = scaling::over_one_denominator(&generators.take(degree + 1).collect::<Vec<_>>());
        let generators = generators.into_iter().map(|g| Function::new(g.terms, Polynomial::one())).collect();
        Ok(Self { covers, generators, ordinates })
    }

    /// Four forms in t and the y_S, scaled by m.
    pub fn forms(&self, forms: &[Function; 4]) -> [Function; 4] {
        let (field, degree) = (FunctionField(&self.covers), self.generators.len() - 1);
        let (first, last) = (&self.generators[0], &self.generators[degree]);
        let powers = std::iter::successors(Some(first.clone()), |power| Some(field.multiply(power, first)));
        let powers: Vec<Function> = powers.take(HALF_WEIGHTS[3] - 1).collect();
        // Horner's scheme in m and mt^d, on blocks of d coefficients.
        let scaled = |f: &Polynomial, blocks: usize| {
            let block = |index: usize, length: usize| {
                let coefficients = (0..length).map(|i| f.coefficient(index * degree + i).clone());
                combination(&coefficients.collect::<Vec<_>>(), &self.generators)
            };
            (0..blocks - 1).rev().zip(&powers).fold(block(blocks - 1, degree + 1), |value, (index, power)| {
                field.multiply(&value, last).plus(&field.multiply(&block(index, degree), power))
            })
        };
        from_fn(|k| {
            let part = |(monomial, f): (&Monomial, &Polynomial)| {
                field.multiply(&scaled(f, HALF_WEIGHTS[k]), &self.ordinates[monomial.index()]).terms
            };
            let denominator = &self.ordinates[0].denominator * &forms[k].denominator;
            Function::new(forms[k].terms.iter().flat_map(part), denominator).reduced()
        })
    }
}
