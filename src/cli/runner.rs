//! Many curves at once: in parallel, written in the order of the input, and none lost to the failure of another.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::output::{Outcome, Sink, worse};
use crate::error::{Error, Result};

/// How many finished results may wait for a slow reader.
const BACKLOG: usize = 256;

/// Runs a computation, and turns a fault of the program into an error.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|fault| {
        let text = fault.downcast_ref::<String>().map(String::as_str).or(fault.downcast_ref::<&str>().copied());
        Err(Error::CheckFailed(format!("an internal fault, which is a bug: {}", text.unwrap_or("no message"))))
    })
}

/// Writes one outcome, and gives its exit code.
pub fn report(sink: &mut Sink, outcome: Outcome) -> io::Result<u8> {
    if let Some(message) = outcome.message {
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(io::stderr(), "{message}");
    }
    outcome.result.map_or(Ok(()), |result| sink.write(&result)).map(|()| outcome.code)
}

/// How a batch is run and written.
pub struct Batch {
    pub threads: usize,
    pub sink: Sink,
    /// Whether an empty line parts the results.
    pub spaced: bool,
}

impl Batch {
    /// Works through the items, and gives the lowest non-zero exit code. A bar shows the progress on a terminal.
    pub fn run<T: Send>(
        mut self,
        count: usize,
        items: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Outcome + Sync,
    ) -> io::Result<u8> {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left").expect("the template is valid");
        let bar = if count > 1 { ProgressBar::new(count as u64).with_style(style) } else { ProgressBar::hidden() };
        let shares_terminal =
            !bar.is_hidden() && matches!(self.sink, Sink::Standard) && io::IsTerminal::is_terminal(&io::stdout());
        let (mut code, mut is_first) = (0, true);
        let mut emit = |mut outcome: Outcome| -> io::Result<()> {
            if let Some(result) = outcome.result.as_mut().filter(|_| self.spaced) {
                result.insert_str(0, if std::mem::take(&mut is_first) { "" } else { "\n" });
            }
            let hides_bar = shares_terminal || outcome.message.is_some();
            let write = || report(&mut self.sink, outcome);
            code = worse(code, if hides_bar { bar.suspend(write) } else { write() }?);
            bar.inc(1);
            Ok(())
        };

        let written = if self.threads.min(count) <= 1 {
            items.map(work).try_for_each(emit)
        } else {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(self.threads.min(count))
                .build()
                .map_err(io::Error::other)?;
            let (sender, finished) = mpsc::sync_channel::<(usize, Outcome)>(BACKLOG);
            pool.in_place_scope(|scope| {
                // When the receiver is dropped after an error, the workers stop at their next result.
                let work = &work;
                scope.spawn(move |_| {
                    drop(items.enumerate().par_bridge().try_for_each(|(index, item)| sender.send((index, work(item)))))
                });
                let (mut waiting, mut next): (BTreeMap<usize, Outcome>, usize) = (BTreeMap::new(), 0);
                finished.into_iter().try_for_each(|(index, outcome)| {
                    waiting.insert(index, outcome);
                    while let Some(outcome) = waiting.remove(&next) {
                        emit(outcome)?;
                        next += 1;
                    }
                    Ok(())
                })
            })
        };
        bar.finish_and_clear();
        written.map(|()| code)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::arguments::Format;

    #[test]
    fn a_pari_error_or_a_panic_loses_no_other_result() {
        let path = tempfile::NamedTempFile::new().unwrap();
        let batch = Batch { threads: 3, sink: Sink::File(path.reopen().unwrap()), spaced: false };
        let work = |index: i64| {
            let result = guarded(|| match index {
                3 => crate::pari::overflow_the_stack().map(|()| 0),
                5 => panic!("on purpose"),
                _ => crate::pari::class_number(-23),
            });
            result.map_or_else(
                |error| Outcome::failure(Format::Json, "", "", &error),
                |h| Outcome::success(format!("{index} {h}")),
            )
        };
        assert_eq!(batch.run(40, 0..40, work).unwrap(), 1);
        let written = std::fs::read_to_string(path).unwrap();
        assert_eq!(written.lines().count(), 40);
        for (index, line) in written.lines().enumerate() {
            let expected = match index {
                3 => "out of memory".into(),
                5 => "on purpose".into(),
                _ => format!("{index} 3"),
            };
            assert!(line.contains(&expected), "{line}");
        }
    }
}
