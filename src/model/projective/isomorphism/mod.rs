//! Linear isomorphisms between canonical curves.

pub mod embedding;
