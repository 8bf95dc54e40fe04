//! The maps to the moduli space of abelian surfaces.

use crate::measure::{self, over_star_lines, shimura};
use crate::report::{Report, heading, row};

/// The program must be so many times as fast as the baseline.
const RATIO: f64 = 10.0;

pub fn run(report: &mut Report) {
    let discriminants: Vec<String> =
        over_star_lines("").lines().filter(|label| !label.contains('.')).map(String::from).collect();
    let work = "the 217 maps over star lines with N = 1";
    let ours = shimura("igusa --from - --format json --jobs 1", &discriminants.join("\n"));
    // The script that MODULI_BASELINE names asks the program for its models and CM points.
    let calls = format!("foreach([{}], D, foreach(polarisations(D), Q, moduli(D, Q)))", discriminants.join(", "));
    heading(&["work", "program, CPU", "baseline, CPU", "ratio"]);
    match measure::baseline_in("MODULI_BASELINE", &calls).map(|cost| cost.cpu_seconds) {
        Some(theirs) => {
            println!("| {work} | {:.1} s | {theirs:.0} s | {:.0} |", ours.cpu_seconds, theirs / ours.cpu_seconds);
            report.require(theirs >= RATIO * ours.cpu_seconds, work, &format!("a ratio of {RATIO}"));
        }
        None => println!("| {work} | {:.1} s | | |", ours.cpu_seconds),
    }

    heading(&["work", "time", "memory"]);
    row(work, ours);
    report.require(ours.megabytes <= 500.0, work, "500 MB");
    for (arguments, size) in [
        ("igusa 314", "7 maps, on an elliptic curve and a line"),
        ("igusa 2130", "2 maps, in genus 15"),
        ("igusa 133", "a canonical curve of genus 4"),
        ("igusa 185", "5 maps, on a quartic and an elliptic curve"),
        ("surface 206/206 --point 17/5", "5 conics"),
    ] {
        row(&format!("`{arguments}`: {size}"), shimura(arguments, ""));
    }
}
