//! Verifying other people's equations, and the program's stored results.

mod support;

use serde_json::{Value, json};
use shimura::{Curve, Solver, Verdict};
use support::{output, shimura_with};

fn verify(label: &str, equation: &str) -> Value {
    let run = shimura_with(&["verify", label, equation, "--format", "json"], b"");
    let record = run.records().remove(0);
    assert_eq!(run.code, i32::from(record["verdict"] == "wrong"), "{label} {equation}: {}", run.err);
    record
}

#[test]
fn published_equations_of_every_kind_are_mapped_to_the_model() {
    for (label, equation) in [
        ("6", "x^2 + y^2 + 3 = 0"),
        ("22", "x^2 + y^2 + 11z^2 = 0"),
        ("6/2", "y^2 = 2x^2 - 1"),
        ("6/2", "P^1"),
        ("14", "y^2 = -x^4 + 13x^2 - 128"),
        ("15", "y^2 = -3x^4 - 82x^2 - 27"),
        ("14/7", "y^2 = x^3 + 5805x - 285714"),
        ("26", "y^2 = -2x^6 + 19x^4 - 24x^2 - 169"),
        ("57", "y^2 = (3s + 1)(3s^3 + 11s^2 + 17s + 1), x^2 = -4s^2 + 2s - 1"),
        // The same curve of genus 2, over its star line.
        ("26", "y^2 = 2t^3 + 19t^2 + 24t - 169, z^2 = -t"),
    ] {
        let record = verify(label, equation);
        assert!(record["verdict"] == "isomorphic" && record["map"].is_object(), "{label}: {record}");
    }
}

#[test]
fn a_wrong_equation_is_told_what_it_is() {
    assert_eq!(verify("26", "y^2 = -13(-2x^6 + 19x^4 - 24x^2 - 169)")["twist"], json!(["-13"]));
    assert_eq!(verify("14/7", "5y^2 = x^3 + 5805x - 285714")["twist"], json!(["5"]));
    assert_eq!(
        verify("57", "y^2 = -(3s + 1)(3s^3 + 11s^2 + 17s + 1), x^2 = -4s^2 + 2s - 1")["twist"],
        json!(["-1", "1"])
    );
    assert_eq!(verify("65/5", "-(x^2 - 3x + 1)(7x^4 - 3x^3 - 32x^2 + 25x - 5)")["isomorphic_to"], json!(["65/13"]));
    assert_eq!(
        verify("39/3", "-(7x^4 + 79x^3 + 311x^2 + 497x + 277)(x^4 + 9x^3 + 29x^2 + 39x + 19)")["isomorphic_to"],
        json!(["39"])
    );
    let misprint = verify("39", "-(7x^4 + 79x^3 + 311x^2 + 479x + 277)(x^4 + 9x^3 + 29x^2 + 39x + 19)");
    assert!(misprint["verdict"] == "wrong" && misprint["twist"].is_null() && misprint["isomorphic_to"].is_null());
}

#[test]
fn an_isogenous_jacobian_passes_the_counts_and_is_still_rejected() {
    for (label, equation) in [("14/7", "[1, 0, 1, -36, -70]"), ("14", "[1, 0, 1, 4, -6]")] {
        let record = verify(label, equation);
        let failed: Vec<&Value> =
            record["checks"].as_array().unwrap().iter().filter(|check| check["passed"] == false).collect();
        assert!(failed.len() == 1 && failed[0]["name"] == "isomorphism", "{record}");
    }
}

#[test]
fn the_quotients_of_one_curve_are_told_apart_consistently() {
    let solver = Solver::default();
    let labels = output("list --max-level 210 --star-genus 0 --quotients");
    let mut rejected_by_isomorphism = 0;
    for level in ["6.5", "6.7", "10.7", "6.17", "14.3", "6.25", "15.4"] {
        let family: Vec<Curve> = labels
            .lines()
            .filter(|label| label.split('/').next() == Some(level))
            .map(|label| label.parse().unwrap())
            .collect();
        let verify = |curve: &Curve, other: &Curve| {
            solver.verify(curve, &solver.solve(other).unwrap().model().to_string()).unwrap()
        };
        for (index, first) in family.iter().enumerate() {
            assert_eq!(verify(first, first).verdict(), Verdict::Isomorphic);
            for second in family[..index].iter().filter(|second| second.genus() == first.genus()) {
                let [forward, backward] = [verify(first, second), verify(second, first)];
                assert_eq!(
                    forward.verdict() == Verdict::Wrong,
                    backward.verdict() == Verdict::Wrong,
                    "{first} {second}"
                );
                rejected_by_isomorphism +=
                    forward.checks().iter().filter(|check| check.name == "isomorphism" && !check.passed).count();
            }
        }
    }
    assert!(rejected_by_isomorphism > 10);
}

#[test]
fn a_curve_out_of_reach_is_consistent_at_best() {
    assert_eq!(verify("91/star", "y^2 + y = x^3 + x^2 - 7x + 5")["verdict"], "consistent");
    assert_eq!(verify("91/star", "y^2 + y = x^3 + x")["verdict"], "wrong");
}

#[test]
fn results_stored_under_schema_1_open_whole() {
    let stored = include_str!("data/schema-1.jsonl");
    let run = shimura_with(&["verify", "--file", "-", "--format", "json"], stored.as_bytes());
    let (records, [.., refusal]) = (run.records(), &run.records()[..]) else { panic!("{}", run.err) };
    assert_eq!(
        (run.code, records.len(), refusal["error"]["kind"].as_str()),
        (0, stored.lines().count(), Some("out-of-reach"))
    );
    for record in &records[..records.len() - 1] {
        let names: Vec<&str> =
            record["checks"].as_array().unwrap().iter().map(|check| check["name"].as_str().unwrap()).collect();
        assert!(
            record["verdict"] == "isomorphic" && names.ends_with(&["involutions", "star map", "stored fields"]),
            "{record}"
        );
    }

    let list: Value = stored.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect();
    let reformatted = shimura_with(&["verify", "--file", "-", "--format", "json"], format!("{list:#}").as_bytes());
    assert_eq!(reformatted.out, run.out);
}

#[test]
fn an_altered_result_is_rejected() {
    let solver = Solver::default();
    let alterations: [(&str, &str, Value); 6] = [
        ("39", "/model/f/2", json!("11")),
        ("39", "/genus", json!(4)),
        ("39", "/involutions/0/x/denominator/0", json!("5")),
        ("39", "/star_map/terms/0/coefficients/0", json!("5")),
        ("14", "/jacobian_model/f/0", json!("5")),
        ("6", "/no_points_at/1", json!("2")),
    ];
    let record =
        |label: &str| serde_json::from_str::<Value>(&solver.solve(&label.parse().unwrap()).unwrap().to_json()).unwrap();
    for (label, pointer, value) in alterations {
        let mut record = record(label);
        *record.pointer_mut(pointer).unwrap() = value;
        assert_eq!(solver.verify_json(&record.to_string()).unwrap().verdict(), Verdict::Wrong, "{pointer}");
    }
    let mut relabelled = record("39");
    relabelled["involutions"].as_array_mut().unwrap().swap(0, 1);
    (relabelled["involutions"][0]["m"], relabelled["involutions"][1]["m"]) = (json!(3), json!(13));
    assert_eq!(solver.verify_json(&relabelled.to_string()).unwrap().verdict(), Verdict::Wrong);

    // The same elliptic curve from another origin, as another release might choose it, is no fault.
    let mut moved = record("14/7");
    let function = |even: &[i64], odd: &[i64], below: &[i64]| json!({"terms": [{"y": [0], "coefficients": even}, {"y": [1], "coefficients": odd}], "denominator": below});
    moved["involutions"] =
        json!([{"m": 2, "x": function(&[0, 1], &[], &[1]), "y": [function(&[-1, -1], &[-1], &[1])]}]);
    moved["star_map"] = function(&[0, 1], &[], &[1]);
    assert_eq!(solver.verify_json(&moved.to_string()).unwrap().verdict(), Verdict::Isomorphic);

    for (pointer, value, cause) in [
        ("/schema", json!(2), "schema 1"),
        ("/D", json!(55), "the label says"),
        ("/model/f/0", json!("1+1"), "model.f[0]"),
    ] {
        let mut record = record("39");
        *record.pointer_mut(pointer).unwrap() = value;
        assert!(solver.verify_json(&record.to_string()).unwrap_err().to_string().contains(cause));
    }
}
