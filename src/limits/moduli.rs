//! Limits on the maps to the moduli space of abelian surfaces.

/// The bits of complex precision.
pub const MODULI_BITS: usize = 8192;
/// The precisions that are tried, each half as high again as the last.
pub const MODULI_ATTEMPTS: usize = 5;
/// Over a star curve of positive genus, the genus of a quotient on which a polarisation lives.
pub const MODULI_GENUS: usize = 4;
/// There too, the terms of the series that X12 needs at the least.
pub const MODULI_TERMS: usize = 150;
/// The decimal digits of a Siegel form at a point whose surface is asked for.
pub const INVARIANT_DIGITS: usize = 2000;
