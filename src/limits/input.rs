//! Limits on what is read, and on the searches for a curve and for the factors of its Jacobian.

/// The bytes in a label.
pub const LABEL_BYTES: usize = 1000;
/// The lines that one bracketed row of a list of curves may take.
pub const ROW_LINES: usize = 50;
/// The bytes in the equations of a curve.
pub const EQUATION_BYTES: usize = 32 << 20;
/// The numbers, names and signs in the equations of a curve.
pub const SYMBOLS: usize = 10_000_000;
/// The work of multiplying out brackets, in products of machine words; each symbol of the text adds 100 to it.
pub const EXPANSION_STEPS: usize = 60_000_000;
/// The bytes in a line of a file.
pub const LINE_BYTES: usize = EQUATION_BYTES;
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
/// The variables in the equations of a curve.
pub const VARIABLES: usize = 64;
/// The equations of a curve in projective space.
pub const FORMS: usize = 5000;
/// The degree of an equation of a curve in projective space.
pub const FORM_DEGREE: usize = 6;

/// The level DN for the decomposition of a Jacobian.
pub const JACOBIAN_LEVEL: i64 = 100_000;
/// The differentials with one character, in the decomposition of a Jacobian.
pub const JACOBIAN_DIMENSION: usize = 200;
/// The order of vanishing of the L-function of a newform that is looked for. Past it the rank is open.
pub const VANISHING_ORDER: usize = 5;
/// The genus up to which an equation is sought among all the curves.
pub const IDENTIFIED_GENUS: usize = 4;
/// The level DN up to which a curve of higher genus is identified, unless another is asked for.
pub const IDENTIFIED_LEVEL: i64 = 10_000;
