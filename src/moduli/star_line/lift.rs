//! From functions of t and the y_S to polynomials on the printed model.
//!
//! A form of weight k has degree at most dk/2 in t, for one d. So it becomes a polynomial when it is scaled by a
//! function m such that m, mt, ..., mt^d are polynomials. If t is a function of x, m is a power of its denominator. If t
//! needs y, the m of least degree can be very large, and m enters X12 in the sixth power. Then the short m of
//! each degree are tried on psi4.
//! All four forms vanish at the points above one of order 4 that ramifies, so m may have simple poles there.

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

/// The multipliers of one degree that are tried.
const CANDIDATES: usize = 2;

/// The way onto one printed model.
pub struct Lift {
    model: Model,
    covers: Vec<Polynomial>,
    /// m, mt, ..., mt^d.
    generators: Vec<Function>,
    /// Each y_S, over one denominator.
    ordinates: Vec<Function>,
}

/// The bits in the numerator of a function on a model, without their common factor.
fn size(model: &Model, function: &Function) -> usize {
    let own = model.in_own_coordinates(function);
    let coefficients = || own.terms.values().flat_map(Polynomial::coefficients);
    let content = big::bits(&big::content(coefficients()));
    coefficients().map(|c| big::bits(c).saturating_sub(content)).sum()
}

/// For each degree up to a bound, the shortest polynomials m for which m `power` is a polynomial too.
fn multipliers(model: &Model, power: &Function, most: usize) -> Result<Vec<Function>> {
    let (covers, monomials) = (model.covers(), scaling::monomials(model, most));
    // The unknowns are the coefficients of m and of m power, in turns.
    let numerator = Function::new(power.terms.clone(), Polynomial::one());
    let images = monomials.iter().flat_map(|(_, f)| {
        [FunctionField(&covers).multiply(f, &numerator), f.scaled(&-&power.denominator, &Polynomial::one())]
    });
    let mut solutions = pari::integer_relations(&scaling::coefficient_rows(&images.collect::<Vec<_>>()))?;
    let mut found: Matrix<Integer> = Vec::new();
    for index in (0..monomials.len()).rev() {
        if solutions.is_empty() {
            break;
        }
        for solution in solutions.iter().take(CANDIDATES) {
            let multiplier: Vec<Integer> = solution.iter().step_by(2).cloned().collect();
            found.extend((!found.contains(&multiplier)).then_some(multiplier));
        }
        let top: Matrix<Integer> = solutions.iter().map(|solution| solution[2 * index..][..2].to_vec()).collect();
        solutions = pari::reduced_rows(&matrix::product(&pari::integer_relations(&top)?, &solutions))?;
    }
    Ok(found.iter().map(|coefficients| combination(coefficients, monomials.iter().map(|(_, f)| f))).collect())
}

impl Lift {
    /// `sample` is a psi4 that will be lifted.
    pub fn new<'a>(
        tower: &Tower,
        curve: &Curve,
        printed: &NormalForm,
        elliptic: &'a [Locus],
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
            // Two forms of degree d in t whose common zeros are the poles that m may have.
            let at = |f: &Polynomial| field.evaluate(f, &t).reduced();
            let ramified = |locus: &'a Locus| {
                let index = (0..y.len()).find(|&index| above.multiplicity(Monomial::y(index), locus) == 1)?;
                let rest = degree.checked_sub(product.covers[index].degree().div_ceil(2))?;
                (locus.order == 4 && locus.form.degree == 1).then_some((&locus.form.polynomial, &y[index], rest))
            };
            let [lower, upper] = match elliptic.iter().find_map(ramified) {
                None => [at(&Polynomial::one()), at(&Polynomial::x().pow(degree))],
                Some((locus, ordinate, rest)) => {
                    let mut lines = [Polynomial::one(), Polynomial::x()];
                    lines.rotate_left(1 - locus.degree());
                    let [lower, upper] = lines.each_ref().map(|line| at(&(locus * &line.pow(degree - 1))));
                    [lower, upper.plus(&field.multiply(ordinate, &at(&lines[0].pow(rest))))]
                }
            };
            let part = |(monomial, f): (&Monomial, &Polynomial)| field.multiply(&at(f), &ordinates[monomial.index()]);
            let psi4 = sample.terms.iter().map(part).fold(at(&Polynomial::default()), |sum, part| sum.plus(&part));
            let psi4 = field.divide(&psi4, &field.multiply(&lower, &lower))?;
            let scaled = |m: &Function| size(&printed.model, &field.multiply(&psi4, &field.multiply(m, m)).reduced());
            let candidates = multipliers(&printed.model, &field.divide(&upper, &lower)?, most)?;
            let Some(best) = candidates.into_iter().min_by_key(scaled) else {
                fail!(CheckFailed, "no function clears the poles of t");
            };
            field.divide(&best, &lower)?
        };
        let generators = std::iter::successors(Some(first), |g| Some(field.multiply(g, &t).reduced()));
        let generators = scaling::over_one_denominator(&generators.take(degree + 1).collect::<Vec<_>>());
        let generators = generators.into_iter().map(|g| Function::new(g.terms, Polynomial::one())).collect();
        Ok(Self { model: printed.model.clone(), covers, generators, ordinates })
    }

    /// Four forms in t and the y_S, scaled by m. Of the conjugate maps it gives the shortest, or else the first.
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
        let parts: [Vec<(Monomial, Function)>; 4] = from_fn(|k| {
            let part = |(&monomial, f): (&Monomial, &Polynomial)| {
                (monomial, field.multiply(&scaled(f, HALF_WEIGHTS[k]), &self.ordinates[monomial.index()]))
            };
            forms[k].terms.iter().map(part).collect()
        });
        let conjugate = |k: usize, negated: Monomial| {
            let signed = |(monomial, part): &(Monomial, Function)| {
                if monomial.common(negated).index().count_ones() % 2 == 1 { part.negated() } else { part.clone() }.terms
            };
            Function::new(parts[k].iter().flat_map(signed), &self.ordinates[0].denominator * &forms[k].denominator)
        };
        let all = Monomial::all(self.ordinates.len().ilog2() as usize);
        let best = all.min_by_key(|&negated| size(&self.model, &conjugate(3, negated))).unwrap_or(Monomial::ONE);
        from_fn(|k| conjugate(k, best).reduced())
    }
}
