//! Homogeneous polynomials over Z in any number of variables, which are numbered from 0.
//!
//! A monomial is the list of its variables in increasing order, with repeats: x0 x2^2 is `[0, 2, 2]`.

use std::collections::BTreeMap;
use std::fmt;

use super::polynomial::{write_power, write_sum};
use super::ring::Ring;
use super::{Integer, big};

/// A homogeneous polynomial in x0, x1, ... with integer coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    /// By increasing monomial, with no coefficient zero.
    terms: Vec<(Vec<usize>, Integer)>,
}

impl Form {
    /// The sum of some terms of one degree, whose monomials may be in any order and may repeat.
    pub(crate) fn new(terms: impl IntoIterator<Item = (Vec<usize>, Integer)>) -> Self {
        let mut sum: BTreeMap<Vec<usize>, Integer> = BTreeMap::new();
        for (mut monomial, coefficient) in terms {
            monomial.sort_unstable();
            *sum.entry(monomial).or_default() += coefficient;
        }
        Self { terms: sum.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect() }
    }

    /// The terms in lexicographic order. A monomial lists its variables: x0 x2^2 is `[0, 2, 2]`.
    pub fn terms(&self) -> impl Iterator<Item = (&[usize], &Integer)> {
        self.terms.iter().map(|(monomial, coefficient)| (&monomial[..], coefficient))
    }

    /// The degree, taken to be 0 for the zero form.
    pub fn degree(&self) -> usize {
        self.terms.first().map_or(0, |(monomial, _)| monomial.len())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The value at a point over a ring.
    #[allow(dead_code)]
    pub(crate) fn value<R: Ring>(&self, ring: R, point: &[R::Element]) -> R::Element {
        let term = |sum: R::Element, (monomial, coefficient): (&[usize], &Integer)| {
            let product = monomial.iter().fold(ring.one(), |product, &i| ring.times(&product, &point[i]));
            ring.multiply_add(&ring.image(coefficient), &product, &sum)
        };
        self.terms().fold(ring.zero(), term)
    }

    /// The values of the partial derivatives at a point over a ring.
    pub(crate) fn gradient<R: Ring>(&self, ring: R, point: &[R::Element]) -> Vec<R::Element> {
        let mut sums = vec![ring.unreduced(&ring.zero()); point.len()];
        for (monomial, coefficient) in self.terms() {
            let coefficient = ring.image(coefficient);
            for (position, &variable) in monomial.iter().enumerate() {
                let mut others = monomial[..position].iter().chain(&monomial[position + 1..]).map(|&i| &point[i]);
                let first = others.next().map_or_else(|| ring.one(), Clone::clone);
                ring.add_product(
                    &mut sums[variable],
                    &coefficient,
                    &others.fold(first, |product, x| ring.times(&product, x)),
                );
            }
        }
        ring.reduce_all(&sums)
    }

    /// The multiple with coprime coefficients, of which the first is positive.
    pub(crate) fn primitive(&self) -> Self {
        let Some((_, first)) = self.terms.first() else { return Self::default() };
        let content = big::content(self.terms.iter().map(|(_, coefficient)| coefficient)) * first.signum();
        Self { terms: self.terms.iter().map(|(monomial, c)| (monomial.clone(), c / &content)).collect() }
    }

    /// The form as text, from the way to write a power of a variable and the sign between two factors.
    pub(crate) fn write(&self, power: impl Fn(usize, usize) -> String, times: &str) -> String {
        let monomial = |variables: &[usize]| {
            variables.chunk_by(|a, b| a == b).map(|run| power(run[0], run.len())).collect::<Vec<_>>().join(times)
        };
        write_sum(self.terms().map(|(variables, coefficient)| (coefficient, monomial(variables))), times)
    }
}

/// As a computer algebra system reads it: `x0*x3 - 2*x1^2`.
impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.write(|variable, exponent| write_power(&format!("x{variable}"), exponent), "*"))
    }
}
