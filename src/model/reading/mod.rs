//! Reading equations as people write them. The text is parsed here and never reaches an evaluator.
//!
//! Each equation must be quadratic in a variable of its own, over one variable that all share: a y^2 + b y + c = 0.
//! Completing the square and removing square factors gives its cover.

mod expression;
mod pasted;
mod statements;
mod tokens;

use std::str::FromStr;

use expression::{Exponents, Expression, Parser};

use super::function::{Function, FunctionField, Map};
use super::{Model, characters, split_square};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big};
use crate::error::{Error, Result, fail};
use crate::limits;

/// A curve as somebody gave it.
#[derive(Clone, Debug)]
pub struct Equation {
    /// The names of x and of each y.
    pub variables: Vec<String>,
    /// [c, b, a] for each a y^2 + b y + c = 0.
    pub quadratics: Vec<[Polynomial; 3]>,
    pub covers: Vec<Polynomial>,
    /// The Y of each cover, as a linear function of the given y.
    completion: Map,
}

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

/// The names that the program gives to the coordinates of a curve with so many covers.
pub fn standard_variables(covers: usize) -> Vec<String> {
    let y = (1..=covers).map(|index| if covers == 1 { "y".into() } else { format!("y{index}") });
    ["x".into()].into_iter().chain(y).collect()
}

impl Equation {
    fn new(variables: Vec<String>, quadratics: Vec<[Polynomial; 3]>) -> Result<Self> {
        if quadratics.len() > limits::EQUATIONS {
            fail!(OutOfReach, "there are {} equations, above the limit of {}", quadratics.len(), limits::EQUATIONS);
        }
        let (mut covers, mut completion) = (Vec::new(), Map::identity(0));
        for (index, [c, b, a]) in quadratics.iter().enumerate() {
            let discriminant = &b.pow(2) - &(a * c).scaled(&4.into());
            if discriminant.degree() > limits::DEGREE {
                fail!(OutOfReach, "the degree is above the limit of {} once the square is completed", limits::DEGREE);
            }
            if discriminant.is_zero() {
                fail!(
                    InvalidInput,
                    "the equation for {} is a perfect square, so it defines no reduced curve",
                    variables[index + 1]
                );
            }
            let (cover, root) = split_square(&discriminant)?;
            completion.y.push(Function::new([(0, b.clone()), (1 << index, a.scaled(&2.into()))], root).reduced());
            covers.push(cover);
        }
        if covers.len() > 1 && covers.iter().map(Polynomial::degree).sum::<usize>() > 2 * limits::DEGREE {
            fail!(OutOfReach, "the degrees of the equations add up to more than {}", 2 * limits::DEGREE);
        }
        if characters(&covers).iter().any(|character| character.polynomial.degree() == 0) {
            fail!(
                InvalidInput,
                "the curve is not geometrically irreducible: a right side, or a product of them, is a constant \
                 times a square"
            );
        }
        Ok(Self { variables, quadratics, covers, completion })
    }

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

    pub fn of_model(model: &Model) -> Result<Self> {
        let quadratics = match model {
            Model::Line => Vec::new(),
            Model::Hyperelliptic { f, h } => vec![[-f, h.clone(), Polynomial::one()]],
            Model::FibreProduct { f } => f.iter().map(|f| [-f, Polynomial::default(), Polynomial::one()]).collect(),
        };
        Self::new(standard_variables(quadratics.len()), quadratics)
    }

    /// The equation itself if it has the shape of a model, and otherwise its covers.
    pub fn model(&self) -> Model {
        match &self.quadratics[..] {
            [[c, b, a]] if a.is_one() => Model::Hyperelliptic { f: -c, h: b.clone() },
            [_, _, ..] if self.quadratics.iter().all(|[_, b, a]| a.is_one() && b.is_zero()) => {
                Model::FibreProduct { f: self.quadratics.iter().map(|[c, _, _]| -c).collect() }
            }
            _ => Model::from_covers(&self.covers),
        }
    }

    /// A map from the covers to those of a model, written in the given variables and in the coordinates of that model.
    pub fn map_in_given_variables(&self, map: &Map, target: &Model) -> Result<Map> {
        // Every function is of degree at most 1 in each y, so no equation is used.
        FunctionField(&self.covers).compose(&self.completion, &target.with_own_y(&self.covers, map))
    }

    /// A function of the given variables, as a function on the covers.
    pub fn function_on_covers(&self, function: &Function) -> Result<Function> {
        // If Y = (b + a y)/r, then y = (r Y - b)/a.
        let solve = |(index, y): (usize, &Function)| {
            Function::new([(0, -&y.part(0)), (1 << index, y.denominator.clone())], y.part(1 << index))
        };
        let given = Map { x: Function::x(), y: self.completion.y.iter().enumerate().map(solve).collect() };
        FunctionField(&self.covers).pull_back(function, &given)
    }

    /// A map from the curve to itself in the given variables, as a map of the covers.
    pub fn self_map_on_covers(&self, map: &Map) -> Result<Map> {
        let y = map.y.iter().map(|y| self.function_on_covers(y)).collect::<Result<_>>()?;
        FunctionField(&self.covers).compose(&Map { x: self.function_on_covers(&map.x)?, y }, &self.completion)
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Equation::read(text)?.model())
    }
}
