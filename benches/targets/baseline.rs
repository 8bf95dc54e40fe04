//! The program against GP scripts. They must define `tower(D, N, p, digits)`, `expansions(D, N, terms, p, digits,
//! characters)`, and `lowgenus(data, W)` and `canonical(data, W)` for what that returns.

use std::sync::LazyLock;

use crate::measure::{self, over_star_lines, shimura};
use crate::report::{Report, heading};

/// The program must be so many times as fast as the baseline.
const RATIO: f64 = 40.0;
/// A star curve of genus 39 or 40 may take so many times as long as the baseline takes for X_0^217.
const RATIO_AT_THE_LIMIT: f64 = 2.5;

/// The pairs D, N that are compared with the baseline, for each genus of the star curve. It finds them all from 9 terms
/// and 36 digits.
const PAIRS: [(usize, [(i64, i64); 8]); 2] = [
    (1, [(91, 1), (123, 1), (141, 1), (142, 1), (155, 1), (158, 1), (185, 1), (65, 2)]),
    (2, [(133, 1), (145, 1), (177, 1), (187, 1), (213, 1), (249, 1), (265, 1), (287, 1)]),
];

/// Star curves of genus 39 or 40, with two to six primes in D or in N, a small or large least prime, and prime powers.
/// The lattice of the last is repaired.
const STAR_CURVES: [&str; 9] =
    ["2077", "5354", "979.5", "21.256", "10.1229", "210.779", "191730", "6.11935", "14.1175"];

/// The CPU time of some calls of the baseline, if there is one.
fn seconds(calls: &str) -> Option<f64> {
    measure::baseline(calls).map(|cost| cost.cpu_seconds)
}

static GENUS_FIFTEEN: LazyLock<Option<f64>> =
    LazyLock::new(|| seconds("canonical(expansions(217, 1, 12, 0, 60), [1]);\n"));

pub fn run(report: &mut Report) {
    heading(&["work", "program", "baseline", "ratio"]);
    let mut compare = |work: &str, arguments: &str, input: &str, theirs: Option<f64>| {
        let arguments = format!("equation {arguments} --method p-adic --no-verify --format json --jobs 1");
        let ours = shimura(&arguments, input).cpu_seconds;
        let Some(theirs) = theirs else { return println!("| {work} | {ours:.3} s | | |") };
        println!("| {work} | {ours:.3} s | {theirs:.1} s | {:.0} |", theirs / ours);
        report.require(theirs >= RATIO * ours, work, &format!("a ratio of {RATIO}"));
    };
    let curves = over_star_lines("");
    let call = |label: &str| {
        let (d, n) = label.split_once('.').unwrap_or((label, "1"));
        format!("tower({d}, {n});\n")
    };
    let calls: String = curves.lines().map(call).collect();
    compare("the 271 curves over a star line", "--from -", &curves, seconds(&calls));
    compare("`206 --digits 56`", "206 --digits 56", "", seconds("tower(206, 1, 2, 56);\n"));
    compare("`206 --prime 103`", "206 --prime 103", "", seconds("tower(206, 1, 103);\n"));
    for (genus, pairs) in PAIRS {
        let labels: String = pairs.iter().map(|(d, n)| format!("{d}.{n}/star\n")).collect();
        let call = |(d, n): &(i64, i64)| format!("lowgenus(expansions({d}, {n}, 9, 0, 36, [1]), [1]);\n");
        let work = format!("{} star curves of genus {genus}", pairs.len());
        compare(&work, "--from -", &labels, seconds(&pairs.iter().map(call).collect::<String>()));
    }
    compare("`217`, of genus 15", "217", "", *GENUS_FIFTEEN);
}

/// Curves at the limit on the genus, with their checks.
pub fn at_the_limit(report: &mut Report) {
    heading(&["curve", "CPU", "memory", "ratio"]);
    for label in ["6.467/2".into()].into_iter().chain(STAR_CURVES.map(|pair| format!("{pair}/star"))) {
        let cost = shimura(&format!("equation {label} --jobs 1"), "");
        let ratio = GENUS_FIFTEEN.map(|unit| cost.cpu_seconds / unit);
        let shown = ratio.map_or(String::new(), |ratio| format!("{ratio:.1} "));
        println!("| `{label}` | {:.1} s | {:.0} MB | {shown}|", cost.cpu_seconds, cost.megabytes);
        let is_met = ratio.is_none_or(|ratio| ratio <= RATIO_AT_THE_LIMIT);
        report.require(is_met, &label, &format!("a ratio of {RATIO_AT_THE_LIMIT}"));
    }
}
