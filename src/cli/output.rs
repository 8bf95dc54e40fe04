//! Writing whole records, to standard output or to a file that a batch can be resumed from.

use std::collections::HashMap;
use std::fmt::Display;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use serde_json::Value;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::arguments::Format;
use crate::error::Error;
use crate::export::{gp, json, stored};

/// Held while a record is written, so that an interrupt waits for its end.
static WRITING: Mutex<()> = Mutex::new(());

/// The exit code for an error.
pub fn exit_code(error: &Error) -> u8 {
    match error {
        Error::CheckFailed(_) => 1,
        Error::InvalidInput(_) => 2,
        Error::OutOfReach(_) | Error::Pari(_) => 3,
    }
}

/// The lowest non-zero of two exit codes.
pub fn worse(first: u8, second: u8) -> u8 {
    if first == 0 || second == 0 { first.max(second) } else { first.min(second) }
}

/// What one piece of work has to say.
#[derive(Default)]
pub struct Outcome {
    pub result: Option<String>,
    /// For standard error.
    pub message: Option<String>,
    pub code: u8,
}

impl Outcome {
    pub fn success(result: String) -> Self {
        Self { result: Some(result), ..Self::default() }
    }

    /// A result that can be written as text or as a record.
    pub fn of(format: Format, text: &dyn Display, record: impl FnOnce() -> Value) -> Self {
        Self::success(match format {
            Format::Text => text.to_string(),
            Format::Json => record().to_string(),
            Format::GpData => gp::value(&record()),
        })
    }

    /// An error about a label, which came from a place such as a line of a file.
    pub fn failure(format: Format, place: &str, label: &str, error: &Error) -> Self {
        let parts = [place, label, &error.to_string()]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(": ");
        let result =
            if format == Format::Text { None } else { Self::of(format, &"", || json::error(label, error)).result };
        Self { result, message: Some(format!("shimura: {parts}")), code: exit_code(error) }
    }
}

/// Where results go.
pub enum Sink {
    Standard,
    File(File),
}

impl Sink {
    /// Writes some lines. In a file, what was written of them is taken back if the rest does not fit.
    pub fn write(&mut self, lines: &str) -> io::Result<()> {
        let (bytes, _writing) =
            ([lines.as_bytes(), b"\n"].concat(), WRITING.lock().unwrap_or_else(PoisonError::into_inner));
        match self {
            Self::Standard => io::stdout().lock().write_all(&bytes).and_then(|()| io::stdout().flush()),
            Self::File(file) => {
                let length = file.metadata()?.len();
                file.write_all(&bytes).inspect_err(|_| drop(file.set_len(length)))
            }
        }
    }

    /// Opens a file of JSON results for appending, and gives the exit code of each label that it holds. A last line
    /// that was cut short is removed; a file with anything else in it is left alone.
    pub fn resume(path: &Path) -> io::Result<(Self, HashMap<String, u8>)> {
        let file = OpenOptions::new().read(true).append(true).create(true).open(path)?;
        let (mut finished, mut whole) = (HashMap::new(), 0);
        let length = file.metadata()?.len();
        for (index, line) in BufReader::new(io::Read::take(&file, length)).split(b'\n').enumerate() {
            let line = line?;
            let is_cut = whole + line.len() as u64 == length;
            let record: Value = serde_json::from_slice(&line).unwrap_or_default();
            let is_result = record["model"].is_object() || record["error"].is_object();
            match record["label"].as_str() {
                Some(label) if is_result => {
                    finished.insert(label.to_owned(), stored::stored_error(&record).as_ref().map_or(0, exit_code));
                    (&file).write_all(if is_cut { b"\n" } else { b"" })?;
                }
                None if is_cut && line.iter().zip(br#"{"schema":"#).all(|(a, b)| a == b) => file.set_len(whole)?,
                _ if line.trim_ascii().is_empty() => {}
                _ => {
                    return Err(io::Error::new(
                        io::ErrorKind::InvalidData,
                        format!("line {} is not a JSON result of this program", index + 1),
                    ));
                }
            }
            whole += line.len() as u64 + 1;
        }
        Ok((Self::File(file), finished))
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
