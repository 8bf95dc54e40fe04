//! Safe, typed calls into libpari.
//!
//! One long-lived thread owns PARI. Any thread may send it a job, and gets owned Rust values back: no `GEN` leaves
//! this module. A polynomial is the list of its coefficients, constant term first; a matrix is the list of its rows.
//! Arguments on which PARI would crash rather than raise are refused before the call.

mod curves;
mod fields;
mod forms;
mod integers;
mod matrices;
mod numbers;
mod object;
mod polynomials;
mod relations;
#[cfg(test)]
mod tests;
mod thread;

pub use curves::*;
pub use fields::*;
pub use forms::*;
pub use integers::*;
pub use matrices::*;
pub use numbers::*;
pub use polynomials::*;
pub use relations::*;
#[cfg(test)]
pub use tests::overflow_the_stack;
pub use thread::version;
