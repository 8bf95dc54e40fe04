//! Results as text, JSON, the languages of other systems, and pictures.

mod count;
pub mod csv;
pub mod explanation;
pub mod fibre;
pub mod format;
pub mod formula;
mod geometry;
pub mod gp;
mod identification;
mod info;
mod jacobian;
pub mod latex;
mod layout;
mod maps;
mod moduli;
pub mod picture;
pub mod points;
pub mod proof;
mod rational_points;
pub mod record;
mod series;
pub mod systems;
pub mod text;
