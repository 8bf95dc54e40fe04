//! Writing whole records, to standard output or to a file that a batch can be resumed from.

use std::collections::HashSet;
use std::fmt::Display;
use std::fs::File;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use anyhow::Context;
use shimura::{Error, Export, Format, Result};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

pub const UNWRITTEN: &str = "the output could not be written";

/// Held while a record is written, so that an interrupt waits for its end.
static WRITING: Mutex<()> = Mutex::new(());

/// The exit code for an error.
pub fn exit_code(error: &Error) -> u8 {
    match error {
        Error::CheckFailed(_) | Error::Bug(_) => 1,
        Error::InvalidInput(_) => 2,
        _ => 3,
    }
}

/// The lowest non-zero of two exit codes.
pub fn worse(first: u8, second: u8) -> u8 {
    if first == 0 || second == 0 { first.max(second) } else { first.min(second) }
}

/// What one piece of work has to say, in whole lines.
#[derive(Default)]
pub struct Outcome {
    result: String,
    /// For standard error.
    message: String,
    pub code: u8,
}

/// A message about a label, which came from a place such as a line of a file.
fn message(place: &str, label: &str, text: &dyn Display) -> String {
    let parts: Vec<&str> = ["shimura", place, label].into_iter().filter(|part| !part.is_empty()).collect();
    format!("{}: {text}\n", parts.join(": "))
}

impl Outcome {
    pub fn text(text: &str) -> Self {
        Self { result: format!("{text}\n"), ..Self::default() }
    }

    pub fn of(result: &impl Export, format: Format) -> Result<Self> {
        Ok(Self { result: result.export(format)?, ..Self::default() })
    }

    pub fn failure(format: Format, place: &str, label: &str, error: &Error) -> Self {
        Self { result: format.failure(label, error), message: message(place, label, error), code: exit_code(error) }
    }

    pub fn with_message(mut self, place: &str, label: &str, text: &dyn Display) -> Self {
        self.message += &message(place, label, text);
        self
    }

    pub fn with_code(self, code: u8) -> Self {
        Self { code, ..self }
    }

    pub fn has_message(&self) -> bool {
        !self.message.is_empty()
    }

    pub fn size(&self) -> usize {
        self.result.capacity()
    }
}

/// A hash by which a line is known again.
pub fn fingerprint(line: &[u8]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(line.trim_ascii_end())
}

/// Where results go.
pub enum Sink {
    Standard,
    /// Standard output, with an empty line between results.
    Paragraphs {
        is_first: bool,
    },
    File {
        file: File,
        /// The lines of the file whose curves are tried again. They are not written twice.
        held: HashSet<u64>,
    },
}

impl Sink {
    /// Standard output, laid out for a format.
    pub fn standard(format: Format) -> Self {
        if matches!(format, Format::Json | Format::GpData | Format::Csv) {
            Self::Standard
        } else {
            Self::Paragraphs { is_first: true }
        }
    }

    /// Writes to standard output outside a batch.
    pub fn print(outcome: &Outcome) -> anyhow::Result<()> {
        Self::Standard.report(outcome).context(UNWRITTEN)
    }

    /// Prints a header, if the format is that of a table.
    pub fn table(format: Format, header: &str) -> anyhow::Result<()> {
        if format == Format::Csv { Self::print(&Outcome::text(header)) } else { Ok(()) }
    }

    pub fn is_terminal(&self) -> bool {
        !matches!(self, Self::File { .. }) && io::stdout().is_terminal()
    }

    /// Writes an outcome, and allocates nothing. In a file, what was written is taken back if the rest does not fit.
    pub fn report(&mut self, outcome: &Outcome) -> io::Result<()> {
        // There is nowhere left to report a failure of standard error.
        let _ = io::stderr().write_all(outcome.message.as_bytes());
        let bytes = outcome.result.as_bytes();
        let print = |bytes: &[u8]| io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
        let _writing = WRITING.lock().unwrap_or_else(PoisonError::into_inner);
        match self {
            _ if bytes.is_empty() => Ok(()),
            Self::Standard => print(bytes),
            Self::Paragraphs { is_first } => {
                print(if std::mem::take(is_first) { b"" } else { b"\n" }).and_then(|()| print(bytes))
            }
            Self::File { held, .. } if held.contains(&fingerprint(bytes)) => Ok(()),
            Self::File { file, .. } => {
                let length = file.metadata()?.len();
                file.write_all(bytes).inspect_err(|_| drop(file.set_len(length)))
            }
        }
    }
}

/// Makes an interrupt or a request to terminate wait for the record that is being written, unless the reader has
/// stalled.
pub fn finish_lines_on_interrupt() {
    // Without a handler the program still works, and an interrupt can cut a long line.
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    let _ = thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            let attempt = |_| WRITING.try_lock().inspect_err(|_| thread::sleep(Duration::from_millis(1))).ok();
            let _writing = (0..2000).find_map(attempt);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}
