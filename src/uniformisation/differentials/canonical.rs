//! The canonical model: the relations among the integral differentials.
//!
//! The forms of degree n > 1 span a space of dimension (2n - 1)(g - 1), unless the curve is hyperelliptic (Noether). The
//! quadrics generate the ideal unless they cut out a surface, and then cubics complete them (Petri).

use std::ops::Range;

use super::basis::{Basis, Part};
use super::rationality::Space;
use super::sections::{self, Section};
use crate::arith::form::Form;
use crate::arith::matrix::{self, Matrix};
use crate::arith::padic::{Padic, PadicAlgebra};
use crate::arith::{Integer, Rational, big};
use crate::error::Result;
use crate::model::covers::normal_form;
use crate::model::projective::height::{self, Lowered};
use crate::model::projective::ideal::{self, Piece};
use crate::model::projective::minimisation::{self, Block};
use crate::model::projective::{CanonicalModel, DiagonalInvolution, bielliptic, reduction};
use crate::progress;
use crate::quaternion::atkin_lehner::Involution;
use crate::uniformisation::precision::{Fault, Trial};
use crate::uniformisation::span::Echelon;

/// Up to this genus the cubics are few enough to be looked at whenever they may matter.
const SMALL_GENUS: usize = 10;
/// From this genus on, the cubics of a bielliptic curve are unstable.
const UNSTABLE_GENUS: usize = 9;
/// No other basis is tried for a model with no larger coefficient than this.
const SMALL_HEIGHT: i64 = 5;
/// The cubics are not minimised for a model with no larger coefficient than this.
const MODERATE_HEIGHT: i64 = 30;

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

/// The model in the present basis, by generators of its ideal over Z\[1/2DN\], from the pieces of one degree.
fn model(basis: &mut Basis, pieces: &[Piece]) -> Trial<CanonicalModel> {
    let (setting, genus) = (basis.setting, basis.setting.genus);
    let has_cubics = pieces[0].degree() == 3;
    let quadrics = if has_cubics { canonical_pieces(basis, 2)? } else { Vec::new() };
    progress::stage(|| "reducing the equations".into());
    let lowest =
        if has_cubics { &quadrics } else { pieces }.iter().map(Piece::equations).collect::<Result<Vec<_>>>()?.concat();

    let level = 2 * setting.curve.discriminant() * setting.curve.level();
    let primes = match genus {
        5..=SMALL_GENUS => ideal::primes_that_need_cubics(&lowest, &setting.characters(), level)?,
        _ => Vec::new(),
    };
    let mut equations = lowest.clone();
    if genus == 4 || genus > 4 && (!primes.is_empty() || !cut_out_a_curve(basis, &lowest)?) {
        for piece in if has_cubics { pieces.to_vec() } else { canonical_pieces(basis, 3)? } {
            equations.extend(piece.new_equations(&lowest, genus, &primes)?);
        }
    }
    let involution = |w: Involution| DiagonalInvolution {
        m: setting.curve.divisor(w),
        signs: setting.coordinates().map(|space| space.character.value(w)).collect(),
    };
    Ok(CanonicalModel {
        genus,
        equations,
        involutions: setting.curve.remaining_involutions().into_iter().map(involution).collect(),
    })
}

/// Mends the lattice at the odd primes of good reduction where it is doubtful. A smooth curve is stable, so the descent
/// moves only if the lattice is wrong.
fn repaired(basis: &mut Basis, pieces: Vec<Piece>) -> Trial<Vec<Piece>> {
    // In high genus a wrong lattice is rare but at 3, and is left to a second CM field.
    let mut primes = basis.setting.doubtful_primes();
    primes.retain(|&l| l == 3 || basis.setting.genus <= SMALL_GENUS);
    let degree = pieces[0].degree();
    if basis.setting.genus >= UNSTABLE_GENUS
        && let Some(mut lattices) = bielliptic::minimise(&pieces, &blocks(basis), &primes)
    {
        basis.change_lattices(&lattices)?;
        lattices.iter_mut().for_each(|lattice| *lattice = matrix::identity(lattice.len()));
        lattices[0][0][0] = bielliptic::scale(&canonical_pieces(basis, 2)?, &primes);
        basis.change_lattices(&lattices)?;
        return canonical_pieces(basis, 2);
    }
    if !minimisation::can_gain(&pieces, &blocks(basis), &primes) {
        return Ok(pieces);
    }
    // Only the quadrics of a smooth curve can be unstable, as when its reduction is trigonal.
    let stable =
        if (5..=SMALL_GENUS).contains(&basis.setting.genus) { canonical_pieces(basis, 3)? } else { pieces.clone() };
    let Some(lattices) = minimisation::minimise(&stable, &blocks(basis), &primes) else { return Ok(pieces) };
    basis.change_lattices(&lattices)?;
    canonical_pieces(basis, degree)
}

/// A basis, with the pieces of one degree of its ideal.
#[derive(Clone)]
struct Candidate {
    parts: Vec<Part>,
    pieces: Vec<Piece>,
}

/// A model, with its basis.
type Found = (CanonicalModel, Vec<Part>);

impl Candidate {
    /// The model in this basis, reduced for the covolume or as it is, with signs that do not depend on p.
    fn model(mut self, basis: &mut Basis, is_reduced: bool) -> Trial<Found> {
        let ranges: Vec<Range<usize>> = basis.setting.spaces.iter().map(|space| space.lanes.clone()).collect();
        let changes = if is_reduced {
            reduction::reduce(&mut self.pieces, &ranges)
        } else {
            ranges.iter().map(|range| matrix::identity(range.len())).collect()
        };
        let signs = ideal::canonical_signs(&self.pieces, basis.setting.genus);
        self.pieces.iter_mut().for_each(|piece| piece.change_signs(&signs));
        for ((part, change), range) in self.parts.iter_mut().zip(changes).zip(ranges) {
            let signed = change
                .iter()
                .zip(&signs[range])
                .map(|(row, sign)| row.iter().map(|entry| Rational::from(entry * sign)).collect());
            part.rebase(&signed.collect::<Matrix<Rational>>())?;
        }
        basis.parts = self.parts.clone();
        Ok((model(basis, &self.pieces)?, self.parts))
    }

    /// The smallest model that is found from this basis.
    fn smallest_model(self, basis: &mut Basis) -> Trial<Found> {
        let setting = basis.setting;
        // The covolume is the product of the sizes of the equations, and the largest of them can grow as it falls.
        let mut found = self.clone().model(basis, true)?;
        if setting.genus <= SMALL_GENUS && found.0.height() > SMALL_HEIGHT.into() {
            found = std::cmp::min_by_key(found, self.model(basis, false)?, |(model, _)| model.height());
        }
        let (mut model, mut parts) = found;
        progress::stage(|| "lowering the coefficients".into());
        let primes = normal_form::bad_primes(&setting.curve);
        if let Some(Lowered { equations, change }) = height::lower(&model.equations, &setting.characters(), &primes) {
            for (part, Space { lanes, .. }) in parts.iter_mut().zip(&setting.spaces) {
                let block: Matrix<Integer> =
                    change[lanes.clone()].iter().map(|row| row[lanes.clone()].to_vec()).collect();
                part.rebase(&matrix::inverse(&matrix::rational(&block)).expect("each move is invertible"))?;
            }
            model.equations = equations;
        }
        Ok((model, parts))
    }
}

/// The smallest model so far.
struct Search {
    best: Option<Found>,
}

impl Search {
    fn exceeds(&self, bound: i64) -> bool {
        self.best.as_ref().is_none_or(|(model, _)| model.height() > bound.into())
    }

    /// Tries the lattice of the periods and a more nearly minimal one, starting from the pieces of one degree.
    fn try_lattices(&mut self, basis: &mut Basis, start: Candidate) -> Trial<()> {
        // The lattice of the periods is right at the odd primes of good reduction.
        progress::stage(|| "minimising the equations".into());
        basis.parts = start.parts.clone();
        let primes = normal_form::bad_primes(&basis.setting.curve);
        let degree = start.pieces[0].degree();
        let mut candidates = vec![start];
        if let Some(lattices) = minimisation::minimise(&candidates[0].pieces, &blocks(basis), &primes) {
            basis.change_lattices(&lattices)?;
            candidates.insert(0, Candidate { pieces: canonical_pieces(basis, degree)?, parts: basis.parts.clone() });
        }
        let genus = basis.setting.genus;
        for candidate in candidates {
            if self.exceeds(height::KEPT_HEIGHT) {
                let found = candidate.smallest_model(basis)?;
                let bound = |(best, _): &Found| height::bound_for_another_lattice(big::float(&best.height()), genus);
                if self.best.as_ref().is_none_or(|best| big::float(&found.0.height()) < bound(best)) {
                    self.best = Some(found);
                }
            }
        }
        Ok(())
    }
}

/// The canonical model of a curve of genus at least 3; None if it is hyperelliptic. Changes the basis to that of the model.
pub fn canonical_model(basis: &mut Basis) -> Trial<Option<CanonicalModel>> {
    let genus = basis.setting.genus;
    let quadrics = pieces(basis, 2)?;
    if ideal::rank(&quadrics) == 2 * genus - 1 {
        return Ok(None);
    }
    // 1. The lowest degree in which the ideal determines a general curve.
    let pieces = if genus > 4 { complete(quadrics, genus, 2)? } else { canonical_pieces(basis, 7 - genus)? };
    let pieces = repaired(basis, pieces)?;
    let (parts, mut search) = (basis.parts.clone(), Search { best: None });
    search.try_lattices(basis, Candidate { parts: parts.clone(), pieces })?;

    // 2. The quadrics of a trigonal curve do not determine it, and those of a bielliptic one can be unstable.
    if (5..=SMALL_GENUS).contains(&genus) && search.exceeds(MODERATE_HEIGHT) {
        basis.parts = parts.clone();
        let pieces = canonical_pieces(basis, 3)?;
        search.try_lattices(basis, Candidate { parts, pieces })?;
    }

    let (mut model, parts) = search.best.expect("a basis was tried");
    basis.parts = parts;
    model.equations.sort_by_cached_key(|form| {
        (form.degree(), form.terms().map(|(monomial, _)| monomial.to_vec()).collect::<Vec<_>>())
    });
    Ok(Some(model))
}
