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
