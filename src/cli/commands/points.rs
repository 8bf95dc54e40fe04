//! The command `points`.

use shimura::Solver;

use crate::cli::curves::Curves;
use crate::cli::formats::Tables;
use crate::cli::options::{ModelArguments, saturating};
use crate::cli::output::{Outcome, Sink};

/// Decide the local points, find the rational points, and prove that they are all where possible
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura points 35/5 14 133/star
  shimura points 91/star --height 100
  shimura list --max-level 200 --genus 2 --quotients | shimura points --from - --format csv")]
pub struct Points {
    #[command(flatten)]
    curves: Curves,
    /// The height of the search: that of x, or of the coordinates on a canonical model
    #[arg(long, value_name = "H", value_parser = saturating, allow_negative_numbers = true)]
    #[arg(default_value_t = shimura::Points::DEFAULT_HEIGHT)]
    height: i64,
    #[command(flatten)]
    model: ModelArguments,
    /// Try to prove each equation; over a star line that is done without asking
    #[arg(long)]
    prove: bool,
    #[command(flatten)]
    output: Tables,
}

impl Points {
    pub fn run(&self) -> anyhow::Result<u8> {
        let mut options = self.model.options();
        options.prove = self.prove;
        options.validate()?;
        shimura::Points::validate_height(self.height)?;
        let (solver, format) = (Solver::new(options), self.output.format);
        Sink::table(format, shimura::Points::CSV_HEADER)?;
        self.curves.run(format, |curve| Outcome::of(&solver.points(curve, self.height)?, format))
    }
}
