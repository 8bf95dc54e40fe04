//! Limits on proofs.
