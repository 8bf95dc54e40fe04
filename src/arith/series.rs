//! Truncated power series over a ring, as their first coefficients from the constant term on.

use super::ring::Ring;

/// The coefficient of some power in a product.
pub fn coefficient<R: Ring>(ring: R, first: &[R::Element], second: &[R::Element], power: usize) -> R::Element {
    ring.dot(first[..=power].iter().zip(second[..=power].iter().rev()))
}

/// As many terms of the product as both factors have.
pub fn product<R: Ring>(ring: R, first: &[R::Element], second: &[R::Element]) -> Vec<R::Element> {
    (0..first.len().min(second.len())).map(|power| coefficient(ring, first, second, power)).collect()
}

/// As many terms of the quotient as both series have, if the denominator starts with a unit.
pub fn quotient<R: Ring>(ring: R, numerator: &[R::Element], denominator: &[R::Element]) -> Option<Vec<R::Element>> {
    let inverse = ring.inverse(denominator.first()?)?;
    let mut quotient = Vec::new();
    for term in numerator.iter().take(denominator.len()) {
        let known = ring.dot(quotient.iter().rev().zip(&denominator[1..]));
        quotient.push(ring.times(&ring.minus(term, &known), &inverse));
    }
    Some(quotient)
}
