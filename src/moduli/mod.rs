//! The maps from a Shimura curve to the moduli space of principally polarised abelian surfaces.
//!
//! For squarefree DN, each principal polarisation maps a quotient of X_0^D(N) to Siegel's threefold. Such a map is four
//! modular forms psi4, psi6, X10 and X12 on the curve, up to a scaling by l^2, l^3, l^5 and l^6 (Igusa, *On Siegel
//! modular forms of genus two*). They are evaluated by theta constants near one CM point, recognised on the printed model,
//! and checked over finite fields. Recognition from finitely many digits is not a proof.

mod check;
mod conic;
mod forms;
mod genus_two;
mod invariants;
mod numerics;
mod periods;
mod polarisation;
mod scaling;
mod siegel;
mod star_curve;
mod star_line;
mod surface;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use check::Checker;
pub use forms::Forms;
use polarisation::{Polarisation, embeds};
use star_curve::Quotient;
use star_line::StarLine;
use star_line::lift::Lift;
pub use surface::{Surface, SurfaceKind};

use crate::arith::binary_form::BinaryForm;
use crate::arith::bits::BitSet;
use crate::arith::form::Form;
use crate::arith::small;
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Error, Result, fail};
use crate::model::covers::function::{Function, Map};
use crate::model::covers::points;
use crate::model::morphism::{Formula, Morphism, RationalFunction};
use crate::model::point::Point;
use crate::model::{Model, Shape};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::Involution;
use crate::quaternion::embedding::Locus;
use crate::solve::{Family, Solver};
use crate::uniformisation::points::StarLocus;
use crate::uniformisation::star_line::{DEFAULT_DIGITS, searched_orders};
use crate::verify::Check;

/// The rational CM points of a star line among which a centre is chosen, and at which a map is checked.
const CM_POINTS: usize = 10;

/// The map of one principal polarisation to the moduli space of abelian surfaces. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct ModuliMap {
    polarisation: Polarisation,
    model: Model,
    pub(crate) forms: Forms,
    checks: Vec<Check>,
}

impl ModuliMap {
    /// The quotient on which the map lives.
    pub fn curve(&self) -> &Curve {
        &self.polarisation.quotient
    }

    /// The Humbert form Ax^2 + 2hxy + Cy^2 that names the polarisation, as [A, 2h, C].
    pub fn polarisation(&self) -> [i64; 3] {
        self.polarisation.name()
    }

    /// The model of that quotient, as [`Solver::solve`] gives it.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// On a cover of a line, psi4, psi6, X10 and X12 as polynomials in the x and y of the model.
    pub fn functions(&self) -> Option<[RationalFunction; 4]> {
        let Forms::Covers(forms) = &self.forms else { return None };
        let to_the_line = |f: &Function| Formula::Covers(Map { x: f.clone(), y: Vec::new() });
        let functions =
            forms.iter().filter_map(|f| Morphism::new(self.model.clone(), Model::Line, to_the_line(f)).functions());
        functions.flatten().collect::<Vec<_>>().try_into().ok()
    }

    /// On a canonical model, psi4, psi6, X10 and X12 as forms in its coordinates.
    pub fn homogeneous_forms(&self) -> Option<&[Form; 4]> {
        if let Forms::Canonical(forms) = &self.forms { Some(forms) } else { None }
    }

    /// The checks over finite fields. All passed, or there would be no map.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }
}

/// CM loci, by their discriminants and Galois orbits.
type Loci = Vec<(i64, Vec<Point>)>;

/// A locus of elliptic points on the star curve.
struct Elliptic {
    discriminant: i64,
    /// The involution that fixes the points above it, or 1.
    involution: Involution,
    /// The order of their stabilisers in the upper half plane.
    order: usize,
}

fn elliptic_loci(curve: &Curve) -> Vec<Elliptic> {
    let level = curve.discriminant() * curve.level();
    let with_units =
        [(-4, 2), (-3, 3)].map(|(d, units)| (d, small::gcd(level, units), units * small::gcd(level, units).min(2)));
    let of_involution = |m: i64| [-m, -4 * m].into_iter().filter(|&d| d < -4).map(move |d| (d, m, 2));
    let all = with_units.into_iter().chain(small::divisors(level).into_iter().flat_map(of_involution));
    let locus =
        |(discriminant, m, order)| Elliptic { discriminant, involution: curve.involution(m), order: order as usize };
    all.filter(|&(d, ..)| embeds(curve, d)).map(locus).collect()
}

/// The discriminants that have just one point on the star curve, by increasing size.
fn single_points(curve: &Curve) -> impl Iterator<Item = i64> {
    let elliptic = elliptic_loci(curve);
    let is_single = move |&(order, class_number): &(QuadraticOrder, i64)| {
        let is_fixed =
            elliptic.iter().any(|locus| locus.discriminant == order.discriminant && !locus.involution.is_one());
        let fibre = 1 << (curve.rank() - usize::from(is_fixed));
        class_number <= fibre
            && class_number * Locus::whole(order).multiplicity(curve.discriminant(), &curve.prime_powers) == fibre
    };
    searched_orders().filter(is_single).map(|(order, _)| order.discriminant)
}

/// The polarisations that live on a curve or on a quotient of it. Every refusal that can come before the work is here.
fn polarisations(curve: &Curve) -> Result<Vec<Polarisation>> {
    if let Some((p, _)) = curve.prime_powers.iter().find(|(_, exponent)| *exponent > 1) {
        fail!(OutOfReach, "the map to the moduli space needs a squarefree N, but {p}^2 divides {}", curve.level());
    }
    curve.require_computable("the map to the moduli space")?;
    let (all, ramification) = (Polarisation::all(curve), Ramification::of(curve)?);
    let lives_here = |p: &&Polarisation| curve.group.basis().iter().all(|&w| p.quotient.group.contains(w));
    let own: Vec<Polarisation> = all.iter().filter(lives_here).cloned().collect();
    if own.is_empty() {
        let labels: Vec<String> = quotients(&all).map(Curve::to_string).collect();
        fail!(
            InvalidInput,
            "a point of {curve} does not determine a principally polarised surface, as no polarisation lives on it or on \
             a quotient; take a rational point above it, since they live on {}",
            labels.join(" and ")
        );
    }
    if ramification.star_genus() > 0 {
        quotients(&own).try_for_each(|quotient| star_curve::require_within_limits(quotient, &ramification))?;
    }
    Ok(own)
}

/// The distinct quotients on which some polarisations live.
fn quotients(polarisations: &[Polarisation]) -> impl Iterator<Item = &Curve> {
    let is_first =
        |(index, p): &(usize, &Polarisation)| polarisations[..*index].iter().all(|q| q.quotient != p.quotient);
    polarisations.iter().enumerate().filter(is_first).map(|(_, p)| &p.quotient)
}

/// A map with its checks, or the first of them that fails.
fn checked(checker: &Checker, polarisation: &Polarisation, model: &Model, forms: Forms) -> Result<ModuliMap> {
    let checks = checker.checks(&forms, polarisation)?;
    if let Some(Check { name, detail, .. }) = checks.iter().find(|check| !check.passed) {
        fail!(CheckFailed, "{name} of the map of {:?} on {}: {detail}", polarisation.name(), polarisation.quotient);
    }
    Ok(ModuliMap { polarisation: polarisation.clone(), model: model.clone(), forms, checks })
}

impl Solver {
    fn maps_over_a_line(&self, family: &Family, polarisations: &[Polarisation]) -> Result<Vec<ModuliMap>> {
        // 1. The CM loci that are needed.
        let (line, first) = (family.star_line()?, &polarisations[0]);
        let star_locus = |discriminant| StarLocus::new(&line.graph, Locus::whole(QuadraticOrder { discriminant }));
        let rational = single_points(&first.quotient).take(CM_POINTS).map(star_locus).collect::<Result<Vec<_>>>()?;
        let discriminant = |locus: &StarLocus| locus.locus.order.discriminant;
        let witnesses: Vec<i64> = rational.iter().map(discriminant).collect();
        let mut loci: BTreeMap<i64, BinaryForm> =
            line.tower.branch.iter().map(|locus| (locus.order.discriminant, locus.form.clone())).collect();
        let mut wanted = rational;
        for d in first.product_loci().into_keys().chain([-3, -4]).filter(|&d| embeds(&first.quotient, d)) {
            if !wanted.iter().any(|locus| discriminant(locus) == d) {
                wanted.push(star_locus(d)?);
            }
        }
        wanted.retain(|locus| !loci.contains_key(&discriminant(locus)));
        loci.extend(wanted.iter().map(discriminant).zip(line.forms(&wanted, DEFAULT_DIGITS)?));

        // 2. The forms on the tower.
        let star = StarLine::new(&loci, first)?;
        let all = star.forms(&line.tower, polarisations)?;

        // 3. The forms on each printed model.
        let mut maps = Vec::new();
        for quotient in quotients(polarisations) {
            let Shape::Covers(printed) = self.checked(family, quotient)?.0 else {
                fail!(
                    OutOfReach,
                    "over a star line the Siegel forms are written on the default model, not on a canonical one"
                );
            };
            let own: Vec<_> = polarisations.iter().zip(&all).filter(|(p, _)| p.quotient == *quotient).collect();
            let lift = Lift::new(&line.tower, quotient, &printed, &star.elliptic, &own[0].1[0])?;
            let t = [printed.presentation.star_map()?.clone()];
            let above = |d: &i64| Ok((*d, points::satisfying(&printed, &t, std::slice::from_ref(&loci[d]))?));
            let checker = Checker::new(
                quotient,
                &printed.model,
                &family.traces,
                witnesses.iter().map(above).collect::<Result<_>>()?,
            );
            for (polarisation, forms) in own {
                let forms = lift.forms(forms);
                let forms = Forms::Covers(scaling::normalised(&printed.model, forms)?);
                maps.push(checked(&checker, polarisation, &printed.model, forms)?);
            }
        }
        Ok(maps)
    }

    /// The model of a quotient over a star curve of positive genus, and the CM points that its maps need. The
    /// hypotheses that depend on the model are tested here.
    fn prepared<'c>(&self, family: &Family, curve: &'c Curve) -> Result<(Quotient<'c>, Loci)> {
        let (shape, centre) = (self.checked(family, curve)?.0, self.expansion(curve, 1)?);
        let mut witnesses: Vec<i64> = single_points(curve).collect();
        if centre.stabiliser > 1 || !witnesses.contains(&centre.discriminant) {
            fail!(OutOfReach, "the series of {curve} start at a CM point that is elliptic or shares its discriminant");
        }
        witnesses.truncate(CM_POINTS);
        let elliptic: Vec<(i64, usize)> = star_curve::elliptic_discriminants(curve).collect();
        let wanted: BTreeSet<i64> =
            elliptic.iter().map(|&(d, _)| d).chain(witnesses.clone()).chain([centre.discriminant]).collect();
        let orders: Vec<QuadraticOrder> =
            wanted.into_iter().map(|discriminant| QuadraticOrder { discriminant }).collect();
        let points: BTreeMap<i64, Vec<Point>> =
            self.loci(curve, &orders)?.into_iter().map(|locus| (locus.discriminant, locus.points)).collect();
        let elliptic: Vec<_> = elliptic.into_iter().map(|(d, order)| (points[&d].clone(), order)).collect();
        let (genus, above) = (family.ramification.genus(&curve.group), points[&centre.discriminant].clone());
        let quotient = Quotient::new(curve, shape, genus, &elliptic, above)?;
        Ok((quotient, witnesses.iter().map(|d| (*d, points[d].clone())).collect()))
    }

    fn maps_over_a_curve(&self, family: &Family, polarisations: &[Polarisation]) -> Result<Vec<ModuliMap>> {
        let all = quotients(polarisations).map(|curve| self.prepared(family, curve)).collect::<Result<Vec<_>>>()?;
        let mut maps = Vec::new();
        for (curve, (quotient, witnesses)) in quotients(polarisations).zip(all) {
            let own: Vec<Polarisation> = polarisations.iter().filter(|p| p.quotient == *curve).cloned().collect();
            let (model, series) = (quotient.model(), self.expansion(curve, quotient.terms())?);
            let checker = Checker::new(curve, &model, &family.traces, witnesses);
            for (polarisation, forms) in own.iter().zip(quotient.forms(&own, &series)?) {
                maps.push(checked(&checker, polarisation, &model, forms)?);
            }
        }
        Ok(maps)
    }

    /// The principal polarisations whose maps live on a curve or on a quotient of it: the Humbert form [A, 2h, C] of each,
    /// and that quotient. On X_0^D(N) itself these are all.
    ///
    /// ```
    /// let all = shimura::Solver::default().polarisations(&"91".parse()?)?;
    /// assert_eq!((all.len(), &all[0]), (3, &([5, 2, 73], "91/91".parse()?)));
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidInput`] if there is none; [`Error::OutOfReach`] if N is not squarefree or a map is past a limit.
    pub fn polarisations(&self, curve: &Curve) -> Result<Vec<([i64; 3], Curve)>> {
        Error::catch(|| Ok(polarisations(curve)?.into_iter().map(|p| (p.name(), p.quotient)).collect()))
    }

    /// The map to the moduli space of abelian surfaces for each of the [polarisations](Solver::polarisations) of a curve.
    ///
    /// ```
    /// let maps = shimura::Solver::default().igusa(&"14".parse()?)?;
    /// assert_eq!((maps[0].polarisation(), maps[0].curve().to_string()), ([5, 4, 12], "14/14".into()));
    /// let [_, _, _, x12] = maps[0].functions().unwrap();
    /// assert_eq!(x12.terms[0].1.degree(), 6);
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Solver::polarisations`]; also [`Error::CheckFailed`] if a map was found and had to be withheld.
    pub fn igusa(&self, curve: &Curve) -> Result<Vec<ModuliMap>> {
        Error::catch(|| {
            let (mut polarisations, family) = (polarisations(curve)?, self.family(curve)?);
            // The first gives the period, which takes least work on the lowest quotient.
            polarisations.sort_by_key(|p| std::cmp::Reverse(p.quotient.group.order()));
            let mut maps = if family.is_over_a_line() {
                self.maps_over_a_line(&family, &polarisations)?
            } else {
                self.maps_over_a_curve(&family, &polarisations)?
            };
            maps.sort_by_key(ModuliMap::polarisation);
            Ok(maps)
        })
    }
}
