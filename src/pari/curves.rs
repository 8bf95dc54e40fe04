//! Minimal models and points of the curves y^2 = f(x), for squarefree f.

use dashu_int::IBig;
use dashu_ratio::RBig;
use pari_sys::GEN;

use super::object::{FromPari, OMITTED, ToPari, X, default_precision, of_degree, polynomial};
use super::thread::{call, run};
use crate::error::{Result, fail};

/// The reduced minimal model of the elliptic curve [a1, a2, a3, a4, a6], and the change of variables [u, r, s, t].
pub fn minimal_weierstrass_model(curve: [IBig; 5]) -> Result<([IBig; 5], [RBig; 4])> {
    // SAFETY: the argument is a vector of five integers; a singular curve gives an empty vector, which is refused.
    run(move || unsafe {
        let curve = call!(ellinit(curve.to_pari()?, OMITTED, default_precision()));
        if Vec::<GEN>::from_pari(curve)?.is_empty() {
            fail!(Pari, "the cubic is singular");
        }
        let mut change = OMITTED;
        let minimal = call!(ellminimalmodel(curve, &raw mut change));
        let coefficients = Vec::<GEN>::from_pari(minimal)?[..5].to_pari()?;
        Ok((FromPari::from_pari(coefficients)?, FromPari::from_pari(change)?))
    })
}

/// Candidates for the x-coordinates of affine rational points up to a height. PARI 2.15 can miss points and can
/// name wrong ones, so the caller must test them and conclude nothing from their absence.
pub fn search_abscissas(f: &[IBig], height: i64) -> Result<Vec<RBig>> {
    let f = of_degree(3, f)?;
    // SAFETY: the arguments are an integral polynomial and an integer.
    run(move || unsafe {
        let points = Vec::<[RBig; 2]>::from_pari(call!(hyperellratpoints(polynomial(&f, X)?, height.to_pari()?, 1)))?;
        Ok(points.into_iter().map(|[x, _]| x).collect())
    })
}

/// Whether y^2 = f(x), of even degree, has a point over Q_p.
pub fn is_locally_soluble(f: &[IBig], prime: i64) -> Result<bool> {
    let f = of_degree(2, f)?;
    if prime < 2 {
        fail!(Pari, "{prime} is not a prime");
    }
    // SAFETY: the arguments are an integral polynomial and an integer above 1.
    run(move || unsafe { Ok(call!(hyperell_locally_soluble(polynomial(&f, X)?, prime.to_pari()?)) != 0) })
}
