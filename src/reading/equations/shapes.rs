//! Which kind of curve some polynomials cut out.
//!
//! They are *covers* if each is quadratic in a variable of its own, over one variable x that all share. A second shared
//! variable is set to 1 if it only makes them homogeneous, for some weights. Otherwise they are forms in projective
//! space. A smooth plane quartic or a smooth curve of genus 4 is never of the first shape.

use std::cmp::Reverse;

use super::expression::{Expression, Variable, variables_of};
use super::names::Names;
use crate::arith::Integer;
use crate::arith::form::Form;
use crate::arith::polynomial::Polynomial;
use crate::error::{Result, fail};
use crate::limits;
use crate::model::covers::equation::Equation;
use crate::model::covers::genus;
use crate::model::given::GivenCurve;
use crate::reading::typography::excerpt;

pub const COVERS: &str =
    "each equation must be quadratic in a variable of its own, over one that all share, as in y^2 = f(x)";

/// Whether an equation is homogeneous when the unnamed variable has weight 1: with x of weight 1 and y of any weight,
/// or, if it stands alone, with the weights 2 and 3 of a Weierstrass equation.
fn has_weights(equation: &Expression, x: Variable, y: Variable, is_alone: bool) -> bool {
    let weierstrass = (is_alone && equation.degree_in(x) == 3).then_some((2, 3));
    (1..=limits::DEGREE).map(|weight| (1, weight)).chain(weierstrass).any(|(of_x, of_y)| {
        equation.is_homogeneous(|variable| [(x, of_x), (y, of_y)].iter().find(|w| w.0 == variable).map_or(1, |w| w.1))
    })
}

/// The variable that the equations share, and the one of each.
fn roles(equations: &[Expression], names: &Names) -> Option<(Variable, Vec<Variable>)> {
    let mut all: Vec<Variable> = variables_of(equations).into_iter().collect();
    let shared = all.len().checked_sub(equations.len()).filter(|shared| matches!(shared, 1 | 2))?;
    // Where there is a choice, x is called x, and otherwise it is the last to appear.
    all.sort_by_cached_key(|&v| (names.shown(v) != "x", names.shown(v).starts_with('y'), Reverse(v)));
    let used: Vec<_> = equations.iter().map(|equation| variables_of([equation])).collect();
    let attempt = |x: Variable, unit: Variable| {
        let mut y = Vec::new();
        for variables in &used {
            let mut own = variables.iter().copied().filter(|&v| v != x && v != unit);
            y.push(own.next().filter(|v| own.next().is_none() && !y.contains(v))?);
        }
        let fits = |(equation, &y): (&Expression, &Variable)| {
            equation.degree_in(y) == 2 && (shared == 1 || has_weights(equation, x, y, equations.len() == 1))
        };
        equations.iter().zip(&y).all(fits).then_some((x, y))
    };
    let units = |x: Variable| all.iter().copied().filter(move |&unit| (unit == x) == (shared == 1));
    all.iter().find_map(|&x| units(x).find_map(|unit| attempt(x, unit)))
}

/// The integral [c, b, a] of an equation, as a quadratic in y over x. Any other variable is set to 1.
fn quadratic(equation: &Expression, x: Variable, y: Variable) -> Result<[Polynomial; 3]> {
    let mut parts = [(); 3].map(|()| vec![Integer::ZERO; equation.degree_in(x) + 1]);
    for (powers, coefficient) in equation.integral_terms()? {
        parts[powers.exponent(y)][powers.exponent(x)] += coefficient;
    }
    let parts = parts.map(Polynomial::new);
    let sign = parts[2].leading().signum();
    Ok(parts.map(|part| part.scaled(&sign)))
}

/// The forms of some equations; those of an affine curve get one more variable.
fn projective(equations: &[Expression], names: &Names, is_affine: bool) -> Result<GivenCurve> {
    if let Some([first, second]) = &names.mixed_case {
        fail!(InvalidInput, "{first} and {second} would be read as one variable; rename one, or declare them both");
    }
    let mut coordinates: Vec<Variable> = variables_of(equations).into_iter().collect();
    names.sort(&mut coordinates);
    let mut variables: Vec<String> = coordinates.iter().map(|&variable| names.shown(variable)).collect();
    let unused = ["z", "w", "t", "u"].into_iter().find(|name| !variables.iter().any(|known| known == name));
    variables.extend(unused.filter(|_| is_affine).map(String::from));

    let mut places = [0; limits::VARIABLES];
    coordinates.iter().enumerate().for_each(|(place, variable)| places[usize::from(variable.0)] = place);
    let form = |equation: &Expression| {
        let degree = equation.degree();
        GivenCurve::require_degree(degree)?;
        Ok(Form::new(equation.integral_terms()?.map(|(powers, coefficient)| {
            let repeated = |(v, exponent): (Variable, usize)| std::iter::repeat_n(places[usize::from(v.0)], exponent);
            let mut monomial: Vec<usize> = powers.iter().flat_map(repeated).collect();
            monomial.resize(degree, coordinates.len());
            (monomial, coefficient)
        })))
    };
    GivenCurve::of_forms(variables, &equations.iter().map(form).collect::<Result<Vec<_>>>()?)
}

/// Why some equations have neither shape. `uneven` is the index of one that is not homogeneous.
fn mismatch<T>(equations: &[Expression], names: &Names, uneven: Option<usize>) -> Result<T> {
    let variables: Vec<String> = variables_of(equations).into_iter().map(|variable| names.shown(variable)).collect();
    if let Some(index) = uneven.filter(|_| variables.len() > 3 && equations.len() > 1) {
        fail!(InvalidInput, "equation {} is not homogeneous; unless they all are, {COVERS}", index + 1);
    }
    let is_flattened = variables.iter().any(|name| name.ends_with(|c: char| c.is_ascii_digit()));
    fail!(
        InvalidInput,
        "{COVERS}, or else the curve must be a plane quartic or a canonical model; the variables here are {}{}",
        if variables.is_empty() { "none".into() } else { excerpt(&variables.join(", ")) },
        if is_flattened { " (an exponent needs '^')" } else { "" }
    )
}

/// The curve on which some polynomials vanish.
pub fn curve(equations: &[Expression], names: &Names) -> Result<GivenCurve> {
    let count = variables_of(equations).len();
    let uneven = equations.iter().position(|equation| !equation.is_homogeneous(|_| 1));
    if let Some((x, y)) = roles(equations, names) {
        let quadratics = equations.iter().zip(&y).map(|(f, &y)| quadratic(f, x, y)).collect::<Result<_>>()?;
        let equation = Equation::new([x].into_iter().chain(y).map(|v| names.shown(v)).collect(), quadratics)?;
        // Three quadrics in five variables can have both shapes. They are the canonical model if the genus is 5.
        let are_quadrics = uneven.is_none() && equations.iter().all(|equation| equation.degree() == 2);
        if !(are_quadrics && count == 5 && genus(&equation.covers) == 5) {
            return Ok(equation.into());
        }
    }
    let mut degrees: Vec<usize> = equations.iter().map(Expression::degree).collect();
    degrees.sort_unstable();
    let is_affine = matches!((count, &degrees[..]), (2, [2 | 4]) | (3, [2, 2 | 3]));
    let is_projective = uneven.is_none() && count >= 3 && (count == 3 || equations.len() > 1);
    if is_affine && uneven.is_some() || is_projective {
        return projective(equations, names, !is_projective);
    }
    mismatch(equations, names, uneven)
}
