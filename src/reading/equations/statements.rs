//! Cutting a text into statements.
//!
//! A semicolon always ends one. A line break is layout inside brackets and after an operator; elsewhere it ends a
//! statement, unless the next line goes on with an operator or a bracket. A line of words that stands
//! where a statement could end is a remark.

use super::constructors::Constructor;
use super::names::is_prose;
use super::tokens::{Symbol, Token, inside, outer_marks};

pub struct Statements<'t> {
    /// The tokens, without line breaks.
    tokens: Vec<Token<'t>>,
    /// The index at which each statement ends.
    ends: Vec<usize>,
    /// Whether braces stood around them all.
    pub is_set: bool,
    /// The offset of a line that starts with a minus sign, and so may continue a polynomial or start the next; and
    /// the least number of variables in which it could start one.
    pub doubtful_break: Option<(usize, usize)>,
}

/// Without a name before a colon, as in `X_0^6(11)/<w_2, w_3>: y^2 = ...`.
fn without_title<'s, 't>(tokens: &'s [Token<'t>]) -> &'s [Token<'t>] {
    let mut start = 0;
    let mut has_sum = false;
    let first_equals = tokens.iter().position(|token| token.is("=")).unwrap_or(tokens.len());
    for index in outer_marks(&tokens[..first_equals], ":+-\n") {
        let token = tokens[index];
        if token.is("\n") && (has_sum || start > 0) {
            break;
        }
        has_sum |= token.is("+-");
        start = if token.is(":") { index + 1 } else { start };
    }
    &tokens[start..]
}

/// Without titles, closing punctuation and outer braces; and whether there were such braces.
fn unwrapped<'s, 't>(mut tokens: &'s [Token<'t>]) -> (&'s [Token<'t>], bool) {
    const LAYERS: usize = 4;
    let mut is_set = false;
    for _ in 0..LAYERS {
        tokens = without_title(tokens);
        let start = tokens.iter().take_while(|token| token.is("\n")).count();
        let end = tokens.iter().rposition(|token| !token.is(",;.\n")).map_or(start, |last| last + 1);
        tokens = &tokens[start..end];
        // The brace of `\left\{ ... \right.` is never closed.
        let is_unclosed = matches!(tokens, [first, ..] if first.is("{")) && outer_marks(tokens, ")]}").next().is_none();
        match inside(tokens, "{}") {
            Some(inner) => (tokens, is_set) = (inner, true),
            None if is_unclosed => tokens = &tokens[1..],
            None => break,
        }
    }
    (tokens, is_set)
}

/// Whether a line holds an equals sign, or builds a curve.
fn is_statement(line: &[Token]) -> bool {
    outer_marks(line, "=").next().is_some() || Constructor::occurs_in(line)
}

/// Whether a line has words, and no operator or bracket.
fn is_remark(line: &[Token]) -> bool {
    line[0].word().is_some()
        && line.iter().all(|token| !token.is("+-*/^=()[]{}<>"))
        && line.iter().filter_map(Token::word).any(is_prose)
}

/// The statement that is being gathered.
#[derive(Default)]
struct Open {
    start: usize,
    depth: i64,
    /// Whether it has an equals sign since its last comma, or a constructor.
    is_statement: bool,
}

impl Open {
    fn can_end(&self, so_far: &[Token]) -> bool {
        self.depth == 0 && so_far.last().is_none_or(|last| last.ends_value() || last.is("."))
    }

    /// Whether it ends between its tokens so far and a line.
    fn ends_before(&self, so_far: &[Token], line: &[Token]) -> bool {
        let equals_zero = matches!(so_far, [.., equals, zero] if equals.is("=") && zero.symbol == Symbol::Number("0"));
        let starts_value = matches!(line[0].symbol, Symbol::Word(_) | Symbol::Number(_) | Symbol::Fraction);
        let starts_statement = self.is_statement && is_statement(line) && !line[0].is("+*/^");
        self.can_end(so_far) && !line[0].is("=,") && (equals_zero || starts_value || starts_statement)
    }
}

impl<'t> Statements<'t> {
    pub fn new(tokens: &[Token<'t>]) -> Self {
        let (tokens, is_set) = unwrapped(tokens);
        let is_punctuated = outer_marks(tokens, ",;=").next().is_some();
        let mut result =
            Self { tokens: Vec::with_capacity(tokens.len()), ends: Vec::new(), is_set, doubtful_break: None };
        let mut open = Open::default();
        let mut is_in_block = false;
        for mut line in tokens.split(|token| token.is("\n")).filter(|line| !line.is_empty()) {
            let so_far = &result.tokens[open.start..];
            // GP puts braces, on lines of their own, around a statement of several lines.
            let is_block_edge =
                if is_in_block { open.depth == 0 && line[0].is("}") } else { so_far.is_empty() && line[0].is("{") };
            if open.can_end(so_far) && is_remark(line) {
                continue;
            }
            if is_block_edge && line.len() == 1 {
                is_in_block = !is_in_block;
                open = result.close();
                continue;
            }
            let last = so_far.last().copied();
            if open.ends_before(so_far, line) {
                open = result.close();
            } else if last.is_some_and(|last| line[0].is("+-*") && line[0].symbol == last.symbol) {
                // Printers repeat the sign at which they break a line.
                line = &line[1..];
            } else if !is_punctuated && open.depth == 0 && line[0].is("-") && last.is_some_and(|l| l.ends_value()) {
                result.doubtful_break.get_or_insert((line[0].start(), 4));
            } else if line[0].is("-")
                && matches!(so_far, [_, equals, Token { symbol: Symbol::Number(_), .. }] if equals.is("="))
            {
                // It follows a named number, such as `D = 26`.
                result.doubtful_break = Some((line[0].start(), 0));
            }
            for (index, token) in line.iter().enumerate() {
                open.depth += token.nesting();
                if token.is(";") && open.depth <= 0 {
                    open = result.close();
                    continue;
                }
                // A comma parts two equations, but not the names of a declaration, which come before its equals sign.
                open.is_statement &= !(open.depth == 0 && token.is(","));
                open.is_statement |=
                    open.depth == 0 && token.is("=") || Constructor::starting(&line[index..]).is_some();
                result.tokens.push(*token);
            }
        }
        result.close();
        result
    }

    fn close(&mut self) -> Open {
        let start = self.ends.last().copied().unwrap_or(0);
        if self.tokens.len() > start {
            self.tokens.pop_if(|last| last.is("."));
        }
        self.ends.extend((self.tokens.len() > start).then_some(self.tokens.len()));
        Open { start: self.tokens.len(), ..Open::default() }
    }

    /// The statements; none is empty.
    pub fn iter(&self) -> impl Iterator<Item = &[Token<'t>]> {
        [&0].into_iter().chain(&self.ends).zip(&self.ends).map(|(&start, &end)| &self.tokens[start..end])
    }

    pub fn symbols(&self) -> usize {
        self.tokens.len()
    }
}
