//! Limits on batches, pictures and stored results.

/// The threads of a batch.
pub const JOBS: usize = 1024;
/// The components of a fibre that is drawn.
pub const DRAWN_COMPONENTS: usize = 200;
/// The nodes of a fibre that is drawn.
pub const DRAWN_NODES: usize = 1000;
/// The degree of each polynomial in a stored map.
pub const MAP_DEGREE: usize = 32;
/// The terms in y of a stored function.
pub const MAP_TERMS: usize = 4;
/// The finished results of a batch that may wait for an earlier one. Past this the threads wait too.
pub const WAITING_RESULTS: usize = 4096;
/// The bytes in those results.
pub const WAITING_BYTES: usize = 64 << 20;
/// The stored involutions of a curve.
pub const STORED_INVOLUTIONS: usize = 256;
/// The stored places without points.
pub const STORED_PLACES: usize = 100;
