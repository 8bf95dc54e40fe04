//! Results as text, JSON, the languages of other systems, and pictures.

pub mod expansions;
pub mod explanation;
pub mod formula;
pub mod gp;
pub mod info;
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
