//! Optimal embeddings of imaginary quadratic orders into Eichler orders.
//!
//! The optimal embeddings of the order R of discriminant d are the primitive vectors of norm -d in the Gross lattice:
//! the images of sqrt d. Up to units and over all ideal classes there are h(R) times the product of the local
//! embedding numbers (Eichler), and Pic(R) acts on them freely.

use super::algebra::{self, Algebra};
use super::ideal::LeftIdeal;
use super::order::{Order, Quaternion};
use crate::arith::small;
use crate::arith::ternary::{self, IDENTITY, TernaryForm, Vector, apply};
use crate::error::{Result, fail};
use crate::quadratic::{IdealClass, QuadraticOrder, local_embeddings};

/// An optimal embedding.
#[derive(Clone, Debug)]
pub struct Embedding {
    pub source: QuadraticOrder,
    pub target: Order,
    /// The image of sqrt d.
    pub vector: Vector,
}

impl Embedding {
    /// Some optimal embedding into an order of reduced discriminant DN in the algebra of discriminant D.
    ///
    /// The order is the even Clifford algebra of f(x, y) + (v x + u y) z + c z^2, for a form f of discriminant d.
    /// Its algebra depends only on the genus of f, and (u, v, c) settles its discriminant. It is maximal if N = 1, and
    /// an Eichler order if the primes of N split in the source.
    pub fn construct(source: QuadraticOrder, discriminant: i64, level: i64) -> Result<Self> {
        let size = -source.discriminant;
        let signed = discriminant * level * if algebra::is_definite(discriminant) { 1 } else { -1 };
        let in_genus = |f: &IdealClass| Algebra { a: -size, b: -f.a * signed }.discriminant() == discriminant;
        for f in source.ideal_classes().filter(in_genus) {
            let mut pairs = (0..size).flat_map(|v| (0..size).map(move |u| (u, v)));
            if let Some((u, v)) = pairs.find(|&(u, v)| (signed + f.value(u, -v)) % size == 0) {
                let c = (signed + f.value(u, -v)) / size;
                let even = [[2 * f.a, f.b, v], [f.b, 2 * f.c, u], [v, u, 2 * c]].map(|row| row.map(i128::from));
                let target = Order::new(TernaryForm(ternary::adjugate(&even)))?;
                return Ok(Self { source, target, vector: IDENTITY[2] });
            }
        }
        fail!(
            CheckFailed,
            "the order of discriminant -{size} does not embed in the algebra of discriminant {discriminant}"
        )
    }

    /// An Eichler order of level N in the algebra of discriminant D, with an embedding of odd discriminant prime to DN.
    pub fn eichler_order(discriminant: i64, level: i64) -> Result<Self> {
        let primes = small::prime_divisors(discriminant * level);
        let fits = |q: &i64| primes.iter().all(|&p| small::kronecker(-q, p) == if level % p == 0 { 1 } else { -1 });
        let q = (3..).step_by(4).filter(fits).find(|&q| small::is_prime(q)).expect("Dirichlet's theorem");
        Self::construct(QuadraticOrder { discriminant: -q }, discriminant, level)
    }

    /// The same embedding with its definite target in canonical form.
    pub fn canonical(&self) -> Result<Self> {
        let (target, basis) = self.target.canonical_order(IDENTITY, 1)?;
        Ok(Self { source: self.source, target, vector: apply(&self.vector, &ternary::adjugate(&basis)) })
    }

    /// The action of an ideal class J: the same map into the right order of O J, for a definite O.
    pub fn translate(&self, class: IdealClass) -> Result<Self> {
        let generator = Quaternion { trace: (-class.b).into(), pure: self.vector };
        let right = LeftIdeal { generator, norm: class.a.into() }.right_order(&self.target)?;
        let vector = apply(&self.vector, &right.transport).map(|entry| entry / i128::from(class.a));
        Ok(Self { source: self.source, target: right.order, vector })
    }
}

/// The embeddings of one quadratic order, or those of them that give fixed points of an involution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Locus {
    pub order: QuadraticOrder,
    /// The m of the involution w_m, or 1 for all the embeddings.
    pub fixed_by: i64,
}

impl Locus {
    pub fn whole(order: QuadraticOrder) -> Self {
        Self { order, fixed_by: 1 }
    }

    /// The loci that make up the fixed points of w_m (Ogg, *Real points on Shimura curves*).
    pub fn fixed_by(m: i64) -> impl Iterator<Item = Self> {
        let discriminants = [(m % 4 == 3).then_some(-m), (m == 2).then_some(-4), Some(-4 * m)];
        discriminants
            .into_iter()
            .flatten()
            .map(move |d| Self { order: QuadraticOrder { discriminant: d }, fixed_by: m })
    }

    /// The number of points of the locus on X_0^D(N), over the class number.
    pub fn multiplicity(self, discriminant: i64, prime_powers: &[(i64, u32)]) -> i64 {
        local_embeddings(
            self.order.discriminant,
            discriminant,
            prime_powers.iter().copied().filter(|(p, _)| self.fixed_by % p != 0),
        )
    }

    /// The images of sqrt d in a definite Eichler order, whose level away from the uniformising prime is given.
    ///
    /// A point is fixed by w_m when its element of norm m lies in the two-sided ideal of that norm. This is automatic
    /// at the primes that divide m once.
    pub fn vectors(self, target: &Order, level: i64) -> Vec<Vector> {
        let (size, m) = (i128::from(-self.order.discriminant), i128::from(self.fixed_by));
        let modulus = i128::from(small::gcd(self.fixed_by, level));
        let is_fixed = |vector: &Vector| {
            let pure = vector.map(|entry| if size == m { 2 * entry } else { entry });
            let element = Quaternion { trace: if size == 2 * m { 2 } else { 0 }, pure };
            modulus == 1 || target.basis().iter().all(|x| target.multiply(&element, x).trace % modulus == 0)
        };
        target.form.vectors_of_norm(size).into_iter().filter(|v| ternary::content(v) == 1 && is_fixed(v)).collect()
    }

    /// The number of embeddings into a definite Eichler order, up to conjugation by its units.
    pub fn count(self, target: &Order, level: i64) -> i64 {
        2 * self.vectors(target, level).len() as i64 * self.order.unit_index() / target.units().len() as i64
    }
}
