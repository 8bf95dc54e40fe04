//! Minimal models, conductors and points of the curves y^2 = f(x), for squarefree f, and spans of equations.

use dashu_int::IBig;
use dashu_ratio::RBig;
use pari_sys::GEN;

use super::object::{FromPari, OMITTED, ToPari, X, container, default_precision, entry, of_degree, polynomial};
use super::thread::{call, run};
use crate::error::{Result, fail};

/// The elliptic curve [a1, a2, a3, a4, a6] or [a4, a6], unless it is singular.
///
/// # Safety
/// On PARI's thread only.
unsafe fn elliptic_curve(coefficients: &[IBig]) -> Result<GEN> {
    // SAFETY: the argument is a vector of integers; a singular curve gives an empty vector.
    unsafe {
        let curve = call!(ellinit(coefficients.to_pari()?, OMITTED, default_precision()));
        if Vec::<GEN>::from_pari(curve)?.is_empty() { fail!(Pari, "the cubic is singular") } else { Ok(curve) }
    }
}

/// The conductor of the elliptic curve [a1, a2, a3, a4, a6], and its local root numbers at some primes.
pub fn conductor_and_root_numbers(curve: [IBig; 5], primes: Vec<i64>) -> Result<(IBig, Vec<i64>)> {
    if primes.iter().any(|&prime| prime < 2) {
        fail!(Pari, "primes were expected");
    }
    // SAFETY: the arguments are an elliptic curve and primes.
    run(move || unsafe {
        let curve = elliptic_curve(&curve)?;
        let conductor = IBig::from_pari(entry(call!(ellglobalred(curve)), 0)?)?;
        let signs = primes.iter().map(|prime| Ok(call!(ellrootno(curve, prime.to_pari()?))));
        Ok((conductor, signs.collect::<Result<_>>()?))
    })
}

/// The reduced minimal model of the elliptic curve [a1, a2, a3, a4, a6], and the change of variables [u, r, s, t].
pub fn minimal_weierstrass_model(curve: [IBig; 5]) -> Result<([IBig; 5], [RBig; 4])> {
    // SAFETY: the argument is an elliptic curve.
    run(move || unsafe {
        let curve = elliptic_curve(&curve)?;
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

/// Whether y^2 = f(x), of even degree, has a point over Q_p. The tests compare our own search with it.
#[cfg(test)]
pub fn is_locally_soluble(f: &[IBig], prime: i64) -> Result<bool> {
    let f = of_degree(2, f)?;
    if prime < 2 {
        fail!(Pari, "{prime} is not a prime");
    }
    // SAFETY: the arguments are an integral polynomial and an integer above 1.
    run(move || unsafe { Ok(call!(hyperell_locally_soluble(polynomial(&f, X)?, prime.to_pari()?)) != 0) })
}

/// What a 2-descent shows of the rational points of an elliptic curve.
pub struct MordellWeil {
    /// An upper bound on the rank. The class groups that it rests on are certified.
    pub rank_bound: usize,
    /// Generators of the torsion, then points of infinite order.
    pub points: Vec<[RBig; 2]>,
}

/// Certifies the class group that a 2-descent rests on, from the fields of the points of order 2.
///
/// With such a point over Q, PARI needs none: it gives bare fields of degree 1 or 2, whose degrees add up to 3. Anything
/// else must be one field that passes bnfcertify.
///
/// # Safety
/// `fields` must be alive on PARI's stack.
pub(super) unsafe fn certify_fields(fields: GEN) -> Result<()> {
    // SAFETY: the entries are read by their types, and bnfcertify raises an error on anything but a class group.
    unsafe {
        let fields = Vec::<GEN>::from_pari(fields)?;
        let degree = |&field: &GEN| Ok(Vec::<IBig>::from_pari(entry(field, 0)?)?.len().saturating_sub(1));
        let is_certain = match fields[..] {
            [field] => call!(bnfcertify(field)) == 1,
            _ => matches!(fields.iter().map(degree).collect::<Result<Vec<_>>>()?[..], [1, 1, 1] | [1, 2] | [2, 1]),
        };
        if is_certain { Ok(()) } else { fail!(Pari, "a class group could not be certified") }
    }
}

/// An upper bound on the rank of an elliptic curve, and some points of infinite order.
///
/// # Safety
/// The curve must be a result of ellinit over Q, on PARI's thread.
unsafe fn two_descent(curve: GEN) -> Result<(usize, Vec<[RBig; 2]>)> {
    /// How hard points are looked for.
    const EFFORT: std::ffi::c_long = 2;
    // SAFETY: each argument is the curve or a result of PARI.
    unsafe {
        let descent = call!(ellrankinit(curve, default_precision()));
        certify_fields(entry(descent, 2)?)?;
        let rank = call!(ellrank(descent, EFFORT, OMITTED, default_precision()));
        let Ok(bound) = usize::try_from(IBig::from_pari(entry(rank, 1)?)?) else {
            fail!(Pari, "a rank is negative");
        };
        Ok((bound, FromPari::from_pari(entry(rank, 3)?)?))
    }
}

/// The 2-descent on y^2 = x^3 + ax + b. Isogenous curves have one rank, so they bound it where Sha is in the way.
pub fn mordell_weil([a, b]: [IBig; 2]) -> Result<MordellWeil> {
    // SAFETY: each argument is the curve or a result of PARI.
    run(move || unsafe {
        let curve = elliptic_curve(&[a, b])?;
        let (mut rank_bound, free) = two_descent(curve)?;
        if rank_bound > free.len() {
            for isogenous in Vec::<GEN>::from_pari(entry(call!(ellisomat(curve, 2, 1)), 0)?)? {
                rank_bound = rank_bound.min(two_descent(call!(ellinit(isogenous, OMITTED, default_precision())))?.0);
            }
        }
        let mut points = Vec::from_pari(entry(call!(elltors(curve)), 2)?)?;
        points.extend(free);
        Ok(MordellWeil { rank_bound, points })
    })
}

/// Whether some vectors lie in the span over Q of others.
pub fn lie_in_span(vectors: Vec<Vec<IBig>>, generators: Vec<Vec<IBig>>) -> Result<bool> {
    if vectors.is_empty() || generators.is_empty() {
        return Ok(vectors.iter().flatten().all(IBig::is_zero));
    }
    let width = generators[0].len();
    if width == 0 || vectors.iter().chain(&generators).any(|row| row.len() != width) {
        fail!(Pari, "vectors of one length were expected");
    }
    // SAFETY: both matrices are integral, and have as many columns as the kernel has rows.
    run(move || unsafe {
        let of_rows = |rows: &[Vec<IBig>]| {
            let column = |j: usize| rows.iter().map(|row| row[j].clone()).collect::<Vec<_>>();
            let columns = (0..width).map(|j| container(pari_sys::t_COL, &column(j))).collect::<Result<Vec<_>>>()?;
            container(pari_sys::t_MAT, &columns)
        };
        let kernel = call!(ZM_ker(of_rows(&generators)?));
        let product = Vec::<Vec<IBig>>::from_pari(call!(ZM_mul(of_rows(&vectors)?, kernel)))?;
        Ok(product.iter().flatten().all(IBig::is_zero))
    })
}
