//! The parameter w of the disc as a function of the coordinate of the star line, near a centre where that is z = 0.
//!
//! The norm of X10 to the star line has a known divisor, so a root of it is a known differential. Integrating that on
//! both sides gives U(w) = c Z(z), with one unknown period c. The Schwarzian derivative {w, z} is a rational function with
//! known double poles at the elliptic points. That condition on a few terms gives c and the accessory parameters. Then
//! w is a quotient of solutions of y'' + {w, z} y/2 = 0, to any number of terms.

use super::Chart;
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::Ring;
use crate::arith::{Rational, big};
use crate::moduli::numerics::{self, Circle, Floats, coefficients, derivative, power, product, quotient};
use crate::moduli::periods::Periods;
use crate::pari::Number;

/// The coefficients that must vanish: one gives the period, and the others choose it.
const CONDITIONS: usize = 3;
/// The bits that the period may lose, as the norm has a high weight and can be small at the centre.
const GUARD_BITS: usize = 64;
/// A common denominator of the (1 - 1/e^2)/2, for the orders e of elliptic points.
const DENOMINATOR: usize = 288;

/// w = period odd(z)/even(z), where the Wronskian of the two series is 1.
pub struct Uniformiser {
    period: Number,
    even: Vec<Number>,
    odd: Vec<Number>,
}

/// For the differential z^(alpha - 1) f(z) dz with f(0) = 1, the u = z + ... in which it is u^(alpha - 1) du.
fn flat_parameter(f: &[Number], alpha: &Rational, bits: usize) -> Vec<Number> {
    let term = |(j, c): (usize, &Number)| c * Number::fraction(&(alpha / (alpha + Rational::from(j))));
    let integral: Vec<Number> = f.iter().enumerate().map(term).collect();
    [vec![Number::integer(0)], power(&integral, &(Rational::ONE / alpha), bits)].concat()
}

fn difference(first: &[Number], second: &[Number]) -> Vec<Number> {
    first.iter().zip(second).map(|(a, b)| a - b).collect()
}

fn schwarzian(f: &[Number]) -> Vec<Number> {
    let slope = derivative(f);
    let ratio = quotient(&derivative(&slope), &slope);
    difference(&derivative(&ratio), &product(&ratio, &ratio).iter().map(|c| c.shifted(-1)).collect::<Vec<_>>())
}

/// The series of the norm of X10 in w, without its zero at the centre.
fn norm(periods: &Periods, order: usize, terms: usize, bits: usize) -> Vec<Number> {
    let circle = Circle::for_series(terms, bits);
    // A theta constant that vanishes at the centre is a difference of larger numbers.
    let mut forms = periods.forms(2 * bits + order.min(4) * bits.div_ceil(terms));
    let value = |w: &Number| Number::product(forms(w).iter().map(|values| &values[2])) / w.pow(order as i64);
    circle.series(&circle.offsets.iter().map(value).collect::<Vec<_>>(), terms)
}

impl Uniformiser {
    /// From the periods of the polarisation whose divisor of X10 the chart has, for |z| up to its radius.
    pub fn new(chart: &Chart, periods: &Periods, bits: usize) -> Option<Self> {
        // 1. The product of the elliptic loci, and its square times the double poles of the Schwarzian.
        let loci: Vec<Polynomial> = chart.elliptic.iter().map(|locus| chart.centred(&locus.form.polynomial)).collect();
        let poles: Polynomial = loci.iter().product();
        let principal = loci.iter().zip(&chart.elliptic).fold(Polynomial::default(), |sum, (f, locus)| {
            let curvature = &f.derivative().pow(2) - &(f * &f.derivative().derivative());
            let others = poles.exact_quotient(f).expect("it is a factor").pow(2);
            &sum + &(&curvature * &others).scaled(&((DENOMINATOR - DENOMINATOR / locus.order.pow(2)) / 2).into())
        });
        let (accessory, working) = (poles.degree() - 1, bits + GUARD_BITS);
        let (terms, length) = (accessory + CONDITIONS, 2 * poles.degree() + 1);
        let principal = Floats.scaled(
            &coefficients(&principal, length.max(terms)),
            &Number::integer(DENOMINATOR).rounded(working).pow(-1),
        );

        // 2. The flat parameters U(w) and Z(z).
        let weight = 10 * periods.involutions().len();
        let alpha = big::ratio(weight + chart.vanishing, weight);
        let root = power(&norm(periods, chart.vanishing, terms + 2, working), &big::ratio(1, weight), working);
        let u = flat_parameter(&root, &alpha, working);
        let factor = |(f, exponent): &(Polynomial, Rational)| {
            power(&coefficients(&chart.centred(f), terms + 2), exponent, working)
        };
        let z = flat_parameter(&chart.divisor.iter().map(factor).reduce(|f, g| product(&f, &g))?, &alpha, working);

        // 3. {w, z} = {Z, z} + c^2 Z'^2 H(cZ), where H(U) = -{U, w}/U'^2. Each piece goes with a power of c.
        let times_poles = |f: &[Number]| product(f, &coefficients(&poles, terms));
        let known = difference(&times_poles(&schwarzian(&z)), &quotient(&principal, &coefficients(&poles, terms)));
        let mut pieces = vec![known, vec![Number::integer(0); terms]];
        let [slope_u, slope_z] = [&u, &z].map(|f| product(&derivative(f), &derivative(f)));
        let (mut rest, mut basis_w, mut basis_z) = (schwarzian(&u), slope_u, times_poles(&slope_z));
        for index in 0..terms {
            pieces.push(Floats.scaled(&basis_z, &-&rest[index]));
            rest = difference(&rest, &Floats.scaled(&basis_w, &rest[index]));
            (basis_w, basis_z) = (product(&basis_w, &u), product(&basis_z, &z));
        }
        let in_period = |j: usize| pieces[..j + 3].iter().map(|piece| piece[j].clone()).collect::<Vec<_>>();
        let period = numerics::common_root(&(accessory..terms).map(in_period).collect::<Vec<_>>(), working)?;

        // 4. The equation 2 poles^2 y'' + numerator y = 0, and its two solutions.
        let mut simple: Vec<Number> = (0..accessory).map(|j| period.value_of(&in_period(j))).collect();
        simple.resize(length, Number::integer(0));
        let numerator = product(&simple, &coefficients(&poles, length));
        let scale = Number::integer(poles.coefficient(0).pow(2) * -2).rounded(working).pow(-1);
        let numerator: Vec<Number> = numerator.iter().zip(&principal).map(|(a, b)| (a + b) * &scale).collect();
        let leading = Floats.scaled(&coefficients(&poles.pow(2), length)[1..], &scale.shifted(1));
        let solution = |start: [Number; 2]| {
            let (mut y, mut second, mut small) = (start.to_vec(), Vec::new(), 0);
            while small < length {
                let m = second.len();
                let pairs = leading.iter().zip(second.iter().rev()).chain(numerator.iter().zip(y[..=m].iter().rev()));
                second.push(Number::dot(pairs).rounded(working));
                y.push(&second[m] / Number::integer((m + 1) * (m + 2)));
                let size = y[m + 2].exponent() as f64 + (m + 2) as f64 * chart.radius.log2();
                small = if size < -(bits as f64) { small + 1 } else { 0 };
                (m < 8 * bits).then_some(())?;
            }
            Some(y)
        };
        let even = solution([Number::integer(1), &period * &u[2] - &z[2]])?;
        Some(Self { odd: solution([0, 1].map(Number::integer))?, even, period })
    }

    /// w and dw/dz.
    pub fn at(&self, z: &Number) -> [Number; 2] {
        let even = z.value_of(&self.even);
        let ratio = &self.period / &even;
        [z.value_of(&self.odd) * &ratio, ratio / even]
    }
}
