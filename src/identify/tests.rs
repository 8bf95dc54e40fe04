use super::candidates::Candidates;
use super::search::quotients_of_genus;
use super::*;
use crate::curve::Curve;
use crate::curve::census::Census;
use crate::limits;
use crate::solve::Solver;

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
fn the_gonality_leaves_all_the_quotients_of_low_genus() {
    let mut counts = Vec::new();
    for genus in 0..=2 {
        let Candidates { curves, is_complete } = Candidates::new(genus, limits::LISTED_LEVEL, |_| true);
        assert!(is_complete);
        counts.push(quotients_of_genus(&curves, genus).flatten().filter(|curve| curve.group.rank() > 0).count());
    }
    // Padurariu and Saia find 3,711 with W not trivial.
    assert_eq!(counts.iter().sum::<usize>(), 3711, "{counts:?}");
}

#[test]
fn the_candidates_up_to_a_level_are_those_of_the_census() {
    for genus in [1, 3, 8] {
        let census = Census { max_level: 3000, star_genus: None, genus: Some(genus), quotients: true };
        let expected: Vec<Curve> = census.entries().unwrap().map(|entry| entry.curve).collect();
        let Candidates { curves, is_complete } = Candidates::new(genus, 3000, |_| true);
        assert!(!is_complete && quotients_of_genus(&curves, genus).flatten().eq(expected));
    }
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
        assert_eq!(found.level(), (found.genus() > 4).then_some(limits::IDENTIFIED_LEVEL));
        assert!(found.matches().iter().any(|verification| *verification.curve() == curve), "{label}: {found:?}");
    }
}

#[test]
fn a_bound_on_the_level_is_kept_and_stated() {
    let identify = |bound: i64| Solver::default().identify("y^2 = -2x^6 + 19x^4 - 24x^2 - 169", Some(bound));
    let [below, at] = [25, 26].map(|bound| identify(bound).unwrap());
    assert_eq!((below.level(), matches(&below).len(), matches(&at)), (Some(25), 0, vec!["26".into()]));
    assert!(matches!(identify(limits::LISTED_LEVEL + 1), Err(Error::OutOfReach(_))));
}

#[test]
fn two_quadrics_have_the_points_of_the_covers_that_they_are_read_as() {
    let read = |text: &str| crate::model::given::GivenCurve::read(text).unwrap().equation.unwrap().covers;
    // No cone of the first pencil has a rational line.
    for (covers, quadrics, count) in [
        ("y^2 + x^2 + 3, w^2 + x^2 + 7", "(y - z)^2 + 3(x + w)^2 + 17z^2 + 2w^2, w^2 + (x + w)^2 + 7z^2", 2),
        ("w^2 = 3x^4 + x + 5", "(x + w)z - y^2, (w + y)^2 = 3(x + w)^2 + yz + 5z^2", 1),
    ] {
        let pair = [read(covers), read(quadrics)];
        let counts = |covers| Vec::from_iter(crate::verify::point_counts(covers, [101, 103, 107, 109].into_iter()));
        assert_eq!((pair[1].len(), counts(&pair[1]).len(), counts(&pair[1])), (count, 4, counts(&pair[0])));
    }
}
