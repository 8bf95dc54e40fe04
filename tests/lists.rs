//! Lists of curves, as people and programs write them.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use shimura::{Curve, Error, Listed};

fn listed(text: &str) -> Vec<Listed> {
    Listed::all_in(text).collect()
}

fn labels(text: &str) -> Vec<String> {
    let label = |entry: Listed| entry.curve.unwrap_or_else(|error| panic!("{text}: {error}")).to_string();
    listed(text).into_iter().map(label).collect()
}

#[test]
fn one_list_in_many_layouts() {
    for text in [
        "6.11/2,3\n35/5\n10.13\n",
        "label\n\"6.11/2 3\"\n35 / 5,\n(10, 13)",
        "X0(6,11)/<w_2, w_3>\n35\t/\t5\n\t10.13\t",
        "D,N,W\n6,11,\"{2,3}\"\n35,1,{5}\n10,13,",
        "d;n;w\n6;11;2,3\n35;1;5\n10;13;{}\n;;",
        "My curves, by level\n\nW\tN\tD\tgenus\n<w_2, w_3>\t11\t6\t0\nw5\t\t35\t2\n\t13\t10\t3",
        "sep=,\n\"D\",\"N\",\"W\"\n\"6\",\"11\",\"[1, 2, 3, 6]\"\n35.0,1.0,5.0\n10,13,1",
        "D  N   W\n6  11  {2, 3}\n35 1   5\n10 13",
        "| D | N | W |\n|---|---|:-:|\n| 6 | 11 | 2, 3 |\n| 35 | 1 | 5 |\n| 10 | 13 | |",
        "\\begin{tabular}{lll}\n$D$ & $N$ & $W$ \\\\ \\hline\n6 & 11 & $\\langle w_2, w_3 \\rangle$ \\\\\n\
         35 & 1 & $\\{w_{5}\\}$ \\\\\n10 & 13 & \\\\\n\\end{tabular}",
        "genus,label\n0,\"6.11/2,3\"\n2,35/5\n3,10.13",
        "label,D,N\n\"6.11/2,3\",6,11\n35/5,35,1\n10.13,10,13",
        "[* 6, 11, {2, 3} *],\n[* 35, 1, { IntegerRing() | 5 } *],\n[ 10, 13 ],",
        "curves := [\n  <6,11,{2,3}>, <35, {5}>,\n  <10,13>\n];",
        "L := [* [* 6, 11,\n  { 2, 3 }\n*], [*\n  35,\n  1,\n  { 5 }, 2\n*], [* 10, 13, {} *] *];",
        "Q := Rationals();\nR<x> := PolynomialRing(Q);\nL := [<6, 11, {2, 3}>, <35, {5}>, <10, 13>];",
        "R.<x> = QQ[]\n6.11/2,3\n35/5\n10.13",
        "[(6, 11, [2, 3]), (35, 1, [5]), (10, 13, [])]",
        "['6.11/2,3', '35/5', '10.13']",
        "[\"6.11/2,3\", \"35/5\",\n\"10.13\"\n]",
    ] {
        assert_eq!(labels(text), ["6.11/2,3", "35/5", "10.13"], "{text}");
        assert!(listed(text).iter().all(|entry| entry.warning.is_none()), "{text}");
    }
}

#[test]
fn a_doubtful_line_is_refused_and_the_next_is_read() {
    for (text, next, reason) in [
        ("330/2\t3", "39", "second column"),
        ("210/2 15", "39", "second column"),
        ("X_0^{210}/w_{2} 15", "39", "second column"),
        ("\"330/2\",3", "39", "second column"),
        ("\"330/2\",\"3\"", "39", "second column"),
        ("35 -7", "39", "second column"),
        ("35\t*", "39", "second column"),
        ("6,11", "39", "second column"),
        ("C = X0(6,11)", "39", "expected"),
        ("X_0(26)", "39", "classical modular curve"),
        ("[6, 11, 2]", "39", "a bare third number"),
        ("[6, 11", "39", "expected a row"),
        ("D,N,W\n6,11,2,3", "39,1", "4 cells"),
        ("D N W genus\n6 11 3", "39 1 1 3", "3 cells"),
        ("D,N,W\n6,11,2.3", "39", "expected the end"),
        ("D;N\n1,155;1", "39", "D must be a positive integer"),
        ("label,D,N\n21.1,21,10", "39,39,1", "the label says 21, but the other columns say 21.10"),
    ] {
        let entries = listed(&format!("{text}\n{next}"));
        let [refused, read] = &entries[..] else { panic!("{text}: {entries:?}") };
        assert!(matches!(&refused.curve, Err(Error::InvalidInput(message)) if message.contains(reason)), "{refused:?}");
        assert_eq!((refused.line + 1, &read.curve), (read.line, &"39".parse()), "{text}");
    }
    assert!(listed("D,W,gens\n6,2,3")[0].curve.is_err());
}

#[test]
fn a_lost_zero_or_an_ignored_column_draws_a_warning() {
    let warned = |text: &str| -> Vec<usize> {
        listed(text).iter().filter(|entry| entry.warning.is_some()).map(|entry| entry.line).collect()
    };
    assert_eq!(warned("21\n21.1\n21.10\n21.1/3\n21.11\n21.2\n21.2\n6.5\n6.5"), [2, 7]);
    assert_eq!(warned("label,genus\n21.1,1"), [2]);
    assert_eq!(warned("D,N,H\n6,11,2\n6,13,2"), [2]);
    assert_eq!(warned("D,N,W,H\n21,1,3,2"), [0; 0]);
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(39), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_table_or_a_list_of_rows_reads_back(
        rows in prop::collection::vec((prop::sample::select(vec![6, 35, 210]), 1..200i64, any::<u8>()), 1..6),
        separator in prop::sample::select(vec![",", ";", "\t", " ", " | ", ", "]),
        brackets in prop::sample::select(vec![("[* ", " *],\n"), ("<", ">, "), ("[\n", "\n]\n")]),
    ) {
        let quotient = |(d, n, choice): (i64, i64, u8)| {
            let all = format!("{d}.{n}/star").parse::<Curve>().ok()?.subgroup();
            let generators: Vec<i64> = [0, 2, 4].iter().map(|shift| all[usize::from(choice >> shift) % all.len()]).collect();
            Curve::new(d, n, &generators[usize::from(choice) % 4..]).ok()
        };
        let expected: Vec<Curve> = rows.into_iter().filter_map(quotient).collect();
        let row = |curve: &Curve, separator: &str| {
            let group = format!("{:?}", curve.subgroup()).replace('[', "{").replace(']', "}");
            [curve.discriminant().to_string(), curve.level().to_string(), group].join(separator)
        };
        let table: String = expected.iter().map(|curve| format!("\n{}", row(curve, separator))).collect();
        let list: String = expected.iter().map(|curve| [brackets.0, &row(curve, ", "), brackets.1].concat()).collect();
        for text in [["D", "N", "W"].join(separator) + &table, list] {
            prop_assert_eq!(labels(&text), expected.iter().map(Curve::to_string).collect::<Vec<_>>());
        }
    }
}
