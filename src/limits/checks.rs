//! Limits on the checks of equations.

/// The level DN for special fibres and for checks of equations.
pub const COMPUTED_LEVEL: i64 = 10_000_000;
