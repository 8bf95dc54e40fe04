//! Special fibres at the primes of N.

mod support;

use serde_json::json;
use support::{gp, output, shimura};

#[test]
fn the_fibre_of_deligne_and_rapoport_is_given_in_every_format() {
    let record = |line: &str| shimura(&format!("fibre {line} --format json")).records().remove(0);
    let fibre = record("6.35 --prime 5");
    assert_eq!((&fibre["components"], &fibre["genera"]), (&json!(2), &json!([1, 1])));
    // Eichler's mass in discriminant 30 and level 7 is 16/3 = 4 + 4/3.
    let nodes = fibre["nodes"].as_array().unwrap();
    let count = |thickness: usize| {
        nodes.iter().filter(|&node| *node == json!({"ends": [0, 1], "thickness": thickness})).count()
    };
    assert_eq!((nodes.len(), count(1), count(3)), (8, 4, 4));
    assert_eq!(record("6.35 --prime 5 --blow-down")["nodes"], fibre["nodes"]);
    assert_eq!(record("6.35/5 --prime 5")["genera"], json!([1]));
    assert_eq!(record("39 --prime 13")["genera"], json!([0, 0]));
    for format in ["text", "dot", "svg"] {
        assert_eq!(output(&format!("fibre 6.35 --prime 5 --format {format}")).matches("genus 1").count(), 2);
    }
    let run = gp(&(output("gp") + "print([shimurafibregenera(6, 5, 35), #shimurafibre(6, 5, 35)[2]]);"));
    assert_eq!(run.out.trim(), "[[1, 1], 8]", "{}", run.err);
}

#[test]
fn any_other_prime_is_refused_with_the_cause() {
    for (line, code, cause) in [
        ("6.175 --prime 5", 3, "5^2 divides N"),
        ("6.35 --prime 11", 2, "choose among 2, 3, 5, 7"),
        ("6.35 --prime 35", 2, "not a prime"),
        ("6.35 --prime 0 --format svg", 2, "not a prime"),
    ] {
        let run = shimura(&format!("fibre {line}"));
        assert!(run.code == code && run.err.contains(cause), "{line}: {}", run.err);
    }
}
