//! The canonical model: the relations among the integral differentials.
//!
//! The forms of degree n > 1 span a space of dimension (2n - 1)(g - 1), unless the curve is hyperelliptic (Noether). The
//! quadrics generate the ideal unless they cut out a surface, and then cubics complete them (Petri).

use super::basis::Basis;
use super::sections::{self, Section};
use crate::arith::Rational;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Padic, PadicAlgebra};
use crate::model::projective::ideal::{self, Piece};
use crate::model::projective::{CanonicalModel, DiagonalInvolution};
use crate::progress;
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::span::Echelon;

/// The pieces of one degree of the ideal.
fn pieces(basis: &mut Basis, degree: usize) -> Trial<Vec<Piece>> {
    progress::stage(|| format!("finding the relations of degree {degree}"));
    sections::pieces(&Section::coordinates(basis, degree * (2 * basis.setting.genus - 2), 0)?, degree)
}

/// The same for a curve that is not hyperelliptic.
fn canonical_pieces(basis: &mut Basis, degree: usize) -> Trial<Vec<Piece>> {
    let pieces = pieces(basis, degree)?;
    let is_complete = ideal::rank(&pieces) == (2 * degree - 1) * (basis.setting.genus - 1);
    if is_complete {
        Ok(pieces)
    } else {
        Err(Fault::Contradiction("the differentials do not have the Hilbert function of a canonical curve"))
    }
}

/// Whether some of the quadrics have a tangent space of dimension 1 at a sample point, so that they cut out no surface.
fn cut_out_a_curve(basis: &mut Basis, quadrics: &[Form]) -> Trial<bool> {
    let (setting, genus) = (basis.setting, basis.setting.genus);
    let point = basis.samples(0, 0)?.swap_remove(0);
    let field = point[0].constant.field();
    let is_twisted: Vec<bool> = setting.coordinates().map(|space| space.is_twisted).collect();
    let mut rows: Matrix<Padic> = Vec::new();
    for quadric in quadrics.iter().step_by(quadrics.len().div_ceil(4 * genus)) {
        let mut gradient = vec![point[0].scaled(&field.integer(0)); genus];
        for (monomial, coefficient) in quadric.terms() {
            let twist = if monomial.iter().all(|&i| is_twisted[i]) { setting.epsilon } else { 1 };
            for (own, other) in [(monomial[0], monomial[1]), (monomial[1], monomial[0])] {
                gradient[own] = &gradient[own] + point[other].scaled(&field.large_integer(&(coefficient * twist)));
            }
        }
        // Over Q_p, the rank is twice that over the completion of K.
        let matrices: Vec<[[Padic; 2]; 2]> = gradient.iter().map(|entry| entry.multiplication_matrix()).collect();
        rows.extend([0, 1].map(|i| matrices.iter().flat_map(|entry| entry[i].clone()).collect::<Vec<_>>()));
    }
    Ok(Echelon::new(rows, 2 * genus)?.rank() == 2 * (genus - 2))
}

/// The lowest pieces of the ideal that determine the curve, once the basis is in its final form.
pub struct Relations {
    degree: usize,
    pieces: Vec<Piece>,
}

impl Relations {
    /// For a genus of at least 3; None if the curve is hyperelliptic. Changes the basis to that of the model.
    pub fn new(basis: &mut Basis) -> Trial<Option<Self>> {
        let genus = basis.setting.genus;
        let quadrics = pieces(basis, 2)?;
        if ideal::rank(&quadrics) == 2 * genus - 1 {
            return Ok(None);
        }
        let degree = match genus {
            3 => 4,
            4 => 3,
            _ => 2,
        };
        let mut pieces = if degree == 2 && ideal::rank(&quadrics) == 3 * genus - 3 {
            quadrics
        } else {
            canonical_pieces(basis, degree)?
        };

        let signs = ideal::canonical_signs(&pieces, genus);
        pieces.iter_mut().for_each(|piece| piece.change_signs(&signs));
        for (part, space) in basis.parts.iter_mut().zip(&basis.setting.spaces) {
            let mut diagonal: Matrix<Rational> = matrix::identity(space.lanes.len());
            (0..diagonal.len()).for_each(|index| diagonal[index][index] = signs[space.lanes.start + index].into());
            part.rebase(&diagonal)?;
        }
        Ok(Some(Self { degree, pieces }))
    }

    pub fn model(self, basis: &mut Basis) -> Trial<CanonicalModel> {
        let (setting, genus) = (basis.setting, basis.setting.genus);
        let [lowest, cubics] =
            if self.degree == 3 { [canonical_pieces(basis, 2)?, self.pieces] } else { [self.pieces, Vec::new()] };
        progress::stage(|| "reducing the equations".into());
        let mut equations: Vec<Form> = Vec::new();
        for piece in &lowest {
            equations.extend(piece.equations()?);
        }
        let cubics =
            if genus > 4 && !cut_out_a_curve(basis, &equations)? { canonical_pieces(basis, 3)? } else { cubics };
        let quadrics = equations.clone();
        for piece in &cubics {
            equations.extend(piece.new_equations(&quadrics, genus)?);
        }
        equations.sort_by_cached_key(|form| {
            (form.degree(), form.terms().map(|(monomial, _)| monomial.to_vec()).collect::<Vec<_>>())
        });

        let involution = |w| DiagonalInvolution {
            m: setting.curve.divisor(w),
            signs: setting.coordinates().map(|space| space.character.value(w)).collect(),
        };
        Ok(CanonicalModel {
            genus,
            equations,
            involutions: setting.curve.remaining_involutions().into_iter().map(involution).collect(),
        })
    }
}
