//! Short bases of lattices whose vectors may be large, and roots modulo large numbers.

use dashu_int::IBig;
use pari_sys::{self as sys, GEN};

use super::object::{FromPari, ToPari, X, container, of_degree, polynomial};
use super::thread::{call, run};
use crate::error::{Result, fail};

/// Runs a function from matrices to matrices. PARI's columns are the rows here.
fn of_rows(rows: &[Vec<IBig>], job: fn(GEN) -> Result<GEN>) -> Result<Vec<Vec<IBig>>> {
    let Some(first) = rows.first() else { return Ok(Vec::new()) };
    if first.is_empty() || rows.iter().any(|row| row.len() != first.len()) {
        fail!(Pari, "vectors of one length were expected");
    }
    let rows = rows.to_vec();
    // SAFETY: the columns have one length, and a job returns a live object.
    run(move || unsafe {
        let columns: Vec<GEN> = rows.iter().map(|row| container(sys::t_COL, row)).collect::<Result<_>>()?;
        Vec::from_pari(job(container(sys::t_MAT, &columns)?)?)
    })
}

/// An LLL-reduced basis of the integer relations among some vectors.
pub fn integer_relations(vectors: &[Vec<IBig>]) -> Result<Vec<Vec<IBig>>> {
    /// The flag of matrixqz that asks for all the integer vectors in a span.
    const SATURATED: i64 = -2;
    // SAFETY: the arguments are integral matrices, and the columns of the second are independent.
    reduced_rows(&of_rows(vectors, |vectors| unsafe {
        Ok(call!(matrixqz0(call!(ZM_ker(vectors)), SATURATED.to_pari()?)))
    })?)
}

/// An LLL-reduced basis of the lattice that some independent vectors span.
pub fn reduced_rows(vectors: &[Vec<IBig>]) -> Result<Vec<Vec<IBig>>> {
    /// The flag of qflll that asks for the basis.
    const BASIS: std::ffi::c_long = 3;
    // SAFETY: the argument is an integral matrix.
    of_rows(vectors, |vectors| unsafe { Ok(call!(qflll0(vectors, BASIS))) })
}

/// The roots modulo a power of a prime of a polynomial that has no repeated root.
pub fn padic_roots(f: &[IBig], prime: &IBig, exponent: usize) -> Result<Vec<IBig>> {
    let (f, prime) = (of_degree(1, f)?, prime.clone());
    if prime <= IBig::ONE || exponent == 0 {
        fail!(Pari, "a power of a prime was expected");
    }
    // SAFETY: the arguments are a non-constant integral polynomial, an integer above 1 and a positive exponent.
    run(move || unsafe {
        Vec::from_pari(call!(ZpX_roots(polynomial(&f, X)?, prime.to_pari()?, exponent as std::ffi::c_long)))
    })
}
