//! Proofs, and certificates in a stock gp.

use crate::measure::{gp, output, over_star_lines, shimura, slowest};
use crate::report::{Report, heading, row};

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
}
