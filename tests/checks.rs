//! Each check accepts the right models, and rejects a fault that the checks before it let pass.

mod support;

use std::collections::BTreeSet;

use serde_json::{Value, json};
use shimura::{Check, Curve, Form, Integer, Model, ModelChoice, Options, Solution, Solver, Verdict};
use support::output;

fn checks(solver: &Solver, label: &str, equation: &str) -> Vec<Check> {
    solver.verify(&label.parse().unwrap(), equation).unwrap().checks().to_vec()
}

/// The name of the first check that rejects an equation, if one does.
fn rejected_by(label: &str, equation: &str) -> Option<&'static str> {
    checks(&Solver::default(), label, equation).iter().find(|check| !check.passed).map(|check| check.name)
}

#[test]
fn each_check_rejects_a_wrong_model() {
    assert_eq!(rejected_by("26", "-2x^6 + 19x^4 - 24x^2 - 169"), None);
    assert_eq!(rejected_by("26", "-2x^8 + 19x^4 - 24x^2 - 169"), Some("genus"));
    assert_eq!(rejected_by("26", "-2x^6 + 19x^4 - 24x^2 - 168"), Some("point counts"));
    for twist in [-1, 2, -2, 13, -13, 26, -26, 5] {
        assert_eq!(rejected_by("26", &format!("({twist})(-2x^6 + 19x^4 - 24x^2 - 169)")), Some("point counts"));
    }
    assert_eq!(rejected_by("6", "-x^2 - 3"), None);
    for conic in ["-x^2 - 1", "x^2 + 3", "3x^2 - 1", "-x^2 - 21", "-x^2 - 3(2^61 - 1)"] {
        assert_eq!(rejected_by("6", conic), Some("local points"));
    }
    // The classical curve X_0(26) has a Jacobian that is isogenous to that of X_0^26.
    assert_eq!(rejected_by("26", "x^6 - 8x^5 + 8x^4 - 18x^3 + 8x^2 - 8x + 1"), Some("bad fibres"));
}

#[test]
fn the_models_of_genus_one_and_two_have_the_bad_fibres_of_the_graph() {
    let solver = Solver::default();
    for genus in [1, 2] {
        for label in output(&format!("list --max-level 600 --star-genus 0 --genus {genus} --quotients")).lines() {
            let found = checks(&solver, label, &solver.solve(&label.parse().unwrap()).unwrap().model().to_string());
            assert!(found.iter().any(|check| check.name == "bad fibres" && check.passed), "{label}: {found:?}");
        }
    }
}

fn canonical(label: &str) -> (Solver, Solution) {
    let mut options = Options::default();
    options.model = ModelChoice::Canonical;
    let solver = Solver::new(options);
    let solution = solver.solve(&label.parse::<Curve>().unwrap()).unwrap();
    (solver, solution)
}

fn signs(record: &Value) -> Vec<Vec<i64>> {
    let involutions = record["involutions"].as_array().unwrap();
    involutions.iter().map(|w| serde_json::from_value(w["signs"].clone()).unwrap()).collect()
}

/// Some equations as text, with each term multiplied by a factor that depends on its equation and its monomial.
fn altered(equations: &[Form], factor: impl Fn(usize, &[usize]) -> Integer) -> String {
    let equation = |(index, form): (usize, &Form)| {
        let term = |(monomial, c): (&[usize], &Integer)| {
            monomial.iter().fold(format!("({})", c * factor(index, monomial)), |product, i| format!("{product}*u{i}"))
        };
        format!("0 = {}", form.terms().map(term).collect::<Vec<_>>().join(" + "))
    };
    equations.iter().enumerate().map(equation).collect::<Vec<_>>().join(", ")
}

#[test]
fn right_canonical_models_pass_and_each_fault_is_named() {
    for label in ["6.23/23", "6.23", "10.17", "6.59/2", "330"] {
        let (solver, solution) = canonical(label);
        let Model::Canonical { equations, .. } = solution.model() else { panic!("{label} is not hyperelliptic") };
        let failed = |text: String| checks(&solver, label, &text).into_iter().find(|c| !c.passed).map(|c| c.name);
        assert_eq!(failed(altered(equations, |_, _| Integer::ONE)), None, "{label}");

        let first = equations[0].terms().next().unwrap().0;
        let changed = altered(equations, |index, monomial| if (index, monomial) == (0, first) { 3 } else { 1 }.into());
        assert!(matches!(failed(changed), Some("Hilbert function" | "point counts")), "{label}");
        for (signs, twist) in signs(&serde_json::from_str(&solution.to_json()).unwrap()).iter().zip([-1, 2, -3, 5]) {
            let power = |_, monomial: &[usize]| {
                Integer::from(twist).pow(monomial.iter().filter(|&&i| signs[i] < 0).count() / 2)
            };
            assert_eq!(failed(altered(equations, power)), Some("point counts"), "{label}");
        }

        // A coordinate that is scaled by a prime makes the model singular there, and leaves it right.
        let scale = |_, monomial: &[usize]| Integer::from(13 * 19).pow(monomial.iter().filter(|&&i| i == 0).count());
        let found = checks(&solver, label, &altered(equations, scale));
        let left_out: Vec<&str> = found[2].detail.rsplit(": ").next().unwrap().split(", ").collect();
        assert!(found.iter().all(|check| check.passed), "{label}");
        assert!(left_out.contains(&"13") && left_out.contains(&"19"), "{}", found[2].detail);
    }
    assert_eq!(rejected_by("6.23", &canonical("6.23/23").1.model().to_string()), Some("genus"));
}

#[test]
fn every_other_labelling_and_every_other_sign_is_rejected() {
    for label in ["6.23/23", "6.23", "6.41/6"] {
        let (solver, solution) = canonical(label);
        let record: Value = serde_json::from_str(&solution.to_json()).unwrap();
        let (right, genus) = (signs(&record), solution.genus());
        // Each character of the group is that of a product of coordinates.
        let character = |set: usize| {
            right.iter().map(|w| (0..genus).filter(|i| set >> i & 1 == 1).map(|i| w[i]).product()).collect()
        };
        let characters: BTreeSet<Vec<i64>> = (0..1 << genus).map(character).collect();
        assert_eq!(characters.len(), right.len() + 1);
        for values in characters.iter().filter(|values| values.contains(&-1)) {
            // Multiplying the involutions outside a hyperplane by -1, or by one inside it, respects the group law.
            let inside = right.iter().zip(values).filter(|(_, value)| **value > 0).map(|(signs, _)| signs.clone());
            for shift in inside.chain([vec![-1; genus]]) {
                let mut wrong = record.clone();
                for index in (0..right.len()).filter(|&index| values[index] < 0) {
                    wrong["involutions"][index]["signs"] =
                        json!(Vec::from_iter((0..genus).map(|i| right[index][i] * shift[i])));
                }
                let found = solver.verify_json(&wrong.to_string()).unwrap();
                let detail = &found.checks().last().unwrap().detail;
                assert!(
                    found.verdict() == Verdict::Wrong && detail.starts_with("a fault in the involutions"),
                    "{detail}"
                );
            }
        }
    }
}
