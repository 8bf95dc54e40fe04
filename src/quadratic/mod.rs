//! Imaginary quadratic orders: class groups and class fields, fractional ideals and local embedding numbers.
//!
//! An order is named by its discriminant d < 0, and an ideal class by its reduced form (a, b, c), which stands for
//! the ideal (a, (-b + sqrt d)/2).

mod class_field;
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

    /// Each e such that the discriminant is a product e e' of two discriminants. A pair names a genus character.
    pub fn discriminant_factors(self) -> impl Iterator<Item = i64> {
        let d = self.discriminant;
        small::divisors(d).into_iter().flat_map(|e| [e, -e]).filter(move |e| e & 3 < 2 && (d / e) & 3 < 2)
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

    /// The Faltings height of an elliptic curve with CM by this order, less a constant, to within 0.003. It is the mean of
    /// -log(y^6 |Delta|)/12 over the classes, and Delta is close to the first term of its q-expansion.
    pub fn faltings_height(self) -> f64 {
        let ordinate = |class: IdealClass| (-self.discriminant as f64).sqrt() / (2 * class.a) as f64;
        let terms: Vec<f64> =
            self.ideal_classes().map(ordinate).map(|y| std::f64::consts::FRAC_PI_6 * y - y.ln() / 2.0).collect();
        terms.iter().sum::<f64>() / terms.len() as f64
    }
}

/// Whether the quadratic order of a discriminant, of either sign, is maximal at p.
pub fn is_maximal_at(discriminant: i64, p: i64) -> bool {
    discriminant % (p * p) != 0 || (discriminant / (p * p)) & 3 > 1
}

/// The product, over some prime powers, of the numbers of local optimal embeddings up to units, from the quadratic
/// order of a discriminant of either sign into an Eichler order in the algebra of discriminant `algebra`
/// (Eichler, Hijikata; Voight, *Quaternion Algebras*).
pub fn local_embeddings(discriminant: i64, algebra: i64, prime_powers: impl IntoIterator<Item = (i64, u32)>) -> i64 {
    let local = |(p, e): (i64, u32)| {
        if algebra % p == 0 {
            return if is_maximal_at(discriminant, p) { 1 - small::kronecker(discriminant, p) } else { 0 };
        }
        let trace = discriminant & 1;
        let roots = |depth: u32| small::count_quadratic_roots(trace, (trace - discriminant) / 4, p, e, depth);
        roots(e) + if discriminant % p == 0 { roots(e + 1) } else { 0 }
    };
    prime_powers.into_iter().map(local).product()
}
