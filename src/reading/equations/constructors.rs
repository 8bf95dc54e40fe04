//! The functions that build a curve in Magma, Sage, GP and Oscar, and what their arguments mean.

use super::expression::{Expression, variables_of};
use super::fault::{Parsed, invalid};
use super::parser::Parser;
use super::tokens::Token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constructor {
    Hyperelliptic,
    Elliptic,
    Conic,
    /// The curve on which some polynomials vanish.
    Scheme,
    /// Those polynomials, before they are made a curve.
    Ideal,
}

impl Constructor {
    pub fn named(word: &str) -> Option<Self> {
        Some(match &*word.replace('_', "").to_lowercase() {
            "hyperellipticcurve" => Self::Hyperelliptic,
            "ellipticcurve" | "ellinit" => Self::Elliptic,
            "conic" => Self::Conic,
            "curve" | "planecurve" | "projectivecurve" | "affinecurve" | "quarticcurve" => Self::Scheme,
            "scheme" | "subscheme" => Self::Scheme,
            "ideal" => Self::Ideal,
            _ => return None,
        })
    }

    /// The constructor whose call starts some tokens.
    pub fn starting(tokens: &[Token]) -> Option<Self> {
        let [name, opening, ..] = tokens else { return None };
        name.word().filter(|_| opening.is("(<")).and_then(Self::named)
    }

    pub fn occurs_in(tokens: &[Token]) -> bool {
        tokens.windows(2).any(|pair| Self::starting(pair).is_some())
    }

    /// The polynomials that vanish on the curve with these arguments, which start at a position.
    pub fn apply(self, parser: &mut Parser, entries: Vec<Expression>, position: usize) -> Parsed<Vec<Expression>> {
        match (self, variables_of(&entries).len()) {
            (_, 2..) | (Self::Ideal, _) => Ok(entries),
            (Self::Hyperelliptic | Self::Elliptic, 1) => hyperelliptic(parser, entries, position),
            (Self::Elliptic, 0) => weierstrass(parser, entries, position),
            (Self::Conic, 0) => Ok(vec![diagonal_conic(parser, entries, position)?]),
            (Self::Hyperelliptic, 0) => invalid(
                position,
                "a hyperelliptic curve needs a polynomial, and these numbers do not say in which order they are its \
                 coefficients; with the constant term first, write Polynomial([...])",
            ),
            (Self::Conic | Self::Scheme, 0 | 1) => invalid(
                position,
                "these polynomials have fewer than two variables, so they vanish on no curve; for y^2 = f(x), write \
                 that, or HyperellipticCurve(f)",
            ),
        }
    }
}

/// What a bare list stands for: [f], [f, h], the coefficients of a Weierstrass equation, or polynomials that vanish.
pub fn from_list(parser: &mut Parser, entries: Vec<Expression>, position: usize) -> Parsed<Vec<Expression>> {
    if entries.is_empty() { Ok(entries) } else { Constructor::Elliptic.apply(parser, entries, position) }
}

/// y^2 + hy - f, where y takes the first of some names that f and h do not use.
fn double_cover(parser: &mut Parser, [f, h]: [Expression; 2], names: &[String], position: usize) -> Parsed<Expression> {
    let used = variables_of([&f, &h]);
    let mut y = parser.names.named(names[0].clone(), position)?;
    if used.contains(&y) {
        y = parser.names.named(names[1].clone(), position)?;
    }
    let y = Expression::variable(y);
    let factor = parser.arithmetic.add(h, y.clone())?;
    let left = parser.arithmetic.multiply(&factor, &y)?;
    parser.arithmetic.subtract(left, f)
}

fn hyperelliptic(parser: &mut Parser, mut entries: Vec<Expression>, position: usize) -> Parsed<Vec<Expression>> {
    entries.resize_with(entries.len().max(2), Expression::default);
    let Ok(pair) = entries.try_into() else {
        return invalid(position, "a list of polynomials in one variable must be [f] or [f, h], for y^2 + h y = f");
    };
    Ok(vec![double_cover(parser, pair, &["y".into(), "y0".into()], position)?])
}

/// y_i^2 = f_i, for polynomials in one variable.
pub fn fibre_product(parser: &mut Parser, entries: Vec<Expression>, position: usize) -> Parsed<Vec<Expression>> {
    let cover =
        |(i, f)| double_cover(parser, [f, Expression::default()], &[format!("y{i}"), format!("z{i}")], position);
    (1..).zip(entries).map(cover).collect()
}

fn weierstrass(parser: &mut Parser, mut entries: Vec<Expression>, position: usize) -> Parsed<Vec<Expression>> {
    if entries.len() == 2 {
        entries.splice(0..0, vec![Expression::default(); 3]);
    }
    let Ok([a1, a2, a3, a4, a6]) = <[Expression; 5]>::try_from(entries) else {
        let message = "a constant is not a curve, and a list of numbers must be [a1, a2, a3, a4, a6] or [a4, a6]";
        return invalid(position, message);
    };
    let x = parser.variable("x")?;
    let f = parser.arithmetic.polynomial([Expression::constant(1), a2, a4, a6], &x)?;
    let h = parser.arithmetic.polynomial([a1, a3], &x)?;
    hyperelliptic(parser, vec![f, h], position)
}

fn diagonal_conic(parser: &mut Parser, entries: Vec<Expression>, position: usize) -> Parsed<Expression> {
    if entries.len() != 3 {
        return invalid(
            position,
            "the numbers of a conic must be [a, b, c], for a x^2 + b y^2 + c z^2 = 0; Magma and Sage order six \
             numbers differently, so give the form instead",
        );
    }
    entries.into_iter().zip(["x", "y", "z"]).try_fold(Expression::default(), |form, (coefficient, name)| {
        let variable = parser.variable(name)?;
        let square = parser.arithmetic.power(&variable, 2)?;
        let term = parser.arithmetic.multiply(&coefficient, &square)?;
        parser.arithmetic.add(form, term)
    })
}
