//! Descent of the coordinate from Q_(p^2) to Q.
//!
//! Every CM locus is a rational divisor on the star curve. So a coordinate is rational once it has its pole at a locus
//! of degree 1 and the means 0 and 1 over two other loci, and then every locus has a rational polynomial. None of this
//! depends on p.

use super::coordinate::{Coordinate, Local, Value};
use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::padic::{Generator, Padic, PadicAlgebra, PadicField, PrecisionLoss};
use crate::arith::radix::Radix;
use crate::arith::small;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::charts::Atlas;
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::recognition;

/// The loci that fix the coordinate: its pole, the one of mean 0, and candidates for the one of mean 1.
#[derive(Clone, Debug)]
pub struct Frame {
    pub loci: Vec<StarLocus>,
}

/// The coordinate is a/b, for linear functions a and b of the p-adic coordinate, given by slope and intercept.
type Normalisation<'f> = [[Local<'f>; 2]; 2];

/// The generators of some orders, which must outlive the values in their fields.
fn generators<'f>(field: &'f PadicField, loci: &[StarLocus]) -> Vec<Generator<'f>> {
    loci.iter().map(|l| Generator::of_discriminant(field, l.locus.order.discriminant.into())).collect()
}

impl Frame {
    /// Also drops the candidates before the first whose mean is surely not 0.
    fn normalisation<'f>(
        &mut self,
        coordinate: &Coordinate<'f>,
        generators: &'f [Generator<'f>],
    ) -> Result<Normalisation<'f>, PrecisionLoss> {
        let pole = coordinate.value(&self.loci[0].points[0], &generators[0])?.constant;
        let field = pole.constant.field();
        let minus_pole = pole.scaled(&field.integer(-1));
        let mean = |index: usize| -> Result<Local<'f>, PrecisionLoss> {
            let mut sum = pole.scaled(&field.integer(0));
            for point in &self.loci[index].points {
                let value = coordinate.value(point, &generators[index])?.plus_scalar(&minus_pole).inverted()?;
                sum = sum.plus(&if point.degree == 1 { value.constant } else { value.trace() });
            }
            Ok(sum.scaled(&field.integer(self.loci[index].degree() as i128).inverse()?))
        };
        let zero = mean(1)?;
        for index in 2..self.loci.len() {
            let unit = mean(index)?.minus(&zero);
            if !unit.constant.may_be_zero() || !unit.linear.may_be_zero() {
                let numerator = [zero.scaled(&field.integer(-1)), zero.times(&pole).plus_scalar(&field.integer(1))];
                self.loci.swap(2, index);
                self.loci.truncate(3);
                return Ok([numerator, [unit.clone(), unit.times(&minus_pole)]]);
            }
            // Only many digits may pass for an equality of means, or the frame would depend on the precision.
            if unit.constant.precision().min(unit.linear.precision()) < 2 * field.radix.width as i64 {
                break;
            }
        }
        Err(PrecisionLoss)
    }
}

/// The coefficients over Q_p of the form that vanishes at the point (x : z), and at its conjugate if the degree is 2.
fn local_factor<'f>([x, z]: [Value<'f>; 2], degree: usize) -> Result<Vec<Padic<'f>>, PrecisionLoss> {
    let minus_one = x.constant.constant.field().integer(-1);
    let coefficients: Vec<Local> = if degree == 1 {
        vec![x.constant.scaled(&minus_one), z.constant]
    } else {
        let (low, high) = (x.norm(), z.norm());
        vec![low.clone(), x.minus(&z).norm().minus(&low).minus(&high), high]
    };
    let size = |c: &&Local| c.constant.valuation().min(c.linear.valuation());
    let scale = coefficients.iter().min_by_key(size).expect("a form has coefficients").inverted()?;
    // The coordinate is rational, so the ratios lie in Q_p: a check on every digit of the computation.
    let rational = |ratio: Local<'f>| if ratio.linear.may_be_zero() { Ok(ratio.constant) } else { Err(PrecisionLoss) };
    coefficients.iter().map(|c| rational(c.times(&scale))).collect()
}

/// The polynomials of some loci in the coordinate `change` of the frame's, from so many digits of the radix.
pub fn polynomials(
    graph: &OrderGraph,
    frame: &mut Frame,
    change: &Mobius,
    loci: &[StarLocus],
    digits: usize,
) -> Result<Vec<BinaryForm>, PrecisionLoss> {
    // One more digit absorbs what the charts lose.
    let field = PadicField { radix: Radix::new(graph.prime as u64), length: digits + 1 };
    let inert =
        (3..).step_by(4).find(|&size| small::kronecker(-size, graph.prime) == -1).expect("p is inert somewhere");
    let unramified = Generator::of_discriminant(&field, (-inert).into());
    let (frame_generators, locus_generators) = (generators(&field, &frame.loci), generators(&field, loci));
    let coordinate = Coordinate::new(Atlas::new(&field, graph)?, &unramified, digits)?;
    let [top, bottom] = frame.normalisation(&coordinate, &frame_generators)?;
    let rows = [[&change.a, &change.b], [&change.c, &change.d]].map(|row| row.map(|entry| field.large_integer(entry)));
    let normalisation: Normalisation = rows.map(|[a, b]| [0, 1].map(|i| top[i].scaled(&a).plus(&bottom[i].scaled(&b))));

    let mut forms = Vec::new();
    for (locus, generator) in loci.iter().zip(&locus_generators) {
        let mut product = vec![field.integer(1)];
        for point in &locus.points {
            let t = coordinate.value(point, generator)?;
            let image = normalisation
                .each_ref()
                .map(|[slope, intercept]| t.map(|part| part.times(slope)).plus_scalar(intercept));
            let (factor, mut next) =
                (local_factor(image, point.degree)?, vec![field.integer(0); product.len() + point.degree]);
            for (i, a) in product.iter().enumerate() {
                factor.iter().enumerate().for_each(|(j, b)| next[i + j] = &next[i + j] + &(a * b));
            }
            product = next;
        }
        forms.push(BinaryForm::new(recognition::polynomial(&product).ok_or(PrecisionLoss)?, locus.degree()));
    }
    Ok(forms)
}
