//! The shapes in which people write a curve: equations, a bare polynomial, a list, or a constructor call.

use super::expression::{Expression, Parser, as_constant};
use super::tokens::{Symbol, Token};
use crate::error::{Result, fail};

fn is_mark(token: &Token, marks: &str) -> bool {
    matches!(token.symbol, Symbol::Mark(mark) if marks.contains(mark))
}

fn is_punctuation(token: &Token) -> bool {
    is_mark(token, ",;\n") || token.symbol == Symbol::Foreign(".".into())
}

/// Removes what surrounds the mathematics, and turns a line break into a semicolon where it parts two statements.
pub fn tidy(mut tokens: Vec<Token>) -> Vec<Token> {
    // A name before a colon, as in `C: y^2 = ...`.
    let first_equals = tokens.iter().position(|token| is_mark(token, "=")).unwrap_or(0);
    if let Some(colon) = tokens[..first_equals].iter().rposition(|token| is_mark(token, ":")) {
        tokens.drain(..=colon);
    }
    let (mut tidied, mut has_equals): (Vec<Token>, bool) = (Vec::new(), false);
    for line in tokens.split(|token| is_mark(token, "\n")) {
        let is_statement = line.iter().any(|token| is_mark(token, "=") || token.symbol == Symbol::Constructor);
        if is_statement && has_equals {
            tidied.push(Token { symbol: Symbol::Mark(';'), position: line[0].position });
        }
        has_equals |= is_statement;
        // Printers repeat the sign at which they break a line.
        let is_repeated = line
            .first()
            .zip(tidied.last())
            .is_some_and(|(first, last)| is_mark(first, "+-*") && first.symbol == last.symbol);
        tidied.extend_from_slice(&line[usize::from(is_repeated)..]);
    }
    loop {
        while tidied.last().is_some_and(is_punctuation) {
            tidied.pop();
        }
        // The braces of `\boxed{...}`.
        let closes_first = |tokens: &[Token]| {
            let depths = tokens.iter().scan(0, |depth, token| {
                *depth += i64::from(is_mark(token, "{")) - i64::from(is_mark(token, "}"));
                Some(*depth)
            });
            depths.take_while(|&depth| depth > 0).count() + 1 == tokens.len()
        };
        if tidied.len() < 2 || !is_mark(&tidied[0], "{") || is_mark(&tidied[1], "{") || !closes_first(&tidied) {
            return tidied;
        }
        tidied = tidied[1..tidied.len() - 1].to_vec();
    }
}

/// y^2 + hy - f, with a new variable for y.
fn hyperelliptic(parser: &mut Parser, f: Expression, h: Expression) -> Result<Vec<Expression>> {
    let name = if parser.variables.iter().any(|name| name == "y") { "y0" } else { "y" };
    let y = parser.variable(name)?;
    let left = parser.combine(h, 1, y.clone())?;
    let left = parser.multiply(&left, &y)?;
    Ok(vec![parser.combine(left, -1, f)?])
}

/// The equations that a list stands for: [f], [f, h], the coefficients of a Weierstrass equation, or polynomials that
/// vanish.
fn from_list(parser: &mut Parser, mut entries: Vec<Expression>) -> Result<Vec<Expression>> {
    let used =
        (0..parser.variables.len()).filter(|&i| entries.iter().flat_map(Expression::keys).any(|e| e[i] > 0)).count();
    if entries.is_empty() || used > 1 {
        return Ok(entries);
    }
    if used == 0 {
        if entries.len() == 2 {
            entries.splice(0..0, vec![Expression::new(); 3]);
        }
        let Ok([a1, a2, a3, a4, a6]) = <[Expression; 5]>::try_from(entries) else {
            fail!(
                InvalidInput,
                "a constant is not a curve, and a list of numbers must be [a1, a2, a3, a4, a6] or [a4, a6]"
            );
        };
        let one = Expression::from([(Default::default(), 1.into())]);
        entries = vec![parser.polynomial(vec![a6, a4, a2, one])?, parser.polynomial(vec![a3, a1])?];
    }
    let mut entries = entries.into_iter();
    match (entries.next(), entries.next(), entries.next()) {
        (Some(f), h, None) => hyperelliptic(parser, f, h.unwrap_or_default()),
        _ => fail!(InvalidInput, "a list of polynomials in one variable must be [f] or [f, h], for y^2 + h y = f"),
    }
}

/// A constructor call. Of the statements before it, only those of the form `f = ...` matter.
fn from_constructor<'t>(parser: &mut Parser<'t>, before: &'t [Token], call: &'t [Token]) -> Result<Vec<Expression>> {
    for statement in before.split(|token| is_mark(token, ";")) {
        if let [Token { symbol: Symbol::Name(name), .. }, equals, value @ ..] = statement
            && is_mark(equals, "=")
            && !value.is_empty()
        {
            let variables = parser.variables.clone();
            parser.start(value);
            // A ring, as in `x = polygen(QQ)`, reads as a product of many letters; it defines no polynomial.
            match parser.sum() {
                Ok(defined) if parser.peek(0).is_none() && parser.variables.len() <= 1 => {
                    drop(parser.definitions.insert(name.clone(), defined))
                }
                _ => parser.variables = variables,
            }
        }
    }
    parser.start(call);
    parser.require('(')?;
    // Magma names the ambient space before the equations, and Sage after them.
    let is_name = |parser: &Parser, ahead: usize| match parser.peek(ahead) {
        Some(Symbol::Name(name)) => !parser.definitions.contains_key(name),
        _ => false,
    };
    if is_name(parser, 0) && parser.peek(1) == Some(&Symbol::Mark(',')) && call.iter().any(|token| is_mark(token, "^"))
    {
        parser.advance(2);
    }
    let entries = if parser.accept('[') {
        let list = parser.list(']')?;
        if is_name(parser, 1) && parser.accept(',') {
            parser.advance(1);
        }
        parser.require(')').map(|()| list)?
    } else {
        parser.list(')')?
    };
    if let ([only], [name]) = (&entries[..], &parser.variables[..])
        && only.len() == 1
        && name != "x"
        && as_constant(only).is_none()
    {
        fail!(InvalidInput, "{name} is not defined");
    }
    from_list(parser, entries)
}

/// The polynomials that vanish on the curve; none for the projective line.
pub fn read<'t>(parser: &mut Parser<'t>, tokens: &'t [Token]) -> Result<Vec<Expression>> {
    // A list can be assigned to a name, as in `C = [f, h]`.
    let list = match tokens {
        [Token { symbol: Symbol::Name(_), .. }, equals, value @ ..] if is_mark(equals, "=") => value,
        _ => tokens,
    };
    let is_list = match list {
        [opening, inside @ .., closing] if is_mark(opening, "[") && is_mark(closing, "]") => {
            !inside.iter().any(|token| is_mark(token, "=["))
        }
        _ => false,
    };
    let equations = if let Some(index) = tokens.iter().position(|token| token.symbol == Symbol::Constructor) {
        from_constructor(parser, &tokens[..index], &tokens[index + 1..])?
    } else if matches!(list, [first, second, ..] if is_mark(first, "[") && is_mark(second, "[")) {
        // The coefficients of f and h, as in the LMFDB.
        parser.start(&list[2..]);
        let (f, (), (), h) = (parser.list(']')?, parser.require(',')?, parser.require('[')?, parser.list(']')?);
        let (f, h, ()) = (parser.polynomial(f)?, parser.polynomial(h)?, parser.require(']')?);
        hyperelliptic(parser, f, h)?
    } else if let [Token { symbol: Symbol::Number(_), .. }, Token { symbol: Symbol::Name(_), .. }] = tokens {
        fail!(InvalidInput, "this looks like the label of a curve in a table; give its equation, starting with y^2 =");
    } else if is_list {
        parser.start(&list[1..]);
        parser.list(']').and_then(|entries| from_list(parser, entries))?
    } else if !tokens.iter().any(|token| is_mark(token, "=")) {
        parser.start(tokens);
        let bare = parser.sum()?;
        if parser.peek(0).is_some() {
            return parser.expected("an operator or the end");
        }
        from_list(parser, vec![bare])?
    } else {
        parser.start(tokens);
        if parser.at_bracketed_number() && !matches!(parser.peek(3), Some(Symbol::Mark('*' | '/' | '^'))) {
            return parser.expected("an equation; if this is its number, leave it out");
        }
        let mut equations = Vec::new();
        loop {
            let (left, (), right) = (parser.sum()?, parser.require('=')?, parser.sum()?);
            equations.push(parser.combine(left, -1, right)?);
            if std::iter::from_fn(|| (parser.accept(',') || parser.accept(';')).then_some(())).count() == 0 {
                break equations;
            }
        }
    };
    if parser.peek(0).is_some() { parser.expected("an operator or the end") } else { Ok(equations) }
}
