use super::*;
use crate::curve::census::Census;
use crate::model::covers::equation::Equation;
use crate::model::covers::function::Function;
use crate::solve::Solver;

#[test]
fn the_trace_formula_and_riemann_hurwitz_give_one_genus() {
    for entry in (Census { max_level: Some(1200), star_genus: None, genus: None, quotients: true }).entries().unwrap() {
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

#[test]
fn the_fibres_at_the_level_reject_a_curve_that_is_right_at_the_primes_of_the_discriminant() {
    let mut genera = Vec::new();
    let solver = Solver::default();
    for entry in (Census { max_level: Some(110), star_genus: Some(0), genus: None, quotients: true }).entries().unwrap()
    {
        let (curve, 1 | 2, 5 | 7 | 11 | 13 | 17) = (&entry.curve, entry.genus, entry.curve.level()) else { continue };
        let covers = solver.solve(curve).unwrap().model().covers();
        let [f] = &covers[..] else { continue };
        if crate::Fibre::new(curve, curve.level()).unwrap().blown_down().nodes().is_empty() {
            continue;
        }
        // Each of these is as close to the curve at the primes of D, and most have another fibre at N.
        let moved = |k: i64| [f + &Polynomial::new([k, k * k]).scaled(&Integer::from(curve.discriminant()).pow(40))];
        let mut checks = (1..5).map(|k| check_bad_fibres(curve, &moved(k)).unwrap().unwrap());
        let fault = checks.find(|check| !check.passed).unwrap_or_else(|| panic!("{curve}"));
        assert!(fault.detail.contains("that of Deligne-Rapoport"), "{curve}: {}", fault.detail);
        genera.push(entry.genus);
    }
    assert!(genera.contains(&1) && genera.contains(&2));
}

#[test]
fn twisted_counts_accept_the_labels_and_reject_an_exchange() {
    let mut rejected_by_counts = 0;
    let solver = Solver::default();
    let entries =
        (Census { max_level: Some(150), star_genus: Some(0), genus: None, quotients: true }).entries().unwrap();
    for curve in entries.into_iter().filter(|entry| [1, 2, 3, 5].contains(&entry.genus)).map(|entry| entry.curve) {
        let right = solver.family(&curve).unwrap().normal_form(&curve).unwrap().presentation;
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
