//! Any text is refused or is a curve, which reads back once printed and gets a verdict without an internal fault.
#![no_main]

use std::sync::LazyLock;

use shimura::{Error, Model, Solver};

static SOLVER: LazyLock<Solver> = LazyLock::new(Solver::default);

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(model) = text.parse::<Model>() {
        let printed: Result<Model, Error> = model.to_string().parse();
        // Forms that define no curve may be refused once they are written out; the target `system` covers forms.
        let is_projective = matches!(model, Model::Canonical { .. });
        assert!(is_projective || matches!(printed, Ok(_) | Err(Error::OutOfReach(_))), "{printed:?}");
        let verdict =
            SOLVER.verify(&"6.17/2".parse().expect("a label"), text).map(|verification| verification.to_string());
        let is_undecided = is_projective && matches!(verdict, Err(Error::InvalidInput(_)));
        assert!(is_undecided || matches!(verdict, Ok(_) | Err(Error::OutOfReach(_))), "{verdict:?}");
    }
});
