//! The symbols of an equation, from plain text, TeX, or the code of a computer algebra system.

use super::fault::{Parsed, too_large};
use crate::limits;

/// TeX commands that only affect the layout.
const LAYOUT: &str = "big bigl bigr bigg biggl biggr quad qquad boxed displaystyle textstyle scriptstyle mathit mathrm \
                      text mbox nonumber notag allowbreak allowdisplaybreaks begingroup endgroup ensuremath";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol<'t> {
    /// Digits, which a backslash may continue on the next line.
    Number(&'t str),
    /// Letters with their indices: a name, a product such as `x_0x_{12}y[3]`, or a generator such as `$.1`.
    Word(&'t str),
    /// The digits of a subscript that stands apart from its letter, as in `x^2_1`.
    Subscript(&'t str),
    /// One of `+ - * / ^ = ( ) [ ] { } , ; : ! . < > |`, or a line break.
    Mark(char),
    Fraction,
    /// A character or a command that has no meaning in an equation.
    Foreign(&'t str),
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub symbol: Symbol<'t>,
    start: u32,
    end: u32,
}

impl<'t> Token<'t> {
    /// The offset of its first byte in the plain text.
    pub fn start(&self) -> usize {
        self.start as usize
    }

    pub fn end(&self) -> usize {
        self.end as usize
    }

    /// Whether it is one of some marks.
    pub fn is(&self, marks: &str) -> bool {
        matches!(self.symbol, Symbol::Mark(mark) if marks.contains(mark))
    }

    pub fn word(&self) -> Option<&'t str> {
        if let Symbol::Word(word) = self.symbol { Some(word) } else { None }
    }

    /// Whether a value can end with it.
    pub fn ends_value(&self) -> bool {
        !matches!(self.symbol, Symbol::Mark(_)) || self.is(")]}")
    }

    /// 1 for an opening bracket, and -1 for a closing one.
    pub fn nesting(&self) -> i64 {
        match self.symbol {
            Symbol::Mark('(' | '[' | '{') => 1,
            Symbol::Mark(')' | ']' | '}') => -1,
            _ => 0,
        }
    }
}

/// The indices of the tokens that are one of some marks and stand in no bracket.
pub fn outer_marks(tokens: &[Token], marks: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..tokens.len()).filter(move |&index| {
        depth += tokens[index].nesting();
        depth == 0 && tokens[index].is(marks)
    })
}

/// The parts between the marks that stand in no bracket.
pub fn split<'s, 't>(tokens: &'s [Token<'t>], marks: &str) -> impl Iterator<Item = &'s [Token<'t>]> {
    let mut start = 0;
    outer_marks(tokens, marks)
        .chain([tokens.len()])
        .map(move |end| &tokens[std::mem::replace(&mut start, end + 1)..end])
}

/// What stands inside one pair of brackets, if that is all there is.
pub fn inside<'s, 't>(tokens: &'s [Token<'t>], pair: &str) -> Option<&'s [Token<'t>]> {
    let [first, inner @ .., last] = tokens else { return None };
    let (opening, closing) = pair.split_at(1);
    let is_pair = first.is(opening) && last.is(closing) && outer_marks(tokens, ")]}").next() == Some(inner.len() + 1);
    is_pair.then_some(inner)
}

/// The digits of the index that a text starts with, as in `1`, `_1`, `_{12}` and `[1]`, and what follows it.
pub fn split_index(text: &str) -> Option<(&str, &str)> {
    [("", ""), ("_", ""), ("_{", "}"), ("[", "]")].into_iter().find_map(|(opening, closing)| {
        let rest = text.strip_prefix(opening)?;
        let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        Some((digits, rest.strip_prefix(closing)?)).filter(|_| !digits.is_empty())
    })
}

struct Scanner<'t> {
    rest: &'t str,
    is_quoted: bool,
    open_braces: usize,
}

impl<'t> Scanner<'t> {
    fn accept(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    /// Whether the text ends, or the next character after any spaces is one of these.
    fn next_is(&self, characters: &str) -> bool {
        self.rest.chars().find(|&c| c != ' ').is_none_or(|c| characters.contains(c))
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let (run, rest) = self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        run
    }

    /// What has been read since an earlier state.
    fn since(&self, start: &'t str) -> &'t str {
        &start[..start.len() - self.rest.len()]
    }

    /// Skips a TeX argument, if one comes next, and returns what it holds.
    fn argument(&mut self, opening: &str, closing: &str) -> &'t str {
        let content = if self.accept(opening) { self.take_while(|c| !closing.contains(c)) } else { return "" };
        self.accept(closing);
        content
    }

    /// A TeX command; None if it is only layout.
    fn command(&mut self) -> Option<Symbol<'t>> {
        let start = self.rest;
        self.accept("\\");
        if self.accept("\\") {
            self.argument("[", "]");
            return Some(Symbol::Mark('\n'));
        }
        match &*self.take_while(|c| c.is_ascii_alphabetic()).to_lowercase() {
            "" if [",", ";", ":", "!", " ", "\n", "(", ")", "[", "]"].iter().any(|space| self.accept(space)) => None,
            "" if self.rest.starts_with(['{', '}']) => None,
            "cdot" | "times" | "ast" => Some(Symbol::Mark('*')),
            "frac" | "dfrac" | "tfrac" => Some(Symbol::Fraction),
            "colon" => Some(Symbol::Mark(':')),
            "left" | "right" => {
                self.accept(".");
                None
            }
            name @ ("begin" | "end" | "label" | "tag") => {
                let environment = self.argument("{", "}");
                if name == "begin" && ["array", "alignat", "alignedat"].contains(&environment.trim_end_matches('*')) {
                    self.argument("{", "}");
                }
                None
            }
            name if LAYOUT.split(' ').any(|layout| layout == name) => None,
            _ => Some(Symbol::Foreign(self.since(start))),
        }
    }

    /// The `.1` of a generator such as `R.1`, if it comes next.
    fn accept_generator(&mut self) -> bool {
        let is_generator = matches!(self.rest.as_bytes(), [b'.', digit, ..] if digit.is_ascii_digit());
        is_generator && self.accept(".") && !self.take_while(|c| c.is_ascii_digit()).is_empty()
    }

    fn number(&mut self) -> Symbol<'t> {
        let start = self.rest;
        while !self.take_while(|c| c.is_ascii_digit()).is_empty() {
            let continued = self.rest.strip_prefix('\\').filter(|rest| rest.trim_start_matches(' ').starts_with('\n'));
            self.rest = continued.map_or(self.rest, str::trim_start);
        }
        Symbol::Number(self.since(start).trim_end_matches(|c: char| !c.is_ascii_digit()))
    }

    fn word(&mut self) -> Symbol<'t> {
        let start = self.rest;
        while !self.take_while(char::is_alphabetic).is_empty() || self.rest.len() == start.len() && self.accept("_") {
            if let Some((_, rest)) = split_index(self.rest) {
                self.rest = rest;
            }
            if self.rest.strip_prefix('_').is_some_and(|rest| rest.starts_with(char::is_alphabetic)) {
                self.accept("_");
            }
        }
        if start.starts_with(char::is_uppercase) {
            self.accept_generator();
        }
        let word = self.since(start);
        if word.eq_ignore_ascii_case("and") { Symbol::Mark(',') } else { Symbol::Word(word) }
    }

    /// The symbol that starts with a character; None if that is only layout.
    fn symbol(&mut self, c: char, follows_value: bool) -> Option<Symbol<'t>> {
        let start = self.rest;
        match c {
            '0'..='9' => return Some(self.number()),
            '\\' if self.accept("\\text{ and }") || self.accept("\\text{and}") => return Some(Symbol::Mark(',')),
            '\\' => return self.command(),
            _ if c.is_alphabetic() || start.starts_with("_[") => return Some(self.word()),
            _ => self.rest = &start[c.len_utf8()..],
        }
        match c {
            ' ' | '~' | '"' => None,
            '*' if self.accept("*") => Some(Symbol::Mark('^')),
            ':' | '=' if self.accept("=") => Some(Symbol::Mark('=')),
            '/' if self.accept("/") => Some(Symbol::Mark('/')),
            '{' if self.accept("}") => None,
            // A brace that was opened before the equations is layout.
            '}' if self.open_braces == 0 => None,
            '_' if split_index(start).is_some() => split_index(start).map(|(digits, rest)| {
                self.rest = rest;
                Symbol::Subscript(digits)
            }),
            '$' if self.accept_generator() => Some(Symbol::Word(self.since(start))),
            // These may align or delimit an equation. Between two values they would join the cells of a table.
            '&' if !follows_value || self.next_is("=\n") => None,
            '$' if !follows_value || self.next_is("=\n\\.,;$a}") => None,
            // After a value it would be a derivative, unless it closes a quotation.
            '\'' if std::mem::replace(&mut self.is_quoted, !follows_value) || !follows_value => None,
            _ if "+-*/^=()[]{},;:!.<>|\n".contains(c) => Some(Symbol::Mark(c)),
            _ => Some(Symbol::Foreign(self.since(start))),
        }
    }
}

/// The tokens of a plain text.
pub fn scan(text: &str) -> Parsed<Vec<Token<'_>>> {
    let mut scanner = Scanner { rest: text, is_quoted: false, open_braces: 0 };
    let mut tokens: Vec<Token> = Vec::new();
    while let Some(c) = scanner.rest.chars().next() {
        let start = text.len() - scanner.rest.len();
        let Some(symbol) = scanner.symbol(c, tokens.last().is_some_and(Token::ends_value)) else { continue };
        if matches!(symbol, Symbol::Number(digits) if digits.len() > limits::COEFFICIENT_DIGITS) {
            return too_large(start, "the number of digits in a coefficient", limits::COEFFICIENT_DIGITS);
        }
        if tokens.len() == limits::SYMBOLS {
            return too_large(start, "the number of symbols", limits::SYMBOLS);
        }
        scanner.open_braces = scanner.open_braces + usize::from(c == '{') - usize::from(c == '}');
        tokens.push(Token { symbol, start: start as u32, end: (text.len() - scanner.rest.len()) as u32 });
    }
    Ok(tokens)
}
