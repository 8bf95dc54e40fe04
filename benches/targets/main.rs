//! Prints the tables of `docs/performance.md`, in their order: `make bench`.
//!
//! Arguments choose among the parts. A missed target is named on standard error, and fails the run. The environment
//! variable BASELINE may name GP scripts to time on the same work.

mod baseline;
mod equations;
mod measure;
mod moduli;
mod proofs;
mod queries;
mod report;
mod results;

use std::process::ExitCode;

use report::Report;

/// The name of a part, and the function that prints its tables.
type Part = (&'static str, fn(&mut Report));

const PARTS: [Part; 8] = [
    ("baseline", baseline::run),
    ("equations", equations::run),
    ("limit", baseline::at_the_limit),
    ("models", results::models),
    ("proofs", proofs::run),
    ("points", results::points),
    ("moduli", moduli::run),
    ("queries", queries::run),
];

fn main() -> ExitCode {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if let Some(unknown) = chosen.iter().find(|part| PARTS.iter().all(|(name, _)| name != part)) {
        eprintln!("there is no part {unknown}; the parts are {}", PARTS.map(|(name, _)| name).join(", "));
        return ExitCode::from(2);
    }
    let mut report = Report::default();
    for (name, run) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|part| part == name) {
            run(&mut report);
        }
    }
    ExitCode::from(u8::from(report.has_missed))
}
