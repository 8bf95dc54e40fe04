//! A file of JSON results that a batch continues.
//!
//! The file only grows. A curve that failed is tried again, since the release, the options or the free memory may have
//! changed, and so is a result that lacks what the options ask for. The last record of a label is the one that counts.

use std::collections::HashMap;
use std::fs::OpenOptions;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use shimura::{Options, Stored};

use super::output::{Sink, fingerprint};

/// What a file holds of a curve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// Nothing, or less than is asked for.
    Open,
    Failed,
    Solved,
}

/// The standing of each label in a file, and the fingerprint of the line that it rests on.
#[derive(Default)]
pub struct History(HashMap<String, (Standing, u64)>);

/// The label and the standing of a line, if it is a result or an error.
fn judge(line: &[u8], options: &Options) -> Option<(String, Standing)> {
    let stored = str::from_utf8(line).ok()?.parse::<Stored>().ok()?;
    let standing = match stored.error() {
        Some(_) => Standing::Failed,
        None if stored.suffices(options).ok()? => Standing::Solved,
        None => Standing::Open,
    };
    Some((stored.label()?, standing))
}

impl History {
    /// Opens a file for appending. A last line that was cut short is removed; a file with anything else in it is left
    /// alone.
    pub fn open(path: &Path, options: &Options) -> io::Result<(Sink, Self)> {
        let file = OpenOptions::new().read(true).append(true).create(true).open(path)?;
        let length = file.metadata()?.len();
        let mut last: HashMap<String, (Standing, u64)> = HashMap::new();
        let mut start = 0;
        for (number, line) in (1..).zip(BufReader::new((&file).take(length)).split(b'\n')) {
            let line = line?;
            let is_unended = start + line.len() as u64 == length;
            let is_cut = || {
                let opens_record = line.iter().zip(br#"{"schema":"#).all(|(a, b)| a == b);
                opens_record && String::from_utf8_lossy(&line).parse::<Stored>().is_err()
            };
            match judge(&line, options) {
                Some((label, standing)) => {
                    // A failure to improve on a result does not undo it.
                    if last.get(&label).is_none_or(|(earlier, _)| *earlier != Standing::Solved) {
                        last.insert(label, (standing, fingerprint(&line)));
                    }
                    (&file).write_all(if is_unended { b"\n" } else { b"" })?;
                }
                None if is_unended && is_cut() => file.set_len(start)?,
                None if line.trim_ascii().is_empty() => {}
                None => {
                    let fault = format!("line {number} is not a JSON result of this program");
                    return Err(io::Error::new(io::ErrorKind::InvalidData, fault));
                }
            }
            start += line.len() as u64 + 1;
        }
        let held = last.values().filter(|(standing, _)| *standing != Standing::Solved).map(|&(_, line)| line).collect();
        Ok((Sink::File { file, held }, Self(last)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn standing(&self, label: &str) -> Standing {
        self.0.get(label).map_or(Standing::Open, |&(standing, _)| standing)
    }
}
