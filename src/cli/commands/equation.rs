//! The commands that compute an equation: `equation`, `kurihara`, `explain` and `certificate`.

use std::path::PathBuf;

use anyhow::Context;
use shimura::{Curve, Error, Format, Reproduction, Result, Solver};

use crate::cli::curves::{Curves, single};
use crate::cli::formats::{MODELS, Records, one_of};
use crate::cli::options::MethodArguments;
use crate::cli::output::{Outcome, Sink};
use crate::cli::resume::{History, Standing};
use crate::cli::runner::{Batch, Task};

/// Compute equations, with the involutions and any map to the star line
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura equation 39 35/5 6.11/2,3
  shimura equation 206 --prove
  shimura equation 91 --format gp
  shimura equation 6.23/23 --model canonical
  shimura list --max-level 5000 --star-genus 0 | shimura equation --from - --format json")]
pub struct Equation {
    #[command(flatten)]
    curves: Curves,
    #[command(flatten)]
    method: MethodArguments,
    /// Skip the independent checks
    #[arg(long)]
    no_verify: bool,
    /// Append JSON results to a file, skip the curves that it has solved, and try its refusals again
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
    /// The form of the output [default: text]
    #[arg(long, value_parser = one_of(MODELS))]
    format: Option<Format>,
}

/// Compute the ten curves of Molina's Table 2, and map each to its printed equation
#[derive(clap::Args)]
#[command(after_help = "Example:\n  shimura kurihara")]
pub struct Kurihara {
    #[command(flatten)]
    output: Records,
}

/// Show a computation step by step, with every intermediate invariant
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura explain 39
  shimura explain 206 --prime 103 --prove
  shimura explain 91/7")]
pub struct Explain {
    /// The curve, as D[.N][/generators]
    label: String,
    #[command(flatten)]
    method: MethodArguments,
    #[command(flatten)]
    output: Records,
}

/// Print a file that checks the equation of a curve in a stock gp, or with --prove repeats its proof
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shimura certificate 91 > 91.gp && gp -q -f 91.gp < /dev/null
  shimura certificate 206 --prove > 206.gp && gp -q -f 206.gp < /dev/null")]
pub struct Certificate {
    /// The curve, as D[.N][/generators]
    label: String,
    #[command(flatten)]
    method: MethodArguments,
}

impl Equation {
    pub fn run(&self) -> anyhow::Result<u8> {
        // 1. The options and the input.
        let mut options = self.method.options();
        options.verify = !self.no_verify;
        options.validate()?;
        let format = match (self.format, &self.resume) {
            (None | Some(Format::Json), Some(_)) => Format::Json,
            (Some(_), Some(_)) => {
                Err(Error::InvalidInput("--resume writes JSON, so it takes no other --format".into()))?
            }
            (format, None) => format.unwrap_or(Format::Text),
        };
        let input = &self.curves.read()?;

        // 2. What is left to do. Earlier failures come last, so that one that stops the program holds up no other.
        let (sink, history) = match &self.resume {
            Some(path) => {
                History::open(path, &options).with_context(|| format!("cannot resume from {}", path.display()))?
            }
            None => (Sink::standard(format), History::default()),
        };
        let standing = |task: &Task<Result<Curve>>| history.standing(&task.label);
        let is_unsolved = |task: &Task<Result<Curve>>| standing(task) != Standing::Solved;
        let count = if history.is_empty() { input.count } else { input.tasks().filter(is_unsolved).count() };
        let rounds = [Standing::Open, Standing::Failed].into_iter().take(if history.is_empty() { 1 } else { 2 });
        let pending = rounds.flat_map(|round| input.tasks().filter(move |task| standing(task) == round));

        let solver = Solver::new(options);
        let work = |task: &Task<Result<Curve>>| {
            let solution = solver.solve(&task.input.clone()?)?;
            if format == Format::Text {
                Ok(Outcome::text(&solver.describe(&solution)))
            } else {
                Outcome::of(&solution, format)
            }
        };
        Batch { threads: input.threads, sink, format, count }.run(pending, work)
    }
}

impl Kurihara {
    pub fn run(&self) -> anyhow::Result<u8> {
        let format = self.output.format;
        let solver = Solver::default();
        let tasks = Reproduction::curves().map(|curve| Task::new(curve.to_string(), curve));
        // Nearly all the time is spent on PARI's one thread.
        Batch { threads: 1, sink: Sink::standard(format), format, count: tasks.len() }
            .run(tasks, |task| Outcome::of(&solver.reproduce(&task.input)?, format))
    }
}

impl Explain {
    pub fn run(&self) -> anyhow::Result<u8> {
        let solver = Solver::new(self.method.options());
        let format = self.output.format;
        single(&self.label, format, |curve| Outcome::of(&solver.solve(curve)?.explanation()?, format))
    }
}

impl Certificate {
    pub fn run(&self) -> anyhow::Result<u8> {
        let solver = Solver::new(self.method.options());
        single(&self.label, Format::Text, |curve| Ok(Outcome::text(&solver.solve(curve)?.certificate()?)))
    }
}
