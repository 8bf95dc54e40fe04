//! Factorisation of integers and polynomials, and class numbers.

use dashu_int::IBig;
use dashu_ratio::RBig;
use pari_sys::GEN;

use super::object::{FromPari, OMITTED, ToPari, X, of_degree, polynomial};
use super::thread::{call, run};
use crate::error::{Result, fail};

/// # Safety
/// `table` must be a live factorisation matrix.
pub(super) unsafe fn read_factorisation<T: FromPari>(table: GEN) -> Result<Vec<(T, usize)>> {
    // SAFETY: passed on to the caller.
    let (factors, exponents) = unsafe {
        let [factors, exponents] = <[GEN; 2]>::from_pari(table)?;
        (Vec::<T>::from_pari(factors)?, Vec::<IBig>::from_pari(exponents)?)
    };
    match exponents.iter().map(usize::try_from).collect::<std::result::Result<Vec<_>, _>>() {
        Ok(exponents) => Ok(factors.into_iter().zip(exponents).collect()),
        Err(_) => fail!(Pari, "a factorisation has a negative exponent"),
    }
}

fn above_one(n: &IBig) -> Result<IBig> {
    if *n <= IBig::ONE {
        fail!(Pari, "an integer above 1 was expected");
    }
    Ok(n.clone())
}

/// The primes of n > 1, with their exponents.
pub fn factor_integer(n: &IBig) -> Result<Vec<(IBig, usize)>> {
    let n = above_one(n)?;
    // SAFETY: the argument is an integer.
    run(move || unsafe { read_factorisation(call!(Z_factor(n.to_pari()?))) })
}

/// Whether n > 1 passes the Baillie-PSW test.
pub fn is_probable_prime(n: &IBig) -> Result<bool> {
    let n = above_one(n)?;
    // SAFETY: the argument is an integer.
    run(move || unsafe { Ok(call!(BPSW_psp(n.to_pari()?)) != 0) })
}

/// n > 1 as a power with the largest exponent.
pub fn perfect_power(n: &IBig) -> Result<(IBig, usize)> {
    let n = above_one(n)?;
    // SAFETY: the argument is an integer, and `root` is set whenever the exponent is not 0.
    run(move || unsafe {
        let mut root = OMITTED;
        match call!(Z_isanypower(n.to_pari()?, &raw mut root)) {
            0 => Ok((n, 1)),
            exponent => Ok((IBig::from_pari(root)?, exponent as usize)),
        }
    })
}

/// The primitive irreducible factors of a non-constant polynomial, with their exponents.
pub fn factor_polynomial(f: &[IBig]) -> Result<Vec<(Vec<IBig>, usize)>> {
    let f = of_degree(1, f)?;
    // SAFETY: the argument is a non-constant integral polynomial.
    run(move || unsafe { read_factorisation(call!(ZX_factor(polynomial(&f, X)?))) })
}

/// The distinct rational roots of a non-constant polynomial.
pub fn rational_roots(f: &[IBig]) -> Result<Vec<RBig>> {
    let f = of_degree(1, f)?;
    // SAFETY: the argument is a non-constant integral polynomial.
    run(move || unsafe { Vec::from_pari(call!(nfrootsQ(polynomial(&f, X)?))) })
}

/// The class number of a negative discriminant. PARI's method is known to be right above -2 * 10^10.
pub fn class_number(discriminant: i64) -> Result<i64> {
    if !(-20_000_000_000..0).contains(&discriminant) {
        fail!(Pari, "no certain class number for the discriminant {discriminant}");
    }
    // SAFETY: the argument is an integer.
    run(move || unsafe { i64::from_pari(call!(classno(discriminant.to_pari()?))) })
}
