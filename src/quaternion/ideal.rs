//! Invertible left ideals of a definite order, and their right orders.
//!
//! The right order of an invertible ideal I is conj(I) I / nrd(I) (Voight, *Quaternion Algebras*).

use super::order::{Order, Quaternion};
use crate::arith::lattice::triangular_basis;
use crate::arith::ternary::{self, Matrix, Vector, product};
use crate::error::{Result, certify};

/// The left ideal O generator + O norm, of that reduced norm.
#[derive(Clone, Copy, Debug)]
pub struct LeftIdeal {
    pub generator: Quaternion,
    pub norm: i128,
}

/// The right order of an ideal, in canonical form.
pub struct RightOrder {
    pub order: Order,
    /// Takes coordinates in the left order to the norm of the ideal times those in the right order.
    pub transport: Matrix,
}

impl LeftIdeal {
    /// The ideal of a prime norm that the nilpotents on an isotropic line generate.
    pub fn of_line(order: &Order, line: Vector, prime: i64) -> Self {
        let lift = order.lift(line);
        let trace = if prime == 2 { 2 * (order.norm(&lift) & 1) } else { lift.trace * i128::from(prime) };
        Self { generator: Quaternion { trace, ..lift }, norm: prime.into() }
    }

    pub fn right_order(&self, left: &Order) -> Result<RightOrder> {
        let (conjugate, n) = (self.generator.conjugate(), self.norm);
        let generators = left.basis().into_iter().flat_map(|element| {
            let multiple = left.multiply(&element, &self.generator);
            [multiple.pure.map(|entry| product(entry, n)), left.multiply(&conjugate, &multiple).pure]
        });
        // The elimination multiplies entries below the modulus, so its square must be in range.
        let modulus = product(n, n);
        product(modulus, modulus);
        let (order, basis) = left.canonical_order(triangular_basis(generators, Some(modulus)), n)?;
        certify!(order.discriminant == left.discriminant, "an ideal of norm {n} is not invertible");
        Ok(RightOrder { order, transport: ternary::adjugate(&basis).map(|row| row.map(|entry| entry / n)) })
    }
}
