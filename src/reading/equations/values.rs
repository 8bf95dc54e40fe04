//! The values that code hands around: polynomials, lists of them, rings and spaces, and curves.

use super::constructors::Constructor;
use super::expression::Expression;
use super::fault::{Parsed, invalid, too_large};
use super::names::{VARIABLE_LETTERS, is_letter_among};
use super::parser::Parser;
use super::tokens::{Symbol, Token, inside, outer_marks, split};
use crate::limits;
use crate::reading::label::{is_table_label, table_label_message};
use crate::reading::typography::excerpt;

/// What Q and Z are called in Magma, Sage and Oscar.
const RATIONALS: [&str; 8] = ["Q", "QQ", "Rationals", "RationalField", "Z", "ZZ", "Integers", "IntegerRing"];

#[derive(Clone, Debug)]
pub enum Value {
    Polynomial(Expression),
    List(Vec<Expression>),
    /// The polynomials that vanish on it; none for the line.
    Curve(Vec<Expression>),
    /// A field, a ring or a space, other than the projective line.
    Ambient,
    ProjectiveLine,
    /// A call such as `polygen(QQ)`.
    Generator,
}

/// The name and the arguments of `f(...)`, `P.f(...)` or `ideal<R | ...>`, if that is all there is.
pub fn call<'t>(tokens: &'t [Token<'t>]) -> Option<(&'t str, &'t [Token<'t>])> {
    match tokens {
        [receiver, dot, rest @ ..] if receiver.word().is_some() && dot.is(".") => {
            Some((rest.first()?.word()?, inside(&rest[1..], "()")?))
        }
        [name, opening, arguments @ .., closing] if opening.is("<") && closing.is(">") => {
            Some((name.word()?, arguments))
        }
        [name, rest @ ..] => Some((name.word()?, inside(rest, "()")?)),
        [] => None,
    }
}

/// The entries of a list, without the universe that Magma puts before a bar.
fn entries<'t>(list: &'t [Token<'t>]) -> impl Iterator<Item = &'t [Token<'t>]> {
    let list = &list[outer_marks(list, "|").next().map_or(0, |bar| bar + 1)..];
    let list = &list[..list.len() - usize::from(list.last().is_some_and(|last| last.is(",")))];
    split(list, ",").filter(move |_| !list.is_empty())
}

/// Refuses a label from a table of curves, such as `11a1` or `11.a1`, which would read as a product.
pub fn refuse_table_label(tokens: &[Token]) -> Parsed<()> {
    const LONGEST: usize = 8;
    let pieces = tokens.iter().take(LONGEST).map(|token| match token.symbol {
        Symbol::Number(text) | Symbol::Word(text) => text,
        Symbol::Mark('.') => ".",
        _ => " ",
    });
    let text: String = pieces.collect();
    if tokens.len() >= LONGEST || !is_table_label(&text) {
        return Ok(());
    }
    invalid(tokens[0].start(), format!("{}; give its equation, starting with y^2 =", table_label_message(&text)))
}

impl<'t> Parser<'t> {
    /// The value of some tokens, which stand at a position and within so many brackets.
    pub fn value(&mut self, tokens: &'t [Token<'t>], position: usize, depth: usize) -> Parsed<Value> {
        let Some(first) = tokens.first() else { return invalid(position, "an entry is missing here") };
        let position = first.start();
        if depth > limits::NESTING {
            return too_large(position, "the depth of brackets, signs and exponents", limits::NESTING);
        }
        if let ([_], Some(word)) = (tokens, first.word()) {
            if let Some(value) = self.object(word)? {
                return Ok(value);
            }
            if RATIONALS.contains(&word) && !self.is_known(word) {
                return Ok(Value::Ambient);
            }
        }
        let has_comma = |inner: &&[Token]| outer_marks(inner, ",").next().is_some();
        let tuple = || inside(tokens, "()").or_else(|| inside(tokens, "{}")).filter(has_comma);
        if let Some(list) = inside(tokens, "[]").or_else(tuple) {
            return self.list(list, position, depth + 1).map(Value::List);
        }
        if let Some((name, arguments)) = call(tokens) {
            if let Some(constructor) = Constructor::named(name) {
                return self.construct(constructor, arguments, position, depth + 1);
            }
            if let Some(value) = ambient(name, arguments) {
                return Ok(value);
            }
        }
        // Sage's `QQ['x']`.
        if matches!(tokens, [ring, rest @ ..] if ring.word().is_some_and(|word| ["QQ", "ZZ"].contains(&word))
            && inside(rest, "[]").is_some())
        {
            return Ok(Value::Ambient);
        }
        if let Some(index) = (0..tokens.len()).find(|&index| Constructor::starting(&tokens[index..]).is_some()) {
            let problem = if tokens.iter().map(Token::nesting).sum::<i64>() != 0 {
                "the brackets of this curve do not match"
            } else {
                "something more is done to this curve, and that is not read; give the equation of the result"
            };
            return invalid(tokens[index].start(), problem);
        }
        self.formula(tokens).map(Value::Polynomial)
    }

    /// Whether a word is a polynomial or a variable that has been introduced.
    fn is_known(&self, word: &str) -> bool {
        self.definitions.contains_key(word) || self.names.is_declared(word)
    }

    fn object(&mut self, name: &str) -> Parsed<Option<Value>> {
        let mut copy = |list: &[Expression]| list.iter().map(|f| self.arithmetic.copy(f)).collect::<Parsed<_>>();
        Ok(match self.objects.get(name) {
            Some(Value::List(list)) => Some(Value::List(copy(list)?)),
            Some(Value::Curve(list)) => Some(Value::Curve(copy(list)?)),
            other => other.cloned(),
        })
    }

    /// The same as `value`, unless the tokens are just a name that stands for nothing.
    fn defined_value(&mut self, tokens: &'t [Token<'t>], position: usize, depth: usize) -> Parsed<Value> {
        if let [Token { symbol: Symbol::Word(word), .. }] = tokens {
            let is_variable = word.contains('.') || is_letter_among(word, VARIABLE_LETTERS);
            if !is_variable && !self.is_known(word) && !self.objects.contains_key(word) && !RATIONALS.contains(word) {
                return invalid(tokens[0].start(), format!("{} is not defined", excerpt(word)));
            }
        }
        self.value(tokens, position, depth)
    }

    /// Polynomials; or two lists of coefficients, as in the LMFDB, for f and h.
    fn list(&mut self, list: &'t [Token<'t>], position: usize, depth: usize) -> Parsed<Vec<Expression>> {
        let mut polynomials = Vec::new();
        for entry in entries(list) {
            if polynomials.len() == limits::FORMS {
                return too_large(position, "the length of a list", limits::FORMS);
            }
            polynomials.push(match self.defined_value(entry, position, depth)? {
                Value::Polynomial(f) => f,
                Value::List(coefficients) if coefficients.iter().all(|c| c.as_constant().is_some()) => {
                    let x = self.variable(self.names.main_variable())?;
                    self.arithmetic.polynomial(coefficients.into_iter().rev(), &x)?
                }
                _ => return invalid(entry[0].start(), "expected a polynomial or a number in this list"),
            });
        }
        Ok(polynomials)
    }

    fn construct(
        &mut self,
        constructor: Constructor,
        arguments: &'t [Token<'t>],
        position: usize,
        depth: usize,
    ) -> Parsed<Value> {
        // 1. Magma's options follow a colon. It names the ambient space before the equations, and Sage after them.
        let arguments = &arguments[..outer_marks(arguments, ":").next().unwrap_or(arguments.len())];
        refuse_table_label(arguments)?;
        let mut arguments: Vec<&[Token]> = entries(arguments).collect();
        if arguments.len() > 1 && !matches!(constructor, Constructor::Hyperelliptic | Constructor::Elliptic) {
            let is_named = |word: &str| self.definitions.contains_key(word) || self.objects.contains_key(word);
            let is_space = |&i: &usize| matches!(arguments[i], [only] if only.word().is_some_and(|w| !is_named(w)));
            if let Some(index) = [0, arguments.len() - 1].into_iter().find(is_space) {
                arguments.remove(index);
            }
        }
        if arguments.len() > limits::FORMS {
            return too_large(position, "the length of a list", limits::FORMS);
        }

        // 2. What is left is some polynomials, one list of them, or a curve that gets another type.
        let values = arguments.into_iter().map(|argument| self.defined_value(argument, position, depth));
        let mut values: Vec<Value> = values.collect::<Parsed<_>>()?;
        values.retain(|value| !matches!(value, Value::Ambient));
        let polynomials = match &mut values[..] {
            [Value::ProjectiveLine] => return Ok(Value::Curve(Vec::new())),
            [Value::Curve(equations)] => return Ok(Value::Curve(std::mem::take(equations))),
            [Value::List(list)] => Some(std::mem::take(list)),
            _ => {
                values.into_iter().map(|value| if let Value::Polynomial(f) = value { Some(f) } else { None }).collect()
            }
        };
        let Some(polynomials) = polynomials else {
            return invalid(position, "the arguments must be polynomials or one list, with at most a space or a field");
        };
        let equations = constructor.apply(self, polynomials, position)?;
        Ok(if constructor == Constructor::Ideal { Value::List(equations) } else { Value::Curve(equations) })
    }
}

/// The value of a call that builds a field, a ring, a space or a variable.
fn ambient(name: &str, arguments: &[Token]) -> Option<Value> {
    let lower = name.to_lowercase().replace('_', "");
    let has_dimension_one =
        split(arguments, ",").any(|entry| matches!(entry, [one] if one.symbol == Symbol::Number("1")));
    if lower == "projectivespace" && has_dimension_one {
        Some(Value::ProjectiveLine)
    } else if ["polygen", "gen", "var"].contains(&&*lower) {
        Some(Value::Generator)
    } else {
        let is_ambient = ["space", "ring", "field", "plane", "rationals", "integers", "proj", "spec"];
        is_ambient.iter().any(|ending| lower.ends_with(ending)).then_some(Value::Ambient)
    }
}
