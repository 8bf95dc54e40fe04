//! Limits on proofs.

/// The absolute value of the discriminants among which CM loci of small degree are sought on a star line.
pub const SEARCHED_DISCRIMINANTS: usize = 4000;
/// The CM loci in the proof of one tower.
pub const PROOF_LOCI: usize = 60;
/// The bound on the unknowns of a Thue equation whose form has no real root.
pub const THUE_SEARCH: i64 = 1 << 22;
