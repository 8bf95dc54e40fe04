//! Progress on a terminal: a bar for a batch, and the stage of any other command once it has run for two seconds.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use shimura::Progress;

const PATIENCE: Duration = Duration::from_secs(2);
const REFRESH: Duration = Duration::from_millis(200);

/// It shows nothing unless standard error is a terminal, and leaves no trace when it is dropped.
pub struct Meter {
    bar: ProgressBar,
    /// The thread that redraws the stage, until its channel is closed.
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Meter {
    /// A meter for so many pieces of work.
    pub fn start(count: usize) -> Self {
        let template = if count > 1 { "{bar:25} {pos}/{len}, {eta} left  {wide_msg}" } else { "{elapsed} {wide_msg}" };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let target = if count > 1 { ProgressDrawTarget::stderr() } else { ProgressDrawTarget::hidden() };
        let bar = ProgressBar::with_draw_target(Some(count as u64), target).with_style(style);
        if !io::stderr().is_terminal() {
            return Self { bar, ticker: None };
        }
        let progress = Progress::watch();
        let (running, stopped) = mpsc::channel();
        let shown = bar.clone();
        let tick = move || {
            let mut pause = PATIENCE;
            while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                if shown.is_hidden() {
                    shown.set_draw_target(ProgressDrawTarget::stderr());
                }
                shown.set_message(progress.to_string());
                pause = REFRESH;
            }
        };
        Self { bar, ticker: thread::Builder::new().spawn(tick).ok().map(|thread| (running, thread)) }
    }

    pub fn advance(&self) {
        if self.ticker.is_some() {
            self.bar.inc(1);
        }
    }

    /// Takes the meter off the screen while something else is written there.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some((running, thread)) = self.ticker.take() {
            drop(running);
            let _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}
