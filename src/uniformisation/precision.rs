//! A precision that rises by itself.

use crate::arith::padic::PrecisionLoss;
use crate::arith::radix::{DecimalDigits, Radix, Words};
use crate::error::{Error, Result, fail};
use crate::{limits, memory};

/// Why a computation at one precision has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// More digits may help.
    TooFewDigits,
    /// The digits that are known contradict a theorem or a claim, and more cannot help.
    Contradiction(&'static str),
    /// An exact step failed.
    Exact(Error),
}

/// The outcome of a computation at one precision.
pub type Trial<T> = std::result::Result<T, Fault>;

/// A contradiction, unless a condition holds.
pub fn require(condition: bool, failure: &'static str) -> Trial<()> {
    if condition { Ok(()) } else { Err(Fault::Contradiction(failure)) }
}

impl From<PrecisionLoss> for Fault {
    fn from(PrecisionLoss: PrecisionLoss) -> Self {
        Self::TooFewDigits
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Exact(error)
    }
}

/// Raises the precision by half until a computation succeeds, within the memory that it is estimated to take. Also
/// gives the exponent n of each modulus p^n tried.
pub fn rising<T>(
    prime: i64,
    [first, last]: [DecimalDigits; 2],
    bytes: impl Fn(Words) -> usize,
    mut compute: impl FnMut(Words) -> Trial<T>,
) -> Result<(T, Vec<usize>)> {
    let radix = Radix::new(prime as u64);
    let most = radix.words(last);
    let mut words = radix.words(first).min(most);
    let mut attempts = Vec::new();
    loop {
        let work = || format!("{} digits at p = {prime}", radix.decimal_digits(words).0);
        if bytes(words) > limits::SERIES_BYTES {
            fail!(OutOfReach, "{} need more memory than the limit of {} GiB", work(), limits::SERIES_BYTES >> 30);
        }
        memory::require(bytes(words), || format!("solving the tails to {}", work()))?;
        attempts.push(radix.exponent(words));
        match compute(words) {
            Ok(result) => return Ok((result, attempts)),
            Err(Fault::Contradiction(cause)) => fail!(CheckFailed, "{cause}"),
            Err(Fault::Exact(error)) => return Err(error),
            Err(Fault::TooFewDigits) if words >= most => {
                fail!(OutOfReach, "more than the limit of {} digits would be needed", last.0)
            }
            Err(Fault::TooFewDigits) => words = Words(words.0 + words.0.div_ceil(2)).min(most),
        }
    }
}
