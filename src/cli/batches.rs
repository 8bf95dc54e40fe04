//! The commands that work through many items: `equation`, `kurihara`, `list` and `verify`.

use std::borrow::Cow;

use anyhow::Context;
use serde_json::Value;

use super::UNWRITTEN;
use super::arguments::{EquationArguments, VerifyArguments};
use super::formats::{Format, ModelFormat};
use super::meter::Meter;
use super::output::{Outcome, Sink};
use super::queries::{curve_task, given_text, single};
use super::resume::{History, Standing};
use super::runner::{Batch, Task};
use crate::curve::Curve;
use crate::curve::census::Census;
use crate::error::{Error, Result};
use crate::export::latex;
use crate::export::record::{CensusRecord, ReproductionRecord, SolutionRecord, VerificationRecord};
use crate::export::stored::{Provers, Stored};
use crate::export::systems::System;
use crate::model::Shape;
use crate::progress;
use crate::reading::{files, list};
use crate::solve::kurihara::{Reproduction, TABLE};
use crate::solve::{Method, Options, Solution, Solver, Verdict, Verification};

fn invalid(message: &str) -> anyhow::Result<u8> {
    Err(Error::InvalidInput(message.into()).into())
}

/// The text of a solution, with what is known of the rational points on a torsor.
fn described(solver: &Solver, solution: &Solution) -> String {
    let points = match &solution.shape {
        Shape::Covers(form) if form.model.weierstrass_coefficients().is_none() => {
            solver.rational_points(solution.curve(), form)
        }
        Shape::Covers(_) | Shape::Canonical(_) => Ok(None),
    };
    match points {
        Ok(None) => solution.to_string(),
        Ok(Some(points)) => format!("{solution}\n  {points}"),
        Err(error) => format!("{solution}\n  the rational points are not known: {error}"),
    }
}

fn render(solver: &Solver, solution: &Solution, format: ModelFormat) -> Outcome {
    match format {
        ModelFormat::Text => Outcome::success(described(solver, solution)),
        ModelFormat::Gp => Outcome::success(System::Gp.solution(solution)),
        ModelFormat::Sage => Outcome::success(System::Sage.solution(solution)),
        ModelFormat::Magma => Outcome::success(System::Magma.solution(solution)),
        ModelFormat::Latex => Outcome::success(latex::solution(solution)),
        ModelFormat::Json | ModelFormat::GpData => {
            Outcome::of(format.records(), solution, || SolutionRecord::new(solution))
        }
    }
}

/// The curves of a file, each with the reason why it may not be the one that was meant.
fn listed(text: &str) -> impl Iterator<Item = (Task<Result<Curve>>, Option<String>)> + Send {
    list::curves(text, |line| Stored::parse(line)?.curve()).map(|entry| {
        (Task { place: format!("line {}", entry.line), ..curve_task(&entry.text, entry.curve) }, entry.warning)
    })
}

pub fn equation(arguments: &EquationArguments) -> anyhow::Result<u8> {
    // 1. The options.
    let options = Options { verify: !arguments.no_verify, ..arguments.method.options() };
    options.starting_digits()?;
    let threads = arguments.jobs.threads()?;
    let format = match (arguments.format, &arguments.resume) {
        (None | Some(ModelFormat::Json), Some(_)) => ModelFormat::Json,
        (Some(_), Some(_)) => return invalid("--resume writes JSON, so it takes no other --format"),
        (format, None) => format.unwrap_or(ModelFormat::Text),
    };

    // 2. The input. Its warnings come first, while a long run can still be stopped.
    let file = arguments.from.as_deref().map(files::read_text).transpose()?.unwrap_or_default();
    let mut total = arguments.labels.len();
    for (task, warning) in listed(&file) {
        total += 1;
        if let Some(warning) = warning {
            Sink::Standard.report(&Outcome::default().with_message(&task.place, "warning", &warning))?;
        }
    }
    if total == 0 {
        return invalid("the input holds no label");
    }
    let all = || {
        let named = arguments.labels.iter().map(|label| curve_task(label, label.parse()));
        named.chain(listed(&file).map(|(task, _)| task))
    };

    // 3. What is left to do. Earlier failures come last, so that one that stops the program holds up no other curve.
    let (sink, history) = match &arguments.resume {
        Some(path) => {
            History::open(path, &options).with_context(|| format!("cannot resume from {}", path.display()))?
        }
        None => (Sink::standard(format.records()), History::default()),
    };
    let standing = |task: &Task<Result<Curve>>| history.standing(&task.label);
    let count =
        if history.is_empty() { total } else { all().filter(|task| standing(task) != Standing::Solved).count() };
    let rounds = [Standing::Open, Standing::Failed].into_iter().take(if history.is_empty() { 1 } else { 2 });
    let pending = rounds.flat_map(|round| all().filter(move |task| standing(task) == round));

    let solver = Solver::new(options);
    Batch { threads, sink, format: format.records(), count }
        .run(pending, |task| Ok(render(&solver, &solver.solve(&task.input.clone()?)?, format)))
        .context(UNWRITTEN)
}

pub fn kurihara(format: Format) -> anyhow::Result<u8> {
    let solver = Solver::new(Options { method: Method::IndexForm, ..Options::default() });
    let work = |task: &Task<&'static str>| {
        let row = Reproduction::new(&solver, &task.label, task.input)?;
        Ok(Outcome::of(format, &row, || ReproductionRecord::new(&row)))
    };
    // Nearly all the time is spent on PARI's one thread.
    Batch { threads: 1, sink: Sink::standard(format), format, count: TABLE.len() }
        .run(TABLE.into_iter().map(|(label, text)| Task::new(label, text)), work)
        .context(UNWRITTEN)
}

pub fn list(census: Census, format: Format) -> anyhow::Result<u8> {
    let meter = Meter::start(1);
    let shares_terminal = Sink::Standard.is_terminal();
    progress::stage(|| "computing class numbers".into());
    let entries = census.entries()?;
    progress::stage(|| "going through the discriminants".into());
    for entry in entries {
        progress::advance(entry.curve.discriminant() as usize, census.max_level as usize);
        let write = || Sink::Standard.report(&Outcome::of(format, &entry.curve, || CensusRecord::new(&entry)));
        if shares_terminal { meter.suspend(write) } else { write() }.context(UNWRITTEN)?;
    }
    Ok(0)
}

fn verdict(verification: &Verification, format: Format) -> Outcome {
    Outcome::of(format, verification, || VerificationRecord::new(verification))
        .with_code((verification.verdict() == Verdict::Wrong).into())
}

/// The place where a stored result stands, and its text.
type Placed<'t> = (String, Cow<'t, str>);

/// The records of a file of JSON results; None if the file is an equation.
///
/// They are one a line, unless the file has been reformatted or wrapped in a list.
fn stored_records(text: &str) -> Option<Result<Vec<Placed<'_>>>> {
    let (_, first) = files::content_lines(text).next()?;
    let opening: String =
        files::content_lines(text).flat_map(|(_, line)| line.chars()).filter(|c| !c.is_whitespace()).take(3).collect();
    if !opening.trim_start_matches('[').starts_with("{\"") {
        return None;
    }
    if first.starts_with("{\"") && !first.ends_with([',', '[', '{']) {
        return Some(Ok(files::content_lines(text)
            .map(|(line, record)| (format!("line {line}"), record.into()))
            .collect()));
    }
    let cleaned = files::uncommented(text);
    let values =
        serde_json::Deserializer::from_str(&cleaned).into_iter::<Value>().collect::<serde_json::Result<Vec<Value>>>();
    let records = |values: Vec<Value>| {
        values.into_iter().flat_map(|value| if let Value::Array(entries) = value { entries } else { vec![value] })
    };
    let numbered = |values: Vec<Value>| {
        (1..)
            .zip(records(values))
            .map(|(index, record): (usize, Value)| (format!("record {index}"), record.to_string().into()))
            .collect()
    };
    Some(values.map(numbered).map_err(|error| Error::InvalidInput(format!("not valid JSON: {error}"))))
}

pub fn verify(arguments: &VerifyArguments) -> anyhow::Result<u8> {
    let format = arguments.format.format;
    let solver = Solver::default();
    let text = given_text(arguments.file.as_deref(), arguments.equation.as_deref())?;
    let Some(records) = stored_records(&text).transpose()? else {
        let Some(label) = &arguments.label else {
            return invalid("the file holds no JSON results; to verify an equation in it, give the label of its curve");
        };
        let equation = files::uncommented(&text);
        return single(label, format, |curve| Ok(verdict(&solver.verify(curve, equation.trim_end())?, format)));
    };

    let provers = Provers::default();
    let other: Option<Curve> = arguments.label.as_deref().map(str::parse).transpose()?;
    let task = |(place, text): &Placed<'_>| {
        let stored = Stored::parse(text);
        Task {
            place: place.clone(),
            label: stored.as_ref().ok().and_then(Stored::label).unwrap_or_default(),
            input: stored,
        }
    };
    let work = |Task { place, label, input }: &Task<Result<Stored>>| {
        let stored = input.as_ref().map_err(Error::clone)?;
        Ok(match stored.error() {
            // A stored refusal claims nothing, so it cannot fail.
            Some(error) => {
                Outcome::failure(format, &format!("{place} holds no equation to check"), label, &error).with_code(0)
            }
            None => verdict(&stored.verify(&solver, &provers, other.as_ref())?, format),
        })
    };
    Batch { threads: arguments.jobs.threads()?, sink: Sink::standard(format), format, count: records.len() }
        .run(records.iter().map(task), work)
        .context(UNWRITTEN)
}
