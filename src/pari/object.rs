//! Conversions between Rust values and objects on PARI's stack.

use std::ffi::c_long;

use dashu_int::{IBig, Sign};
use dashu_ratio::RBig;
use pari_sys::{self as sys, GEN};

use super::thread::call;
use crate::error::{Result, fail};

/// PARI's two predefined variables. No other is ever created, since an error would roll it back.
pub const X: c_long = 0;
pub const Y: c_long = 1;

/// The value of an optional argument that is left out.
pub const OMITTED: GEN = std::ptr::null_mut();

/// A value that PARI can hold.
pub trait ToPari {
    /// # Safety
    /// On PARI's thread only.
    unsafe fn to_pari(&self) -> Result<GEN>;
}

/// A value that can be read from PARI. An object of the wrong type is an error.
pub trait FromPari: Sized {
    /// # Safety
    /// `object` must be alive on PARI's stack.
    unsafe fn from_pari(object: GEN) -> Result<Self>;
}

impl ToPari for IBig {
    unsafe fn to_pari(&self) -> Result<GEN> {
        let (sign, limbs) = self.as_sign_words();
        let sign = if sign == Sign::Negative { -1 } else { 1 };
        // SAFETY: the pointer and the length describe one slice.
        unsafe { Ok(call!(shim_integer(sign, limbs.as_ptr(), limbs.len() as c_long))) }
    }
}

impl ToPari for i64 {
    unsafe fn to_pari(&self) -> Result<GEN> {
        // SAFETY: passed on to the caller.
        unsafe { IBig::from(*self).to_pari() }
    }
}

/// A row vector.
impl<T: ToPari> ToPari for [T] {
    unsafe fn to_pari(&self) -> Result<GEN> {
        // SAFETY: passed on to the caller.
        unsafe { container(sys::t_VEC, self) }
    }
}

impl ToPari for GEN {
    unsafe fn to_pari(&self) -> Result<GEN> {
        Ok(*self)
    }
}

/// # Safety
/// On PARI's thread only; the entries of a matrix must be columns of one length.
pub unsafe fn container<T: ToPari>(kind: u32, entries: &[T]) -> Result<GEN> {
    // SAFETY: the pointer and the length describe one slice of live objects.
    unsafe {
        let entries: Vec<GEN> = entries.iter().map(|entry| entry.to_pari()).collect::<Result<_>>()?;
        Ok(call!(shim_container(c_long::from(kind), entries.as_ptr(), entries.len() as c_long)))
    }
}

/// # Safety
/// On PARI's thread only.
pub unsafe fn polynomial(coefficients: &[IBig], variable: c_long) -> Result<GEN> {
    // SAFETY: the argument is a vector of integers.
    unsafe { Ok(call!(RgV_to_RgX(coefficients.to_pari()?, variable))) }
}

/// The square matrix with the given columns.
///
/// # Safety
/// On PARI's thread only.
pub unsafe fn matrix(columns: &[Vec<IBig>]) -> Result<GEN> {
    if columns.is_empty() || columns.iter().any(|column| column.len() != columns.len()) {
        fail!(Pari, "a square matrix was expected");
    }
    // SAFETY: the columns have one length.
    unsafe {
        let columns: Vec<GEN> = columns.iter().map(|column| container(sys::t_COL, column)).collect::<Result<_>>()?;
        container(sys::t_MAT, &columns)
    }
}

/// # Safety
/// `object` must be alive on PARI's stack.
pub unsafe fn has_type(object: GEN, kind: u32) -> bool {
    // SAFETY: passed on to the caller.
    unsafe { sys::shim_type(object) == c_long::from(kind) }
}

/// # Safety
/// `object` must be alive on PARI's stack.
pub unsafe fn entry(object: GEN, index: usize) -> Result<GEN> {
    // SAFETY: passed on to the caller.
    match unsafe { Vec::<GEN>::from_pari(object) }?.get(index) {
        Some(&found) => Ok(found),
        None => fail!(Pari, "a result has fewer than {} entries", index + 1),
    }
}

impl FromPari for GEN {
    unsafe fn from_pari(object: GEN) -> Result<Self> {
        Ok(object)
    }
}

impl FromPari for IBig {
    unsafe fn from_pari(object: GEN) -> Result<Self> {
        // SAFETY: the type is checked before the limbs are read.
        unsafe {
            if !has_type(object, sys::t_INT) {
                fail!(Pari, "a result is not an integer");
            }
            let limbs: Vec<u64> = (0..sys::shim_limb_count(object)).map(|i| sys::shim_limb(object, i)).collect();
            Ok(IBig::from_sign_words(if sys::shim_sign(object) < 0 { Sign::Negative } else { Sign::Positive }, &limbs))
        }
    }
}

impl FromPari for i64 {
    unsafe fn from_pari(object: GEN) -> Result<Self> {
        // SAFETY: passed on to the caller.
        Self::try_from(unsafe { IBig::from_pari(object) }?).or_else(|_| fail!(Pari, "a result exceeds a word"))
    }
}

impl FromPari for RBig {
    unsafe fn from_pari(object: GEN) -> Result<Self> {
        // SAFETY: a fraction has two entries.
        unsafe {
            if !has_type(object, sys::t_FRAC) {
                return IBig::from_pari(object).map(RBig::from);
            }
            let part = |index: c_long| IBig::from_pari(sys::shim_entry(object, index));
            Ok(RBig::from_parts_signed(part(0)?, part(1)?))
        }
    }
}

/// The entries of a vector, the columns of a matrix, or the coefficients of a polynomial, constants included.
impl<T: FromPari> FromPari for Vec<T> {
    unsafe fn from_pari(object: GEN) -> Result<Self> {
        // SAFETY: entries are read only from the types that have them.
        unsafe {
            if [sys::t_VEC, sys::t_COL, sys::t_MAT, sys::t_POL].iter().any(|&kind| has_type(object, kind)) {
                (0..sys::shim_length(object)).map(|i| T::from_pari(sys::shim_entry(object, i))).collect()
            } else {
                Ok(vec![T::from_pari(object)?])
            }
        }
    }
}

impl<T: FromPari, const N: usize> FromPari for [T; N] {
    unsafe fn from_pari(object: GEN) -> Result<Self> {
        // SAFETY: passed on to the caller.
        match unsafe { Vec::<T>::from_pari(object) }?.try_into() {
            Ok(entries) => Ok(entries),
            Err(_) => fail!(Pari, "a result does not have {N} entries"),
        }
    }
}

/// The working precision from which PARI's adaptive algorithms start.
pub fn default_precision() -> c_long {
    // SAFETY: this is arithmetic on its argument.
    unsafe { sys::shim_precision(128) }
}

/// A copy of a polynomial for a job, refused unless its degree is at least `least`.
pub fn of_degree(least: usize, coefficients: &[IBig]) -> Result<Vec<IBig>> {
    match coefficients.iter().rposition(|c| !c.is_zero()) {
        Some(degree) if degree >= least => Ok(coefficients[..=degree].to_vec()),
        _ => fail!(Pari, "a polynomial of degree at least {least} was expected"),
    }
}
