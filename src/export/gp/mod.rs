//! Results as GP values, and as files that a stock gp checks.

mod value;

pub use value::expression;

use super::record::SolutionRecord;
use super::{proof, text};
use crate::error::{Result, fail};
use crate::limits;
use crate::model::Model;
use crate::solve::Solution;

/// The settings of gp, and the guard that tells its errors from a failed check.
pub const PREAMBLE: &str = include_str!("../../../gp-scripts/preamble.gp");
const CROSSCHECK: &str = include_str!("../../../gp-scripts/crosscheck.gp");

impl Solution {
    /// A file that checks the model in a stock gp, or that repeats its proof if one was asked for.
    ///
    /// # Errors
    /// If that proof has a gap, or if the level or the genus is too large for gp.
    pub fn certificate(&self) -> Result<String> {
        match &self.proof {
            None => require_checkable(self).map(|()| certificate(self)),
            Some(Ok(proof)) => proof::certificate(self, proof),
            Some(Err(gap)) => fail!(OutOfReach, "there is no proof to certify, for {gap}; leave out --prove"),
        }
    }
}

/// Refuses a level at which gp cannot build the modular forms. A canonical model of squarefree level needs only traces.
fn require_checkable(solution: &Solution) -> Result<()> {
    let powers = &solution.curve().prime_powers;
    let index: i64 = powers.iter().map(|&(p, e)| (p + 1) * p.pow(e - 1)).product();
    let has_traces = matches!(solution.model(), Model::Canonical { .. }) && powers.iter().all(|&(_, e)| e == 1);
    if index > limits::CERTIFIED_INDEX && !has_traces {
        fail!(
            OutOfReach,
            "gp could not finish this certificate: its modular forms are for a group of index {index}, above the \
             limit of {}",
            limits::CERTIFIED_INDEX
        );
    }
    Ok(())
}

/// A file that states a result and checks it in a stock gp.
fn certificate(solution: &Solution) -> String {
    let record = SolutionRecord::new(solution);
    let stated = value::fields(&record).filter(|[key, _]| !matches!(key.trim_matches('"'), "checks" | "schema"));
    let rows: Vec<String> = stated.map(|[key, value]| format!("  {key}, {value}")).collect();
    [
        format!("\\\\ {}", text::heading(solution)),
        format!(
            "\\\\ A certificate from shimura {}. Run it with: gp -q -f FILE < /dev/null",
            env!("CARGO_PKG_VERSION")
        ),
        "\\\\ It prints each check of the data below, and exits with status 0 only if all of them pass.\n".into(),
        PREAMBLE.into(),
        format!("{{\nCURVE = Map([\n{}\n]);\n}}\n", rows.join(";\n")),
        CROSSCHECK.into(),
        "quit(check_status(() -> shimuracheck(CURVE)));".into(),
    ]
    .join("\n")
}
