//! The symbols of an equation, from plain text, TeX, or the characters of a PDF.

use super::typography;
use crate::arith::Integer;
use crate::error::{Error, Result};
use crate::limits;

/// The names that wrap an equation in Magma, Sage and GP.
const CONSTRUCTORS: [&str; 5] = ["hyperellipticcurve", "ellipticcurve", "ellinit", "curve", "conic"];
/// TeX commands that only affect the layout.
const LAYOUT: [&str; 21] = [
    "left",
    "right",
    "big",
    "bigl",
    "bigr",
    "bigg",
    "biggl",
    "biggr",
    "quad",
    "qquad",
    "boxed",
    "displaystyle",
    "textstyle",
    "mathit",
    "mathrm",
    "text",
    "mbox",
    "nonumber",
    "notag",
    "allowbreak",
    "ensuremath",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Number(Integer),
    /// A letter in lower case, with the digits of its subscript.
    Name(String),
    /// One of `+ - * / ^ = ( ) [ ] { } , ; : !`, or a line break.
    Mark(char),
    Fraction,
    Constructor,
    /// A character or a command that has no meaning in an equation.
    Foreign(String),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub symbol: Symbol,
    /// The index of its first character.
    pub position: usize,
}

/// A message with the line and column of a character, and a caret under it.
pub fn locate(text: &str, position: usize, message: &str) -> String {
    const CONTEXT: usize = 35;
    let characters: Vec<char> = text.chars().collect();
    let (before, after) = characters.split_at(position.min(characters.len()));
    let (line, column) =
        (1 + before.iter().filter(|&&c| c == '\n').count(), before.iter().rev().take_while(|&&c| c != '\n').count());
    let shown = before[before.len() - column.min(CONTEXT)..]
        .iter()
        .chain(after.iter().take_while(|&&c| c != '\n').take(CONTEXT));
    let shown: String = shown.map(|&c| if c.is_control() { ' ' } else { c }).collect();
    format!("{message}, at line {line}, column {}\n  {shown}\n  {}^", column + 1, " ".repeat(column.min(CONTEXT)))
}

struct Scanner {
    characters: Vec<(char, usize)>,
    next: usize,
}

impl Scanner {
    fn peek(&self, ahead: usize) -> char {
        self.characters.get(self.next + ahead).map_or('\0', |&(c, _)| c)
    }

    fn accept(&mut self, word: &str) -> bool {
        let found = word.chars().enumerate().all(|(ahead, c)| self.peek(ahead).to_ascii_lowercase() == c);
        self.next += if found { word.chars().count() } else { 0 };
        found
    }

    /// Whether the text ends, or the next character after any spaces is one of these.
    fn next_is(&self, characters: &str) -> bool {
        self.characters[self.next..].iter().find(|&&(c, _)| c != ' ').is_none_or(|&(c, _)| characters.contains(c))
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let run: String = self.characters[self.next..].iter().map(|&(c, _)| c).take_while(|&c| wanted(c)).collect();
        self.next += run.chars().count();
        run
    }

    fn skip_group(&mut self, opening: &str, closing: char) {
        if self.accept(opening) {
            self.take_while(|c| c != closing);
            self.accept(&closing.to_string());
        }
    }

    /// What follows a backslash; None if it is only layout.
    fn command(&mut self) -> Option<Symbol> {
        if self.accept("\\") {
            self.skip_group("[", ']');
            return Some(Symbol::Mark('\n'));
        }
        match &*self.take_while(|c| c.is_ascii_alphabetic()).to_lowercase() {
            "" if [",", ";", ":", "!", " ", "\n", "(", ")", "[", "]"].iter().any(|space| self.accept(space)) => None,
            "cdot" | "times" | "ast" => Some(Symbol::Mark('*')),
            "frac" | "dfrac" | "tfrac" => Some(Symbol::Fraction),
            "colon" => Some(Symbol::Mark(':')),
            "begin" | "end" | "label" | "tag" => {
                self.skip_group("{", '}');
                None
            }
            name if LAYOUT.contains(&name) => None,
            name => Some(Symbol::Foreign(format!("\\{name}"))),
        }
    }

    fn name(&mut self, letter: char) -> Symbol {
        let braced = self.accept("_{");
        if !braced && self.peek(1).is_ascii_digit() {
            self.accept("_");
        }
        let digits = self.take_while(|c| c.is_ascii_digit());
        if braced && !self.accept("}") {
            return Symbol::Foreign("_".into());
        }
        Symbol::Name(letter.to_lowercase().chain(digits.chars()).collect())
    }
}

/// The tokens of a text.
pub fn scan(text: &str) -> Result<Vec<Token>> {
    let (mut scanner, mut tokens) = (Scanner { characters: typography::plain_characters(text), next: 0 }, Vec::new());
    while let Some(&(c, position)) = scanner.characters.get(scanner.next) {
        let symbol = if c.is_ascii_digit() {
            let digits = scanner.take_while(|c| c.is_ascii_digit());
            if digits.len() > limits::COEFFICIENT_DIGITS {
                let message = format!("a number has more than {} digits", limits::COEFFICIENT_DIGITS);
                return Err(Error::OutOfReach(locate(text, position, &message)));
            }
            Some(Symbol::Number(digits.parse().expect("these are digits")))
        } else if CONSTRUCTORS.iter().any(|name| scanner.accept(name)) {
            Some(Symbol::Constructor)
        } else if ["\\text{ and }", "\\text{and}", "and "].iter().any(|word| scanner.accept(word)) {
            Some(Symbol::Mark(','))
        } else if scanner.accept("**") {
            Some(Symbol::Mark('^'))
        } else if scanner.accept(":=") || scanner.accept("==") {
            Some(Symbol::Mark('='))
        } else {
            scanner.next += 1;
            let is_value = |token: &Token| !matches!(token.symbol, Symbol::Mark(mark) if !")]}".contains(mark));
            let follows_value = tokens.last().is_some_and(is_value);
            match c {
                '\\' => scanner.command(),
                ' ' | '~' | '"' => None,
                // These may align or delimit an equation. Between two values they would join the cells of a table.
                '&' if !follows_value || scanner.next_is("=\n") => None,
                '$' if !follows_value || scanner.next_is("=\n\\.,;$") || scanner.next_is("a") => None,
                _ if "+-*/^=()[]{},;:!\n".contains(c) => Some(Symbol::Mark(c)),
                _ if c.is_alphabetic() => Some(scanner.name(c)),
                _ => Some(Symbol::Foreign(c.escape_debug().to_string())),
            }
        };
        tokens.extend(symbol.map(|symbol| Token { symbol, position }));
    }
    Ok(tokens)
}
