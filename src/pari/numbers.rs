//! Real and complex numbers of any precision, and exact fractions beside them.
//!
//! A [`Number`] owns a copy of PARI's object, so a long computation leaves nothing on PARI's stack. Its operators work
//! only inside [`numerically`], which turns an error of PARI in any of them into its own result.

use std::cell::Cell;
use std::ffi::c_long;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use dashu_int::IBig;
use dashu_ratio::RBig;
use pari_sys::{self as sys, GEN};

use super::object::{FromPari, ToPari, X, container, has_type};
use super::thread::{call, run};
use crate::error::{Error, Result, fail};

thread_local! {
    static OWNS_PARI: Cell<bool> = const { Cell::new(false) };
}

/// Runs a computation with numbers on PARI's thread. It must make no other call into this module.
pub fn numerically<T: Send + 'static>(job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    run(move || {
        OWNS_PARI.set(true);
        panic::catch_unwind(AssertUnwindSafe(job))
            .map_err(|cause| cause.downcast::<Error>().map_or_else(|other| panic::resume_unwind(other), |error| *error))
    })
}

/// Calls PARI, and then drops what that left on its stack.
fn scoped<T>(calls: impl FnOnce() -> Result<T>) -> T {
    assert!(OWNS_PARI.get(), "numbers belong inside `numerically`");
    // SAFETY: this is PARI's thread, and no object made by the calls is in their result.
    let result = unsafe {
        let mark = sys::shim_stack_mark();
        let result = calls();
        sys::shim_stack_release(mark);
        result
    };
    result.unwrap_or_else(|error| panic::resume_unwind(Box::new(error)))
}

/// An integer, a fraction, or a real or complex number with the precision that its operands had.
#[derive(Clone)]
pub struct Number {
    object: GEN,
    _words: Rc<Vec<c_long>>,
}

/// The number that some calls return. All their arguments are numbers, vectors of numbers, or machine integers.
macro_rules! number {
    ($calls:expr) => {
        // SAFETY: `scoped` has checked the thread, and PARI raises an error on a number that it cannot take.
        scoped(|| unsafe { Ok(Number::copy_of($calls)) })
    };
}

impl ToPari for Number {
    unsafe fn to_pari(&self) -> Result<GEN> {
        Ok(self.object)
    }
}

impl FromPari for Number {
    unsafe fn from_pari(object: GEN) -> Result<Self> {
        // SAFETY: passed on to the caller.
        Ok(unsafe { Self::copy_of(object) })
    }
}

fn precision(bits: usize) -> c_long {
    // SAFETY: this is arithmetic on its argument.
    unsafe { sys::shim_precision(bits as c_long) }
}

impl Number {
    /// # Safety
    /// `object` must be alive, on PARI's thread.
    unsafe fn copy_of(object: GEN) -> Self {
        // SAFETY: PARI fills the words that it asked for, from the end down; the vector is never moved or read.
        unsafe {
            let size = sys::gsizeword(object) as usize;
            let mut words: Vec<c_long> = Vec::with_capacity(size);
            let mut end = words.as_mut_ptr().add(size) as sys::pari_sp;
            Self { object: sys::gcopy_avma(object, &raw mut end), _words: Rc::new(words) }
        }
    }

    pub fn integer(n: impl Into<IBig>) -> Self {
        number!(n.into().to_pari()?)
    }

    pub fn fraction(r: &RBig) -> Self {
        Self::integer(r.numerator().clone()) / Self::integer(r.denominator().clone())
    }

    pub fn pi(bits: usize) -> Self {
        number!(call!(mppi(precision(bits))))
    }

    /// In floating point with so many bits, which may be more than it has.
    pub fn rounded(&self, bits: usize) -> Self {
        number!(call!(shim_rounded(self.object, precision(bits))))
    }

    /// The principal square root.
    pub fn square_root(&self, bits: usize) -> Self {
        number!(call!(gsqrt(self.object, precision(bits))))
    }

    /// exp(pi i z).
    pub fn half_turns(&self, bits: usize) -> Self {
        number!(call!(expIPiC(self.object, precision(bits))))
    }

    pub fn pow(&self, exponent: i64) -> Self {
        number!(call!(gpowgs(self.object, exponent)))
    }

    /// The product with a power of 2.
    pub fn shifted(&self, exponent: i64) -> Self {
        number!(call!(gmul2n(self.object, exponent)))
    }

    pub fn conjugate(&self) -> Self {
        number!(call!(conj_i(self.object)))
    }

    pub fn real(&self) -> Self {
        number!(call!(greal(self.object)))
    }

    pub fn imaginary(&self) -> Self {
        number!(call!(gimag(self.object)))
    }

    /// The binary exponent; very negative for an exact zero, and that of the error for an inexact one.
    pub fn exponent(&self) -> i64 {
        // SAFETY: the argument is a number.
        scoped(|| unsafe { Ok(call!(gexpo(self.object)).max(i32::MIN.into())) })
    }

    /// A real number in machine precision.
    pub fn approximate(&self) -> f64 {
        // SAFETY: the argument is a number.
        scoped(|| unsafe { Ok(f64::from_bits(call!(shim_double_bits(self.object)) as u64)) })
    }

    /// The integer nearest to a real number.
    pub fn nearest_integer(&self) -> IBig {
        // SAFETY: the argument is a number.
        scoped(|| unsafe { IBig::from_pari(call!(shim_nearest(self.object))) })
    }

    /// The sum of the products of some pairs.
    pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>) -> Self {
        let (left, right): (Vec<GEN>, Vec<GEN>) = pairs.into_iter().map(|(a, b)| (a.object, b.object)).unzip();
        number!(call!(RgV_dotproduct(left.to_pari()?, right.to_pari()?)))
    }

    pub fn product<'a>(factors: impl IntoIterator<Item = &'a Self>) -> Self {
        let factors: Vec<GEN> = factors.into_iter().map(|factor| factor.object).collect();
        number!(call!(RgV_prod(factors.to_pari()?)))
    }

    /// The value here of the polynomial with some coefficients.
    pub fn value_of<'a>(&self, coefficients: impl IntoIterator<Item = &'a Self>) -> Self {
        let coefficients: Vec<GEN> = coefficients.into_iter().map(|c| c.object).collect();
        number!(call!(poleval(coefficients.to_pari()?, self.object)))
    }

    /// The real roots of a real polynomial that is not zero.
    pub fn real_roots(coefficients: &[Self], bits: usize) -> Vec<Self> {
        // SAFETY: the argument is a polynomial whose coefficients are numbers.
        scoped(|| unsafe {
            let polynomial = call!(RgV_to_RgX(coefficients.to_pari()?, X));
            Vec::from_pari(call!(realroots(polynomial, super::object::OMITTED, precision(bits))))
        })
    }

    /// The solution of a square system that is given by its columns.
    pub fn solve(columns: &[Vec<Self>], right: &[Self]) -> Vec<Self> {
        // SAFETY: the columns are checked to have one length.
        scoped(|| unsafe {
            if columns.len() != right.len() || columns.iter().any(|column| column.len() != right.len()) {
                fail!(Pari, "a square system was expected");
            }
            let columns: Vec<GEN> =
                columns.iter().map(|column| container(sys::t_COL, column)).collect::<Result<_>>()?;
            let solution = call!(gauss(container(sys::t_MAT, &columns)?, container(sys::t_COL, right)?));
            if !has_type(solution, sys::t_COL) {
                fail!(Pari, "a system has no single solution");
            }
            Vec::from_pari(solution)
        })
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $function:ident),*) => {$(
        impl<T: std::borrow::Borrow<Number>> $trait<T> for &Number {
            type Output = Number;
            fn $method(self, other: T) -> Number {
                number!(call!($function(self.object, other.borrow().object)))
            }
        }

        impl<T: std::borrow::Borrow<Number>> $trait<T> for Number {
            type Output = Number;
            fn $method(self, other: T) -> Number {
                (&self).$method(other)
            }
        }
    )*};
}
operators!(Add add gadd, Sub sub gsub, Mul mul gmul, Div div gdiv);

impl Neg for &Number {
    type Output = Number;
    fn neg(self) -> Number {
        number!(call!(gneg(self.object)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_digits_and_report_errors() {
        let error = numerically(|| {
            let eighth = (Number::integer(1) / Number::integer(4)).rounded(500).half_turns(500);
            ((&eighth + eighth.conjugate()) - Number::integer(2).square_root(500)).exponent()
        });
        assert!(error.unwrap() < -490);
        assert!(matches!(numerically(|| (Number::integer(1) / Number::integer(0)).exponent()), Err(Error::Pari(_))));
    }
}
