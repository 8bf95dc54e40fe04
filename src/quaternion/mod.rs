//! Quaternion algebras over Q, their Eichler orders, ideals, optimal embeddings and bimodules.
//!
//! An order is known by its Gross lattice alone (see [`order`]), so all the arithmetic is that of ternary forms in
//! machine integers, and isomorphic definite orders are equal.

pub mod algebra;
pub mod atkin_lehner;
pub mod bimodule;
pub mod cocycles;
pub mod embedding;
pub mod graph;
pub mod hecke;
pub mod ideal;
pub mod order;
#[cfg(test)]
mod tests;
