//! Characteristic polynomials of integer matrices.

use dashu_int::IBig;

use super::object::{FromPari, X, matrix};
use super::thread::{call, run};
use crate::error::Result;

/// The monic characteristic polynomial of a square matrix that is not empty.
pub fn characteristic_polynomial(rows: &[Vec<IBig>]) -> Result<Vec<IBig>> {
    let rows = rows.to_vec();
    // SAFETY: the argument is an integral matrix, and `matrix` refuses one that is not square.
    run(move || unsafe { Vec::from_pari(call!(charpoly(matrix(&rows)?, X))) })
}
