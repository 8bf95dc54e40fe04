//! The verdict on an equation, and the result of a search for one, as text and as records.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::format::{Export, Format, record, records};
use super::formula::Notation::Text;
use super::formula::{count, list};
use super::record::{CheckRecord, Decimal, FunctionRecord, MapRecord, ModelRecord, OneOf, Record, object};
use super::text::{equations, write_lines};
use crate::arith::polynomial::write_linear;
use crate::curve::Curve;
use crate::error::Result;
use crate::identify::{Identification, Isomorphism, Verdict, Verification};
use crate::verify::Topic;

/// Why the question is open, or what a wrong equation is instead.
fn remarks(verification: &Verification) -> Vec<String> {
    let open = verification.open.clone().filter(|_| verification.verdict() == Verdict::Consistent);
    let twist = verification.twists.as_ref().map(|constants| match &constants[..] {
        [c] => format!("it is the twist of the curve by {c}"),
        _ => format!("it is a twist of the curve: multiply its right sides by {}", list(constants)),
    });
    let others: Vec<String> = verification.other_quotients.iter().map(Curve::name).collect();
    open.into_iter()
        .chain(twist)
        .chain((!others.is_empty()).then(|| format!("it is isomorphic to {}", others.join(" and to "))))
        .collect()
}

impl Display for Verification {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let name = self.curve.name();
        match self.verdict() {
            Verdict::Isomorphic => write!(out, "isomorphic: the equation is {name}")?,
            Verdict::Consistent => {
                write!(out, "consistent: the equation passes every check for {name}, which is no proof")?
            }
            Verdict::Wrong if self.fault() == Some(Topic::StoredFields) => {
                write!(out, "wrong: the record has a fault, though its equation passes for {name}")?;
            }
            Verdict::Wrong => write!(out, "wrong: the equation is not {name}")?,
        }
        write!(out, "\n  read as {}", self.given)?;
        for check in &self.checks {
            write!(out, "\n  {} {}: {}", if check.passed { "ok    " } else { "FAILED" }, check.name, check.detail)?;
        }
        write_lines(out, remarks(self))?;
        let Some((isomorphism, model)) = &self.isomorphism else { return Ok(()) };
        let variables = &self.given.variables;
        let map = match isomorphism {
            Isomorphism::Covers(maps) => Text.map(&maps[1], variables),
            Isomorphism::Linear(rows) => {
                let images = Vec::from_iter(rows.iter().map(|row| write_linear(row, variables)));
                format!("({}) -> ({})", variables.join(" : "), images.join(" : "))
            }
            Isomorphism::Differentials(coordinates) => {
                let images = Vec::from_iter(coordinates.iter().map(|function| Text.function(function, variables)));
                format!("({}) -> ({})", variables.join(", "), images.join(" : "))
            }
        };
        write!(out, "\n  {map}\ntakes it to")?;
        write_lines(out, equations(model))
    }
}

fn verdict_record(verification: &Verification) -> impl Serialize {
    let Verification { curve, given, checks, isomorphism, twists, other_quotients: others, .. } = verification;
    let covers = given.variables.len() - 1;
    let map = |(isomorphism, _): &(Isomorphism, _)| match isomorphism {
        Isomorphism::Covers(maps) => OneOf::First(MapRecord::new(&maps[0], covers)),
        Isomorphism::Linear(rows) => OneOf::Second(OneOf::First(object!(matrix = Decimal::matrix(rows)))),
        Isomorphism::Differentials(functions) => {
            let functions = functions.iter().map(|function| FunctionRecord::new(function, covers));
            OneOf::Second(OneOf::Second(object!(coordinates = Vec::from_iter(functions))))
        }
    };
    let body = object!(
        verdict = verification.verdict().to_string(),
        checks = CheckRecord::list(checks),
        read_as = given.to_string(),
        variables? = isomorphism.as_ref().map(|_| &given.variables),
        map? = isomorphism.as_ref().map(map),
        model? = isomorphism.as_ref().map(|(_, model)| ModelRecord::new(model)),
        twist? = twists.as_deref().map(Decimal::list),
        isomorphic_to? = (!others.is_empty()).then(|| Vec::from_iter(others.iter().map(Curve::to_string))),
        remarks = remarks(verification),
    );
    Record::new(curve, body)
}

impl Export for Verification {
    fn export(&self, format: Format) -> Result<String> {
        record(format, self, || verdict_record(self))
    }
}

/// The records are those of the matches.
impl Export for Identification {
    fn export(&self, format: Format) -> Result<String> {
        records(format, self, self.matches().iter().map(verdict_record))
    }
}

impl Identification {
    /// What was searched and what was found, in a few lines.
    pub fn summary(&self) -> Vec<String> {
        let range = self.level().map_or(String::new(), |level| format!(" with DN at most {level}"));
        let found = match self.matches() {
            [] if self.undecided().is_empty() => "it is none of them".into(),
            [] => "no match is certain".into(),
            matches => format!("it matches {}", list(matches.iter().map(|found| &found.curve))),
        };
        let mut lines = vec![format!(
            "the equation has genus {}; of all Shimura curves of that genus{range}, {found}",
            self.genus()
        )];
        lines.push(format!(
            "points were counted on {}; good reduction rules out the rest",
            count(self.searched(), "curve")
        ));
        if !self.lookalikes().is_empty() {
            lines.push(format!("the same numbers of points, but not isomorphic: {}", list(self.lookalikes())));
        }
        lines.extend(self.undecided().iter().map(|(curve, error)| format!("undecided for {curve}: {error}")));
        lines
    }
}

impl Display for Identification {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.summary().join("\n  "))?;
        self.matches().iter().try_for_each(|verification| write!(out, "\n\n{verification}"))
    }
}
