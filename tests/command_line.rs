//! Batches, files, exit codes and limits.

mod support;

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use serde_json::json;
use support::{PROGRAM, execute, output, shimura, shimura_with};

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
    let run = shimura("equation 111 91 6 30 X0(6,11) --format json --jobs 3");
    let seen: Vec<_> = run.records().iter().map(|r| (r["label"].clone(), r["error"]["kind"].clone())).collect();
    let expected =
        [("111", None), ("91", Some("out-of-reach")), ("6", None), ("30", Some("invalid-input")), ("6.11", None)];
    assert_eq!((run.code, seen), (2, expected.map(|(label, kind)| (json!(label), json!(kind))).to_vec()));
    assert_eq!(run.err.lines().count(), 2, "there is no progress bar in a pipe");
    assert_eq!(
        ["equation 6 91", "equation 39 --prime 5", "fibre 39 --prime 5", "equation"].map(|line| shimura(line).code),
        [3, 2, 2, 2]
    );
    assert_eq!(shimura_with(&["equation", "--from", "-"], b"# nothing\n").code, 2);
    assert!(shimura_with(&["equation", "--from", "-"], b"6\n\nsix\n").err.starts_with("shimura: line 3: six: "));
}

#[test]
fn a_stopped_batch_resumes() {
    let (file, whole) = (tempfile::NamedTempFile::new().unwrap(), shimura("equation 6 91 10 14 15 --format json").out);
    let resume = || shimura(&format!("equation 6 91 10 14 15 --resume {}", file.path().display()));
    // A finished line is marked, to show that it is not computed again.
    let marked = whole.replacen("verified", "VERIFIED", 1);
    for cut in [marked.find("\"14\"").unwrap(), marked.find('\n').unwrap(), marked.len()] {
        std::fs::write(&file, &marked[..cut]).unwrap();
        assert_eq!((resume().code, std::fs::read_to_string(&file).unwrap()), (3, marked.clone()));
    }
    std::fs::write(&file, "my thesis").unwrap();
    assert_eq!((resume().code, std::fs::read_to_string(&file).unwrap()), (2, "my thesis".into()));
}

#[test]
fn an_interrupt_leaves_whole_lines_and_a_closed_pipe_is_quiet() {
    let labels = output("list --max-level 5000 --star-genus 0").replace('\n', " ").repeat(8);
    for interrupt in [true, false] {
        let mut command = Command::new(PROGRAM);
        command.args(["equation", "--format", "json"]).args(labels.split_whitespace().rev());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut reader, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        reader.read_line(&mut text).unwrap();
        if interrupt {
            assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
            reader.read_to_string(&mut text).unwrap();
        }
        drop(reader);
        let end = child.wait_with_output().unwrap();
        assert_eq!((end.status.code(), end.stderr.len()), ((!interrupt).then_some(0), 0));
        assert!(
            text.ends_with('\n') && text.lines().all(|line| serde_json::from_str::<serde_json::Value>(line).is_ok())
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    for arguments in ["equation 6 10 14", "list --max-level 100", "info 6", "man"] {
        let run = execute(Command::new("sh").args(["-c", &format!("'{PROGRAM}' {arguments} > /dev/full")]), b"");
        assert!(run.code == 4 && run.err.contains("No space left"), "{arguments}: {}", run.err);
    }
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
        &["equation", "2010", "--digits", "2000"],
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
    let endless = shimura_with(&["equation", "--from", "-"], &vec![b'6'; 20_000_000]);
    assert!(endless.code == 3 && endless.err.contains("line longer"));
}

#[test]
fn records_have_the_documented_fields() {
    let record = |line: &str| shimura(&format!("{line} --format json")).records().remove(0);
    assert!(output("equation 35/w5 --format json").starts_with(
        r#"{"schema":1,"label":"35/5","D":35,"N":1,"W":[1,5],"genus":2,"model":{"type":"hyperelliptic","#
    ));
    let fibre = record("fibre 55 --prime 5");
    assert_eq!(
        (&fibre["prime"], &fibre["components"], fibre["nodes"].as_array().unwrap().len()),
        (&json!(5), &json!(4), 6)
    );
    let point = record("cm 6/star --disc -163")["points"][0].clone();
    assert_eq!(
        (&point["degree"], &point["field"], point["x"].as_array().unwrap().len()),
        (&json!(1), &json!(["0", "1"]), 2)
    );
    let info = record("info 39");
    assert_eq!(
        info["involutions"][2],
        json!({"m": 39, "fixed_points": [{"disc": -39, "count": 4}, {"disc": -156, "count": 4}]})
    );
    assert_eq!(record("info 206")["methods"][0]["applies"], false);
    assert_eq!(record("list --max-level 30 --genus 2")["label"], "26");
    let listed = output("list --max-level 10 --quotients --format json");
    assert_eq!(shimura_with(&["equation", "--from", "-", "--format", "json"], listed.as_bytes()).records().len(), 10);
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
    assert!(output("explain 87").contains("lifted from X_0^87/<w_29>"));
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
    for command in ["equation", "kurihara", "explain", "fibre", "cm", "info", "list", "verify", "certificate", "gp"] {
        assert!(output(&format!("help {command}")).contains("Example"));
        assert!(manual.contains(&format!("SHIMURA {}", command.to_uppercase())) && completions.contains(command));
    }
}
