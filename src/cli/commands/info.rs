//! The command `info`.

use shimura::Solver;

use crate::cli::curves::Curves;
use crate::cli::formats::Records;
use crate::cli::output::Outcome;

/// Show the genus, the real points, the involutions, the quotients, and the rational points in genus 1
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  shimura info 6.11/2\n  shimura info 91 --jacobian\n  shimura info 133 --geometry")]
pub struct Info {
    #[command(flatten)]
    curves: Curves,
    /// Also decompose the Jacobian up to isogeny
    #[arg(long)]
    jacobian: bool,
    /// Also bound the gonality, and find the automorphisms over Q
    #[arg(long)]
    geometry: bool,
    #[command(flatten)]
    output: Records,
}

impl Info {
    pub fn run(&self) -> anyhow::Result<u8> {
        let solver = Solver::default();
        self.curves.run(self.output.format, |curve| {
            let mut info = solver.info(curve)?;
            info.jacobian = self.jacobian.then(|| solver.jacobian(curve)).transpose()?;
            info.geometry = self.geometry.then(|| solver.geometry(curve)).transpose()?;
            Outcome::of(&info, self.output.format)
        })
    }
}
