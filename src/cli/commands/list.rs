//! The command `list`.

use anyhow::Context;
use shimura::Census;

use crate::cli::UNWRITTEN;
use crate::cli::formats::Records;
use crate::cli::meter::Meter;
use crate::cli::options::natural;
use crate::cli::output::{Outcome, Sink};

/// List the curves up to a level, one label a line
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura list --max-level 5000 --star-genus 0
  shimura list --max-level 300 --genus 2 --quotients")]
pub struct List {
    /// The bound on DN
    #[arg(long, value_name = "B", value_parser = natural)]
    max_level: usize,
    /// Only curves whose quotient by every involution has this genus
    #[arg(long, value_name = "G")]
    star_genus: Option<usize>,
    /// Only curves of this genus
    #[arg(long, value_name = "G")]
    genus: Option<usize>,
    /// List every quotient too
    #[arg(long)]
    quotients: bool,
    #[command(flatten)]
    output: Records,
}

impl List {
    pub fn run(&self) -> anyhow::Result<u8> {
        let mut census = Census::up_to(self.max_level as i64);
        census.star_genus = self.star_genus;
        census.genus = self.genus;
        census.quotients = self.quotients;
        let meter = Meter::start(1);
        let shares_terminal = Sink::Standard.is_terminal();
        for entry in census.entries()? {
            let outcome = Outcome::of(&entry, self.output.format)?;
            let write = || Sink::Standard.report(&outcome);
            if shares_terminal { meter.suspend(write) } else { write() }.context(UNWRITTEN)?;
        }
        Ok(0)
    }
}
