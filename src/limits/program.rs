//! Limits on batches and pictures.

/// The threads of a batch.
pub const JOBS: usize = 1024;
/// The components of a fibre that is drawn.
pub const DRAWN_COMPONENTS: usize = 200;
/// The nodes of a fibre that is drawn.
pub const DRAWN_NODES: usize = 1000;
