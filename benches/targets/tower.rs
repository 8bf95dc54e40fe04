//! The curves over a star line. The baseline must define `tower(D, N, p, digits)`.

use crate::measure::{over_star_lines, shimura, slowest};
use crate::report::{Report, heading};

const BARE: &str = "--method p-adic --no-verify --format json";

fn against_baseline(report: &mut Report, curves: &str) {
    let call = |label: &str| {
        label.split_once('.').map_or(format!("tower({label}, 1);\n"), |(d, n)| format!("tower({d}, {n});\n"))
    };
    heading(&["work", "program, CPU", "baseline, CPU", "ratio"]);
    report.against_baseline("the 271 curves", "--from -", curves, &curves.lines().map(call).collect::<String>());
    report.against_baseline("D = 206 from 56 digits", "206 --digits 56", "", "tower(206, 1, 2, 56);\n");
    report.against_baseline("D = 206 from 112 digits", "206 --digits 112", "", "tower(206, 1, 2, 112);\n");
    report.against_baseline("D = 206 with p = 103", "206 --prime 103", "", "tower(206, 1, 103);\n");
}

fn doubling(report: &mut Report) {
    heading(&["digits for D = 206", "CPU", "memory", "cost of doubling"]);
    for digits in [62, 125, 250, 500] {
        let [half, cost] =
            [digits / 2, digits].map(|digits| shimura(&format!("equation 206 --digits {digits} {BARE} --jobs 1"), ""));
        let ratio = cost.cpu_seconds / half.cpu_seconds;
        println!("| {digits} | {:.3} s | {:.0} MB | {ratio:.1} |", cost.cpu_seconds, cost.megabytes);
        report.require(ratio <= 8.0, &format!("doubling to {digits} digits"), "a factor of 8");
    }
}

/// The lines of a text in a fixed order that looks random.
fn shuffled(text: &str) -> String {
    let mut lines: Vec<(usize, &str)> =
        text.lines().enumerate().map(|(index, line)| (index * 7919 % 12_007, line)).collect();
    lines.sort_unstable();
    lines.into_iter().map(|(_, line)| format!("{line}\n")).collect()
}

fn whole_commands(report: &mut Report, curves: &str) {
    heading(&["work", "time", "memory"]);
    report.bounded("`kurihara`", shimura("kurihara", ""), 1.0, Some(100.0));
    let page = include_str!("../../docs/hyperelliptic-curves.md");
    let labels = page.lines().filter(|line| line.contains("^2 = ")).filter_map(|line| line.split(' ').nth(1));
    let (label, cost) = slowest("equation", labels);
    report.bounded(&format!("the slowest hyperelliptic curve, `equation {label}`"), cost, 0.2, None);
    report.bounded("`equation 206`", shimura("equation 206", ""), 0.2, None);
    let quotients = over_star_lines(" --quotients");
    let batch = |labels: &str| shimura("equation --from - --format json --jobs 2", labels);
    report.bounded(&format!("all {} quotients", quotients.lines().count()), batch(&quotients), 60.0, Some(300.0));
    report.bounded("the same, shuffled", batch(&shuffled(&quotients)), 60.0, Some(300.0));
    let [one, two] = [1, 2].map(|jobs| shimura(&format!("equation --from - {BARE} --jobs {jobs}"), curves));
    let work = format!("the 271 curves unchecked, {:.2} times as fast as on one thread", one.seconds / two.seconds);
    crate::report::row(&work, two);
    report.require(one.seconds >= 1.6 * two.seconds, &work, "1.6 times");
}

pub fn run(report: &mut Report) {
    let curves = over_star_lines("");
    against_baseline(report, &curves);
    doubling(report);
    whole_commands(report, &curves);
}
