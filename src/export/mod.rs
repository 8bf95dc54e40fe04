//! Results as text, JSON, the languages of other systems, and pictures.

pub mod expansions;
pub mod explanation;
pub mod formula;
pub mod gp;
mod identification;
pub mod info;
mod jacobian;
pub mod latex;
mod layout;
pub mod picture;
pub mod points;
pub mod proof;
pub mod record;
mod series;
pub mod stored;
pub mod systems;
pub mod text;
