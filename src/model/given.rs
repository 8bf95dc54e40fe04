//! A curve as somebody gave it: a model, with their names for its variables.

use std::fmt;

use super::Model;
use super::covers::equation::Equation;
use super::covers::quadrics;
use crate::arith::form::Form;
use crate::arith::polynomial::write_power;
use crate::error::{Result, fail};
use crate::limits;

#[derive(Clone, Debug)]
pub struct GivenCurve {
    /// If it is called canonical, the checks have yet to show that it is.
    pub model: Model,
    /// With x first on a cover of a line.
    pub variables: Vec<String>,
    /// The equations of a cover of a line, before their squares are completed.
    pub equation: Option<Equation>,
    /// The equations as they were read.
    text: String,
}

impl From<Equation> for GivenCurve {
    fn from(equation: Equation) -> Self {
        let variables = equation.variables.clone();
        Self { model: equation.model(), variables, text: equation.to_string(), equation: Some(equation) }
    }
}

/// Some equations in named variables; of a long system, only the first few.
fn write_forms(variables: &[String], forms: &[Form]) -> String {
    const SHOWN: usize = 3;
    let power = |variable: usize, exponent: usize| write_power(&variables[variable], exponent);
    let mut parts: Vec<String> = forms.iter().take(SHOWN).map(|form| form.write(power, "*") + " = 0").collect();
    if forms.len() > SHOWN {
        parts.push(format!("and {} more, in {} variables", forms.len() - SHOWN, variables.len()));
    }
    parts.join(", ")
}

impl GivenCurve {
    /// A model in the variables in which the program prints it.
    pub fn of_model(model: &Model) -> Result<Self> {
        let Model::Canonical { genus, equations } = model else { return Equation::of_model(model).map(Self::from) };
        if *genus > limits::VARIABLES {
            fail!(OutOfReach, "the number of variables is above the limit of {}", limits::VARIABLES);
        }
        Self::of_forms((0..*genus).map(|index| format!("x{index}")).collect(), equations)
    }

    /// A conic, two quadrics in space, or forms whose number and degrees could be those of a canonical model.
    pub fn of_forms(variables: Vec<String>, forms: &[Form]) -> Result<Self> {
        if forms.len() > limits::FORMS {
            fail!(OutOfReach, "the number of equations is above the limit of {}", limits::FORMS);
        }
        for (number, form) in (1..).zip(forms) {
            Self::require_degree(form.degree())?;
            let fits = |monomial: &[usize]| {
                monomial.len() == form.degree() && monomial.iter().all(|&variable| variable < variables.len())
            };
            if !form.terms().all(|(monomial, _)| fits(monomial)) {
                fail!(InvalidInput, "equation {number} is not homogeneous in {} variables", variables.len());
            }
            if form.degree() < 2 && !form.is_zero() {
                fail!(InvalidInput, "equation {number} is linear or constant, which no canonical model is");
            }
        }
        let mut equations: Vec<Form> = forms.iter().filter(|form| !form.is_zero()).map(Form::primitive).collect();
        let text = write_forms(&variables, &equations);
        equations.sort_by_key(Form::degree);
        match (variables.len(), &equations.iter().map(Form::degree).collect::<Vec<_>>()[..]) {
            (3, [2]) | (4, [2, 2]) => {
                let (equation, coordinates) = quadrics::as_covers(&variables, &equations)?;
                Ok(Self { text: format!("{text}, that is {equation}, with {coordinates}"), ..equation.into() })
            }
            (3, [4]) | (4.., [_, _, ..]) => {
                let model = Model::Canonical { genus: variables.len(), equations };
                Ok(Self { model, variables, equation: None, text })
            }
            (3, [degree]) => fail!(InvalidInput, "a plane curve of degree {degree} is not a canonical model; {ADVICE}"),
            (count, _) => fail!(InvalidInput, "{} equations in {count} variables are not read; {ADVICE}", forms.len()),
        }
    }

    /// The forms of a curve in projective space. A cover of a line has none.
    pub fn forms(&self) -> &[Form] {
        if let Model::Canonical { equations, .. } = &self.model { equations } else { &[] }
    }

    /// Refuses a degree that is past the limit.
    pub fn require_degree(degree: usize) -> Result<()> {
        if degree > limits::FORM_DEGREE {
            fail!(OutOfReach, "the degree {degree} of a form is above the limit of {}; {ADVICE}", limits::FORM_DEGREE);
        }
        Ok(())
    }
}

/// What to give in place of a model that is not read.
pub const ADVICE: &str = "give y^2 = f(x), covers of that shape, or the canonical model";

impl fmt::Display for GivenCurve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.text)
    }
}
