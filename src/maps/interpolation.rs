//! A function on a model from its values at samples, as a quotient A/B of two sections.
//!
//! The sections are the forms of one degree n on a canonical model, and on a cover of a line the functions whose poles
//! are at most n times those of x. If those of degree 1 have k zeros, Riemann and Roch give a solution of A = fB as soon
//! as nk is at least the degree of f plus the genus. The difference A - fB has at most nk + deg f zeros, so it vanishes if
//! it does at more samples. Involutions that multiply f by a sign divide these numbers by the order of their group.

use std::collections::HashMap;

use super::kernel::relation;
use super::values::function_at;
use crate::arith::Integer;
use crate::arith::bits::BitSet;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Local, Padic};
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::{PrimeField, Ring};
use crate::curve::Curve;
use crate::error::{Result, certify};
use crate::linear;
use crate::model::Shape;
use crate::model::covers::double_covers;
use crate::model::covers::function::{Function, Monomial};
use crate::progress;
use crate::quaternion::atkin_lehner::Involution;
use crate::uniformisation::cm_points::confirmed_integers;
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::span::Echelon;

/// The samples beyond those that determine a function.
const SPARE_SAMPLES: usize = 3;
/// Up to so many unknowns, forms of a lower degree than Riemann and Roch promise are tried first.
const FEW_UNKNOWNS: usize = 100;

/// A section in a basis, as a product of the coordinates.
#[derive(Clone)]
pub enum Section {
    /// The variables of a monomial.
    Form(Vec<usize>),
    /// A power of x, times the Y of a double cover.
    Function(Function),
}

/// A combination of sections.
pub type Combination = Vec<(Section, Integer)>;

/// A function that is sought.
pub struct Unknown {
    /// Its degree, or a bound.
    pub degree: usize,
    /// For each involution of a group that multiplies it by a sign, the signs on the coordinates of the source and on it.
    pub symmetries: Vec<(Vec<i64>, i64)>,
}

/// The sections of a model.
pub struct Sections {
    genus: usize,
    /// The zeros of a section of degree 1.
    zeros: usize,
    is_canonical: bool,
    /// A basis in each degree.
    bases: Vec<Vec<Section>>,
}

/// The sign of an involution on each coordinate of a canonical model, or on the x and Y's that a presentation started
/// from.
pub fn signs(curve: &Curve, shape: &Shape, involution: Involution) -> Vec<i64> {
    let is_same = |m: i64| curve.group.contains(curve.involution(m) * involution);
    match shape {
        Shape::Canonical(model) => {
            model.involutions.iter().find(|w| is_same(w.m)).map_or(vec![1; model.genus], |w| w.signs.clone())
        }
        Shape::Covers(form) => form.presentation.origin_signs(is_same),
    }
}

/// Monomials of each degree that are a basis of the forms on a canonical curve, since they are at its points modulo p.
fn monomial_bases(genus: usize, degree: usize, field: PrimeField, points: &[Vec<i64>]) -> Result<Vec<Vec<Section>>> {
    let mut bases: Vec<Vec<Vec<usize>>> = vec![vec![Vec::new()]];
    for n in 1..=degree {
        let longer = |monomial: &Vec<usize>| {
            let last = monomial.last().copied().unwrap_or(0);
            (last..genus).map(|x| [&monomial[..], &[x]].concat()).collect::<Vec<_>>()
        };
        let dimension = if n == 1 { genus } else { (2 * n - 1) * (genus - 1) };
        let points = &points[..points.len().min(n * (2 * genus - 2) + 1)];
        let mut span = linear::Echelon::new(field, points.len());
        let is_new = |monomial: &Vec<usize>| {
            let value = |point: &Vec<i64>| monomial.iter().fold(1, |product, &x| field.times(&product, &point[x]));
            span.insert(&points.iter().map(value).collect::<Vec<i64>>()).is_some()
        };
        let basis: Vec<Vec<usize>> = bases[n - 1].iter().flat_map(longer).filter(is_new).take(dimension).collect();
        certify!(basis.len() == dimension, "the forms of degree {n} on a canonical curve have too few values");
        bases.push(basis);
    }
    Ok(bases.into_iter().map(|basis| basis.into_iter().map(Section::Form).collect()).collect())
}

/// A basis of the functions on some covers whose poles are at most n times those of x.
fn function_basis(covers: &[Polynomial], n: usize) -> Vec<Section> {
    let others = double_covers(covers).into_iter().map(|c| (c.factors, c.polynomial.degree().div_ceil(2), c.root));
    let multiples = |(factors, weight, root): (Monomial, usize, Polynomial)| {
        let term = move |i: usize| Section::Function(Function::term(factors, Polynomial::x().pow(i), root.clone()));
        (0..(n + 1).saturating_sub(weight)).map(term)
    };
    [(Monomial::ONE, 0, Polynomial::one())].into_iter().chain(others).flat_map(multiples).collect()
}

/// The two linear conditions over Q_p that are one over Q_(p^2).
fn components(row: impl IntoIterator<Item = Local>) -> [Vec<Padic>; 2] {
    let (constants, others) = row.into_iter().map(|x| (x.constant, x.linear)).unzip();
    [constants, others]
}

/// The values of a monomial at some points. Monomials share their ends, so those are kept.
fn monomial_values<'m>(
    monomial: &'m [usize],
    points: &[Vec<Local>],
    known: &mut HashMap<&'m [usize], Vec<Local>>,
) -> Vec<Local> {
    if let Some(values) = known.get(monomial) {
        return values.clone();
    }
    let run = monomial.iter().take_while(|&&x| x == monomial[0]).count();
    let values: Vec<Local> = match monomial.split_at(if run < monomial.len() { run } else { 1 }) {
        (_, []) => points.iter().map(|point| point[monomial[0]].clone()).collect(),
        (start, end) => {
            let [first, second] = [start, end].map(|part| monomial_values(part, points, known));
            first.iter().zip(second).map(|(a, b)| a * b).collect()
        }
    };
    known.insert(monomial, values.clone());
    values
}

/// The values of each of some sections at some points.
fn section_values(basis: &[Section], points: &[Vec<Local>]) -> Trial<Matrix<Local>> {
    let (mut columns, mut known): (Matrix<Local>, _) = (Vec::new(), HashMap::new());
    for (index, section) in basis.iter().enumerate() {
        columns.push(match (section, basis[..index].last()) {
            (Section::Form(monomial), _) => monomial_values(monomial, points, &mut known),
            (Section::Function(own), Some(Section::Function(before)))
                if *own == before.scaled(&Polynomial::x(), &Polynomial::one()) =>
            {
                columns[index - 1].iter().zip(points).map(|(value, point)| value * &point[0]).collect()
            }
            (Section::Function(f), _) => points.iter().map(|point| function_at(f, point)).collect::<Trial<_>>()?,
        });
    }
    Ok(columns)
}

impl Section {
    fn sign(&self, signs: &[i64]) -> i64 {
        match self {
            Self::Form(variables) => variables.iter().map(|&x| signs[x]).product(),
            Self::Function(Function { terms, denominator }) => {
                let (factors, power) = terms.first_key_value().expect("a section is not zero");
                factors.select(&signs[1..]).product::<i64>()
                    * signs[0].pow((power.degree() + denominator.degree()) as u32)
            }
        }
    }
}

impl Sections {
    pub fn new(shape: &Shape, genus: usize) -> Self {
        let (zeros, is_canonical) = match shape {
            Shape::Canonical(_) => (2 * genus - 2, true),
            Shape::Covers(form) => (1 << form.presentation.origin().len(), false),
        };
        Self { genus, zeros, is_canonical, bases: Vec::new() }
    }

    /// The degree of the sections that is sure to do.
    pub fn sufficient(&self, unknown: &Unknown) -> usize {
        (unknown.degree + self.genus).div_ceil(self.zeros)
    }

    /// The zeros that A - fB can have, up to the involutions.
    pub fn conditions(&self, unknown: &Unknown) -> usize {
        (self.sufficient(unknown) * self.zeros + unknown.degree) / unknown.symmetries.len()
    }

    /// The samples that determine a function. Each stands for its conjugate too.
    pub fn samples(&self, unknown: &Unknown) -> usize {
        self.conditions(unknown) / 2 + 1 + SPARE_SAMPLES
    }

    /// Finds the bases up to a degree. A canonical model needs its points over a prime field.
    pub fn extend(&mut self, shape: &Shape, degree: usize, reduction: Option<(i64, &[Vec<i64>])>) -> Result<()> {
        self.bases = match (shape, reduction) {
            (Shape::Covers(form), _) => (0..=degree).map(|n| function_basis(form.presentation.origin(), n)).collect(),
            (Shape::Canonical(_), Some((p, points))) => monomial_bases(self.genus, degree, PrimeField(p), points)?,
            (Shape::Canonical(_), None) => Vec::new(),
        };
        Ok(())
    }

    /// The numerator and the denominator of a function that has given values at some points.
    pub fn quotient(&self, unknown: &Unknown, points: &[Vec<Local>], values: &[Local]) -> Trial<[Combination; 2]> {
        let points = &points[..self.samples(unknown)];
        let last = self.sufficient(unknown);
        // On a cover every solution gives the same formula. On a canonical model a lower degree gives a shorter one.
        let is_small = self.is_canonical && self.conditions(unknown) <= FEW_UNKNOWNS;
        let first = if is_small { (unknown.degree / self.zeros).max(1) } else { last };
        for basis in &self.bases[first..=last] {
            let columns = section_values(basis, points)?;
            let kind = |section: &Section| unknown.symmetries.iter().map(|(w, _)| section.sign(w)).collect();
            let kinds: Matrix<i64> = basis.iter().map(kind).collect();
            let with_signs = |signs: &[i64]| (0..basis.len()).filter(|&i| kinds[i] == signs).collect::<Vec<usize>>();
            let mut distinct = kinds.clone();
            distinct.sort_by(|a, b| b.cmp(a));
            distinct.dedup();
            for signs in distinct {
                let product: Vec<i64> = signs.iter().zip(&unknown.symmetries).map(|(a, (_, b))| a * b).collect();
                let (above, below) = (with_signs(&product), with_signs(&signs));
                progress::stage(|| format!("solving for {} coefficients", above.len() + below.len()));
                let row = |(sample, value): (usize, &Local)| {
                    let terms = above.iter().map(|&i| columns[i][sample].clone());
                    components(terms.chain(below.iter().map(|&i| -&columns[i][sample] * value)))
                };
                let rows: Matrix<Padic> = values[..points.len()].iter().enumerate().flat_map(row).collect();
                if let Some(mut relation) = relation(&rows)? {
                    let lower = relation.split_off(above.len());
                    let sum =
                        |places: &[usize], c: Vec<Integer>| places.iter().map(|&i| basis[i].clone()).zip(c).collect();
                    return Ok([sum(&above, relation), sum(&below, lower)]);
                }
            }
        }
        Err(Fault::Contradiction("a coordinate of the target is no function of its degree on the source"))
    }
}

/// A combination of monomials, as a form.
pub fn form(combination: &Combination) -> Form {
    Form::new(combination.iter().filter_map(|(section, c)| match section {
        Section::Form(variables) => Some((variables.clone(), c.clone())),
        Section::Function(_) => None,
    }))
}

/// A combination of functions, as one.
pub fn function(combination: &Combination) -> Function {
    let mut groups: Vec<Function> = Vec::new();
    for (section, c) in combination {
        let Section::Function(function) = section else { continue };
        let term = function.scaled(&Polynomial::constant(c.clone()), &Polynomial::one());
        match groups.iter_mut().find(|sum| sum.denominator == term.denominator) {
            Some(sum) => *sum = sum.plus(&term),
            None => groups.push(term),
        }
    }
    groups.iter().fold(Function::polynomial(Polynomial::default()), |sum, group| sum.plus(group).reduced())
}

/// The matrix that takes the differentials of one model at some points to those of another, up to a scalar.
pub fn linear_map([source, target]: &[Matrix<Local>; 2]) -> Trial<Matrix<Integer>> {
    let genus = source[0].len();
    let parts = |(from, to): (&Vec<Local>, &Vec<Local>)| components(from.iter().chain(to).cloned());
    let echelon = Echelon::new(source.iter().zip(target).flat_map(parts).collect(), genus)?;
    let row = |variable: usize| echelon.pivots.iter().position(|&pivot| pivot == variable).map(|i| &echelon.rows[i]);
    let columns = (0..genus).map(|variable| Some(row(variable)?[genus..].to_vec())).collect::<Option<Matrix<Padic>>>();
    let entries = confirmed_integers(&matrix::transpose(&columns.ok_or(Fault::TooFewDigits)?).concat())?;
    let sign = entries.iter().find(|entry| !entry.is_zero()).map_or(Integer::ONE, Integer::signum);
    Ok(entries.chunks(genus).map(|row| row.iter().map(|entry| entry * &sign).collect()).collect())
}
