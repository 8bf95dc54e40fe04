//! Limits on proofs.

/// The absolute value of the discriminants among which CM loci of small degree are sought on a star line.
pub const SEARCHED_DISCRIMINANTS: usize = 4000;
/// The CM loci in the proof of one tower.
pub const PROOF_LOCI: usize = 60;
/// The bound on the unknowns of a Thue equation whose form has no real root.
pub const THUE_SEARCH: i64 = 1 << 22;
/// The conductor of a CM point in a proof by a height bound.
pub const PROOF_CONDUCTOR: i64 = 300;
/// The primes modulo which that proof tries to show a canonical model smooth.
pub const PROOF_REDUCTIONS: usize = 40;
/// The genus of a curve whose proof by a height bound is written as a certificate.
pub const CERTIFIED_GENUS: usize = 12;
