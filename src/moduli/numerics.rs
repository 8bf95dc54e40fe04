//! From values in floating point to coefficients, and from those to fractions.
//!
//! A step that finds too few digits returns None. What is recognised here is checked over finite fields afterwards.

use std::ops::Range;

use crate::arith::polynomial::Polynomial;
use crate::arith::ring::Ring;
use crate::arith::{Integer, Rational, big, series};
use crate::error::{Result, fail};
use crate::limits;
use crate::pari::{self, Number};

/// A fraction is accepted if one as simple lies that near by chance once in 2 to this power.
const MARGIN_BITS: i64 = 24;

/// The exponent of the relative error that a computation at some precision is allowed. The allowance grows with the
/// precision, so that any loss is covered in the end.
pub fn relative_error(bits: usize) -> i64 {
    (20 + bits / 16) as i64 - bits as i64
}

/// Runs a computation at a precision that rises by half until it succeeds.
pub fn rising<T: Send + 'static>(start: usize, job: impl Fn(usize) -> Option<T> + Send + 'static) -> Result<T> {
    let precisions = std::iter::successors(Some(start), |bits| Some(bits + bits / 2));
    let attempts = precisions.map(|bits| bits.next_multiple_of(64)).take_while(|&bits| bits <= limits::MODULI_BITS);
    match pari::numerically(move || attempts.take(limits::MODULI_ATTEMPTS).find_map(job))? {
        Some(found) => Ok(found),
        None => fail!(OutOfReach, "the Siegel forms were not recognised within the limit on the precision"),
    }
}

/// The ring of [`Number`].
#[derive(Clone, Copy)]
pub struct Floats;

impl Ring for Floats {
    type Element = Number;
    type Sum = Number;

    fn image(self, n: &Integer) -> Number {
        Number::integer(n.clone())
    }
    fn is_zero(self, _: &Number) -> bool {
        false
    }
    fn negative(self, a: &Number) -> Number {
        -a
    }
    fn inverse(self, a: &Number) -> Option<Number> {
        Some(a.pow(-1))
    }
    fn unreduced(self, a: &Number) -> Number {
        a.clone()
    }
    fn add_product(self, sum: &mut Number, a: &Number, b: &Number) {
        *sum = a * b + &*sum;
    }
    fn reduce(self, sum: &Number) -> Number {
        sum.clone()
    }
    fn times(self, a: &Number, b: &Number) -> Number {
        a * b
    }
    fn minus(self, a: &Number, b: &Number) -> Number {
        a - b
    }
    fn dot<'a>(self, pairs: impl IntoIterator<Item = (&'a Number, &'a Number)>) -> Number {
        Number::dot(pairs)
    }
}

/// So many coefficients of a polynomial, exactly.
pub fn coefficients(f: &Polynomial, terms: usize) -> Vec<Number> {
    (0..terms).map(|power| Number::integer(f.coefficient(power).clone())).collect()
}

pub fn product(first: &[Number], second: &[Number]) -> Vec<Number> {
    series::product(Floats, first, second)
}

pub fn quotient(numerator: &[Number], denominator: &[Number]) -> Vec<Number> {
    series::quotient(Floats, numerator, denominator).expect("every number is inverted")
}

pub fn derivative(f: &[Number]) -> Vec<Number> {
    f.iter().enumerate().skip(1).map(|(power, c)| c * Number::integer(power)).collect()
}

/// The sum of one of the four forms over the sheets, with signs.
pub fn signed_sum(signs: &[i64], sheets: &[[Number; 4]], k: usize) -> Number {
    let signs: Vec<Number> = signs.iter().map(|&sign| Number::integer(sign)).collect();
    Number::dot(signs.iter().zip(sheets.iter().map(|forms| &forms[k])))
}

/// (f/f(0))^a, from f g' = a f' g.
pub fn power(f: &[Number], a: &Rational, bits: usize) -> Vec<Number> {
    let unit = Floats.scaled(f, &f[0].rounded(bits).pow(-1));
    let (slope, factor) = (derivative(&unit), Number::fraction(&(a + Rational::ONE)));
    let mut g = vec![Number::integer(1)];
    for n in 1..f.len() {
        let [weighted, plain] = [&slope[..], &unit[1..]].map(|terms| Number::dot(terms.iter().zip(g.iter().rev())));
        g.push((weighted * &factor / Number::integer(n) - plain).rounded(bits));
    }
    g
}

/// Interpolation of real polynomials from their values on the upper half of a circle about a real point.
pub struct Circle {
    /// The nodes, less the centre.
    pub offsets: Vec<Number>,
    /// For each coefficient its weights on the real and imaginary parts of the values, and the exponent of the largest.
    rows: Vec<(Vec<Number>, i64)>,
}

/// A real number, and the exponent of a bound on its error.
pub struct Estimate {
    pub value: Number,
    pub error: i64,
}

impl Circle {
    /// For polynomials with at least so many coefficients. The n nodes are the roots of (t - centre)^n + radius^n.
    pub fn new(centre: &Rational, radius: &Number, terms: usize, bits: usize) -> Self {
        let n = terms.next_multiple_of(2);
        // The division below cancels binomial coefficients.
        let extended = bits + if centre.is_zero() { 0 } else { n };
        let (numerator, denominator) = big::parts(centre);
        let shifted = coefficients(&Polynomial::new([-numerator, denominator.clone()]).pow(n), n + 1);
        let nodal = Floats.scaled(&shifted, &shifted[n].rounded(extended).pow(-1));
        let turn = (Number::integer(1).rounded(extended) / Number::integer(n)).half_turns(extended);
        let offsets: Vec<Number> = (0..n as i64 / 2).map(|j| turn.pow(2 * j + 1) * radius).collect();
        let scale = Number::integer(-2) / (radius.pow(n as i64) * Number::integer(n));
        let mut rows = vec![(Vec::new(), i64::MIN); n];
        for offset in &offsets {
            // Twice Lagrange's polynomial of the node, from the top down.
            let (node, factor) = (offset + Number::fraction(centre), offset * &scale);
            let mut term = Number::integer(0);
            for ((row, size), coefficient) in rows.iter_mut().zip(&nodal[1..]).rev() {
                term = term * &node + coefficient;
                let weight = (&term * &factor).rounded(bits);
                row.extend([weight.real(), -&weight.imaginary()]);
                *size = weight.exponent().max(*size);
            }
        }
        Self { offsets: offsets.iter().map(|offset| offset.rounded(bits)).collect(), rows }
    }

    /// For the first terms of real power series, to so many bits; the values need twice as many.
    pub fn for_series(terms: usize, bits: usize) -> Self {
        let radius = Number::integer(1).shifted(-(bits.div_ceil(terms) as i64));
        Self::new(&Rational::ZERO, &radius, terms, 2 * bits + terms)
    }

    /// Some coefficients of the polynomial that has given values, whose errors have a given exponent.
    pub fn coefficients(&self, values: &[Number], error: i64, powers: Range<usize>) -> Vec<Estimate> {
        let parts: Vec<Number> = values.iter().flat_map(|value| [value.real(), value.imaginary()]).collect();
        let estimate = |(row, size): &(Vec<Number>, i64)| Estimate {
            value: Number::dot(row.iter().zip(&parts)),
            error: error + size,
        };
        self.rows[powers].iter().map(estimate).collect()
    }

    /// The first terms of the series that has given values.
    pub fn series(&self, values: &[Number], terms: usize) -> Vec<Number> {
        self.coefficients(values, 0, 0..terms).into_iter().map(|estimate| estimate.value).collect()
    }
}

/// The fractions that some numbers are, over a common denominator. The denominator so far takes no digits.
pub fn recognise(estimates: &[Estimate]) -> Option<(Vec<Integer>, Integer)> {
    let (mut numerators, mut common) = (Vec::<Integer>::new(), Integer::ONE);
    for Estimate { value, error } in estimates {
        let places = -error - big::bits(&common) as i64;
        let unit = Integer::ONE << usize::try_from(places).ok()?.min(2 * limits::MODULI_BITS);
        let middle = (value * Number::integer(&common * &unit)).nearest_integer();
        let [lower, upper] = [-2, 2].map(|step| big::ratio(&middle + step, unit.clone()));
        let (numerator, denominator) = big::parts(&Rational::simplest_in(lower, upper));
        if 2 * big::bits(&denominator) as i64 + MARGIN_BITS > places {
            return None;
        }
        if !denominator.is_one() {
            numerators.iter_mut().for_each(|earlier| *earlier *= &denominator);
            common *= denominator;
        }
        numerators.push(numerator);
    }
    Some((numerators, common))
}

/// The real root other than 0 that some real polynomials share, if there is just one.
pub fn common_root(polynomials: &[Vec<Number>], bits: usize) -> Option<Number> {
    /// The precision at which the roots of the first are told apart; the others must vanish to a third of it.
    const ROUGH_BITS: usize = 192;
    let vanishes = |f: &Vec<Number>, root: &Number| {
        let size = (0..).zip(f).map(|(power, c)| (c * root.pow(power)).exponent()).max();
        size.is_some_and(|size| root.value_of(f).exponent() < size - ROUGH_BITS as i64 / 3)
    };
    let (first, others) = polynomials.split_first()?;
    let mut roots = Number::real_roots(&first.iter().map(|c| c.rounded(ROUGH_BITS)).collect::<Vec<_>>(), ROUGH_BITS);
    roots.retain(|root| root.exponent() > -(ROUGH_BITS as i64) / 3 && others.iter().all(|f| vanishes(f, root)));
    let [root] = &roots[..] else { return None };
    let slope = derivative(first);
    let newton = |root: Number, _| (&root - root.value_of(first) / root.value_of(&slope)).rounded(bits);
    Some((0..=(bits / 32).ilog2()).fold(root.rounded(bits), newton))
}
