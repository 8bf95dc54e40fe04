//! The commands about CM points: `cm` and `expansion`.

use shimura::{Format, RationalLoci, Solver};

use crate::cli::curves::{Curves, single};
use crate::cli::formats::{MODELS, Records, one_of};
use crate::cli::options::{ModelArguments, Precision, natural, saturating};
use crate::cli::output::Outcome;

/// Compute the CM points of a discriminant, or the rational ones, with their fields and coordinates
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura cm 39 --disc -7
  shimura cm 6/star --disc -147 --format json
  shimura cm 91/star --rational --format sage")]
pub struct Cm {
    #[command(flatten)]
    curves: Curves,
    /// The discriminant of an imaginary quadratic order, maximal or not
    #[arg(long, short, value_name = "d", value_parser = saturating, allow_negative_numbers = true)]
    #[arg(required_unless_present = "rational")]
    disc: Option<i64>,
    /// The CM points over Q, of every discriminant
    #[arg(long, conflicts_with = "disc")]
    rational: bool,
    #[command(flatten)]
    model: ModelArguments,
    /// The form of the output
    #[arg(long, value_parser = one_of(MODELS), default_value_t = Format::Text)]
    format: Format,
}

/// Expand a basis of the differentials as rational power series at a CM point
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  shimura expansion 91/star\n  shimura expansion 39 --terms 20 --format json")]
pub struct Expansion {
    /// The curve, as D[.N][/generators]
    label: String,
    /// The number of coefficients of each series
    #[arg(long, value_name = "n", value_parser = natural, default_value_t = 10)]
    terms: usize,
    #[command(flatten)]
    precision: Precision,
    #[command(flatten)]
    output: Records,
}

impl Cm {
    pub fn run(&self) -> anyhow::Result<u8> {
        let solver = Solver::new(self.model.options());
        self.curves.run(self.format, |curve| match self.disc {
            Some(discriminant) => Outcome::of(&solver.cm_points(curve, discriminant)?, self.format),
            None => Outcome::of(&RationalLoci { curve, loci: &solver.rational_cm_points(curve)? }, self.format),
        })
    }
}

impl Expansion {
    pub fn run(&self) -> anyhow::Result<u8> {
        let solver = Solver::new(self.precision.options());
        let format = self.output.format;
        single(&self.label, format, |curve| Outcome::of(&solver.expansion(curve, self.terms)?, format))
    }
}
