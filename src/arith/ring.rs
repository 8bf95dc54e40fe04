//! Commutative rings as values: a ring holds its modulus, and its elements are bare numbers.
//!
//! Products are gathered in a [`Ring::Sum`] and reduced once. Echelon forms, series, polynomials and the values of forms
//! are written over this trait, for Z, Q, F_p, F_q, Z/p^n and Q_p alike.

use super::padic::{Padic, PadicField};
use super::{Integer, Rational, big, small};

pub trait Ring: Copy {
    type Element: Clone;
    /// A sum of products that has not been reduced.
    type Sum: Clone;

    /// The image of an integer.
    fn image(self, n: &Integer) -> Self::Element;
    /// Whether an element is known to be zero. A p-adic ball never is.
    fn is_zero(self, a: &Self::Element) -> bool;
    fn negative(self, a: &Self::Element) -> Self::Element;
    /// None unless the element is known to be a unit.
    fn inverse(self, a: &Self::Element) -> Option<Self::Element>;
    fn unreduced(self, a: &Self::Element) -> Self::Sum;
    fn add_product(self, sum: &mut Self::Sum, a: &Self::Element, b: &Self::Element);
    fn reduce(self, sum: &Self::Sum) -> Self::Element;

    #[inline]
    fn zero(self) -> Self::Element {
        self.image(&Integer::ZERO)
    }

    #[inline]
    fn one(self) -> Self::Element {
        self.image(&Integer::ONE)
    }

    /// ab + c.
    #[inline]
    fn multiply_add(self, a: &Self::Element, b: &Self::Element, c: &Self::Element) -> Self::Element {
        let mut sum = self.unreduced(c);
        self.add_product(&mut sum, a, b);
        self.reduce(&sum)
    }

    #[inline]
    fn times(self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.multiply_add(a, b, &self.zero())
    }

    #[inline]
    fn minus(self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.multiply_add(&self.one(), &self.negative(b), a)
    }

    /// The position of the entry of a row by which elimination should divide, and its inverse. It is the last unit,
    /// unless the ring knows better.
    fn pivot(self, row: &[Self::Element]) -> Option<(usize, Self::Element)> {
        row.iter().enumerate().rev().find_map(|(position, entry)| Some((position, self.inverse(entry)?)))
    }

    fn reduce_all(self, sums: &[Self::Sum]) -> Vec<Self::Element> {
        sums.iter().map(|sum| self.reduce(sum)).collect()
    }

    fn scaled(self, vector: &[Self::Element], factor: &Self::Element) -> Vec<Self::Element> {
        vector.iter().map(|entry| self.times(factor, entry)).collect()
    }

    /// Adds a multiple of a row to the start of some sums.
    #[inline]
    fn add_multiple(self, sums: &mut [Self::Sum], factor: &Self::Element, row: &[Self::Element]) {
        if !self.is_zero(factor) {
            sums[..row.len()].iter_mut().zip(row).for_each(|(sum, entry)| self.add_product(sum, factor, entry));
        }
    }

    fn difference(self, first: &[Self::Element], second: &[Self::Element]) -> Vec<Self::Element> {
        self.combination(&[self.one(), self.negative(&self.one())], [first, second], first.len())
    }

    /// The combination of some rows with given coefficients, as a vector of a given length.
    fn combination(
        self,
        coefficients: &[Self::Element],
        rows: impl IntoIterator<Item: AsRef<[Self::Element]>>,
        length: usize,
    ) -> Vec<Self::Element> {
        let mut sums = vec![self.unreduced(&self.zero()); length];
        coefficients.iter().zip(rows).for_each(|(factor, row)| self.add_multiple(&mut sums, factor, row.as_ref()));
        self.reduce_all(&sums)
    }

    /// The sum of the products of some pairs.
    #[inline]
    fn dot<'a>(self, pairs: impl IntoIterator<Item = (&'a Self::Element, &'a Self::Element)>) -> Self::Element
    where
        Self::Element: 'a,
    {
        let mut sum = self.unreduced(&self.zero());
        pairs.into_iter().for_each(|(a, b)| self.add_product(&mut sum, a, b));
        self.reduce(&sum)
    }
}

/// F_p for a prime below 2^31, with the elements 0, ..., p - 1. A sum is kept below p^2, which takes no division.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField(pub i64);

impl Ring for PrimeField {
    type Element = i64;
    type Sum = u64;

    fn image(self, n: &Integer) -> i64 {
        big::residue(n, self.0)
    }
    fn zero(self) -> i64 {
        0
    }
    fn is_zero(self, a: &i64) -> bool {
        *a == 0
    }
    fn negative(self, a: &i64) -> i64 {
        if *a == 0 { 0 } else { self.0 - a }
    }
    fn inverse(self, a: &i64) -> Option<i64> {
        (*a != 0).then(|| small::inverse_modulo(*a, self.0))
    }
    fn unreduced(self, a: &i64) -> u64 {
        *a as u64
    }
    #[inline]
    fn add_product(self, sum: &mut u64, a: &i64, b: &i64) {
        let total = sum.wrapping_add(a.wrapping_mul(*b) as u64);
        *sum = total.min(total.wrapping_sub(self.0.wrapping_mul(self.0) as u64));
    }
    fn reduce(self, sum: &u64) -> i64 {
        (sum % self.0 as u64) as i64
    }
}

/// Z/p^n, with the elements 0, ..., p^n - 1. The integer p may be of any size, and need not be known to be prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Residues {
    pub prime: Integer,
    pub modulus: Integer,
}

impl Residues {
    pub fn new(prime: impl Into<Integer>, exponent: usize) -> Self {
        let prime = prime.into();
        Self { modulus: prime.pow(exponent), prime }
    }

    pub fn is_unit(&self, n: &Integer) -> bool {
        big::gcd(n, &self.prime).is_one()
    }
}

impl Ring for &Residues {
    type Element = Integer;
    type Sum = Integer;

    fn image(self, n: &Integer) -> Integer {
        big::modulo(n, &self.modulus)
    }
    fn zero(self) -> Integer {
        Integer::ZERO
    }
    fn is_zero(self, a: &Integer) -> bool {
        a.is_zero()
    }
    fn negative(self, a: &Integer) -> Integer {
        self.image(&-a)
    }
    fn inverse(self, a: &Integer) -> Option<Integer> {
        self.is_unit(a).then(|| self.image(&big::extended_gcd(a, &self.modulus).1))
    }
    fn unreduced(self, a: &Integer) -> Integer {
        a.clone()
    }
    fn add_product(self, sum: &mut Integer, a: &Integer, b: &Integer) {
        if !b.is_zero() {
            *sum += a * b;
        }
    }
    fn reduce(self, sum: &Integer) -> Integer {
        self.image(sum)
    }
}

/// Q_p. The pivot of a row has its least valuation, so that elimination loses few digits.
impl Ring for &'static PadicField {
    type Element = Padic;
    type Sum = Padic;

    fn image(self, n: &Integer) -> Padic {
        self.large_integer(n)
    }
    fn is_zero(self, _: &Padic) -> bool {
        false
    }
    fn negative(self, a: &Padic) -> Padic {
        -a
    }
    fn inverse(self, a: &Padic) -> Option<Padic> {
        a.inverse().ok()
    }
    fn unreduced(self, a: &Padic) -> Padic {
        a.clone()
    }
    fn add_product(self, sum: &mut Padic, a: &Padic, b: &Padic) {
        sum.add_product(a, b);
    }
    fn reduce(self, sum: &Padic) -> Padic {
        sum.clone()
    }
    fn times(self, a: &Padic, b: &Padic) -> Padic {
        a * b
    }
    fn pivot(self, row: &[Padic]) -> Option<(usize, Padic)> {
        let position = (0..row.len()).rev().filter(|&j| !row[j].may_be_zero()).min_by_key(|&j| row[j].valuation())?;
        Some((position, row[position].inverse().ok()?))
    }
}

/// The field of fractions.
#[derive(Clone, Copy)]
pub struct Rationals;

impl Ring for Rationals {
    type Element = Rational;
    type Sum = Rational;

    fn image(self, n: &Integer) -> Rational {
        n.clone().into()
    }
    fn is_zero(self, a: &Rational) -> bool {
        a.is_zero()
    }
    fn negative(self, a: &Rational) -> Rational {
        -a
    }
    fn inverse(self, a: &Rational) -> Option<Rational> {
        (!a.is_zero()).then(|| Rational::ONE / a)
    }
    fn unreduced(self, a: &Rational) -> Rational {
        a.clone()
    }
    fn add_product(self, sum: &mut Rational, a: &Rational, b: &Rational) {
        *sum += a * b;
    }
    fn reduce(self, sum: &Rational) -> Rational {
        sum.clone()
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// Asserts the axioms on some elements, and that the operations on vectors agree with those on their entries.
    /// Returns the number of units.
    pub fn assert_axioms<R: Ring>(ring: R, sample: &[R::Element], vanishes: impl Fn(&R::Element) -> bool) -> usize {
        let same = |a: R::Element, b: R::Element| assert!(vanishes(&ring.minus(&a, &b)));
        let plus = |a: &R::Element, b: &R::Element| ring.multiply_add(&ring.one(), a, b);
        assert!(vanishes(&ring.zero()) && !vanishes(&ring.one()));
        same(ring.times(&ring.image(&(-6).into()), &ring.image(&7.into())), ring.image(&(-42).into()));
        same(plus(&ring.image(&(-6).into()), &ring.image(&7.into())), ring.one());
        for (a, c) in sample.iter().zip(sample.iter().rev()) {
            same(plus(a, &ring.negative(a)), ring.zero());
            ring.inverse(a).into_iter().for_each(|inverse| same(ring.times(a, &inverse), ring.one()));
            let (scaled, sums) =
                (ring.scaled(sample, a), ring.combination(&[a.clone(), c.clone()], [sample; 2], sample.len()));
            for ((b, product), sum) in sample.iter().zip(scaled).zip(sums) {
                same(plus(a, b), plus(b, a));
                same(plus(a, &plus(b, c)), plus(&plus(a, b), c));
                same(ring.times(&product, c), ring.times(a, &ring.times(b, c)));
                same(ring.times(b, a), product);
                same(ring.times(&plus(a, c), b), sum.clone());
                same(ring.dot([(a, b), (c, b)]), sum);
            }
        }
        sample.iter().filter(|a| ring.inverse(a).is_some()).count()
    }

    #[test]
    fn residues_and_balls_obey_the_axioms() {
        let integers: Vec<Integer> = (-12..12).map(Integer::from).collect();
        for (p, units) in [(2, 12), ((1 << 31) - 1, 23)] {
            let (field, ring, local) = (PrimeField(p), &Residues::new(p, 5), PadicField::new(p.min(3) as u64, 2));
            assert_eq!(
                assert_axioms(field, &integers.iter().map(|n| field.image(n)).collect::<Vec<_>>(), |a| *a == 0),
                units
            );
            assert_eq!(assert_axioms(ring, &ring.reduce_all(&integers), Integer::is_zero), units);
            assert_eq!(
                assert_axioms(local, &integers.iter().map(|n| local.image(n)).collect::<Vec<_>>(), Padic::may_be_zero),
                23
            );
        }
    }
}
