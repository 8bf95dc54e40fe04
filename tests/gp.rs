//! The GP scripts and the output for other systems, with the real gp.

mod support;

use support::{gp, output, shimura_with};

/// A line, a conic, an elliptic curve, a quartic, hyperelliptic curves, a cover of a conic and a fibre product.
const KINDS: [&str; 8] = ["6/2", "6", "14/7", "6.5/3", "35", "26", "57", "6.25"];

#[test]
fn table_2_is_cross_checked() {
    let run = gp(&output("gp table2"));
    assert!(run.code == 0 && run.out.ends_with("10 of 10 rows passed\n"), "{}{}", run.out, run.err);
}

#[test]
fn a_certificate_passes_for_every_kind_of_model() {
    for label in KINDS {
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
        .chain(&["206"])
        .flat_map(|label| ["text", "gp", "latex", "sage", "magma"].map(|format| (label, format)));
    for (label, format) in formats {
        let printed = output(&format!("equation {label} --format {format}"));
        let run = shimura_with(&["verify", label, "--file", "-"], printed.as_bytes());
        assert!(run.out.starts_with("isomorphic"), "{printed}{}", run.err);
    }
}
