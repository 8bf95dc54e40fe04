//! Limits on local and rational points.

/// The genus g of a curve whose local points are decided. Every prime below 4g^2 is tested.
pub const POINTS_GENUS: usize = 5000;
/// The height of a search for rational points. On a cover of a line its time grows with the square.
pub const SEARCH_HEIGHT: i64 = 1_000_000;
/// The genus of a canonical model on which points over Q_p are sought.
pub const LOCAL_GENUS: usize = 16;
/// The work of that search at one prime, in products of machine words.
pub const LOCAL_STEPS: usize = 200_000_000;
/// The bound on the torsion of a Jacobian, with which points are excluded by reduction.
pub const TORSION: usize = 20_000;
