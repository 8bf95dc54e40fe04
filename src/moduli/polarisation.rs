//! The principal polarisations of the abelian surfaces on X_0^D(N), for squarefree N.
//!
//! A class is named by its Humbert form Q = Ax^2 + 2hxy + Cy^2: the discriminant on the endomorphisms that the Rosati
//! involution fixes, modulo Z. These are the reduced forms with AC - h^2 = 4DN whose values are 0 or 1 modulo 4 and whose
//! algebra (A, -DN) is ramified exactly at D. The map to Siegel's threefold factors through w_DN, and through two more
//! involutions if Q has a symmetry.

use std::collections::BTreeMap;

use crate::arith::small;
use crate::curve::Curve;
use crate::quadratic::{self, QuadraticOrder};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polarisation {
    pub a: i64,
    pub h: i64,
    pub c: i64,
    /// The quotient on which the map lives.
    pub quotient: Curve,
}

impl Polarisation {
    /// All the classes, by increasing A and h.
    pub fn all(curve: &Curve) -> Vec<Self> {
        let level = curve.discriminant() * curve.level();
        let pairs = (1..=(16 * level / 3).isqrt()).flat_map(|a| (0..=a / 2).map(move |h| (a, h)));
        let class = |(a, h): (i64, i64)| {
            let c = (4 * level + h * h) / a;
            let is_form = a * c - h * h == 4 * level && c >= a && a % 4 < 2 && c % 4 < 2 && (h - a * c) % 2 == 0;
            let fits = |p: i64| (small::hilbert_symbol(a, -level, p) < 0) == (curve.discriminant() % p == 0);
            (is_form && small::prime_divisors(2 * a * level).into_iter().all(fits)).then(|| {
                let mirror = if h == 0 || 2 * h == a {
                    a
                } else if a == c {
                    2 * (a + h)
                } else {
                    1
                };
                let m = small::factor(mirror).into_iter().map(|(p, exponent)| p.pow(exponent % 2)).product();
                let quotient = curve.top().modulo(curve.involution(level)).modulo(curve.involution(m));
                Self { a, h, c, quotient }
            })
        };
        pairs.filter_map(class).collect()
    }

    /// [A, 2h, C].
    pub fn name(&self) -> [i64; 3] {
        [self.a, 2 * self.h, self.c]
    }

    /// DN.
    pub fn level(&self) -> i64 {
        (self.a * self.c - self.h * self.h) / 4
    }

    /// The vectors (x, y) on which Q is below 4DN, with those values.
    fn short_vectors(&self) -> impl Iterator<Item = (i64, i64, i64)> {
        let Self { a, h, c, .. } = *self;
        let vectors = (-c.isqrt()..=c.isqrt()).flat_map(move |x| (-a.isqrt()..=a.isqrt()).map(move |y| (x, y)));
        let with_value = move |(x, y)| (x, y, a * x * x + 2 * h * x * y + c * y * y);
        vectors.map(with_value).filter(move |&(.., value)| value < a * c - h * h)
    }

    /// Whether a CM locus holds a product of elliptic curves or the Jacobian of a bielliptic curve, that is, meets
    /// Humbert's surface of discriminant 4: some 4DN + f^2 d is a value of Q.
    pub fn is_split_at(&self, discriminant: i64) -> bool {
        let is_square = |n: i64| n.isqrt().pow(2) == n;
        let mut norms = self.short_vectors().map(|(.., value)| 4 * self.level() - value);
        norms.any(|norm| norm % discriminant == 0 && is_square(norm / -discriminant))
    }

    /// The discriminants at which X10 vanishes, each with the order in the upper half plane of the product of its
    /// conjugates over the star curve. A product of elliptic curves has a vector of norm 1, where X10 vanishes doubly.
    pub fn product_loci(&self) -> BTreeMap<i64, usize> {
        let (curve, level) = (&self.quotient, self.level());
        let mut orders = BTreeMap::new();
        for (.., value) in self.short_vectors().filter(|(x, y, _)| (x - self.c) % 2 == 0 && (y - self.a) % 2 == 0) {
            let norm = level - value / 4;
            let discriminants = (1..=norm.isqrt()).filter(|f| norm % (f * f) == 0).map(|f| -norm / (f * f));
            for d in discriminants.filter(|&d| embeds(curve, d)) {
                *orders.entry(d).or_default() += 2 << small::prime_divisors(small::gcd(norm, level)).len();
            }
        }
        orders.values_mut().for_each(|order| *order /= curve.group.order());
        orders
    }
}

/// Whether a curve has CM points of a discriminant.
pub fn embeds(curve: &Curve, discriminant: i64) -> bool {
    QuadraticOrder::new(discriminant).is_some()
        && quadratic::local_embeddings(discriminant, curve.discriminant(), curve.prime_powers.iter().copied()) > 0
}
