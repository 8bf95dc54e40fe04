//! The coordinates, and the invariants, that one general point fixes on a canonical curve.
//!
//! Let w0, w1, w2 be differentials that vanish at the point to the three highest orders, g - 1, g - 2 and g - 3. The
//! function f = w1/w0 has a simple pole, and is known up to af + b. Then w2/w0 = f^2 + c1/f + c2/f^2 + ..., up to
//! multiples of 1 and f. One b makes c2 = 0, and one a makes c3 = c1^2. The other coefficients are now invariants of
//! the pointed curve, and the differentials that agree with w0 f^k up to order g are a basis that is fixed up to a
//! common factor.

use super::disc::Disc;
use crate::arith::matrix::Matrix;
use crate::arith::ring::{Residues, Ring};
use crate::arith::{Integer, series};
use crate::linear;

/// The coefficients of w2/w0 that are used, from that of f^2 on. So many determine a plane quartic.
const COEFFICIENTS: usize = 17;

/// What the differentials that osculate the curve at a point fix.
pub struct Osculation {
    /// c1, c2, ...
    pub invariants: Vec<Integer>,
    /// If it was asked for: the fixed basis, as linear forms in the coordinates.
    pub basis: Matrix<Integer>,
}

/// The c1, c2, ... of the function `second`/z^2, in terms of f = `first`/z.
fn coefficients(ring: &Residues, first: &[Integer], second: &[Integer]) -> Option<Vec<Integer>> {
    let mut rest = series::quotient(ring, &second[..COEFFICIENTS], &series::product(ring, first, first))?;
    let mut all = Vec::new();
    while !rest.is_empty() {
        all.push(rest.remove(0));
        rest = series::product(ring, &rest, first);
    }
    Some(all.split_off(3))
}

impl Osculation {
    /// That at the point of a disc with a given shift. None if the point is special modulo p.
    pub fn new(disc: &Disc, ring: &Residues, shift: &Integer, with_basis: bool) -> Option<Self> {
        // 1. The differentials z^i + O(z^g), for a parameter z. The last three are a power of z times a unit.
        let genus = disc.variables();
        let precision = if with_basis { genus.max(COEFFICIENTS) } else { COEFFICIENTS };
        let coordinates = disc.expansion(ring, shift, genus + precision - 1)?;
        let flag = linear::inverse(ring, &coordinates.iter().map(|x| x[..genus].to_vec()).collect::<Vec<_>>())?;
        let highest = linear::product(ring, &flag[genus - 3..], &coordinates);
        let [w0, w1, w2] = [0, 1, 2].map(|k| &highest[2 - k][genus - 1 - k..][..precision]);

        // 2. The constants b and a.
        let mut first = series::quotient(ring, w1, w0)?;
        let second = series::quotient(ring, w2, w0)?;
        let unmoved = coefficients(ring, &first, &second)?;
        let reciprocal = ring.inverse(&unmoved[0])?;
        first[1] = ring.reduce(&(&first[1] - &unmoved[1] * &reciprocal));
        let unscaled = coefficients(ring, &first, &second)?;
        let scale = Some(ring.reduce(&(&unscaled[2] * reciprocal.pow(2)))).filter(|scale| ring.is_unit(scale))?;
        let invariants = unscaled.iter().zip(3..).map(|(c, weight)| ring.reduce(&(c * scale.pow(weight)))).collect();

        // 3. The products w0 f^k, up to order g.
        let mut products: Matrix<Integer> = Vec::new();
        let mut unit = w0.to_vec();
        for k in (0..genus).filter(|_| with_basis) {
            products.push([&vec![Integer::ZERO; genus - 1 - k][..], &unit[..=k]].concat());
            unit = ring.scaled(&series::product(ring, &unit, &first), &scale);
        }
        Some(Self { invariants, basis: linear::product(ring, &products, &flag) })
    }
}
