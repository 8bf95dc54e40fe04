//! What the digits of the coordinate give: polynomials that are recognised, and congruences that are certain.

use super::descent::{self, Frame};
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::padic::Padic;
use crate::arith::polynomial::Polynomial;
use crate::arith::radix::{DecimalDigits, Words};
use crate::error::Result;
use crate::limits;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::precision::{Fault, Trial, rising};
use crate::uniformisation::{recognition, tails};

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
    let memory = |words| tails::memory(graph, words);
    rising(graph.prime, [start, DecimalDigits(limits::DIGITS)], memory, |words| {
        descent::read_polynomials(graph, frame, change, loci, words, read)
    })
}

/// The n such that a polynomial is known to be congruent modulo p^n to the multiple of some balls that has its leading
/// coefficient.
fn agreement(claimed: &Polynomial, balls: &[Padic]) -> Trial<i64> {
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
    Ok(rising(graph.prime, range, |words| tails::memory(graph, words), hold)?.0 as usize)
}
