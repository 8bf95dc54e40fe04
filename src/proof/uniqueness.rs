//! The step that finds how many digits single out the true polynomials.
//!
//! The unknowns are the errors in the coefficients of the parts, but for the leading ones, and a scalar y_i for each
//! locus. An admissible pair gives the row p^(2e) grad(log Res(F_i, F_j) + n_j y_i + n_i y_j), where p^e is the
//! denominator of the inverse T of its Sylvester matrix S, and the differential of log Res is tr(T dS). Two more rows
//! say that the means of the second and third locus are exact.
//!
//! **Theorem** (`docs/proofs.md`, Theorem 2). Let the rows have full column rank, with largest elementary divisor p^g,
//! and put M = 1 + max(every e, g + v_p(2)). Polynomials that obey Theorem 1, and are congruent modulo p^M to the true
//! ones with the same leading coefficients, are the true ones.

use std::ops::Range;

use super::loci::CmDivisor;
use crate::arith::binary_form::BinaryForm;
use crate::arith::matrix::{self, Inverse};
use crate::arith::{Integer, big};
use crate::error::{Result, fail};
use crate::intersection;
use crate::linear;

/// Columns that are independent modulo this prime are independent.
const RANK_PRIME: i64 = (1 << 31) - 1;

/// The numbers of Theorem 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Separation {
    pub unknowns: usize,
    /// The largest e.
    pub denominator: usize,
    /// g.
    pub elementary_divisor: usize,
    /// M.
    pub needed: usize,
}

/// A linear form in the unknowns, over a denominator.
struct Row {
    /// Columns with their coefficients; a column can occur more than once.
    terms: Vec<(usize, Integer)>,
    denominator: Integer,
    /// The least denominator of the inverse Sylvester matrix of each pair of parts.
    inverse_denominators: Vec<Integer>,
}

/// The columns of one locus.
struct Columns {
    scalar: usize,
    /// For each part, those of its coefficients from the constant term.
    parts: Vec<Range<usize>>,
}

/// The linearised relations among some loci, of which the first is the pole of the coordinate.
#[derive(Default)]
pub struct System {
    loci: Vec<(CmDivisor, Columns)>,
    rows: Vec<Row>,
    unknowns: usize,
}

/// The inverse of the matrix whose rows are the multiples x^k f, for k below the degree of g, and then those of g.
fn inverse_sylvester(f: &BinaryForm, g: &BinaryForm) -> Option<Inverse> {
    let size = f.degree + g.degree;
    let multiple = |form: &BinaryForm, shift: usize| -> Vec<Integer> {
        let entry = |power: usize| power.checked_sub(shift).map(|k| form.polynomial.coefficient(k).clone());
        (0..size).map(|power| entry(power).unwrap_or_default()).collect()
    };
    matrix::integral_inverse(
        (0..g.degree).map(|k| multiple(f, k)).chain((0..f.degree).map(|k| multiple(g, k))).collect(),
    )
}

impl Row {
    /// The row of an admissible pair, before it is scaled.
    fn of_pair([(first, left), (second, right)]: [(&CmDivisor, &Columns); 2]) -> Result<Self> {
        let terms = vec![(left.scalar, second.degree().into()), (right.scalar, first.degree().into())];
        let mut row = Self { terms, denominator: Integer::ONE, inverse_denominators: Vec::new() };
        for ((f, f_exponent), f_columns) in first.factors().zip(&left.parts) {
            for ((g, g_exponent), g_columns) in second.factors().zip(&right.parts) {
                let Some(Inverse { numerators, denominator }) = inverse_sylvester(&f.form, &g.form) else {
                    fail!(CheckFailed, "two loci share a point")
                };
                let weight = &row.denominator * (f_exponent * g_exponent);
                row.terms.iter_mut().for_each(|(_, coefficient)| *coefficient *= &denominator);
                // The coefficient of x^power stands in the places (offset + k, power + k) of the matrix.
                for (columns, offset, multiples) in
                    [(f_columns, 0, g.form.degree), (g_columns, g.form.degree, f.form.degree)]
                {
                    for (power, column) in columns.clone().enumerate() {
                        let trace: Integer = (0..multiples).map(|k| &numerators[power + k][offset + k]).sum();
                        row.terms.push((column, trace * &weight));
                    }
                }
                let common = big::content([&denominator].into_iter().chain(numerators.iter().flatten()));
                row.inverse_denominators.push(&denominator / common);
                row.denominator *= denominator;
            }
        }
        Ok(row)
    }

    /// The error in the sum of the roots of a locus, times the leading coefficients.
    fn of_mean(locus: &CmDivisor, columns: &Columns) -> Self {
        let leading: Integer = locus.parts.iter().map(|part| part.form.top()).product();
        let terms =
            locus.parts.iter().zip(&columns.parts).map(|(part, range)| (range.end - 1, &leading / part.form.top()));
        let (columns, coefficients): (Vec<usize>, Vec<Integer>) = terms.unzip();
        let denominator = big::content(&coefficients);
        Self { terms: columns.into_iter().zip(coefficients).collect(), denominator, inverse_denominators: Vec::new() }
    }

    fn numerators(&self, unknowns: usize) -> Vec<Integer> {
        let mut entries = vec![Integer::ZERO; unknowns];
        self.terms.iter().for_each(|(column, coefficient)| entries[*column] += coefficient);
        entries
    }

    /// The exponent e.
    fn pole(&self, p: &Integer) -> usize {
        self.inverse_denominators.iter().map(|denominator| big::split_off(denominator, p).0).max().unwrap_or(0)
    }

    /// The row times p^(2e), up to a unit at p. It is integral, since p^e T is.
    fn scaled(&self, unknowns: usize, p: &Integer) -> Vec<Integer> {
        let multiplier = p.pow(2 * self.pole(p));
        let divisor = p.pow(big::split_off(&self.denominator, p).0);
        self.numerators(unknowns).into_iter().map(|entry| entry * &multiplier / &divisor).collect()
    }
}

impl System {
    pub fn new(loci: &[CmDivisor]) -> Result<Self> {
        let mut system = Self::default();
        loci.iter().try_for_each(|locus| system.push(locus.clone()))?;
        Ok(system)
    }

    /// Adds a locus, with its unknowns and its rows.
    pub fn push(&mut self, locus: CmDivisor) -> Result<()> {
        let mut columns = Columns { scalar: self.unknowns, parts: Vec::new() };
        self.unknowns += 1;
        for part in &locus.parts {
            // The form of the pole is exact.
            let count = if self.loci.is_empty() { 0 } else { part.form.degree };
            columns.parts.push(self.unknowns..self.unknowns + count);
            self.unknowns += count;
        }
        if matches!(self.loci.len(), 1 | 2) {
            self.rows.push(Row::of_mean(&locus, &columns));
        }
        for (other, places) in
            self.loci.iter().filter(|(other, _)| intersection::is_admissible(other.order, locus.order))
        {
            self.rows.push(Row::of_pair([(other, places), (&locus, &columns)])?);
        }
        self.loci.push((locus, columns));
        Ok(())
    }

    pub fn has_full_rank(&self) -> bool {
        let rows = || self.rows.iter().map(|row| row.numerators(self.unknowns)).collect::<Vec<_>>();
        self.rows.len() >= self.unknowns && linear::last_elementary_exponent(&rows(), RANK_PRIME, 1).is_some()
    }
}

/// Applies Theorem 2 at a prime, to loci in the coordinate that the first three fix.
pub fn separation(loci: &[CmDivisor], prime: i64) -> Result<Separation> {
    let system = System::new(loci)?;
    if !system.has_full_rank() {
        fail!(OutOfReach, "the resultants of {} loci do not determine their polynomials", loci.len());
    }
    let p = Integer::from(prime);
    let denominator = system.rows.iter().map(|row| row.pole(&p)).max().unwrap_or(0);
    let rows: Vec<Vec<Integer>> = system.rows.iter().map(|row| row.scaled(system.unknowns, &p)).collect();
    let mut precisions = (0..).map(|doublings| (i64::MAX.ilog(prime) as usize) << doublings);
    let elementary_divisor = precisions
        .find_map(|precision| linear::last_elementary_exponent(&rows, prime, precision))
        .expect("the rank is full");
    let needed = 1 + denominator.max(elementary_divisor + usize::from(prime == 2));
    Ok(Separation { unknowns: system.unknowns, denominator, elementary_divisor, needed })
}
