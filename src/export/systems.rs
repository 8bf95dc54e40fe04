//! A model in the language of GP, Sage, Magma or LaTeX, ready to paste. The curve is always called C.

use super::formula::Notation::{Program, Tex};
use super::formula::list;
use super::text;
use crate::arith::polynomial::{write_power, write_sum};
use crate::model::Model;
use crate::model::covers::equation::standard_variables;
use crate::solve::Solution;

/// A line of TeX is broken at the first term after so many characters.
const TEX_WIDTH: usize = 54;

/// The kinds of model that other systems tell apart, with their data as text.
enum Shape {
    Line,
    /// The ternary form in x, y, z.
    Conic(String),
    /// a1, a2, a3, a4, a6.
    Weierstrass(String),
    /// `f` or `f, h`.
    Hyperelliptic(String),
    /// The variables, and the polynomials that vanish.
    Affine(Vec<String>, String),
}

fn shape(model: &Model) -> Shape {
    match (model, model.weierstrass_coefficients()) {
        (_, Some(coefficients)) => Shape::Weierstrass(list(coefficients)),
        (Model::Line | Model::Canonical { .. }, _) => Shape::Line,
        (Model::Hyperelliptic { f, h }, _) if f.degree() <= 2 && h.is_zero() => {
            let monomial = |power: usize| {
                [write_power("x", power), write_power("z", 2 - power)]
                    .into_iter()
                    .filter(|m| !m.is_empty())
                    .collect::<Vec<_>>()
                    .join("*")
            };
            Shape::Conic(format!("y^2 - ({})", write_sum(f.terms().map(|(c, power)| (c, monomial(power))), "*")))
        }
        (Model::Hyperelliptic { f, h }, _) => {
            Shape::Hyperelliptic(list([f, h].into_iter().filter(|g| !g.is_zero()).map(|g| Program.polynomial(g, "x"))))
        }
        (Model::FibreProduct { f }, _) => Shape::Affine(
            standard_variables(f.len()),
            list(Program.equations(model).into_iter().map(|(left, right)| format!("{left} - ({right})"))),
        ),
    }
}

pub fn gp(solution: &Solution) -> String {
    let (meaning, value) = match (solution.model(), shape(solution.model())) {
        (_, Shape::Weierstrass(coefficients)) => ("an elliptic curve", format!("ellinit([{coefficients}])")),
        (_, Shape::Affine(_, equations)) => ("the polynomials that vanish on it", format!("[{equations}]")),
        (Model::Hyperelliptic { f, h }, _) => {
            ("[f, h] for y^2 + h*y = f", format!("[{}]", list([f, h].map(|g| Program.polynomial(g, "x")))))
        }
        _ => ("the projective line, which has no equation", "[]".into()),
    };
    format!("\\\\ {}; {meaning}\nC = {value};", text::heading(solution))
}

pub fn sage(solution: &Solution) -> String {
    let code = match shape(solution.model()) {
        Shape::Line => "C = ProjectiveSpace(QQ, 1)".into(),
        Shape::Conic(form) => format!("R.<x, y, z> = PolynomialRing(QQ)\nC = Conic({form})"),
        Shape::Weierstrass(coefficients) => format!("C = EllipticCurve([{coefficients}])"),
        Shape::Hyperelliptic(arguments) => format!("R.<x> = PolynomialRing(QQ)\nC = HyperellipticCurve({arguments})"),
        Shape::Affine(names, equations) => {
            format!("A.<{}> = AffineSpace(QQ, {})\nC = Curve([{equations}], A)", list(&names), names.len())
        }
    };
    format!("# {}\n{code}", text::heading(solution))
}

pub fn magma(solution: &Solution) -> String {
    let code = match shape(solution.model()) {
        Shape::Line => "C := Curve(ProjectiveSpace(Rationals(), 1));".into(),
        Shape::Conic(form) => format!("P<x, y, z> := ProjectiveSpace(Rationals(), 2);\nC := Conic(P, {form});"),
        Shape::Weierstrass(coefficients) => format!("C := EllipticCurve([{coefficients}]);"),
        Shape::Hyperelliptic(arguments) => {
            format!("R<x> := PolynomialRing(Rationals());\nC := HyperellipticCurve({arguments});")
        }
        Shape::Affine(names, equations) => {
            format!("A<{}> := AffineSpace(Rationals(), {});\nC := Curve(A, [{equations}]);", list(&names), names.len())
        }
    };
    format!("// {}\n{code}", text::heading(solution))
}

/// A right side, broken into lines before a sign or between two brackets.
fn broken(formula: &str) -> String {
    let (mut lines, mut width) = (String::new(), 0);
    for (index, c) in formula.char_indices() {
        let is_between_factors = c == '(' && formula[..index].ends_with(')');
        if width > TEX_WIDTH && (is_between_factors || c == '+' || c == '-') {
            lines += if is_between_factors { " \\\\\n  &\\qquad \\cdot " } else { "\\\\\n  &\\qquad " };
            width = 0;
        }
        lines.push(c);
        width += 1;
    }
    lines
}

/// Needs the packages amsmath and amssymb.
pub fn latex(solution: &Solution) -> String {
    let curve = solution.curve();
    let level = if curve.level() > 1 { format!("({})", curve.level()) } else { String::new() };
    let generators = list(curve.generators().iter().map(|m| format!("w_{{{m}}}")));
    let group = if generators.is_empty() { generators } else { format!("/\\langle {generators} \\rangle") };
    let equations: Vec<String> =
        Tex.published(solution.model()).iter().map(|(left, right)| format!("{left} &= {}", broken(right))).collect();
    let body = if equations.is_empty() { "\\mathbb{P}^1".into() } else { equations.join(", \\\\\n  ") };
    format!(
        "% {}\n\\begin{{align*}}\n  X_0^{{{}}}{level}{group} \\colon \\quad {body}\n\\end{{align*}}",
        text::heading(solution),
        curve.discriminant()
    )
}
