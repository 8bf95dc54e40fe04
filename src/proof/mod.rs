//! Proofs of the recognised equations over a star line.
