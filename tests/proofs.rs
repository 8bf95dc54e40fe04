//! Proofs through the program and the library, and their certificates in the real gp.

mod support;

use serde_json::json;
use shimura::{Options, Solver, Status};
use support::{gp, output, shimura, shimura_with};

#[test]
fn the_library_proves_when_it_is_asked() {
    let curve = "206".parse().unwrap();
    let mut options = Options::default();
    assert_eq!(Solver::new(options.clone()).solve(&curve).unwrap().status(), Status::Verified);
    options.prove = true;
    assert_eq!(Solver::new(options).solve(&curve).unwrap().status(), Status::Proved);
}

#[test]
fn every_star_line_is_proved() {
    // The level of the last star line is 4,290.
    let labels = output("list --max-level 4300 --star-genus 0");
    let records =
        shimura_with(&["equation", "--from", "-", "--prove", "--no-verify", "--format", "json"], labels.as_bytes())
            .records();
    assert_eq!(records.len(), 271);
    for record in records {
        let [held, needed] = ["precision_held", "precision_needed"].map(|key| record["proof"][key].as_u64().unwrap());
        assert!(held >= needed, "{}", record["label"]);
    }
}

#[test]
fn every_quotient_of_some_curves_is_reached_by_a_map() {
    let tops = ["206", "39", "6.35", "10.9", "21.4", "15.8", "6.25", "330", "6", "14", "57", "6.5"];
    let labels = output("list --max-level 330 --star-genus 0 --quotients");
    let labels: Vec<&str> = labels.lines().filter(|label| tops.contains(&label.split('/').next().unwrap())).collect();
    let records = shimura(&format!("equation {} --prove --format json", labels.join(" "))).records();
    assert!(records.len() > 100);
    for record in records {
        let primes = (2..=330).filter(|&p| {
            (2..p).all(|d| p % d != 0) && record["D"].as_i64().unwrap() * record["N"].as_i64().unwrap() % p == 0
        });
        let [subgroup, covers] = [&record["W"], &record["proof"]["covers"]].map(|list| list.as_array().unwrap().len());
        assert!(record["status"] == "proved" && subgroup << covers == 1 << primes.count(), "{}", record["label"]);
    }
}

#[test]
fn a_proof_adds_its_field_and_changes_nothing_else() {
    for label in ["206", "39", "6/star", "21.4/3"] {
        let plain = shimura(&format!("equation {label} --format json")).records().remove(0);
        let mut proved = shimura(&format!("equation {label} --format json --prove")).records().remove(0);
        let proof = proved.as_object_mut().unwrap().remove("proof").unwrap();
        assert!(proof["precision_held"].as_u64() >= proof["precision_needed"].as_u64());
        assert_eq!(std::mem::replace(&mut proved["status"], plain["status"].clone()), "proved");
        assert_eq!(proved, plain);
    }
}

#[test]
fn the_record_holds_the_loci_and_exponents() {
    let record = shimura("equation 6 --format json --prove --prime 3").records().remove(0);
    let proof = &record["proof"];
    let loci =
        proof["loci"].as_array().unwrap().iter().map(|l| [&l["disc"], &l["multiple"]].map(|n| n.as_i64().unwrap()));
    assert_eq!(loci.collect::<Vec<_>>(), [[-3, 6], [-4, 4], [-19, 1], [-24, 2]]);
    assert_eq!((&proof["prime"], &proof["anchor"]), (&3.into(), &(-19).into()));

    // With t(-3) = infinity and t(-4) = 0, the values t(-19) = -3^7/2^10 and t(-24) = 1 differ by 13^2 19/2^10.
    let exponents = json!([{"prime": 13, "exponent": "2"}, {"prime": 19, "exponent": "1"}]);
    assert_eq!(proof["resultants"][5], json!({"discs": [-19, -24], "exponents": exponents}));
}

#[test]
fn a_certificate_repeats_the_proof_of_every_kind_of_model() {
    // Lines, conics, an elliptic curve, quartics, hyperelliptic curves, a cover of a conic, a hidden conic and fibre
    // products; loci in two parts; and the largest least prime.
    for label in ["6/star", "6/2", "6", "14/7", "6.5/3", "6.7", "206", "57", "10.9/9", "6.25", "21.4", "330", "143"] {
        let run = gp(&output(&format!("certificate {label} --prove")));
        assert!(run.code == 0 && run.out.ends_with("proved: all checks passed\n"), "{label}: {}{}", run.out, run.err);

        // The script finds the exponent of Theorem 2 on its own.
        let proof = &shimura(&format!("equation {label} --format json --prove")).records()[0]["proof"];
        let modulus = format!("the true ones modulo {}^{}\n", proof["prime"], proof["precision_needed"]);
        assert!(run.out.contains(&modulus), "{label}: {}", run.out);
    }
}

/// Asserts that a certificate fails at a step once a statement is run after its data.
fn assert_refused(certificate: &str, alteration: &str, step: &str) {
    let (data, script) = certificate.split_at(certificate.find("\\\\ The proof that the equations above").unwrap());
    let run = gp(&format!("{data}{alteration};\n{script}"));
    let last = run.out.lines().last().unwrap_or_default();
    assert!(run.code == 1 && last.starts_with(&format!("  FAILED  {step}")), "{alteration}: {}{}", run.out, run.err);
}

#[test]
fn a_certificate_fails_after_any_change_to_the_equation() {
    for (label, degree) in [("206", 20), ("14/7", 3), ("57", 4)] {
        let certificate = output(&format!("certificate {label} --prove"));
        let terms = (0..=degree + 1).map(|power| format!("x^{power}")).chain(["x*y".into(), "2^100".into()]);
        for term in terms.filter(|term| label != "57" || !term.contains('y')) {
            assert_refused(&certificate, &format!("EQUATIONS[#EQUATIONS] += {term}"), "map");
        }
        assert_refused(&certificate, "EQUATIONS[1] = subst(EQUATIONS[1], x, x + 1)", "map");
        assert_refused(&certificate, "INVOLUTIONS[1][1] = 1", "map");
        assert_refused(&certificate, "W = concat(W, D)", "map");
    }
}

#[test]
fn a_certificate_refuses_wrong_loci_and_twists() {
    let certificate = output("certificate 206/star --prove");
    for (alteration, step) in [
        ("LOCI[#LOCI][2][1] += 2^42", "relations"),
        ("CHANGE *= [1, 2^42; 0, 1]", "coordinate"),
        ("LOCI[4][2][1] = LOCI[4][2][1]^2", "degrees"),
        ("LOCI = LOCI[^4]", "completeness"),
        ("[LOCI[5][1], LOCI[6][1]] = [LOCI[6][1], LOCI[5][1]]", "relations"),
        ("LOCI = LOCI[^#LOCI]", "uniqueness"),
        ("ANCHOR = -4", "twists"),
    ] {
        assert_refused(&certificate, alteration, step);
    }

    // The twist of both the model and its cover is a consistent claim, and a wrong one.
    let twist = "COVERS[1][2] *= -1; EQUATIONS[1] = 2*y^2 - EQUATIONS[1]";
    assert_refused(&output("certificate 14/2 --prove"), twist, "twists");

    // Without the relations, it is the digits that refuse a wrong polynomial.
    let unrelated = output("certificate 39/star --prove").replace("require(relations(", "require(1 || relations(");
    assert_refused(&unrelated, "LOCI[#LOCI][2][1] += 1", "congruence");
}
