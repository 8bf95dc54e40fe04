//! Any text is refused or gets a verdict, without an internal fault.
#![no_main]

use std::sync::LazyLock;

use shimura::{Error, Solver};

static SOLVER: LazyLock<Solver> = LazyLock::new(Solver::default);

libfuzzer_sys::fuzz_target!(|text: &str| {
    let verdict = SOLVER.verify_json(text).map(|verification| verification.to_string());
    assert!(matches!(verdict, Ok(_) | Err(Error::InvalidInput(_) | Error::OutOfReach(_))), "{verdict:?}");
});
