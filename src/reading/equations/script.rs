//! What a run of statements says about a curve.
//!
//! A text is *code* if it declares variables, calls a constructor or assigns a list. Then `name = ...` is an
//! assignment, and the curve is the first one that is built, or the first list if there is no constructor. In any other
//! text it is an equation, unless the name is one that people give to polynomials. A *command*, such as `assert` or
//! `Genus(C)`, asks about the curve and is skipped.

use super::constructors::{Constructor, fibre_product, from_list};
use super::expression::{Expression, variables_of};
use super::fault::{Parsed, invalid, too_large};
use super::names::{Names, is_letter_among, is_prose};
use super::parser::{Definition, Parser};
use super::statements::Statements;
use super::tokens::{Symbol, Token, inside, outer_marks, split};
use super::values::{Value, call, refuse_table_label};
use crate::limits;

/// The letters that name a polynomial, where they stand alone on the left of an equation.
const POLYNOMIAL_LETTERS: &str = "fghpq_ABCDEFGHIJKLMNOPQR";
/// How the names of involutions, maps and CM points start, which may follow the curve.
const MAP_NAMES: [&str; 5] = ["w", "W", "inv", "star", "cm"];
/// Parts of the names of the functions that change a curve or a list.
const CHANGES: [&str; 4] = ["twist", "append", "extend", "include"];
/// Base rings that would change the meaning of the equations.
const OTHER_RINGS: &str = "GF FiniteField GaloisField NumberField QuadraticField CyclotomicField Zmod IntegerModRing \
                           Qp pAdicField ffgen";

/// `name = value`, `name<x, y> := value` or `name.<x, y> = value`.
struct Assignment<'t> {
    name: &'t str,
    /// The names in angle brackets, and the number of the first generator: 1 in Magma, and 0 in Sage.
    variables: Option<(Vec<&'t str>, usize)>,
    value: &'t [Token<'t>],
}

impl<'t> Assignment<'t> {
    fn of(statement: &'t [Token<'t>]) -> Option<Self> {
        let equals = outer_marks(statement, "=").next()?;
        let (name, brackets) = statement[..equals].split_first()?;
        let is_sage = brackets.first().is_some_and(|dot| dot.is("."));
        let variables = match &brackets[usize::from(is_sage)..] {
            [] if !is_sage => None,
            [opening, names @ .., closing] if opening.is("<") && closing.is(">") => {
                // Magma's `P<[x]>` names a sequence x[1], x[2], ..., which need no declaration.
                let names = if inside(names, "[]").is_some() { &[] } else { names };
                Some((names.iter().filter_map(Token::word).collect(), usize::from(!is_sage)))
            }
            _ => return None,
        };
        Some(Self { name: name.word()?, variables, value: &statement[equals + 1..] })
    }

    fn is_code(&self) -> bool {
        self.variables.is_some() || inside(self.value, "[]").is_some()
    }
}

/// The tokens before the first equals sign.
fn left_side<'t>(statement: &'t [Token<'t>]) -> &'t [Token<'t>] {
    &statement[..outer_marks(statement, "=").next().unwrap_or(statement.len())]
}

/// Whether a statement only takes the variables of a ring, as `x, y = R.gens()` does.
fn names_generators(statement: &[Token]) -> bool {
    let left = left_side(statement);
    let is_tuple = left.iter().all(|t| t.word().is_some() || t.is(",()[]")) && left.iter().any(|t| t.is(","));
    is_tuple && left.len() < statement.len() && call(left).is_none() && !Constructor::occurs_in(statement)
}

/// Whether a statement computes with polynomials, or calls a function that changes a curve.
fn computes(statement: &[Token]) -> bool {
    let mut words = statement.iter().filter_map(Token::word).map(str::to_lowercase);
    outer_marks(left_side(statement), "+-*^").next().is_some() || words.any(|w| CHANGES.iter().any(|c| w.contains(c)))
}

/// Whether a statement starts with a word or is a call, and neither defines nor computes anything.
fn is_command(statement: &[Token]) -> bool {
    let name = call(statement).map(|(name, _)| name).filter(|name| name.len() > 2);
    let keyword = || statement[0].word().filter(|&word| is_prose(word) && statement.iter().any(|t| t.is("(")));
    let builds = |name: &str| name.starts_with("Pol") || Constructor::named(name).is_some();
    name.or_else(keyword).is_some_and(|name| !builds(name))
        && Assignment::of(statement).is_none()
        && !computes(statement)
}

/// An equation without a name such as `Q_1:` or `F(x, y, z) =` before it.
fn without_name<'t>(equation: &'t [Token<'t>]) -> &'t [Token<'t>] {
    let Some(mark) = outer_marks(equation, ":=").next() else { return equation };
    let (name, rest) = (&equation[..mark], &equation[mark + 1..]);
    let has_arguments = call(name).is_some_and(|(function, arguments)| {
        let is_plain = split(arguments, ",").all(|argument| matches!(argument, [only] if only.word().is_some()));
        function.chars().filter(|c| c.is_alphabetic()).count() == 1 && is_plain
    });
    let is_word = matches!(name, [only] if only.word().is_some());
    let is_chain = equation[mark].is(":") || outer_marks(rest, "=").next().is_some();
    let is_zero = matches!(rest, [only] if only.symbol == Symbol::Number("0"));
    if has_arguments && !is_zero || is_word && is_chain { rest } else { equation }
}

#[derive(Default)]
struct Script<'t> {
    parser: Parser<'t>,
    is_code: bool,
    /// Whether a list is only a step on the way to a constructor.
    has_constructor: bool,
    curve: Option<Vec<Expression>>,
    /// The name that was last assigned before the curve was complete.
    name: &'t str,
    /// The equations and polynomials that stand by themselves.
    equations: Vec<Expression>,
    has_equals: bool,
    /// The polynomials that were given names, in order.
    defined: Vec<&'t str>,
}

impl<'t> Script<'t> {
    fn statement(&mut self, statement: &'t [Token<'t>]) -> Parsed<()> {
        if self.curve.is_some() {
            return if is_command(statement) { Ok(()) } else { self.after_curve(statement) };
        }
        refuse_other_rings(statement)?;
        // Without a constructor, a function of a named polynomial could be meant as the equation.
        let mut words = statement.iter().filter_map(Token::word);
        let is_aside = self.has_constructor || words.clone().all(|word| !self.parser.definitions.contains_key(word));
        let is_aside = is_aside || matches!(words.next(), Some("print" | "assert"));
        match Assignment::of(statement).filter(|_| self.is_code) {
            Some(assignment) => self.assign(assignment, statement[0].start()),
            None if is_aside && is_command(statement) && !Constructor::occurs_in(statement) => Ok(()),
            None if self.is_code && names_generators(statement) => Ok(()),
            None => split(statement, ",").try_for_each(|equation| self.equation(without_name(equation))),
        }
    }

    /// An equation, a polynomial, a list or a curve that stands by itself.
    fn equation(&mut self, tokens: &'t [Token<'t>]) -> Parsed<()> {
        let Some(first) = tokens.first() else { return Ok(()) };
        let position = first.start();
        if self.curve.is_some() {
            return second_curve(position);
        }
        if self.equations.len() == limits::FORMS {
            return too_large(position, "the number of equations", limits::FORMS);
        }
        let is_new_name = |name: &str| is_letter_among(name, POLYNOMIAL_LETTERS) && !self.parser.names.is_in_use(name);
        let mentions =
            |tokens: &[Token], name: &str| tokens.iter().filter_map(Token::word).any(|word| word.contains(name));
        if let Some(assignment) = Assignment::of(tokens).filter(|a| is_new_name(a.name) && !mentions(a.value, a.name)) {
            return self.assign(assignment, position);
        }
        refuse_table_label(tokens)?;
        self.has_equals |= outer_marks(tokens, "=").next().is_some();
        match self.parser.value(tokens, position, 0)? {
            Value::Polynomial(f) => self.equations.push(f),
            Value::List(list) => self.curve = Some(from_list(&mut self.parser, list, position)?),
            Value::Curve(equations) => self.curve = Some(equations),
            Value::ProjectiveLine => self.curve = Some(Vec::new()),
            Value::Ambient | Value::Generator => return invalid(position, "expected an equation"),
        }
        if self.curve.is_some() && !self.equations.is_empty() { second_curve(position) } else { Ok(()) }
    }

    fn assign(&mut self, Assignment { name, variables, value }: Assignment<'t>, position: usize) -> Parsed<()> {
        let is_generator =
            matches!(value, [only] if only.word().is_some_and(|word| word == name || word.contains('.')));
        let builds_curve = Constructor::occurs_in(value);
        let result = if is_generator { Ok(Value::Generator) } else { self.parser.value(value, position, 0) };
        let parser = &mut self.parser;
        self.name = name;
        parser.objects.remove(name);
        parser.definitions.remove(name);
        let result = match variables.filter(|_| !builds_curve) {
            Some((variables, first_generator)) => {
                variables.iter().for_each(|variable| drop(parser.definitions.remove(variable)));
                parser.names.declare(variables, first_generator);
                Ok(if let Ok(Value::ProjectiveLine) = result { Value::ProjectiveLine } else { Value::Ambient })
            }
            None => result,
        };
        let is_curve_as_list = !self.has_constructor && inside(value, "[]").is_some();
        match result {
            Err(fault) if builds_curve || is_curve_as_list || !self.is_code => return Err(fault),
            Err(fault) => drop(parser.definitions.insert(name, Definition { value: Err(fault), is_used: false })),
            Ok(Value::Polynomial(f)) => {
                parser.definitions.insert(name, Definition { value: Ok(f), is_used: false });
                self.defined.push(name);
            }
            Ok(Value::Generator) => parser.names.declare_one(name),
            Ok(Value::ProjectiveLine) if name == "C" => self.curve = Some(Vec::new()),
            Ok(Value::List(list)) if !self.has_constructor => self.curve = Some(from_list(parser, list, position)?),
            Ok(Value::Curve(equations)) => {
                parser.objects.insert(name, Value::Curve(equations.clone()));
                self.curve = Some(equations);
            }
            Ok(object) => drop(parser.objects.insert(name, object)),
        }
        if self.curve.is_some() && !self.equations.is_empty() { second_curve(position) } else { Ok(()) }
    }

    /// After the curve come its coordinates, its maps, and what is derived from it. Nothing may change it.
    fn after_curve(&mut self, statement: &'t [Token<'t>]) -> Parsed<()> {
        let position = statement[0].start();
        let assignment = Assignment::of(statement);
        let value = assignment.as_ref().map_or(statement, |assignment| assignment.value);
        let is_map = statement[0].word().is_some_and(|name| MAP_NAMES.iter().any(|start| name.starts_with(start)));
        if Constructor::occurs_in(statement) && !is_map {
            return match self.parser.value(value, position, 0)? {
                Value::Curve(equations) if self.curve.as_ref() == Some(&equations) => Ok(()),
                _ => second_curve(position),
            };
        }
        let is_list = !self.has_constructor && !is_map && inside(value, "[]").is_some();
        if is_list || computes(statement) || assignment.is_some_and(|assignment| assignment.name == self.name) {
            return invalid(position, "this may change the curve, or start another; give one curve, and end with it");
        }
        Ok(())
    }

    /// The curve of a text that built none: that of its equations, or of the polynomials, lists or line that it named.
    fn conclude(&mut self, is_set: bool) -> Parsed<Vec<Expression>> {
        let parser = &mut self.parser;
        let mut equations = std::mem::take(&mut self.equations);
        let unnamed = equations.len();
        let mut names = Vec::new();
        if !self.is_code || equations.is_empty() {
            for name in &self.defined {
                if let Some(Definition { value, is_used: false }) = parser.definitions.remove(name) {
                    equations.push(value?);
                    names.push(name.to_lowercase());
                }
            }
        }
        let mut lists =
            parser.objects.values().filter_map(|value| if let Value::List(list) = value { Some(list) } else { None });
        if let (Some(list), None) = (lists.next(), lists.next()) {
            let list = list.clone();
            return from_list(parser, list, 0);
        }
        match (equations.len(), variables_of(&equations).len()) {
            (0, _) if parser.objects.values().any(|value| matches!(value, Value::ProjectiveLine)) => Ok(equations),
            (0, _) => invalid(0, "there is no equation"),
            // A named number, such as `D = 26`, is no equation.
            (_, 2..) => {
                Ok((0..).zip(equations).filter(|(i, f)| *i < unnamed || f.degree() > 0).map(|(_, f)| f).collect())
            }
            _ if self.has_equals => Ok(equations),
            (1, _) => from_list(parser, equations, 0),
            (2, 1) if names == ["f", "h"] => from_list(parser, equations, 0),
            (_, 1) if is_set => fibre_product(parser, equations, 0),
            _ => invalid(0, "write [f, h] for y^2 + h y = f, and {f, g} for the two equations y^2 = f and z^2 = g"),
        }
    }
}

fn second_curve<T>(position: usize) -> Parsed<T> {
    invalid(position, "a second curve starts here; give one at a time")
}

fn refuse_other_rings(statement: &[Token]) -> Parsed<()> {
    let is_other = |word: &str| OTHER_RINGS.split(' ').any(|ring| ring == word);
    match statement.windows(2).find(|pair| pair[1].is("(") && pair[0].word().is_some_and(is_other)) {
        Some(pair) => invalid(pair[0].start(), "the curve must be given over Q, and this is another ring"),
        None => Ok(()),
    }
}

/// The polynomials that vanish on the curve, none for the projective line, and the names of their variables.
pub fn read<'t>(statements: &'t Statements<'t>) -> Parsed<(Vec<Expression>, Names<'t>)> {
    let has_constructor = statements.iter().any(Constructor::occurs_in);
    let mut script = Script {
        parser: Parser::new(statements.symbols()),
        is_code: has_constructor || statements.iter().filter_map(Assignment::of).any(|a| a.is_code()),
        has_constructor,
        ..Script::default()
    };
    statements.iter().try_for_each(|statement| script.statement(statement))?;
    let equations = script.curve.take().map_or_else(|| script.conclude(statements.is_set), Ok)?;
    if let Some((position, _)) = statements.doubtful_break.filter(|&(_, least)| variables_of(&equations).len() >= least)
    {
        let message = "this line may continue a polynomial or start the next; end each with a comma or with '= 0'";
        return invalid(position, message);
    }
    let Parser { mut arithmetic, names, .. } = script.parser;
    Ok((arithmetic.without_linear(equations)?, names))
}
