//! Any text is refused or is a model. A system of forms reads back as itself, whether as equations or as code.
#![no_main]

use shimura::{Error, Model};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let model = text.parse::<Model>();
    assert!(matches!(model, Ok(_) | Err(Error::InvalidInput(_) | Error::OutOfReach(_))), "{model:?}");
    if let Ok(Model::Canonical { equations, .. }) = &model {
        let forms: Vec<String> = equations.iter().map(ToString::to_string).collect();
        for printed in [forms.join(" = 0\n") + " = 0", format!("C := Curve(P, [{}]);", forms.join(",\n"))] {
            // Forms that define no canonical curve may be covers once they are written out, or be refused as such.
            if let Ok(read @ Model::Canonical { .. }) = printed.parse() {
                assert_eq!(Ok(read), model);
            }
        }
    }
});
