//! Integers, polynomials, binary and ternary forms, lattices and p-adic numbers.

pub mod big;
pub mod binary_form;
pub mod bits;
pub mod finite_field;
pub mod finite_polynomial;
pub mod form;
pub mod lattice;
pub mod matrix;
pub mod padic;
pub mod polynomial;
pub mod radix;
pub mod recognition;
pub mod reduction;
pub mod ring;
pub mod series;
pub mod signs;
pub mod small;
pub mod ternary;

/// An integer of any size.
pub type Integer = dashu_int::IBig;
/// A fraction of any size.
pub type Rational = dashu_ratio::RBig;
