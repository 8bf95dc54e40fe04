//! Reading labels as people type and paste them.
//!
//! After letter case, TeX markup and Unicode variants are folded, the grammar is
//!
//! ```text
//! label = curve [ "*" | ("/" | "-") group ]
//! curve = D ["." N | "(" N ")"]  |  "x" ["0"] "^" D ["(" N ")"]  |  ["x" ["0"]] "(" D ["," N] ")"
//! group = "star" | "*" | "w" | generators, in brackets or not, each m or "w" m
//! ```

use std::str::FromStr;

use super::typography;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::limits;

/// What is left to read of a folded label.
struct Reader<'a> {
    rest: &'a str,
}

/// Lower case, one spelling for each symbol, and spaces only between two numbers.
fn fold(label: &str) -> String {
    let mut text: String =
        typography::plain_characters(label).into_iter().map(|(c, _)| c).collect::<String>().to_lowercase();
    let spellings = [
        ("\\langle", "<"),
        ("\\rangle", ">"),
        ("\\omega", "w"),
        ("omega", "w"),
        ("ω", "w"),
        ("\\star", "*"),
        ("\\ast", "*"),
        ("star", "*"),
        ("\\left", ""),
        ("\\right", ""),
        ("\\{", "<"),
        ("\\}", ">"),
        ("\\,", " "),
        ("\\;", " "),
        ("\\!", ""),
        ("\\ ", " "),
        ("$", ""),
        ("_", " "),
        ("\\cdot", "*"),
        ("{", " "),
        ("}", " "),
        ("\"", ""),
        ("'", ""),
        ("\\(", ""),
        ("\\)", ""),
    ];
    for (from, to) in spellings {
        text = text.replace(from, to);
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

    /// D and N, and whether a star was met among them.
    fn levels(&mut self) -> Result<(i64, i64, bool)> {
        let lettered = self.accept(&["x0", "x"]);
        let starred = lettered && self.accept(&["^*", "*"]);
        if lettered && self.accept(&["^"]) {
            let discriminant = self.number("D")?;
            self.accept(&[" 0"]);
            return Ok((discriminant, self.bracketed_level()?, starred));
        }
        let bracketed = self.accept(&["("]);
        let discriminant = self.number("D")?;
        let is_dotted = self.accept(if bracketed { &[",", ";"] } else { &["."] });
        let level = if is_dotted { self.number("N")? } else { self.bracketed_level()? };
        if bracketed {
            self.require(")")?;
        }
        Ok((discriminant, level, starred))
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
        let (discriminant, level, starred) = reader.levels()?;
        let generators = reader.generators()?;
        if !reader.rest.is_empty() {
            return reader.expected("the end of the label");
        }
        let curve = Curve::new(discriminant, level, generators.as_deref().unwrap_or_default())?;
        Ok(if starred || generators.is_none() { curve.star() } else { curve })
    }
}
