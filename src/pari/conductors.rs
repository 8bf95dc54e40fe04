//! The conductor and the root numbers of an elliptic curve.

use dashu_int::IBig;
use pari_sys::GEN;

use super::object::{FromPari, OMITTED, ToPari, default_precision, entry};
use super::thread::{call, run};
use crate::error::{Result, fail};

/// The conductor of the elliptic curve [a1, a2, a3, a4, a6], and its local root numbers at some primes.
pub fn conductor_and_root_numbers(curve: [IBig; 5], primes: Vec<i64>) -> Result<(IBig, Vec<i64>)> {
    if primes.iter().any(|&prime| prime < 2) {
        fail!(Pari, "primes were expected");
    }
    // SAFETY: the arguments are a vector of five integers and primes; a singular curve is refused.
    run(move || unsafe {
        let curve = call!(ellinit(curve.to_pari()?, OMITTED, default_precision()));
        if Vec::<GEN>::from_pari(curve)?.is_empty() {
            fail!(Pari, "the cubic is singular");
        }
        let conductor = IBig::from_pari(entry(call!(ellglobalred(curve)), 0)?)?;
        let signs = primes.iter().map(|prime| Ok(call!(ellrootno(curve, prime.to_pari()?))));
        Ok((conductor, signs.collect::<Result<_>>()?))
    })
}
