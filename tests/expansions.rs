//! The curves over a star curve of positive genus. Every model is also checked by the program against the trace formula.

mod support;

use shimura::{Curve, Error, Method, Model, ModelChoice, Options, Solution, Solver, Status};
use support::{checked_cm_orbits, gp, output, shimura, shimura_with};

fn solve(label: &str) -> Solution {
    Solver::default().solve(&label.parse().unwrap()).unwrap_or_else(|error| panic!("{label}: {error}"))
}

/// The numbers of quadrics, cubics and quartics.
fn degrees(model: &Model) -> [usize; 3] {
    let Model::Canonical { equations, .. } = model else { panic!("{model} is not canonical") };
    [2, 3, 4].map(|degree| equations.iter().filter(|form| form.degree() == degree).count())
}

/// The size of the largest coefficient.
fn height(model: &Model) -> i64 {
    let Model::Canonical { equations, .. } = model else { panic!("{model} is not canonical") };
    equations.iter().flat_map(|form| form.terms()).map(|(_, c)| i64::try_from(c).unwrap().abs()).max().unwrap()
}

#[test]
fn every_quotient_of_genus_at_most_2_is_found_and_passes_the_checks() {
    let listed =
        [1, 2].map(|genus| shimura(&format!("list --max-level 20000 --quotients --genus {genus} --format json")));
    let curves = listed.iter().flat_map(|run| run.records()).filter(|curve| curve["star_genus"] != 0);
    let labels: String = curves.map(|curve| format!("{}\n", curve["label"].as_str().unwrap())).collect();
    let run = shimura_with(&["equation", "--from", "-", "--format", "json"], labels.as_bytes());
    assert_eq!((run.code, run.err.as_str(), run.records().len()), (0, "", 821));
    for record in run.records() {
        assert!(record["status"] == "verified" && record["model"]["type"] == "hyperelliptic", "{record}");
        assert_eq!(record["checks"].as_array().unwrap().last().unwrap()["name"], "bad fibres", "{record}");
    }
}

#[test]
fn the_star_curve_of_91_is_the_published_curve_of_its_isogeny_class() {
    let solution = solve("91/star");
    assert_eq!(solution.model().to_string(), "y^2 + y = x^3 + x^2 - 7x + 5");
    assert_eq!((solution.method(), solution.status()), (Method::Expansions, Status::Verified));
}

#[test]
fn each_kind_of_curve_gets_its_kind_of_model() {
    for (label, expected) in [
        ("91/7", [0, 0, 1]),
        ("91/13", [1, 1, 0]),
        ("91", [10, 0, 0]),
        ("217", [78, 0, 0]),
        // Trigonal curves, or plane quintics.
        ("177/59", [3, 2, 0]),
        ("411/411", [6, 3, 0]),
    ] {
        assert_eq!(degrees(solve(label).model()), expected, "{label}");
    }
    // A double cover of a conic without points.
    assert!(matches!(solve("14.17/2").model(), Model::FibreProduct { f } if f.len() == 2 && f[0].degree() == 2));
    for (label, genus) in [("145/145", 3), ("46.9/9,46", 4)] {
        let solution = solve(label);
        assert!(matches!(solution.model(), Model::Hyperelliptic { .. }) && solution.genus() == genus, "{label}");
    }
}

#[test]
fn many_copies_of_one_old_form_are_told_apart() {
    let mut options = Options::default();
    options.verify = false;
    let solution = Solver::new(options).solve(&"15.64/64".parse().unwrap()).unwrap();
    assert_eq!(degrees(solution.model()), [31 * 30 / 2, 0, 0]);
}

#[test]
fn the_canonical_model_is_given_over_a_star_line_on_request() {
    let mut options = Options::default();
    options.model = ModelChoice::Canonical;
    let model = |label: &str| Solver::new(options.clone()).solve(&label.parse().unwrap()).unwrap().model().clone();
    assert_eq!([degrees(&model("6.23/23")), degrees(&model("6.23"))], [[0, 0, 1], [3, 0, 0]]);
    for label in ["6", "14", "39", "57", "10.9/9"] {
        assert_eq!(model(label), *solve(label).model(), "{label} has no canonical model");
    }
}

#[test]
fn models_are_small_and_smooth_at_the_odd_primes_outside_the_level() {
    // At 3 or at a prime of the CM discriminant, the periods alone give a singular model for some of these.
    let labels = "33.16/star 51.8/3,8 14.53/7,106 22.25/11,50 115.4/5,92 14.31/31 221.2/star 413.2/star 95.4/5,76";
    // The first four of these are mended by their own equations, and the others are bielliptic.
    for label in labels.split(' ').chain([
        "55.4/11,20",
        "111.4/3,148",
        "129.4/3,172",
        "119.4/17,28",
        "26.19/13,19",
        "38.21/3,7,19",
    ]) {
        let solution = solve(label);
        assert!(height(solution.model()) < 100, "{solution}");
        let smoothness = solution.checks().iter().find(|check| check.name == "smoothness").unwrap();
        assert!(!smoothness.detail.contains("left out"), "{label}: {}", smoothness.detail);
    }
}

#[test]
fn a_quartic_far_from_minimal_is_reduced() {
    // In the lattice of the periods it has coefficients of seven digits.
    assert!(height(solve("21.20/5,7,12").model()) < 1000);
}

#[test]
fn smoothness_is_shown_where_the_prime_field_has_no_general_map_to_a_line() {
    // The last two are the Hermitian quartic modulo 3.
    for label in ["205/star", "302/302", "505/star", "703/star", "145.4/4,29", "391/star", "46.11/22,23"] {
        let solution = solve(label);
        let smoothness = solution.checks().iter().find(|check| check.name == "smoothness").unwrap();
        assert!(smoothness.passed && !smoothness.detail.contains("left out"), "{label}: {}", smoothness.detail);
    }
}

#[test]
fn the_model_depends_on_neither_prime_nor_precision() {
    for label in
        "91 91/7 91/13 91/91 91/star 145/145 177/59 14.17/2 221.2/star 21.8/3 33.16/star 51.20/star 143.4/star 210.11/star".split(' ').chain(["10.91/13,35", "15.28/3,140", "34.15/5,6,17"])
    {
        let curve: Curve = label.parse().unwrap();
        let expected = solve(label).to_json();
        let primes = (2..30).filter(|&p| curve.discriminant() % p == 0 && (2..p).all(|q| p % q != 0));
        for (prime, digits) in primes.map(|p| (Some(p), Some(1))).chain([(None, Some(60))]) {
            let mut options = Options::default();
            (options.prime, options.digits) = (prime, digits);
            assert_eq!(Solver::new(options).solve(&curve).unwrap().to_json(), expected, "{label} {prime:?} {digits:?}");
        }
    }
}

#[test]
fn cm_points_lie_on_the_model_and_generate_a_subfield_of_the_ring_class_field() {
    let curves = r#"[[91, 1, "star"], [91, 1, 91], [91, 1, 7], [91, 1, []], [145, 1, 145], [21, 8, [3, 7]]]"#;
    assert!(checked_cm_orbits(curves, -70) > 30);
}

#[test]
fn the_rational_cm_points_are_those_of_degree_1() {
    let solver = Solver::default();
    for label in ["91/star", "91/7", "6.5/2,3"] {
        let curve: Curve = label.parse().unwrap();
        let rational = |d: &i64| solver.cm_points(&curve, *d).unwrap().points().iter().any(|point| point.degree() == 1);
        let expected: Vec<i64> = (-120..0).rev().filter(|d: &i64| d.rem_euclid(4) < 2).filter(rational).collect();
        let loci = solver.rational_cm_points(&curve).unwrap();
        let found: Vec<i64> = loci.iter().map(|locus| locus.discriminant()).filter(|&d| d >= -120).collect();
        assert!(!expected.is_empty() && found == expected, "{label}: {found:?} {expected:?}");
    }
}

#[test]
fn the_printed_series_satisfy_an_equation_of_the_curve() {
    let script = r#"
        F = [if(f[1] == 1, 1, quadgen(4 * f[1])) * f[2] | f <- shimuraexpansion(91, 1, 7, 24)];
        M = concat([[x^i * y^j * z^(4 - i - j) | j <- [0..4 - i]] | i <- [0..4]]);
        K = matker(matconcat([Colrev(truncate(substvec(m, [x, y, z], F) + O(v^24)), 24) | m <- M]));
        quartic = M * real(K[, 1]);
        print(#K, " ", shimuraverify(quartic, 91, 1, 7), " ", shimuraverify(subst(quartic, z, -z) + x^4, 91, 1, 7));"#;
    let run = gp(&(output("gp") + script));
    assert_eq!(run.out, "1 isomorphic wrong\n", "{}", run.err);
}

#[test]
fn a_refusal_comes_with_its_cause() {
    let refusal = Solver::default().solve(&"9998".parse().unwrap()).unwrap_err();
    assert!(matches!(&refusal, Error::OutOfReach(reason) if reason.contains("above the limit of 40")), "{refusal}");
    for (arguments, cause) in [
        ("expansion 143.4/star", "need a rational CM point"),
        ("expansion 91 --terms 201", "above the limit of 200"),
        ("equation 39 --method expansions", "39 has none"),
    ] {
        let run = shimura(arguments);
        assert!(run.code == 3 && run.err.contains(cause), "{arguments}: {}", run.err);
    }
}
