//! Limits on pictures, certificates and stored results.

/// The components of a fibre that is drawn.
pub const DRAWN_COMPONENTS: usize = 200;
/// The nodes of a fibre that is drawn.
pub const DRAWN_NODES: usize = 1000;
/// The index of Gamma_0(DN) for a certificate in which gp builds the spaces of modular forms.
pub const CERTIFIED_INDEX: i64 = 20_000;
/// The degree of each polynomial in a stored map.
pub const MAP_DEGREE: usize = 32;
/// The terms in y of a stored function.
pub const MAP_TERMS: usize = 4;
/// The stored involutions of a curve.
pub const STORED_INVOLUTIONS: usize = 256;
/// The stored places without points.
pub const STORED_PLACES: usize = 100;
