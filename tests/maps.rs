//! Maps between the models, and modular polynomials.

mod support;

use shimura::{Curve, CurveMap, Error, Point, Solver};
use support::{gp, output, shimura};

fn curve(label: &str) -> Curve {
    label.parse().unwrap()
}

fn map(solver: &Solver, source: &str, target: &str, degeneracy: i64) -> CurveMap {
    solver.map(&curve(source), &curve(target), Some(degeneracy)).unwrap_or_else(|error| panic!("{source}: {error}"))
}

fn rational_points(solver: &Solver, curve: &Curve) -> Vec<(i64, Point)> {
    let loci = solver.rational_cm_points(curve).unwrap();
    loci.iter().flat_map(|locus| locus.points().iter().map(|point| (locus.discriminant(), point.clone()))).collect()
}

/// Runs a script after the GP functions of the program, and gives what it prints.
fn in_gp(script: &str) -> String {
    let run = gp(&format!("default(recover, 0);\ndefault(parisizemax, 2^28);\n{}{script}", output("gp")));
    assert_eq!(run.code, 0, "{}{}", run.out, run.err);
    run.out.trim().into()
}

#[test]
fn the_map_of_level_5_is_ramified_only_above_the_elliptic_points() {
    let script = "q = shimuramap([6, 5, [2, 3]], [6, 1, \"star\"])[1]; f = q[1] / q[2];
        fibre(d) = my(t = shimuracm(6, d, 1, \"star\")[1][2][1]); if(t === oo, denominator(f), numerator(f - t));
        shape(g) = my(F = factor(g)); concat([vector(poldegree(F[i, 1]), j, F[i, 2]) | i <- [1..#F~]]);
        print([vecsort(concat(shape(g), if(poldegree(g) < 6, [6 - poldegree(g)], []))) | g <- apply(fibre, [-3, -4, -24])]);";
    // These account for all the 10 zeros of the differential of a function of degree 6.
    assert_eq!(in_gp(script), "[[6], [1, 1, 4], [1, 1, 2, 2]]");
}

#[test]
fn maps_compose() {
    let solver = Solver::default();
    for [(top, first), (middle, second), (bottom, _)] in [
        [("6.35/2", 1), ("6.5/2", 1), ("6/2", 0)],
        [("6.35", 7), ("6.5/6", 5), ("6/6", 0)],
        [("6.25", 5), ("6.5", 5), ("6", 0)],
        [("6.25/2,3", 1), ("6.5/2,3", 5), ("6/star", 0)],
        [("14.9", 1), ("14.3", 3), ("14/7", 0)],
        [("15.4", 2), ("15.2", 1), ("15/3", 0)],
        [("26", 1), ("26/2", 1), ("26/star", 0)],
        [("91", 1), ("91/7", 1), ("91/star", 0)],
        [("91", 1), ("91/91", 1), ("91/star", 0)],
        [("6.35", 5), ("6.7", 1), ("6", 0)],
        [("22.9/11", 3), ("22.3/11", 1), ("22/11", 0)],
        [("14.17/2", 17), ("14/2", 1), ("14/star", 0)],
        [("14.17/2", 1), ("14.17/2,7", 17), ("14/star", 0)],
    ] {
        let composite =
            map(&solver, top, middle, first).morphism().compose(map(&solver, middle, bottom, second).morphism());
        let (composite, direct) = (composite.unwrap(), map(&solver, top, bottom, first * second));
        // Two quotients of forms can differ by the equations.
        if composite.quotients().is_none() {
            assert_eq!(composite, *direct.morphism(), "{top}");
        }
        let mut loci =
            [-67, -43, -148, -232, -19, -11, -35, -15].into_iter().map(|d| solver.cm_points(&curve(top), d).unwrap());
        for point in loci.find(|locus| !locus.points().is_empty()).expect(top).points() {
            assert_eq!(composite.image(point), direct.morphism().image(point), "{top}");
        }
    }
    let star_map = solver.solve(&curve("35/5")).unwrap().star_map().unwrap();
    assert_eq!(*map(&solver, "35/5", "35/star", 1).morphism(), star_map);
}

#[test]
fn rational_cm_points_go_to_cm_points_between_all_kinds_of_model() {
    let solver = Solver::default();
    for (source, target, degeneracy) in [
        ("6.5/30", "6.5/star", 1),
        ("22.9/2,9", "22/2", 3),
        ("6.7/6", "6/6", 7),
        ("6.25/star", "6/star", 5),
        ("91/91", "91/star", 1),
        ("91/7", "91/star", 1),
        ("22.9/18,22", "22.9/star", 1),
        ("38.5/10,19", "38.5/star", 1),
        ("14.9/2,7", "14.3/2,7", 3),
        ("6.29/2,3", "6/star", 29),
    ] {
        let map = map(&solver, source, target, degeneracy);
        let (above, below) = (rational_points(&solver, map.source()), rational_points(&solver, map.target()));
        let index = map.source().level() / map.target().level();
        assert!(!above.is_empty() || index > 1, "{source}");
        for (d, point) in above {
            let image = map.morphism().image(&point).unwrap();
            let is_related = |e: i64| (1..=index).any(|f| index % f == 0 && e * f * f == d);
            assert!(below.iter().any(|(e, point)| is_related(*e) && *point == image), "{source}: {d}");
        }
    }
}

/// The sources are a fibre product, a hyperelliptic curve and a canonical curve. Their CM points need not be rational.
#[test]
fn maps_of_large_degree_take_cm_points_to_cm_points() {
    let solver = Solver::default();
    for (source, degeneracy, degree, d) in
        [("6.55", 5, 288, -19), ("6.137/2,3", 137, 138, -19), ("6.101/2,3", 1, 102, -19)]
    {
        let map = map(&solver, source, "6/star", degeneracy);
        let [above, below] = [map.source(), map.target()].map(|curve| solver.cm_points(curve, d).unwrap());
        assert!(map.degree() == degree && !above.points().is_empty(), "{source}");
        assert!(above.points().iter().all(|point| map.morphism().image(point).unwrap() == below.points()[0]));
    }
}

#[test]
fn a_map_that_does_not_exist_names_one_that_does() {
    for (arguments, code, cause) in [
        ("6.5/star 6/star", 2, "there is a map from 6.5/2,3"),
        ("6.5/2 6/3", 2, "there is a map to 6/star"),
        ("6.25/star 6/star --degeneracy 1", 2, "the one of 5 does"),
        ("6.5 6 --degeneracy 2", 2, "a positive divisor of 5"),
        ("6.5 6.7", 2, "must divide"),
        ("6.251/2,3 6/star", 3, "degree 252"),
        ("6.5 10", 2, "different algebras"),
        ("26 26/2 --point (1,1)", 2, "not on the curve"),
        ("6/2 6/star --point (1,1)", 2, "one fraction"),
        ("91/7 91/star --point (0:0:0)", 2, "not zero"),
        ("6/2 6/star --point 1/0", 2, "must be a fraction"),
    ] {
        let run = shimura(&format!("map {arguments}"));
        assert!(run.code == code && run.err.contains(cause), "{arguments}: {}", run.err);
    }
}

#[test]
fn a_point_is_read_as_it_is_printed() {
    let solver = Solver::default();
    for label in ["6/star", "14/7", "38.5/10,19", "91/7"] {
        let (model, text) = (solver.solve(&curve(label)).unwrap(), output(&format!("cm {label} --rational")));
        let lines = text.split("\ndiscriminant").skip(1).flat_map(|locus| locus.lines().skip(1));
        let read: Vec<Point> = lines.map(|line| model.model().point(line).unwrap()).collect();
        assert!(read.iter().eq(rational_points(&solver, &curve(label)).iter().map(|(_, point)| point)), "{label}");
    }
}

#[test]
fn pasted_maps_take_pasted_points_to_the_target() {
    let lands = "print(0 == Q[2]^2 + subst(D[2], x, Q[1]) * Q[2] - subst(D[1], x, Q[1]));";
    let pasted = |command: &str| output(&format!("{command} --format gp"));
    let script = format!("{}{}Q = call(phi, cm_67_1);\n{lands}", pasted("map 91 91/91"), pasted("cm 91 --disc -67"));
    assert_eq!(in_gp(&script), "1");
    for (labels, arguments, count) in [
        ("91 91/7", "[91], [91, 1, 7]", 7),
        ("91/7 91/star", "[91, 1, 7], [91, 1, \"star\"]", 3),
        ("6.25 6.5", "[6, 25], [6, 5]", 4),
    ] {
        let same = format!(
            "P = primes({count}); f = shimuramap({arguments});
            names = if({count} == 4, [x, y1, y2, y3], shimura_coordinates({count}));
            print(call(phi, P) == [q[1] / q[2] | q <- substvec(f, names, P)]);"
        );
        assert_eq!(in_gp(&format!("{}{same}", pasted(&format!("map {labels}")))), "1");
    }
}

/// The fixed points of the correspondence of l are the CM points whose order has a primitive element of norm l.
#[test]
fn modular_polynomials_are_symmetric_and_have_the_congruence_and_the_cm_roots() {
    let script = r#"
        locus(D, W, d) = vecprod([if(P[2][1] === oo, 1, minpoly(P[2][1])) | P <- shimuracm(D, d, 1, W)]);
        radical(f) = my(g = f / gcd(f, f')); g / pollead(g);
        { foreach([[6, "star", 5], [6, "star", 7], [10, "star", 3], [15, "star", 2], [10, 2, 3], [6, 6, 5], [15, 3, 2], [35, 35, 2]], c,
            my([D, W, l] = c, F = shimurahecke(D, l, 1, W), roots = 1);
            if(F != substvec(F, [x, y], [y, x]), error("symmetry"));
            if(l > 2 && Mod(1, l) * (F - polcoef(polcoef(F, l + 1), 0, y) * (x^l - y) * (x - y^l)) != 0, error("congruence"));
            foreach(if(W === "star", divisors(D), [1, W]), m, for(t = 0, sqrtint(4 * l \ m), my(e = (t * m)^2 - 4 * l * m);
              if(e < 0, fordiv(e, f, if(e % f^2 == 0 && e / f^2 % 4 < 2, roots *= locus(D, W, e / f^2))))));
            if(radical(subst(F, y, x)) != radical(roots), error("roots ", c))) }
        print("ok");"#;
    assert_eq!(in_gp(script), "ok");
    // Its involutions fix every point of the line modulo 5.
    assert!(output("hecke 6.13/78 --prime 5").contains("Kronecker"));
    let same = "print(F == shimurahecke(10, 3, 1, 2));";
    assert_eq!(in_gp(&format!("{}{same}", output("hecke 10/2 --prime 3 --format gp"))), "1");
}

#[test]
fn a_modular_polynomial_needs_a_line_and_a_prime_outside_the_level() {
    let hecke = |label: &str, prime: i64| Solver::default().hecke(&curve(label), prime);
    assert!([3, 4, 1, -5].iter().all(|&l| matches!(hecke("6/star", l), Err(Error::InvalidInput(_)))));
    for (label, prime) in [("6", 5), ("14", 3), ("6/star", 1009)] {
        assert!(matches!(hecke(label, prime), Err(Error::OutOfReach(_))), "{label}");
    }
}
