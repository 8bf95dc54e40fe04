//! Equations by p-adic uniformisation.
//!
//! Over Q_p, for a prime p of D, the star curve is the p-adic upper half plane modulo the normaliser of an Eichler order
//! over Z\[1/p\] (Cerednik, Drinfeld). The charts, the tails and the CM points on it serve two methods: [`star_line`]
//! finds a coordinate on a star curve of genus 0, and [`differentials`] expands the differentials of any curve.

pub mod charts;
pub mod cm_points;
pub mod differentials;
pub mod germ;
pub mod hypotheses;
pub mod parametrisation;
pub mod points;
pub mod precision;
mod series;
pub mod span;
pub mod star_line;
mod tails;
mod transfer;
mod triangle;
pub mod twists;
