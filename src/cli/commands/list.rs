//! The command `list`.

use shimura::{Census, CensusEntry};

use crate::cli::formats::Tables;
use crate::cli::meter::Meter;
use crate::cli::options::natural;
use crate::cli::output::{Outcome, Sink};

/// List the curves up to a level, or all those of a genus, one label a line
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura list --max-level 5000 --star-genus 0
  shimura list --genus 2 --quotients --format csv")]
pub struct List {
    /// The bound on DN; a list of one genus or star genus needs none
    #[arg(long, value_name = "B", value_parser = natural, required_unless_present_any = ["genus", "star_genus"])]
    max_level: Option<usize>,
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
    output: Tables,
}

impl List {
    pub fn run(&self) -> anyhow::Result<u8> {
        let mut census = self.max_level.map_or_else(Census::complete, |bound| Census::up_to(bound as i64));
        census.star_genus = self.star_genus;
        census.genus = self.genus;
        census.quotients = self.quotients;
        let meter = Meter::start(1);
        let shares_terminal = Sink::Standard.is_terminal();
        let report = |outcome: &Outcome| {
            let write = || Sink::print(outcome);
            if shares_terminal || outcome.has_message() { meter.suspend(write) } else { write() }
        };
        let entries = census.entries()?;
        meter.suspend(|| Sink::table(self.output.format, CensusEntry::CSV_HEADER))?;
        let mut count = 0;
        for entry in entries {
            report(&Outcome::of(&entry, self.output.format)?)?;
            count += 1;
        }
        if self.max_level.is_none() {
            let remark = format!("the list is complete, for every level: {count} in all");
            report(&Outcome::default().with_message("", "", &remark))?;
        }
        Ok(0)
    }
}
