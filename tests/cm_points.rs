//! CM points. Every locus is also checked by the program against Eichler's count.

mod support;

use shimura::{Curve, Error, Integer, Solver};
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
fn an_empty_locus_has_its_reason() {
    for (arguments, reason) in [
        ("39 --disc -3", "13 divides D and splits"),
        ("39 --disc -63", "3 divides both D and the conductor"),
        ("6.5 --disc -3", "5 divides N and is inert"),
        ("10.9 --disc -3", "no optimal embedding into an Eichler order of level 9"),
    ] {
        assert!(output(&format!("cm {arguments}")).contains(reason), "{arguments}");
    }
    for d in [0, 5, -5] {
        assert!(matches!(Solver::default().cm_points(&"39".parse().unwrap(), d), Err(Error::InvalidInput(_))));
    }
}
