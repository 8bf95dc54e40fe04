//! Lattice reduction and elementary divisors.

use dashu_int::IBig;
use pari_sys::GEN;

use super::object::{FromPari, matrix};
use super::thread::{call, run};
use crate::error::Result;

/// Runs a function of a square integral matrix. PARI's columns are the rows here.
fn of_matrix<T: FromPari + Send + 'static>(rows: &[Vec<IBig>], job: fn(GEN) -> Result<GEN>) -> Result<T> {
    let rows = rows.to_vec();
    // SAFETY: on PARI's thread, and a job returns a live object.
    run(move || unsafe { T::from_pari(job(matrix(&rows)?)?) })
}

/// An LLL-reduced basis of the lattice that the rows of an invertible matrix span.
pub fn reduced_basis(basis: &[Vec<IBig>]) -> Result<Vec<Vec<IBig>>> {
    /// The flag of qflll that asks for the basis, and spares the work on the transformation.
    const BASIS: std::ffi::c_long = 3;
    // SAFETY: the argument is an integral matrix.
    of_matrix(basis, |basis| unsafe { Ok(call!(qflll0(basis, BASIS))) })
}

/// The coordinates of an LLL-reduced basis for a positive definite Gram matrix.
pub fn reducing_transformation(gram: &[Vec<IBig>]) -> Result<Vec<Vec<IBig>>> {
    // SAFETY: the argument is an integral matrix.
    of_matrix(gram, |gram| unsafe { Ok(call!(lllgramint(gram))) })
}

/// The elementary divisors of a square matrix, each a multiple of the next.
pub fn elementary_divisors(rows: &[Vec<IBig>]) -> Result<Vec<IBig>> {
    // SAFETY: the argument is an integral matrix.
    of_matrix(rows, |rows| unsafe { Ok(call!(ZM_snf(rows))) })
}
