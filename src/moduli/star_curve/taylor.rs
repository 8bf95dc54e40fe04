//! The Siegel forms as rational power series in the parameter v of the differentials.
//!
//! The parameter of the disc is w = cv, for a real period c. The part of a form with a character is the square root of an
//! integer times a rational series in v. The quotient of two successive coefficients of the trace of psi4 is a rational
//! multiple of c, so only that fraction remains to be found.

use std::array::from_fn;

use crate::arith::bits::BitSet;
use crate::arith::{Integer, Rational, big};
use crate::error::Result;
use crate::moduli::numerics::{self, Circle, Estimate, signed_sum};
use crate::moduli::periods::Periods;
use crate::moduli::siegel::HALF_WEIGHTS;
use crate::pari::Number;
use crate::quaternion::atkin_lehner::Character;

/// The series of the parts of the four forms.
pub struct Parts {
    /// The squarefree integer of each of a basis of the characters.
    pub radicands: Vec<Integer>,
    /// For each product of those characters, the four series over the product of their square roots.
    pub series: Vec<[Vec<Rational>; 4]>,
}

/// The values of the forms on each sheet, on a circle for so many terms.
struct Samples {
    circle: Circle,
    values: Vec<Vec<[Number; 4]>>,
    /// The values at one real point.
    real: Vec<[Number; 4]>,
    terms: usize,
    bits: usize,
}

impl Samples {
    fn new(periods: &Periods, terms: usize, bits: usize) -> Self {
        let (circle, mut forms) = (Circle::for_series(terms, bits), periods.forms(2 * bits));
        let real = forms(&circle.offsets[0].real());
        Self { values: circle.offsets.iter().map(forms).collect(), circle, real, terms, bits }
    }

    /// The series in w of a sum over the sheets, divided by a number that makes it real.
    fn series(&self, signs: &[i64], k: usize, divisor: &Number) -> Vec<Number> {
        let values: Vec<Number> = self.values.iter().map(|sheets| signed_sum(signs, sheets, k) / divisor).collect();
        self.circle.series(&values, self.terms)
    }

    /// That series as one in w/period, times a factor.
    fn estimates(&self, series: &[Number], period: &Number, mut factor: Number) -> Vec<Estimate> {
        // The later terms that fold onto these can be larger, so the allowance is doubled.
        let error = series.iter().map(Number::exponent).max().unwrap_or(0)
            + 2 * numerics::relative_error(self.bits)
            + self.bits as i64;
        let estimate = |coefficient: &Number| {
            let estimate = Estimate { value: coefficient * &factor, error: error + factor.exponent() };
            factor = &factor * period;
            estimate
        };
        series.iter().map(estimate).collect()
    }

    /// The trace of psi4, and the place of its first two successive coefficients that do not vanish.
    fn trace(&self) -> Option<(Vec<Number>, usize)> {
        let trace = self.series(&vec![1; self.real.len()], 0, &Number::integer(1));
        let noise = trace.iter().map(Number::exponent).max()? - self.bits as i64 / 2;
        let place = trace.windows(2).position(|pair| pair.iter().all(|c| c.exponent() > noise))?;
        Some((trace, place))
    }
}

fn fractions(estimates: &[Estimate]) -> Option<Vec<Rational>> {
    let (numerators, denominator) = numerics::recognise(estimates)?;
    Some(numerators.into_iter().map(|numerator| big::ratio(numerator, denominator.clone())).collect())
}

/// The trace of psi4 as a series in a multiple u of v, in which two successive coefficients are 1.
pub fn normalised_trace(periods: &Periods, terms: usize) -> Result<Vec<Rational>> {
    let periods = periods.clone();
    numerics::rising(192 + 10 * terms, move |bits| {
        let samples = Samples::new(&periods, terms, bits);
        let (trace, place) = samples.trace()?;
        let period = &trace[place] / &trace[place + 1];
        fractions(&samples.estimates(&trace, &period, (&trace[place] * period.pow(place as i64)).pow(-1)))
    })
}

/// The parts for each of some polarisations of one quotient, where u = `ratio` v for the first. The radicands have no
/// other primes than some given ones.
pub fn parts(
    all: &[Periods],
    characters: &[Character],
    ratio: &Rational,
    primes: &[i64],
    terms: usize,
) -> Result<Vec<Parts>> {
    let (all, characters, ratio, primes) = (all.to_vec(), characters.to_vec(), ratio.clone(), primes.to_vec());
    let signs = move |periods: &Periods, product: Character| periods.signs(product.select(&characters));
    numerics::rising(256 + terms * (terms.ilog2() as usize + 2), move |bits| {
        let mut period: Option<Number> = None;
        let parts = |periods: &Periods| {
            let (samples, rank) = (Samples::new(periods, terms, bits), periods.involutions().len().ilog2() as usize);
            if period.is_none() {
                let (trace, place) = samples.trace()?;
                period = Some(&trace[place] / &trace[place + 1] * Number::fraction(&ratio));
            }
            let period = period.as_ref()?;
            let weight = |k: usize| period.pow(2 * HALF_WEIGHTS[k] as i64);
            // A part is real or imaginary, and the square of a coefficient gives its radicand.
            let radicand = |index: usize| {
                let signs = signs(periods, Character::generator(index));
                let value = signed_sum(&signs, &samples.real, 3);
                let sign = Number::integer(if value.real().exponent() > value.imaginary().exponent() { 1 } else { -1 });
                let estimates =
                    samples.estimates(&samples.series(&signs, 3, &sign.square_root(2 * bits)), period, weight(3));
                let Estimate { value, error } = estimates.iter().find(|e| e.value.exponent() > e.error + 32)?;
                let square = Estimate { value: value * value * sign, error: error + value.exponent() + 2 };
                let (numerator, denominator) = big::parts(&fractions(&[square])?[0]);
                let product = numerator * denominator;
                let is_odd = |p: &&i64| !product.is_zero() && big::split_off(&product, &(**p).into()).0 % 2 == 1;
                Some(product.signum() * primes.iter().filter(is_odd).product::<i64>()).filter(|n| !n.is_zero())
            };
            let radicands: Vec<Integer> = (0..rank).map(radicand).collect::<Option<_>>()?;
            let roots: Vec<Number> =
                radicands.iter().map(|n| Number::integer(n.clone()).square_root(2 * bits)).collect();
            let of_character = |product: Character| {
                let (signs, root) = (signs(periods, product), Number::product(product.select(&roots)));
                let series: [_; 4] =
                    from_fn(|k| fractions(&samples.estimates(&samples.series(&signs, k, &root), period, weight(k))));
                series.into_iter().collect::<Option<Vec<_>>>()?.try_into().ok()
            };
            Some(Parts { series: Character::all(rank).map(of_character).collect::<Option<_>>()?, radicands })
        };
        all.iter().map(parts).collect()
    })
}
