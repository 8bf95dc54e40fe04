//! Descent of the coordinate from Q_(p^2) to Q.
//!
//! Every CM locus is a rational divisor on the star curve. So a coordinate is rational once it has its pole at a locus
//! of degree 1 and the means 0 and 1 over two other loci, and then every locus has a rational polynomial. None of this
//! depends on p. Each part that the descent drops must vanish, which is a check on every digit of the computation.

use super::coordinate::{Coordinate, Value};
use crate::arith::binary_form::Mobius;
use crate::arith::padic::{Generator, Local, Padic, PadicAlgebra, PadicField};
use crate::arith::radix::Words;
use crate::arith::small;
use crate::progress;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::charts::Atlas;
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::precision::{Fault, Trial};

/// The loci that fix the coordinate: its pole, the one of mean 0, and candidates for the one of mean 1.
#[derive(Clone, Debug)]
pub struct Frame {
    pub loci: Vec<StarLocus>,
}

/// A linear function of the p-adic coordinate.
struct Linear {
    slope: Local,
    intercept: Local,
}

impl Linear {
    fn at(&self, t: &Value) -> Value {
        t.map(|part| part * &self.slope).plus_scalar(&self.intercept)
    }
}

/// The generators of some orders, which must outlive the values in their fields.
fn generators(field: &'static PadicField, loci: &[StarLocus]) -> Vec<Generator> {
    loci.iter().map(|l| Generator::of_discriminant(field, l.locus.order.discriminant.into())).collect()
}

fn may_be_zero(x: &Local) -> bool {
    x.constant.may_be_zero() && x.linear.may_be_zero()
}

/// A value at a point that is its own conjugate, as an element of Q_(p^2).
fn unramified(value: Value) -> Trial<Local> {
    if !may_be_zero(&value.linear) {
        return Err(Fault::Contradiction("the coordinate differs at two conjugate points that are one point"));
    }
    Ok(value.constant)
}

/// A coefficient in a rational coordinate, as an element of Q_p.
fn rational(x: Local) -> Trial<Padic> {
    if !x.linear.may_be_zero() {
        return Err(Fault::Contradiction("a coefficient of a CM locus has a part outside Q_p"));
    }
    Ok(x.constant)
}

impl Frame {
    /// The numerator and denominator of the rational coordinate. Also drops the candidates but for the first whose
    /// mean is surely not 0.
    fn normalisation(&mut self, coordinate: &Coordinate, generators: &[Generator]) -> Trial<[Linear; 2]> {
        let pole = unramified(coordinate.value(&self.loci[0].points[0], &generators[0])?)?;
        let field = pole.constant.field();
        // The mean of 1/(t - pole) over a locus.
        let mean = |index: usize| -> Trial<Local> {
            let mut sum = pole.scaled(&field.integer(0));
            for point in &self.loci[index].points {
                let value = coordinate.value(point, &generators[index])?.plus_scalar(&-&pole).inverted()?;
                sum = sum + if point.degree == 1 { unramified(value)? } else { value.trace() };
            }
            Ok(sum.scaled(&field.integer(self.loci[index].degree() as i128).inverse()?))
        };
        let zero = mean(1)?;
        for index in 2..self.loci.len() {
            let unit = mean(index)? - &zero;
            if !may_be_zero(&unit) {
                self.loci.swap(2, index);
                self.loci.truncate(3);
                // (1/(t - pole) - zero)/unit = (1 - zero (t - pole)) / (unit (t - pole)).
                let numerator = Linear { slope: -&zero, intercept: (zero * &pole).plus_scalar(&field.integer(1)) };
                return Ok([numerator, Linear { intercept: -&unit * pole, slope: unit }]);
            }
            // Only many digits may pass for an equality of means, or the frame would depend on the precision.
            if unit.constant.precision().min(unit.linear.precision()) < 2 * field.radix.width as i64 {
                break;
            }
        }
        Err(Fault::TooFewDigits)
    }
}

/// The coefficients over Q_p of the form that vanishes at the point (x : z), and at its conjugate if the degree is 2.
fn local_factor([x, z]: [Value; 2], degree: usize) -> Trial<Vec<Padic>> {
    let coefficients: Vec<Local> = if degree == 1 {
        vec![-&unramified(x)?, unramified(z)?]
    } else {
        let [low, high] = [x.norm(), z.norm()];
        vec![low.clone(), (x - z).norm() - low - &high, high]
    };
    let size = |c: &&Local| c.constant.valuation().min(c.linear.valuation());
    let scale = coefficients.iter().min_by_key(size).expect("a form has coefficients").inverted()?;
    coefficients.iter().map(|c| rational(c * &scale)).collect()
}

fn product(f: &[Padic], g: &[Padic]) -> Vec<Padic> {
    let mut product = vec![f[0].field().integer(0); f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        g.iter().enumerate().for_each(|(j, b)| product[i + j] = &product[i + j] + &(a * b));
    }
    product
}

/// Reads the polynomials of some loci in the coordinate `change` of the frame's. The reader gets the index of a locus,
/// and balls that contain the coefficients of a multiple of its polynomial.
pub fn read_polynomials<T>(
    graph: &OrderGraph,
    frame: &mut Frame,
    change: &Mobius,
    loci: &[StarLocus],
    words: Words,
    read: impl Fn(usize, &[Padic]) -> Trial<T>,
) -> Trial<Vec<T>> {
    // 1. The p-adic coordinate. One more word absorbs what the charts lose.
    let field = PadicField::new(graph.prime as u64, words.0 + 1);
    let decimal = field.radix.decimal_digits(words).0;
    progress::stage(|| format!("solving the tails at {} to {decimal} digits", graph.prime));
    let inert =
        (3..).step_by(4).find(|&size| small::kronecker(-size, graph.prime) == -1).expect("p is inert somewhere");
    let unramified = Generator::of_discriminant(field, (-inert).into());
    let frame_generators = generators(field, &frame.loci);
    let locus_generators = generators(field, loci);
    let coordinate = Coordinate::new(Atlas::new(field, graph)?, &unramified, words)?;

    // 2. The rational coordinate.
    let [top, bottom] = frame.normalisation(&coordinate, &frame_generators)?;
    let normalisation = [[&change.a, &change.b], [&change.c, &change.d]].map(|row| {
        let [a, b] = row.map(|entry| field.large_integer(entry));
        Linear {
            slope: top.slope.scaled(&a) + bottom.slope.scaled(&b),
            intercept: top.intercept.scaled(&a) + bottom.intercept.scaled(&b),
        }
    });

    // 3. Its values at the points.
    progress::stage(|| format!("evaluating at CM points to {decimal} digits"));
    let total = loci.iter().map(|locus| locus.points.len()).sum();
    let mut done = 0;
    let mut results = Vec::new();
    for (index, (locus, generator)) in loci.iter().zip(&locus_generators).enumerate() {
        let mut polynomial = vec![field.integer(1)];
        for point in &locus.points {
            let t = coordinate.value(point, generator)?;
            let image = normalisation.each_ref().map(|linear| linear.at(&t));
            polynomial = product(&polynomial, &local_factor(image, point.degree)?);
            done += 1;
            progress::advance(done, total);
        }
        results.push(read(index, &polynomial)?);
    }
    Ok(results)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_part_that_may_vanish_is_dropped() {
        let field = PadicField::new(2, 2);
        let generator = Generator::of_discriminant(field, -3);
        let with_part = |part| rational(generator.element(field.integer(5), part)).map(|x| x.centre().0);
        assert_eq!(with_part(field.approximation(&[0])), Ok(5.into()));
        assert!(matches!(with_part(field.integer(1 << 90)), Err(Fault::Contradiction(_))));
    }
}
