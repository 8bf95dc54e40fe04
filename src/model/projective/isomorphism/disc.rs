//! The p-adic points of a projective curve above one smooth point modulo p, and the power series of its coordinates at
//! each of them.

use std::collections::HashMap;

use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::ring::{PrimeField, Residues, Ring};
use crate::arith::{Integer, series};
use crate::linear::{self, Echelon};

/// A residue disc. One coordinate is constant on it, one is its parameter, and some equations determine the others.
pub struct Disc<'f> {
    centre: Vec<Integer>,
    parameter: usize,
    unknowns: Vec<usize>,
    pub equations: Vec<&'f Form>,
}

/// The monomials of some forms, each as the product of an earlier one with a variable. The variables come first.
struct Products {
    factors: Vec<[usize; 2]>,
    /// The terms of each form, by the position of the monomial.
    forms: Vec<Vec<(usize, Integer)>>,
}

impl Products {
    fn new(forms: &[&Form], variables: usize) -> Self {
        let mut factors: Vec<[usize; 2]> = Vec::new();
        let mut known: HashMap<[usize; 2], usize> = HashMap::new();
        let mut position = |monomial: &[usize]| {
            monomial[1..].iter().fold(monomial[0], |earlier, &variable| {
                *known.entry([earlier, variable]).or_insert_with(|| {
                    factors.push([earlier, variable]);
                    variables + factors.len() - 1
                })
            })
        };
        let forms = forms.iter().map(|form| form.terms().map(|(m, c)| (position(m), c.clone())).collect()).collect();
        Self { factors, forms }
    }

    /// Computes one coefficient of each monomial from those of the variables.
    fn update(&self, ring: &Residues, series: &mut [Vec<Integer>], power: usize) {
        let variables = series.len() - self.factors.len();
        for (index, &[first, second]) in self.factors.iter().enumerate() {
            series[variables + index][power] = series::coefficient(ring, &series[first], &series[second], power);
        }
    }

    /// That coefficient of each form.
    fn values(&self, series: &[Vec<Integer>], power: usize) -> Vec<Integer> {
        self.forms.iter().map(|terms| terms.iter().map(|(index, c)| c * &series[*index][power]).sum()).collect()
    }
}

impl<'f> Disc<'f> {
    /// None if the point is not a smooth point of a curve.
    pub fn new(forms: &'f [Form], point: &[i64], p: i64) -> Option<Self> {
        let constant = point.iter().position(|&x| x != 0)?;
        let mut span =
            Echelon::of(PrimeField(p), point.len(), [linear::unit_vector(PrimeField(p), point.len(), constant)]);
        let pivot = |form: &'f Form| Some((span.insert(&form.gradient(PrimeField(p), point))?, form));
        let (unknowns, equations) = forms.iter().filter_map(pivot).take(point.len() - 2).unzip();
        let [parameter] = span.free_positions()[..] else { return None };
        Some(Self { centre: point.iter().map(|&x| x.into()).collect(), parameter, unknowns, equations })
    }

    pub fn variables(&self) -> usize {
        self.centre.len()
    }

    /// So many terms of each coordinate, at the point whose parameter is moved from the centre by a multiple of p.
    pub fn expansion(&self, ring: &Residues, shift: &Integer, terms: usize) -> Option<Matrix<Integer>> {
        let variables = self.centre.len();
        let products = Products::new(&self.equations, variables);
        let mut series = vec![vec![Integer::ZERO; terms]; variables + products.factors.len()];
        series.iter_mut().zip(&self.centre).for_each(|(coordinate, x)| coordinate[0] = x.clone());
        series[self.parameter][0] += shift;
        series[self.parameter][1] = Integer::ONE;
        // One step of Newton's method on one coefficient. It says whether anything was left to correct.
        let correct = |series: &mut [Vec<Integer>], power: usize, inverse: &[Vec<Integer>]| {
            products.update(ring, series, power);
            let values = ring.reduce_all(&products.values(series, power));
            for (&unknown, step) in self.unknowns.iter().zip(matrix::combination(&values, inverse)) {
                series[unknown][power] = ring.reduce(&(&series[unknown][power] - step));
            }
            products.update(ring, series, power);
            values.iter().any(|value| !value.is_zero())
        };

        // 1. The point, by Hensel's lemma.
        let inverse = loop {
            let point: Vec<Integer> = series[..variables].iter().map(|coordinate| coordinate[0].clone()).collect();
            let gradients: Matrix<Integer> = self.equations.iter().map(|form| form.gradient(ring, &point)).collect();
            let partials = |&unknown: &usize| gradients.iter().map(|row| row[unknown].clone()).collect();
            let inverse = linear::inverse(ring, &self.unknowns.iter().map(partials).collect::<Vec<_>>())?;
            if !correct(&mut series, 0, &inverse) {
                break inverse;
            }
        };

        // 2. Each further coefficient solves a linear system with the same matrix.
        for power in 1..terms {
            correct(&mut series, power, &inverse);
        }
        series.truncate(variables);
        Some(series)
    }
}
