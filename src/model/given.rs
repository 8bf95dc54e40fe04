//! A curve as somebody gave it, in the variables that they chose.

use std::fmt;

use super::Model;
use super::covers::equation::Equation;
use crate::arith::form::Form;
use crate::arith::polynomial::write_power;
use crate::error::{Result, fail};
use crate::limits;

#[derive(Clone, Debug)]
pub enum GivenCurve {
    /// Equations that are each quadratic in a variable of their own.
    Covers(Equation),
    Projective(ProjectiveEquations),
}

/// Homogeneous equations, which are meant to define a canonical curve.
#[derive(Clone, Debug)]
pub struct ProjectiveEquations {
    /// The name of each variable of the forms.
    pub variables: Vec<String>,
    /// Primitive, and not zero.
    pub forms: Vec<Form>,
}

impl GivenCurve {
    /// A model in the variables in which the program prints it.
    pub fn of_model(model: &Model) -> Result<Self> {
        match model {
            Model::Line | Model::Hyperelliptic { .. } | Model::FibreProduct { .. } => {
                Equation::of_model(model).map(Self::Covers)
            }
            Model::Canonical { genus, equations } => {
                let variables = (0..*genus.min(&(limits::VARIABLES + 1))).map(|index| format!("x{index}")).collect();
                ProjectiveEquations::new(variables, equations.clone()).map(Self::Projective)
            }
        }
    }

    /// The equations as a model, in the program's variables.
    pub fn model(&self) -> Model {
        match self {
            Self::Covers(equation) => equation.model(),
            Self::Projective(ProjectiveEquations { variables, forms }) => {
                let mut equations = forms.clone();
                equations.sort_by_key(Form::degree);
                Model::Canonical { genus: variables.len(), equations }
            }
        }
    }
}

impl ProjectiveEquations {
    /// Refuses forms whose number and degrees show that they are no canonical model. Whether they define a smooth curve
    /// is left to the checks.
    pub fn new(variables: Vec<String>, forms: Vec<Form>) -> Result<Self> {
        if variables.len() > limits::VARIABLES {
            fail!(OutOfReach, "the number of variables is above the limit of {}", limits::VARIABLES);
        }
        if forms.len() > limits::FORMS {
            fail!(OutOfReach, "the number of equations is above the limit of {}", limits::FORMS);
        }
        for (number, form) in (1..).zip(&forms) {
            Self::require_degree(form.degree())?;
            let fits = |monomial: &[usize]| {
                monomial.len() == form.degree() && monomial.iter().all(|&variable| variable < variables.len())
            };
            if !form.terms().all(|(monomial, _)| fits(monomial)) {
                fail!(InvalidInput, "equation {number} is not homogeneous in {} variables", variables.len());
            }
            if form.degree() == 0 && !form.is_zero() {
                fail!(InvalidInput, "equation {number} is a constant, so it has no solution");
            }
            if form.degree() == 1 {
                fail!(InvalidInput, "equation {number} is linear, and a canonical curve lies in no hyperplane");
            }
        }
        let forms: Vec<Form> = forms.iter().filter(|form| !form.is_zero()).map(Form::primitive).collect();
        let advice = "give y^2 = f(x), covers of that shape, or the canonical model";
        match (variables.len(), &forms.iter().map(Form::degree).collect::<Vec<_>>()[..]) {
            (3, [4]) => {}
            (3, [degree]) => fail!(InvalidInput, "a plane curve of degree {degree} is not a canonical model; {advice}"),
            (4, [2, 2]) => fail!(InvalidInput, "two quadrics in four variables are not a canonical model; {advice}"),
            (4.., [_, _, ..]) => {}
            (count, _) => {
                fail!(InvalidInput, "{} equations in {count} variables define no canonical curve", forms.len())
            }
        }
        Ok(Self { variables, forms })
    }

    /// Refuses a degree that is past the limit.
    pub fn require_degree(degree: usize) -> Result<()> {
        if degree > limits::FORM_DEGREE {
            fail!(
                OutOfReach,
                "the degree {degree} is above the limit of {} for a curve in projective space, which must be given by \
                 its canonical model",
                limits::FORM_DEGREE
            );
        }
        Ok(())
    }
}

/// The equations in the variables in which they were given; of a long system, only the first few.
impl fmt::Display for ProjectiveEquations {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 3;
        let power = |variable: usize, exponent: usize| write_power(&self.variables[variable], exponent);
        let equations: Vec<String> =
            self.forms.iter().take(SHOWN).map(|form| form.write(power, "*") + " = 0").collect();
        write!(out, "{}", equations.join(", "))?;
        if self.forms.len() > SHOWN {
            write!(out, ", and {} more, in {} variables", self.forms.len() - SHOWN, self.variables.len())?;
        }
        Ok(())
    }
}
