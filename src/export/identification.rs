//! The result of a search for an equation, for people to read.

use std::fmt::{self, Display, Formatter};

use super::formula::{count, list};
use crate::identify::Identification;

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
