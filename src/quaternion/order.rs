//! Quaternion orders, by their Gross lattices.
//!
//! The Gross lattice L of an order O is the part of trace zero in Z + 2O, with the reduced norm Q. Then O consists of
//! the (t + v)/2 with v in L and t = Q(v) modulo 2, and the determinant of L is 4 disc(O)^2. Pure quaternions multiply
//! as uv = -B(u, v) + u x v, where the cross product depends only on Q and on an orientation of the basis. So a Gram
//! matrix determines the order, and its rotations are the automorphisms of the order
//! (Gross, *Heights and the special values of L-series*).

use crate::arith::ternary::{self, IDENTITY, Matrix, TernaryForm, Vector, apply, combination, product};
use crate::error::{Result, certify};

/// The element (trace + pure)/2 of an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quaternion {
    pub trace: i128,
    pub pure: Vector,
}

impl Quaternion {
    pub const ONE: Self = Self { trace: 2, pure: [0; 3] };

    pub fn conjugate(&self) -> Self {
        Self { trace: self.trace, pure: ternary::negated(&self.pure) }
    }
}

/// An order in a quaternion algebra over Q, with a basis of its Gross lattice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Order {
    pub form: TernaryForm,
    /// The reduced discriminant.
    pub discriminant: i128,
    /// Takes the wedge product of coordinates to the cross product.
    cross: Matrix,
}

impl Order {
    /// The order with a given Gross lattice.
    pub fn new(form: TernaryForm) -> Result<Self> {
        let volume = ternary::determinant(&form.0);
        let (root, minors) = (volume.max(1).isqrt(), ternary::adjugate(&form.0));
        let integral = (0..3).all(|i| (0..3).all(|j| minors[i][j] % (if i == j { 2 * root } else { root }) == 0));
        certify!(root * root == volume && root % 2 == 0 && integral, "{:?} is not a Gross lattice", form.0);
        Ok(Self { form, discriminant: root / 2, cross: minors.map(|row| row.map(|minor| minor / root)) })
    }

    pub fn cross_product(&self, u: &Vector, v: &Vector) -> Vector {
        apply(&ternary::wedge(u, v), &self.cross)
    }

    /// The element of trace 0 or 1 above a vector.
    pub fn lift(&self, pure: Vector) -> Quaternion {
        Quaternion { trace: self.form.value(&pure) & 1, pure }
    }

    /// A basis over Z that starts with 1.
    pub fn basis(&self) -> [Quaternion; 4] {
        let [i, j, k] = IDENTITY.map(|vector| self.lift(vector));
        [Quaternion::ONE, i, j, k]
    }

    pub fn multiply(&self, x: &Quaternion, y: &Quaternion) -> Quaternion {
        let linear = combination(x.trace, &y.pure, y.trace, &x.pure);
        let pure = combination(1, &linear, 1, &self.cross_product(&x.pure, &y.pure)).map(|entry| entry / 2);
        Quaternion { trace: (product(x.trace, y.trace) - self.form.pairing(&x.pure, &y.pure)) / 2, pure }
    }

    pub fn norm(&self, x: &Quaternion) -> i128 {
        (product(x.trace, x.trace) + self.form.value(&x.pure)) / 4
    }

    /// All the elements of a definite order that have a given positive norm.
    pub fn elements_of_norm(&self, norm: i128) -> Vec<Quaternion> {
        let bound = (4 * norm).isqrt();
        let with_trace = |trace: i128| {
            self.form.vectors_of_norm(4 * norm - trace * trace).into_iter().map(move |pure| Quaternion { trace, pure })
        };
        (-bound..=bound).flat_map(with_trace).collect()
    }

    /// The unit group of a definite order.
    pub fn units(&self) -> Vec<Quaternion> {
        self.elements_of_norm(1)
    }

    /// The automorphisms of a definite order in canonical form.
    pub fn rotations(&self) -> Vec<Matrix> {
        self.form.canonical_bases(IDENTITY)
    }

    /// The canonical form of the definite order whose Gross lattice is a sublattice divided by `denominator`, and its
    /// basis times that denominator.
    pub fn canonical_order(&self, sublattice: Matrix, denominator: i128) -> Result<(Self, Matrix)> {
        let basis = self.form.canonical_bases(sublattice)[0];
        let (gram, square) = (self.form.restricted(&basis).0, product(denominator, denominator));
        certify!(gram.as_flattened().iter().all(|entry| entry % square == 0), "a lattice is not integral");
        Ok((Self::new(TernaryForm(gram.map(|row| row.map(|entry| entry / square))))?, basis))
    }
}
