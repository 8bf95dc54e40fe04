//! Limits on batches.

/// The threads of a batch.
pub const JOBS: usize = 1024;
/// The finished results of a batch that may wait for an earlier one. Past this the threads wait too.
pub const WAITING_RESULTS: usize = 4096;
/// The bytes in those results.
pub const WAITING_BYTES: usize = 64 << 20;
