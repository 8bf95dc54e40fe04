//! The commands about abelian surfaces: `igusa` and `surface`.

use shimura::{Format, Solver};

use crate::cli::curves::{Curves, single};
use crate::cli::formats::{MODELS, one_of};
use crate::cli::output::Outcome;

/// Compute the map to the moduli of abelian surfaces: four Siegel modular forms for each principal polarisation
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura igusa 14
  shimura igusa 6.5 91 --format json
  shimura igusa 15/star --format gp")]
pub struct Igusa {
    #[command(flatten)]
    curves: Curves,
    /// The form of the output
    #[arg(long, value_parser = one_of(MODELS), default_value_t = Format::Text)]
    format: Format,
}

/// Find the abelian surfaces at a rational point: a curve of genus 2, its obstruction, or two elliptic curves
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura surface 10/star --point -6/5
  shimura surface 6/star --point infinity --format json
  shimura surface 91/star --point '(1, 0)'")]
pub struct Surface {
    /// The curve, as D[.N][/generators]
    label: String,
    /// A rational point of the model that `equation` prints, as -6/5, infinity, (2, 3) or (0 : 1 : -1)
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    point: String,
    /// The form of the output
    #[arg(long, value_parser = one_of(MODELS), default_value_t = Format::Text)]
    format: Format,
}

impl Igusa {
    pub fn run(&self) -> anyhow::Result<u8> {
        let solver = Solver::default();
        self.curves.run(self.format, |curve| Outcome::of(&solver.igusa(curve)?, self.format))
    }
}

impl Surface {
    pub fn run(&self) -> anyhow::Result<u8> {
        let solver = Solver::default();
        single(&self.label, self.format, |curve| {
            // A curve that is refused is refused before its equation is computed.
            solver.polarisations(curve)?;
            let point = solver.solve(curve)?.model().point(&self.point)?;
            Outcome::of(&solver.surfaces(curve, &point)?, self.format)
        })
    }
}
