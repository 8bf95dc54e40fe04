//! The curves over a star curve of positive genus. The baseline must define `expansions(D, N, terms, p, digits,
//! characters)`, and `lowgenus(data, W)` and `canonical(data, W)` for what that returns.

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

pub fn run(report: &mut Report) {
    against_baseline(report);
    sweeps(report);
    single_curves(report);
}
