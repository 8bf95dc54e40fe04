//! Proofs, and certificates in a stock gp.

use crate::measure::{gp, labels, output, over_star_lines, shimura, slowest};
use crate::report::{Report, heading, row};

/// The curves over a star curve of positive genus.
fn by_heights(report: &mut Report) {
    let batch = |labels: &str| shimura("equation --from - --prove --format json --jobs 2", labels);
    let of_genus = |genus: u64, level: u64| {
        labels(&format!("--max-level {level} --quotients --genus {genus}"), |_, star_genus| star_genus > 0)
    };
    let low = of_genus(1, 20000) + &of_genus(2, 20000);
    let work = format!("proofs of the {} of genus at most 2 that are not over a line", low.lines().count());
    report.bounded(&work, batch(&low), 300.0, None);

    // The target is a second of one core for each.
    let moderate = labels("--max-level 1000 --quotients", |genus, star| star > 0 && (3..=10).contains(&genus));
    let sample: String = moderate.lines().step_by(10).map(|label| format!("{label}\n")).collect();
    let count = sample.lines().count();
    let work = format!("proofs of {count}, every tenth of those of genus 3 to 10 and level at most 1,000");
    report.bounded(&work, batch(&sample), count as f64 / 2.0, None);

    report.bounded("`equation 319 --prove`, of genus 23", shimura("equation 319 --prove", ""), 15.0, None);
    let largest = of_genus(40, 3000);
    let arguments = format!("equation {} --prove", largest.lines().next().expect("every genus occurs"));
    report.bounded(&format!("`{arguments}`, of genus 40"), shimura(&arguments, ""), 300.0, Some(2000.0));
    for arguments in ["certificate 133/star --prove", "certificate 158 --prove"] {
        report.bounded(&format!("gp on the file of `{arguments}`"), gp(&output(arguments)), 120.0, None);
    }
}

pub fn run(report: &mut Report) {
    heading(&["work", "time", "memory"]);
    let curves = over_star_lines("");
    let batch = |labels: &str| shimura("equation --from - --prove --format json --jobs 2", labels);
    report.bounded("proofs of the 271 curves", batch(&curves), 10.0, None);
    let (label, cost) = slowest("equation --prove", curves.lines());
    report.bounded(&format!("the slowest of them alone, `equation {label} --prove`"), cost, 0.5, None);
    row("proofs of all their quotients", batch(&over_star_lines(" --quotients")));
    for arguments in ["certificate 206 --prove", "certificate 91"] {
        report.bounded(&format!("gp on the file of `{arguments}`"), gp(&output(arguments)), 60.0, None);
    }
    by_heights(report);
}
