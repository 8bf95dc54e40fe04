//! The ways in which a computation can fail.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, strum_macros::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Error {
    /// The input names no curve, equation or discriminant.
    #[error("{0}")]
    InvalidInput(String),
    /// The input is valid, but a hypothesis of the method fails or a stated limit is passed.
    #[error("{0}")]
    OutOfReach(String),
    /// A result failed a check and was withheld.
    #[error("a check failed: {0}")]
    CheckFailed(String),
    /// libpari raised an error or ran out of stack.
    #[error("PARI: {0}")]
    Pari(String),
    /// The library broke an assumption of its own, and stopped that computation.
    #[error("an internal fault, which is a bug: {0}")]
    Bug(String),
}

impl Error {
    /// Runs a computation, and turns a panic into [`Error::Bug`]. Each call of a solver does so itself.
    pub fn catch<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|fault| {
            let text = fault.downcast_ref::<String>().map(String::as_str).or(fault.downcast_ref::<&str>().copied());
            Err(Self::Bug(text.unwrap_or("no message").into()))
        })
    }
}

/// A value, or the reason why there is none.
pub type Result<T> = std::result::Result<T, Error>;

/// A result, or else the limit or the hypothesis that stood in its way.
pub fn within_reach<T>(result: Result<T>) -> Result<std::result::Result<T, String>> {
    match result {
        Err(Error::OutOfReach(reason)) => Ok(Err(reason)),
        result => result.map(Ok),
    }
}

/// Returns the named kind of error with a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::error::Error::$kind(format!($($message)+)))
    };
}

/// Returns [`Error::CheckFailed`] unless an identity holds that a theorem promises.
macro_rules! certify {
    ($identity:expr, $($message:tt)+) => {
        if !$identity {
            $crate::error::fail!(CheckFailed, $($message)+);
        }
    };
}

pub(crate) use {certify, fail};
