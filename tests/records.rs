//! The JSON records: their fields, and how stored ones are read back.

mod support;

use serde_json::{Value, json};
use shimura::{Error, Solver, Verdict};
use support::{output, shimura, shimura_with};

/// Canonical models, covers without a star map, and proofs, as they were first stored.
const STORED: &str = include_str!("data/schema-1-expansions.jsonl");

fn record(line: &str) -> Value {
    shimura(&format!("{line} --format json")).records().remove(0)
}

fn stored(label: &str) -> Value {
    STORED.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).find(|r| r["label"] == label).unwrap()
}

#[test]
fn records_have_the_documented_fields() {
    assert!(output("equation 35/w5 --format json").starts_with(
        r#"{"schema":1,"label":"35/5","D":35,"N":1,"W":[1,5],"genus":2,"model":{"type":"hyperelliptic","#
    ));
    let fibre = record("fibre 55 --prime 5");
    assert_eq!(
        (&fibre["prime"], &fibre["components"], fibre["nodes"].as_array().unwrap().len()),
        (&json!(5), &json!(4), 6)
    );
    let point = record("cm 6/star --disc -163")["points"][0].clone();
    assert_eq!(
        (&point["degree"], &point["field"], point["x"].as_array().unwrap().len()),
        (&json!(1), &json!(["0", "1"]), 2)
    );
    let info = record("info 39");
    assert_eq!(
        info["involutions"][2],
        json!({"m": 39, "fixed_points": [{"disc": -39, "count": 4}, {"disc": -156, "count": 4}]})
    );
    assert_eq!(record("info 206")["methods"][0]["applies"], false);
    assert_eq!(record("list --max-level 30 --genus 2")["label"], "26");
    let listed = output("list --max-level 10 --quotients --format json");
    assert_eq!(shimura_with(&["equation", "--from", "-", "--format", "json"], listed.as_bytes()).records().len(), 10);
}

#[test]
fn the_records_of_canonical_models_and_of_the_new_commands_have_the_documented_fields() {
    let quartic = record("equation 91/7");
    assert_eq!((&quartic["model"]["type"], &quartic["model"]["genus"]), (&json!("canonical"), &json!(3)));
    assert_eq!(quartic["model"]["equations"][0]["monomials"][0], json!([0, 0, 0, 0]));
    assert_eq!(quartic["involutions"], json!([{"m": 13, "signs": [1, -1, -1]}]));
    assert!(quartic["method"] == "expansions" && quartic.get("star_map").is_none());
    assert_eq!(record("equation 6.23/23 --model canonical")["model"]["type"], "canonical");
    assert_eq!(record("equation 91/star --prove")["proof"]["kind"], "tate");

    let point = &record("cm 91/7 --disc -8")["points"][0];
    assert!(point.get("x").is_none() && point["coordinates"].as_array().unwrap().len() == 3);
    let rational: Vec<Value> = shimura("cm 6/star --rational --format json").records();
    assert_eq!((rational.len(), &rational[0]["disc"]), (27, &json!(-3)));
    let basis = record("expansion 91/91 --terms 5");
    assert_eq!((&basis["genus"], basis["differentials"][1]["coefficients"].as_array().unwrap().len()), (&json!(2), 5));

    let factor = &record("info 91/star --jacobian")["jacobian"][0];
    assert_eq!((&factor["level"], &factor["hecke"][1]), (&json!(91), &json!({"prime": 3, "polynomial": ["2", "1"]})));
    assert_eq!(record("info 14")["rational_points"]["answer"], "no-local-point");
    assert_eq!(record("info 14/7")["rational_points"]["x"], "infinity");
    assert_eq!(record("identify -2x^6+19x^4-24x^2-169")["label"], "26");
    let none = shimura("identify x^5+x+3 --max-level 100 --format json");
    assert!(none.code == 0 && none.out.is_empty() && none.err.contains("none of them"), "{}", none.err);
}

#[test]
fn stored_canonical_models_and_proofs_open_whole() {
    let run = shimura_with(&["verify", "--file", "-", "--format", "json"], STORED.as_bytes());
    assert_eq!((run.code, run.records().len()), (0, STORED.lines().count()), "{}", run.err);
    for verdict in run.records() {
        let fields = verdict["checks"].as_array().unwrap().last().unwrap()["detail"].as_str().unwrap();
        let (checked, unchecked) = fields.split_once("; not checked: ").unwrap();
        assert!(verdict["verdict"] == "isomorphic" && checked.contains("involutions"), "{verdict}");
        assert!(unchecked.contains("checks"), "{fields}");
    }
}

#[test]
fn every_stored_field_is_checked_or_named() {
    let solver = Solver::default();
    let altered = |mut record: Value, pointer: &str, value: Value| {
        *record.pointer_mut(pointer).unwrap() = value;
        solver.verify_json(&record.to_string())
    };
    for (record, pointer, value) in [
        (stored("91/13"), "/model/equations/1/coefficients/0", json!("1000")),
        (stored("91/7"), "/involutions/0/signs/1", json!(1)),
        (stored("91/7"), "/status", json!("proved")),
        (record("equation 26 --prove"), "/proof/anchor", json!(-3)),
        (record("equation 26 --prove"), "/proof/precision_held", json!(1)),
        (record("equation 26 --prove"), "/proof/prime", json!(5)),
        (record("equation 35/5"), "/index_form/leading", json!("1")),
    ] {
        let verification = altered(record, pointer, value).unwrap();
        let is_named = pointer == "/status" && verification.to_string().contains("not checked: status");
        assert!(verification.verdict() == Verdict::Wrong || is_named, "{pointer}: {verification}");
    }
    let mut annotated = record("equation 26 --prove --prime 13");
    annotated["my note"] = json!([1, 2]);
    let text = solver.verify_json(&annotated.to_string()).unwrap().to_string();
    assert!(text.contains("proof, status; not checked:") && text.contains("my note"), "{text}");

    for (pointer, value, cause) in [
        (
            "/model/equations/0/monomials/1/0",
            json!("x"),
            "'model.equations[0].monomials[1][0]' must be a natural number",
        ),
        ("/model/equations/0/monomials/1/0", json!(7), "not homogeneous in 3 variables"),
        ("/model/equations/0/coefficients", json!(["1"]), "one coefficient for each"),
        ("/model/type", json!("plane"), "model.type"),
        ("/model", json!({"type": "canonical"}), "'model' lacks the field 'genus'"),
        ("/involutions/0/signs", json!([1, -1]), "1 or -1 for each variable"),
    ] {
        let refusal = altered(stored("91/7"), pointer, value).unwrap_err();
        assert!(matches!(&refusal, Error::InvalidInput(message) if message.contains(cause)), "{refusal}");
    }
}
