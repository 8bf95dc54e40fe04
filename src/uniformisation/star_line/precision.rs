//! The precision of the coordinate: how it rises, and what its digits establish.

use super::descent::{self, Frame};
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::padic::{Padic, PrecisionLoss};
use crate::arith::polynomial::Polynomial;
use crate::arith::radix::{DecimalDigits, Radix, Words};
use crate::error::{Result, fail};
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::{recognition, tails};
use crate::{limits, memory};

/// Why a computation at one precision has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// More digits may help.
    TooFewDigits,
    /// The digits that are known contradict a theorem or a claim, and more cannot help.
    Contradiction(&'static str),
}

impl From<PrecisionLoss> for Fault {
    fn from(PrecisionLoss: PrecisionLoss) -> Self {
        Self::TooFewDigits
    }
}

/// Raises the precision by half until a computation succeeds. Also gives the exponent n of each modulus p^n tried.
fn rising<T>(
    graph: &OrderGraph,
    [first, last]: [DecimalDigits; 2],
    mut compute: impl FnMut(Words) -> std::result::Result<T, Fault>,
) -> Result<(T, Vec<usize>)> {
    let radix = Radix::new(graph.prime as u64);
    let most = radix.words(last);
    let mut words = radix.words(first).min(most);
    let mut attempts = Vec::new();
    loop {
        let bytes = tails::memory(graph, words);
        let work = || format!("{} digits at p = {}", radix.decimal_digits(words).0, graph.prime);
        if bytes > limits::SERIES_BYTES {
            fail!(OutOfReach, "{} need more memory than the limit of {} GiB", work(), limits::SERIES_BYTES >> 30);
        }
        memory::require(bytes, || format!("solving the tails to {}", work()))?;
        attempts.push(radix.exponent(words));
        match compute(words) {
            Ok(result) => return Ok((result, attempts)),
            Err(Fault::Contradiction(cause)) => fail!(CheckFailed, "{cause}"),
            Err(Fault::TooFewDigits) if words >= most => {
                fail!(OutOfReach, "more than the limit of {} digits would be needed", last.0)
            }
            Err(Fault::TooFewDigits) => words = Words(words.0 + words.0.div_ceil(2)).min(most),
        }
    }
}

/// The forms of some loci in the coordinate `change` of the frame's, and the exponent of each modulus that was tried.
pub fn recognise(
    graph: &OrderGraph,
    frame: &mut Frame,
    change: &Mobius,
    loci: &[StarLocus],
    start: DecimalDigits,
) -> Result<(Vec<BinaryForm>, Vec<usize>)> {
    let read = |index: usize, balls: &[Padic]| {
        Ok(BinaryForm::new(recognition::polynomial(balls).ok_or(Fault::TooFewDigits)?, loci[index].degree()))
    };
    rising(graph, [start, DecimalDigits(limits::DIGITS)], |words| {
        descent::read_polynomials(graph, frame, change, loci, words, read)
    })
}

/// The n such that a polynomial is known to be congruent modulo p^n to the multiple of some balls that has its leading
/// coefficient.
fn agreement(claimed: &Polynomial, balls: &[Padic]) -> std::result::Result<i64, Fault> {
    let (top, lower) = balls.split_last().expect("a form has coefficients");
    let field = top.field();
    let scale = &field.large_integer(claimed.leading()) * &top.inverse()?;
    let difference = |(power, ball): (usize, &Padic)| {
        let difference = &(&scale * ball) - &field.large_integer(claimed.coefficient(power));
        difference.may_be_zero().then_some(difference.precision())
    };
    let precisions: Option<Vec<i64>> = lower.iter().enumerate().map(difference).collect();
    match precisions.filter(|_| claimed.degree() == lower.len()) {
        Some(precisions) => Ok(precisions.into_iter().min().unwrap_or(i64::MAX)),
        None => Err(Fault::Contradiction("a polynomial differs from the p-adic digits of its locus")),
    }
}

/// Establishes that each claimed polynomial is congruent modulo p^`needed` to the true polynomial of its locus with
/// the same leading coefficient, and gives the exponent that is held. The coordinate has its pole at the first locus of
/// the frame, and the means 0 and 1 over the others. The precision runs through a range of decimal digits.
pub fn certify_congruence(
    graph: &OrderGraph,
    frame: [StarLocus; 3],
    claims: &[(StarLocus, Polynomial)],
    needed: usize,
    range: [DecimalDigits; 2],
) -> Result<usize> {
    let mut frame = Frame { loci: frame.into() };
    let loci: Vec<StarLocus> = claims.iter().map(|(locus, _)| locus.clone()).collect();
    let read = |index: usize, balls: &[Padic]| agreement(&claims[index].1, balls);
    let hold = |words: Words| {
        let each = descent::read_polynomials(graph, &mut frame, &Mobius::identity(), &loci, words, read)?;
        each.into_iter().min().filter(|&held| held >= needed as i64).ok_or(Fault::TooFewDigits)
    };
    Ok(rising(graph, range, hold)?.0 as usize)
}
