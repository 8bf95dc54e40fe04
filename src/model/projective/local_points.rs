//! Whether a canonical model has a point over Q_p, at a prime where it may be singular.
//!
//! Each point modulo p is blown up: the coordinates become those of its residue polydisc, and the span of the equations is
//! saturated at p. If no polydisc is left, there is no point. At a smooth point, Hensel's lemma solves g - 2 of the
//! equations. That solution lies on the curve if those are all, or if the forms of the next degree that are known to
//! vanish there have the rank that Riemann-Roch gives to the whole ideal. The work is bounded, so there may be no answer.

use std::collections::VecDeque;

use super::isomorphism::disc::Disc;
use crate::arith::form::{self, Form};
use crate::arith::matrix::{self, Matrix};
use crate::arith::ring::Residues;
use crate::arith::{Integer, big};
use crate::linear::relations;
use crate::{limits, linear};

/// The digits to which a solution is found, to show that rank.
const DIGITS: usize = 24;

/// A form modulo p.
type Terms<'f> = Vec<(&'f [usize], i64)>;

/// Equations of one degree in which x0 stands for 1. They are independent modulo p.
struct Polydisc {
    equations: Vec<Form>,
}

/// The primitive part of a u - b v.
fn eliminated(a: &Integer, u: &[Integer], b: &Integer, v: &[Integer]) -> Vec<Integer> {
    let row: Vec<Integer> = u.iter().zip(v).map(|(x, y)| a * x - b * y).collect();
    let content = big::content(&row).max(Integer::ONE);
    row.iter().map(|entry| entry / &content).collect()
}

impl Polydisc {
    /// Some equations with row i of a matrix in place of x_i. Modulo p they come to involve as few variables as they can,
    /// from the first on.
    fn new(equations: &[Form], rows: &[Vec<Integer>], p: i64) -> Self {
        let degree = equations.iter().map(Form::degree).max().unwrap_or(0);
        let monomials = form::monomials(rows.len(), degree);
        let mut echelon: Vec<(usize, Vec<Integer>)> = Vec::new();
        for equation in form::substituted(equations, rows) {
            let mut row = equation.primitive().coefficients(&vec![0; degree - equation.degree()], &monomials);
            for (pivot, earlier) in &echelon {
                if !row[*pivot].is_zero() {
                    row = eliminated(&earlier[*pivot], &row, &row[*pivot], earlier);
                }
            }
            let units = (0..row.len()).filter(|&j| &row[j] % p != 0);
            let pivot = units.max_by(|&i, &j| monomials[i].iter().rev().cmp(monomials[j].iter().rev()));
            echelon.extend(pivot.map(|pivot| (pivot, row)));
        }
        Self { equations: echelon.into_iter().map(|(_, row)| Form::new(monomials.iter().cloned().zip(row))).collect() }
    }

    /// The solutions modulo p, one coordinate after another. None if the steps run out.
    fn residues(&self, variables: usize, p: i64, steps: &mut usize) -> Option<Vec<Vec<i64>>> {
        let mut by_last: Vec<Vec<Terms>> = vec![Vec::new(); variables];
        for form in &self.equations {
            let terms: Vec<_> = form.terms().map(|(m, c)| (m, big::residue(c, p))).filter(|&(_, c)| c != 0).collect();
            by_last[terms.iter().flat_map(|(monomial, _)| *monomial).copied().max().unwrap_or(0)].push(terms);
        }
        let (mut pending, mut solutions) = (vec![vec![1]], Vec::new());
        while let Some(point) = pending.pop() {
            let value = |terms: &Terms| -> i64 {
                terms.iter().map(|(monomial, c)| monomial.iter().fold(*c, |product, &i| product * point[i])).sum()
            };
            let equations = &by_last[point.len() - 1];
            *steps = steps.checked_sub(variables + equations.first().map_or(0, Vec::len))?;
            match (equations.iter().all(|terms| value(terms) % p == 0), point.len() == variables) {
                (true, true) => solutions.push(point),
                (true, false) => pending.extend((0..p).map(|next| [&point[..], &[next]].concat())),
                (false, _) => {}
            }
        }
        Some(solutions)
    }

    /// Whether the solution of the equations of a smooth disc is shown to satisfy the others.
    fn is_solved_by(&self, disc: &Disc, p: i64) -> bool {
        let genus = disc.variables();
        if self.equations.len() == genus - 2 {
            return true;
        }
        let Some(point) = disc.expansion(&Residues::new(p, DIGITS), &Integer::ZERO, 2) else { return false };
        let degree = self.equations[0].degree() + 1;
        let monomials = form::monomials(genus, degree);
        let multiples = |i: usize| self.equations.iter().map(|form| form.coefficients(&[i], &monomials)).collect();
        let multiples: Vec<Matrix<Integer>> = (0..genus).map(multiples).collect();
        let (_, pivots) = relations::generic_echelon(&multiples.concat());

        // The equations that were solved vanish at the point, and so do all the multiples of each x_i - c_i x0.
        let mut vanishing: Matrix<Integer> =
            disc.equations.iter().map(|form| form.coefficients(&[0], &monomials)).collect();
        for (rows, series) in multiples.iter().zip(&point).skip(1) {
            let shifted =
                |(u, v): (&Vec<Integer>, &Vec<Integer>)| u.iter().zip(v).map(|(x, y)| x - &series[0] * y).collect();
            vanishing.extend(rows.iter().zip(&multiples[0]).map(shifted));
        }
        let minor: Matrix<Integer> =
            vanishing.iter().map(|row| pivots.iter().map(|&j| row[j].clone()).collect()).collect();
        pivots.len() == monomials.len() - (2 * degree - 1) * (genus - 1)
            && linear::last_elementary_exponent(&minor, p, DIGITS).is_some()
    }
}

/// None if it is not decided within the limits.
pub fn has_points(genus: usize, equations: &[Form], p: i64) -> Option<bool> {
    if genus > limits::LOCAL_GENUS {
        return None;
    }
    // Unless they are a complete intersection, the equations must span the ideal in their highest degree.
    let has_cubics = equations.len() > genus - 2 && equations.iter().any(|form| form.degree() > 2);
    let multiples = |form: &Form| -> Vec<Form> {
        let times = |i: usize| Form::new(form.terms().map(|(monomial, c)| ([monomial, &[i]].concat(), c.clone())));
        if has_cubics && form.degree() == 2 { (0..genus).map(times).collect() } else { vec![form.clone()] }
    };
    let equations = &equations.iter().flat_map(multiples).collect::<Vec<_>>();
    // In each chart one coordinate is 1, and p divides the earlier ones.
    let chart = |first: usize| {
        let mut rows: Matrix<Integer> = matrix::identity(genus);
        rows[..=first].rotate_left(1);
        (0..first).for_each(|i| rows[i][i + 1] = p.into());
        Polydisc::new(equations, &rows, p)
    };
    let mut pending: VecDeque<Polydisc> = (0..genus).map(chart).collect();
    let mut steps = limits::LOCAL_STEPS;
    while let Some(polydisc) = pending.pop_front() {
        let residues = polydisc.residues(genus, p, &mut steps)?;
        let smooth = residues.iter().find_map(|residue| Disc::new(&polydisc.equations, residue, p));
        if let Some(disc) = smooth {
            if polydisc.is_solved_by(&disc, p) {
                return Some(true);
            }
            steps = steps.checked_sub((genus * polydisc.equations.len()).pow(3))?;
        }
        let size: usize = polydisc.equations.iter().map(|form| form.terms().count()).sum();
        for residue in residues {
            steps = steps.checked_sub(size * (polydisc.equations.len() + 8) * 10)?;
            let mut rows: Matrix<Integer> = matrix::identity(genus);
            (1..genus).for_each(|i| (rows[i][0], rows[i][i]) = (residue[i].into(), p.into()));
            pending.push_back(Polydisc::new(&polydisc.equations, &rows, p));
        }
    }
    Some(false)
}
