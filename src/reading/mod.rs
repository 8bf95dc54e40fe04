//! Reading equations as people write them. The text is parsed here and never reaches an evaluator.
//!
//! Each equation must be quadratic in a variable of its own, over one variable that all share: a y^2 + b y + c = 0.
//! Completing the square and removing square factors gives its cover.

mod expression;
pub mod files;
mod label;
mod pasted;
mod statements;
mod tokens;
pub mod typography;

use std::str::FromStr;

use expression::{Exponents, Expression, Parser};

use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::error::{Error, Result, fail};
use crate::limits;
use crate::model::Model;
use crate::model::covers::equation::Equation;

fn degree_in(equation: &Expression, variable: usize) -> usize {
    equation.keys().map(|exponents| exponents[variable]).max().unwrap_or(0)
}

/// The integral [c, b, a] of an equation, as a quadratic in y over x. Any other variable is set to 1.
fn quadratic(equation: &Expression, x: usize, y: usize) -> Result<[Polynomial; 3]> {
    let denominators =
        equation.values().map(|value| big::parts(value).1).collect::<std::collections::BTreeSet<Integer>>();
    let mut common = Integer::ONE;
    for denominator in denominators {
        common *= &denominator / big::gcd(&common, &denominator);
        if big::log2(&common) * std::f64::consts::LOG10_2 > limits::COEFFICIENT_DIGITS as f64 {
            fail!(OutOfReach, "the common denominator has more than {} digits", limits::COEFFICIENT_DIGITS);
        }
    }
    let mut parts = [(); 3].map(|()| vec![Integer::ZERO; degree_in(equation, x) + 1]);
    for (exponents, value) in equation {
        parts[exponents[y]][exponents[x]] += Rational::numerator(&(value * &common));
    }
    let parts = parts.map(Polynomial::new);
    let sign = parts[2].leading().signum();
    Ok(parts.map(|part| part.scaled(&sign)))
}

/// Whether an equation is homogeneous for some weight of y, when two other variables have weight 1.
fn is_homogeneous(equation: &Expression, y: usize) -> bool {
    let degree = |exponents: &Exponents, weight: usize| exponents.iter().sum::<usize>() + (weight - 1) * exponents[y];
    (1..=limits::DEGREE)
        .any(|weight| equation.keys().map(|e| degree(e, weight)).collect::<std::collections::BTreeSet<_>>().len() == 1)
}

/// The variable x, and the y of each equation.
fn roles(equations: &[Expression], names: &[String]) -> Option<(usize, Vec<usize>)> {
    let mut used: Vec<usize> =
        (0..names.len()).filter(|&i| equations.iter().any(|equation| degree_in(equation, i) > 0)).collect();
    // Where there is a choice, x is called x, and otherwise it is the last to appear.
    used.sort_by_key(|&i| (names[i] != "x", names[i].starts_with('y'), std::cmp::Reverse(i)));
    used.iter().find_map(|&x| {
        let own = |equation: &Expression| -> Option<usize> {
            let others: Vec<usize> =
                used.iter().rev().copied().filter(|&i| i != x && degree_in(equation, i) > 0).collect();
            let fits = |&y: &usize| {
                degree_in(equation, y) == 2
                    && (others.len() == 1 || equations.len() == 1 && others.len() == 2 && is_homogeneous(equation, y))
            };
            others.iter().copied().find(fits)
        };
        let y: Vec<usize> = equations.iter().map(own).collect::<Option<_>>()?;
        (1..y.len()).all(|i| !y[..i].contains(&y[i])).then_some((x, y))
    })
}

impl Equation {
    pub fn read(text: &str) -> Result<Self> {
        if text.len() > limits::EQUATION_BYTES {
            fail!(OutOfReach, "an equation of {} bytes is above the limit of {}", text.len(), limits::EQUATION_BYTES);
        }
        let text = &pasted::equations(text);
        if pasted::names_the_line(text) {
            return Self::of_model(&Model::Line);
        }
        let (tokens, mut parser) = (statements::tidy(tokens::scan(text)?), Parser::new(text));
        if tokens.is_empty() {
            fail!(InvalidInput, "there is no equation");
        }
        let equations = statements::read(&mut parser, &tokens)?;
        if equations.is_empty() {
            return Self::of_model(&Model::Line);
        }
        let Some((x, y)) = roles(&equations, &parser.variables) else {
            let is_flattened = parser.variables.iter().any(|name| name.ends_with(|c: char| c.is_ascii_digit()));
            let names = parser.variables.join(", ") + if is_flattened { " (an exponent needs '^')" } else { "" };
            fail!(
                InvalidInput,
                "each equation must be quadratic in a variable of its own, over one that all share, as in y^2 = \
                 f(x); the variables here are {names}"
            );
        };
        let quadratics =
            equations.iter().zip(&y).map(|(equation, &y)| quadratic(equation, x, y)).collect::<Result<_>>()?;
        Self::new([x].iter().chain(&y).map(|&i| parser.variables[i].clone()).collect(), quadratics)
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Equation::read(text)?.model())
    }
}
