//! The command `count`.

use shimura::{Curve, FieldSize, Listed, PointCount, Solver};

use crate::cli::curves::single;
use crate::cli::formats::Tables;
use crate::cli::options::Jobs;
use crate::cli::output::{Outcome, Sink};
use crate::cli::runner::{Batch, Task};

/// Count the points over finite fields, without an equation
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  shimura count 15.16/5 49 13^5\n  shimura count 91/7 2 3 5 --weil --format csv")]
pub struct Count {
    /// The curve, as D[.N][/generators]
    label: String,
    /// The sizes of the fields, prime to DN, such as 49 or 7^2
    #[arg(value_name = "Q", required = true, allow_negative_numbers = true)]
    fields: Vec<String>,
    /// Also give the characteristic polynomial of Frobenius
    #[arg(long)]
    weil: bool,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    output: Tables,
}

impl Count {
    fn count(&self, curve: &Curve, field: FieldSize) -> shimura::Result<PointCount> {
        let solver = Solver::default();
        if self.weil { solver.count_with_weil_polynomial(curve, field) } else { solver.count(curve, field) }
    }

    pub fn run(&self) -> anyhow::Result<u8> {
        let format = self.output.format;
        let curve = match self.label.parse::<Curve>() {
            Ok(curve) => curve,
            Err(error) => return single(&self.label, format, |_| Err(error.clone())),
        };
        let task = |field| {
            let place = format!("q = {}", Listed::of_label(field).text);
            Task { place, label: curve.to_string(), input: field }
        };
        let threads = self.jobs.threads()?;
        Sink::table(format, PointCount::CSV_HEADER)?;
        let batch = Batch { threads, sink: Sink::Standard, format, count: self.fields.len() };
        let work = |task: &Task<&str>| Outcome::of(&self.count(&curve, task.input.parse()?)?, format);
        batch.run(self.fields.iter().map(String::as_str).map(task), work)
    }
}
