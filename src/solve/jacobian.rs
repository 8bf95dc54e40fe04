//! The Jacobian up to isogeny.
