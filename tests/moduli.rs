//! The maps to the moduli space of abelian surfaces, and the surfaces at points.

mod support;

use serde_json::{Value, json};
use shimura::{Curve, Integer, Model, Options, Solver, Surface, SurfaceKind};
use support::{gp, output, shimura, shimura_with};

fn curve(label: &str) -> Curve {
    label.parse().unwrap()
}

fn surfaces(label: &str, point: &str) -> Vec<Surface> {
    let solver = Solver::default();
    solver.surfaces(&curve(label), &solver.solve(&curve(label)).unwrap().model().point(point).unwrap()).unwrap()
}

/// The output of a script that must succeed, after the functions of `shimura gp`.
fn in_gp(script: &str) -> String {
    let run = gp(&format!("default(recover, 0);\ndefault(parisizemax, 2^28);\n{}{script}", output("gp")));
    assert!(run.code == 0 && !run.err.contains("error"), "{script}\n{}", run.err);
    run.out
}

/// Whether two lists of invariants of some weights are one point, for GP.
const SAME: &str = "same(u, v, w) = matrix(4, 4, i, j, u[i]^w[j] * v[j]^w[i] - v[i]^w[j] * u[j]^w[i]) == 0;\n";

/// The family of Baba and Granath has (J2, J4, J6, J10) = (12(j + 1), 6(j^2 + j + 1), 4(j^3 - 2j^2 + 1), j^3). Its j is
/// infinite at the point of discriminant -3, 0 at that of -4, and -16/27 at that of -24.
#[test]
fn discriminant_6_gives_the_published_family() {
    let script = r#"
        [a, b, c, d] = shimuraigusa(6)[1][3];
        I2 = 8 * d / c; I4 = 4 * a; I6 = (I2 * I4 - 8 * b) / 3;
        J2 = I2 / 8; J4 = (4 * J2^2 - I4) / 96; J6 = (8 * J2^3 - 160 * J2 * J4 - I6) / 576;
        form(d) = my(t = shimuracm(6, d, 1, "star")[1][2][1]); if(t === oo, 1, x - t);
        t = shimuracm(6, -24, 1, "star")[1][2][1];
        j = form(-4) / form(-3); j *= -16/27 / if(t === oo, 1, subst(j, x, t));
        print(same([J2, J4, J6, c], [12 * (j + 1), 6 * (j^2 + j + 1), 4 * (j^3 - 2 * j^2 + 1), j^3], [1, 2, 3, 5]));"#;
    assert_eq!(in_gp(&format!("{SAME}{script}")), "1\n");
}

#[test]
fn every_kind_of_model_has_its_maps() {
    let solver = Solver::default();
    // A line, an elliptic curve, levels, a fibre product, centres at which X10 vanishes, and star genus 1 and 2.
    let counts = [("39", 2), ("57", 1), ("6.5", 1), ("10.19", 1), ("210", 1), ("202", 2), ("91", 3), ("133", 1)];
    for (label, count) in counts {
        let maps = solver.igusa(&curve(label)).unwrap();
        assert_eq!(maps.len(), count, "{label}");
        for map in maps {
            assert_eq!(map.model(), solver.solve(map.curve()).unwrap().model());
            assert!(map.checks().len() == 5 && map.checks().iter().all(|check| check.passed), "{map}");
            assert!(map.functions().iter().flatten().all(|f| f.denominator.to_string() == "1"), "{map}");
            assert_eq!(map.functions().is_none(), map.homogeneous_forms().is_some());
        }
    }
}

/// The trace of psi4 has a critical point at the centre of the series.
#[test]
fn a_coefficient_that_vanishes_does_not_hide_the_period() {
    let maps = Solver::default().igusa(&curve("203/203")).unwrap();
    assert!(!maps.is_empty() && maps.iter().flat_map(|map| map.checks()).all(|check| check.passed));
}

#[test]
fn the_maps_do_not_depend_on_the_prime_or_the_label() {
    let text =
        |options: Options, label: &str| Solver::new(options).igusa(&curve(label)).unwrap().pop().unwrap().to_string();
    for (label, quotient, prime) in [("39", "39/39", 13), ("57", "57/57", 19)] {
        let mut options = Options::default();
        options.prime = Some(prime);
        assert_eq!(text(options, quotient), text(Options::default(), label));
    }
}

#[test]
fn the_forms_have_no_common_factor_on_the_stored_model() {
    let script = r#"
        { foreach([93, 118], D, my([Q, C, J] = shimuraigusa(D)[1], c = [content(content(f)) | f <- J]);
            print1(denominator(c), vecmin(vector(4, k, valuation(c[k], 2) \ [2, 3, 5, 6][k])))) }"#;
    assert_eq!(in_gp(script).trim(), "1010");
    // The text completes the square, and still has integer coefficients.
    assert!(!output("igusa 93").lines().skip(1).any(|line| line.contains('/')));
}

#[test]
fn one_map_gives_the_surfaces_at_many_points() {
    let map = Solver::default().igusa(&curve("10/star")).unwrap().remove(0);
    for point in ["-6/5", "5/49", "infinity"] {
        let own = map.surfaces(&Model::Line.point(point).unwrap()).unwrap();
        assert_eq!(own[0].to_string(), surfaces("10/star", point)[0].to_string());
    }
}

#[test]
fn records_have_the_fields_of_the_manual() {
    let records = shimura("igusa 14 6.25 --format json").records();
    let map = &records[0];
    assert_eq!(
        [&map["label"], &map["W"], &map["polarisation"]],
        [&json!("14/14"), &json!([1, 14]), &json!([5, 4, 12])]
    );
    assert_eq!([&map["model"], &map["status"]], [&json!({"type": "line"}), &json!("verified")]);
    let degree = |name: &str| map[name][0]["coefficients"].as_array().unwrap().len() - 1;
    assert!(degree("psi4") <= 2 && degree("psi6") <= 3 && degree("X10") <= 5 && degree("X12") == 6);
    assert_eq!(records[1]["error"]["kind"], "out-of-reach");

    let kind = |point: &str| {
        let record = shimura(&format!("surface 10/star --point {point} --format json")).records().remove(0);
        assert!(record["igusa_clebsch"].as_array().unwrap().iter().all(Value::is_string));
        ["curve", "no_points_at", "product"].map(|field| !record[field].is_null())
    };
    assert_eq!(
        ["-6/5", "5/49", "infinity"].map(kind),
        [[true, false, false], [false, true, false], [false, false, true]]
    );
}

/// PARI shares no step with the construction: its Frobenius polynomials and minimal discriminants are those of the curve
/// y^2 = x^6 + 5x^5 - 15x^3 + 9x or of a twist.
#[test]
fn a_point_of_discriminant_10_gives_the_known_curve() {
    let script = r#"
        C = shimurasurface(-6/5, 10, 1, "star")[1][4]; f = x^6 + 5*x^5 - 15*x^3 + 9*x;
        traces(C) = [abs(Vec(hyperellcharpoly(Mod(1, p) * C))) | p <- primes([7, 60])];
        least = vecmin([abs(hyperelldisc(hyperellminimalmodel(c * f))) | c <- [1, -1, 2, -2, 3, -3, 5, -5]]);
        print(traces(C) == traces(f), abs(hyperelldisc(C)) == least, normlp(4 * C[1] + C[2]^2) <= 60);"#;
    assert_eq!(in_gp(script), "111\n");
}

/// A product at a CM point has two elliptic curves with multiplication by the field of that point.
#[test]
fn products_have_singular_moduli_also_where_the_forms_vanish() {
    let solver = Solver::default();
    for (label, d, polynomial) in [
        ("6/star", -3, "x^2"),
        ("6/star", -4, "x^2 - 3456x + 2985984"),
        ("10/star", -3, "x^2"),
        ("10/star", -8, "x^2 - 16000x + 64000000"),
        ("15/star", -7, "x^2 + 6750x + 11390625"),
    ] {
        let point = solver.cm_points(&curve(label), d).unwrap().points()[0].clone();
        let surface = solver.surfaces(&curve(label), &point).unwrap().remove(0);
        assert!(matches!(surface.kind(), SurfaceKind::Product(f) if f.to_string() == polynomial), "{surface}");
        assert_eq!(surface.igusa_clebsch(), &[1, 0, 0, 0].map(Integer::from));
    }
}

/// Elliptic points, points at infinity and base points are among the rational CM points.
#[test]
fn every_rational_cm_point_has_a_surface() {
    let solver = Solver::default();
    let mut curves = Vec::new();
    for label in ["15/15", "57/57", "6.5/30", "91/star"] {
        let loci = solver.rational_cm_points(&curve(label)).unwrap();
        for point in loci.iter().flat_map(|locus| locus.points()).take(if label == "91/star" { 1 } else { 6 }) {
            for surface in solver.surfaces(&curve(label), point).unwrap() {
                assert!(!matches!(surface.kind(), SurfaceKind::Undecided(_)), "{surface}");
                if let SurfaceKind::Jacobian(Model::Hyperelliptic { f, h }) = surface.kind() {
                    let list = |f: &shimura::Polynomial| format!("Polrev({:?})", f.coefficients()).replace('"', "");
                    curves.push(format!("[{}, {}]", list(f), list(h)));
                }
            }
        }
    }
    // Each equation is minimal, and each Jacobian is isogenous to a square over F_(p^24).
    let script = "square(C, p) = issquare(charpoly(Mod(x, hyperellcharpoly(Mod(1, p) * C))^24));
        print([C | C <- L, abs(hyperelldisc(hyperellminimalmodel(C))) != abs(hyperelldisc(C)) || !square(C, 1009)]);";
    assert!(curves.len() > 5);
    assert_eq!(in_gp(&format!("L = [{}];\n{script}", curves.join(", "))), "[]\n");
}

#[test]
fn a_conic_is_decided_without_factoring_its_determinant() {
    // That determinant has hundreds of digits here. A quotient by w_D alone has no curve over R.
    for surface in surfaces("95/95", "101/37") {
        assert!(matches!(surface.kind(), SurfaceKind::Obstructed(places) if places[0].is_zero()), "{surface}");
    }
    let far = surfaces("10/star", &format!("{}/{}", Integer::from(7).pow(90) + 2, Integer::from(11).pow(70)));
    assert!(matches!(far[0].kind(), SurfaceKind::Undecided(_)) && !far[0].igusa_clebsch()[3].is_zero());
}

#[test]
fn the_statements_for_gp_run() {
    let script = output("igusa 57 --format gp")
        + &output("igusa 210 --format gp")
        + &output("surface 10/star --point -6/5 --format gp");
    let product = output("surface 10/star --point infinity --format gp");
    let test = "print(igusa_NAME == shimuraigusa(57)[1][3], C_5_0_8 == shimurasurface(-6/5, 10, 1, \"star\")[1][4], poldegree(j_polynomial_5_0_8));";
    let [a, b, c] = Solver::default().polarisations(&curve("57")).unwrap()[0].0;
    assert_eq!(in_gp(&format!("{script}{product}{}", test.replace("NAME", &format!("{a}_{b}_{c}")))), "112\n");
    for (format, word) in [("sage", "lambda x: ["), ("magma", "igusa_5_4_12 := ["), ("latex", "\\psi_4 &=")] {
        assert!(output(&format!("igusa 14 --format {format}")).contains(word));
    }
    assert!(output("surface 10/star --point 5/49 --format latex").contains("over } \\mathbb{R}, \\mathbb{Q}_{3}"));
}

#[test]
fn refusals_name_their_cause() {
    let huge = format!("1/1{}", "0".repeat(900));
    for (arguments, code, cause) in [
        (&["igusa", "6.25"][..], 3, "squarefree"),
        (&["igusa", "9998"], 3, "the limit is 4"),
        (&["igusa", "319/star"], 3, "can need series of"),
        (&["igusa", "85.2/10,17"], 3, "Weierstrass point"),
        (&["igusa", "14/star"], 2, "they live on 14/14"),
        (&["surface", "9998/9998", "--point", "0"], 3, "the limit is 4"),
        (&["surface", "14/star", "--point", "0"], 2, "they live on 14/14"),
        (&["surface", "57/57", "--point", "(5, 5)"], 2, "not on the curve"),
        (&["surface", "10/star", "--point", &huge], 3, "digits"),
    ] {
        let run = shimura_with(arguments, b"");
        assert!(run.code == code && run.err.contains(cause), "{arguments:?}: {}", run.err);
    }
    let elsewhere = Solver::default().surfaces(&curve("57/57"), &Model::Line.point("2").unwrap());
    assert!(matches!(elsewhere, Err(shimura::Error::InvalidInput(_))));
}
