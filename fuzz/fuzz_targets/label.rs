//! Any text is refused or names a curve, whose canonical label reads back.
#![no_main]

use shimura::Curve;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(curve) = text.parse::<Curve>() {
        assert_eq!(curve.to_string().parse(), Ok(curve));
    }
});
