//! The command `fibre`.

use shimura::Format::{self, Dot, GpData, Json, Svg, Text};
use shimura::SpecialFibre;

use crate::cli::curves::single;
use crate::cli::formats::one_of;
use crate::cli::options::saturating;
use crate::cli::output::Outcome;

/// Show the geometric special fibre at a prime that divides DN once, with its thicknesses
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura fibre 39 --prime 13
  shimura fibre 6.35 --prime 5
  shimura fibre 55 --prime 5 --blow-down --format svg > fibre.svg")]
pub struct Fibre {
    /// The curve, as D[.N][/generators]
    label: String,
    /// A prime that divides D, or that divides N once
    #[arg(long, short, value_name = "P", value_parser = saturating, allow_negative_numbers = true)]
    prime: i64,
    /// Contract the rational components that meet the rest in at most two points
    #[arg(long)]
    blow_down: bool,
    /// The form of the output
    #[arg(long, value_parser = one_of(&[Text, Json, Dot, Svg, GpData]), default_value_t = Text)]
    format: Format,
}

impl Fibre {
    pub fn run(&self) -> anyhow::Result<u8> {
        single(&self.label, self.format, |curve| {
            if self.format == Svg {
                SpecialFibre::require_drawable(curve, self.prime)?;
            }
            Outcome::of(&SpecialFibre::new(curve, self.prime, self.blow_down)?, self.format)
        })
    }
}
