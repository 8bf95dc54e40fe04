//! The other commands, and inputs near the limits.

use crate::measure::{output, shimura, slowest};
use crate::report::{Report, heading, row};

/// The slowest of some commands on the equations of some curves.
fn on_equations(report: &mut Report, command: impl Fn(&str) -> String, labels: [&str; 3]) {
    let run =
        |label| shimura(&format!("{} --file -", command(label)), &output(&format!("equation {label} --format gp")));
    let costs = labels.into_iter().map(|label| (label, run(label)));
    let (label, cost) = costs.max_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds)).expect("there are three");
    report.bounded(&format!("`{}` on the equation of `{label}`", command(label)), cost, 10.0, None);
}

pub fn run(report: &mut Report) {
    heading(&["work", "time", "memory"]);
    on_equations(report, |_| "identify".into(), ["91/star", "133/star", "91/7"]);
    on_equations(report, |label| format!("verify {label}"), ["91/7", "91", "217"]);
    // Of several inputs with one target, the slowest has the row.
    let fibres = ["99998 --prime 2", "99998 --prime 49999", "99221 --prime 313", "6.16661 --prime 16661"];
    for (command, inputs, size, seconds) in [
        ("cm", &["206/star --disc -9299"][..], ", degree 50", None),
        ("cm", &["6/star --disc -33571"], ", degree 50 and 965 digits", Some(10.0)),
        ("expansion", &["91 --terms 50"], "", None),
        ("info", &["133 --geometry", "298 --geometry"], "", Some(2.0)),
        ("info", &["9998 --jacobian"], ", genus 417", None),
        ("count", &["9997 97 --weil", "9997 97^5"], ", genus 769", Some(1.0)),
        ("fibre", &fibres, "", Some(5.0)),
        ("list", &["--max-level 100000 --star-genus 2"], "", Some(10.0)),
        ("list", &["--max-level 1000000 --star-genus 2"], ", the limit", None),
    ] {
        let (input, cost) = slowest(command, inputs.iter().copied());
        let work = format!("`{command} {input}`{size}");
        match seconds {
            Some(seconds) => report.bounded(&work, cost, seconds, None),
            None => row(&work, cost),
        }
    }
}
