//! Safe, typed calls into libpari.
//!
//! One long-lived thread owns PARI. Any thread may send it a job, and gets owned Rust values back: no `GEN` leaves
//! this module. A polynomial is the list of its coefficients, constant term first; a matrix is the list of its rows.
//! Arguments on which PARI would crash rather than raise are refused before the call.

mod curves;
mod fields;
mod forms;
mod integers;
mod object;
#[cfg(test)]
mod tests;
mod thread;

pub use curves::{is_locally_soluble, minimal_weierstrass_model, search_abscissas};
pub use fields::{Element, NumberField, ring_class_field};
pub use forms::{isotropic_vector, largest_elementary_divisor, parametrise_conic, shortest_vector, solve_thue};
pub use integers::{class_number, factor_integer, factor_polynomial, is_probable_prime, perfect_power, rational_roots};
#[cfg(test)]
pub use tests::overflow_the_stack;
pub use thread::version;
