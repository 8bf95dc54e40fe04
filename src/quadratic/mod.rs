//! Imaginary quadratic orders: class groups, fractional ideals and local embedding numbers.
//!
//! An order is named by its discriminant d < 0, and an ideal class by its reduced form (a, b, c), which stands for
//! the ideal (a, (-b + sqrt d)/2).

pub mod class_numbers;
pub mod ideal;

use crate::arith::small::{self, gcd};

/// The imaginary quadratic order of a discriminant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QuadraticOrder {
    pub discriminant: i64,
}

/// The form a x^2 + b x y + c y^2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IdealClass {
    pub a: i64,
    pub b: i64,
    pub c: i64,
}

impl IdealClass {
    pub fn value(&self, x: i64, y: i64) -> i64 {
        self.a * x * x + self.b * x * y + self.c * y * y
    }
}

impl QuadraticOrder {
    /// The order, if the integer is a negative discriminant.
    pub fn new(discriminant: i64) -> Option<Self> {
        (discriminant < 0 && discriminant & 3 < 2).then_some(Self { discriminant })
    }

    /// All the orders, by increasing size of the discriminant.
    pub fn all() -> impl Iterator<Item = Self> {
        (3..).filter_map(|size| Self::new(-size))
    }

    pub fn is_maximal_at(self, p: i64) -> bool {
        self.discriminant % (p * p) != 0 || Self::new(self.discriminant / (p * p)).is_none()
    }

    pub fn conductor(self) -> i64 {
        let squares = small::factor(self.discriminant).into_iter().map(|(p, exponent)| p.pow(exponent / 2));
        let root: i64 = squares.product();
        if Self::new(self.discriminant / (root * root)).is_some() { root } else { root / 2 }
    }

    pub fn field_discriminant(self) -> i64 {
        self.discriminant / self.conductor().pow(2)
    }

    /// The Kronecker symbol (d/p).
    pub fn symbol(self, p: i64) -> i64 {
        small::kronecker(self.discriminant, p)
    }

    /// The number of units up to sign.
    pub fn unit_index(self) -> i64 {
        match self.discriminant {
            -3 => 3,
            -4 => 2,
            _ => 1,
        }
    }

    /// The Picard group, principal class first.
    pub fn ideal_classes(self) -> impl Iterator<Item = IdealClass> {
        let d = self.discriminant;
        (1..).take_while(move |a| 3 * a * a <= -d).flat_map(move |a: i64| {
            let middle = (1 - a..=a).filter(move |b| (b - d) & 1 == 0 && (b * b - d) % (4 * a) == 0);
            let forms = middle.map(move |b| IdealClass { a, b, c: (b * b - d) / (4 * a) });
            forms.filter(|f| (f.a < f.c || f.a == f.c && f.b >= 0) && gcd(gcd(f.a, f.b), f.c) == 1)
        })
    }

    /// The optimal embeddings, up to units, into the maximal order of the division algebra over Q_p.
    pub fn ramified_embeddings(self, p: i64) -> i64 {
        if self.is_maximal_at(p) { 1 - self.symbol(p) } else { 0 }
    }

    /// The optimal embeddings, up to units, into a local Eichler order of level p^e
    /// (Hijikata; Voight, *Quaternion Algebras*, Proposition 30.6.12).
    pub fn eichler_embeddings(self, p: i64, e: u32) -> i64 {
        let trace = self.discriminant & 1;
        let roots = |depth: u32| small::count_quadratic_roots(trace, (trace - self.discriminant) / 4, p, e, depth);
        roots(e) + if self.discriminant % p == 0 { roots(e + 1) } else { 0 }
    }

    /// The product of the local embedding numbers for an Eichler order in the algebra of some discriminant, over
    /// some of the prime powers of its reduced discriminant.
    pub fn local_embeddings(self, algebra: i64, prime_powers: impl IntoIterator<Item = (i64, u32)>) -> i64 {
        let local = |(p, e): (i64, u32)| {
            if algebra % p == 0 { self.ramified_embeddings(p) } else { self.eichler_embeddings(p, e) }
        };
        prime_powers.into_iter().map(local).product()
    }
}
