//! The other commands, and inputs near the limits.

use crate::measure::{output, shimura};
use crate::report::{Report, heading, row};

fn equations(report: &mut Report) {
    for (command, label) in [("identify", "91/star"), ("identify", "133/star"), ("identify", "91/7")]
        .into_iter()
        .chain([("verify 91/7", "91/7"), ("verify 91", "91"), ("verify 217", "217")])
    {
        let cost = shimura(&format!("{command} --file -"), &output(&format!("equation {label} --format gp")));
        report.bounded(&format!("`{command}` on the equation of `{label}`"), cost, 10.0, None);
    }
}

/// The rational points of all the quotients of genus at most 2.
fn points(report: &mut Report) {
    let curves: String = (0..=2).map(|genus| output(&format!("list --quotients --genus {genus}"))).collect();
    let quotients: Vec<&str> = curves.lines().filter(|label| label.contains('/')).collect();
    let cost = shimura("points --from - --format json --jobs 2", &quotients.join("\n"));
    report.bounded(
        &format!("`points` on the {} quotients of genus at most 2", quotients.len()),
        cost,
        300.0,
        Some(500.0),
    );
}

pub fn run(report: &mut Report) {
    heading(&["work", "time", "memory"]);
    equations(report);
    points(report);
    for (arguments, size, seconds) in [
        ("info 9998 --jacobian", "genus 417", None),
        ("points 133/star", "height 10,000", None),
        ("points 133/star --height 100000", "ten times the height", None),
        ("info 133 --geometry", "genus 9", Some(2.0)),
        ("info 298 --geometry", "genus 12", Some(2.0)),
        ("info 2894 --geometry", "genus 121, by theory alone", None),
        ("count 9997 97 --weil", "genus 769", Some(1.0)),
        ("count 9997 97^5", "the same without the polynomial", Some(1.0)),
        ("count 99221 97", "ten times the level, by the trace formula", None),
        ("count 30030 97 --weil", "six primes", None),
        ("list --genus 12 --quotients", "complete, at the limit", None),
        ("expansion 91 --terms 50", "7 series", None),
        ("cm 91/star --rational", "every discriminant", None),
        ("list --max-level 100000 --star-genus 2", "a tenth of the limit", Some(10.0)),
        ("list --max-level 1000000 --star-genus 2", "the limit", None),
        ("fibre 99998 --prime 2", "12,500 nodes", Some(5.0)),
        ("fibre 99998 --prime 49999", "the larger prime", Some(5.0)),
        ("fibre 99221 --prime 313", "two primes of like size", Some(5.0)),
        ("fibre 999958 --prime 2", "125,000 nodes", None),
        ("fibre 6.16661 --prime 16661", "a prime of N", Some(5.0)),
        ("fibre 6.166667 --prime 166667", "ten times that", None),
        ("info 999999986", "near the limit", None),
        ("equation 206 --digits 1000", "half the limit", None),
        ("cm 206/star --disc -9299", "degree 50", None),
        ("cm 39 --disc -5023", "two orbits of degree 50", None),
        ("map 6.23 6/star", "degree 96", Some(2.0)),
        ("map 6.55/2,3 6/star", "degree 72, all of it from the level", Some(2.0)),
        ("map 6.55 6/star", "degree 288", None),
        ("hecke 6/star --prime 23", "degree 24", None),
        ("cm 6/star --disc -33571", "degree 50, coefficients of 965 digits", None),
    ] {
        let (work, cost) = (format!("`{arguments}`: {size}"), shimura(arguments, ""));
        match seconds {
            Some(seconds) => report.bounded(&work, cost, seconds, None),
            None => row(&work, cost),
        }
    }
}
