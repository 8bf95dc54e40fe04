//! The GP scripts and the output for other systems, with the real gp.

mod support;

use support::{gp, output, shimura_with};

/// A line, a conic, an elliptic curve, a quartic, hyperelliptic curves, a cover of a conic and a fibre product.
const KINDS: [&str; 8] = ["6/2", "6", "14/7", "6.5/3", "35", "26", "57", "6.25"];

/// Curves over a star curve of positive genus: canonical models of genus 7, 3 and 4, and covers of genus 2 and 1.
const EXPANDED: [&str; 5] = ["91", "91/7", "91/13", "91/91", "91/star"];

#[test]
fn table_2_is_cross_checked() {
    let run = gp(&output("gp table2"));
    assert!(run.code == 0 && run.out.ends_with("10 of 10 rows passed\n"), "{}{}", run.out, run.err);
}

#[test]
fn a_certificate_passes_for_every_kind_of_model() {
    for label in KINDS.iter().chain(&EXPANDED).chain(&["6.35/10,21", "6.23/23 --model canonical"]) {
        let run = gp(&output(&format!("certificate {label}")));
        assert!(run.code == 0 && run.out.ends_with("all checks passed\n"), "{label}: {}{}", run.out, run.err);
    }
}

#[test]
fn a_certificate_fails_once_it_is_altered() {
    for (label, line, from, to, failed) in [
        ("39", "\"model\"", "*x^7", "*x^7 + x^3", "smooth"),
        ("39", "\"model\"", "\"f\", ", "\"f\", x + ", "Frobenius"),
        ("39", "\"genus\"", "3", "2", "genus"),
        ("39", "\"involutions\"", "\"m\", 3;", "\"m\", 13;", "involutions"),
        ("39", "\"star_map\"", "\"coefficients\", ", "\"coefficients\", 1 + ", "star line"),
        ("39", "\"index_form\"", "\"disc\", -39", "\"disc\", -55", "stated field"),
        ("39", "\"index_form\"", "[117", "[13", "discriminants and resultants"),
        ("39", "\"index_form\"", "\"infinity\", -7", "\"infinity\", -19", "leading coefficient"),
        ("39", "\"index_form\"", "\"W\", [1]", "\"W\", [1, 3]", "their product"),
        ("39", "\"index_form\"", "\"cover\", ", "\"cover\", 1 + ", "maps to the model"),
        ("6", "\"model\"", "-x^2 - x - 1", "x^2 + x + 1", "places"),
        ("6.5/3", "\"jacobian_model\"", "x^3", "x^3 + 1", "Jacobian"),
        ("57", "\"model\"", "2*x^4 - 6*x^3 + 2*x^2 + 6*x", "-2*x^4 + 6*x^3 - 2*x^2 - 6*x", "Frobenius"),
        ("14/7", "\"model\"", "x^3 + 4*x - 6; \"h\", x + 1", "x^3 + 64*x - 384; \"h\", 2*x + 8", "minimal"),
        ("91", "\"model\"", "\"coefficients\", [", "\"coefficients\", [1 + ", "Hilbert function"),
        ("91", "\"model\"", "\"coefficients\", [", "\"coefficients\", [-", "Hilbert function"),
        ("91", "\"involutions\"", "\"signs\", [", "\"signs\", [-", "signs"),
        ("91/7", "\"model\"", "\"coefficients\", [", "\"coefficients\", [-", "numbers of points"),
        ("91/13", "\"model\"", "\"coefficients\", [", "\"coefficients\", [-", "numbers of points"),
        ("91/7", "\"genus\"", "3", "4", "genus"),
        ("91/7", "\"involutions\"", "\"m\", 13", "\"m\", 7", "signs"),
        ("91/91", "\"model\"", "\"f\", ", "\"f\", 1 + ", "Frobenius"),
    ] {
        let certificate = output(&format!("certificate {label}"));
        let original = certificate.lines().find(|text| text.trim_start().starts_with(line)).unwrap();
        assert!(original.contains(from), "{original}");
        let run = gp(&certificate.replacen(original, &original.replacen(from, to, 1), 1));
        assert!(
            run.code == 1 && run.out.lines().any(|text| text.contains("FAILED") && text.contains(failed)),
            "{from}: {}{}",
            run.out,
            run.err
        );
    }
}

#[test]
fn the_twists_tell_apart_involutions_with_one_trace() {
    // On X_0^6(23)/<w_23> the involutions w_2 and w_3 have the same trace.
    let certificate = output("certificate 6.23/23 --model canonical");
    let exchanged = certificate.replace("\"m\", 2;", "@").replace("\"m\", 3;", "\"m\", 2;").replace('@', "\"m\", 3;");
    let run = gp(&exchanged);
    assert!(
        run.code == 1 && run.out.contains("ok      the signs") && run.out.contains("FAILED  the twist"),
        "{}",
        run.out
    );
}

#[test]
fn an_error_in_gp_is_not_a_wrong_record() {
    let broken = "check_star_map(record) = error(\"a bug in gp\");\nquit(check_status";
    let run = gp(&output("certificate 6/2").replace("quit(check_status", broken));
    assert!(run.code == 2 && run.out.contains("ERROR") && !run.out.contains("wrong"), "{}", run.out);
}

#[test]
fn a_certificate_that_gp_cannot_read_is_not_a_wrong_record() {
    for command in ["certificate 6/2", "certificate 6/2 --prove"] {
        let certificate = output(command);
        let cut_short = &certificate[..certificate.find("quit(check_status").unwrap_or(certificate.len() - 10)];
        for damaged in [&certificate.replacen("[1, 2]", "[1, 2", 1), &format!("{certificate:.1500}"), cut_short] {
            let run = gp(damaged);
            assert_eq!(run.code, 2, "{}{}", run.out, run.err);
        }
    }
}

#[test]
fn a_certificate_of_high_level_runs_or_is_refused() {
    for label in ["6.1001/star", "6.35/2", "6.49/2"] {
        let run = gp(&output(&format!("certificate {label} --model canonical")));
        assert_eq!(run.code, 0, "{label}: {}{}", run.out, run.err);
    }
    let run = support::shimura("certificate 210.43/star");
    assert!(run.code == 3 && run.err.contains("above the limit"), "{}", run.err);
}

#[test]
fn the_library_reaches_the_new_models_and_commands() {
    let script = r#"
        C = shimuraequation(91, 1, 7); P = shimuracm(91, -8, 1, 7)[1][2];
        print([#C, poldegree(C[1]), substvec(C[1], [x0, x1, x2], P) == 0]);
        E = ellinit([0, 1, 1, -7, 5]);
        print(Set([Q[2][1] == oo || ellisoncurve(E, Q[2]) | Q <- shimurarationalcm(91, 1, "star")]));
        print([serprec(form[2], v) | form <- shimuraexpansion(91, 1, 91, 6)]);
        print([A[1..3] | A <- shimurajacobian(91, 1, 7)], shimuraranks(91, 1, 7));
        print(mapget(shimuracurve(26, , , , 1), "status"), " ", #shimuraequation(6, 23, 23, 1));
        print([shimuraverify(F, 91, 1, "star") | F <- [E, [0, 1, 1, 13, 42]]]);
        print([shimuraverify(shimuraequation(D, 1, W), D, 1, W) | D <- [57, 91]; W <- [1, D]]);
        print(shimuraidentify(-2*t^6 + 19*t^4 - 24*t^2 - 169, 100), shimuraidentify(x^5 + x + 3, 100));
        iferr(shimuraverify("'; echo no; '", 6), E, print(component(E, 1)[1]));
        print(shimuraverify(-varlower("'; echo no; '")^2 - 3, 6));"#;
    let run = gp(&(output("gp") + script));
    let expected = [
        "[1, 4, 1]",
        "[1]",
        "[6, 6]",
        r#"[[91, 1, 1], [91, 2, 1]][[1, "proved"], [0, "proved"]]"#,
        "proved 1",
        r#"["isomorphic", "wrong"]"#,
        r#"["isomorphic", "isomorphic", "isomorphic", "isomorphic"]"#,
        r#"[[26, 1, [1], "isomorphic"]][]"#,
        "shimura: an equation must have rational coefficients",
        "isomorphic",
    ];
    assert_eq!(run.out.lines().collect::<Vec<_>>(), expected, "{}", run.err);
}

#[test]
fn pasted_involutions_take_pasted_cm_points_to_points_of_the_curve() {
    let on_cover = "P[2]^2 + subst(C[2], x, P[1]) * P[2] == subst(C[1], x, P[1])";
    for (label, disc, involution, variables, is_on_curve) in [
        ("39", 67, 13, "x, y", on_cover),
        ("91/91", 67, 7, "x, y", on_cover),
        ("14/7", 11, 2, "x, y", "ellisoncurve(C, P)"),
        ("57", 4, 3, "x, y1, y2", "substvec(C, [x, y1, y2], P) == 0"),
        ("91/13", 8, 7, "x0, x1, x2, x3", "substvec(C, [x0, x1, x2, x3], P) == 0"),
    ] {
        let run = gp(&format!(
            "{}{}on(P) = {is_on_curve};\nP = cm_{disc}_1; Q = substvec(w_{involution}, [{variables}], P);\n\
             print([on(P), on(Q), P != Q, on([c + 1 | c <- P])]);",
            output(&format!("equation {label} --format gp")),
            output(&format!("cm {label} --disc -{disc} --format gp"))
        ));
        assert_eq!(run.out, "[1, 1, 1, 0]\n", "{label}: {}", run.err);
    }
}

#[test]
fn the_library_gives_native_values_and_passes_only_integers() {
    let script = r#"
        print(factor(abs(hyperelldisc(shimuraequation(35, 1, 5))))[, 1]~);
        print([shimuraequation(6, 1, "star"), variables(shimuraequation(57)), shimuragenus(91)]);
        print(vecsort([node[3] | node <- shimurafibre(39, 13)[2]]));
        print(shimuracm(39, -7)[1][1]);
        refused(f) = iferr(f(), E, print(component(E, 1)[1], component(E, 1)[2]));
        refused(() -> shimuraequation("39; echo no"));
        refused(() -> shimuraequation(39, 1, ["$(echo no)"]));
        refused(() -> shimuracm(39, x));
        refused(() -> shimuraequation(7));"#;
    let run = gp(&(output("gp") + script));
    let expected = [
        "[5, 7]",
        "[[], [x, y1, y2], 7]",
        "[1, 2, 2, 3]",
        "a^2 - a + 2",
        "shimura: D",
        "shimura: each generator of W",
        "shimura: d",
        "shimura: D must be a product of an even number of distinct primes, but 7 is prime",
    ];
    assert_eq!(run.out.lines().collect::<Vec<_>>(), expected, "{}", run.err);
}

#[test]
fn gp_output_is_ready_to_paste() {
    let pasted: String = KINDS
        .iter()
        .map(|label| output(&format!("equation {label} --format gp")) + "print([#C, variables(C[1..min(#C, 3)])]);\n")
        .collect();
    let run = gp(&pasted);
    let expected = [
        "[0, []]",
        "[2, [x]]",
        "[16, []]",
        "[2, [x]]",
        "[2, [x]]",
        "[2, [x]]",
        "[2, [x, y1, y2]]",
        "[3, [x, y1, y2, y3]]",
    ];
    assert_eq!((run.out.lines().collect::<Vec<_>>(), run.err.as_str()), (expected.to_vec(), ""));
}

#[test]
fn what_is_printed_for_other_systems_reads_back() {
    let formats = KINDS
        .iter()
        .chain(&EXPANDED)
        .chain(&["206", "26 --prove", "91/star --prove", "210/3,10"])
        .flat_map(|label| ["text", "gp", "latex", "sage", "magma"].map(|format| (label, format)));
    for (label, format) in formats {
        let printed = output(&format!("equation {label} --format {format}"));
        let run = shimura_with(&["verify", label.split(' ').next().unwrap(), "--file", "-"], printed.as_bytes());
        assert!(run.out.starts_with("isomorphic"), "{printed}{}", run.err);
    }
    for (label, format) in ["39", "91/7"].iter().flat_map(|label| ["gp", "sage", "magma"].map(|format| (label, format)))
    {
        let printed = output(&format!("cm {label} --disc -67 --format {format}"));
        let run = shimura_with(&["verify", label, "--file", "-"], printed.as_bytes());
        assert!(run.out.starts_with("isomorphic"), "{printed}{}", run.err);
    }
}

#[test]
fn sage_gets_the_points_at_infinity_on_a_second_chart() {
    // X_0^35/<w_5> is y^2 + (x^2 + 1)y = 7x^5 + x^4 - x^3 + x^2 - 5x - 4, and n = 3.
    let sage = output("cm 35/5 --rational --format sage");
    let chart = "C_infinity = HyperellipticCurve(-4*x^6 - 5*x^5 + x^4 - x^3 + x^2 + 7*x, x^3 + x)";
    assert!(sage.contains(chart) && sage.contains("cm_7_1 = C_infinity.change_ring(QQ)([0, 0])"), "{sage}");
    assert_eq!(output("cm 91/91 --rational --format sage").matches("= C_infinity.change_ring(QQ)([0, ").count(), 2);
}
