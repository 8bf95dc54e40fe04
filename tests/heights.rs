//! Proofs by a height bound or a Tate period through the program, their stored records, and their certificates in gp.

mod support;

use serde_json::{Value, json};
use shimura::{Solver, Verdict};
use support::{gp, output, shimura};

/// A quartic, a curve with a cubic, a canonical model over a star line, genus 2, and genus 1 with an involution.
const KINDS: [&str; 5] = ["91/7", "91/13", "6.23/23 --model canonical", "91/91", "14.17/2,119"];

fn record(arguments: &str) -> Value {
    shimura(&format!("equation {arguments} --format json")).records().remove(0)
}

/// Runs a certificate with a statement after its data.
fn altered(certificate: &str, statement: &str) -> support::Run {
    let (data, scripts) = certificate.split_at(certificate.find("\\\\ The proof that the equations above").unwrap());
    gp(&format!("{data}{statement};\n{scripts}"))
}

fn assert_refused(certificate: &str, alterations: &[(&str, &str)]) {
    for (statement, step) in alterations {
        let run = altered(certificate, statement);
        let last = run.out.lines().last().unwrap_or_default();
        assert!(run.code == 1 && last.starts_with(&format!("  FAILED  {step}")), "{statement}: {}{}", run.out, run.err);
    }
}

#[test]
fn a_proof_adds_its_field_and_is_read_back() {
    let solver = Solver::default();
    for label in KINDS {
        let (plain, mut proved) = (record(label), record(&format!("{label} --prove")));
        let text = solver.verify_json(&proved.to_string()).unwrap().to_string();
        assert!(text.starts_with("isomorphic") && text.contains("proof, status"), "{text}");
        let proof = proved.as_object_mut().unwrap().remove("proof").unwrap();
        assert!(proof["precision_held"].as_u64() >= proof["precision_needed"].as_u64());
        assert_eq!(std::mem::replace(&mut proved["status"], plain["status"].clone()), "proved");
        assert_eq!(proved, plain);
    }
}

#[test]
fn a_proof_makes_the_checks_and_is_explained() {
    let unchecked = record("91/7 --prove --no-verify --prime 13");
    assert!(unchecked["status"] == "proved" && unchecked["checks"] == record("91/7")["checks"]);
    let modulus = format!("13^{}", unchecked["proof"]["precision_needed"]);
    assert!(output("explain 91/7 --prove --prime 13").contains(&format!("The margin asks for {modulus}.")));
    assert!(output("explain 14.17/star --prove").contains("the curve: 4 * 7^4 + O(7^5)"));
}

#[test]
fn a_stored_proof_that_was_changed_is_a_fault() {
    let solver = Solver::default();
    let [quartic, sextic, cubic] = ["91/7", "91/91", "14.17/star"].map(|label| record(&format!("{label} --prove")));
    for (record, pointer, value) in [
        (&quartic, "/proof/prime", json!(5)),
        (&quartic, "/proof/disc", json!(-3)),
        (&quartic, "/proof/precision_needed", json!(1)),
        (&quartic, "/proof/conductors", json!([3])),
        (&quartic, "/proof/frame", json!([])),
        (&quartic, "/proof/frame/1/forms/0/radicand", json!(i64::MIN)),
        (&quartic, "/proof/frame/1/forms/0/operators", json!([7])),
        (&quartic, "/proof/differentials/0/character", json!(5)),
        (&quartic, "/proof/differentials/0/values/0", json!("1009")),
        (&quartic, "/proof", sextic["proof"].clone()),
        (&quartic, "/proof", cubic["proof"].clone()),
        (&sextic, "/proof/hyperelliptic/covers/0/scale", json!("1009/4")),
        (&sextic, "/proof/hyperelliptic/covers/0/f/0", json!("1009")),
        (&cubic, "/proof/periods/0/valuation", json!(2)),
    ] {
        let mut record = record.clone();
        *record.pointer_mut(pointer).unwrap() = value;
        let verification = solver.verify_json(&record.to_string()).unwrap();
        let is_named = verification.to_string().contains("a fault in the proof");
        assert!(verification.verdict() == Verdict::Wrong && is_named, "{pointer}: {verification}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_step_that_cannot_be_completed_is_named() {
    // At this prime the model fits into the memory, and its proof does not.
    let limited = |command: &str| {
        let line = format!("ulimit -d 200000; exec '{}' {command} 4890/star --prove --prime 163", support::PROGRAM);
        support::execute(std::process::Command::new("sh").args(["-c", &line]), b"")
    };
    let stored = limited("equation --format json").records().remove(0);
    assert!(stored["status"] == "verified" && stored["proof_gap"]["step"] == "vanishing" && stored["proof"].is_null());
    assert!(limited("equation").out.contains("not proved: the step `vanishing` could not be completed"));
    assert_eq!(Solver::default().verify_json(&stored.to_string()).unwrap().verdict(), Verdict::Isomorphic);
    assert_eq!(limited("certificate").code, 3);
}

#[test]
fn a_proof_takes_a_cheaper_prime_unless_one_is_given() {
    let [chosen, given] = ["142/71 --prove", "142/71 --prove --prime 71"].map(record);
    assert_eq!((&chosen["proof"]["prime"], &given["proof"]["prime"]), (&json!(2), &json!(71)));
    let (plain, proved) = (record("14.27/2,7"), record("14.27/2,7 --prove"));
    assert!(proved["proof"]["prime"] == 7 && proved["model"] == plain["model"]);
    assert_eq!(Solver::default().verify_json(&proved.to_string()).unwrap().verdict(), Verdict::Isomorphic);
}

#[test]
fn a_record_with_a_gap_still_opens() {
    let mut stored = record("91/7");
    stored["proof_gap"] = json!({"step": "star line", "reason": "the proof needs a star curve of genus 0"});
    assert_eq!(Solver::default().verify_json(&stored.to_string()).unwrap().verdict(), Verdict::Isomorphic);
}

#[test]
fn a_certificate_repeats_each_kind_of_proof() {
    for label in KINDS {
        let run = gp(&output(&format!("certificate {label} --prove")));
        assert!(run.code == 0 && run.out.ends_with("proved: all checks passed\n"), "{label}: {}{}", run.out, run.err);

        // The script has its own bound, with the true eta function. So it may need a little less.
        let Some(needed) = record(&format!("{label} --prove"))["proof"]["precision_needed"].as_u64() else { continue };
        let own = run.out.split("every point modulo ").nth(1).unwrap().split(['^', ',']).nth(1).unwrap();
        assert!((needed * 97 / 100..=needed).contains(&own.parse().unwrap()), "{label}: {own} for {needed}");
    }
}

#[test]
fn a_certificate_refuses_a_wrong_claim() {
    assert_refused(
        &output("certificate 91/7 --prove"),
        &[
            ("EQUATIONS[1] += x0^4", "vanishing"),
            ("EQUATIONS[1] += 7^100 * x0^4", "vanishing"),
            ("EQUATIONS[1] = substpol(EQUATIONS[1], x0^2, -x0^2)", "vanishing"),
            ("EQUATIONS[1] += x0^3 * x1", "ideal"),
            ("FRAME[2][2][1][3] = core(FRAME[2][2][1][3] * FIELD)", "vanishing"),
            ("PRIME = 5", "periods"),
            ("CONDUCTORS = CONDUCTORS[^#CONDUCTORS]", "conductors"),
        ],
    );
    assert_refused(
        &output("certificate 91 --prove"),
        &[
            ("[INVOLUTIONS[1][1], INVOLUTIONS[2][1]] = [INVOLUTIONS[2][1], INVOLUTIONS[1][1]]", "labels"),
            ("EQUATIONS = EQUATIONS[^1]", "ideal"),
        ],
    );
    let diagonal = "TO_MODEL = TOWER; INVOLUTIONS = []; EQUATIONS = [y^2 - subst(COVERS[1][1], t, x)]";
    assert_refused(
        &output("certificate 91/91 --prove"),
        &[
            ("EQUATIONS[1] += 1", "map"),
            ("INVOLUTIONS[1][2] = MODEL", "labels"),
            (&format!("COVERS[1][1] += 1; {diagonal}"), "vanishing"),
            (&format!("COVERS[1] *= -3; {diagonal}"), "periods"),
        ],
    );
    let model = |c: &str| format!("c = {c}; EQUATIONS = [y^2 + c[1]*x*y + c[3]*y - Pol([1, c[2], c[4], c[5]])]");
    assert_refused(
        &output("certificate 6.209/star --prove"),
        &[
            (&model("[1, 0, 0, -694, -2716]"), "Tate period"),
            (&model("[1, 0, 0, 2546, -20212]"), "Tate period"),
            (&model("ellminimalmodel(elltwist(ellinit([1, 0, 0, -374, 2724]), -3))[1..5]"), "isogeny"),
        ],
    );
    assert_refused(&output("certificate 14.17/2,119 --prove"), &[("INVOLUTIONS[1][2] = [x, -y - x]", "labels")]);
}

/// Runs an expression in place of the proof of a certificate.
fn with_scripts(certificate: &str, expression: &str) -> String {
    let run = gp(&format!("{}{expression}", &certificate[..certificate.rfind("iferr(prove()").unwrap()]));
    assert!(run.err.is_empty(), "{}", run.err);
    run.out
}

#[test]
fn the_true_heights_lie_under_the_bound() {
    // The content of the norm of a generic combination of the coordinates is the norm of the ideal that they generate.
    let height = "height(P) = my(f = Polrev(P[1]), c = [Polrev(v) | v <- P[2]]);\
        (vecsum([log(vecmax(abs(subst(c, x, z)))) | z <- polroots(f)])\
        - log(abs(content(norm(Mod(c * powers(t, #c - 1)~, f)))))) / poldegree(f);";
    for (label, conductors) in [("65.2/2,13", &[1, 3][..]), ("14.27/2,7", &[1, 5]), ("91/7", &[1]), ("158", &[1])] {
        let certificate = output(&format!("certificate {label} --prove"));
        let proof = &record(&format!("{label} --prove"))["proof"];
        let [d, weight] = ["disc", "weight"].map(|part| proof[part].as_i64().unwrap());
        for q in conductors {
            let locus = shimura(&format!("cm {label} --disc {} --format json", d * q * q)).records().remove(0);
            let points =
                locus["points"].as_array().unwrap().iter().map(|point| json!([point["field"], point["coordinates"]]));
            let points = Value::from_iter(points).to_string().replace('"', "");
            let comparison = format!(
                "default(realprecision, 300);\n{height}\nWEIGHT = {weight}; heights = apply(height, {points});\n\
                 print(vecmin(heights) > -1e-9 && vecmax(heights) > 0.1 \
                 && vecmax(heights) < framebound() + coefficientbound(1, {q}));"
            );
            assert_eq!(with_scripts(&certificate, &comparison), "1\n", "{label}, conductor {q}");
        }
    }

    let certificate = output("certificate 91/7 --prove");
    // On an elliptic star curve the product formula says that C_1(1) times the norm of the Neron differential is at least
    // 1. It is about 20, so this finds only a gross error in H or in Lemma 7.
    let curves = [("91", "[0, 1, 1, -7, 5]", "[7, 13]"), ("123", "[0, 1, 1, -10, 10]", "[3, 41]")];
    for (discriminant, curve, group) in curves {
        let slack = format!(
            "D = {discriminant}; W = {group}; area = ellinit({curve}).area;\n\
             fields = [d | d <- [-500..-5], isfundamental(d) && every(primesof(D), l -> kronecker(d, l) < 0)];\n\
             least = vecmin(apply(d -> FIELD = d; exp(coefficientbound(1, 1)) * sqrt(area), fields));\n\
             print(1 <= least && least < 25);"
        );
        assert_eq!(with_scripts(&certificate, &slack), "1\n", "{discriminant}");
    }
}

#[test]
fn stored_proofs_by_heights_open_whole() {
    for line in include_str!("data/schema-1-heights.jsonl").lines() {
        let verification = Solver::default().verify_json(line).unwrap();
        let checked = &verification.checks().last().unwrap().detail;
        let is_repeated = checked.split("; not checked").next().unwrap().contains("proof");
        assert!(verification.verdict() == Verdict::Isomorphic && is_repeated, "{verification}");
    }
}
