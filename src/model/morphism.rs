//! Maps over Q between models.
//!
//! Between covers of a line a map is kept in the coordinates x and Y of the covers, which completing the square does
//! not change. Between canonical models it is linear, and from one to a cover of a line it is by quotients of forms.

use std::sync::Arc;

use super::covers::function::{Function, FunctionField, Map};
use super::projective::DiagonalInvolution;
use super::{Model, Shape, quotients};
use crate::arith::Integer;
use crate::arith::bits::BitSet;
use crate::arith::form::{self, Form};
use crate::arith::matrix::{self, Matrix};
use crate::arith::polynomial::Polynomial;
use crate::error::{Result, fail};

/// A map from one model to another. It prints as `(x, y) -> (-x, y)`.
///
/// ```
/// let solution = shimura::Solver::default().solve(&"26".parse()?)?;
/// let [(2, w2), (13, w13), (26, w26)] = &solution.involutions()[..] else { unreachable!("there are three") };
/// assert_eq!(w2.compose(w13)?, *w26);
/// assert_eq!(w26.compose(w26)?.to_string(), "(x, y) -> (x, y)");
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Morphism {
    pub(super) source: Arc<Model>,
    pub(super) target: Arc<Model>,
    pub(crate) formula: Formula,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Covers(Map),
    /// Row i holds the coefficients of the x_i of the target.
    Linear(Matrix<Integer>),
    /// Numerators and denominators: of x and each Y, and of the y of the target if it has a term in y.
    Quotients {
        covers: Vec<[Form; 2]>,
        own_y: Option<[Form; 2]>,
    },
}

/// A function on a cover of a line: a sum of terms f(x) y_i y_j ..., over a polynomial in x.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalFunction {
    /// For each term the indices of its y's, from 0, and its f.
    pub terms: Vec<(Vec<usize>, Polynomial)>,
    /// The polynomial that divides the sum.
    pub denominator: Polynomial,
}

impl Morphism {
    pub(crate) fn new(source: impl Into<Arc<Model>>, target: impl Into<Arc<Model>>, formula: Formula) -> Self {
        Self { source: source.into(), target: target.into(), formula }
    }

    /// The model on which it is defined.
    pub fn source(&self) -> &Model {
        &self.source
    }

    /// The model that it maps to.
    pub fn target(&self) -> &Model {
        &self.target
    }

    /// Between covers of a line, the x and the y's of the target as functions on the source.
    pub fn functions(&self) -> Option<Vec<RationalFunction>> {
        let Map { x, y } = self.in_own_coordinates()?;
        let function = |Function { terms, denominator }| RationalFunction {
            terms: terms
                .into_iter()
                .map(|(monomial, f)| (monomial.select(0..u32::BITS as usize).collect(), f))
                .collect(),
            denominator,
        };
        Some([x].into_iter().chain(y).map(function).collect())
    }

    /// Between canonical models, the matrix whose row i holds the coefficients of the x_i of the target.
    pub fn matrix(&self) -> Option<&[Vec<Integer>]> {
        if let Formula::Linear(rows) = &self.formula { Some(rows) } else { None }
    }

    /// From a canonical model to a cover of a line, the numerator and the denominator of the x and each y of the target.
    pub fn quotients(&self) -> Option<Vec<[Form; 2]>> {
        let Formula::Quotients { covers, own_y } = &self.formula else { return None };
        Some(match own_y.as_ref().filter(|_| self.target.linear_term().is_some()) {
            Some(y) => vec![covers[0].clone(), y.clone()],
            None => covers.clone(),
        })
    }

    /// This map, followed by another.
    ///
    /// # Errors
    /// If the other does not start where this one ends, or if quotients of forms would grow past their limit.
    pub fn compose(&self, next: &Self) -> Result<Self> {
        let formula = match (&self.formula, &next.formula, self.target == next.source) {
            (Formula::Covers(first), Formula::Covers(second), true) => {
                Formula::Covers(FunctionField(&self.source.covers()).compose(first, second)?)
            }
            (Formula::Linear(first), Formula::Linear(second), true) => Formula::Linear(matrix::product(second, first)),
            (Formula::Linear(rows), Formula::Quotients { covers, own_y }, true) => {
                let pulled = |pair: &[Form; 2]| {
                    pair.each_ref().map(|f| form::substituted(std::slice::from_ref(f), rows).remove(0))
                };
                Formula::Quotients { covers: covers.iter().map(pulled).collect(), own_y: own_y.as_ref().map(pulled) }
            }
            (Formula::Quotients { covers, .. }, Formula::Covers(second), true) => {
                let variables = covers.iter().flatten().flat_map(Form::terms).flat_map(|(monomial, _)| monomial).max();
                let pulled = |f: &Function| quotients::pulled_back(f, covers, variables.map_or(1, |last| last + 1));
                let own = next.target.linear_term().map(|_| next.target.with_own_y(&self.target.covers(), second));
                Formula::Quotients {
                    covers: [&second.x].into_iter().chain(&second.y).map(pulled).collect::<Result<_>>()?,
                    own_y: own.map(|map| pulled(&map.y[0])).transpose()?,
                }
            }
            _ => fail!(InvalidInput, "the second map does not start on the model where the first ends"),
        };
        Ok(Self::new(Arc::clone(&self.source), Arc::clone(&next.target), formula))
    }

    /// Between covers of a line, the map in the x and y of the two models.
    pub(crate) fn in_own_coordinates(&self) -> Option<Map> {
        let Formula::Covers(map) = &self.formula else { return None };
        Some(self.source.map_in_own_coordinates(map, &self.target))
    }

    /// The same map between the [published](Model::published) models.
    pub(crate) fn published(&self) -> Self {
        Self::new(self.source.published(), self.target.published(), self.formula.clone())
    }
}

impl Shape {
    /// Each remaining involution w_m, by increasing m.
    pub fn involutions(&self) -> Vec<(i64, Morphism)> {
        let model = Arc::new(self.model());
        let automorphism = |formula: Formula| Morphism::new(Arc::clone(&model), Arc::clone(&model), formula);
        let of_map = |(m, map): &(i64, Map)| (*m, automorphism(Formula::Covers(map.clone())));
        let of_signs = |DiagonalInvolution { m, signs }: &DiagonalInvolution| {
            let mut rows: Matrix<Integer> = matrix::identity(signs.len());
            signs.iter().enumerate().for_each(|(index, &sign)| rows[index][index] *= sign);
            (*m, automorphism(Formula::Linear(rows)))
        };
        match self {
            Self::Covers(form) => form.presentation.involutions.iter().map(of_map).collect(),
            Self::Canonical(curve) => curve.involutions.iter().map(of_signs).collect(),
        }
    }

    /// The map to the star line, if the model comes from a tower over one.
    pub fn star_map(&self) -> Option<Morphism> {
        let Self::Covers(form) = self else { return None };
        let map = Map { x: form.presentation.star.clone()?, y: Vec::new() };
        Some(Morphism::new(form.model.clone(), Model::Line, Formula::Covers(map)))
    }
}
