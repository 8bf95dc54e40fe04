//! Divisors over Q that theory provides, and the maps to the line that Riemann-Roch makes of them.
//!
//! The CM points of one discriminant are a divisor over Q. Eichler's formula counts them on X_0^D(N), and Burnside's
//! lemma on a quotient.

use super::Finding;
use crate::arith::small;
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::quadratic::QuadraticOrder;
use crate::quadratic::class_numbers::ClassNumberTable;
use crate::quaternion::embedding::Locus;

/// The size of the last discriminant that is tried. No larger one is known to give a rational point on any quotient.
const LAST_DISCRIMINANT: usize = 7392;

/// The CM loci of small discriminant on X_0^D(N), with their numbers of points.
pub struct Loci(Vec<(i64, i64)>);

impl Loci {
    pub fn new(curve: &Curve) -> Self {
        let count = |order| Locus::whole(order).multiplicity(curve.discriminant(), &curve.prime_powers);
        let class_numbers = ClassNumberTable::new(LAST_DISCRIMINANT);
        let orders = QuadraticOrder::all().take(LAST_DISCRIMINANT / 2);
        let all = orders.map(|order| (order.discriminant, class_numbers.get(order) * count(order)));
        Self(all.filter(|&(_, points)| points > 0).collect())
    }

    /// The degree of each on a quotient, with its discriminant. Of each degree only the first is kept.
    pub fn degrees(&self, curve: &Curve, ramification: &Ramification) -> Vec<(usize, i64)> {
        let fixed: Vec<_> = ramification.fixed_points.iter().filter(|f| curve.group.contains(f.involution)).collect();
        let orbits = |&(d, points): &(i64, i64)| {
            let fixed: i64 = fixed.iter().filter(|f| f.locus.order.discriminant == d).map(|f| f.count).sum();
            ((points + fixed) as usize / curve.group.order(), d)
        };
        let mut degrees: Vec<(usize, i64)> = self.0.iter().map(orbits).collect();
        degrees.sort_by_key(|&(degree, _)| degree);
        degrees.dedup_by_key(|&mut (degree, _)| degree);
        degrees
    }
}

/// The greatest common divisor of the degrees of some loci and of the canonical divisor.
pub fn index(genus: usize, degrees: &[(usize, i64)]) -> usize {
    degrees.iter().fold(2 * genus as i64 - 2, |gcd, &(degree, _)| small::gcd(gcd, degree as i64)).unsigned_abs()
        as usize
}

/// Upper bounds on the gonality over Q. A divisor has two sections if its degree exceeds the genus, and so has K - E for
/// an effective E of degree at most g - 2.
pub fn pencils(genus: usize, degrees: &[(usize, i64)]) -> Vec<Finding<usize>> {
    let residual = degrees.iter().filter(|&&(degree, _)| degree + 2 <= genus).map(|&(degree, d)| {
        let reason = format!("the differentials that vanish on a multiple of the CM locus {d}, of degree {degree}");
        Finding::new(2 * genus - 2 - (genus - 2) / degree * degree, reason)
    });
    let index = Some(index(genus, degrees)).filter(|&index| index > 0);
    let large = index.map(|index| {
        let degree = (genus + 1).next_multiple_of(index);
        Finding::new(degree, format!("Riemann-Roch, for a divisor of degree {degree} from CM points and differentials"))
    });
    let canonical = (genus >= 2).then(|| Finding::new(2 * genus - 2, "the quotient of two differentials"));
    canonical.into_iter().chain(residual).chain(large).collect()
}
