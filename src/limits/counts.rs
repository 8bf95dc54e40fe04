//! Limits on counts of points, and on complete lists of curves.

/// The product of q and the order of W, for a count by the trace formula. Its work grows like that.
pub const TRACED_FIELD: i64 = 20_000_000;
/// The product of p and one more than the differentials of a character, for the operator T_p. It sums about so many isogenies.
pub const HECKE_ISOGENIES: i64 = 300_000;
/// The exponent k of a field of p^k elements.
pub const FIELD_DEGREE: usize = 1000;
/// The decimal digits of q^g, the last coefficient of a Weil polynomial.
pub const WEIL_DIGITS: usize = 20_000;
/// The genus in a complete list of the curves X_0^D(N).
pub const LISTED_GENUS: usize = 5000;
/// The same in a complete list of their quotients, or for the genus of their star curves.
pub const LISTED_QUOTIENT_GENUS: usize = 12;
