//! Limits on the gonality and the automorphisms.

/// The genus up to which equations are computed for them. Beyond it the bounds come from theory alone.
pub const GEOMETRY_GENUS: usize = 20;
/// The rows of the matrix whose rank shows that there is no linear syzygy.
pub const SYZYGY_ROWS: usize = 1300;
/// The primes at which the automorphisms of a canonical model are counted, before their number is left open.
pub const AUTOMORPHISM_PRIMES: usize = 12;
