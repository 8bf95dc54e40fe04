//! The sizes beyond which the program refuses rather than runs out of time or memory.

/// The level DN of any label.
pub const LEVEL: i64 = 1_000_000_000;
/// The level DN for special fibres and for checks of equations.
pub const COMPUTED_LEVEL: i64 = 10_000_000;
/// The bound on the level in a list of curves.
pub const LISTED_LEVEL: i64 = 1_000_000;
/// The components of a fibre that is drawn.
pub const DRAWN_COMPONENTS: usize = 200;
/// The nodes of a fibre that is drawn.
pub const DRAWN_NODES: usize = 1000;

/// The decimal digits of p-adic precision.
pub const DIGITS: usize = 2000;
/// The memory of the series at one precision.
pub const SERIES_BYTES: usize = 4 << 30;
/// The absolute value of a CM discriminant.
pub const CM_DISCRIMINANT: i64 = 10_000_000;
/// The number of points in a CM locus.
pub const CM_POINTS: usize = 2000;
/// The degree of a CM locus on the star curve.
pub const CM_STAR_DEGREE: usize = 120;

/// The bytes in a label.
pub const LABEL_BYTES: usize = 1000;
/// The bytes in an equation.
pub const EQUATION_BYTES: usize = 100_000;
/// The bytes in a line of a file.
pub const LINE_BYTES: usize = 1_000_000;
/// The bytes in a file.
pub const FILE_BYTES: usize = 100 << 20;
/// The degree of an equation, and any exponent in it.
pub const DEGREE: usize = 200;
/// The decimal digits of a coefficient.
pub const COEFFICIENT_DIGITS: usize = 1000;
/// The depth of brackets.
pub const NESTING: usize = 100;
/// The equations in a fibre product.
pub const EQUATIONS: usize = 8;
/// The decimal digits of a composite number that is factored, once its small primes are removed.
pub const FACTORED_DIGITS: usize = 45;

/// The threads of a batch.
pub const JOBS: usize = 1024;
/// The stack of PARI, which is reserved at the start and used on demand.
pub const PARI_STACK_BYTES: usize = 1 << 30;
