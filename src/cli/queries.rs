//! The commands that answer one question about one curve.

use anyhow::Context;

use super::UNWRITTEN;
use super::arguments::CmArguments;
use super::formats::{FibreFormat, Format, ModelFormat};
use super::output::{Outcome, Sink};
use super::runner::{Batch, Task};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::export::explanation::Explanation;
use crate::export::info::Info;
use crate::export::points::RationalLoci;
use crate::export::record::{CmRecord, ExpansionRecord, FibreRecord};
use crate::export::systems::System;
use crate::export::{gp, latex, picture, proof, text};
use crate::fibre::{self, Fibre};
use crate::progress;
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

pub fn info(label: &str, format: Format) -> anyhow::Result<u8> {
    single(label, format, |curve| {
        let info = Info::new(curve)?;
        Ok(Outcome::of(format, &info, || info.record()))
    })
}
