//! Times the program, and prints the figures as Markdown tables: `make bench`.
//!
//! Arguments choose among the parts `tower`, `expansions`, `proofs`, `moduli` and `queries`. A missed target is named
//! on standard error, and fails the run. The environment variable BASELINE may name GP scripts to time on the same work.

mod expansions;
mod measure;
mod moduli;
mod proofs;
mod queries;
mod report;
mod tower;

use std::process::ExitCode;

use report::Report;

/// The name of a part, and the function that prints its tables.
type Part = (&'static str, fn(&mut Report));

const PARTS: [Part; 5] = [
    ("tower", tower::run),
    ("expansions", expansions::run),
    ("proofs", proofs::run),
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
