//! Characteristic polynomials of integer matrices, and real roots.

use dashu_int::IBig;

use super::object::{FromPari, X, matrix, of_degree, polynomial};
use super::thread::{call, run};
use crate::error::Result;

/// The monic characteristic polynomial of a square matrix that is not empty.
pub fn characteristic_polynomial(rows: &[Vec<IBig>]) -> Result<Vec<IBig>> {
    let rows = rows.to_vec();
    // SAFETY: the argument is an integral matrix, and `matrix` refuses one that is not square.
    run(move || unsafe { Vec::from_pari(call!(charpoly(matrix(&rows)?, X))) })
}

/// The number of real roots of a squarefree polynomial that is not constant.
pub fn count_real_roots(f: &[IBig]) -> Result<i64> {
    let f = of_degree(1, f)?;
    // SAFETY: the argument is an integral polynomial.
    run(move || unsafe { Ok(call!(ZX_sturm(polynomial(&f, X)?))) })
}
