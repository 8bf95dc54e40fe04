//! x
#![allow(dead_code, unused_imports)]
mod arith;
mod curve;
mod error;
mod fibre;
mod limits;
mod pari;
mod quadratic;
mod quaternion;

/// Property tests run the same cases every time.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(39);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
