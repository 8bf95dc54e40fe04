//! Polynomials, functions and equations, written for people, for computer algebra systems, and for TeX.

use std::fmt;

use crate::arith::binary_form::BinaryForm;
use crate::arith::bits::BitSet;
use crate::arith::form::Form;
pub use crate::arith::polynomial::list;
use crate::arith::polynomial::{Polynomial, write_power, write_sum};
use crate::arith::{Integer, big};
use crate::model::Model;
use crate::model::covers::equation::{Equation, standard_variables};
use crate::model::covers::function::{Function, Map, Monomial};
use crate::model::morphism::Morphism;
use crate::number_field::Fraction;

/// A long formula is broken so that its lines have about so many characters.
const LINE_WIDTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `7x^10`
    Text,
    /// `7*x^10`
    Program,
    /// `7x^{10}`
    Tex,
}

impl Notation {
    pub fn times(self) -> &'static str {
        if self == Self::Program { "*" } else { "" }
    }

    pub fn power(self, base: &str, exponent: usize) -> String {
        if self == Self::Tex && exponent > 9 { format!("{base}^{{{exponent}}}") } else { write_power(base, exponent) }
    }

    /// A product of factors, of which the empty ones are 1.
    pub fn product(self, factors: impl IntoIterator<Item = String>) -> String {
        factors.into_iter().filter(|factor| !factor.is_empty()).fold(String::new(), |product, factor| {
            let is_crowded = product.ends_with(|c: char| c.is_ascii_digit()) && !factor.starts_with('(');
            let joint = if product.is_empty() {
                ""
            } else if is_crowded && self == Self::Text {
                " "
            } else {
                self.times()
            };
            product + joint + &factor
        })
    }

    pub fn polynomial(self, f: &Polynomial, variable: &str) -> String {
        write_sum(f.terms().map(|(c, power)| (c, self.power(variable, power))), self.times())
    }

    /// A variable such as x1 or y2.
    pub fn variable(self, name: &str) -> String {
        match (self, name.split_at(1)) {
            (Self::Tex, (letter, index)) if index.len() > 1 => format!("{letter}_{{{index}}}"),
            (Self::Tex, (letter, index)) if !index.is_empty() => format!("{letter}_{index}"),
            _ => name.into(),
        }
    }

    /// A form in x0, x1, ...
    pub fn form(self, form: &Form) -> String {
        let power = |run: &[usize]| self.power(&self.variable(&format!("x{}", run[0])), run.len());
        let monomial = |variables: &[usize]| self.product(variables.chunk_by(|a, b| a == b).map(power));
        write_sum(form.terms().map(|(variables, coefficient)| (coefficient, monomial(variables))), self.times())
    }

    /// The content, and the product of the irreducible factors, each in brackets unless it is the variable.
    fn factors(self, f: &Polynomial, variable: &str) -> (Integer, String) {
        let mut factors = f.factor().unwrap_or_else(|_| vec![(f.primitive(), 1)]);
        factors.sort_by_key(|(factor, _)| (factor.degree(), *factor != Polynomial::x(), -factor.leading()));
        let write = |(factor, exponent): (Polynomial, usize)| match self.polynomial(&factor, variable) {
            sum if sum == variable => self.power(&sum, exponent),
            sum => self.power(&format!("({sum})"), exponent),
        };
        (f.content(), self.product(factors.into_iter().map(write)))
    }

    /// A polynomial as a product; an irreducible one without content stands as it is.
    pub fn factored(self, f: &Polynomial, variable: &str) -> String {
        let (content, product) = self.factors(f, variable);
        let is_single = product.starts_with('(') && product.find(')') == Some(product.len() - 1);
        if f.is_zero() || is_single && content.is_one() {
            self.polynomial(f, variable)
        } else {
            write_sum([(&content, product)], self.times())
        }
    }

    /// A function of the named x and y's.
    pub fn function(self, function: &Function, variables: &[String]) -> String {
        let y = |monomial: Monomial| self.product(monomial.select(&variables[1..]).cloned());
        let mut terms: Vec<(Integer, String)> = Vec::new();
        for (&monomial, coefficient) in function.terms.iter().rev() {
            let times_y = |factor: String| self.product([factor, y(monomial)]);
            if monomial.is_one() || coefficient.terms().count() == 1 {
                terms.extend(coefficient.terms().map(|(c, i)| (c.clone(), times_y(self.power(&variables[0], i)))));
            } else {
                let sum = self.polynomial(&coefficient.primitive(), &variables[0]);
                terms.push((coefficient.content(), times_y(format!("({sum})"))));
            }
        }
        let numerator = write_sum(terms.iter().map(|(c, monomial)| (c, monomial.clone())), self.times());
        let (content, product) = self.factors(&function.denominator, &variables[0]);
        let is_atom = product.is_empty()
            || content.is_one() && function.denominator.factor().is_ok_and(|factors| factors.len() == 1);
        let denominator = write_sum([(&content, product)], self.times());
        let bracket = |text: String, bare: bool| if bare { text } else { format!("({text})") };
        if function.denominator.is_one() {
            numerator
        } else {
            format!("{}/{}", bracket(numerator, terms.len() <= 1), bracket(denominator, is_atom))
        }
    }

    /// `(x, y) -> (..., ...)`.
    pub fn map(self, map: &Map, variables: &[String]) -> String {
        let images: Vec<String> =
            [&map.x].into_iter().chain(&map.y).map(|function| self.function(function, variables)).collect();
        format!("{} -> {}", tuple(variables), tuple(&images))
    }

    /// The coordinates of the target of a map, in those of its source.
    pub fn images(self, morphism: &Morphism) -> Vec<String> {
        let variables = coordinates(morphism.source());
        let functions = morphism.in_own_coordinates().into_iter().flat_map(|Map { x, y }| [x].into_iter().chain(y));
        let rows = morphism.matrix().into_iter().flatten();
        let forms = rows.map(|row| Form::linear(row));
        let quotient = |[top, bottom]: [Form; 2]| format!("({})/({})", self.form(&top), self.form(&bottom));
        functions
            .map(|function| self.function(&function, &variables))
            .chain(forms.map(|form| self.form(&form)))
            .chain(morphism.quotients().into_iter().flatten().map(quotient))
            .collect()
    }

    /// The left side y^2 + hy.
    fn left_side(self, h: &Polynomial) -> String {
        let linear = h.terms().map(|(c, power)| (c, self.product([self.power("x", power), "y".into()])));
        if h.terms().count() <= 1 || h.degree() == 1 {
            return write_sum([(&Integer::ONE, "y^2".into())].into_iter().chain(linear), self.times());
        }
        format!("y^2 + ({}){}y", self.polynomial(h, "x"), self.times())
    }

    /// The two sides of each equation of a model, as it is stored.
    pub fn equations(self, model: &Model) -> Vec<(String, String)> {
        match model {
            Model::Hyperelliptic { f, h } => vec![(self.left_side(h), self.polynomial(f, "x"))],
            Model::Line | Model::FibreProduct { .. } => self.covers(&model.covers(), Self::polynomial),
            Model::Canonical { equations, .. } => equations.iter().map(|form| (self.form(form), "0".into())).collect(),
        }
    }

    fn covers(self, covers: &[Polynomial], write: fn(Self, &Polynomial, &str) -> String) -> Vec<(String, String)> {
        standard_variables(covers.len())[1..]
            .iter()
            .zip(covers)
            .map(|(y, f)| (format!("{}^2", self.variable(y)), write(self, f, "x")))
            .collect()
    }

    /// The equations as one would publish them: covers are factored, unless they are in Weierstrass form.
    pub fn published(self, model: &Model) -> Vec<(String, String)> {
        let is_expanded = matches!(model, Model::Canonical { .. }) || model.weierstrass_coefficients().is_some();
        if is_expanded { self.equations(model) } else { self.covers(&model.covers(), Self::factored) }
    }
}

/// t, and a z for each of so many double covers of the t-line.
pub fn tower_variables(covers: usize) -> Vec<String> {
    standard_variables(covers).iter().map(|name| name.replace('x', "t").replace('y', "z")).collect()
}

/// Their equations, indented.
pub fn tower_equations(covers: &[Polynomial]) -> impl Iterator<Item = String> {
    let names = tower_variables(covers.len()).into_iter().skip(1);
    names.zip(covers).map(|(z, f)| format!("  {z}^2 = {}", Notation::Text.factored(f, "t")))
}

/// The variables in the equations of a model.
pub fn coordinates(model: &Model) -> Vec<String> {
    match model {
        Model::Line => standard_variables(0),
        Model::Hyperelliptic { .. } => standard_variables(1),
        Model::FibreProduct { f } => standard_variables(f.len()),
        Model::Canonical { genus, .. } => (0..*genus).map(|index| format!("x{index}")).collect(),
    }
}

/// A long sum or list, broken before a sign or after a comma. Each further line begins with the indentation.
pub fn wrapped(formula: &str, indentation: &str) -> String {
    let marked = formula.replace(" + ", "\n+ ").replace(" - ", "\n- ").replace(", ", ",\n");
    let mut lines: Vec<String> = Vec::new();
    for piece in marked.lines() {
        match lines.last_mut() {
            Some(line) if line.len() + piece.len() < LINE_WIDTH => line.extend([" ", piece]),
            Some(_) => lines.push(format!("{indentation}{piece}")),
            None => lines.push(piece.into()),
        }
    }
    lines.join("\n")
}

/// `(a, b)`, or a single entry as it is.
pub fn tuple(entries: &[String]) -> String {
    if let [only] = entries { only.clone() } else { format!("({})", entries.join(", ")) }
}

/// `3 nodes`, or `1 node`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// An element of a number field, as a quotient of polynomials in the generator a.
pub fn element(notation: Notation, value: &Fraction) -> String {
    let is_whole = value.denominator.is_one();
    let [top, bottom] = [&value.numerator, &value.denominator].map(|f| match notation.polynomial(f, "a") {
        sum if !is_whole && f.terms().count() > 1 => format!("({sum})"),
        term => term,
    });
    match value.denominator.terms().next() {
        _ if is_whole => top,
        Some((_, 1..)) if !bottom.starts_with('(') => format!("{top}/({bottom})"),
        _ => format!("{top}/{bottom}"),
    }
}

/// Points of the star line, by the polynomial in t that vanishes at them.
pub fn in_t(form: &BinaryForm) -> String {
    match (form.top().is_zero(), form.polynomial.degree()) {
        (true, 0) => "infinity".into(),
        (at_infinity, _) => {
            Notation::Text.polynomial(&form.polynomial, "t") + if at_infinity { ", and infinity" } else { "" }
        }
    }
}

/// A non-zero integer as a product of prime powers.
pub fn prime_powers(n: &Integer) -> String {
    let Ok(big::Factorisation { primes, composite }) = big::Factorisation::of(n) else { return n.to_string() };
    let powers: Vec<String> =
        primes.iter().chain(&composite).map(|(p, exponent)| write_power(&p.to_string(), *exponent)).collect();
    format!(
        "{}{}",
        if big::is_negative(n) { "-" } else { "" },
        if powers.is_empty() { "1".into() } else { powers.join(" * ") }
    )
}

/// The equations in the variables in which they were given, expanded, with the terms in y on the left.
impl fmt::Display for Equation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let x = &self.variables[0];
        let equation = |([c, b, a], y): (&[Polynomial; 3], &String)| {
            let terms = [(a, 2), (b, 1)].into_iter().flat_map(|(f, k)| {
                f.terms().map(move |(c, i)| (c, Notation::Text.product([write_power(x, i), write_power(y, k)])))
            });
            format!("{} = {}", write_sum(terms, ""), Notation::Text.polynomial(&-c, x))
        };
        out.pad(&if self.covers.is_empty() {
            Model::Line.to_string()
        } else {
            list(self.quadratics.iter().zip(&self.variables[1..]).map(equation))
        })
    }
}

/// The equations on one line, with expanded polynomials.
impl fmt::Display for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let equations = Notation::Text.equations(self).into_iter().map(|(left, right)| format!("{left} = {right}"));
        out.pad(&if *self == Self::Line { "the projective line".into() } else { list(equations) })
    }
}

impl fmt::Display for Morphism {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = |model: &Model, entries: &[String]| match model {
            Model::Canonical { .. } => format!("({})", entries.join(" : ")),
            Model::Line | Model::Hyperelliptic { .. } | Model::FibreProduct { .. } => tuple(entries),
        };
        let image = point(self.target(), &Notation::Text.images(self));
        write!(out, "{} -> {image}", point(self.source(), &coordinates(self.source())))
    }
}
