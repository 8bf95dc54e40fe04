//! The stage that a long computation has reached, for the program to show. The library itself prints nothing.

/// Reports that the calling thread has begun a stage, such as "solving the tails to 300 digits".
pub fn stage(_name: impl FnOnce() -> String) {}

/// Reports that so many steps of the present stage are done, out of a total. It is cheap enough for a loop.
pub fn advance(_done: usize, _total: usize) {}
