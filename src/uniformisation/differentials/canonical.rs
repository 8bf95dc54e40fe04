//! The canonical model: the relations among the integral differentials.
//!
//! The forms of degree n > 1 span a space of dimension (2n - 1)(g - 1), unless the curve is hyperelliptic (Noether). The
//! quadrics generate the ideal unless they cut out a surface, and then cubics complete them (Petri).

use crate::error::Result;
use crate::model::covers::normal_form;
use crate::model::projective::minimisation::{self, Block};
use crate::model::projective::reduction;
use crate::quaternion::atkin_lehner::Involution;
use super::basis::{Basis, Part, Setting};
use super::rationality::Space;
use super::sections::{self, Section};
use crate::arith::Rational;
use crate::arith::form::Form;
use crate::arith::matrix::Matrix;
use crate::arith::padic::{Padic, PadicAlgebra};
use crate::model::projective::ideal::{self, Piece};
use crate::model::projective::{CanonicalModel, DiagonalInvolution};
use crate::progress;
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::span::Echelon;

/// Up to this genus the cubics are few enough to be looked at whenever they may matter.
const SMALL_GENUS: usize = 10;

/// The pieces of one degree of the ideal.
fn pieces(basis: &mut Basis, degree: usize) -> Trial<Vec<Piece>> {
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

fn canonical_pieces(basis: &mut Basis, degree: usize) -> Trial<Vec<Piece>> {
    complete(pieces(basis, degree)?, basis.setting.genus, degree)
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

/// The variables of each character, with the Hecke operators on them.
fn blocks(basis: &Basis) -> Vec<Block> {
    let block = |(space, part): (&Space, &Part)| Block {
        character: space.character,
        variables: space.lanes.clone(),
        operators: part.arithmetic.hecke.clone(),
    };
    basis.setting.spaces.iter().zip(&basis.parts).map(block).collect()
}

/// Whether the quadrics cut out more than the curve.
fn needs_cubics(basis: &mut Basis, quadrics: &[Piece]) -> Trial<bool> {
    let forms = quadrics.iter().map(Piece::equations).collect::<Result<Vec<_>>>()?.concat();
    Ok(!cut_out_a_curve(basis, &forms)?)
}

/// The pieces of the ideal whose size is made small, once the basis is in its final form.
pub struct Relations {
    degree: usize,
    pieces: Vec<Piece>,
}

impl Relations {
    /// For a genus of at least 3; None if the curve is hyperelliptic. Changes the basis to that of the model.
    pub fn new(basis: &mut Basis) -> Trial<Option<Self>> {
        // 1. The lowest degree in which the ideal determines the curve and is stable.
        let Setting { curve, genus, .. } = basis.setting;
        let quadrics = pieces(basis, 2)?;
        if ideal::rank(&quadrics) == 2 * genus - 1 {
            return Ok(None);
        }
        let quadrics = complete(quadrics, *genus, 2)?;
        let is_unstable = *genus > 4 && minimisation::is_unstable(&quadrics, &blocks(basis));
        let degree = match genus {
            3 => 4,
            4 => 3,
            ..=SMALL_GENUS if is_unstable || needs_cubics(basis, &quadrics)? => 3,
            _ => 2,
        };
        let mut pieces = if degree == 2 { quadrics } else { canonical_pieces(basis, degree)? };

        // 2. The lattice is right at the odd primes of good reduction. At the others a better one is sought.
        progress::stage(|| "minimising the equations".into());
        let primes = normal_form::bad_primes(curve);
        if let Some(lattices) = (degree > 2 || !is_unstable).then(|| minimisation::minimise(&pieces, &blocks(basis), &primes)).flatten() {
            basis.change_lattices(&lattices)?;
            pieces = canonical_pieces(basis, degree)?;
        }

        // 3. A reduced basis, with signs that do not depend on p.
        let ranges: Vec<_> = basis.setting.spaces.iter().map(|space| space.lanes.clone()).collect();
        let changes = reduction::reduce(&mut pieces, &ranges);
        let signs = ideal::canonical_signs(&pieces, *genus);
        pieces.iter_mut().for_each(|piece| piece.change_signs(&signs));
        for ((part, change), range) in basis.parts.iter_mut().zip(changes).zip(ranges) {
            let signed = change.iter().zip(&signs[range]).map(|(row, sign)| row.iter().map(|entry| Rational::from(entry * sign)).collect());
            part.rebase(&signed.collect::<Matrix<Rational>>())?;
        }
        Ok(Some(Self { degree, pieces }))
    }

    /// The model, by generators of its ideal over Z\[1/2DN\].
    pub fn model(self, basis: &mut Basis) -> Trial<CanonicalModel> {
        let (setting, genus) = (basis.setting, basis.setting.genus);
        let (lowest, cubics) = if self.degree == 3 { (canonical_pieces(basis, 2)?, Some(self.pieces)) } else { (self.pieces, None) };
        progress::stage(|| "reducing the equations".into());
        let lowest = lowest.iter().map(Piece::equations).collect::<Result<Vec<_>>>()?.concat();

        let level = 2 * setting.curve.discriminant() * setting.curve.level();
        let primes = match genus {
            5..=SMALL_GENUS => ideal::primes_that_need_cubics(&lowest, &setting.characters(), level)?,
            _ => Vec::new(),
        };
        let mut equations = lowest.clone();
        if genus == 4 || genus > 4 && (!primes.is_empty() || !cut_out_a_curve(basis, &lowest)?) {
            for piece in cubics.map_or_else(|| canonical_pieces(basis, 3), Ok)? {
                equations.extend(piece.new_equations(&lowest, genus, &primes)?);
            }
        }
        equations.sort_by_cached_key(|form| (form.degree(), form.terms().map(|(monomial, _)| monomial.to_vec()).collect::<Vec<_>>()));

        let involution = |w: Involution| DiagonalInvolution {
            m: setting.curve.divisor(w),
            signs: setting.coordinates().map(|space| space.character.value(w)).collect(),
        };
        Ok(CanonicalModel { genus, equations, involutions: setting.curve.remaining_involutions().into_iter().map(involution).collect() })
    }
}
