//! p-adic numbers that know their own precision, and quadratic algebras over them.
//!
//! Every operation returns a ball that contains all the possible results, so precision is never assumed.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::{Mutex, PoisonError};

use super::radix::{Digits, INLINE_WORDS, Radix};
use super::{Integer, Rational, big, small};

/// Runs a loop over some words. The usual lengths are constants, so that the compiler unrolls it.
macro_rules! unrolled {
    ($words:expr, |$length:ident| $body:expr) => {{
        let $length = $words;
        if $length == 3 {
            let $length = 3;
            $body
        } else if $length == 4 {
            let $length = 4;
            $body
        } else {
            $body
        }
    }};
}

/// A computation ran out of digits, and should be repeated with more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrecisionLoss;

/// Q_p, with room for a number of digits of the radix.
#[derive(Debug)]
pub struct PadicField {
    pub radix: Radix,
    pub length: usize,
}

/// The ball residue / p^pole + O(p^precision). If the pole is positive, the residue is a unit.
#[derive(Debug)]
pub struct Padic {
    field: &'static PadicField,
    residue: Digits,
    pole: i64,
    precision: i64,
}

impl PadicField {
    /// Each field is made once and lasts, so that its numbers can be kept and sent with no count of references.
    pub fn new(prime: u64, length: usize) -> &'static Self {
        static FIELDS: Mutex<BTreeMap<(u64, usize), &PadicField>> = Mutex::new(BTreeMap::new());
        let make = || &*Box::leak(Box::new(Self { radix: Radix::new(prime), length }));
        FIELDS.lock().unwrap_or_else(PoisonError::into_inner).entry((prime, length)).or_insert_with(make)
    }

    fn capacity(&self) -> i64 {
        (self.length * self.radix.width) as i64
    }

    #[inline(always)]
    fn zeros(&self) -> Digits {
        match self.length {
            ..=INLINE_WORDS => Digits::from_buf_and_len([0; INLINE_WORDS], self.length),
            _ => Digits::from_vec(vec![0; self.length]),
        }
    }

    pub fn integer(&'static self, n: i128) -> Padic {
        let (mut rest, mut residue): (u128, Digits) = (n.unsigned_abs(), self.zeros());
        for digit in residue.iter_mut() {
            if rest < self.radix.base.into() {
                *digit = rest as u64;
                break;
            }
            (rest, *digit) = (rest / u128::from(self.radix.base), (rest % u128::from(self.radix.base)) as u64);
        }
        let size = Padic { field: self, residue, pole: 0, precision: self.capacity() };
        if n < 0 { -&size } else { size }
    }

    pub fn large_integer(&'static self, n: &Integer) -> Padic {
        if let Ok(small) = i128::try_from(n) {
            return self.integer(small);
        }
        let word = self.integer(1 << 64);
        let (sign, words) = n.as_sign_words();
        let size = words.iter().rev().fold(self.integer(0), |size, &low| &(&size * &word) + &self.integer(low.into()));
        if sign == dashu_int::Sign::Negative { -&size } else { size }
    }

    pub fn rational(&'static self, r: &Rational) -> Result<Padic, PrecisionLoss> {
        let (numerator, denominator) = big::parts(r);
        let numerator = self.large_integer(&numerator);
        Ok(if denominator.is_one() { numerator } else { &numerator * &self.large_integer(&denominator).inverse()? })
    }

    /// The square root of a discriminant in which p splits, by Newton's iteration for (d + sqrt d)/2.
    pub fn split_root(&'static self, discriminant: i128) -> Result<Padic, PrecisionLoss> {
        let Generator { trace, norm, .. } = Generator::of_discriminant(self, discriminant);
        let (trace, norm) = (self.integer(trace.into()), self.integer(norm.into()));
        let value = |x: i128| (2 * x - (discriminant & 1)).pow(2) - discriminant;
        let p = i128::from(self.radix.prime);
        let mut root = self.integer((0..p).find(|&x| value(x) % (4 * p) == 0).expect("the prime splits"));
        loop {
            let (value, slope) = (&(&root * &(&root - &trace)) + &norm, &(&root + &root) - &trace);
            if value.may_be_zero() {
                return Ok(slope);
            }
            root = &root - &(&value * &slope.inverse()?);
        }
    }

    /// A square root of a non-zero integer, if Q_p holds one.
    pub fn square_root(&'static self, n: i64) -> Result<Option<Padic>, PrecisionLoss> {
        let p = self.radix.prime as i64;
        let (exponent, unit) = small::split_off(n, p);
        if exponent % 2 == 1 || small::kronecker(unit, p) != 1 || p == 2 && unit & 7 != 1 {
            return Ok(None);
        }
        let root = match unit & 3 {
            1 => self.split_root(unit.into())?,
            _ => &self.split_root(4 * i128::from(unit))? * &self.integer(2).inverse()?,
        };
        Ok(Some(root.shifted(i64::from(exponent / 2))))
    }

    /// The integer known to as many digits as are given.
    pub fn approximation(&'static self, digits: &[u64]) -> Padic {
        let mut residue = self.zeros();
        residue.iter_mut().zip(digits).for_each(|(own, digit)| *own = *digit);
        Padic { field: self, residue, pole: 0, precision: (digits.len().min(self.length) * self.radix.width) as i64 }
    }
}

impl Clone for Padic {
    #[inline]
    fn clone(&self) -> Self {
        let mut residue = self.field.zeros();
        residue.copy_from_slice(&self.residue);
        Self { residue, ..*self }
    }
}

impl Padic {
    /// Restores the conventions after an operation.
    #[inline(always)]
    fn normalised(mut self) -> Self {
        self.precision = self.precision.min(self.field.capacity() - self.pole);
        if self.pole > 0 {
            let common = (self.field.radix.valuation(&self.residue) as i64).min(self.pole);
            if common > 0 {
                self.field.radix.shift_down(&mut self.residue, common as usize);
                self.pole -= common;
            }
        }
        self
    }

    pub fn field(&self) -> &'static PadicField {
        self.field
    }

    pub fn precision(&self) -> i64 {
        self.precision
    }

    /// The valuation, or the precision if that is less.
    #[inline]
    pub fn valuation(&self) -> i64 {
        (self.field.radix.valuation(&self.residue) as i64 - self.pole).min(self.precision)
    }

    pub fn may_be_zero(&self) -> bool {
        self.valuation() == self.precision
    }

    pub fn is_unit(&self) -> bool {
        self.valuation() == 0 && self.precision > 0
    }

    /// The larger ball that is known to one word less.
    pub fn without_last_word(&self) -> Self {
        Self { precision: self.precision - self.field.radix.width as i64, ..self.clone() }
    }

    /// The product with p^exponent.
    pub fn shifted(&self, exponent: i64) -> Self {
        let mut result = Self { pole: self.pole - exponent, precision: self.precision + exponent, ..self.clone() };
        if result.pole < 0 {
            self.field.radix.shift_up(&mut result.residue, -result.pole as usize);
            result.pole = 0;
        }
        result.normalised()
    }

    pub fn inverse(&self) -> Result<Self, PrecisionLoss> {
        if self.may_be_zero() {
            return Err(PrecisionLoss);
        }
        let (radix, valuation) = (&self.field.radix, self.valuation());
        let unit = self.shifted(-valuation);
        // Newton's iteration v <- v + v (1 - u v), from the inverse modulo p.
        let zero: Digits = self.field.zeros();
        let (minus_unit, mut inverse, mut defect, mut next) = ((-&unit).residue, zero.clone(), zero.clone(), zero);
        inverse[0] = small::inverse_modulo((unit.residue[0] % radix.prime) as i64, radix.prime as i64) as u64;
        let mut known: usize = 1;
        while known < self.field.capacity() as usize {
            known *= 2;
            let length = known.div_ceil(radix.width).min(self.field.length);
            radix.multiply_add(&mut defect[..length], &[1], [(&minus_unit, &inverse)]);
            radix.multiply_add(&mut next[..length], &inverse, [(&inverse, &defect)]);
            std::mem::swap(&mut inverse, &mut next);
        }
        Ok(Self { residue: inverse, ..unit }.shifted(-valuation))
    }

    /// The first digits of an integer, if they are all known.
    pub fn digits(&self, length: usize) -> Result<&[u64], PrecisionLoss> {
        let known = self.pole == 0 && self.precision >= (length * self.field.radix.width) as i64;
        if known { Ok(&self.residue[..length]) } else { Err(PrecisionLoss) }
    }

    /// (n, k) such that the ball is n / p^k + O(p^precision).
    pub fn centre(&self) -> (Integer, i64) {
        (self.residue.iter().rev().fold(Integer::ZERO, |n, &digit| n * self.field.radix.base + digit), self.pole)
    }

    /// Adds a product. This is the inner loop of linear algebra, so integers are spared all copies but one.
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        if self.pole > 0 || a.pole > 0 || b.pole > 0 || self.field.length > INLINE_WORDS {
            return *self = &*self + &(a * b);
        }
        let (radix, factors) = (&self.field.radix, [(&a.residue[..], &b.residue[..])]);
        let (own, mut addend) = (&mut self.residue[..], [0; INLINE_WORDS]);
        unrolled!(self.field.length, |length| {
            addend[..length].copy_from_slice(&own[..length]);
            radix.multiply_add(&mut own[..length], &addend, factors);
        });
        self.precision = self.precision.min(a.precision_of_product(b));
    }

    /// The sum of the products of two lists that are not empty.
    pub fn dot<'a>(left: &[Self], right: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut right = right.into_iter();
        let mut sum = &left[0] * right.next().expect("the lists are not empty");
        left[1..].iter().zip(right).for_each(|(a, b)| sum.add_product(a, b));
        sum
    }

    #[inline(always)]
    fn precision_of_product(&self, other: &Self) -> i64 {
        (self.precision + other.valuation()).min(other.precision + self.valuation())
    }

    #[inline(always)]
    fn combined(&self, other: &Self, subtract: bool) -> Self {
        let (radix, pole) = (&self.field.radix, self.pole.max(other.pole));
        let precision = self.precision.min(other.precision);
        let mut sum = Self { field: self.field, residue: self.field.zeros(), pole, precision };
        let aligned = |term: &Self| {
            let mut residue = term.clone().residue;
            radix.shift_up(&mut residue, (pole - term.pole) as usize);
            residue
        };
        match self.pole.cmp(&other.pole) {
            Ordering::Equal => radix.add(&mut sum.residue, &self.residue, &other.residue, subtract),
            Ordering::Less => radix.add(&mut sum.residue, &aligned(self), &other.residue, subtract),
            Ordering::Greater => radix.add(&mut sum.residue, &self.residue, &aligned(other), subtract),
        }
        sum.normalised()
    }
}

impl Neg for &Padic {
    type Output = Padic;
    fn neg(self) -> Padic {
        let mut residue: Digits = self.field.zeros();
        self.field.radix.add(&mut residue, &self.field.zeros(), &self.residue, true);
        Padic { residue, ..*self }
    }
}

/// A commutative algebra over Q_p in which most elements can be inverted.
pub trait PadicAlgebra: Clone {
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn scaled(&self, scalar: &Padic) -> Self;
    fn inverted(&self) -> Result<Self, PrecisionLoss>;
    /// The least valuation of a coordinate.
    fn valuation(&self) -> i64;
    /// The product with p^exponent.
    fn shifted(&self, exponent: i64) -> Self;
    /// The zero of the same algebra, to the precision of this element.
    fn zero(&self) -> Self {
        self.minus(self)
    }
}

impl PadicAlgebra for Padic {
    fn plus(&self, other: &Self) -> Self {
        self.combined(other, false)
    }
    fn minus(&self, other: &Self) -> Self {
        self.combined(other, true)
    }
    fn times(&self, other: &Self) -> Self {
        let mut residue: Digits = self.field.zeros();
        let (radix, factors) = (&self.field.radix, [(&self.residue[..], &other.residue[..])]);
        unrolled!(self.field.length, |length| radix.multiply_add(&mut residue[..length], &[], factors));
        let precision = self.precision_of_product(other);
        Self { field: self.field, residue, pole: self.pole + other.pole, precision }.normalised()
    }
    fn scaled(&self, scalar: &Self) -> Self {
        self * scalar
    }
    fn inverted(&self) -> Result<Self, PrecisionLoss> {
        self.inverse()
    }
    fn valuation(&self) -> i64 {
        Self::valuation(self)
    }
    fn shifted(&self, exponent: i64) -> Self {
        Self::shifted(self, exponent)
    }
}

/// The equation w^2 = trace w - norm of the generator of a quadratic algebra, with a trace of 0 or 1.
#[derive(Clone, Copy, Debug)]
pub struct Generator {
    pub field: &'static PadicField,
    trace: u8,
    norm: i64,
}

impl Generator {
    /// The generator (d mod 2 + sqrt d)/2 of the quadratic order of discriminant d.
    pub fn of_discriminant(field: &'static PadicField, discriminant: i128) -> Self {
        let trace = discriminant & 1;
        let norm = i64::try_from((trace - discriminant) / 4).expect("the limits keep discriminants in a word");
        Self { field, trace: trace as u8, norm }
    }

    pub fn norm(&self) -> Padic {
        self.field.integer(self.norm.into())
    }

    /// sum + trace term.
    fn plus_trace_times<T: PadicAlgebra>(&self, sum: T, term: &T) -> T {
        if self.trace == 0 { sum } else { sum.plus(term) }
    }

    /// constant + linear w.
    pub fn element<T>(&self, constant: T, linear: T) -> Quadratic<T> {
        Quadratic { generator: *self, constant, linear }
    }

    pub fn scalar(&self, value: Padic) -> Local {
        self.element(value, self.field.integer(0))
    }

    pub fn integer(&self, n: i64) -> Local {
        self.scalar(self.field.integer(n.into()))
    }

    /// A square root of a non-zero integer, if it lies in Q_p or is a multiple of that of the discriminant.
    pub fn square_root(&self, n: i64) -> Result<Option<Local>, PrecisionLoss> {
        if let Some(root) = self.field.square_root(n)? {
            return Ok(Some(self.scalar(root)));
        }
        let d = i64::from(self.trace) - 4 * self.norm;
        let inverse = self.field.integer(d.into()).inverse()?;
        Ok(self.field.square_root(n * d)?.map(|root| self.root().scaled(&(&root * &inverse))))
    }

    /// The square root 2w - trace of the discriminant.
    pub fn root(&self) -> Local {
        self.element(self.field.integer(-i128::from(self.trace)), self.field.integer(2))
    }
}

/// An element of A\[w\], for an algebra A. That need not be a field, so inverses are taken by norms.
#[derive(Clone, Debug)]
pub struct Quadratic<T> {
    generator: Generator,
    pub constant: T,
    pub linear: T,
}

/// An element of a quadratic algebra over Q_p.
pub type Local = Quadratic<Padic>;

impl Local {
    /// The matrix, by rows, that takes the coordinates of an element to those of its product with this one.
    pub fn multiplication_matrix(&self) -> [[Padic; 2]; 2] {
        [
            [self.constant.clone(), -&(&self.linear * &self.generator.norm())],
            [self.linear.clone(), self.conjugate_constant()],
        ]
    }

    pub fn may_be_zero(&self) -> bool {
        self.constant.may_be_zero() && self.linear.may_be_zero()
    }

    pub fn precision(&self) -> i64 {
        self.constant.precision().min(self.linear.precision())
    }

    pub fn conjugate(&self) -> Self {
        self.like(self.conjugate_constant(), -&self.linear)
    }
}

impl<T: PadicAlgebra> Quadratic<T> {
    /// A positive power.
    pub fn pow(&self, exponent: usize) -> Self {
        (1..exponent).fold(self.clone(), |power, _| power * self)
    }

    pub fn map<U>(&self, function: impl Fn(&T) -> U) -> Quadratic<U> {
        self.generator.element(function(&self.constant), function(&self.linear))
    }

    /// An element with the same generator.
    pub fn like<U>(&self, constant: U, linear: U) -> Quadratic<U> {
        self.generator.element(constant, linear)
    }

    pub fn plus_scalar(&self, scalar: &T) -> Self {
        self.like(self.constant.plus(scalar), self.linear.clone())
    }

    pub fn trace(&self) -> T {
        self.constant.plus(&self.conjugate_constant())
    }

    pub fn norm(&self) -> T {
        self.constant
            .times(&self.conjugate_constant())
            .plus(&self.linear.times(&self.linear).scaled(&self.generator.norm()))
    }

    fn conjugate_constant(&self) -> T {
        self.generator.plus_trace_times(self.constant.clone(), &self.linear)
    }
}

impl<T: PadicAlgebra> PadicAlgebra for Quadratic<T> {
    fn plus(&self, other: &Self) -> Self {
        self.generator.element(self.constant.plus(&other.constant), self.linear.plus(&other.linear))
    }

    fn minus(&self, other: &Self) -> Self {
        self.generator.element(self.constant.minus(&other.constant), self.linear.minus(&other.linear))
    }

    fn times(&self, other: &Self) -> Self {
        let top = self.linear.times(&other.linear);
        let constant = self.constant.times(&other.constant).minus(&top.scaled(&self.generator.norm()));
        let linear = self.constant.times(&other.linear).plus(&self.linear.times(&other.constant));
        self.generator.element(constant, self.generator.plus_trace_times(linear, &top))
    }

    fn scaled(&self, scalar: &Padic) -> Self {
        self.map(|part| part.scaled(scalar))
    }

    fn inverted(&self) -> Result<Self, PrecisionLoss> {
        // A power of p is taken out first, or the norm would lose that many digits twice.
        let exponent = self.valuation();
        if exponent > 0 {
            return Ok(self.shifted(-exponent).inverted()?.shifted(-exponent));
        }
        let (inverse_norm, minus_one) = (self.norm().inverted()?, self.generator.field.integer(-1));
        let conjugate = self.generator.element(self.conjugate_constant(), self.linear.scaled(&minus_one));
        Ok(conjugate.map(|part| part.times(&inverse_norm)))
    }

    fn valuation(&self) -> i64 {
        self.constant.valuation().min(self.linear.valuation())
    }

    fn shifted(&self, exponent: i64) -> Self {
        self.map(|part| part.shifted(exponent))
    }
}

/// The operators on balls, by reference, and on a quadratic algebra, for values and references alike.
macro_rules! operators {
    ($($operator:ident $method:ident $law:ident),*) => {$(
        impl $operator for &Padic {
            type Output = Padic;
            fn $method(self, other: Self) -> Padic {
                self.$law(other)
            }
        }

        impl<T: PadicAlgebra, Other: Borrow<Quadratic<T>>> $operator<Other> for &Quadratic<T> {
            type Output = Quadratic<T>;
            fn $method(self, other: Other) -> Quadratic<T> {
                self.$law(other.borrow())
            }
        }

        impl<T: PadicAlgebra, Other: Borrow<Self>> $operator<Other> for Quadratic<T> {
            type Output = Self;
            fn $method(self, other: Other) -> Self {
                self.$law(other.borrow())
            }
        }
    )*};
}
operators!(Add add plus, Sub sub minus, Mul mul times);

impl<T: PadicAlgebra> Neg for &Quadratic<T> {
    type Output = Quadratic<T>;
    fn neg(self) -> Quadratic<T> {
        self.scaled(&self.generator.field.integer(-1))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn an_inverse_keeps_the_digits_that_are_known() {
        let field = PadicField::new(2, 3);
        let unit = Generator::of_discriminant(field, -3).element(field.integer(5), field.integer(2));
        let inverse = unit.shifted(100).inverted().unwrap();
        assert_eq!((inverse.valuation(), inverse.precision()), (-100, 144 - 200));
        assert!((inverse.shifted(100) * unit).plus_scalar(&field.integer(-1)).may_be_zero());
    }

    proptest! {
        #![proptest_config(crate::seeded(512))]

        /// Perturbing the inputs within their balls keeps the exact result inside the computed ball.
        #[test]
        fn balls_contain_the_exact_value(
            p in prop::sample::select(vec![2u64, 3, 5, 103, 1009]),
            [a, b, c] in any::<[i32; 3]>(),
            [i, j] in [0..4u32, 0..4u32],
            noise in 0..1000u64,
        ) {
            prop_assume!(a != 0 && b != 0);
            let field = PadicField::new(p, 3);
            let (a, b) = (i128::from(a) * i128::from(p).pow(i), i128::from(b) * i128::from(p).pow(j));
            let mut blurred = field.approximation(field.integer(a).digits(2).unwrap());
            blurred.residue[2] = noise;
            let (x, y) = (blurred.inverse().unwrap(), field.integer(b).inverse().unwrap());
            let ball = &(&(&x - &y) * &x) + &field.integer(c.into());
            let exact = (big::ratio(1, a) - big::ratio(1, b)) * big::ratio(1, a) + big::ratio(c, 1);
            let (centre, pole) = ball.centre();
            let (error, denominator) = big::parts(&(exact - big::ratio(centre, Integer::from(p).pow(pole as usize))));
            let valuation = |n: &Integer| big::split_off(n, &p.into()).0 as i64;
            prop_assert!(error.is_zero() || valuation(&error) - valuation(&denominator) >= ball.precision());
            prop_assert!(ball.precision() >= 2 * field.radix.width as i64 - 3 * valuation(&(a * b).into()));
        }
    }
}
