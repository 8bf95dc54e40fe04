//! CM loci as divisors on the star line, and the steps that compare them with their points.
//!
//! The stabiliser of a point of discriminant d has order |O_d^x|/2, and twice that if an involution fixes the point.
//! The discriminant determines that involution. It fixes the whole locus unless N has a square factor; then a locus can
//! have a fixed part F and a free part G, and the form whose divisor is a multiple of Z(d) is F G^2.

use crate::arith::binary_form::{BinaryForm, Mobius};
use crate::arith::bits::BitSet;
use crate::arith::radix::DecimalDigits;
use crate::curve::Curve;
use crate::error::{Result, certify};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::points::{StarLocus, StarPoint};
use crate::uniformisation::star_line;

/// The points of a locus that have one stabiliser.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// The m of the involution w_m that fixes them, or 1.
    pub fixed_by: i64,
    pub form: BinaryForm,
}

/// The points of one discriminant, by forms that are claimed to vanish at them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CmDivisor {
    pub order: QuadraticOrder,
    /// The fixed part comes first.
    pub parts: Vec<Part>,
}

impl CmDivisor {
    /// The E for which the divisor of the whole form is E Z(d): the order of the largest stabiliser.
    pub fn multiple(&self) -> i64 {
        self.order.unit_index() * if self.parts[0].fixed_by > 1 { 2 } else { 1 }
    }

    /// Each part with its exponent in the whole form.
    pub fn factors(&self) -> impl Iterator<Item = (&Part, usize)> {
        self.parts.iter().zip(1..)
    }

    /// The degree of the whole form.
    pub fn degree(&self) -> usize {
        self.factors().map(|(part, exponent)| part.form.degree * exponent).sum()
    }

    pub(super) fn whole_form(&self) -> BinaryForm {
        BinaryForm::product(self.factors().flat_map(|(part, exponent)| vec![&part.form; exponent]))
    }

    /// The same divisor in the coordinate s, where the present one is m(s).
    pub(super) fn transformed(&self, m: &Mobius) -> Self {
        let image = |part: &Part| Part { form: part.form.transformed(m).primitive(), ..*part };
        Self { order: self.order, parts: self.parts.iter().map(image).collect() }
    }
}

/// The points of each part of a locus, as exact orbits. The fixed part comes first, and no part is empty.
pub fn parts(curve: &Curve, graph: &OrderGraph, order: QuadraticOrder) -> Result<Vec<StarLocus>> {
    let exists = |locus: &Locus| locus.multiplicity(curve.discriminant(), &curve.prime_powers) > 0;
    certify!(exists(&Locus::whole(order)), "no point has the discriminant {}", order.discriminant);
    let mut free = StarLocus::new(graph, Locus::whole(order))?;
    let mut fixed_loci = Involution::all(curve.rank()).skip(1).flat_map(|w| Locus::fixed_by(curve.divisor(w)));
    let Some(locus) = fixed_loci.find(|locus| locus.order == order).filter(exists) else { return Ok(vec![free]) };
    let fixed = StarLocus::new(graph, locus)?;
    let name = |point: &StarPoint| (point.vertex, point.vector);
    free.points.retain(|point| fixed.points.iter().all(|other| name(other) != name(point)));
    Ok([fixed, free].into_iter().filter(|part| !part.points.is_empty()).collect())
}

/// A locus again, from its parts.
fn whole(parts: &[StarLocus]) -> StarLocus {
    let points = parts.iter().flat_map(|part| part.points.iter().copied()).collect();
    StarLocus { locus: Locus::whole(parts[0].locus.order), points }
}

/// Checks that the loci differ, and that each has the claimed parts with the claimed numbers of points. Without this,
/// the square of a polynomial would pass. Gives the points.
pub fn check_degrees(curve: &Curve, graph: &OrderGraph, loci: &[CmDivisor]) -> Result<Vec<Vec<StarLocus>>> {
    let check = |(index, locus): (usize, &CmDivisor)| {
        let d = locus.order.discriminant;
        certify!(loci[..index].iter().all(|other| other.order != locus.order), "the discriminant {d} occurs twice");
        let found = parts(curve, graph, locus.order)?;
        let counted = found.iter().map(|part| (part.locus.fixed_by, part.degree()));
        certify!(
            counted.eq(locus.parts.iter().map(|part| (part.fixed_by, part.form.degree))),
            "the polynomials of discriminant {d} do not have one root for each point"
        );
        Ok(found)
    };
    loci.iter().enumerate().map(check).collect()
}

/// Establishes that the forms of some loci, in the coordinate that the first three fix, are congruent modulo p^`needed`
/// to those of their points. Gives the exponent that is held. The precision runs through a range of digits.
pub fn check_congruence(
    graph: &OrderGraph,
    points: Vec<Vec<StarLocus>>,
    loci: &[CmDivisor],
    needed: usize,
    digits: [DecimalDigits; 2],
) -> Result<usize> {
    let frame = [0, 1, 2].map(|index| whole(&points[index]));
    let polynomials = loci.iter().flat_map(|locus| &locus.parts).map(|part| part.form.polynomial.clone());
    // The first polynomial is that of the pole, which is right by the choice of the coordinate.
    let claims: Vec<_> = points.into_iter().flatten().zip(polynomials).skip(1).collect();
    star_line::certify_congruence(graph, frame, &claims, needed, digits)
}
