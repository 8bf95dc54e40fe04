//! Reading back the JSON results of this and every earlier release.

use serde_json::Value;

use super::json::SCHEMA;
use crate::arith::Integer;
use crate::arith::bits::BitSet;
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::limits;
use crate::model::Model;
use crate::model::covers::equation::Equation;
use crate::model::covers::function::Monomial;
use crate::model::covers::function::{Function, Map};
use crate::reading::typography;
use crate::solve::{Claims, Solver, Verification};

/// A stored map is never of higher degree than this.
const MAP_DEGREE: usize = 32;

/// A value with the path that leads to it, for messages.
struct Field<'v> {
    value: &'v Value,
    path: String,
}

impl<'v> Field<'v> {
    fn invalid<T>(&self, expected: &str) -> Result<T> {
        fail!(InvalidInput, "the field '{}' must be {expected}", self.path.trim_start_matches('.'))
    }

    fn get(&self, key: &str) -> Self {
        Self { value: &self.value[key], path: format!("{}.{key}", self.path) }
    }

    fn optional<T>(&self, key: &str, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        Some(self.get(key)).filter(|field| !field.value.is_null()).map(|field| read(&field)).transpose()
    }

    fn list<T>(&self, most: usize, read: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        let Some(entries) = self.value.as_array() else { return self.invalid("a list") };
        if entries.len() > most {
            fail!(OutOfReach, "the list '{}' is longer than the limit of {most}", self.path.trim_start_matches('.'));
        }
        entries
            .iter()
            .enumerate()
            .map(|(index, value)| read(&Self { value, path: format!("{}[{index}]", self.path) }))
            .collect()
    }

    fn natural(&self) -> Result<i64> {
        // Some tools write every number with a decimal point.
        let whole = self.value.as_f64().filter(|n| *n >= 0.0 && n.fract() == 0.0);
        whole.map_or_else(|| self.invalid("a natural number"), |n| Ok(n as i64))
    }

    fn integer(&self) -> Result<Integer> {
        let text = self.value.as_str().map_or_else(|| self.value.to_string(), str::to_owned);
        let digits = text.strip_prefix('-').unwrap_or(&text);
        if digits.len() > limits::COEFFICIENT_DIGITS {
            fail!(OutOfReach, "a coefficient has more than {} digits", limits::COEFFICIENT_DIGITS);
        }
        text.parse()
            .ok()
            .filter(|_| digits.bytes().all(|c| c.is_ascii_digit()))
            .map_or_else(|| self.invalid("an integer, as a decimal string"), Ok)
    }

    fn polynomial(&self, degree: usize) -> Result<Polynomial> {
        self.list(degree + 1, Self::integer).map(Polynomial::new)
    }

    fn model(&self) -> Result<Model> {
        let polynomial = |field: &Self| field.polynomial(limits::DEGREE);
        match self.value["type"].as_str() {
            Some("line") => Ok(Model::Line),
            Some("hyperelliptic") => Ok(Model::Hyperelliptic {
                f: polynomial(&self.get("f"))?,
                h: self.optional("h", polynomial)?.unwrap_or_default(),
            }),
            Some("fibre-product") => Ok(Model::FibreProduct { f: self.get("f").list(limits::EQUATIONS, polynomial)? }),
            _ => self.get("type").invalid("\"line\", \"hyperelliptic\" or \"fibre-product\""),
        }
    }

    fn function(&self, covers: usize) -> Result<Function> {
        let term = |term: &Self| -> Result<(Monomial, Polynomial)> {
            let exponents = term.get("y").list(limits::EQUATIONS, Self::natural)?;
            if exponents.len() != covers || exponents.iter().any(|&exponent| exponent > 1) {
                return term.get("y").invalid("an exponent 0 or 1 for each y");
            }
            Ok((
                Monomial::from_bits(exponents.iter().rev().fold(0, |monomial, &bit| 2 * monomial + bit as u32)),
                term.get("coefficients").polynomial(MAP_DEGREE)?,
            ))
        };
        match self.get("denominator").polynomial(MAP_DEGREE)? {
            denominator if denominator.is_zero() => self.get("denominator").invalid("a non-zero polynomial"),
            denominator => Ok(Function::new(self.get("terms").list(4, term)?, denominator).reduced()),
        }
    }

    fn involution(&self, covers: usize) -> Result<(i64, Map)> {
        let y = self.get("y").list(limits::EQUATIONS, |y| y.function(covers))?;
        if y.len() != covers {
            return self.get("y").invalid("one function for each y");
        }
        Ok((self.get("m").natural()?, Map { x: self.get("x").function(covers)?, y }))
    }

    /// The curve that the label names, or D, N and W; if both are there they must agree.
    fn curve(&self) -> Result<Curve> {
        let label = |field: &Self| field.value.as_str().map_or_else(|| field.invalid("a string"), str::parse::<Curve>);
        let numbers = |d: &Self| {
            let group = self.optional("W", |group| group.list(1 << 10, Self::natural))?.unwrap_or_default();
            Curve::new(d.natural()?, self.optional("N", Self::natural)?.unwrap_or(1), &group)
        };
        match (self.optional("label", label)?, self.optional("D", numbers)?) {
            (Some(named), Some(numbered)) if named != numbered => {
                fail!(InvalidInput, "the label says {named}, but D, N and W say {numbered}")
            }
            (named, numbered) => {
                named.or(numbered).map_or_else(|| self.get("label").invalid("given, or else D, N and W"), Ok)
            }
        }
    }
}

pub fn parse(text: &str) -> Result<Value> {
    serde_json::from_str(text).map_err(|error| Error::InvalidInput(format!("not valid JSON: {error}")))
}

/// The curve of a record.
pub fn curve(record: &Value) -> Result<Curve> {
    Field { value: record, path: String::new() }.curve()
}

/// The error that a record holds in place of a result.
pub fn stored_error(record: &Value) -> Option<Error> {
    let message = record["error"]["message"].as_str()?.to_owned();
    Some(match record["error"]["kind"].as_str()? {
        "invalid-input" => Error::InvalidInput(message),
        "check-failed" => Error::CheckFailed(message),
        _ => Error::OutOfReach(message),
    })
}

/// Checks a stored result afresh, as a model of its own curve or of another.
pub fn verify(solver: &Solver, record: &Value, other: Option<&Curve>) -> Result<Verification> {
    let root = Field { value: record, path: String::new() };
    if !record.is_object() {
        fail!(InvalidInput, "a result must be a JSON object, not '{}'", typography::excerpt(&record.to_string()));
    }
    if let Some(schema) = root.optional("schema", Field::natural)?.filter(|&schema| schema as u64 != SCHEMA) {
        fail!(InvalidInput, "this release reads results of schema {SCHEMA}, not {schema}");
    }
    let equation = Equation::of_model(&root.get("model").model()?)?;
    if let Some(other) = other.filter(|&other| root.curve().as_ref() != Ok(other)) {
        return solver.verify_equation(other, equation, None);
    }
    let covers = equation.covers.len();
    let involutions =
        root.optional("involutions", |list| list.list(1 << limits::EQUATIONS, |entry| entry.involution(covers)))?;
    let claims = Claims {
        genus: root.optional("genus", Field::natural)?.map(|genus| genus as usize),
        involutions,
        star_map: root.optional("star_map", |star| star.function(covers))?,
        jacobian: root.optional("jacobian_model", Field::model)?,
        obstructions: root.optional("no_points_at", |places| places.list(100, Field::integer))?,
    };
    solver.verify_equation(&root.curve()?, equation, Some(&claims))
}

impl Solver {
    /// Checks afresh one record that [`Solution::to_json`](crate::Solution::to_json) wrote, in this release or an
    /// earlier one.
    ///
    /// ```
    /// let solver = shimura::Solver::default();
    /// let record = solver.solve(&"6.11".parse()?)?.to_json();
    /// assert_eq!(solver.verify_json(&record)?.verdict(), shimura::Verdict::Isomorphic);
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not such a record. A record with a wrong model is no error.
    pub fn verify_json(&self, record: &str) -> Result<Verification> {
        verify(self, &parse(record)?, None)
    }
}
