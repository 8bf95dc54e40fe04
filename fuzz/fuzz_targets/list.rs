//! Any text lists curves and faults in the order of its lines, and the labels of its curves list the same curves.
#![no_main]

use shimura::{Curve, Listed};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let listed = Vec::from_iter(Listed::all_in(text).map(|entry| (entry.line, entry.curve)));
    assert!(listed.is_sorted_by_key(|(line, _)| *line));
    assert!(listed.iter().all(|(line, _)| (1..=text.lines().count()).contains(line)));
    let curves: Vec<Curve> = listed.into_iter().filter_map(|(_, curve)| curve.ok()).collect();
    let labels: String = curves.iter().map(|curve| format!("{curve}\n")).collect();
    assert!(Listed::all_in(&labels).map(|entry| entry.curve).eq(curves.into_iter().map(Ok)));
});
