//! Proofs, and certificates in a stock gp.

use crate::measure::{gp, labels, output, over_star_lines, recorded};
use crate::report::{Report, heading};

/// One row for some curves, all of which must be proved.
fn prove(report: &mut Report, work: &str, curves: &str, seconds: f64, megabytes: Option<f64>) {
    let (cost, records) = recorded("equation --from - --prove --format json --jobs 2", curves);
    report.bounded(work, cost, seconds, megabytes);
    let proved = records.lines().filter(|record| record.contains(r#""proof":{"#)).count();
    report.require(proved == curves.lines().count(), work, "a proof of each");
}

pub fn run(report: &mut Report) {
    heading(&["proofs", "time", "memory"]);
    prove(report, "the 271 curves over a line", &over_star_lines(""), 10.0, None);

    let of_genus = |genus: u64| labels(&format!("--quotients --genus {genus}"), |_, star_genus| star_genus > 0);
    let low = of_genus(1) + &of_genus(2);
    prove(report, &format!("the {} others of genus at most 2", low.lines().count()), &low, 300.0, None);

    // The target is a second of one core for each.
    let moderate = labels("--max-level 1000 --quotients", |genus, star| star > 0 && (3..=10).contains(&genus));
    let sample: String = moderate.lines().step_by(40).map(|label| format!("{label}\n")).collect();
    let count = sample.lines().count();
    prove(report, &format!("{count} of genus 3 to 10"), &sample, count as f64 / 2.0, None);

    prove(report, "`319`, genus 23", "319", 15.0, None);
    prove(report, "`6.467/2`, genus 40", "6.467/2", 300.0, Some(2000.0));
    for (label, seconds) in [("206", 60.0), ("158", 120.0)] {
        let cost = gp(&output(&format!("certificate {label} --prove")));
        report.bounded(&format!("gp on the certificate of `{label}`"), cost, seconds, None);
    }
}
