//! From a tower to the model of a quotient that one would publish.
//!
//! A subgroup of the Atkin-Lehner group with a quotient of genus 0 cuts out at most two independent conics over the
//! star line. Parametrising those that have a rational point presents the curve over that quotient instead: as the line
//! or a conic in genus 0, and as a double cover of one of these if an involution is hyperelliptic.

use super::birational::Isomorphism;
use super::function::Function;
use super::tower::{Presentation, Tower};
use super::{DoubleCover, branch_factors, conic, double_covers, elliptic, without_square_content};
use crate::arith::Integer;
use crate::arith::binary_form::{BinaryForm, Mobius, ProjectivePoint, preimages};
use crate::arith::bits::Span;
use crate::arith::reduction;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::model::Model;
use crate::quaternion::atkin_lehner::Subgroup;

/// The height up to which a reduced quartic is searched for points.
pub const SEARCH_HEIGHT: i64 = 1000;

/// A model with its maps and the invariants that go with its kind.
#[derive(Clone, Debug)]
pub struct NormalForm {
    pub model: Model,
    pub presentation: Presentation,
    /// For a conic or a double cover of one, the places at which the conic has no point; the real place is 0.
    pub obstructions: Vec<Integer>,
    /// In genus 1, the minimal equation of the Jacobian.
    pub jacobian: Option<Model>,
}

/// The primes at which a model of the curve can fail to be minimal: those of 2DN.
pub fn bad_primes(curve: &Curve) -> Vec<i64> {
    (!curve.primes().contains(&2)).then_some(2).into_iter().chain(curve.primes()).collect()
}

pub fn large(primes: &[i64]) -> Vec<Integer> {
    primes.iter().map(|&p| p.into()).collect()
}

/// The same curve over a reduced coordinate on its x-line, minimal at some primes, and with covers of lowest degrees.
pub fn reduced(curve: &Presentation, primes: &[Integer]) -> Result<Presentation> {
    let m = match &curve.covers[..] {
        [f] => reduction::reduce(&[BinaryForm::branch_form(f)], Some(f.content()), primes),
        covers => reduction::reduce(&branch_factors(covers), None, primes),
    };
    let mut all = double_covers(&curve.covers);
    all.sort_by_key(|character| character.polynomial.degree().div_ceil(2));
    let basis = Span::independent(all.iter().map(|double| double.factors));
    let image = |double: &DoubleCover| {
        without_square_content(&BinaryForm::branch_form(&double.polynomial).transformed(&m).polynomial)
    };
    let target = all.iter().filter(|double| basis.contains(&double.factors)).map(image).collect::<Result<_>>()?;
    curve.transported(Isomorphism::onto(&curve.covers, target, &m)?)
}

/// The same as [`reduced`], at every prime where an equation of a curve can fail to be minimal.
fn minimal(curve: &Curve, presentation: &Presentation) -> Result<Presentation> {
    let unstable = reduction::unstable_primes(&branch_factors(&presentation.covers))?;
    reduced(presentation, &[unstable, large(&bad_primes(curve))].concat())
}

/// Climbs the first covers, up to some number, while they are conics with rational points.
fn climbed(mut curve: Presentation, count: usize) -> Result<Presentation> {
    for _ in 0..count {
        match Isomorphism::climb(&curve.covers)? {
            Some(step) => curve = curve.transported(step)?,
            None => break,
        }
    }
    Ok(curve)
}

/// The curve over its quotient by a larger group, which has genus 0, or as near to it as rational points allow.
pub fn over_quotient(tower: &Tower, curve: &Curve, quotient: &Subgroup) -> Result<Presentation> {
    let (basis, primes) = (tower.basis(curve, quotient), large(&bad_primes(curve)));
    let conics = curve.rank() - quotient.rank();
    if conics == 0 && basis.len() != 1 {
        let m = if basis.is_empty() {
            Mobius::identity()
        } else {
            reduction::reduce(&tower.branch_forms(curve), None, &primes)
        };
        return tower.presentation(curve, &basis, &m);
    }
    let presentation = climbed(tower.presentation(curve, &basis, &Mobius::identity())?, conics)?;
    if !presentation.covers.is_empty() {
        return reduced(&presentation, &primes);
    }
    // On the line, make the map to the star line small: reduce its critical points together with one fibre.
    let [top, bottom] = presentation.star_map()?.as_forms();
    let critical = top.jacobian(&bottom);
    let fibres = tower.branch.iter().map(|locus| locus.form.composed(&[top.clone(), bottom.clone()]));
    let mut forms: Vec<BinaryForm> = fibres.filter(|fibre| !fibre.resultant(&critical).is_zero()).take(1).collect();
    forms.push(critical);
    presentation.transported(Isomorphism::onto(&[], Vec::new(), &reduction::reduce(&forms, None, &primes))?)
}

/// The presentations of a curve of genus 1 as a double cover, quartics first and the smallest of them first.
pub fn involution_covers(tower: &Tower, curve: &Curve) -> Result<Vec<Presentation>> {
    let involutions = tower.ramification.hyperelliptic_involutions(curve).into_iter();
    let mut all = involutions.map(|w| over_quotient(tower, curve, &curve.group.with(w))).collect::<Result<Vec<_>>>()?;
    let size = |p: &Presentation| reduction::size(&p.covers.iter().map(BinaryForm::branch_form).collect::<Vec<_>>());
    all.sort_by_cached_key(|presentation| (presentation.covers.len(), (size(presentation) * 1000.0).round() as i64));
    Ok(all)
}

/// The x-coordinate of a rational point on a quartic, by a search and then among the points above some on the star
/// line.
fn rational_point(
    curve: &Curve,
    quartic: &Presentation,
    star_points: impl FnOnce() -> Result<Vec<ProjectivePoint>>,
) -> Result<Option<ProjectivePoint>> {
    let [f] = &quartic.covers[..] else { return Ok(None) };
    if !elliptic::obstructions(f, &bad_primes(curve)).is_empty() {
        return Ok(None);
    }
    if let Some(x) = elliptic::search_point(f, SEARCH_HEIGHT)? {
        return Ok(Some(x));
    }
    point_above(quartic, star_points()?)
}

/// The x-coordinate of a rational point on a quartic above one of some points of the star line.
pub fn point_above(quartic: &Presentation, star_points: Vec<ProjectivePoint>) -> Result<Option<ProjectivePoint>> {
    let fibres = preimages(&quartic.star_map()?.as_forms(), &star_points)?;
    Ok(fibres.into_iter().find(|x| elliptic::lifts(&quartic.covers[0], x)))
}

impl NormalForm {
    fn plain(presentation: Presentation) -> Result<Self> {
        let obstructions = match &presentation.covers[..] {
            [conic] | [conic, _] if conic.degree() == 2 => conic::obstructions(conic)?,
            _ => Vec::new(),
        };
        Ok(Self { model: Model::from_covers(&presentation.covers), presentation, obstructions, jacobian: None })
    }

    /// `star_points` lists rational CM points of the star line, and is called only if a search for points fails.
    pub fn new(
        tower: &Tower,
        curve: &Curve,
        star_points: impl FnOnce() -> Result<Vec<ProjectivePoint>>,
    ) -> Result<Self> {
        let genus = tower.ramification.genus(&curve.group);
        if genus == 0 {
            return Self::plain(over_quotient(tower, curve, &curve.group)?);
        }
        if genus == 1 {
            return Self::of_genus_one(curve, involution_covers(tower, curve)?.swap_remove(0), star_points);
        }
        if let [w] = tower.ramification.hyperelliptic_involutions(curve)[..] {
            return Self::plain(over_quotient(tower, curve, &curve.group.with(w))?);
        }
        // A hyperelliptic involution outside the Atkin-Lehner group needs genus 3 and a group of order 4.
        let presentation = over_quotient(tower, curve, &curve.star().group)?;
        match if genus == 3 { Isomorphism::onto_hidden_conic(&presentation.covers)? } else { None } {
            Some(step) => Self::plain(minimal(curve, &climbed(presentation.transported(step)?, 1)?)?),
            None => Self::plain(presentation),
        }
    }

    /// For a hyperelliptic curve that is one cover, or the fibre product of two whose product is a conic.
    pub fn of_hyperelliptic(curve: &Curve, presentation: Presentation) -> Result<Self> {
        let presentation = minimal(curve, &presentation)?;
        let step = if presentation.covers.len() > 1 { Isomorphism::climb(&presentation.covers)? } else { None };
        Self::plain(match step {
            Some(step) => minimal(curve, &presentation.transported(step)?)?,
            None => presentation,
        })
    }

    /// For a curve of genus 1 whose covers are lines but for the last, and which has a rational point above a given x.
    pub fn of_unramified_cover(curve: &Curve, mut presentation: Presentation, x: ProjectivePoint) -> Result<Self> {
        presentation.star = Some(Function::x());
        let lines = presentation.covers.len() - 1;
        let quartic = if lines > 0 { minimal(curve, &climbed(presentation, lines)?)? } else { presentation };
        let mut form = Self::of_genus_one(curve, quartic, || Ok(vec![x]))?;
        form.presentation.star = None;
        Ok(form)
    }

    fn of_genus_one(
        curve: &Curve,
        cover: Presentation,
        star_points: impl FnOnce() -> Result<Vec<ProjectivePoint>>,
    ) -> Result<Self> {
        if let Some(x) = rational_point(curve, &cover, star_points)? {
            let cubic = elliptic::to_cubic(&cover, &x)?;
            let (model, isomorphism) = elliptic::minimal_model(&cubic.covers)?;
            return Ok(Self { jacobian: Some(model.clone()), model, ..Self::plain(cubic.transported(isomorphism)?)? });
        }
        let Some(cubic) = elliptic::jacobian_cubic(&cover.covers) else {
            fail!(CheckFailed, "a model does not have genus 1")
        };
        Ok(Self { jacobian: Some(elliptic::minimal_model(&[cubic])?.0), ..Self::plain(cover)? })
    }
}
