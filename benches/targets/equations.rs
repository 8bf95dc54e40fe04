//! Equations, one at a time and in batches.

use crate::measure::{labels, low_quotients, over_star_lines, shimura, slowest};
use crate::report::{Report, heading, row};

const BARE: &str = "--method p-adic --no-verify --format json";

/// The labels of the 43 hyperelliptic curves.
pub fn hyperelliptic() -> impl Iterator<Item = &'static str> {
    let page = include_str!("../../docs/hyperelliptic-curves.md");
    page.lines().filter(|line| line.contains("^2 = ")).filter_map(|line| line.split(' ').nth(1))
}

/// The lines of a text in a fixed order that looks random.
fn shuffled(text: &str) -> String {
    let mut lines: Vec<(usize, &str)> =
        text.lines().enumerate().map(|(index, line)| (index * 7919 % 12_007, line)).collect();
    lines.sort_unstable();
    lines.into_iter().map(|(_, line)| format!("{line}\n")).collect()
}

fn single_curves(report: &mut Report) {
    report.bounded("`kurihara`", shimura("kurihara", ""), 1.0, Some(100.0));
    let (label, cost) = slowest("equation", hyperelliptic());
    report.bounded(&format!("`{label}`, the slowest hyperelliptic curve"), cost, 0.2, None);
    row("`6.121/363`, of genus 10", shimura("equation 6.121/363", ""));
    report.bounded("`319`, of genus 23", shimura("equation 319", ""), 5.0, None);

    let costs = [31, 62, 125, 250, 500].map(|digits| shimura(&format!("equation 206 --digits {digits} {BARE}"), ""));
    let factor = costs.windows(2).map(|pair| pair[1].cpu_seconds / pair[0].cpu_seconds).fold(0.0, f64::max);
    let work = format!("`206 --digits 500`; a doubling costs at most {factor:.1} times");
    row(&work, costs[4]);
    report.require(factor <= 8.0, &work, "8 times");
}

fn batches(report: &mut Report) {
    let curves = over_star_lines("");
    let [one, two] = [1, 2].map(|jobs| shimura(&format!("equation --from - {BARE} --jobs {jobs}"), &curves));
    let work = format!("the 271 curves unchecked, {:.1} times as fast as on one thread", one.seconds / two.seconds);
    row(&work, two);
    report.require(one.seconds >= 1.6 * two.seconds, &work, "1.6 times");

    let moderate = labels("--max-level 1000 --quotients", |genus, star_genus| star_genus > 0 && genus <= 10);
    for (which, labels) in [
        ("quotients over a star line, shuffled", shuffled(&over_star_lines(" --quotients"))),
        ("quotients of genus at most 2", low_quotients()),
        (
            "curves off a star line: every tenth up to genus 10 and level 1,000",
            moderate.lines().step_by(10).map(|label| format!("{label}\n")).collect(),
        ),
    ] {
        let cost = shimura("equation --from - --format json --jobs 2", &labels);
        report.bounded(&format!("{} {which}", labels.lines().count()), cost, 60.0, Some(300.0));
    }
}

pub fn run(report: &mut Report) {
    heading(&["work", "time", "memory"]);
    single_curves(report);
    batches(report);
}
