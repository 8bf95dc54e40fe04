//! Number fields: towers of square roots, and their primitive elements.

pub mod primitive_element;
