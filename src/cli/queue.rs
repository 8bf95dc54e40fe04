//! The results of a batch between their start and their turn to be written.
//!
//! The queue is bounded, so the memory of a sweep does not grow with its length. No thread allocates while it holds the
//! lock, and each place holds from the start what is to be said if memory runs out. So a thread whose allocation has
//! failed can still write everything that is finished.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::limits;
use super::output::{Outcome, Sink, worse};

/// The queue of the batch that is running.
static ACTIVE: Mutex<Option<Arc<Queue>>> = Mutex::new(None);

pub struct Queue {
    state: Mutex<State>,
    has_room: Condvar,
}

struct State {
    sink: Sink,
    places: VecDeque<Place>,
    /// The number of results that have been written, which is that of the first place.
    written: usize,
    /// The size of the finished results.
    bytes: usize,
    /// The exit code so far, or the error that stopped the output.
    code: io::Result<u8>,
}

struct Place {
    outcome: Outcome,
    is_finished: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl State {
    fn write_first(&mut self) {
        let Some(Place { outcome, is_finished }) = self.places.pop_front() else { return };
        self.written += 1;
        self.bytes -= if is_finished { outcome.size() } else { 0 };
        if let Ok(code) = self.code {
            self.code = self.sink.report(&outcome).map(|()| worse(code, outcome.code));
        }
    }

    fn is_full(&self) -> bool {
        self.code.is_ok() && (self.places.len() >= limits::WAITING_RESULTS || self.bytes > limits::WAITING_BYTES)
    }
}

impl Queue {
    pub fn open(sink: Sink) -> Arc<Self> {
        // The first use of standard output allocates its buffer.
        let _ = io::stdout();
        let places = VecDeque::with_capacity(limits::WAITING_RESULTS);
        let state = Mutex::new(State { sink, places, written: 0, bytes: 0, code: Ok(0) });
        let queue = Arc::new(Self { state, has_room: Condvar::new() });
        *lock(&ACTIVE) = Some(Arc::clone(&queue));
        queue
    }

    /// Waits for a place, and gives its number. None once the output has failed.
    pub fn reserve(&self, if_out_of_memory: Outcome) -> Option<usize> {
        let waited = self.has_room.wait_while(lock(&self.state), |state| state.is_full());
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        state.code.as_ref().ok()?;
        state.places.push_back(Place { outcome: if_out_of_memory, is_finished: false });
        Some(state.written + state.places.len() - 1)
    }

    /// Puts a result in its place, and tells whether those that can now be written have a message.
    pub fn finish(&self, number: usize, outcome: Outcome) -> bool {
        let mut state = lock(&self.state);
        let index = number - state.written;
        state.bytes += outcome.size();
        state.places[index] = Place { outcome, is_finished: true };
        state.places.iter().take_while(|place| place.is_finished).any(|place| place.outcome.has_message())
    }

    /// Writes the results whose turn has come.
    pub fn write(&self) {
        let mut state = lock(&self.state);
        let was_full = state.is_full();
        while state.places.front().is_some_and(|place| place.is_finished) {
            state.write_first();
        }
        if was_full {
            self.has_room.notify_all();
        }
    }

    /// The lowest non-zero exit code.
    pub fn close(&self) -> io::Result<u8> {
        lock(&ACTIVE).take();
        std::mem::replace(&mut lock(&self.state).code, Ok(0))
    }
}

/// Writes all that the running batch has finished, with an error for each curve in progress, and gives the exit code.
/// The locks are kept, so that nothing more is written before the program ends.
pub fn abandon() -> u8 {
    let active = lock(&ACTIVE);
    let code = active.as_ref().map_or(0, |queue| {
        let mut state = lock(&queue.state);
        while !state.places.is_empty() {
            state.write_first();
        }
        let code = *state.code.as_ref().unwrap_or(&4);
        std::mem::forget(state);
        code
    });
    std::mem::forget(active);
    code
}
