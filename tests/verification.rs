//! Verifying other people's equations, and the program's stored results.

mod support;

use serde_json::{Value, json};
use shimura::{Curve, Error, Model, ModelChoice, Options, Solver, Verdict};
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
        ("6/2", "Projective Space of dimension 1 over Rational Field"),
        ("14", "y^2 = -x^4 + 13x^2 - 128"),
        ("14", "x*z - y^2, w^2 + x^2 - 13*y^2 + 128*z^2"),
        ("14", "x*z - y^2, (w + y)^2 + x^2 - 13*y^2 + 128*t^2 + 5*(x*z - y^2), t - z"),
        ("6/2", "x*y + y*z + z*x"),
        ("6/2", "xy = 1"),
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

/// The names of the checks that a record of `verify` has failed.
fn failures(record: &Value) -> Vec<&str> {
    let failed = record["checks"].as_array().unwrap().iter().filter(|check| check["passed"] == false);
    failed.map(|check| check["name"].as_str().unwrap()).collect()
}

#[test]
fn an_isogenous_jacobian_passes_the_counts_and_is_still_rejected() {
    assert_eq!(verify("91/star", "[0, 1, 1, -7, 5]")["verdict"], "isomorphic");
    for (label, equation, check) in [
        ("91/star", "[0, 1, 1, 13, 42]", "bad fibres"),
        ("91/star", "[0, 1, 1, -117, -1245]", "bad fibres"),
        ("91/star", "y^2 + y = x^3 + x", "point counts"),
        ("14/7", "[1, 0, 1, -36, -70]", "bad fibres"),
    ] {
        assert_eq!(failures(&verify(label, equation)), [check], "{label} {equation}");
    }
}

#[test]
fn a_torsor_is_not_its_jacobian() {
    // The second has points over every completion, so only the descent tells them apart.
    for (label, reason) in [("14", "no point over R"), ("210/3,10", "different torsors")] {
        let jacobian = &stored(label)["jacobian_model"];
        let list = |part: &str| jacobian[part].to_string().replace('"', "");
        let record = verify(label, &format!("[{}, {}]", list("f"), list("h")));
        assert_eq!(failures(&record), ["isomorphism"]);
        assert!(record["checks"].to_string().contains(reason), "{record}");
    }
}

/// The printed equations of a curve, with x_i replaced by a combination of new variables.
fn moved(model: &Model, image: impl Fn(usize) -> String) -> String {
    let Model::Canonical { equations, .. } = model else { panic!("{model} is not canonical") };
    let term = |(monomial, c): (&[usize], &shimura::Integer)| {
        monomial.iter().fold(format!("({c})"), |product, &i| format!("{product}*({})", image(i)))
    };
    let equation = |form: &shimura::Form| format!("0 = {}", form.terms().map(term).collect::<Vec<_>>().join(" + "));
    equations.iter().map(equation).collect::<Vec<_>>().join(", ")
}

fn canonical_model(label: &str) -> Model {
    let mut options = Options::default();
    options.model = ModelChoice::Canonical;
    Solver::new(options).solve(&label.parse().unwrap()).unwrap().model().clone()
}

#[test]
fn canonical_models_are_found_in_other_coordinates() {
    for (label, genus) in [("91/7", 3), ("91/13", 4), ("91", 7), ("6.23/23", 3), ("6.23", 5)] {
        let equations = moved(&canonical_model(label), |i| format!("3u{i} - u{} + {i}u0", (i + 1) % genus));
        let record = verify(label, &equations);
        assert_eq!(record["verdict"], "isomorphic", "{record}");
        assert_eq!(record["map"]["matrix"].as_array().unwrap().len(), genus);
    }
    let other = verify("91/13", &moved(&canonical_model("91/7"), |i| format!("u{i}")));
    assert_eq!((failures(&other), &other["isomorphic_to"]), (vec!["genus"], &json!(["91/7"])));
}

#[test]
fn a_right_curve_in_another_shape_is_never_called_wrong() {
    let solver = Solver::default();
    let quadrics = moved(&canonical_model("91"), |i| format!("u{i}")).replace("0 = ", "");
    let quadrics: Vec<&str> = quadrics.split(", ").collect();
    let nine: Vec<String> = (1..10).map(|i| format!("{} + {i}*({})", quadrics[i], quadrics[0])).collect();
    for (label, equation, cause) in [
        ("14", "(x + y)^2 (y + z)^2 + x^4 - 13x^2 (y + z)^2 + 128(y + z)^4", "singular, as"),
        ("6/star", "xz - y^2, yw - z^2, xw - yz", "the number of quadrics is 3"),
        ("91", &nine.join(", "), "the number of quadrics is 9"),
    ] {
        let refusal = solver.verify(&label.parse().unwrap(), equation);
        assert!(matches!(&refusal, Err(Error::InvalidInput(message)) if message.contains(cause)), "{refusal:?}");
        assert!(matches!(solver.identify(equation, None), Err(Error::InvalidInput(_))), "{label}");
    }

    // The least and the greatest primes at which points could be counted.
    for primes in ["3*5*11*17*19*23*991*997*1009*1013*1019*1021", "3*5*11*17*19*23*29*31*37*41*43*47*53*59*61*67*71*73"]
    {
        let scaled = moved(&canonical_model("91/7"), |i| if i == 0 { format!("{primes}*u0") } else { format!("u{i}") });
        assert_eq!(verify("91/7", &scaled)["verdict"], "isomorphic");
        assert_eq!(solver.identify(&scaled, Some(100)).unwrap().matches()[0].curve().to_string(), "91/7");
    }

    // A misprint leaves no curve at all, and that is shown.
    let misprint = verify("91", &format!("u0*u1 + {}", quadrics.join(", ")));
    assert_eq!(failures(&misprint), ["Hilbert function"]);
}

#[test]
fn the_quotients_of_one_curve_are_told_apart_consistently() {
    let solver = Solver::default();
    let labels = output("list --max-level 210 --star-genus 0 --quotients");
    let mut rejected_beyond_counts = 0;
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
                let is_beyond_counts = |name: &str| name == "isomorphism" || name == "bad fibres";
                rejected_beyond_counts +=
                    forward.checks().iter().filter(|check| is_beyond_counts(check.name) && !check.passed).count();
            }
        }
    }
    assert!(rejected_beyond_counts > 10);
}

#[test]
fn a_map_that_cannot_be_checked_leaves_the_verdict_consistent() {
    // A multiple of degree 6 of one quadric adds nothing to the ideal, and is past the limit on substitutions.
    let quadrics = moved(&canonical_model("6.35"), |i| format!("u{i}"));
    let first = &quadrics["0 = ".len()..quadrics.find(',').unwrap()];
    let record = verify("6.35", &format!("{quadrics}, 0 = u0^4 * ({first})"));
    assert_eq!(record["verdict"], "consistent");
    assert!(record["remarks"].to_string().contains("above the limit"), "{record}");
}

/// The record of `equation`.
fn stored(label: &str) -> Value {
    serde_json::from_str(&Solver::default().solve(&label.parse().unwrap()).unwrap().to_json()).unwrap()
}

/// Whether a stored record passes, and what is said of its fields.
fn recheck(record: &Value) -> (bool, String) {
    let verification = Solver::default().verify_json(&record.to_string()).unwrap();
    (verification.verdict() == Verdict::Isomorphic, verification.checks().last().unwrap().detail.clone())
}

fn without(mut record: Value, field: &str) -> Value {
    record.as_object_mut().unwrap().remove(field).unwrap();
    record
}

#[test]
fn each_stored_field_is_checked_without_the_others() {
    let whole = stored("39");
    for (removed, pointer, value, field) in [
        ("star_map", "/involutions/0/x/denominator/0", json!("5"), "involutions"),
        ("involutions", "/star_map/terms/0/coefficients/0", json!("5"), "star map"),
        ("involutions", "/index_form/leading", json!("7"), "index form"),
        ("involutions", "/index_form/factors/1/polynomial/0", json!("8"), "index form"),
        ("involutions", "/index_form/factors/0/odd_parts/0", json!("39"), "index form"),
        ("involutions", "/index_form/cover/0", json!("-8"), "index form"),
        ("involutions", "/index_form/map/y/0/denominator/0", json!("4"), "index form"),
        ("involutions", "/status", json!("certain"), "status"),
    ] {
        let mut record = without(whole.clone(), removed);
        assert!(recheck(&record).0, "{removed}");
        *record.pointer_mut(pointer).unwrap() = value;
        let (passes, detail) = recheck(&record);
        assert!(!passes && detail.starts_with(&format!("a fault in the {field}")), "{pointer}: {detail}");
    }

    // Labels that are exchanged within the group law show in the twisted counts.
    let mut relabelled = without(stored("6.23"), "star_map");
    for pair in [[0, 1], [4, 5]] {
        let [first, second] = pair.map(|index| relabelled["involutions"][index]["y"].take());
        relabelled["involutions"][pair[0]]["y"] = second;
        relabelled["involutions"][pair[1]]["y"] = first;
    }
    let (passes, detail) = recheck(&relabelled);
    assert!(!passes && detail.starts_with("a fault in the labels"), "{detail}");

    let (passes, detail) = recheck(&without(whole, "index_form"));
    assert!(passes && detail.split_once("not checked:").unwrap().1.contains("status"), "{detail}");
    let mut line = stored("6/2");
    line["no_points_at"] = json!(["2", "3"]);
    assert!(!recheck(&line).0);
}

#[test]
fn a_stored_canonical_model_is_checked_with_its_signs() {
    let whole = stored("91");
    let (passes, detail) = recheck(&whole);
    assert!(passes && detail.starts_with("checked: genus, involutions"), "{detail}");
    let signs = |index: usize| whole["involutions"][index]["signs"].clone();
    for changes in [
        vec![("/model/equations/0/coefficients/0", json!("1009"))],
        vec![("/involutions/0/signs/0", json!(-signs(0)[0].as_i64().unwrap()))],
        vec![("/involutions/0/signs", signs(1)), ("/involutions/1/signs", signs(0))],
        vec![("/status", json!("proved"))],
    ] {
        let mut record = whole.clone();
        changes.iter().for_each(|(pointer, value)| *record.pointer_mut(pointer).unwrap() = value.clone());
        assert!(!recheck(&record).0, "{changes:?}");
    }
}

#[test]
fn results_stored_under_schema_1_open_whole() {
    let file = include_str!("data/schema-1.jsonl");
    let run = shimura_with(&["verify", "--file", "-", "--format", "json"], file.as_bytes());
    let (records, [.., refusal]) = (run.records(), &run.records()[..]) else { panic!("{}", run.err) };
    assert_eq!(
        (run.code, records.len(), refusal["error"]["kind"].as_str()),
        (0, file.lines().count(), Some("out-of-reach"))
    );
    for record in &records[..records.len() - 1] {
        let names: Vec<&str> =
            record["checks"].as_array().unwrap().iter().map(|check| check["name"].as_str().unwrap()).collect();
        assert!(
            record["verdict"] == "isomorphic" && names.ends_with(&["involutions", "star map", "stored fields"]),
            "{record}"
        );
    }

    let list: Value = file.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect();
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
    for (label, pointer, value) in alterations {
        let mut record = stored(label);
        *record.pointer_mut(pointer).unwrap() = value;
        assert_eq!(solver.verify_json(&record.to_string()).unwrap().verdict(), Verdict::Wrong, "{pointer}");
    }
    let mut relabelled = stored("39");
    relabelled["involutions"].as_array_mut().unwrap().swap(0, 1);
    (relabelled["involutions"][0]["m"], relabelled["involutions"][1]["m"]) = (json!(3), json!(13));
    assert_eq!(solver.verify_json(&relabelled.to_string()).unwrap().verdict(), Verdict::Wrong);

    // The same elliptic curve from another origin, as another release might choose it, is no fault.
    let mut moved = stored("14/7");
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
        let mut record = stored("39");
        *record.pointer_mut(pointer).unwrap() = value;
        assert!(solver.verify_json(&record.to_string()).unwrap_err().to_string().contains(cause));
    }
}
