//! What is wrong with a text, and where. The line and the column are worked out only for the fault that is reported.

use crate::error::Error;
use crate::reading::typography::locate;

#[derive(Clone, Debug)]
pub struct Fault {
    /// The offset in the plain text.
    position: usize,
    message: String,
    kind: fn(String) -> Error,
}

/// What was read, or why it could not be.
pub type Parsed<T> = Result<T, Fault>;

pub fn invalid<T>(position: usize, message: impl Into<String>) -> Parsed<T> {
    Err(Fault { position, message: message.into(), kind: Error::InvalidInput })
}

pub fn too_large<T>(position: usize, what: &str, limit: usize) -> Parsed<T> {
    Err(Fault { position, message: format!("{what} is above the limit of {limit}"), kind: Error::OutOfReach })
}

impl Fault {
    /// The error, with the place in the text as it was given.
    pub fn located(self, text: &str) -> Error {
        (self.kind)(locate(text, self.position, &self.message))
    }
}
