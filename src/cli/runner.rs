//! Many curves at once: in parallel, written in the order of the input, and none lost to the failure of another.

use std::sync::{Mutex, PoisonError};
use std::thread;

use anyhow::Context;
use shimura::{Error, Format, Result};

use super::meter::Meter;
use super::output::{Outcome, Sink, UNWRITTEN};
use super::queue::Queue;

/// The stack of each thread, as deep as that of the main one.
const THREAD_STACK: usize = 8 << 20;

/// A piece of work, with the names under which its failure is reported.
pub struct Task<T> {
    /// Where it stands in a file, if it does.
    pub place: String,
    pub label: String,
    pub input: T,
}

impl<T> Task<T> {
    pub fn new(label: impl Into<String>, input: T) -> Self {
        Self { place: String::new(), label: label.into(), input }
    }
}

/// How a batch is run and written.
pub struct Batch {
    pub threads: usize,
    pub sink: Sink,
    pub format: Format,
    /// The number of tasks.
    pub count: usize,
}

impl Batch {
    /// Works through the tasks, and gives the lowest non-zero exit code.
    pub fn run<T>(
        self,
        tasks: impl Iterator<Item = Task<T>> + Send,
        work: impl Fn(&Task<T>) -> Result<Outcome> + Sync,
    ) -> anyhow::Result<u8> {
        let meter = Meter::start(self.count);
        let shares_terminal = self.sink.is_terminal();
        let queue = Queue::open(self.sink);
        let failure = |task: &Task<T>, error: &Error| Outcome::failure(self.format, &task.place, &task.label, error);
        let out_of_memory = Error::OutOfReach("the memory ran out while this was being computed".into());

        // A task takes its place in the queue under the lock, so the places are in the order of the input.
        let tasks = Mutex::new(tasks.fuse());
        let next = || {
            let mut tasks = tasks.lock().unwrap_or_else(PoisonError::into_inner);
            let task = tasks.next()?;
            Some((queue.reserve(failure(&task, &out_of_memory))?, task))
        };
        let serve = || {
            while let Some((number, task)) = next() {
                let outcome = Error::catch(|| work(&task)).unwrap_or_else(|error| failure(&task, &error));
                if queue.finish(number, outcome) || shares_terminal {
                    meter.suspend(|| queue.write());
                } else {
                    queue.write();
                }
                meter.advance();
            }
        };
        thread::scope(|scope| {
            for _ in 1..self.threads.min(self.count) {
                // If the system refuses a thread, the others do its work.
                let _ = thread::Builder::new().stack_size(THREAD_STACK).spawn_scoped(scope, serve);
            }
            serve();
        });
        queue.close().context(UNWRITTEN)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;
    use crate::cli::limits;

    /// The exit code and the lines of a batch of numbers.
    fn run(count: usize, work: impl Fn(usize) -> Result<String> + Sync) -> (u8, Vec<String>) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("results");
        let sink = Sink::File { file: std::fs::File::create(&path).unwrap(), held: Default::default() };
        let tasks = (0..count).map(|index| Task::new("", index));
        let batch = Batch { threads: 3, sink, format: Format::Json, count };
        let code = batch.run(tasks, |task| work(task.input).map(|line| Outcome::text(&line))).unwrap();
        (code, std::fs::read_to_string(path).unwrap().lines().map(String::from).collect())
    }

    #[test]
    fn a_pari_error_or_a_panic_loses_no_other_result() {
        let (code, lines) = run(40, |index| match index {
            3 => crate::pari::overflow_the_stack().map(|()| String::new()),
            5 => panic!("on purpose"),
            _ => crate::pari::class_number(-23).map(|h| format!("{index} {h}")),
        });
        assert_eq!((code, lines.len()), (1, 40));
        for (index, line) in lines.iter().enumerate() {
            let expected = match index {
                3 => "out of memory".into(),
                5 => "on purpose".into(),
                _ => format!("{index} 3"),
            };
            assert!(line.contains(&expected), "{line}");
        }
    }

    #[test]
    fn only_so_many_results_wait_for_a_slow_one() {
        let begun = AtomicUsize::new(0);
        let (_, lines) = run(2 * limits::WAITING_RESULTS, |index| {
            begun.fetch_add(1, Ordering::SeqCst);
            if index > 0 {
                return Ok(index.to_string());
            }
            while begun.load(Ordering::SeqCst) < limits::WAITING_RESULTS {
                thread::yield_now();
            }
            // The other threads have time to run ahead, if anything lets them.
            thread::sleep(std::time::Duration::from_millis(50));
            Ok(begun.load(Ordering::SeqCst).to_string())
        });
        assert_eq!(lines[0], limits::WAITING_RESULTS.to_string());
        assert!((1..2 * limits::WAITING_RESULTS).all(|index| lines[index] == index.to_string()));
    }
}
