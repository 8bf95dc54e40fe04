//! Limits on what is read.

/// The bytes in a label.
pub const LABEL_BYTES: usize = 1000;
/// The bytes in an equation.
pub const EQUATION_BYTES: usize = 100_000;
/// The bytes in a line of a file.
pub const LINE_BYTES: usize = 1_000_000;
/// The bytes in a file.
pub const FILE_BYTES: usize = 100 << 20;
/// The degree of an equation, and any exponent in it.
pub const DEGREE: usize = 200;
/// The decimal digits of a coefficient.
pub const COEFFICIENT_DIGITS: usize = 1000;
/// The depth of brackets.
pub const NESTING: usize = 100;
/// The equations in a fibre product.
pub const EQUATIONS: usize = 8;
