//! Canonical curves modulo a prime: the coordinate ring, a proof of smoothness, and the points.

mod different;
mod points;
mod ring;

pub use ring::CoordinateRing;
use ring::QuadraticPart;

use crate::arith::finite_field::{FiniteField, PRIME_BOUND, Residue};
use crate::arith::form::Form;
use crate::arith::small;

/// The maps to a line that are tried over one field.
const CHOICES: usize = 32;
/// Above this genus, one of them takes tens of milliseconds.
const DEAR_GENUS: usize = 25;

/// What is not shown of some forms modulo a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defect {
    HilbertFunction,
    Smoothness,
}

/// Pseudo-random elements of a field, the same on every run.
pub fn random_residues(field: FiniteField) -> impl Iterator<Item = Residue> {
    let order = field.elements().len() as u64;
    let step =
        |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407));
    std::iter::successors(Some(order), step).skip(1).map(move |state| ((state >> 32) % order) as Residue)
}

/// The coordinate ring over a field, if it has the Hilbert function of a canonical curve and a further property.
pub fn ring_over(
    field: FiniteField,
    genus: usize,
    forms: &[Form],
    property: impl Fn(&CoordinateRing) -> bool,
) -> Result<CoordinateRing, Defect> {
    let reduction = QuadraticPart::new(genus, forms, field).ok_or(Defect::HilbertFunction)?;
    let mut random = random_residues(field);
    let mut defect = Defect::HilbertFunction;
    // The smaller the field, the likelier it is that a choice is special. A singular curve pays for all the choices,
    // so there are fewer where each is dear.
    let patience = if genus > DEAR_GENUS { 150 } else { 1000 };
    for _ in 0..CHOICES.min(6 + patience / field.elements().len()) {
        let Some(ring) = reduction.module(std::array::from_fn(|_| random.by_ref().take(genus).collect())) else {
            continue;
        };
        if defect == Defect::HilbertFunction {
            match reduction.is_ring(&ring) {
                Some(true) => defect = Defect::Smoothness,
                Some(false) => break,
                None => continue,
            }
        }
        if property(&ring) {
            return Ok(ring);
        }
    }
    Err(defect)
}

/// The same over F_p, or else over F_27, F_25 or F_49. A curve with many points can have no general map to a line over F_p,
/// and seldom has one if its genus is large beside p.
pub fn ring_with(
    genus: usize,
    forms: &[Form],
    p: i64,
    property: impl Fn(&CoordinateRing) -> bool,
) -> Result<CoordinateRing, Defect> {
    let over = |degree: u32| ring_over(FiniteField::new(p, degree), genus, forms, &property);
    let extension = if p == 3 { 3 } else { 2 };
    match p {
        11.. => over(1),
        _ if genus as i64 > p * p + 1 => over(extension),
        _ => over(1).or_else(|_| over(extension)),
    }
}

pub fn smooth_ring(genus: usize, forms: &[Form], p: i64) -> Result<CoordinateRing, Defect> {
    let is_hermitian = p == 3 && different::is_hermitian_quartic(genus, forms);
    ring_with(genus, forms, p, |ring| is_hermitian || ring.has_reduced_different())
}

/// The odd primes at which canonical models can be reduced.
pub fn reduction_primes() -> impl DoubleEndedIterator<Item = i64> + Clone {
    (3..PRIME_BOUND).filter(|&p| small::is_prime(p))
}

/// The points over F_p of forms in so many variables, if they are shown to define a smooth canonical curve there.
pub fn smooth_points(genus: usize, forms: &[Form], p: i64) -> Option<Vec<Vec<i64>>> {
    let ring = reduction_primes().any(|q| q == p).then(|| smooth_ring(genus, forms, p).ok())??;
    Some(ring.points().into_iter().map(|point| point.into_iter().map(i64::from).collect()).collect())
}

fn is_zero(vector: &[Residue]) -> bool {
    vector.iter().fold(0, |any, entry| any | entry) == 0
}
