//! The sizes beyond which the program refuses rather than runs out of time or memory.

mod checks;
mod counts;
mod geometry;
mod input;
mod maps;
mod moduli;
mod points;
mod program;
mod proofs;

pub use checks::*;
pub use counts::*;
pub use geometry::*;
pub use input::*;
pub use maps::*;
pub use moduli::*;
pub use points::*;
pub use program::*;
pub use proofs::*;

/// The level DN of any label.
pub const LEVEL: i64 = 1_000_000_000;
/// The bound on the level in a list of curves.
pub const LISTED_LEVEL: i64 = 1_000_000;

/// The genus of a curve whose differentials are expanded.
pub const GENUS: usize = 40;
/// The terms of a power series that is printed.
pub const TERMS: usize = 200;

/// The decimal digits of p-adic precision.
pub const DIGITS: usize = 2000;
/// The memory of the series at one precision.
pub const SERIES_BYTES: usize = 4 << 30;
/// The absolute value of a CM discriminant.
pub const CM_DISCRIMINANT: i64 = 10_000_000;
/// The number of points in a CM locus.
pub const CM_POINTS: usize = 2000;
/// The same on a model from the expansions.
pub const EXPANDED_CM_POINTS: usize = 200;
/// The degree of a CM locus on the star curve.
pub const CM_STAR_DEGREE: usize = 120;
/// The decimal digits that the coefficients of its polynomial on a star line are estimated to have.
pub const CM_HEIGHT_DIGITS: usize = 2000;

/// The decimal digits of a composite number that is factored, once its small primes are removed.
pub const FACTORED_DIGITS: usize = 45;

/// The stack of PARI, which is reserved at the start and used on demand.
pub const PARI_STACK_BYTES: usize = 1 << 30;
