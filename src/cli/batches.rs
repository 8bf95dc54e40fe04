//! The commands that work through many items: `equation`, `kurihara` and `verify`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

use anyhow::Context;
use serde_json::Value;

use super::arguments::{EquationArguments, EquationFormat, Format, Jobs, VerifyArguments};
use super::output::{Outcome, Sink, worse};
use super::runner::{Batch, guarded, report};
use super::single;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::export::formula::count;
use crate::export::{json, stored, systems};
use crate::limits;
use crate::reading::files;
use crate::reading::typography::excerpt;
use crate::solve::kurihara::{Reproduction, TABLE};
use crate::solve::{Method, Options, Solution, Solver, Verdict, Verification};

fn threads(jobs: &Jobs) -> Result<usize> {
    match jobs.jobs {
        Some(threads) if threads > limits::JOBS => {
            fail!(OutOfReach, "the number of jobs is above the limit of {}", limits::JOBS)
        }
        Some(threads) => Ok(threads),
        None => Ok(std::thread::available_parallelism().map_or(1, usize::from)),
    }
}

/// The curve of a label, or of a line that `list --format json` wrote, and the label under which it is reported.
fn named_curve(text: &str) -> (String, Result<Curve>) {
    let curve = if text.starts_with("{\"") {
        stored::parse(text).and_then(|record| stored::curve(&record))
    } else {
        text.parse()
    };
    (curve.as_ref().map_or_else(|_| excerpt(text), Curve::to_string), curve)
}

fn render(solution: &Solution, format: EquationFormat) -> Outcome {
    match format {
        EquationFormat::Gp => Outcome::success(systems::gp(solution)),
        EquationFormat::Sage => Outcome::success(systems::sage(solution)),
        EquationFormat::Magma => Outcome::success(systems::magma(solution)),
        EquationFormat::Latex => Outcome::success(systems::latex(solution)),
        _ => Outcome::of(format.records(), solution, || json::solution(solution)),
    }
}

pub fn equation(arguments: &EquationArguments) -> anyhow::Result<u8> {
    let options = Options { verify: !arguments.no_verify, ..arguments.method.options() };
    let (threads, _) = (threads(&arguments.jobs)?, options.starting_digits()?);
    let format = match (arguments.format, &arguments.resume) {
        (None | Some(EquationFormat::Json), Some(_)) => EquationFormat::Json,
        (Some(_), Some(_)) => {
            return Err(Error::InvalidInput("--resume writes JSON, so it takes no other --format".into()).into());
        }
        (format, None) => format.unwrap_or(EquationFormat::Text),
    };
    let file = arguments.from.as_deref().map(files::read_text).transpose()?.unwrap_or_default();
    if arguments.labels.is_empty() && files::content_lines(&file).next().is_none() {
        return Err(Error::InvalidInput("the input holds no label".into()).into());
    }
    let (sink, finished) = match &arguments.resume {
        Some(path) => Sink::resume(path).with_context(|| format!("cannot resume from {}", path.display()))?,
        None => (Sink::Standard, HashMap::new()),
    };

    let all = || arguments.labels.iter().map(|label| (0, label.as_str())).chain(files::content_lines(&file));
    let earlier_code =
        |text: &str| if finished.is_empty() { None } else { finished.get(&named_curve(text).0).copied() };
    let pending = || all().filter(|(_, text)| earlier_code(text).is_none());
    let solver = Solver::new(options);
    let work = |(line, text): (usize, &str)| {
        let (label, curve) = named_curve(text);
        let place = if line > 0 { format!("line {line}") } else { String::new() };
        guarded(|| Ok(render(&solver.solve(&curve?)?, format)))
            .unwrap_or_else(|error| Outcome::failure(format.records(), &place, &label, &error))
    };
    let code = Batch { threads, sink, spaced: format.records() == Format::Text }
        .run(pending().count(), pending(), work)
        .context(super::UNWRITTEN)?;
    let earlier: Vec<u8> = all().filter_map(|(_, text)| earlier_code(text)).filter(|&code| code > 0).collect();
    let message =
        (!earlier.is_empty()).then(|| format!("shimura: the file already held {}", count(earlier.len(), "error")));
    Ok(report(&mut Sink::Standard, Outcome { result: None, message, code: earlier.into_iter().fold(code, worse) })?)
}

pub fn kurihara(format: Format) -> anyhow::Result<u8> {
    let solver = Solver::new(Options { method: Method::IndexForm, ..Options::default() });
    let work = |(label, text): (&str, &'static str)| {
        let row = guarded(|| {
            Reproduction::new(&solver, label, text).map(|row| Outcome::of(format, &row, || json::reproduction(&row)))
        });
        row.unwrap_or_else(|error| Outcome::failure(format, "", label, &error))
    };
    // Nearly all the time is spent on PARI's one thread.
    Batch { threads: 1, sink: Sink::Standard, spaced: format == Format::Text }
        .run(TABLE.len(), TABLE.into_iter(), work)
        .context(super::UNWRITTEN)
}

fn verdict(verification: &Verification, format: Format) -> Outcome {
    Outcome {
        code: u8::from(verification.verdict() == Verdict::Wrong),
        ..Outcome::of(format, verification, || json::verification(verification))
    }
}

/// The place where a stored result stands, and its text.
type Record<'t> = (String, Cow<'t, str>);

/// The records of a file of JSON results; None if the file is an equation.
///
/// They are one a line, unless the file has been reformatted or wrapped in a list.
fn stored_records(text: &str) -> Option<Result<Vec<Record<'_>>>> {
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
    let (format, solver) = (arguments.format.format, Solver::default());
    let is_file = |equation: &String| equation.contains('.') && Path::new(equation).is_file();
    if arguments.file.is_none() && arguments.equation.as_ref().is_none_or(is_file) {
        return Err(
            Error::InvalidInput("give the equation in quotes after the label, or a file after --file".into()).into()
        );
    }
    let text = arguments
        .file
        .as_deref()
        .map(files::read_text)
        .transpose()?
        .or_else(|| arguments.equation.clone())
        .unwrap_or_default();
    let Some(records) = stored_records(&text).transpose()? else {
        let Some(label) = &arguments.label else {
            return Err(Error::InvalidInput(
                "the file holds no JSON results; to verify an equation in it, give the label of its curve".into(),
            )
            .into());
        };
        let equation = files::uncommented(&text);
        return single(label, format, |curve| Ok(verdict(&solver.verify(curve, equation.trim_end())?, format)));
    };

    let other: Option<Curve> = arguments.label.as_deref().map(str::parse).transpose()?;
    let work = |(place, text): &Record<'_>| {
        let record = stored::parse(text);
        let label = record.as_ref().ok().and_then(|record| record["label"].as_str()).map(excerpt).unwrap_or_default();
        if let Some(error) = record.as_ref().ok().and_then(stored::stored_error) {
            // A stored refusal claims nothing, so it cannot fail.
            return Outcome {
                code: 0,
                ..Outcome::failure(format, &format!("{place} holds no equation to check"), &label, &error)
            };
        }
        guarded(|| Ok(verdict(&stored::verify(&solver, &record?, other.as_ref())?, format)))
            .unwrap_or_else(|error| Outcome::failure(format, place, &label, &error))
    };
    let batch = Batch { threads: threads(&arguments.jobs)?, sink: Sink::Standard, spaced: format == Format::Text };
    batch.run(records.len(), records.iter(), work).context(super::UNWRITTEN)
}
