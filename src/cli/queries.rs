//! The commands that answer one question, about a curve or an equation.

use std::path::Path;

use anyhow::Context;

use super::UNWRITTEN;
use super::arguments::{CmArguments, IdentifyArguments};
use super::formats::{FibreFormat, Format, ModelFormat};
use super::output::{Outcome, Sink, exit_code, worse};
use super::runner::{Batch, Task};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::export::explanation::Explanation;
use crate::export::info::Info;
use crate::export::points::RationalLoci;
use crate::export::record::{CmRecord, ExpansionRecord, FibreRecord, VerificationRecord};
use crate::export::systems::System;
use crate::export::{gp, latex, picture, proof, text};
use crate::fibre::{self, Fibre};
use crate::progress;
use crate::reading::files;
use crate::reading::typography::excerpt;
use crate::solve::{CmLocus, Options, Solver};

/// The task for a curve, under its canonical label; or for a text that names none, under that text.
pub fn curve_task(text: &str, curve: Result<Curve>) -> Task<Result<Curve>> {
    Task::new(curve.as_ref().map_or_else(|_| excerpt(text), Curve::to_string), curve)
}

/// Runs one task, with all that a batch offers: progress, and an error record if it fails.
fn alone<T: Send>(task: Task<T>, format: Format, work: impl Fn(&T) -> Result<Outcome> + Sync) -> anyhow::Result<u8> {
    let batch = Batch { threads: 1, sink: Sink::Standard, format, count: 1 };
    batch.run([task].into_iter(), |task| work(&task.input)).context(UNWRITTEN)
}

/// Runs a command about one curve.
pub fn single(label: &str, format: Format, work: impl Fn(&Curve) -> Result<Outcome> + Sync) -> anyhow::Result<u8> {
    alone(curve_task(label, label.parse()), format, |curve| work(&curve.clone()?))
}

/// The text of a file, or else an argument, unless that is the name of a file.
pub fn given_text(file: Option<&Path>, equation: Option<&str>) -> Result<String> {
    let is_file = |equation: &str| equation.contains('.') && Path::new(equation).is_file();
    match (file, equation) {
        (Some(path), _) => files::read_text(path),
        (None, Some(equation)) if !is_file(equation) => Ok(equation.into()),
        (None, _) => fail!(InvalidInput, "give the equation in quotes, or the name of a file after --file"),
    }
}

pub fn identify(arguments: &IdentifyArguments) -> anyhow::Result<u8> {
    let format = arguments.format.format;
    let text = files::uncommented(&given_text(arguments.file.as_deref(), arguments.equation.as_deref())?);
    alone(Task::new("", text.trim_end()), format, |equation| {
        let found = Solver::default().identify(equation, arguments.max_level.map(|level| level as i64))?;
        let outcome = Outcome::of_many(format, &found, found.matches().iter().map(VerificationRecord::new))
            .with_code(found.undecided().iter().fold(0, |code, (_, error)| worse(code, exit_code(error))));
        // The records are those of the matches alone, so the extent of the search is told beside them.
        Ok(if format == Format::Text { outcome } else { outcome.with_message("", "", &found.summary().join("; ")) })
    })
}

pub fn explain(label: &str, options: Options, format: Format) -> anyhow::Result<u8> {
    let solver = Solver::new(options);
    single(label, format, |curve| {
        let solution = solver.solve(curve)?;
        let explanation = Explanation::new(&solution)?;
        Ok(Outcome::of(format, &explanation, || explanation.record()))
    })
}

pub fn certificate(label: &str, options: Options) -> anyhow::Result<u8> {
    let solver = Solver::new(options);
    single(label, Format::Text, |curve| {
        let solution = solver.solve(curve)?;
        Ok(Outcome::success(match &solution.proof {
            None => gp::certificate(&solution),
            Some(Ok(proof)) => proof::certificate(proof, solution.model()),
            Some(Err(gap)) => fail!(OutOfReach, "there is no proof to certify, for {gap}; leave out --prove"),
        }))
    })
}

pub fn fibre(label: &str, prime: i64, blow_down: bool, format: FibreFormat) -> anyhow::Result<u8> {
    single(label, format.records(), |curve| {
        if format == FibreFormat::Svg {
            // The genus counts the cycles of the graph, so there are at least as many nodes.
            fibre::require_ramified(curve, prime)?;
            picture::require_drawable(1, curve.genus()?)?;
        }
        progress::stage(|| format!("finding the components and nodes at {prime}"));
        let fibre = Fibre::new(curve, prime).map(|fibre| if blow_down { fibre.blown_down() } else { fibre })?;
        let title = text::fibre_heading(curve, &fibre, blow_down);
        Ok(match format {
            FibreFormat::Dot => Outcome::success(picture::dot(&title, &fibre)),
            FibreFormat::Svg => Outcome::success(picture::svg(&title, &fibre)?),
            FibreFormat::Text => Outcome::success([vec![title], text::fibre_lines(&fibre)].concat().join("\n  ")),
            FibreFormat::Json | FibreFormat::GpData => {
                Outcome::of(format.records(), &title, || FibreRecord::new(curve, &fibre, blow_down))
            }
        })
    })
}

fn render_loci(heading: &str, text: &dyn std::fmt::Display, loci: &[CmLocus], format: ModelFormat) -> Outcome {
    match format {
        ModelFormat::Gp => Outcome::success(System::Gp.points(heading, loci)),
        ModelFormat::Sage => Outcome::success(System::Sage.points(heading, loci)),
        ModelFormat::Magma => Outcome::success(System::Magma.points(heading, loci)),
        ModelFormat::Latex => Outcome::success(latex::points(heading, loci)),
        ModelFormat::Text | ModelFormat::Json | ModelFormat::GpData => {
            Outcome::of_many(format.records(), text, loci.iter().map(CmRecord::new))
        }
    }
}

pub fn cm(arguments: &CmArguments) -> anyhow::Result<u8> {
    let solver = Solver::new(arguments.model.options());
    single(&arguments.label, arguments.format.records(), |curve| {
        Ok(match arguments.disc {
            Some(discriminant) => {
                let locus = solver.cm_points(curve, discriminant)?;
                render_loci(&locus.heading(), &locus, std::slice::from_ref(&locus), arguments.format)
            }
            None => {
                let rational = RationalLoci { curve, loci: &solver.rational_cm_points(curve)? };
                render_loci(&rational.heading(), &rational, rational.loci, arguments.format)
            }
        })
    })
}

pub fn expansion(label: &str, terms: usize, options: Options, format: Format) -> anyhow::Result<u8> {
    let solver = Solver::new(options);
    single(label, format, |curve| {
        let basis = solver.expansion(curve, terms)?;
        Ok(Outcome::of(format, &basis, || ExpansionRecord::new(&basis)))
    })
}

pub fn info(label: &str, jacobian: bool, format: Format) -> anyhow::Result<u8> {
    single(label, format, |curve| {
        let info = Info::new(&Solver::default(), curve, jacobian)?;
        Ok(Outcome::of(format, &info, || info.record()))
    })
}
