//! Batches, files, exit codes and limits.

mod support;

use serde_json::json;
use support::{output, shimura, shimura_with};

/// A text as different systems save it.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{feff}{windows}").into_bytes(),
        format!("```text\n{text}```\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("\n# a comment\n% another\n  \n{}\n// the end", text.replace('\n', " \t\n\n")).into_bytes(),
        [b"# Shimura \xe9quations\n", text.trim_end().as_bytes()].concat(),
        utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ]
}

#[test]
fn files_from_any_system_give_the_same_result() {
    let stored = output("equation 26 14/7 --format json");
    for (arguments, text) in [
        (&["equation", "--from", "-"][..], "26\n6.11/2,3\nX_0^{14}/w_7\n"),
        (&["verify", "26", "--file", "-"], "y^2 = -2x^6 + 19x^4\n- 24x^2 - 169\n"),
        (&["verify", "--file", "-"], &stored),
    ] {
        let clean = shimura_with(arguments, text.as_bytes());
        assert_eq!(clean.code, 0);
        for variant in variants(text) {
            let run = shimura_with(arguments, &variant);
            assert_eq!((run.code, &run.out), (0, &clean.out), "{}", run.err);
        }
    }
}

#[test]
fn a_batch_keeps_its_order_and_exits_with_the_lowest_code() {
    let run = shimura("equation 111 9998 6 30 X0(6,11) --format json --jobs 3");
    let seen: Vec<_> = run.records().iter().map(|r| (r["label"].clone(), r["error"]["kind"].clone())).collect();
    let expected =
        [("111", None), ("9998", Some("out-of-reach")), ("6", None), ("30", Some("invalid-input")), ("6.11", None)];
    assert_eq!((run.code, seen), (2, expected.map(|(label, kind)| (json!(label), json!(kind))).to_vec()));
    assert_eq!(run.err.lines().count(), 2, "there is no progress bar in a pipe");
    assert_eq!(
        ["equation 6 9998", "equation 39 --prime 5", "fibre 39 --prime 5", "equation"].map(|line| shimura(line).code),
        [3, 2, 2, 2]
    );
    assert_eq!(shimura_with(&["equation", "--from", "-"], b"# nothing\n").code, 2);
    assert!(shimura_with(&["equation", "--from", "-"], b"6\n\nsix\n").err.starts_with("shimura: line 3: six: "));
}

#[test]
fn past_a_limit_comes_a_refusal() {
    let (huge, nested) = ("7".repeat(400), format!("{}x{}", "(".repeat(50_000), ")".repeat(50_000)));
    for arguments in [
        &["equation", &huge][..],
        &["equation", &format!("6.{huge}")],
        &["equation", "6.1000000007"],
        &["equation", "39", "--digits", "999999999"],
        &["equation", "39", "--digits", &huge],
        &["equation", "838/star", "--digits", "2000"],
        &["equation", "9998"],
        &["equation", "39", "--method", "expansions"],
        &["expansion", "91", "--terms", "100000"],
        &["certificate", "217", "--prove"],
        &["info", "6.100003", "--jacobian"],
        &["identify", "x^5 + 1", "--max-level", &huge],
        &["fibre", "9999998", "--prime", "4999999", "--format", "svg"],
        &["equation", "39", "--jobs", "1000000"],
        &["fibre", "6.10000019", "--prime", "2"],
        &["fibre", "99998", "--prime", "2", "--format", "svg"],
        &["cm", "39", "--disc", &format!("-{huge}")],
        &["cm", "6/star", "--disc", "-9999907"],
        &["list", "--max-level", &huge],
        &["verify", "39", "x^999999999"],
        &["verify", "39", "9^9^9^9"],
        &["verify", "39", "((x + 1)^200)^200"],
        &["verify", "39", "(a + b + c + d + e + f + 1)^200"],
        &["verify", "39", &nested],
        &["verify", "39", &nested[40_000..]],
        &["verify", "39", &"-".repeat(50_000).replace("--", "+-")],
        &["verify", "39", &"7".repeat(2000)],
        &["verify", "6", "y^2 = -x^2 - (2^521 - 1)(2^607 - 1)"],
    ] {
        let run = shimura_with(arguments, b"");
        assert!(run.code == 3 && run.err.len() < 400, "{:.60}: {} {}", arguments.join(" "), run.code, run.err);
    }
    let endless = shimura_with(&["equation", "--from", "-"], &vec![b'6'; 40_000_000]);
    assert!(endless.code == 3 && endless.err.contains("line longer"));
}

#[test]
fn explanations_show_the_values_that_were_used() {
    let worked = output("explain 39");
    for part in [
        "End(O (x)_R S)",
        "thickness 3",
        "discriminant -7",
        "x^4 - x^3 - x^2 + x + 1",
        "3^2 * 13^3",
        "12 candidates",
        "leave 1 equation",
    ] {
        assert!(worked.contains(part), "{part}");
    }
    let raised = output("explain 206 --digits 1 --prime 103");
    for part in ["The graph at 103", ", then 103^", "w_206, discriminant -824", "The twists"] {
        assert!(raised.contains(part), "{part}");
    }
    assert!(raised.contains("From t to x") && raised.contains("in the other direction t = (-x^2 - x - 1)/x"));
    assert!(output("explain 87").contains("lifted from X_0^87/<w_29>"));
}

#[test]
fn an_explanation_defines_what_it_prints_once_and_nothing_else() {
    let terms = |label: &str| -> Vec<String> {
        let record = shimura(&format!("explain {label} --format json")).records().remove(0);
        let terms = record["steps"].as_array().unwrap().iter().flat_map(|step| step["terms"].as_array().unwrap());
        terms.map(|entry| entry["term"].as_str().unwrap().to_owned()).collect()
    };
    let common = ["w_m", "Gross lattice", "CM point", "t", "x, y", "trace formula"];
    for (label, own, foreign) in [
        ("39", &["R", "O", "S", "j, e, I", "Pic(R)", "p[d]", "thickness", "Res", "index form", "r"][..], "tail"),
        ("6.11/2", &["type", "mass formula", "tail", "s", "edge to v (w_m)", "branch locus", "twist"], "thickness"),
    ] {
        let defined = terms(label);
        for term in common.iter().chain(own) {
            assert_eq!(defined.iter().filter(|entry| entry == term).count(), 1, "{label}: {term}");
        }
        assert!(!defined.iter().any(|entry| entry == foreign));
    }
}

#[test]
fn a_table_of_curves_is_read_and_a_doubtful_label_is_warned_of() {
    let run = shimura_with(&["equation", "--from", "-", "--format", "json"], b"D,N,W\n6,11,\"{2,3}\"\n10,1,\n");
    assert_eq!(run.records().iter().map(|r| r["label"].clone()).collect::<Vec<_>>(), ["6.11/2,3", "10"]);
    let run = shimura_with(&["equation", "--from", "-"], b"6\n21.1\n");
    assert!(run.code == 0 && run.err.starts_with("shimura: line 2: warning: 21.1 is read as 21"), "{}", run.err);
}

#[test]
fn the_text_tells_of_proofs_and_of_rational_points() {
    assert!(output("equation 26").contains("a proof is available with --prove"));
    assert!(output("equation 26 --prove").starts_with("X_0^26: genus 2, by the p-adic method, proved"));
    assert!(output("equation 91/star --prove").starts_with("X_0^91/<w_7, w_13>: genus 1, by the expansions, proved"));
    assert!(["39", "91/star"].iter().all(|label| !output(&format!("equation {label}")).contains("--prove")));
    assert!(output("equation 14").contains("no rational point, as there is none over R"));
}

#[test]
fn a_long_list_of_quadrics_stays_within_the_width_of_a_page() {
    let text = output("equation 217 --no-verify");
    assert!(text.contains("P^14, cut out by 78 quadrics") && text.matches(" = 0").count() == 78);
    assert!(text.lines().all(|line| line.len() <= 110));
}

#[test]
fn pictures_have_every_node_and_weierstrass_point() {
    let (svg, dot) = (output("fibre 87 --prime 3 --format svg"), output("fibre 87 --prime 3 --blow-down --format dot"));
    // Twelve points, and two in the legend.
    assert_eq!((svg.matches("<path").count(), svg.matches("<circle").count()), (10, 14));
    assert_eq!((dot.matches(" -- ").count(), dot.matches("-87").count() + dot.matches("-348").count()), (8, 12));
    assert!(!output("fibre 35/5 --prime 5 --format svg").contains("<w_5>"));
}

#[test]
fn the_program_describes_itself() {
    assert!(output("--version").contains("(PARI 2."));
    let (manual, completions) = (output("man"), output("completions bash"));
    for command in [
        "equation",
        "kurihara",
        "explain",
        "fibre",
        "cm",
        "info",
        "list",
        "verify",
        "certificate",
        "gp",
        "expansion",
        "identify",
    ] {
        assert!(output(&format!("help {command}")).contains("Example"));
        assert!(manual.contains(&format!("SHIMURA {}", command.to_uppercase())) && completions.contains(command));
    }
}

#[test]
fn info_and_cm_take_many_curves() {
    for (command, option) in [("info", "--jacobian"), ("cm", "--disc=-4"), ("cm", "--rational")] {
        let alone = |label: &str| shimura_with(&[command, label, option, "--format=json"], b"").out;
        let run = shimura_with(&[command, "14/7", "30", "--from=-", option, "--format=json"], b"6/star\n6.5/2\n");
        assert_eq!((run.code, run.out), (2, ["14/7", "30", "6/star", "6.5/2"].map(alone).concat()));
    }
}

#[test]
fn info_leads_with_the_curve_and_ends_with_one_line_on_the_methods() {
    let expected = "X_0^39, label 39: genus 3, over a star curve of genus 0
  no rational point, as there is none over R
  Atkin-Lehner group of order 4
    w_13 fixes 4 points of discriminant -52
    w_39 fixes 4 points of discriminant -39, 4 points of discriminant -156
    w_3 fixes no point
  quotients of genus 0: 39/39, 39/star
  quotients of genus 1: 39/13
  quotients of genus 2: 39/3
  methods for its equation: index-form, p-adic
";
    assert_eq!(shimura("info 39").out, expected);
    assert!(shimura("info 35/5").out.contains("it has real points"));
    assert!(shimura("info 9998").out.contains("no method gives an equation: "));
}
