//! The forms of output that a command offers.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use shimura::Format::{self, Csv, Gp, GpData, Json, Latex, Magma, Sage, Text};

/// For any result.
pub const RECORDS: &[Format] = &[Text, Json, GpData];
/// For results that make a table.
pub const TABLES: &[Format] = &[Text, Json, Csv, GpData];
/// For a model, or for what lives on one.
pub const MODELS: &[Format] = &[Text, Json, Gp, Sage, Magma, Latex, GpData];

/// Reads one of some values, each of which has an entry in the help.
pub fn choice<T: Copy + Send + Sync + 'static>(values: Vec<(T, PossibleValue)>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|(_, entry)| entry.clone())).map(move |name| {
        values.iter().find(|(_, entry)| entry.matches(&name, false)).expect("only these names are let in").0
    })
}

/// Reads the name of one of some formats.
pub fn one_of(formats: &[Format]) -> impl TypedValueParser<Value = Format> + use<> {
    let entry = |format: Format| PossibleValue::new(format.name()).aliases((format == Latex).then_some("tex"));
    choice(formats.iter().map(|&format| (format, entry(format))).collect())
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
