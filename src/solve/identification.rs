//! Which curves an equation is.
