//! Integers, polynomials, binary and ternary forms, lattices and p-adic numbers.

pub mod big;
pub mod binary_form;
pub mod lattice;
pub mod padic;
pub mod polynomial;
pub mod radix;
pub mod small;
pub mod ternary;
pub mod typography;

/// An integer of any size.
pub type Integer = dashu_int::IBig;
/// A fraction of any size.
pub type Rational = dashu_ratio::RBig;
