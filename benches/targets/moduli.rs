//! The maps to the moduli space of abelian surfaces, the maps between the curves, and the modular polynomials.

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
    let calls = format!("foreach([{}], D, foreach(polarisations(D), Q, moduli(D, Q)))\n", discriminants.join(", "));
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
        ("map 6.97/2,3 6/star", "degree 98, all of it from the level"),
        ("map 6.101/2,3 6/star", "degree 102, from a canonical model"),
    ] {
        report.bounded(&format!("`{arguments}`: {size}"), shimura(arguments, ""), 2.0, Some(500.0));
    }
    for (arguments, size) in [
        ("map 6.199/2,3 6/star", "degree 200, from a canonical model"),
        ("hecke 6/star --prime 23", "degree 24"),
        ("hecke 6/star --prime 31", "the limit"),
        ("igusa 185", "5 maps, on a quartic and an elliptic curve"),
        ("surface 206/206 --point 17/5", "5 conics"),
    ] {
        row(&format!("`{arguments}`: {size}"), shimura(arguments, ""));
    }
}
