//! The invariants of Molina's method, against those of the equations in his Table 2.

mod support;

use std::collections::BTreeSet;

use serde_json::Value;
use shimura::Polynomial;
use support::{output, shimura};

/// For each row of Table 2: its factors as `order: field`, then the nodes of the stable fibre at each prime, as
/// `thickness` and the factors of the two Weierstrass points there.
const ROWS: [(&str, &[&str], [&str; 2]); 10] = [
    (
        "39",
        &["-156: x^4 - x^3 - x^2 + x + 1", "-39: x^4 - x^3 - x^2 + x + 1"],
        ["11:1 11:1 22:1 22:1", "11:3 12:2 12:2 22:1"],
    ),
    (
        "55",
        &["-220: x^4 - x^3 + x^2 + x + 1", "-55: x^4 - x^3 + x^2 + x + 1"],
        ["11:1 12:2 12:2 22:3", "11:1 11:1 22:1 22:1"],
    ),
    ("35/5", &["-7: x", "-28: x", "-35: x", "-140: x^3 + 2x - 2"], ["34:2 44:1", "14:2 23:2 44:3"]),
    ("51/17", &["-51: x", "-204: x^3 - x^2 + x - 3", "-3: x", "-12: x"], ["14:2 22:1 23:10", "12:2 22:1"]),
    ("57/3", &["-19: x", "-76: x^3 - 2x - 2", "-228: x^2 - x + 1"], ["12:2 33:1", "13:2 22:1 23:6"]),
    ("65/13", &["-20: x^2 - x - 1", "-260: x^4 - 7x^2 - 4"], ["11:1 22:1 22:1", "22:1 22:3"]),
    ("65/5", &["-52: x^2 - x - 3", "-260: x^4 - 7x^2 - 4"], ["22:1 22:1", "11:1 22:1 22:3"]),
    ("69/23", &["-12: x", "-3: x", "-276: x^4 - x^3 + 3x + 9"], ["13:2 23:14 33:1", "33:1 33:1"]),
    ("85/5", &["-340: x^2 - x - 21", "-68: x^4 - x^3 - 2x^2 - x + 1"], ["11:1 22:2", "11:1 22:1 22:1"]),
    ("85/85", &["-20: x^2 - x - 1", "-68: x^4 - x^3 - 2x^2 - x + 1"], ["11:1 22:2", "22:1 22:1"]),
];

fn derivation(label: &str) -> Value {
    shimura(&format!("equation {label} --method index-form --format json")).records()[0]["index_form"].clone()
}

#[test]
fn fields_and_fibres_are_those_of_the_printed_equations() {
    for (label, factors, fibres) in ROWS {
        let field = |factor: &Value| {
            let coefficients =
                factor["field"].as_array().unwrap().iter().map(|c| c.as_str().unwrap().parse::<i64>().unwrap());
            format!("{}: {}", factor["disc"], Polynomial::new(coefficients))
        };
        let found: BTreeSet<String> = derivation(label)["factors"].as_array().unwrap().iter().map(field).collect();
        assert_eq!(found, factors.iter().map(|factor| factor.to_string()).collect(), "{label}");

        let number = |d: &str| 1 + factors.iter().position(|factor| factor.starts_with(&format!("{d}:"))).unwrap();
        let describe = |line: &str| {
            let (thickness, points) = line.split_once(": thickness ")?.1.split_once(", Weierstrass points ")?;
            let [first, second] = <[&str; 2]>::from(points.split_once(", ")?).map(number);
            Some(format!("{}{}:{thickness}", first.min(second), first.max(second)))
        };
        let nodes = |step: &str| {
            // The stable fibre is shown last.
            let stable = step.rsplit(" nodes\n").next().unwrap();
            let mut nodes: Vec<String> = stable.lines().filter_map(describe).collect();
            nodes.sort();
            nodes.join(" ")
        };
        let explanation = output(&format!("explain {label}"));
        assert_eq!(explanation.split("\nStep 1 at ").skip(1).map(nodes).collect::<Vec<_>>(), fibres, "{label}");
    }
}

#[test]
fn leading_coefficients_sum_over_the_units() {
    // With the point of discriminant -3 or -4 itself at infinity, each unit up to sign counts.
    assert_eq!(["55", "69/23", "85/85"].map(|label| derivation(label)["leading"].clone()), ["-27", "-16", "1"]);
}
