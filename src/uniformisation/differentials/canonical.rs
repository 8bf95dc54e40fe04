//! The canonical model: the relations among the integral differentials.
//!
//! The forms of degree n > 1 span a space of dimension (2n - 1)(g - 1), unless the curve is hyperelliptic (Noether). The
//! quadrics generate the ideal unless they cut out a surface, and then cubics complete them (Petri).

use super::basis::Basis;
use super::repair::{self, SingularityTest};
use super::sections::{self, Section};
use crate::arith::Rational;
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Padic, PadicAlgebra};
use crate::error::Result;
use crate::model::covers::normal_form;
use crate::model::projective::ideal::{self, Piece};
use crate::model::projective::{CanonicalModel, DiagonalInvolution};
use crate::model::reduce::{Reduced, reduce};
use crate::progress;
use crate::quaternion::atkin_lehner::Involution;
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::span::Echelon;

/// Up to this genus the cubics are few enough to look for a prime at which the reduction is trigonal.
const SMALL_GENUS: usize = 10;

/// The pieces of one degree of the ideal.
pub fn pieces(basis: &mut Basis, degree: usize) -> Trial<Vec<Piece>> {
    progress::stage(|| format!("finding the relations of degree {degree}"));
    sections::pieces(&Section::coordinates(basis, degree * (2 * basis.setting.genus - 2), 0)?, degree)
}

/// Checks that some pieces are those of a curve that is not hyperelliptic.
fn complete(pieces: Vec<Piece>, genus: usize, degree: usize) -> Trial<Vec<Piece>> {
    if ideal::rank(&pieces) != (2 * degree - 1) * (genus - 1) {
        return Err(Fault::Contradiction("the differentials do not have the Hilbert function of a canonical curve"));
    }
    Ok(pieces)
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

/// Changes the signs of the basis, and those in some pieces of its ideal, to ones that do not depend on p.
fn choose_signs(basis: &mut Basis, pieces: &mut [Piece]) -> Trial<()> {
    let signs = ideal::canonical_signs(pieces, basis.setting.genus);
    pieces.iter_mut().for_each(|piece| piece.change_signs(&signs));
    let mut diagonal: Matrix<Rational> = matrix::identity(signs.len());
    signs.iter().enumerate().for_each(|(i, &sign)| diagonal[i][i] = sign.into());
    basis.rebase(&diagonal)
}

/// The ideal of a basis of the differentials.
pub struct Relations {
    /// Its generators over Z\[1/2DN\].
    pub model: CanonicalModel,
    /// Its pieces of their degrees.
    pieces: Vec<Piece>,
}

impl Relations {
    /// None if the curve is hyperelliptic. Otherwise the signs of the basis may change.
    pub fn new(basis: &mut Basis) -> Trial<Option<Self>> {
        // 1. The quadrics.
        let (setting, genus) = (basis.setting, basis.setting.genus);
        let quadrics = pieces(basis, 2)?;
        if ideal::rank(&quadrics) == 2 * genus - 1 {
            return Ok(None);
        }
        let mut all = complete(quadrics, genus, 2)?;
        choose_signs(basis, &mut all)?;
        let quadrics = all.iter().map(Piece::equations).collect::<Result<Vec<_>>>()?.concat();

        // 2. The quartic, or the cubics that the curve or a reduction needs. Their signs preserve the quadrics.
        let level = 2 * setting.curve.discriminant() * setting.curve.level();
        let primes = match genus {
            5..=SMALL_GENUS => ideal::primes_that_need_cubics(&quadrics, &setting.characters(), level)?,
            _ => Vec::new(),
        };
        let mut equations = quadrics.clone();
        if genus <= 4 || !primes.is_empty() || !cut_out_a_curve(basis, &quadrics)? {
            let degree = if genus == 3 { 4 } else { 3 };
            all.extend(complete(pieces(basis, degree)?, genus, degree)?);
            choose_signs(basis, &mut all)?;
            for piece in all.iter().filter(|piece| piece.degree() == degree) {
                equations.extend(piece.new_equations(&quadrics, genus, &primes)?);
            }
        }
        let involution = |w: Involution| DiagonalInvolution {
            m: setting.curve.divisor(w),
            signs: setting.coordinates().map(|space| space.character.value(w)).collect(),
        };
        let involutions = setting.curve.remaining_involutions().into_iter().map(involution).collect();
        Ok(Some(Self { model: CanonicalModel { genus, equations, involutions }, pieces: all }))
    }
}

/// The canonical model of a curve of genus at least 3; None if it is hyperelliptic. Changes the basis to that of the model.
pub fn canonical_model(basis: &mut Basis, is_singular: SingularityTest) -> Trial<Option<CanonicalModel>> {
    let Some(relations) = Relations::new(basis)? else { return Ok(None) };
    let Relations { model, pieces } = repair::repaired(basis, relations, is_singular)?;

    // The lattice is now right at the odd primes of good reduction, so the search may leave it only at the others.
    progress::stage(|| "lowering the coefficients".into());
    let primes = normal_form::bad_primes(&basis.setting.curve);
    let Reduced { mut equations, coordinates } =
        reduce(&model.equations, &pieces, &basis.setting.characters(), &primes)?;
    basis.rebase(&coordinates)?;
    equations.sort_by_cached_key(|form| {
        (form.degree(), form.terms().map(|(monomial, _)| monomial.to_vec()).collect::<Vec<_>>())
    });
    Ok(Some(CanonicalModel { equations, ..model }))
}
