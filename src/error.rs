//! The ways in which a computation can fail.

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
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
}

/// A value, or the reason why there is none.
pub type Result<T> = std::result::Result<T, Error>;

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
