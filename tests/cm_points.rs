//! CM points. Every locus is also checked by the program against Eichler's count.

mod support;

use shimura::{Curve, Error, Integer, Point, Solver};
use support::{checked_cm_orbits, output};

#[test]
fn the_star_curve_of_6_has_the_published_cross_ratio() {
    let (solver, curve) = (Solver::default(), "6/star".parse().unwrap());
    let point = |d: i64| {
        let locus = solver.cm_points(&curve, d).unwrap();
        let [orbit] = locus.points() else { panic!("{d} is rational") };
        orbit.x().map_or([Integer::ONE, Integer::ZERO], |f| [-&f.coefficients()[0], f.coefficients()[1].clone()])
    };
    let gap = |d: i64, e: i64| {
        let ([x, z], [u, w]) = (point(d), point(e));
        x * w - z * u
    };
    // With t(-4) = 0, t(-24) = 1 and t(-3) infinite, t(-19) = -2187/1024.
    assert_eq!(gap(-19, -4) * gap(-24, -3) * 1024, gap(-19, -3) * gap(-24, -4) * -2187);
}

#[test]
fn every_small_locus_is_found_on_every_kind_of_model() {
    let solver = Solver::default();
    let mut found = 0;
    for label in [
        "6",
        "6/2",
        "14/7",
        "14",
        "39",
        "57",
        "6.25",
        "6.25/2,3",
        "15.4/3",
        "15.8/star",
        "10.9/9",
        "1326/17,78",
        "210",
        "65/65",
    ] {
        let curve: Curve = label.parse().unwrap();
        for d in (-200..0).filter(|d: &i64| d.rem_euclid(4) < 2) {
            found += solver.cm_points(&curve, d).unwrap_or_else(|error| panic!("{label} {d}: {error}")).points().len();
        }
    }
    assert!(found > 300);
}

#[test]
fn coordinates_satisfy_the_equation_and_generate_a_subfield_of_the_ring_class_field() {
    let curves = "[[6, 1, []], [14, 1, 7], [39, 1, []], [57, 1, []], [6, 25, 2], [35, 1, 5], [10, 9, 9]]";
    assert!(checked_cm_orbits(curves, -260) > 100);
}

#[test]
fn loci_of_degree_50() {
    for (label, d, degrees) in [
        ("206/star", -9299, vec![50]),
        ("10.69/46", -1832, vec![52, 52]),
        ("39", -5023, vec![50, 50]),
        ("14/7", -3851, vec![50]),
    ] {
        let locus = Solver::default().cm_points(&label.parse().unwrap(), d).unwrap();
        assert_eq!(locus.points().iter().map(|point| point.field().degree()).collect::<Vec<_>>(), degrees);
    }
}

#[test]
fn a_locus_of_too_great_a_height_is_refused() {
    let refusal = Solver::default().cm_points(&"6/star".parse().unwrap(), -216_019).unwrap_err();
    assert!(matches!(&refusal, Error::OutOfReach(reason) if reason.contains("about 2783 digits")), "{refusal}");
}

/// In each of these, digits once passed for numbers that they were not, or the prime chose a sign.
#[test]
fn the_points_depend_on_neither_the_prime_nor_the_digits() {
    for (arguments, prime, expected) in [
        ("10/2 --disc -2628", 5, "16 CM points of discriminant -2628, in 1 Galois orbit"),
        ("15/star --disc -2287", 5, "29 CM points of discriminant -2287, in 1 Galois orbit"),
        ("10/star --disc -728", 5, "6 CM points of discriminant -728, in 1 Galois orbit"),
        ("21.8/7,8 --disc -316", 7, "30 CM points of discriminant -316, in 3 Galois orbits"),
        ("6.133/6,14,38 --rational", 3, "2 rational CM points, of 2 discriminants"),
        ("38.5/10,19 --rational", 19, "discriminant -4\n  (x, y) = (0, 2)"),
        ("91/7 --rational", 13, "1 rational CM point"),
    ] {
        let text = output(&format!("cm {arguments}"));
        assert!(text.contains(expected), "{text}");
        assert_eq!(output(&format!("cm {arguments} --prime {prime} --digits 1")), text);
    }
}

/// The loci include points at infinity, branch points, and points where a formula reads 0/0.
#[test]
fn involutions_permute_each_locus_and_the_star_map_takes_it_to_the_star_curve() {
    let solver = Solver::default();
    for label in ["6", "14/7", "15.2", "26", "35/5", "57", "91/7"] {
        let (curve, star): (Curve, Curve) =
            (label.parse().unwrap(), format!("{}/star", label.split('/').next().unwrap()).parse().unwrap());
        let solution = solver.solve(&curve).unwrap();
        for d in (-60..0).filter(|d: &i64| d.rem_euclid(4) < 2) {
            let [locus, below] = [&curve, &star].map(|curve| solver.cm_points(curve, d).unwrap());
            let has_x = |points: &[Point], image: Point| points.iter().any(|point| point.x() == image.x());
            for point in locus.points() {
                assert!(solution.star_map().is_none_or(|map| has_x(below.points(), map.image(point).unwrap())));
                for (m, w) in solution.involutions() {
                    let image = w.image(point).unwrap();
                    assert!(point.degree() > 12 || w.image(&image).unwrap() == *point, "{label} {d} {m}");
                    assert!(has_x(locus.points(), image), "{label} {d} {m}");
                }
            }
        }
    }
}

#[test]
fn an_empty_locus_has_its_reason() {
    for (arguments, reason) in [
        ("39 --disc -3", "13 divides D and splits"),
        ("39 --disc -63", "3 divides both D and the conductor"),
        ("6.5 --disc -3", "5 divides N and is inert"),
        ("15.2 --disc -3", "above those of discriminant -3 on X_0^15 have discriminant -12"),
        ("10.9 --disc -3", "no optimal embedding into an Eichler order of level 9"),
    ] {
        assert!(output(&format!("cm {arguments}")).contains(reason), "{arguments}");
    }
    for d in [0, 5, -5] {
        assert!(matches!(Solver::default().cm_points(&"39".parse().unwrap(), d), Err(Error::InvalidInput(_))));
    }
}
