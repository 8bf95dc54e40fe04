//! The commands about maps: `map` and `hecke`.

use shimura::{Format, Solver};

use crate::cli::curves::single;
use crate::cli::formats::{MODELS, one_of};
use crate::cli::options::{ModelArguments, saturating};
use crate::cli::output::Outcome;

/// Compute the map from a curve to a quotient or to a lower level, or the image of a point
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura map 91 91/7
  shimura map 6.5/2,3 6/star --degeneracy 5 --format sage
  shimura map 91/91 91/star --point '(0, 1)'")]
pub struct Map {
    /// The curve to start from, as D[.N][/generators]
    source: String,
    /// The curve to map to, with the same D and a level that divides N
    target: String,
    /// The divisor of the quotient of the levels that names the map [default: the least that has one]
    #[arg(long, short, value_name = "d", value_parser = saturating, allow_negative_numbers = true)]
    degeneracy: Option<i64>,
    /// A rational point of the source, as the text of `cm` writes it: -6/5, infinity, (2, 3) or (0 : 1 : -1)
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    point: Option<String>,
    #[command(flatten)]
    model: ModelArguments,
    /// The form of the output
    #[arg(long, value_parser = one_of(MODELS), default_value_t = Format::Text)]
    format: Format,
}

/// Compute the modular polynomial of a curve that is a line
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  shimura hecke 6/star --prime 5\n  shimura hecke 10/2 --prime 3 --format gp")]
pub struct Hecke {
    /// The curve, as D[.N][/generators]
    label: String,
    /// The degree of the isogenies, a prime that does not divide DN
    #[arg(long, short, value_name = "L", value_parser = saturating, allow_negative_numbers = true)]
    prime: i64,
    /// The form of the output
    #[arg(long, value_parser = one_of(MODELS), default_value_t = Format::Text)]
    format: Format,
}

impl Map {
    pub fn run(&self) -> anyhow::Result<u8> {
        let solver = Solver::new(self.model.options());
        single(&self.source, self.format, |source| {
            let target = self.target.parse()?;
            let point = self.point.as_ref().map(|text| solver.solve(source)?.model().point(text)).transpose()?;
            let map = solver.map(source, &target, self.degeneracy)?;
            match point {
                Some(point) => Outcome::of(&map.at(&point)?, self.format),
                None => Outcome::of(&map, self.format),
            }
        })
    }
}

impl Hecke {
    pub fn run(&self) -> anyhow::Result<u8> {
        single(&self.label, self.format, |curve| Outcome::of(&Solver::default().hecke(curve, self.prime)?, self.format))
    }
}
