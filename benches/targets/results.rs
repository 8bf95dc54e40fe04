//! What the results are like: the sizes of the models, and the answers on their rational points.

use serde_json::Value;

use crate::equations::hyperelliptic;
use crate::measure::{labels, low_quotients, output, recorded};
use crate::report::{Report, heading};

/// The largest coefficient of a canonical model, and whether the check of smoothness left a prime out.
fn size_of_model(line: &str) -> Option<(u64, bool)> {
    let record: Value = serde_json::from_str(line).expect("it prints JSON");
    let coefficients = record["model"]["equations"].as_array()?.iter().flat_map(|form| form["coefficients"].as_array());
    let sizes = coefficients.flatten().filter_map(|c| c.as_str()?.trim_start_matches('-').parse().ok());
    let smoothness = record["checks"].as_array()?.iter().find(|check| check["name"] == "smoothness")?;
    Some((sizes.max()?, smoothness["detail"].as_str()?.contains("left out")))
}

/// The sizes of the canonical models in a fixed sample of the levels up to 1,000.
pub fn models(_: &mut Report) {
    heading(&["genus", "models", "median", "90%", "largest", "singular"]);
    for (genera, step) in [(3..=3, 2), (4..=4, 2), (5..=6, 4), (7..=10, 8), (11..=20, 200)] {
        let all = labels("--max-level 1000 --quotients", |genus, star_genus| star_genus > 0 && genera.contains(&genus));
        let sample: Vec<&str> = all.lines().step_by(step).collect();
        let records = output(&format!("equation {} --format json --jobs 2", sample.join(" ")));
        let (mut sizes, singular): (Vec<u64>, Vec<bool>) = records.lines().filter_map(size_of_model).unzip();
        sizes.sort_unstable();
        let [median, most, largest] = [5, 9, 10].map(|tenths| sizes[(sizes.len() - 1) * tenths / 10]);
        let singular = singular.into_iter().filter(|&is_singular| is_singular).count();
        let (first, last) = genera.into_inner();
        let name = if first == last { first.to_string() } else { format!("{first} to {last}") };
        println!("| {name} | {} | {median} | {most} | {largest} | {singular} |", sizes.len());
    }
}

/// The rational points of two lists of curves.
pub fn points(report: &mut Report) {
    heading(&["curves", "`complete`", "`infinite`", "`open`", "time"]);
    let is_below_hyperelliptic = |label: &&str| hyperelliptic().any(|top| label.split('/').next() == Some(top));
    let all = labels("--max-level 5000 --star-genus 0 --quotients", |genus, _| genus >= 2);
    let below: String = all.lines().filter(is_below_hyperelliptic).map(|label| format!("{label}\n")).collect();
    for (which, labels) in [
        ("quotients of genus at most 2", low_quotients()),
        ("hyperelliptic X_0^D(N) and their quotients, of genus at least 2", below),
    ] {
        let (cost, text) = recorded("points --from - --format json --jobs 2", &labels);
        let records: Vec<Value> =
            text.lines().map(|line| serde_json::from_str(line).expect("it prints JSON")).collect();
        let [complete, infinite, open] =
            ["complete", "infinite", "open"].map(|answer| records.iter().filter(|r| r["answer"] == answer).count());
        let work = format!("{} {which}", records.len());
        println!("| {work} | {complete} | {infinite} | {open} | {:.0} s |", cost.seconds);
        report.require(cost.seconds <= 300.0 && cost.megabytes <= 500.0, &work, "300 s and 500 MB");
        let is_decided = |record: &Value| record["undecided_at"].as_array().is_some_and(Vec::is_empty);
        report.require(records.iter().all(is_decided), &work, "no place undecided");
    }
}
