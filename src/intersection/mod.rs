//! Intersection numbers of CM points.
