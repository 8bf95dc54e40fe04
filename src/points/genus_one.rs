//! The points of y^2 = F, of genus 1, by its map to its Jacobian.
//!
//! For a quartic form F with Hessian H, the map P -> P - P' to y^2 = x^3 - 27Ix - 27J has x = -H/4F, by the syzygy
//! among the covariants of F. So if the Jacobian has rank 0, the rational points lie above the rational roots of its
//! division polynomials, and no point need be known beforehand.

use crate::arith::binary_form::{BinaryForm, ProjectivePoint, preimages};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Integer, Rational, big, small};
use crate::error::{Result, fail};
use crate::model::covers::elliptic;
use crate::verify;

/// The orders of the rational points of finite order on elliptic curves (Mazur).
const ORDERS: [i64; 10] = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12];
/// The primes whose counts bound the torsion.
const PRIMES: usize = 8;
/// So many multiples 2^k P are tested for integrality.
const DOUBLINGS: usize = 6;

/// A quartic with its map to the x-line of its Jacobian.
pub struct Covering {
    /// The Jacobian is y^2 = x^3 + ax + b.
    pub cubic: Polynomial,
    abscissa: [BinaryForm; 2],
}

/// The division polynomials up to some index, those of even index divided by 2y.
fn division_polynomials(cubic: &Polynomial, last: usize) -> Vec<Polynomial> {
    let [b, a] = [0, 1].map(|power| cubic.coefficient(power));
    let zero = || Integer::ZERO;
    let third = Polynomial::new([-a * a, b * 12, a * 6, zero(), 3.into()]);
    let fourth = Polynomial::new([b * b * -8 - a.pow(3), a * b * -4, a * a * -5, b * 20, a * 5, zero(), 1.into()]);
    let mut all = vec![Polynomial::default(), Polynomial::one(), Polynomial::one(), third, fourth.scaled(&2.into())];
    let scale = cubic.pow(2).scaled(&16.into());
    for n in all.len()..=last {
        let [v, w, x, y, z] = [0, 1, 2, 3, 4].map(|offset| &all[n / 2 + offset - 2]);
        all.push(match n % 4 {
            1 => &(&scale * &(z * &x.pow(3))) - &(w * &y.pow(3)),
            3 => &(z * &x.pow(3)) - &(&scale * &(w * &y.pow(3))),
            _ => x * &(&(z * &w.pow(2)) - &(v * &y.pow(2))),
        });
    }
    all
}

impl Covering {
    pub fn new(cover: &Polynomial) -> Result<Self> {
        let Some(cubic) = elliptic::jacobian_cubic(std::slice::from_ref(cover)) else {
            fail!(CheckFailed, "a quotient does not have genus 1");
        };
        let form = BinaryForm::new(cover.clone(), 4);
        Ok(Self { cubic, abscissa: [form.hessian(), form.scaled(&(-4).into())] })
    }

    /// Whether the image of the points above an x is shown to have infinite order. Points of finite order have integral
    /// coordinates (Nagell and Lutz), and so have their multiples.
    pub fn has_infinite_order(&self, x: &ProjectivePoint) -> bool {
        let [b, a] = [0, 1].map(|power| self.cubic.coefficient(power));
        let ratio = |top: Integer, bottom: Integer| (!bottom.is_zero()).then(|| big::ratio(top, bottom));
        let doubled = |x: &Rational| {
            let x = x.is_int().then(|| x.numerator())?;
            ratio((x * x - a).pow(2) - x * b * 8, self.cubic.evaluate(x) * 4)
        };
        let [top, bottom] = self.abscissa.each_ref().map(|form| form.evaluate(x));
        std::iter::successors(ratio(top, bottom), doubled).take(DOUBLINGS).any(|x| !x.is_int())
    }

    /// The rational x that map to the x of a rational point of finite order, and perhaps others.
    pub fn abscissas_of_torsion(&self) -> Result<Vec<ProjectivePoint>> {
        // 1. The torsion injects modulo each odd prime of good reduction.
        let counts = verify::point_counts(std::slice::from_ref(&self.cubic), small::primes());
        let bound = counts.take(PRIMES).fold(0, |bound, (_, count)| small::gcd(bound, count));
        let orders: Vec<usize> = ORDERS.into_iter().filter(|order| bound % order == 0).map(|n| n as usize).collect();

        // 2. The origin, the points of order 2 and the others, and the fibres above them.
        let polynomials = division_polynomials(&self.cubic, orders.last().copied().unwrap_or(0));
        let mut torsion = BinaryForm::new(self.cubic.clone(), 4).rational_roots()?;
        for f in orders.iter().map(|&order| &polynomials[order]) {
            torsion.extend(BinaryForm::new(f.clone(), f.degree()).rational_roots()?);
        }
        torsion.sort();
        torsion.dedup();
        preimages(&self.abscissa, &torsion)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::covers::search;

    /// The number of points that the torsion gives on y^2 = F.
    fn count(coefficients: &[i64]) -> usize {
        let covers = [Polynomial::new(coefficients.to_vec())];
        let abscissas = Covering::new(&covers[0]).unwrap().abscissas_of_torsion().unwrap();
        abscissas.iter().map(|x| search::ordinates(&covers, x).len()).sum()
    }

    #[test]
    fn every_torsion_group_is_found_whole() {
        // [a1, a2, a3, a4, a6] of curves of rank 0, with the order of the group.
        let curves = [
            ([0, -1, 1, -7820, -263_580], 1),
            ([0, -1, 1, 0, 0], 5),
            ([1, 0, 1, 4, -6], 6),
            ([1, -1, 1, -3, 3], 7),
            ([1, 1, 1, -10, -10], 8),
            ([1, -1, 1, -14, 29], 9),
            ([1, 0, 0, -45, 81], 10),
            ([1, -1, 1, -122, 1721], 12),
            ([1, 0, 0, -1070, 7812], 16),
        ];
        for ([a1, a2, a3, a4, a6], order) in curves {
            assert_eq!(count(&[4 * a6 + a3 * a3, 4 * a4 + 2 * a1 * a3, 4 * a2 + a1 * a1, 4]), order);
        }
        // Fermat's y^2 = x^4 + 1, and the curve of Lind and Reichardt.
        assert_eq!([count(&[1, 0, 0, 0, 1]), count(&[-34, 0, 0, 0, 2])], [4, 0]);
    }

    #[test]
    fn only_a_point_of_infinite_order_is_called_so() {
        let is_infinite = |f: [i64; 4], x: i64| {
            Covering::new(&Polynomial::new(f)).unwrap().has_infinite_order(&[x.into(), Integer::ONE])
        };
        assert!(is_infinite([1, -4, 0, 4], 0));
        assert!(!is_infinite([1, 0, -4, 4], 0) && !is_infinite([1, 0, 0, 1], 2) && !is_infinite([1, 0, 0, 1], -1));
    }
}
