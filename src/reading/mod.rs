//! From a person's text to labels, lists of curves and equations. The text is parsed here, and never reaches an
//! evaluator. Where it can mean two things, it is refused with a message that names both.

mod equations;
pub mod files;
mod label;
pub mod list;
mod point;
pub mod typography;
