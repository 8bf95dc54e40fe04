//! The limits of maps and modular polynomials.

/// The unknown coefficients of one coordinate of a map from a cover of a line.
pub const MAP_COEFFICIENTS: usize = 260;
/// The same from a canonical model.
pub const CANONICAL_MAP_COEFFICIENTS: usize = 450;
/// The degree of a coordinate of a map from a canonical model, whose points modulo one prime must tell its forms apart.
pub const CANONICAL_FUNCTION_DEGREE: usize = 400;
/// The monomials of the degree that a composite from a canonical model has.
pub const COMPOSITE_MONOMIALS: usize = 20_000;
/// The prime of a modular polynomial.
pub const HECKE_PRIME: i64 = 31;
/// The length of a point as text.
pub const POINT_CHARACTERS: usize = 10_000;
