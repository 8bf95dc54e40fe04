//! The stage that a long computation has reached, for the program to show. The library itself prints nothing.
//!
//! Of several threads, the last to report is the one that is shown. Until somebody watches, a report costs one load.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, PoisonError};

static IS_WATCHED: AtomicBool = AtomicBool::new(false);
static STAGE: Mutex<String> = Mutex::new(String::new());
static DONE: AtomicUsize = AtomicUsize::new(0);
static TOTAL: AtomicUsize = AtomicUsize::new(0);

/// Reports that the calling thread has begun a stage, such as "solving the tails to 300 digits".
pub fn stage(name: impl FnOnce() -> String) {
    if IS_WATCHED.load(Relaxed) {
        let name = name();
        *STAGE.lock().unwrap_or_else(PoisonError::into_inner) = name;
        TOTAL.store(0, Relaxed);
    }
}

/// Reports that so many steps of the present stage are done, out of a total. It is cheap enough for a loop.
pub fn advance(done: usize, total: usize) {
    if IS_WATCHED.load(Relaxed) {
        DONE.store(done, Relaxed);
        TOTAL.store(total, Relaxed);
    }
}

/// The stage that a computation on any thread has reached. It prints as `solving the tails, 40%`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress;

impl Progress {
    /// Keeps the reports from now on.
    pub fn watch() -> Self {
        IS_WATCHED.store(true, Relaxed);
        stage(|| "computing".into());
        Self
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stage = STAGE.lock().unwrap_or_else(PoisonError::into_inner).clone();
        match DONE.load(Relaxed).saturating_mul(100).checked_div(TOTAL.load(Relaxed)) {
            Some(percent) => write!(out, "{stage}, {}%", percent.min(100)),
            None => out.write_str(&stage),
        }
    }
}
