//! The p-adic points of a projective curve above one smooth point modulo p, and the power series of its coordinates at
//! each of them.

use std::collections::HashMap;

use super::residues::{Residues, Series, product_coefficient};
use crate::arith::Integer;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};

/// A residue disc. One coordinate is constant on it, one is its parameter, and some equations determine the others.
pub struct Germ<'f> {
    centre: Vec<Integer>,
    parameter: usize,
    unknowns: Vec<usize>,
    equations: Vec<&'f Form>,
}

fn gradient(form: &Form, point: &[Integer]) -> Vec<Integer> {
    let mut gradient = vec![Integer::ZERO; point.len()];
    for (monomial, coefficient) in form.terms() {
        for (position, &variable) in monomial.iter().enumerate() {
            let others = monomial[..position].iter().chain(&monomial[position + 1..]);
            gradient[variable] += others.fold(coefficient.clone(), |product, &other| product * &point[other]);
        }
    }
    gradient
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
    fn update(&self, ring: &Residues, series: &mut [Series], power: usize) {
        let variables = series.len() - self.factors.len();
        for (index, &[first, second]) in self.factors.iter().enumerate() {
            series[variables + index][power] =
                ring.reduce(&product_coefficient(&series[first], &series[second], power));
        }
    }

    /// That coefficient of each form.
    fn values(&self, series: &[Series], power: usize) -> Vec<Integer> {
        self.forms.iter().map(|terms| terms.iter().map(|(index, c)| c * &series[*index][power]).sum()).collect()
    }
}

impl<'f> Germ<'f> {
    /// None if the point is not a smooth point of a curve.
    pub fn new(forms: &'f [Form], point: &[i64], p: i64) -> Option<Self> {
        let field = Residues::new(p, 1);
        let centre: Vec<Integer> = point.iter().map(|&x| x.into()).collect();
        let constant = centre.iter().position(|x| field.is_unit(x))?;
        let mut unknowns: Vec<usize> = Vec::new();
        let mut equations = Vec::new();
        let mut echelon: Matrix<Integer> = Vec::new();
        for form in forms {
            if unknowns.len() + 2 == point.len() {
                break;
            }
            let mut row = field.scaled(&gradient(form, &centre), &Integer::ONE);
            for (&pivot, earlier) in unknowns.iter().zip(&echelon) {
                let factor = row[pivot].clone();
                field.subtract(&mut row, &factor, earlier);
            }
            if let Some(pivot) = (0..row.len()).find(|&column| column != constant && !row[column].is_zero()) {
                echelon.push(field.scaled(&row, &field.inverse(&row[pivot])?));
                unknowns.push(pivot);
                equations.push(form);
            }
        }
        let parameter = (0..point.len()).find(|column| *column != constant && !unknowns.contains(column))?;
        (unknowns.len() + 2 == point.len()).then_some(Self { centre, parameter, unknowns, equations })
    }

    pub fn variables(&self) -> usize {
        self.centre.len()
    }

    /// So many terms of each coordinate, at the point whose parameter is moved from the centre by a multiple of p.
    pub fn expansion(&self, ring: &Residues, shift: &Integer, terms: usize) -> Option<Vec<Series>> {
        let variables = self.centre.len();
        let products = Products::new(&self.equations, variables);
        let mut series = vec![vec![Integer::ZERO; terms]; variables + products.factors.len()];
        series.iter_mut().zip(&self.centre).for_each(|(coordinate, x)| coordinate[0] = x.clone());
        series[self.parameter][0] += shift;
        series[self.parameter][1] = Integer::ONE;
        // One step of Newton's method on one coefficient. It says whether anything was left to correct.
        let correct = |series: &mut [Series], power: usize, inverse: &[Vec<Integer>]| {
            products.update(ring, series, power);
            let values = ring.scaled(&products.values(series, power), &Integer::ONE);
            for (&unknown, step) in self.unknowns.iter().zip(matrix::combination(&values, inverse)) {
                series[unknown][power] = ring.reduce(&(&series[unknown][power] - step));
            }
            products.update(ring, series, power);
            values.iter().any(|value| !value.is_zero())
        };

        // 1. The point, by Hensel's lemma.
        let inverse = loop {
            let point: Vec<Integer> = series[..variables].iter().map(|coordinate| coordinate[0].clone()).collect();
            let gradients: Matrix<Integer> = self.equations.iter().map(|form| gradient(form, &point)).collect();
            let partials = |&unknown: &usize| gradients.iter().map(|row| ring.reduce(&row[unknown])).collect();
            let inverse = ring.inverse_matrix(&self.unknowns.iter().map(partials).collect::<Vec<_>>())?;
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
