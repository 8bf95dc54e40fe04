use super::*;
use crate::curve::census::Census;
use crate::model::covers::equation::Equation;
use crate::model::covers::function::Function;
use crate::model::covers::tower::Presentation;
use crate::solve::Solver;

/// The name of the check that rejects an equation, if one does.
fn rejected_by(label: &str, equation: &str) -> Option<&'static str> {
    let checks =
        check_model(&label.parse().unwrap(), &Traces::default(), &Equation::read(equation).unwrap().covers).unwrap();
    checks.iter().find(|check| !check.passed).map(|check| check.name)
}

#[test]
fn the_trace_formula_and_riemann_hurwitz_give_one_genus() {
    for entry in (Census { max_level: 1200, star_genus: None, genus: None, quotients: true }).entries().unwrap() {
        assert_eq!(Traces::default().genus(&entry.curve), entry.genus, "{}", entry.curve);
    }
}

#[test]
fn traces_are_those_of_known_elliptic_curves() {
    // 14a has a_3 = -2, a_5 = 0, a_13 = -4, and 91a has a_3 = 0, a_5 = -3.
    let points = |label: &str, p: i64, quadratic: bool| Traces::default().points(&label.parse().unwrap(), p, quadratic);
    assert_eq!(
        [points("14", 3, false), points("14", 5, false), points("14", 13, false), points("14", 3, true)],
        [6, 6, 18, 12]
    );
    assert_eq!([points("91/star", 3, false), points("91/star", 5, false)], [6, 9]);
}

#[test]
fn shared_branch_points_are_counted_on_the_smooth_model() {
    // Both are y^2 = x^5 + 2x^3 + 3x^2 + 6 over the line z^2 = x, in two bases of the characters.
    let f = Polynomial::new([6, 0, 3, 2, 0, 1]);
    let pulled = [f.composed(5, &Polynomial::new([0, 0, 1]), &Polynomial::one())];
    for (p, quadratic) in [(7, false), (7, true), (11, false), (13, true)] {
        let expected = counts::count_points(&pulled, p, quadratic);
        assert_eq!(counts::count_points(&[Polynomial::x(), f.clone()], p, quadratic), expected);
        assert_eq!(counts::count_points(&[&Polynomial::x() * &f, f.clone()], p, quadratic), expected);
    }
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
}

#[test]
fn bad_reduction_is_told_from_a_bad_equation() {
    let bad_primes =
        |text: &str, level: i64| good_reduction::bad_primes(&Equation::read(text).unwrap().covers, level).unwrap();
    let scaled = |scale: &str| format!("-2({scale}x)^6 + 19({scale}x)^4 - 24({scale}x)^2 - 169");
    assert_eq!(bad_primes(&scaled("(15*1000003)"), 26), Some(vec![]));
    assert_eq!(bad_primes(&format!("1000003({})", scaled("7")), 26), Some(vec![1_000_003.into()]));
    assert_eq!(bad_primes("y^2 + y = x^3 - x", 37), Some(vec![]));
    assert_eq!(bad_primes("y^2 = -4x^3 + 4x - 1", 37), Some(vec![2.into()]));
    let twisted = Equation::read(&format!("3({})", scaled("1"))).unwrap().covers;
    assert!(!check_reduction(&"26".parse().unwrap(), &twisted).unwrap().unwrap().passed);
}

#[test]
fn wrong_maps_are_rejected() {
    let solution = Solver::default().solve(&"6.11".parse().unwrap()).unwrap();
    let crate::model::Shape::Covers(form) = &solution.shape else { panic!("6.11 covers a line") };
    let (curve, good) = (solution.curve(), &form.presentation);
    let passes = |involutions: &[_]| maps::check_involutions(curve, &good.covers, involutions).passed;
    assert!(passes(&good.involutions) && !passes(&good.involutions[1..]));
    let mut altered = good.involutions.clone();
    altered[0].1.y[0] = altered[0].1.y[0].plus(&Function::x());
    assert!(!passes(&altered));
    let mut exchanged = good.involutions.clone();
    (exchanged[0].1, exchanged[3].1) = (good.involutions[3].1.clone(), good.involutions[0].1.clone());
    assert!(!passes(&exchanged));

    let star = good.star_map().unwrap();
    let squared = crate::model::covers::function::FunctionField(&good.covers).multiply(star, star).reduced();
    let verdicts =
        [star, &Function::x(), &squared].map(|t| maps::check_star_map(&good.covers, &good.involutions, t).passed);
    assert_eq!(verdicts, [true, false, false]);
}

#[test]
fn hurwitz_class_numbers_obey_the_relation_of_kronecker() {
    for n in (1..400).chain([9_999, 65_536, 100_003]) {
        let sum: i64 = (-2 * n..=2 * n).filter(|s| s * s <= 4 * n).map(|s| traces::hurwitz(4 * n - s * s)).sum();
        assert_eq!(sum, 12 * small::divisors(n).iter().map(|&d| d.max(n / d)).sum::<i64>(), "{n}");
    }
    assert_eq!([3, 7, 23, 27, 163].map(traces::hurwitz), [4, 12, 36, 16, 12]);
}

/// The quotients over a star line up to a level, with their models.
fn presentations(max_level: i64, genera: &[usize]) -> Vec<(Curve, Presentation)> {
    let solver = Solver::default();
    let entries = (Census { max_level, star_genus: Some(0), genus: None, quotients: true }).entries().unwrap();
    let presentation = |curve: &Curve| solver.family(curve).unwrap().normal_form(curve).unwrap().presentation;
    let curves = entries.into_iter().filter(|entry| genera.contains(&entry.genus)).map(|entry| entry.curve);
    curves.map(|curve| (curve.clone(), presentation(&curve))).collect()
}

#[test]
fn the_models_of_genus_one_and_two_have_the_bad_fibres_of_the_graph() {
    for (curve, presentation) in presentations(600, &[1, 2]) {
        let check = check_bad_fibres(&curve, &presentation.covers).unwrap().unwrap();
        assert!(check.passed, "{curve}: {}", check.detail);
    }
}

#[test]
fn the_bad_fibres_tell_apart_curves_with_the_same_point_counts() {
    let passes = |label: &str, equation: &str| {
        assert_eq!(rejected_by(label, equation), None);
        check_bad_fibres(&label.parse().unwrap(), &Equation::read(equation).unwrap().covers).unwrap().unwrap().passed
    };
    let isogenous = ["[0, 1, 1, -7, 5]", "[0, 1, 1, 13, 42]", "[0, 1, 1, -117, -1245]"];
    assert_eq!(isogenous.map(|equation| passes("91/star", equation)), [true, false, false]);
    // The classical curve X_0(26) has a Jacobian that is isogenous to that of X_0^26.
    let genus_two = ["-2x^6 + 19x^4 - 24x^2 - 169", "x^6 - 8x^5 + 8x^4 - 18x^3 + 8x^2 - 8x + 1"];
    assert_eq!(genus_two.map(|equation| passes("26", equation)), [true, false]);
}

#[test]
fn twisted_counts_accept_the_labels_and_reject_an_exchange() {
    let mut rejected_by_counts = 0;
    for (curve, right) in presentations(150, &[1, 2, 3, 5]) {
        let traces = Traces::default();
        let check = |involutions: &[_]| check_labels(&curve, &traces, &right.covers, involutions).unwrap();
        let found = check(&right.involutions);
        assert!(found.passed, "{curve}: {}", found.detail);
        if right.involutions.len() == 3 && found.outcome == Outcome::Passed {
            let mut exchanged = right.involutions.clone();
            (exchanged[0].1, exchanged[1].1) = (right.involutions[1].1.clone(), right.involutions[0].1.clone());
            let found = check(&exchanged);
            assert!(!found.passed, "{curve}");
            rejected_by_counts += usize::from(found.detail.contains("twist"));
        }
    }
    assert!(rejected_by_counts > 5);
}
