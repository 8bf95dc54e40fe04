//! Characteristic polynomials of integer matrices.

use dashu_int::IBig;

use super::object::{FromPari, X, matrix};
use super::thread::{call, run};
use crate::error::{Result, fail};

/// The monic characteristic polynomial of a square matrix that is not empty.
pub fn characteristic_polynomial(rows: &[Vec<IBig>]) -> Result<Vec<IBig>> {
    if rows.is_empty() || rows.iter().any(|row| row.len() != rows.len()) {
        fail!(Pari, "a square matrix was expected");
    }
    let rows = rows.to_vec();
    // SAFETY: the argument is a square integral matrix.
    run(move || unsafe { Vec::from_pari(call!(charpoly(matrix(&rows)?, X))) })
}
