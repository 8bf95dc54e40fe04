//! What the program prints is read back, and files are read as other programs save them.

mod support;

use support::{output, shimura_with};

#[test]
fn every_format_of_every_kind_of_model_reads_back() {
    for label in ["6/2", "22", "14/7", "15", "35/5", "57", "6.23", "6.23/23 --model canonical", "91/star", "91", "217"]
    {
        let curve = label.split(' ').next().unwrap();
        for format in ["text", "gp", "sage", "magma", "latex"] {
            let printed = output(&format!("equation {label} --format {format}"));
            let run = shimura_with(&["verify", curve, "--file", "-"], printed.as_bytes());
            assert!(run.code == 0 && run.out.starts_with("isomorphic"), "{printed}{}{}", run.out, run.err);
        }
    }
}

#[test]
fn the_output_for_two_curves_is_not_read_as_one() {
    for format in ["text", "gp", "sage", "magma", "latex"] {
        for labels in ["26 35/5", "6/2 26", "26 6/2", "91 6.23"] {
            let printed = output(&format!("equation {labels} --format {format}"));
            let run = shimura_with(&["verify", "26", "--file", "-"], printed.as_bytes());
            assert_eq!(run.code, 2, "{printed}{}", run.out);
        }
    }
}

#[test]
fn a_table_from_a_spreadsheet_gives_its_curves() {
    let table = "\u{feff}Curves to compute;;\r\nd;N;w\r\n6;11;\"2,3\"\r\n;;\r\n21;10;star\r\n";
    let utf16: Vec<u8> = table.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [table.as_bytes(), &utf16] {
        let run = shimura_with(&["equation", "--from", "-", "--format", "json"], bytes);
        let labels: Vec<_> = run.records().iter().map(|record| record["label"].to_string()).collect();
        assert_eq!((run.code, labels.join(" "), &*run.err), (0, r#""6.11/2,3" "21.10/star""#.into(), ""));
    }
    let run = shimura_with(&["equation", "--from", "-"], b"21.1\n");
    assert!(run.code == 0 && run.err.contains("line 1") && run.err.contains("21.10"), "{}", run.err);
}

#[test]
fn an_error_in_a_cell_is_no_comment() {
    for row in ["#DIV/0!,11,2", "6,11,#REF!", "6,#N/A,2"] {
        let table = format!("D,N,W\n{row}\n# NOTE: a comment\n14,1,7\n");
        let run = shimura_with(&["equation", "--from", "-"], table.as_bytes());
        assert!(run.code == 2 && run.err.contains("line 2") && !run.err.contains("line 3"), "{row}: {}", run.err);
        assert!(run.out.starts_with("X_0^14/<w_7>"), "{row}: {}", run.out);
    }
}
