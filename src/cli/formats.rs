//! The forms of output that a command offers.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use shimura::Format::{self, Csv, Gp, GpData, Json, Latex, Magma, Sage, Text};

/// For any result.
pub const RECORDS: &[Format] = &[Text, Json, GpData];
/// For results that make a table.
pub const TABLES: &[Format] = &[Text, Json, Csv, GpData];
/// For a model, or for what lives on one.
pub const MODELS: &[Format] = &[Text, Json, Gp, Sage, Magma, Latex, GpData];

/// Reads the name of one of some formats.
pub fn one_of(formats: &'static [Format]) -> impl TypedValueParser<Value = Format> {
    let value = |&format: &Format| PossibleValue::new(format.name()).aliases((format == Latex).then_some("tex"));
    PossibleValuesParser::new(formats.iter().map(value)).map(move |name| {
        *formats.iter().find(|format| value(format).matches(&name, false)).expect("only these names are let in")
    })
}

#[derive(clap::Args, Clone, Copy)]
pub struct Records {
    /// The form of the output
    #[arg(long, value_parser = one_of(RECORDS), default_value_t = Text)]
    pub format: Format,
}

#[derive(clap::Args, Clone, Copy)]
pub struct Tables {
    /// The form of the output
    #[arg(long, value_parser = one_of(TABLES), default_value_t = Text)]
    pub format: Format,
}
