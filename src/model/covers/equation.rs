//! Equations a y^2 + b y + c = 0 over one x, as somebody gave them. Completing the square and removing square factors
//! gives the cover of each.

use super::function::{Function, FunctionField, Map, Monomial};
use super::{double_covers, split_square};
use crate::arith::polynomial::Polynomial;
use crate::error::{Result, fail};
use crate::limits;
use crate::model::Model;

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

/// The names that the program gives to the coordinates of a curve with so many covers.
pub fn standard_variables(covers: usize) -> Vec<String> {
    let y = (1..=covers).map(|index| if covers == 1 { "y".into() } else { format!("y{index}") });
    ["x".into()].into_iter().chain(y).collect()
}

impl Equation {
    pub fn new(variables: Vec<String>, quadratics: Vec<[Polynomial; 3]>) -> Result<Self> {
        if quadratics.len() > limits::EQUATIONS {
            fail!(OutOfReach, "there are {} equations, above the limit of {}", quadratics.len(), limits::EQUATIONS);
        }
        let mut covers = Vec::new();
        let mut completion = Map::identity(0);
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
            completion.y.push(Function::linear(index, b.clone(), a.scaled(&2.into()), root).reduced());
            covers.push(cover);
        }
        if covers.len() > 1 && covers.iter().map(Polynomial::degree).sum::<usize>() > 2 * limits::DEGREE {
            fail!(OutOfReach, "the degrees of the equations add up to more than {}", 2 * limits::DEGREE);
        }
        if double_covers(&covers).iter().any(|character| character.polynomial.degree() == 0) {
            fail!(
                InvalidInput,
                "the curve is not geometrically irreducible: a right side, or a product of them, is a constant \
                 times a square"
            );
        }
        Ok(Self { variables, quadratics, covers, completion })
    }

    pub fn of_model(model: &Model) -> Result<Self> {
        let quadratics = match model {
            Model::Line => Vec::new(),
            Model::Canonical { .. } => fail!(InvalidInput, "a canonical model is not given as a cover of a line"),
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
            Function::linear(index, -&y.part(Monomial::ONE), y.denominator.clone(), y.part(Monomial::y(index)))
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
