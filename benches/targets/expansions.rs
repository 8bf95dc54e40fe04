//! The curves over a star curve of positive genus. The baseline must define `expansions(D, N, terms, p, digits,
//! characters)`, and `lowgenus(data, W)` and `canonical(data, W)` for what that returns.

use serde_json::Value;

use crate::measure::{labels, output, shimura};
use crate::report::{Report, heading, row};

/// The pairs D, N that are compared with the baseline, for each genus of the star curve. It finds them all from 9 terms
/// and 36 digits.
const PAIRS: [(usize, [(i64, i64); 8]); 2] = [
    (1, [(91, 1), (123, 1), (141, 1), (142, 1), (155, 1), (158, 1), (185, 1), (65, 2)]),
    (2, [(133, 1), (145, 1), (177, 1), (187, 1), (213, 1), (249, 1), (265, 1), (287, 1)]),
];

fn against_baseline(report: &mut Report) {
    heading(&["work", "program, CPU", "baseline, CPU", "ratio"]);
    for (genus, pairs) in PAIRS {
        let labels: String = pairs.iter().map(|(d, n)| format!("{d}.{n}/star\n")).collect();
        let call = |(d, n): &(i64, i64)| format!("lowgenus(expansions({d}, {n}, 9, 0, 36, [1]), [1]);\n");
        let work = format!("{} star curves of genus {genus}", pairs.len());
        report.against_baseline(&work, "--from -", &labels, &pairs.iter().map(call).collect::<String>());
    }
    report.against_baseline("X_0^217, of genus 15", "217", "", "canonical(expansions(217, 1, 12, 0, 60), [1]);\n");
}

fn sweeps(report: &mut Report) {
    heading(&["work", "time", "memory"]);
    let batch = |labels: &str| shimura("equation --from - --format json --jobs 2", labels);
    let low: String =
        (0..=2).map(|genus| output(&format!("list --max-level 20000 --quotients --genus {genus}"))).collect();
    let low: String = low.lines().filter(|label| label.contains('/')).map(|label| format!("{label}\n")).collect();
    let work = format!("all {} quotients of genus at most 2", low.lines().count());
    report.bounded(&work, batch(&low), 60.0, None);

    let moderate = labels("--max-level 1000 --quotients", |genus, star_genus| star_genus > 0 && genus <= 10);
    let (count, cost) = (moderate.lines().count(), batch(&moderate));
    let work = format!("the {count} curves of genus at most 10 and level at most 1,000 that are not over a line");
    report.bounded(&work, cost, 600.0, Some(1000.0));
    let sample: String = moderate.lines().step_by(10).map(|label| format!("{label}\n")).collect();
    let tenth = batch(&sample);
    row("every tenth of those", tenth);
    report.require(cost.megabytes <= 2.0 * tenth.megabytes, &work, "twice the memory of a tenth of them");
}

fn single_curves(report: &mut Report) {
    heading(&["curve", "time", "memory"]);
    report.bounded("`319`, of genus 23", shimura("equation 319", ""), 5.0, None);
    for genus in [10, 20, 30, 40] {
        let curves = labels(&format!("--max-level 3000 --quotients --genus {genus}"), |_, star_genus| star_genus > 0);
        let label = curves.lines().next().expect("every genus occurs");
        row(&format!("`{label}`, of genus {genus}"), shimura(&format!("equation {label}"), ""));
    }
}

/// The largest coefficient of a canonical model, and whether the check of smoothness left a prime out.
fn size_of_model(line: &str) -> Option<(u64, bool)> {
    let record: Value = serde_json::from_str(line).expect("it prints JSON");
    let coefficients = record["model"]["equations"].as_array()?.iter().flat_map(|form| form["coefficients"].as_array());
    let sizes = coefficients.flatten().filter_map(|c| c.as_str()?.trim_start_matches('-').parse().ok());
    let smoothness = record["checks"].as_array()?.iter().find(|check| check["name"] == "smoothness")?;
    Some((sizes.max()?, smoothness["detail"].as_str()?.contains("left out")))
}

/// The sizes of the canonical models in a fixed sample of the levels up to 1,000.
fn models() {
    heading(&["genus", "models", "median", "nine in ten are at most", "largest", "not shown smooth at some prime"]);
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

pub fn run(report: &mut Report) {
    against_baseline(report);
    sweeps(report);
    single_curves(report);
    models();
}
