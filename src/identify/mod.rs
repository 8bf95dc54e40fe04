//! Whether somebody's equation is a given curve, and which curves it is.
//!
//! A verdict against an equation needs a fault that was shown. Equations of which nothing is shown are refused.

mod search;
mod sieve;
mod subject;
#[cfg(test)]
mod tests;
mod verdict;

pub use search::Identification;
pub use subject::Subject;
pub use verdict::{Isomorphism, Verdict, Verification};

use crate::error::{Error, Result};

/// A result, or None if a limit stood in its way.
pub fn within_limits<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::OutOfReach(_)) => Ok(None),
        result => result.map(Some),
    }
}
