//! The equations of both methods, over the whole range of the program.

mod support;

use serde_json::Value;
use shimura::{Curve, Error, Method, Model, Options, Solver, Status, Verdict};
use support::{output, shimura, shimura_with};

fn solver(change: impl FnOnce(&mut Options)) -> Solver {
    let mut options = Options::default();
    change(&mut options);
    Solver::new(options)
}

#[test]
fn every_quotient_over_a_star_line_is_found_and_passes_the_checks() {
    assert_eq!(output("list --max-level 5000 --star-genus 0").lines().count(), 271);
    let labels = output("list --max-level 5000 --star-genus 0 --quotients");
    let run = shimura_with(&["equation", "--from", "-", "--format", "json"], labels.as_bytes());
    assert_eq!((run.code, run.err.as_str()), (0, ""));
    let records = run.records();
    assert!(records.iter().map(|record| record["label"].as_str().unwrap()).eq(labels.lines()));
    let count = |wanted: &dyn Fn(&Value) -> bool| records.iter().filter(|record| wanted(record)).count();
    assert_eq!(count(&|r| r["checks"].as_array().unwrap().len() >= 4 && r["status"] != "unverified"), 12_060);
    assert_eq!(count(&|r| r["genus"].as_u64().unwrap() <= 2 && r["W"].as_array().unwrap().len() > 1), 2890);
    assert_eq!(count(&|r| r["genus"] == 1 && r["model"]["type"] != "hyperelliptic"), 0);
    assert_eq!(count(&|r| r["genus"] == 2 && r["model"]["type"] != "hyperelliptic"), 0);
    assert_eq!(count(&|r| (r["genus"] == 1) != r["jacobian_model"].is_object()), 0);

    // A proved model has passed the comparison of the two methods.
    let compared = |r: &Value| r["checks"].as_array().unwrap().iter().any(|check| check["name"] == "two methods");
    assert_eq!((count(&|r| r["status"] == "proved"), count(&|r| r["status"] == "proved" && compared(r))), (50, 50));
    assert_eq!(count(&|r| r["status"] == "proved" && r["genus"].as_u64().unwrap() >= 2), 31);
}

#[test]
fn kurihara_reproduces_ten_printed_equations() {
    let records = shimura("kurihara --format json").records();
    assert_eq!(records.len(), 10);
    assert!(records.iter().all(|record| record["status"] == "proved" && record["map"].is_object()));
}

#[test]
fn lifted_curves_are_proved_and_are_the_published_ones() {
    let solver = solver(|options| options.method = Method::IndexForm);
    for (label, equation) in [
        ("35", "y^2 = -(7x^2 + 1)(x^6 + 197x^4 + 51x^2 + 7)"),
        ("51", "y^2 = -(3x^2 + 1)(x^6 - 31x^4 + 235x^2 + 243)"),
        ("69", "y^2 = -(2187x^8 - 1268x^6 + 74x^4 + 28x^2 + 3)"),
        ("87", "y^2 = -(x^6 - 7x^4 + 43x^2 + 27)(243x^6 + 523x^4 + 369x^2 + 81)"),
        (
            "111",
            "y^2 = -19x^16 + 44x^15 + 16x^14 + 2x^13 - 150x^12 - 94x^11 + 297x^10 + 170x^9 - 331x^8 - 170x^7 + \
             297x^6 + 94x^5 - 150x^4 - 2x^3 + 16x^2 - 44x - 19",
        ),
    ] {
        let curve: Curve = label.parse().unwrap();
        assert_eq!(solver.solve(&curve).unwrap().status(), Status::Proved);
        assert_eq!(solver.verify(&curve, equation).unwrap().verdict(), Verdict::Isomorphic, "{label}");
    }
}

#[test]
fn a_refusal_names_the_hypothesis() {
    let solver = solver(|options| options.method = Method::IndexForm);
    for (label, hypothesis) in [
        ("206", "an odd D"),
        ("39.2", "level N = 1"),
        ("39/39", "positive genus"),
        ("119", "has one of degree 10"),
        ("65", "an Atkin-Lehner involution with a quotient of genus 0"),
        ("57", "w_57 must act trivially"),
        ("77/77", "more than one curve"),
    ] {
        let refusal = solver.solve(&label.parse().unwrap());
        assert!(
            matches!(&refusal, Err(Error::OutOfReach(reason)) if reason.contains(hypothesis)),
            "{label}: {:?}",
            refusal.err()
        );
    }
    assert_eq!(Solver::default().solve(&"77/77".parse().unwrap()).unwrap().status(), Status::Verified);
}

#[test]
fn the_model_depends_on_neither_prime_nor_precision_nor_method() {
    let p_adic = |prime: Option<i64>, digits: Option<usize>| {
        solver(|options| {
            (options.method, options.verify, options.prime, options.digits) = (Method::PAdic, false, prime, digits)
        })
    };
    for label in output("list --max-level 5000 --star-genus 0").lines() {
        let curve: Curve = label.parse().unwrap();
        let expected = p_adic(None, None).solve(&curve).unwrap().to_json();
        let primes =
            (2..=curve.discriminant()).filter(|&p| curve.discriminant() % p == 0 && (2..p).all(|q| p % q != 0));
        for (prime, digits) in primes.map(|p| (Some(p), Some(1))).chain([(None, Some(70))]) {
            assert_eq!(
                p_adic(prime, digits).solve(&curve).unwrap().to_json(),
                expected,
                "{label} {prime:?} {digits:?}"
            );
        }
    }
    let curve: Curve = "55".parse().unwrap();
    let [unchecked, proved] = [p_adic(None, Some(200)), Solver::default()].map(|solver| solver.solve(&curve).unwrap());
    assert_eq!(
        (unchecked.model(), unchecked.status(), unchecked.checks().len()),
        (proved.model(), Status::Unverified, 0)
    );
}

#[test]
fn each_kind_of_curve_gets_its_kind_of_model() {
    let solver = Solver::default();
    let model = |label: &str| solver.solve(&label.parse().unwrap()).unwrap().model().clone();
    let degrees = |label: &str| match model(label) {
        Model::Hyperelliptic { f, h } => vec![f.degree().max(2 * h.degree())],
        Model::FibreProduct { f } => f.iter().map(|f| f.degree().next_multiple_of(2)).collect(),
        _ => vec![],
    };
    assert_eq!(model("14/7").to_string(), "y^2 + xy + y = x^3 + 4x - 6");
    assert_eq!(["6/2", "6", "14", "26"].map(degrees), [vec![], vec![2], vec![4], vec![6]]);
    assert_eq!(["57", "82", "93"].map(degrees), [[2, 4], [2, 4], [2, 6]]);
    // Their hyperelliptic involutions are not Atkin-Lehner involutions.
    assert_eq!(["1326/17,78", "10.9/9"].map(degrees), [vec![8], vec![2, 4]]);
    assert_eq!(
        shimura("equation 6 10 22 --format json")
            .records()
            .iter()
            .map(|r| r["no_points_at"].to_string())
            .collect::<Vec<_>>(),
        [r#"["0","3"]"#, r#"["0","2"]"#, r#"["0","11"]"#]
    );
}
