//! The grammar of a polynomial.
//!
//! ```text
//! sum = product {("+" | "-") product}      product = signed {["*" | "/"] signed}      signed = {"+" | "-"} power
//! power = atom ["^" signed]                atom = number | name | bracketed sum | fraction | list of coefficients
//! ```

use std::collections::HashMap;

use super::expression::{Arithmetic, Expression};
use super::fault::{Parsed, invalid, too_large};
use super::names::{Names, is_prose, split_name};
use super::tokens::{Symbol, Token};
use super::values::Value;
use crate::arith::{Integer, Rational};
use crate::limits;
use crate::reading::typography::excerpt;

/// A polynomial that an earlier statement has named. A fault in it matters only if it is used.
pub struct Definition {
    pub value: Parsed<Expression>,
    pub is_used: bool,
}

#[derive(Default)]
pub struct Parser<'t> {
    /// What is left of the formula, and the offset of its end.
    tokens: &'t [Token<'t>],
    end: usize,
    depth: usize,
    pub names: Names<'t>,
    pub definitions: HashMap<&'t str, Definition>,
    /// What earlier statements have named, besides polynomials.
    pub objects: HashMap<&'t str, Value>,
    pub arithmetic: Arithmetic,
}

impl<'t> Parser<'t> {
    /// A parser for a text of so many symbols.
    pub fn new(symbols: usize) -> Self {
        Self { arithmetic: Arithmetic::for_symbols(symbols), ..Self::default() }
    }

    /// The polynomial that some tokens stand for, or the left side of an equation minus the right.
    pub fn formula(&mut self, tokens: &'t [Token<'t>]) -> Parsed<Expression> {
        self.tokens = tokens;
        self.end = tokens.last().map_or(self.end, Token::end);
        self.depth = 0;
        let is_numbered = self.at_bracketed_number() && !tokens.get(3).is_some_and(|next| next.is("*/^"));
        if is_numbered && tokens.iter().any(|token| token.is("=")) {
            return self.expected("an equation; if this is its number, leave it out");
        }
        let mut value = self.sum()?;
        if self.accept('=') {
            let right = self.sum()?;
            value = self.arithmetic.subtract(value, right)?;
        }
        if self.tokens.is_empty() { Ok(value) } else { self.expected("an operator or the end") }
    }

    /// The variable of a name.
    pub fn variable(&mut self, name: &'t str) -> Parsed<Expression> {
        self.names.variable(name, self.position()).map(Expression::variable)
    }

    fn position(&self) -> usize {
        self.tokens.first().map_or(self.end, Token::start)
    }

    fn peek(&self, ahead: usize) -> Option<Symbol<'t>> {
        self.tokens.get(ahead).map(|token| token.symbol)
    }

    fn advance(&mut self, count: usize) {
        self.arithmetic.position = self.position();
        self.tokens = &self.tokens[count..];
    }

    fn accept(&mut self, mark: char) -> bool {
        let found = self.peek(0) == Some(Symbol::Mark(mark));
        self.advance(found.into());
        found
    }

    fn require(&mut self, mark: char) -> Parsed<()> {
        if self.accept(mark) { Ok(()) } else { self.expected(&format!("'{mark}'")) }
    }

    fn expected<T>(&self, what: &str) -> Parsed<T> {
        let message = match self.peek(0) {
            Some(Symbol::Mark('.')) => "a coefficient must be exact: write a fraction, not a decimal".into(),
            Some(Symbol::Foreign("&" | "$")) => "give the equation alone, without the rest of its row".into(),
            Some(Symbol::Foreign(found)) => format!("'{}' has no meaning in an equation", excerpt(found)),
            Some(Symbol::Mark(found @ ('<' | '>' | '|'))) => format!("'{found}' has no meaning in an equation"),
            _ => format!("expected {what}"),
        };
        invalid(self.position(), message)
    }

    /// Whether something like `(3)` comes next.
    fn at_bracketed_number(&self) -> bool {
        matches!(self.tokens, [opening, Token { symbol: Symbol::Number(_), .. }, closing, ..]
            if opening.is("(") && closing.is(")"))
    }

    fn sum(&mut self) -> Parsed<Expression> {
        let mut total = self.product()?;
        loop {
            let operation = match self.peek(0) {
                Some(Symbol::Mark('+')) => Arithmetic::add,
                Some(Symbol::Mark('-')) => Arithmetic::subtract,
                _ => return Ok(total),
            };
            self.advance(1);
            let term = self.product()?;
            total = operation(&mut self.arithmetic, total, term)?;
        }
    }

    fn product(&mut self) -> Parsed<Expression> {
        let mut total = self.signed()?;
        loop {
            if self.at_bracketed_number() {
                return self.expected("'*' before this number; if it is the number of the equation, leave it out");
            }
            let factor = match self.peek(0) {
                Some(Symbol::Word(_) | Symbol::Fraction | Symbol::Mark('(' | '[' | '{')) => self.signed()?,
                Some(Symbol::Number(_)) => {
                    return self.expected("an operator before this number; an exponent needs '^'");
                }
                _ if self.accept('*') => self.signed()?,
                _ if self.accept('/') => self.reciprocal(Self::signed)?,
                _ => return Ok(total),
            };
            total = self.arithmetic.multiply(&total, &factor)?;
        }
    }

    /// One over what comes next.
    fn reciprocal(&mut self, read: fn(&mut Self) -> Parsed<Expression>) -> Parsed<Expression> {
        let position = self.position();
        match read(self)?.as_constant().filter(|value| !value.is_zero()) {
            Some(value) => Ok(Expression::constant(Rational::ONE / value)),
            None => invalid(position, "expected a non-zero number to divide by"),
        }
    }

    /// Every level of recursion passes through here.
    fn signed(&mut self) -> Parsed<Expression> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return too_large(self.position(), "the depth of brackets, signs and exponents", limits::NESTING);
        }
        let value = if self.accept('+') {
            self.signed()?
        } else if self.accept('-') {
            let value = self.signed()?;
            self.arithmetic.subtract(Expression::default(), value)?
        } else if let Some(Symbol::Word(word)) = self.peek(0) {
            self.word(word)?
        } else {
            let base = self.atom()?;
            self.raised(base)?
        };
        self.depth -= 1;
        Ok(value)
    }

    /// A base, to the exponent that follows if there is one.
    fn raised(&mut self, base: Expression) -> Parsed<Expression> {
        if !self.accept('^') {
            return Ok(base);
        }
        let position = self.position();
        let Some(exponent) = self.signed()?.as_constant().filter(|e| e.is_int() && *e >= Rational::ZERO) else {
            return invalid(position, "expected a whole number as exponent");
        };
        let limit = if base.as_constant().is_some() { 4 * limits::COEFFICIENT_DIGITS } else { limits::DEGREE };
        match usize::try_from(exponent.numerator()) {
            Ok(exponent) if exponent <= limit => self.arithmetic.power(&base, exponent),
            _ => too_large(position, "an exponent", limit),
        }
    }

    /// The value of one name: what it was defined as, or else a variable.
    fn name(&mut self, name: &'t str) -> Parsed<Expression> {
        let Some(definition) = self.definitions.get_mut(name) else { return self.variable(name) };
        definition.is_used = true;
        self.arithmetic.copy(definition.value.as_ref().map_err(Clone::clone)?)
    }

    /// A word with its exponent, which belongs to the last name in it.
    fn word(&mut self, word: &'t str) -> Parsed<Expression> {
        let position = self.position();
        if let Some(polynomial) = self.coefficient_list(word)? {
            return self.raised(polynomial);
        }
        // Magma's coercion into a ring.
        if self.peek(1) == Some(Symbol::Mark('!')) {
            self.advance(2);
            return self.signed();
        }
        let is_whole = word.contains('.') || self.definitions.contains_key(word) || self.names.is_declared(word);
        if !is_whole && is_prose(word) {
            let kind = if self.peek(1) == Some(Symbol::Mark('(')) { "function" } else { "word" };
            return invalid(position, format!("the {kind} '{}' is not read; give the equation alone", excerpt(word)));
        }
        let (mut last, mut rest) = if is_whole { (word, "") } else { split_name(word) };
        let mut earlier: Option<Expression> = None;
        while !rest.is_empty() {
            let factor = self.name(last)?;
            earlier = Some(earlier.iter().try_fold(factor, |product, f| self.arithmetic.multiply(&product, f))?);
            (last, rest) = split_name(rest);
        }
        let late_index = self.late_index().filter(|_| last.chars().count() == 1);
        let base = match late_index {
            Some(digits) => Expression::variable(self.names.named(format!("{last}{digits}"), position)?),
            None => self.name(last)?,
        };
        self.advance(1);
        let power = self.raised(base)?;
        self.advance(late_index.is_some().into());
        earlier.iter().try_fold(power, |product, factor| self.arithmetic.multiply(&product, factor))
    }

    /// The index of the next word if it stands after the exponent, as in `x^2_1` and `x^{2}_{1}`.
    fn late_index(&self) -> Option<&'t str> {
        use Symbol::{Mark, Number, Subscript};
        match [1, 2, 3, 4, 5].map(|ahead| self.peek(ahead)) {
            [Some(Mark('^')), Some(Number(_)), Some(Subscript(digits)), ..]
            | [Some(Mark('^')), Some(Mark('{')), Some(Number(_)), Some(Mark('}')), Some(Subscript(digits))] => {
                Some(digits)
            }
            _ => None,
        }
    }

    /// Skips a ring such as `QQ` or `RationalField()`, if some mark follows it.
    fn skip_ring(&mut self, mark: &str) {
        let is_call = matches!(self.tokens, [_, opening, closing, ..] if opening.is("(") && closing.is(")"));
        let end = if is_call { 3 } else { 1 };
        if self.tokens.get(end).is_some_and(|token| token.is(mark)) && self.tokens[0].word().is_some() {
            self.advance(end + 1);
        }
    }

    /// Magma's `R![1, 2]` and `Polynomial([1, 2])`, Sage's `R([1, 2])`, or GP's `Polrev([1, 2])` and `Pol([2, 1])`, if
    /// one comes next.
    fn coefficient_list(&mut self, word: &str) -> Parsed<Option<Expression>> {
        let Some(Symbol::Mark(mark @ ('!' | '('))) = self.peek(1) else { return Ok(None) };
        let start = self.tokens;
        self.advance(2);
        self.skip_ring(",");
        if !self.accept('[') {
            self.tokens = start;
            return Ok(None);
        }
        self.skip_ring("|");
        let mut coefficients = Vec::new();
        while !self.accept(']') {
            if !coefficients.is_empty() && !self.accept(',') {
                return self.expected("',' or ']'");
            }
            coefficients.push(self.sum()?);
        }
        if word != "Pol" {
            coefficients.reverse();
        }
        let x = if word.starts_with("Pol") && self.accept(',') {
            self.signed()?
        } else {
            self.variable(self.names.main_variable())?
        };
        if mark == '(' {
            self.require(')')?;
        }
        self.arithmetic.polynomial(coefficients, &x).map(Some)
    }

    fn atom(&mut self) -> Parsed<Expression> {
        match self.peek(0) {
            Some(Symbol::Number(digits)) => {
                self.advance(1);
                Ok(Expression::constant(digits.replace(['\\', ' ', '\n'], "").parse::<Integer>().expect("digits")))
            }
            Some(Symbol::Fraction) => {
                self.advance(1);
                let numerator = self.bracketed('{', '}')?;
                let factor = self.reciprocal(|parser| parser.bracketed('{', '}'))?;
                self.arithmetic.multiply(&numerator, &factor)
            }
            Some(Symbol::Mark('(')) => self.bracketed('(', ')'),
            Some(Symbol::Mark('[')) => self.bracketed('[', ']'),
            Some(Symbol::Mark('{')) => self.bracketed('{', '}'),
            _ => self.expected("a number, a variable or a bracket"),
        }
    }

    fn bracketed(&mut self, opening: char, closing: char) -> Parsed<Expression> {
        self.require(opening)?;
        let value = self.sum()?;
        self.require(closing).map(|()| value)
    }
}
