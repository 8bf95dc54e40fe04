//! Running a command on one curve, or on many from the command line and a file.

use std::path::PathBuf;

use shimura::{Curve, Error, Format, Listed, Result};

use super::options::Jobs;
use super::output::{Outcome, Sink};
use super::runner::{Batch, Task};

#[derive(clap::Args)]
pub struct Curves {
    /// The curves, each as D[.N][/generators]
    #[arg(value_name = "LABEL", required_unless_present = "from")]
    labels: Vec<String>,
    /// Read curves from a file: labels one a line, a table or a list; - is standard input
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
}

/// The curves of a batch. The file is kept as text, so that a long list takes little memory.
pub struct Input<'a> {
    labels: &'a [String],
    file: String,
    pub count: usize,
    pub threads: usize,
}

/// The task for a curve, under its canonical label; or for a text that names none, under that text.
fn task(Listed { line, text, curve, .. }: Listed) -> Task<Result<Curve>> {
    let place = if line == 0 { String::new() } else { format!("line {line}") };
    Task { place, label: curve.as_ref().map_or(text, Curve::to_string), input: curve }
}

impl Curves {
    /// Reads the file. Its warnings come first, while a long run can still be stopped.
    pub fn read(&self) -> anyhow::Result<Input<'_>> {
        let threads = self.jobs.threads()?;
        let file = self.from.as_deref().map(shimura::read_text).transpose()?.unwrap_or_default();
        let mut count = self.labels.len();
        for Listed { line, warning, .. } in Listed::all_in(&file) {
            count += 1;
            if let Some(warning) = warning {
                Sink::print(&Outcome::default().with_message(&format!("line {line}"), "warning", &warning))?;
            }
        }
        if count == 0 {
            return Err(Error::InvalidInput("the input holds no label".into()).into());
        }
        Ok(Input { labels: &self.labels, file, count, threads })
    }

    /// Runs a command about each curve.
    pub fn run(&self, format: Format, work: impl Fn(&Curve) -> Result<Outcome> + Sync) -> anyhow::Result<u8> {
        let input = self.read()?;
        let batch = Batch { threads: input.threads, sink: Sink::standard(format), format, count: input.count };
        batch.run(input.tasks(), |task| work(&task.input.clone()?))
    }
}

impl Input<'_> {
    pub fn tasks(&self) -> impl Iterator<Item = Task<Result<Curve>>> + Send {
        self.labels.iter().map(|label| Listed::of_label(label)).chain(Listed::all_in(&self.file)).map(task)
    }
}

/// Runs one task, with all that a batch offers: progress, and an error record if it fails.
pub fn alone<T: Send>(
    task: Task<T>,
    format: Format,
    work: impl Fn(&T) -> Result<Outcome> + Sync,
) -> anyhow::Result<u8> {
    let batch = Batch { threads: 1, sink: Sink::Standard, format, count: 1 };
    batch.run([task].into_iter(), |task| work(&task.input))
}

/// Runs a command about one curve.
pub fn single(label: &str, format: Format, work: impl Fn(&Curve) -> Result<Outcome> + Sync) -> anyhow::Result<u8> {
    alone(task(Listed::of_label(label)), format, |curve| work(&curve.clone()?))
}
