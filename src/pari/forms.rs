//! Quadratic forms, lattices and Thue equations.

use dashu_int::IBig;

use pari_sys::{self as sys, GEN};

use super::object::{FromPari, OMITTED, ToPari, X, default_precision, entry, has_type, matrix, of_degree, polynomial};
use super::thread::{call, run};
use crate::error::{Result, fail};

fn symmetric(gram: &[Vec<IBig>]) -> Result<Vec<Vec<IBig>>> {
    let n = gram.len();
    if gram.iter().any(|row| row.len() != n) || (0..n).any(|i| (0..i).any(|j| gram[i][j] != gram[j][i])) {
        fail!(Pari, "a symmetric matrix was expected");
    }
    Ok(gram.to_vec())
}

/// # Safety
/// `gram` must be a live symmetric integral matrix.
unsafe fn zero_of(gram: GEN) -> Result<Option<GEN>> {
    // SAFETY: qfsolve answers with an obstruction (an integer), a vector, or a matrix of vectors.
    unsafe {
        let answer = call!(qfsolve(gram));
        if has_type(answer, sys::t_INT) {
            return Ok(None);
        }
        let vector = if has_type(answer, sys::t_MAT) { entry(answer, 0)? } else { answer };
        Ok(Some(call!(Q_primpart(vector))))
    }
}

/// A primitive zero of the quadratic form with this Gram matrix, if there is one.
pub fn isotropic_vector(gram: &[Vec<IBig>]) -> Result<Option<Vec<IBig>>> {
    let gram = symmetric(gram)?;
    // SAFETY: the matrix is symmetric and integral.
    run(move || unsafe { zero_of(matrix(&gram)?)?.map(|vector| Vec::from_pari(vector)).transpose() })
}

/// Three binary quadratic forms without common content that parametrise a smooth conic, if it has a rational point.
pub fn parametrise_conic(gram: &[Vec<IBig>]) -> Result<Option<[[IBig; 3]; 3]>> {
    let gram = symmetric(gram)?;
    if gram.len() != 3 {
        fail!(Pari, "a conic has three variables");
    }
    // SAFETY: the matrix is symmetric, integral and of size 3, and the point lies on its conic.
    run(move || unsafe {
        let gram = matrix(&gram)?;
        let Some(point) = zero_of(gram)? else { return Ok(None) };
        let columns = <[[IBig; 3]; 3]>::from_pari(call!(Q_primpart(call!(qfparam(gram, point, 0)))))?;
        Ok(Some([0, 1, 2].map(|i| [2, 1, 0].map(|j| columns[j][i].clone()))))
    })
}

/// The invariant factors of the class group of a negative discriminant, the largest first. They rest on GRH.
pub fn class_group_grh(discriminant: i64) -> Result<Vec<i64>> {
    // SAFETY: the argument is an integer, and the invariants are the second entry of the answer.
    run(move || unsafe {
        Vec::from_pari(entry(call!(quadclassunit0(discriminant.to_pari()?, 0, OMITTED, default_precision())), 1)?)
    })
}

/// The reduced compositions of some primitive definite forms with the powers 1, ..., n of another, a list for each power.
pub fn compositions(forms: Vec<[i64; 3]>, other: [i64; 3], n: usize) -> Result<Vec<Vec<[i64; 3]>>> {
    // SAFETY: the arguments are integers and forms; PARI refuses forms of different discriminants.
    run(move || unsafe {
        let form = |[a, b, c]: [i64; 3]| Ok(call!(Qfb0(a.to_pari()?, b.to_pari()?, c.to_pari()?)));
        let other = form(other)?;
        let mut forms: Vec<GEN> = forms.into_iter().map(form).collect::<Result<_>>()?;
        let step = |form: &mut GEN| {
            *form = call!(qfbcomp(*form, other));
            FromPari::from_pari(call!(gtovec(*form)))
        };
        (0..n).map(|_| forms.iter_mut().map(step).collect()).collect()
    })
}

/// For each non-zero value, all the integer solutions of F(x, y) = value, without the Riemann hypothesis.
///
/// F is the binary form of the degree of `f`, at least 3, with F(x, 1) = f. It must have a real root, or PARI can miss
/// solutions.
pub fn solve_thue(f: &[IBig], values: &[IBig]) -> Result<Vec<Vec<[IBig; 2]>>> {
    let (f, values) = (of_degree(3, f)?, values.to_vec());
    if values.iter().any(IBig::is_zero) {
        fail!(Pari, "a Thue equation needs a non-zero right side");
    }
    // SAFETY: the arguments are an integral polynomial and integers.
    run(move || unsafe {
        let prepared = call!(thueinit(polynomial(&f, X)?, 1, default_precision()));
        values.iter().map(|value| Vec::from_pari(call!(thue(prepared, value.to_pari()?, OMITTED)))).collect()
    })
}
