//! The names of variables.
//!
//! A variable is a letter with an optional index, so `x1`, `x_1`, `x_{1}` and `x[1]` are one, and `xy` is a product.
//! Letter case is ignored. A declaration such as `P<X, x, alpha> :=` overrides both rules for the names that it lists.

use std::collections::HashMap;

use super::expression::Variable;
use super::fault::{Parsed, invalid, too_large};
use super::tokens::split_index;
use crate::limits;

#[derive(Default)]
pub struct Names<'t> {
    /// Each variable as it was first written, with a plain index.
    written: Vec<String>,
    spellings: HashMap<&'t str, Variable>,
    /// The place of each declared name among all of them.
    declared: HashMap<&'t str, usize>,
    /// The variables of the latest ring, and the k of the generator `R.k` that is the first of them.
    generators: Vec<&'t str>,
    first_generator: usize,
    /// Two spellings that were taken for one variable, though they differ in case.
    pub mixed_case: Option<[String; 2]>,
}

/// The letters that are taken for variables wherever they stand.
pub const VARIABLE_LETTERS: &str = "stuvwxyzSTUVWXYZ";

/// Whether a word reads as one of a language, such as `sqrt` or `Mod`, and not as a product of variables.
pub fn is_prose(word: &str) -> bool {
    let is_capitalised = word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
    let is_spelled =
        word.chars().all(|c| c.is_alphabetic() || c == '_') && word.contains(|c| !VARIABLE_LETTERS.contains(c));
    is_spelled && word.chars().count() > if is_capitalised { 2 } else { 3 }
}

/// The first letter of a word with its index, and the rest.
pub fn split_name(word: &str) -> (&str, &str) {
    let after_letter = &word[word.chars().next().map_or(0, char::len_utf8)..];
    let rest = split_index(after_letter).map_or(after_letter, |(_, rest)| rest);
    word.split_at(word.len() - rest.len())
}

/// Whether a word is one of some letters, with or without an index.
pub fn is_letter_among(word: &str, letters: &str) -> bool {
    word.starts_with(|c| letters.contains(c)) && split_name(word).1.is_empty()
}

impl<'t> Names<'t> {
    /// Declares the variables of a ring, whose generators count from `first_generator`.
    pub fn declare(&mut self, names: Vec<&'t str>, first_generator: usize) {
        names.iter().for_each(|name| self.declare_one(name));
        self.generators = names;
        self.first_generator = first_generator;
    }

    pub fn declare_one(&mut self, name: &'t str) {
        let place = self.declared.len();
        self.declared.entry(name).or_insert(place);
    }

    pub fn is_declared(&self, word: &str) -> bool {
        self.declared.contains_key(word)
    }

    /// Whether a word has already been read as a variable.
    pub fn is_in_use(&self, word: &str) -> bool {
        self.spellings.contains_key(word)
    }

    /// The variable in which a list of coefficients is a polynomial.
    pub fn main_variable(&self) -> &'t str {
        if let [only] = self.generators[..] { only } else { "x" }
    }

    /// The variable of a name, or of a generator such as `$.1`.
    pub fn variable(&mut self, spelling: &'t str, position: usize) -> Parsed<Variable> {
        if let Some(&known) = self.spellings.get(spelling) {
            return Ok(known);
        }
        let name = match spelling.split_once('.') {
            _ if spelling.starts_with('_') => return invalid(position, "the index of a variable must be a number"),
            Some((_, digits)) if self.generators.is_empty() => format!("x{digits}"),
            Some((_, digits)) => {
                let index = digits.parse().ok().and_then(|k: usize| k.checked_sub(self.first_generator));
                match index.and_then(|index| self.generators.get(index)) {
                    Some(name) => plain_name(name),
                    None => return invalid(position, "the ring that was declared has no generator of this number"),
                }
            }
            None => plain_name(spelling),
        };
        let variable = self.named(name, position)?;
        self.spellings.insert(spelling, variable);
        Ok(variable)
    }

    /// The variable of a name with a plain index.
    pub fn named(&mut self, name: String, position: usize) -> Parsed<Variable> {
        let is_same_letter = |known: &String| {
            known.to_lowercase() == name.to_lowercase() && !(self.is_declared(known) && self.is_declared(&name))
        };
        let exact = self.written.iter().position(|known| *known == name);
        let index = exact.or_else(|| self.written.iter().position(is_same_letter)).unwrap_or(self.written.len());
        match self.written.get(index) {
            Some(known) if *known != name => self.mixed_case = Some([known.clone(), name]),
            Some(_) => {}
            None if index < limits::VARIABLES => self.written.push(name),
            None => return too_large(position, "the number of variables", limits::VARIABLES),
        }
        Ok(Variable(index as u8))
    }

    /// The name under which a variable is shown: in lower case, unless that is the name of another.
    pub fn shown(&self, variable: Variable) -> String {
        let name = &self.written[usize::from(variable.0)];
        let lower = name.to_lowercase();
        if self.written.iter().filter(|other| other.to_lowercase() == lower).count() > 1 { name.clone() } else { lower }
    }

    /// Sorts coordinates as they were declared, and otherwise as x, y, z, w, a, b, ..., each by its index.
    pub fn sort(&self, variables: &mut [Variable]) {
        variables.sort_by_cached_key(|&variable| {
            let written = &self.written[usize::from(variable.0)];
            let places = self.declared.iter().filter(|(name, _)| plain_name(name) == *written);
            let declared = places.map(|(_, &place)| place).min().unwrap_or(usize::MAX);
            let name = self.shown(variable);
            let letter = name.chars().next().unwrap_or_default();
            (declared, "xyzw".find(letter).unwrap_or(usize::MAX), letter, name.len(), name)
        });
    }
}

fn plain_name(spelling: &str) -> String {
    spelling.chars().filter(|c| c.is_alphanumeric()).collect()
}
