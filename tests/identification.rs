//! Finding the curves that an equation is.

use shimura::{Curve, Error, Identification, Solver, Verdict, Verification};

fn labels<'c>(curves: impl IntoIterator<Item = &'c Curve>) -> Vec<String> {
    curves.into_iter().map(Curve::to_string).collect()
}

fn matches(found: &Identification) -> Vec<String> {
    assert!(
        found.undecided().is_empty() && found.matches().iter().all(|v| v.verdict() == Verdict::Isomorphic),
        "{found:?}"
    );
    labels(found.matches().iter().map(Verification::curve))
}

#[test]
fn an_isogenous_curve_passes_the_sieve_and_is_no_match() {
    let solver = Solver::default();
    let right = solver.identify("[0, 1, 1, -7, 5]", None).unwrap();
    let isogenous = solver.identify("[0, 1, 1, -117, -1245]", None).unwrap();
    let star = "91/star".to_string();
    assert!(right.level().is_none() && matches(&right).contains(&star));
    assert!(!matches(&isogenous).contains(&star) && labels(isogenous.lookalikes()).contains(&star));
}

#[test]
fn finding_none_is_an_answer() {
    // A twist of X_0^26, and a curve of prime conductor.
    for equation in ["y^2 = 2x^6 - 19x^4 + 24x^2 + 169", "y^2 + y = x^3 - x"] {
        let found = Solver::default().identify(equation, None).unwrap();
        assert!(found.level().is_none() && matches(&found).is_empty() && found.lookalikes().is_empty());
    }
    let singular = Solver::default().identify("(x + y + z)(x^3 + y^3 + 2z^3)", None);
    assert!(matches!(singular, Err(Error::InvalidInput(message)) if message.contains("singular")));
}

#[test]
fn a_printed_model_is_identified_as_its_curve() {
    let solver = Solver::default();
    for label in ["22", "14", "210/3,10", "6.25/2", "65/13", "15.4/3", "39", "6.23/23", "91", "143/star", "30030/star"]
    {
        let curve: Curve = label.parse().unwrap();
        let found = solver.identify(&solver.solve(&curve).unwrap().model().to_string(), None).unwrap();
        assert_eq!(found.level(), (found.genus() > 4).then_some(10_000));
        assert!(found.matches().iter().any(|verification| *verification.curve() == curve), "{label}: {found:?}");
    }
}

#[test]
fn a_bound_on_the_level_is_kept_and_stated() {
    let identify = |bound: i64| Solver::default().identify("y^2 = -2x^6 + 19x^4 - 24x^2 - 169", Some(bound));
    let [below, at] = [25, 26].map(|bound| identify(bound).unwrap());
    assert_eq!((below.level(), matches(&below).len(), matches(&at)), (Some(25), 0, vec!["26".into()]));
    assert!(matches!(identify(1_000_001), Err(Error::OutOfReach(_))));
}
