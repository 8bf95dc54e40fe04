//! Polynomial expressions in several variables, evaluated exactly and within stated limits.
//!
//! ```text
//! sum = product {("+" | "-") product}      product = signed {["*" | "/"] signed}      signed = {"+" | "-"} power
//! power = atom ["^" signed]                atom = number | name | bracketed sum | fraction | list of coefficients
//! ```

use std::collections::{BTreeMap, HashMap};

use super::tokens::{Symbol, Token, locate};
use crate::arith::{Integer, Rational, big};
use crate::error::{Error, Result};
use crate::limits;

/// The variables of a fibre product, and one to make it homogeneous.
const VARIABLES: usize = limits::EQUATIONS + 2;
/// A bound on the work of one reading, in products of machine words.
const WORK: usize = 60_000_000;

pub type Exponents = [usize; VARIABLES];
/// The non-zero coefficients of a polynomial, by their exponents.
pub type Expression = BTreeMap<Exponents, Rational>;

fn constant(value: Rational) -> Expression {
    (!value.is_zero()).then_some(([0; VARIABLES], value)).into_iter().collect()
}

pub fn as_constant(expression: &Expression) -> Option<Rational> {
    expression
        .keys()
        .all(|exponents| *exponents == [0; VARIABLES])
        .then(|| expression.values().next().cloned().unwrap_or_default())
}

fn height(value: &Rational) -> usize {
    let (numerator, denominator) = big::parts(value);
    big::bits(&numerator).max(big::bits(&denominator))
}

pub struct Parser<'t> {
    text: &'t str,
    tokens: &'t [Token],
    /// In the order of their first appearance.
    pub variables: Vec<String>,
    /// The names that an earlier statement has defined.
    pub definitions: HashMap<String, Expression>,
    depth: usize,
    work: usize,
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, tokens: &[], variables: Vec::new(), definitions: HashMap::new(), depth: 0, work: 0 }
    }

    pub fn start(&mut self, tokens: &'t [Token]) {
        (self.tokens, self.depth) = (tokens, 0);
    }

    pub fn peek(&self, ahead: usize) -> Option<&'t Symbol> {
        self.tokens.get(ahead).map(|token| &token.symbol)
    }

    pub fn advance(&mut self, count: usize) {
        self.tokens = &self.tokens[count..];
    }

    pub fn accept(&mut self, mark: char) -> bool {
        let found = self.peek(0) == Some(&Symbol::Mark(mark));
        self.advance(found.into());
        found
    }

    fn here(&self, message: &str) -> String {
        locate(
            self.text,
            self.tokens.first().map_or(self.text.trim_end().chars().count(), |token| token.position),
            message,
        )
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        Err(Error::InvalidInput(self.here(&match self.peek(0) {
            Some(Symbol::Foreign(point)) if point == "." => {
                "a coefficient must be exact: write a fraction, not a decimal".into()
            }
            Some(Symbol::Foreign(mark)) if mark == "&" || mark == "$" => {
                "give the equation alone, without the rest of its row".into()
            }
            Some(Symbol::Foreign(found)) => format!("'{found}' has no meaning in an equation"),
            _ => format!("expected {what}"),
        })))
    }

    /// Whether something like `(3)` comes next.
    pub fn at_bracketed_number(&self) -> bool {
        matches!(
            [0, 1, 2].map(|ahead| self.peek(ahead)),
            [Some(Symbol::Mark('(')), Some(Symbol::Number(_)), Some(Symbol::Mark(')'))]
        )
    }

    pub fn require(&mut self, mark: char) -> Result<()> {
        if self.accept(mark) { Ok(()) } else { self.expected(&format!("'{mark}'")) }
    }

    fn too_large<T>(&self, what: &str, limit: usize) -> Result<T> {
        Err(Error::OutOfReach(self.here(&format!("{what} is above the limit of {limit}"))))
    }

    /// Adds a term, within the limits on degrees, coefficients and work.
    fn add_term(&mut self, sum: &mut Expression, exponents: Exponents, value: Rational) -> Result<()> {
        let total = sum.remove(&exponents).unwrap_or_default() + value;
        self.work += 100 + (height(&total) / 64).pow(2) * if total.is_int() { 1 } else { 20 };
        if exponents.iter().any(|&exponent| exponent > limits::DEGREE) {
            return self.too_large("the degree", limits::DEGREE);
        }
        if height(&total) as f64 > limits::COEFFICIENT_DIGITS as f64 * std::f64::consts::LOG2_10 + 1.0 {
            return self.too_large("the number of digits in a coefficient", limits::COEFFICIENT_DIGITS);
        }
        if self.work > WORK {
            return self.too_large("the number of steps needed to expand the equation", WORK);
        }
        sum.extend((!total.is_zero()).then_some((exponents, total)));
        Ok(())
    }

    /// left + sign right.
    pub fn combine(&mut self, mut left: Expression, sign: i64, right: Expression) -> Result<Expression> {
        right
            .into_iter()
            .try_for_each(|(exponents, value)| self.add_term(&mut left, exponents, value * Integer::from(sign)))?;
        Ok(left)
    }

    pub fn multiply(&mut self, left: &Expression, right: &Expression) -> Result<Expression> {
        let mut product = Expression::new();
        for ((s, a), (t, b)) in left.iter().flat_map(|first| right.iter().map(move |second| (first, second))) {
            self.add_term(&mut product, std::array::from_fn(|i| s[i] + t[i]), a * b)?;
        }
        Ok(product)
    }

    fn divide(&mut self, left: &Expression, right: &Expression, divisor: &'t [Token]) -> Result<Expression> {
        match as_constant(right).filter(|value| !value.is_zero()) {
            Some(value) => self.multiply(left, &constant(Rational::ONE / value)),
            None => {
                self.tokens = divisor;
                self.expected("a non-zero number to divide by")
            }
        }
    }

    pub fn variable(&mut self, name: &str) -> Result<Expression> {
        if !self.variables.iter().any(|known| known == name) {
            if self.variables.len() == VARIABLES {
                return Err(Error::InvalidInput(self.here("there are too many variables; each letter is one")));
            }
            self.variables.push(name.into());
        }
        Ok(Expression::from([(
            std::array::from_fn(|i| usize::from(self.variables.get(i).is_some_and(|known| known == name))),
            Rational::ONE,
        )]))
    }

    /// The polynomial in x with the given coefficients, constant term first.
    pub fn polynomial(&mut self, coefficients: Vec<Expression>) -> Result<Expression> {
        let x = self.variable("x")?;
        coefficients
            .into_iter()
            .rev()
            .try_fold(Expression::new(), |high, c| self.multiply(&high, &x).and_then(|high| self.combine(high, 1, c)))
    }

    /// Sums separated by commas, up to a closing mark.
    pub fn list(&mut self, closing: char) -> Result<Vec<Expression>> {
        let mut entries = Vec::new();
        while !self.accept(closing) {
            if !entries.is_empty() && !self.accept(',') {
                return self.expected(&format!("',' or '{closing}'"));
            }
            entries.push(self.sum()?);
        }
        Ok(entries)
    }

    pub fn sum(&mut self) -> Result<Expression> {
        let mut total = self.product()?;
        while let Some(sign) =
            [('+', 1), ('-', -1)].into_iter().find_map(|(mark, sign)| self.accept(mark).then_some(sign))
        {
            let term = self.product()?;
            total = self.combine(total, sign, term)?;
        }
        Ok(total)
    }

    fn product(&mut self) -> Result<Expression> {
        let mut total = self.signed()?;
        loop {
            let dividing = self.accept('/');
            let implicit =
                matches!(self.peek(0), Some(Symbol::Name(_) | Symbol::Fraction | Symbol::Mark('(' | '[' | '{')));
            if !dividing && self.at_bracketed_number() {
                return self.expected("'*' before this number; if it is the number of the equation, leave it out");
            }
            if !dividing && !implicit && !self.accept('*') {
                return match self.peek(0) {
                    Some(Symbol::Number(_)) => self.expected("an operator before this number; an exponent needs '^'"),
                    _ => Ok(total),
                };
            }
            let (start, factor) = (self.tokens, self.signed()?);
            total = if dividing { self.divide(&total, &factor, start)? } else { self.multiply(&total, &factor)? };
        }
    }

    /// Every level of recursion passes through here.
    fn signed(&mut self) -> Result<Expression> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return self.too_large("the depth of brackets, signs and exponents", limits::NESTING);
        }
        let value = if self.accept('+') {
            self.signed()?
        } else if self.accept('-') {
            self.signed().and_then(|value| self.combine(Expression::new(), -1, value))?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn power(&mut self) -> Result<Expression> {
        let base = self.atom()?;
        if !self.accept('^') {
            return Ok(base);
        }
        let (start, exponent) = (self.tokens, self.signed()?);
        let end = std::mem::replace(&mut self.tokens, start);
        let Some(exponent) = as_constant(&exponent).filter(|e| e.is_int() && *e >= Rational::ZERO) else {
            return self.expected("a whole number as exponent");
        };
        let limit = if as_constant(&base).is_some() { 4 * limits::COEFFICIENT_DIGITS } else { limits::DEGREE };
        let Some(exponent) = usize::try_from(exponent.numerator()).ok().filter(|&e| e <= limit) else {
            return self.too_large("an exponent", limit);
        };
        self.work += exponent;
        let value = (0..exponent).try_fold(constant(Rational::ONE), |value, _| self.multiply(&value, &base))?;
        self.tokens = end;
        Ok(value)
    }

    /// Magma's `R![1, 2]` and `Polynomial([1, 2])`, or Sage's `R([1, 2])`, if one comes next.
    fn coefficient_list(&mut self) -> Result<Option<Expression>> {
        let letters =
            (0.."polynomial".len()).take_while(|&ahead| matches!(self.peek(ahead), Some(Symbol::Name(_)))).count();
        let (Some(&Symbol::Mark(mark @ ('!' | '('))), Some(Symbol::Mark('['))) =
            (self.peek(letters), self.peek(letters + 1))
        else {
            return Ok(None);
        };
        self.advance(letters + 2);
        let coefficients = self.list(']')?;
        if mark == '(' {
            self.require(')')?;
        }
        self.polynomial(coefficients).map(Some)
    }

    fn atom(&mut self) -> Result<Expression> {
        let value = match self.peek(0) {
            Some(Symbol::Number(n)) => constant(n.clone().into()),
            Some(Symbol::Name(name)) => match (self.coefficient_list()?, self.definitions.get(name).cloned()) {
                (Some(polynomial), _) => return Ok(polynomial),
                (None, Some(defined)) => self.combine(Expression::new(), 1, defined)?,
                (None, None) => self.variable(name)?,
            },
            Some(Symbol::Fraction) => {
                self.advance(1);
                let (numerator, start, denominator) =
                    (self.bracketed('{', '}')?, self.tokens, self.bracketed('{', '}')?);
                return self.divide(&numerator, &denominator, start);
            }
            Some(Symbol::Mark('(')) => return self.bracketed('(', ')'),
            Some(Symbol::Mark('[')) => return self.bracketed('[', ']'),
            Some(Symbol::Mark('{')) => return self.bracketed('{', '}'),
            _ => return self.expected("a number, a variable or a bracket"),
        };
        self.advance(1);
        Ok(value)
    }

    fn bracketed(&mut self, opening: char, closing: char) -> Result<Expression> {
        self.require(opening)?;
        let value = self.sum()?;
        self.require(closing).map(|()| value)
    }
}
