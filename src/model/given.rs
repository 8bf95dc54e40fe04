//! A curve as somebody gave it, in the variables that they chose.

use super::covers::equation::Equation;
use crate::arith::form::Form;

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
