//! Descent of the coordinate from Q_(p^2) to Q.
//!
//! Every CM locus is a rational divisor on the star curve. So a coordinate is rational once it has its pole at a locus
//! of degree 1 and the means 0 and 1 over two other loci, and then every locus has a rational polynomial. None of this
//! depends on p. Each part that the descent drops must vanish, which is a check on every digit of the computation.

use super::coordinate::Coordinate;
use crate::arith::binary_form::Mobius;
use crate::arith::matrix::Matrix;
use crate::arith::padic::{Local, PadicAlgebra, PadicField};
use crate::arith::radix::Words;
use crate::model::covers::function::Function;
use crate::model::covers::tower::Presentation;
use crate::progress;
use crate::quaternion::atkin_lehner::Character;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::charts::Atlas;
use crate::uniformisation::germ::Germ;
use crate::uniformisation::parametrisation::{Parametrisation, Value};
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

/// A value at a point that is its own conjugate, as an element of Q_(p^2).
fn unramified(value: Value) -> Trial<Local> {
    if !value.linear.may_be_zero() {
        return Err(Fault::Contradiction("the coordinate differs at two conjugate points that are one point"));
    }
    Ok(value.constant)
}

impl Frame {
    /// The numerator and denominator of the rational coordinate. Also drops the candidates but for the first whose
    /// mean is surely not 0.
    fn normalisation(&mut self, coordinate: &Coordinate) -> Trial<[Linear; 2]> {
        let value = |index: usize, point| coordinate.value(&Germ::of(&coordinate.atlas, &self.loci[index], point));
        let pole = unramified(value(0, &self.loci[0].points[0])?)?;
        let field = pole.constant.field();
        // The mean of 1/(t - pole) over a locus.
        let mean = |index: usize| -> Trial<Local> {
            let mut sum = pole.scaled(&field.integer(0));
            for point in &self.loci[index].points {
                let value = value(index, point)?.plus_scalar(&-&pole).inverted()?;
                sum = sum + if point.degree == 1 { unramified(value)? } else { value.trace() };
            }
            Ok(sum.scaled(&field.integer(self.loci[index].degree() as i128).inverse()?))
        };
        let zero = mean(1)?;
        for index in 2..self.loci.len() {
            let unit = mean(index)? - &zero;
            if !unit.may_be_zero() {
                self.loci.swap(2, index);
                self.loci.truncate(3);
                // (1/(t - pole) - zero)/unit = (1 - zero (t - pole)) / (unit (t - pole)).
                let numerator = Linear { slope: -&zero, intercept: (zero * &pole).plus_scalar(&field.integer(1)) };
                return Ok([numerator, Linear { intercept: -&unit * pole, slope: unit }]);
            }
            // Only many digits may pass for an equality of means, or the frame would depend on the precision.
            if unit.precision() < 2 * field.radix.width as i64 {
                break;
            }
        }
        Err(Fault::TooFewDigits)
    }
}

/// A coordinate over Q on the star line.
pub struct StarLine<'a> {
    coordinate: Coordinate<'a>,
    /// Its numerator and denominator.
    quotient: [Linear; 2],
}

impl<'a> StarLine<'a> {
    /// The coordinate `change` of the frame's.
    pub fn new(graph: &'a OrderGraph, frame: &mut Frame, change: &Mobius, words: Words) -> Trial<Self> {
        // One more word absorbs what the charts lose.
        let field = PadicField::new(graph.prime as u64, words.0 + 1);
        let decimal = field.radix.decimal_digits(words).0;
        progress::stage(|| format!("solving the tails at {} to {decimal} digits", graph.prime));
        let coordinate = Coordinate::new(Atlas::new(field, graph)?, words)?;
        let [top, bottom] = frame.normalisation(&coordinate)?;
        let quotient = [[&change.a, &change.b], [&change.c, &change.d]].map(|row| {
            let [a, b] = row.map(|entry| field.large_integer(entry));
            Linear {
                slope: top.slope.scaled(&a) + bottom.slope.scaled(&b),
                intercept: top.intercept.scaled(&a) + bottom.intercept.scaled(&b),
            }
        });
        progress::stage(|| format!("evaluating at CM points to {decimal} digits"));
        Ok(Self { coordinate, quotient })
    }
}

impl Parametrisation for StarLine<'_> {
    fn atlas(&self) -> &Atlas<'_> {
        &self.coordinate.atlas
    }

    fn characters(&self) -> Vec<Character> {
        vec![Character::ONE; 2]
    }

    fn series(&self, germ: &Germ, _: usize) -> Trial<Matrix<Value>> {
        let t = self.coordinate.value(germ)?;
        Ok(self.quotient.iter().map(|f| vec![t.map(|part| part * &f.slope).plus_scalar(&f.intercept)]).collect())
    }

    fn functions(&self, presentation: &Presentation, _: i64) -> Vec<Function> {
        vec![Function::mobius(presentation.substitution())]
    }

    fn values(&self, series: &[Vec<Value>], _: i64) -> Trial<Option<Matrix<Value>>> {
        Ok(Some(vec![series.concat()]))
    }
}
