//! The commands about somebody's equation: `verify` and `identify`.

use std::path::{Path, PathBuf};

use shimura::{Curve, Error, Format, Result, Solver, Stored, Verdict, Verification};

use crate::cli::curves::{alone, single};
use crate::cli::formats::Records;
use crate::cli::options::{Jobs, natural};
use crate::cli::output::{Outcome, Sink, exit_code, worse};
use crate::cli::runner::{Batch, Task};

/// Decide whether an equation is a curve, or check stored JSON results afresh
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura verify 26 'y^2 = -2x^6 + 19x^4 - 24x^2 - 169'
  shimura verify 39 --file equation.tex
  shimura verify --file results.jsonl")]
pub struct Verify {
    /// The curve, as D[.N][/generators]; stored results need none
    #[arg(required_unless_present = "file")]
    label: Option<String>,
    /// The equation, in quotes: plain text, TeX, or the syntax of GP, Sage or Magma
    #[arg(allow_hyphen_values = true, conflicts_with = "file")]
    equation: Option<String>,
    /// Read the equation, or JSON results, from a file; - is standard input
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    output: Records,
}

/// Find the Shimura curves that an equation is
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura identify 'y^2 = -2x^6 + 19x^4 - 24x^2 - 169'
  shimura identify '[0, 1, 1, -7, 5]'
  shimura identify --file quartic.txt --max-level 2000")]
pub struct Identify {
    /// The equation, in quotes: plain text, TeX, or the syntax of GP, Sage or Magma
    #[arg(allow_hyphen_values = true, conflicts_with = "file", required_unless_present = "file")]
    equation: Option<String>,
    /// Read the equation from a file; - is standard input
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,
    /// The bound on DN [default: none up to genus 4, and 10000 above]
    #[arg(long, value_name = "B", value_parser = natural)]
    max_level: Option<usize>,
    #[command(flatten)]
    output: Records,
}

/// The text of a file, or else an argument, unless that is the name of a file.
fn given_text(file: Option<&Path>, equation: Option<&str>) -> Result<String> {
    let is_file = |equation: &str| equation.contains('.') && Path::new(equation).is_file();
    match (file, equation) {
        (Some(path), _) => shimura::read_text(path),
        (None, Some(equation)) if !is_file(equation) => Ok(equation.into()),
        (None, _) => Err(Error::InvalidInput("give the equation in quotes, or the name of a file after --file".into())),
    }
}

fn verdict(verification: &Verification, format: Format) -> Result<Outcome> {
    Ok(Outcome::of(verification, format)?.with_code((verification.verdict() == Verdict::Wrong).into()))
}

impl Verify {
    pub fn run(&self) -> anyhow::Result<u8> {
        let format = self.output.format;
        let solver = Solver::default();
        let text = given_text(self.file.as_deref(), self.equation.as_deref())?;
        let Some(records) = Stored::split(&text)? else {
            let advice = "the file holds no JSON results; to verify an equation in it, give the label of its curve";
            let label = self.label.as_ref().ok_or(Error::InvalidInput(advice.into()))?;
            return single(label, format, |curve| verdict(&solver.verify(curve, &text)?, format));
        };

        let other: Option<Curve> = self.label.as_deref().map(str::parse).transpose()?;
        let tasks = records.iter().map(|(place, text)| {
            let stored: Result<Stored> = text.parse();
            let label = stored.as_ref().ok().and_then(Stored::label).unwrap_or_default();
            Task { place: place.clone(), label, input: stored }
        });
        let work = |Task { place, label, input }: &Task<Result<Stored>>| {
            let stored = input.as_ref().map_err(Error::clone)?;
            let Some(error) = stored.error() else {
                return verdict(&solver.verify_stored(stored, other.as_ref())?, format);
            };
            // A stored refusal claims nothing, so it cannot fail.
            Ok(Outcome::failure(format, &format!("{place} holds no equation to check"), label, &error).with_code(0))
        };
        Batch { threads: self.jobs.threads()?, sink: Sink::standard(format), format, count: records.len() }
            .run(tasks, work)
    }
}

impl Identify {
    pub fn run(&self) -> anyhow::Result<u8> {
        let format = self.output.format;
        let text = given_text(self.file.as_deref(), self.equation.as_deref())?;
        alone(Task::new("", text), format, |equation| {
            let found = Solver::default().identify(equation, self.max_level.map(|level| level as i64))?;
            let code = found.undecided().iter().fold(0, |code, (_, error)| worse(code, exit_code(error)));
            let outcome = Outcome::of(&found, format)?.with_code(code);
            // The records are those of the matches alone, so the extent of the search is told beside them.
            Ok(if format == Format::Text { outcome } else { outcome.with_message("", "", &found.summary().join("; ")) })
        })
    }
}
