//! Results as GP values, and as files that a stock gp checks.

mod value;

pub use value::GpValue;

use super::record::SolutionRecord;
use super::{proof, text};
use crate::error::{Result, fail};
use crate::solve::Solution;

const CROSSCHECK: &str = include_str!("../../../gp-scripts/crosscheck.gp");

impl Solution {
    /// A file that checks the model in a stock gp, or that repeats its proof if one was asked for.
    ///
    /// # Errors
    /// If that proof has a gap, or if the level is too large for gp's modular forms.
    pub fn certificate(&self) -> Result<String> {
        match &self.proof {
            None => Ok(certificate(self)),
            Some(Ok(proof)) => Ok(proof::certificate(proof, self.model())),
            Some(Err(gap)) => fail!(OutOfReach, "there is no proof to certify, for {gap}; leave out --prove"),
        }
    }
}

/// A file that states a result and checks it in a stock gp.
fn certificate(solution: &Solution) -> String {
    let GpValue::Map(fields) = GpValue::new(&SolutionRecord::new(solution)) else { unreachable!("a record is a map") };
    let is_stated = |key: &GpValue| !matches!(key, GpValue::Text(name) if name == "checks" || name == "schema");
    let rows: Vec<String> =
        fields.iter().filter(|(key, _)| is_stated(key)).map(|(key, value)| format!("  {key}, {value:#}")).collect();
    [
        format!("\\\\ {}", text::heading(solution)),
        format!(
            "\\\\ A certificate from shimura {}. Run it with: gp -q -f FILE < /dev/null",
            env!("CARGO_PKG_VERSION")
        ),
        "\\\\ It prints each check of the data below, and exits with status 0 only if all of them pass.\n".into(),
        "default(recover, 0);\ndefault(debugmem, 0);\ndefault(parisizemax, 2^31);\n".into(),
        format!("{{\nCURVE = Map([\n{}\n]);\n}}\n", rows.join(";\n")),
        CROSSCHECK.into(),
        "quit(check_status(() -> shimuracheck(CURVE)));".into(),
    ]
    .join("\n")
}
