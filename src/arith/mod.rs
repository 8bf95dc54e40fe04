//! Integers, polynomials, binary and ternary forms, lattices and p-adic numbers.

pub mod big;
pub mod binary_form;
pub mod bits;
pub mod finite_field;
pub mod finite_polynomial;
pub mod floating;
pub mod form;
pub mod lattice;
pub mod matrix;
pub mod padic;
pub mod polynomial;
pub mod radix;
pub mod recognition;
pub mod reduction;
pub mod ring;
pub mod series;
pub mod signs;
pub mod small;
pub mod ternary;

/// An integer of any size.
pub type Integer = dashu_int::IBig;
/// A fraction of any size.
pub type Rational = dashu_ratio::RBig;

/// Evaluates a loop of some length with AVX2, if it is long enough to gain and the processor has it. What it calls must be
/// marked `#[inline(always)]`, so that it is compiled both ways.
macro_rules! vectorised {
    ($length:expr, $job:expr) => {
        $crate::arith::dispatch(
            $length,
            #[inline(always)]
            || $job,
        )
    };
}
pub(crate) use vectorised;

#[inline(always)]
pub fn dispatch<T>(length: usize, job: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if length >= 32 && is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(job: impl FnOnce() -> T) -> T {
            job()
        }
        // SAFETY: the processor has AVX2, which is all that the function asks.
        return unsafe { with_avx2(job) };
    }
    let _ = length;
    job()
}
