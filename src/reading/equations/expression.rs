//! Polynomials over Q in several variables, with arithmetic that stays within the limits on input.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use smallvec::SmallVec;

use super::fault::{Parsed, invalid, too_large};
use crate::arith::{Integer, Rational, big};
use crate::error::{Result, fail};
use crate::limits;

/// The steps that are counted for one term, besides the work on its coefficient.
const TERM_STEPS: usize = 100;

/// A variable, by the order of its first appearance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable(pub u8);

/// A product of powers, by increasing variable.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Powers(SmallVec<[(Variable, u16); 4]>);

impl Powers {
    pub fn iter(&self) -> impl Iterator<Item = (Variable, usize)> {
        self.0.iter().map(|&(variable, exponent)| (variable, exponent.into()))
    }

    pub fn exponent(&self, variable: Variable) -> usize {
        self.iter().find(|&(other, _)| other == variable).map_or(0, |(_, exponent)| exponent)
    }

    pub fn degree(&self) -> usize {
        self.iter().map(|(_, exponent)| exponent).sum()
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = self.0.clone();
        for &(variable, exponent) in &other.0 {
            match product.binary_search_by_key(&variable, |&(variable, _)| variable) {
                Ok(index) => product[index].1 += exponent,
                Err(index) => product.insert(index, (variable, exponent)),
            }
        }
        Self(product)
    }
}

/// The non-zero coefficients of a polynomial.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expression(BTreeMap<Powers, Rational>);

impl Expression {
    pub fn constant(value: impl Into<Rational>) -> Self {
        let value = value.into();
        Self((!value.is_zero()).then_some((Powers::default(), value)).into_iter().collect())
    }

    pub fn variable(variable: Variable) -> Self {
        Self(BTreeMap::from([(Powers(SmallVec::from_slice(&[(variable, 1)])), Rational::ONE)]))
    }

    pub fn as_constant(&self) -> Option<Rational> {
        let is_constant = self.monomials().all(|powers| powers.0.is_empty());
        is_constant.then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    pub fn monomials(&self) -> impl Iterator<Item = &Powers> {
        self.0.keys()
    }

    pub fn degree(&self) -> usize {
        self.monomials().map(Powers::degree).max().unwrap_or(0)
    }

    pub fn degree_in(&self, variable: Variable) -> usize {
        self.monomials().map(|powers| powers.exponent(variable)).max().unwrap_or(0)
    }

    /// Whether all the terms have one weight.
    pub fn is_homogeneous(&self, weight: impl Fn(Variable) -> usize) -> bool {
        let total = |powers: &Powers| powers.iter().map(|(v, exponent)| weight(v) * exponent).sum::<usize>();
        let mut totals = self.monomials().map(total);
        totals.next().is_none_or(|first| totals.all(|total| total == first))
    }

    /// The terms, times their least common denominator.
    pub fn integral_terms(&self) -> Result<impl Iterator<Item = (&Powers, Integer)>> {
        let mut common = Integer::ONE;
        for denominator in self.0.values().map(|value| big::parts(value).1).collect::<BTreeSet<Integer>>() {
            common = big::lcm(common, &denominator);
            if is_too_long(big::bits(&common)) {
                fail!(OutOfReach, "the common denominator has more than {} digits", limits::COEFFICIENT_DIGITS);
            }
        }
        Ok(self.0.iter().map(move |(powers, value)| (powers, &common / value.denominator() * value.numerator())))
    }
}

/// The variables that occur in some polynomials.
pub fn variables_of<'e>(expressions: impl IntoIterator<Item = &'e Expression>) -> BTreeSet<Variable> {
    let mut variables = BTreeSet::new();
    let monomials = expressions.into_iter().flat_map(Expression::monomials);
    variables.extend(monomials.flat_map(Powers::iter).map(|(variable, _)| variable));
    variables
}

fn is_too_long(bits: usize) -> bool {
    bits as f64 > limits::COEFFICIENT_DIGITS as f64 * std::f64::consts::LOG2_10 + 1.0
}

/// Sums and products that count their work.
#[derive(Default)]
pub struct Arithmetic {
    steps: usize,
    allowed: usize,
    /// The place in the text that a fault is laid to.
    pub position: usize,
}

impl Arithmetic {
    /// A text that is long because it is already multiplied out is not refused for that.
    pub fn for_symbols(count: usize) -> Self {
        Self { steps: 0, allowed: limits::EXPANSION_STEPS + TERM_STEPS * count, position: 0 }
    }

    fn spend(&mut self, steps: usize) -> Parsed<()> {
        self.steps += steps;
        if self.steps > self.allowed {
            return too_large(self.position, "the number of steps needed to expand the equation", self.allowed);
        }
        Ok(())
    }

    fn add_term(&mut self, sum: &mut Expression, powers: Powers, value: Rational) -> Parsed<()> {
        if powers.iter().any(|(_, exponent)| exponent > limits::DEGREE) {
            return too_large(self.position, "the degree", limits::DEGREE);
        }
        let length = powers.0.len();
        let total = match sum.0.entry(powers) {
            Entry::Vacant(place) => place.insert(value),
            Entry::Occupied(mut earlier) => {
                *earlier.get_mut() += value;
                if earlier.get().is_zero() {
                    earlier.remove();
                    return self.spend(TERM_STEPS);
                }
                earlier.into_mut()
            }
        };
        let (numerator, denominator) = big::parts(total);
        let height = big::bits(&numerator).max(big::bits(&denominator));
        if is_too_long(height) {
            return too_large(self.position, "the number of digits in a coefficient", limits::COEFFICIENT_DIGITS);
        }
        self.spend(TERM_STEPS * length.div_ceil(4).max(1) + (height / 64).pow(2) * if total.is_int() { 1 } else { 20 })
    }

    pub fn add(&mut self, mut left: Expression, right: Expression) -> Parsed<Expression> {
        right.0.into_iter().try_for_each(|(powers, value)| self.add_term(&mut left, powers, value))?;
        Ok(left)
    }

    pub fn subtract(&mut self, left: Expression, right: Expression) -> Parsed<Expression> {
        self.add(left, Expression(right.0.into_iter().map(|(powers, value)| (powers, -value)).collect()))
    }

    pub fn copy(&mut self, expression: &Expression) -> Parsed<Expression> {
        self.spend(TERM_STEPS)?;
        self.multiply(expression, &Expression::constant(1))
    }

    pub fn multiply(&mut self, left: &Expression, right: &Expression) -> Parsed<Expression> {
        let mut product = Expression::default();
        for (first, a) in &left.0 {
            right.0.iter().try_for_each(|(second, b)| self.add_term(&mut product, first.times(second), a * b))?;
        }
        Ok(product)
    }

    pub fn power(&mut self, base: &Expression, exponent: usize) -> Parsed<Expression> {
        self.spend(exponent)?;
        (0..exponent).try_fold(Expression::constant(1), |value, _| self.multiply(&value, base))
    }

    /// The polynomial with some coefficients, the highest first.
    pub fn polynomial(
        &mut self,
        coefficients: impl IntoIterator<Item = Expression>,
        x: &Expression,
    ) -> Parsed<Expression> {
        coefficients.into_iter().try_fold(Expression::default(), |high, coefficient| {
            let shifted = self.multiply(&high, x)?;
            self.add(shifted, coefficient)
        })
    }

    /// A system without its linear equations. Each is solved for the variable that appeared last.
    pub fn without_linear(&mut self, mut system: Vec<Expression>) -> Parsed<Vec<Expression>> {
        while system.iter().any(|f| f.degree() > 1)
            && let Some(index) = system.iter().position(|f| f.degree() == 1)
        {
            let count = variables_of(&system).len();
            let mut linear = system.remove(index);
            let (powers, coefficient) = linear.0.pop_last().expect("it has a variable");
            let (variable, _) = powers.0[0];
            let value = self.multiply(&linear, &Expression::constant(-Rational::ONE / coefficient))?;
            for f in &mut system {
                let mut parts = vec![Expression::default(); f.degree_in(variable) + 1];
                for (mut powers, c) in std::mem::take(&mut f.0) {
                    let part = &mut parts[powers.exponent(variable)];
                    powers.0.retain(|(other, _)| *other != variable);
                    part.0.insert(powers, c);
                }
                *f = self.polynomial(parts.into_iter().rev(), &value)?;
            }
            system.retain(|f| !f.0.is_empty());
            if variables_of(&system).len() + 1 < count {
                return invalid(0, "once a linear equation is solved, a variable is left in none; that is no curve");
            }
        }
        Ok(system)
    }
}
