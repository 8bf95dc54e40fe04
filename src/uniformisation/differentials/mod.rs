//! Equations from the expansions of the differentials at CM points, for a star curve of any genus.
//!
//! 1. The differentials of X_0^D(N)/W correspond to the harmonic cocycles whose characters are trivial on W, and their
//!    integrals solve the system of the tails (`integrals`).
//! 2. Sums of their Taylor coefficients over orbits of CM points (`periods`) are rational up to one p-adic period, by
//!    Shimura reciprocity. That gives the differentials over Q (`rationality`), and over Z (`lattice`).
//! 3. The relations among a reduced basis have small coefficients, and are recognised from its values at those points.
//!
//! So the precision that is needed hardly grows with the genus. Recognition from finitely many digits is not a proof;
//! `proof` makes it one.

mod basis;
mod canonical;
mod elliptic;
mod hecke_character;
mod hyperelliptic;
mod integrals;
mod lattice;
mod parametrisations;
mod periods;
pub mod power_series;
mod rationality;
mod repair;
mod sections;
mod system;
mod tate;
#[cfg(test)]
mod tests;

use basis::Part;
pub use basis::{Basis, Setting};
use canonical::canonical_model;
use elliptic::Elliptic;
pub use hecke_character::HeckeCharacter;
pub use hyperelliptic::Hyperelliptic;
pub use integrals::Integrals;
pub use periods::{ClassOrbit, OrbitPoint};
pub use rationality::{Functional, Space};
use repair::SingularityTest;
pub use system::System;

use super::precision::{Fault, Trial};
use crate::arith::Rational;
use crate::arith::matrix::Matrix;
use crate::arith::padic::Generator;
use crate::arith::radix::DecimalDigits;
use crate::error::{Result, fail};
use crate::limits;
use crate::model::Shape;
use crate::model::covers::normal_form::NormalForm;

/// The model of one quotient, with all that went into it.
#[derive(Clone, Debug)]
pub struct Expansions {
    pub setting: Setting,
    /// The exponent n of each modulus p^n that was tried; the last succeeded.
    pub attempts: Vec<usize>,
    /// The conductors of the CM points at which the differentials were evaluated.
    pub conductors: Vec<i64>,
    /// For each space of the setting, its periods of the lower weight on the final basis.
    pub periods: Vec<Vec<Functional<Rational>>>,
    /// For each space of the setting, a row for each coordinate of a canonical model, with its coefficients on the exact
    /// basis. For any other model it is the identity.
    pub coordinates: Vec<Matrix<Rational>>,
    pub shape: Shape,
}

/// The hypothesis of the method.
pub fn require_genus(genus: usize) -> Result<()> {
    if genus > limits::GENUS {
        fail!(OutOfReach, "the genus is {genus}, above the limit of {} for the expansions", limits::GENUS);
    }
    Ok(())
}

fn shape(basis: &mut Basis, is_singular: SingularityTest) -> Trial<Shape> {
    let Setting { curve, genus, epsilon, .. } = basis.setting;
    if *genus == 1 {
        let generator = Generator::of_discriminant(basis.integrals.atlas.field(), (*epsilon).into());
        let covering = Elliptic::new(basis, &generator)?.covering(curve)?;
        return Ok(Shape::Covers(NormalForm::of_unramified_cover(curve, covering.presentation, covering.split)?));
    }
    Ok(match if *genus > 2 { canonical_model(basis, is_singular)? } else { None } {
        Some(model) => Shape::Canonical(model),
        None => Shape::Covers(NormalForm::of_hyperelliptic(curve, Hyperelliptic::new(basis)?.presentation(curve))?),
    })
}

impl Expansions {
    /// The model of a curve of positive genus, from some digits on. Over a star line the curve must have a canonical
    /// model. The test of smoothness belongs to the checks, and serves to repair the lattice.
    pub fn new(setting: Setting, digits: DecimalDigits, is_singular: SingularityTest) -> Result<Self> {
        // Each dimension of a space takes about a digit, and an attempt that fails is dear where they are many.
        let widest = setting.spaces.iter().map(|space| DecimalDigits(space.lanes.len())).fold(digits, Ord::max);
        let ((shape, conductors, parts), attempts) = setting.with_basis(widest, |mut basis| {
            Ok((shape(&mut basis, is_singular)?, basis.orbit.conductors, basis.parts))
        })?;
        let exact = |part: Part| (part.arithmetic.functionals[0].clone(), part.coordinates);
        let (periods, coordinates) = parts.into_iter().map(exact).unzip();
        Ok(Self { setting, attempts, conductors, periods, coordinates, shape })
    }

    /// Runs a computation on the differentials that the model was written in, from some digits on and with more until it
    /// succeeds. Those of a canonical model are its coordinates. No search is repeated.
    pub fn with_coordinates<T>(&self, digits: DecimalDigits, mut compute: impl FnMut(Basis) -> Trial<T>) -> Result<T> {
        let on_coordinates = |mut basis: Basis| {
            for ((part, rows), periods) in basis.parts.iter_mut().zip(&self.coordinates).zip(&self.periods) {
                part.rebase(rows)?;
                if part.arithmetic.functionals[0].iter().zip(periods).any(|(new, old)| new.values != old.values) {
                    return Err(Fault::Contradiction("the periods of the coordinates depend on the precision"));
                }
            }
            compute(basis)
        };
        Ok(self.setting.with_basis(digits, on_coordinates)?.0)
    }
}
