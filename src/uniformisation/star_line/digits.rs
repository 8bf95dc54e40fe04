//! What the digits of the coordinate give: polynomials that are recognised, and congruences that are certain.

use super::descent::{Frame, StarLine};
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::padic::Padic;
use crate::arith::polynomial::Polynomial;
use crate::arith::radix::{DecimalDigits, Words};
use crate::arith::recognition;
use crate::error::Result;
use crate::limits;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::cm_points::Evaluated;
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::precision::{Fault, Trial, rising};
use crate::uniformisation::tails;

/// Balls that contain the coefficients of a multiple of the polynomial of a locus.
fn balls(line: &StarLine, locus: &StarLocus) -> Trial<Vec<Padic>> {
    Ok(Evaluated::new(line, locus)?.forms(line, 0)?.into_iter().flatten().flatten().flatten().collect())
}

/// The forms of some loci in the coordinate `change` of the frame's, and the exponent of each modulus that was tried.
pub fn recognise(
    graph: &OrderGraph,
    frame: &mut Frame,
    change: &Mobius,
    loci: &[StarLocus],
    start: DecimalDigits,
) -> Result<(Vec<BinaryForm>, Vec<usize>)> {
    let attempt = |words: Words| {
        let line = StarLine::new(graph, frame, change, words)?;
        let form = |locus: &StarLocus| {
            let polynomial = recognition::polynomial(&balls(&line, locus)?).ok_or(Fault::TooFewDigits)?;
            Ok(BinaryForm::new(polynomial, locus.degree()))
        };
        loci.iter().map(form).collect()
    };
    rising(graph.prime, [start, DecimalDigits(limits::DIGITS)], |words| tails::memory(graph, words), attempt)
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
    let hold = |words: Words| {
        let line = StarLine::new(graph, &mut frame, &Mobius::identity(), words)?;
        let each = claims.iter().map(|(locus, claimed)| agreement(claimed, &balls(&line, locus)?));
        let each: Vec<i64> = each.collect::<Trial<_>>()?;
        each.into_iter().min().filter(|&held| held >= needed as i64).ok_or(Fault::TooFewDigits)
    };
    Ok(rising(graph.prime, range, |words| tails::memory(graph, words), hold)?.0 as usize)
}
