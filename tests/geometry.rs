//! Gonality and automorphisms, against the published lists and the laws that they obey.

mod support;

use serde_json::{Value, json};
use shimura::{Curve, Geometry, Morphism, Solver, Status};
use support::{gp, output, shimura};

fn geometry(solver: &Solver, label: &str) -> Geometry {
    solver.geometry(&label.parse().unwrap()).unwrap()
}

fn record(label: &str) -> Value {
    shimura(&format!("info {label} --geometry --format json")).records()[0]["geometry"].clone()
}

#[test]
fn the_curves_of_level_one_are_those_of_the_published_lists() {
    // Ogg's hyperelliptic curves, Rotger's bielliptic ones, and the trigonal ones of Padurariu and Saia, up to D = 130.
    let hyperelliptic = [26, 35, 38, 39, 51, 55, 57, 58, 62, 69, 74, 82, 86, 87, 93, 94, 95, 111, 119];
    let bielliptic = [26, 35, 38, 39, 51, 55, 57, 58, 62, 65, 69, 77, 82, 85, 94, 106, 115, 118, 122, 129];
    let solver = Solver::default();
    for curve in (6..=130).filter_map(|d| Curve::new(d, 1, &[]).ok()).filter(|curve| curve.genus().unwrap() >= 2) {
        let (d, found) = (curve.discriminant(), solver.geometry(&curve).unwrap());
        let geometric = if hyperelliptic.contains(&d) {
            2
        } else if [106, 118].contains(&d) {
            3
        } else {
            4
        };
        assert_eq!(found.geometric_gonality.lower.value.min(4), geometric, "{d}");
        assert_eq!(found.geometric_gonality.upper.value.min(4), geometric, "{d}");
        assert_eq!(found.rational_gonality.upper.value == 2, geometric == 2 && ![57, 82, 93].contains(&d), "{d}");
        let group = found.automorphisms.unwrap();
        assert_eq!((group.order.value, group.bielliptic.value), (Some(4), Some(bielliptic.contains(&d))), "{d}");
    }
}

#[test]
fn a_syzygy_excludes_gonality_four_and_says_what_it_rests_on() {
    for label in ["133", "177", "214"] {
        let lower = geometry(&Solver::default(), label).geometric_gonality.lower;
        assert!(lower.value >= 5 && lower.status == Some(Status::Verified), "{label}: {lower:?}");
    }
}

#[test]
fn a_trigonal_curve_without_a_divisor_of_odd_degree_is_not_trigonal_over_the_rationals() {
    // It has real points, but none of odd degree over Q_2 or Q_5.
    assert_eq!(record("10.27/27")["gonality"], json!({"rational": [4, 4], "geometric": [3, 3]}));
}

#[test]
fn in_genus_zero_and_one_there_is_only_a_gonality() {
    for (label, rational, geometric) in [("6/2", 1, 1), ("6", 2, 1), ("14", 2, 2), ("14/7", 2, 2)] {
        let found = record(label);
        assert_eq!(found["gonality"], json!({"rational": [rational, rational], "geometric": [geometric, geometric]}));
        assert!(found.get("automorphisms").is_none() && found.get("bielliptic").is_none());
    }
}

#[test]
fn the_generators_give_a_group_of_the_stated_order_on_every_kind_of_model() {
    let solver = Solver::default();
    // Two double covers of the line, one of a conic, two fibre products and a plane quartic.
    for label in ["91/91", "15.4/5", "14.17/2", "21.4", "21.4/3", "33.4/3,11"] {
        let group = geometry(&solver, label).automorphisms.unwrap();
        let involutions = solver.solve(&label.parse().unwrap()).unwrap().involutions();
        let generators: Vec<Morphism> = involutions.into_iter().map(|(_, w)| w).chain(group.generators).collect();
        // A matrix is known only up to a scalar.
        let same = |f: &Morphism, g: &Morphism| match (f.matrix().map(<[_]>::concat), g.matrix().map(<[_]>::concat)) {
            (Some(a), Some(b)) => a.iter().zip(&b).all(|(x, y)| a.iter().zip(&b).all(|(u, v)| x * v == y * u)),
            _ => f == g,
        };
        let mut elements = vec![generators[0].compose(&generators[0]).unwrap()];
        for index in 0..group.order.value.unwrap() {
            for generator in &generators {
                let product = elements[index].compose(generator).unwrap();
                elements.extend(elements.iter().all(|known| !same(known, &product)).then_some(product));
            }
        }
        assert!(Some(elements.len()) == group.order.value && elements.len() > group.atkin_lehner, "{label}");
    }
}

#[test]
fn a_large_curve_gets_what_theory_gives_and_a_huge_one_is_refused() {
    let found = record("9998");
    let [least, most] = [0, 1].map(|end| found["gonality"]["rational"][end].as_u64().unwrap());
    assert!(49 < least && least < most && most <= 2 * 417 - 2, "{found}");
    assert_eq!((&found["automorphisms"], &found["bielliptic"]), (&json!("open"), &json!(false)));
    assert_eq!(found["evidence"]["gonality"]["rational"][0]["status"], "proved");
    assert_eq!(shimura("info 999999986 --geometry").code, 3);
}

#[test]
fn gp_has_the_same_answers() {
    let run =
        gp(&format!("{}print([shimurageometry(57), shimurageometry(6), shimurageometry(9998)[3]]);", output("gp")));
    assert_eq!(run.out.trim(), r#"[[[4, 4], [2, 2], 4, 1], [[2, 2], [1, 1]], "open"]"#, "{}", run.err);
}
