//! Reading labels as people type and paste them.
//!
//! After letter case, TeX markup and Unicode variants are folded, the grammar is
//!
//! ```text
//! label = curve [ "*" | ("/" | "-") group ]
//! curve = D ["." N | "(" N ")"]  |  "x" ["0"] "^" D ["(" N ")"]  |  ["x" ["0"]] "(" D "," N ")"  |  "(" D ")"
//! group = "star" | "*" | "w" | generators, in brackets or not, each m or "w" m
//! ```
//!
//! With one number in its brackets, `X_0(26)` is the name of a classical modular curve, and is refused.

use std::str::FromStr;

use super::typography;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::limits;

/// What is left to read of a folded label.
struct Reader<'a> {
    rest: &'a str,
}

/// The start of a label.
struct Levels {
    discriminant: i64,
    level: i64,
    /// Whether a star stood among them, as in `X0*(6,11)`.
    starred: bool,
}

/// Whether a text is a label of Cremona's tables or of the LMFDB, such as `11a1`, `11.a1` or `169.a.169.1`.
pub fn is_table_label(text: &str) -> bool {
    let after_conductor = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let class = after_conductor.strip_prefix('.').unwrap_or(after_conductor);
    let number = class.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    after_conductor.len() < text.len()
        && matches!(class.len() - number.len(), 1..=3)
        && number.bytes().all(|c| c.is_ascii_digit() || c == b'.')
}

/// Says what such a label is.
pub fn table_label_message(label: &str) -> String {
    let source = if label.contains('.') { "the LMFDB" } else { "Cremona's tables of elliptic curves" };
    format!(
        "{} looks like the label of a curve in {source}, which this program does not hold",
        typography::excerpt(label)
    )
}

/// Lower case, one spelling for each symbol, and spaces only between two numbers.
fn fold(label: &str) -> String {
    let mut text = typography::plain(label).to_lowercase();
    let spellings: [(&[&str], &str); 6] = [
        (&["\\langle", "\\{"], "<"),
        (&["\\rangle", "\\}"], ">"),
        (&["\\omega", "omega", "ω"], "w"),
        (&["\\star", "\\ast", "star", "\\cdot"], "*"),
        (&["\\left", "\\right", "\\!", "$", "\"", "'", "\\(", "\\)"], ""),
        (&["\\,", "\\;", "\\ ", "_", "{", "}"], " "),
    ];
    for (variants, symbol) in spellings {
        text = variants.iter().fold(text, |text, variant| text.replace(variant, symbol));
    }
    text.split_whitespace().fold(String::new(), |folded, word| {
        let between_numbers =
            folded.ends_with(|c: char| c.is_ascii_digit()) && word.starts_with(|c: char| c.is_ascii_digit());
        folded + if between_numbers { " " } else { "" } + word
    })
}

impl Reader<'_> {
    fn accept(&mut self, symbols: &[&str]) -> bool {
        symbols.iter().find_map(|symbol| self.rest.strip_prefix(symbol)).map(|rest| self.rest = rest).is_some()
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        let place =
            if self.rest.is_empty() { "the end".into() } else { format!("'{}'", typography::excerpt(self.rest)) };
        fail!(InvalidInput, "expected {what} at {place}; a label is D[.N][/generators], such as 39, 35/5 or 6.11/2,3")
    }

    fn require(&mut self, symbol: &str) -> Result<()> {
        if self.accept(&[symbol]) { Ok(()) } else { self.expected(&format!("'{symbol}'")) }
    }

    fn at_number(&self) -> bool {
        self.rest.starts_with(|c: char| c.is_ascii_digit())
    }

    fn number(&mut self, name: &str) -> Result<i64> {
        if !self.at_number() {
            return self.expected(&format!("a positive integer {name}"));
        }
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        digits
            .parse()
            .or_else(|_| fail!(OutOfReach, "{name} has {} digits; the limit on DN is {}", digits.len(), limits::LEVEL))
    }

    /// The level in brackets, or 1 if there are none.
    fn bracketed_level(&mut self) -> Result<i64> {
        if !self.accept(&["("]) {
            return Ok(1);
        }
        let level = self.number("N")?;
        self.require(")").map(|()| level)
    }

    /// The level of a classical modular curve, if the rest of its name comes next, as in `^+(26)`.
    fn classical_level(&self) -> Option<&str> {
        let (level, _) = self.rest.trim_start_matches(['^', '*', '+']).strip_prefix('(')?.split_once(')')?;
        Some(level).filter(|level| !level.is_empty() && level.bytes().all(|c| c.is_ascii_digit()))
    }

    fn levels(&mut self) -> Result<Levels> {
        let lettered = self.accept(&["x0", "x"]);
        if let Some(level) = self.classical_level().filter(|_| lettered) {
            fail!(
                InvalidInput,
                "with one number in its brackets, this names a classical modular curve of level {level}, which has \
                 cusps; the Shimura curve of discriminant {level} is written {level} or X_0^{level}"
            );
        }
        let starred = lettered && self.accept(&["^*", "*"]);
        if lettered && self.accept(&["^"]) {
            let discriminant = self.number("D")?;
            self.accept(&[" 0"]);
            return Ok(Levels { discriminant, level: self.bracketed_level()?, starred });
        }
        let bracketed = self.accept(&["("]);
        let discriminant = self.number("D")?;
        let is_dotted = self.accept(if bracketed { &[",", ";"] } else { &["."] });
        let level = if is_dotted { self.number("N")? } else { self.bracketed_level()? };
        if bracketed {
            self.require(")")?;
        }
        Ok(Levels { discriminant, level, starred })
    }

    /// The generators, or None for the whole group.
    fn generators(&mut self) -> Result<Option<Vec<i64>>> {
        if self.accept(&["^*", "*", "/*", "-*"]) {
            return Ok(None);
        }
        let mut generators = Vec::new();
        if !self.accept(&["/", "-"]) {
            return Ok(Some(generators));
        }
        let closing = [("<", ">"), ("[", "]"), ("(", ")")].into_iter().find(|(opening, _)| self.accept(&[opening]));
        if let Some((_, closing)) = closing.filter(|(_, closing)| self.rest == *closing) {
            return self.require(closing).map(|()| Some(generators));
        }
        loop {
            if self.accept(&["w"]) && generators.is_empty() && self.rest.is_empty() && closing.is_none() {
                return Ok(None);
            }
            generators.push(self.number("m for w_m")?);
            if self.rest.starts_with('w') || self.rest.starts_with("*w") {
                fail!(InvalidInput, "put commas between generators, and write a product such as w_2 w_7 as w_14");
            }
            if !self.accept(&[",", " "]) {
                break;
            }
        }
        closing.map_or(Ok(()), |(_, closing)| self.require(closing)).map(|()| Some(generators))
    }
}

impl FromStr for Curve {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self> {
        if label.len() > limits::LABEL_BYTES {
            fail!(OutOfReach, "a label of {} bytes is above the limit of {}", label.len(), limits::LABEL_BYTES);
        }
        let folded = fold(label);
        let mut reader = Reader { rest: folded.trim_end_matches([',', ';']) };
        if is_table_label(reader.rest) && !reader.rest.contains('w') {
            let message = table_label_message(reader.rest);
            fail!(InvalidInput, "{message}; `shimura identify` takes its equation, and finds the Shimura curves");
        }
        let Levels { discriminant, level, starred } = reader.levels()?;
        let generators = reader.generators()?;
        if !reader.rest.is_empty() {
            return reader.expected("the end of the label");
        }
        let curve = Curve::new(discriminant, level, generators.as_deref().unwrap_or_default())?;
        Ok(if starred || generators.is_none() { curve.star() } else { curve })
    }
}
