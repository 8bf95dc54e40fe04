//! Bounds on the gonality of X_0^D(N)/W, over Q and over its closure.
//!
//! Each rule may tighten a bound, and the first that reaches a value stays as its reason. So the rules that use no
//! equation come first. A quotient by one more involution is examined only if it could tighten a bound.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::canonical::{self, Kind, Syzygies};
use super::divisors::{self, Loci};
use super::{Base, Finding, Gonality, hyperelliptic_base};
use crate::arith::small::{self, REAL_PLACE};
use crate::curve::Curve;
use crate::error::{Result, certify, within_reach};
use crate::fibre::local_points;
use crate::model::Model;
use crate::model::projective::isomorphism::embedding::CanonicalImage;
use crate::points::Answer;
use crate::quaternion::algebra;
use crate::quaternion::atkin_lehner::Subgroup;
use crate::solve::{Family, Solution, Solver};
use crate::{limits, progress};

/// The primes over whose fields of order p and p^2 the points are counted.
const COUNTED_PRIMES: usize = 6;
/// Of a curve with more involutions than `ALL_INVOLUTIONS`, only so many quotients are examined, those of least genus.
const FEW_INVOLUTIONS: usize = 3;
const ALL_INVOLUTIONS: usize = 15;
/// The height up to which a canonical model is searched for a rational point.
const HEIGHT: i64 = 1000;

/// A checked model, and its canonical image if it is not hyperelliptic.
pub struct Equations {
    pub solution: Solution,
    /// The differentials are given only for a fibre product.
    pub canonical: Option<CanonicalImage>,
}

/// The equations of a curve, or the limit that stands in their way.
pub type Reached = std::result::Result<Rc<Equations>, String>;

#[derive(Clone)]
pub struct Bounds {
    pub rational: Gonality,
    pub geometric: Gonality,
}

impl Gonality {
    fn raise(&mut self, bound: Finding<usize>) {
        if bound.value > self.lower.value {
            self.lower = bound;
        }
    }

    fn cap(&mut self, bound: Finding<usize>) {
        if bound.value < self.upper.value {
            self.upper = bound;
        }
    }

    fn settle(&mut self, value: Finding<usize>) {
        self.raise(value.clone());
        self.cap(value);
    }

    /// Uses a completion over which every divisor has even degree.
    fn make_even(&mut self, field: &str) {
        let Finding { value, reason, .. } = &self.lower;
        let reason = format!("it is at least {value} ({reason}), and it is even, since there is no point over {field}");
        self.raise(self.lower.implies(value.next_multiple_of(2), reason));
    }

    fn is_open(&self) -> bool {
        self.lower.value < self.upper.value
    }

    /// Uses an involution whose quotient has a given genus and gonality. By the inequality of Castelnuovo and Severi, a
    /// map of degree below g - 2g' + 1 factors through the quotient.
    fn use_quotient(&mut self, genus: usize, name: &str, quotient_genus: usize, quotient: &Self) {
        let Self { lower, upper } = quotient;
        self.cap(upper.implies(
            2 * upper.value,
            format!("it covers {name} twice, and that has gonality at most {}", upper.value),
        ));
        let reason = format!(
            "Castelnuovo-Severi: a map of lower degree would factor through {name}, of genus {quotient_genus} and \
             gonality at least {}",
            lower.value
        );
        self.raise(lower.implies((genus + 1).saturating_sub(2 * quotient_genus).min(2 * lower.value), reason));
    }
}

impl Bounds {
    /// What holds of any curve of a genus.
    fn of_genus(genus: usize) -> Self {
        let lower =
            if genus == 0 { Finding::new(1, "a degree is positive") } else { Finding::new(2, "the genus is positive") };
        let upper = Finding::new((genus + 3) / 2, format!("Brill-Noether, in genus {genus}"));
        let unknown = Finding::new(usize::MAX, "");
        Self { rational: Gonality { lower: lower.clone(), upper: unknown }, geometric: Gonality { lower, upper } }
    }

    /// Carries bounds from one field to the other. Without real points, every divisor has even degree.
    fn tighten(&mut self, has_real_points: bool) {
        let Self { rational, geometric } = self;
        rational.raise(geometric.lower.clone());
        if !has_real_points {
            rational.make_even("R");
        }
        geometric.cap(rational.upper.clone());
    }

    fn is_open(&self) -> bool {
        self.rational.is_open() || self.geometric.is_open()
    }
}

/// The work on a curve and its quotients.
pub struct Survey<'s> {
    solver: &'s Solver,
    family: Arc<Family>,
    loci: Loci,
    /// The limit that bars all equations, if one does.
    barred: Option<String>,
    equations: HashMap<Subgroup, Reached>,
    bounds: HashMap<Subgroup, Bounds>,
}

impl<'s> Survey<'s> {
    pub fn new(solver: &'s Solver, curve: &Curve) -> Result<Self> {
        let family = solver.family(curve)?;
        let limit = limits::GEOMETRY_GENUS;
        let barred = (family.ramification.genus(&curve.group) > limit)
            .then(|| format!("the genus is above the limit of {limit}, up to which the equations are examined"));
        Ok(Self { solver, family, loci: Loci::new(curve), barred, equations: HashMap::new(), bounds: HashMap::new() })
    }

    pub fn genus(&self, curve: &Curve) -> usize {
        self.family.ramification.genus(&curve.group)
    }

    /// The quotients by one involution, with their genera, from the least.
    pub fn quotients(&self, curve: &Curve) -> Vec<(usize, Curve)> {
        let quotients = curve.remaining_involutions().into_iter().map(|w| curve.modulo(w));
        let mut quotients: Vec<_> = quotients.map(|quotient| (self.genus(&quotient), quotient)).collect();
        quotients.sort_by_key(|&(genus, _)| genus);
        quotients
    }

    pub fn equations(&mut self, curve: &Curve) -> Result<Reached> {
        if let Some(known) = self.barred.clone().map(Err).or_else(|| self.equations.get(&curve.group).cloned()) {
            return Ok(known);
        }
        let reached = match within_reach(self.solver.solve(curve))? {
            Err(limit) => Err(limit),
            Ok(solution) => {
                let is_hyperelliptic = hyperelliptic_base(solution.model()).is_some();
                let canonical = match solution.model() {
                    Model::Canonical { equations, .. } => {
                        Some(CanonicalImage { coordinates: Vec::new(), equations: equations.clone() })
                    }
                    Model::FibreProduct { f } if !is_hyperelliptic => CanonicalImage::of(f),
                    _ => None,
                };
                certify!(is_hyperelliptic || canonical.is_some(), "the model of {curve} hides a hyperelliptic map");
                Ok(Rc::new(Equations { solution, canonical }))
            }
        };
        self.equations.insert(curve.group.clone(), reached.clone());
        Ok(reached)
    }

    /// The lower bounds from the spectrum and from the trace formula.
    fn use_counts(&self, curve: &Curve, bounds: &mut Bounds) {
        // A map of degree d on X_0^D(N) has 24 d >= lambda_1 times the volume (Abramovich), and lambda_1 >= 975/4096
        // (Kim and Sarnak).
        let volume = algebra::volume(curve.discriminant(), curve.prime_powers.iter().copied()) as usize;
        let least = (975 * volume).div_ceil(24 * 4096 * curve.group.order());
        bounds.geometric.raise(Finding::new(least, "Abramovich's bound, with the eigenvalue of Kim and Sarnak"));

        // The gonality does not rise at a prime of good reduction, and each point lies above one of the line.
        let primes = small::primes().filter(|p| curve.discriminant() * curve.level() % p != 0).take(COUNTED_PRIMES);
        for (p, exponent) in primes.flat_map(|p| [(p, 1), (p, 2)]) {
            if bounds.rational.is_open() {
                let (q, points) = (p.pow(exponent), self.family.traces.points(curve, p, exponent == 2));
                let reason = format!("it has {points} points over F_{q}, and the line has {}", q + 1);
                bounds.rational.raise(Finding::new(((points + q) / (q + 1)) as usize, reason));
            }
        }
    }

    /// Whether a curve has a rational point, if that is known.
    fn has_rational_point(&self, curve: &Curve) -> Result<Option<Finding<bool>>> {
        let Ok(found) = within_reach(self.solver.points(curve, HEIGHT))? else { return Ok(None) };
        let finding = match found.points[..] {
            [_, ..] => Some(Finding::new(true, "a rational point")),
            [] => (found.answer() == Answer::Complete)
                .then(|| Finding::new(false, "no rational point, as `points` shows")),
        };
        Ok(finding.map(|finding| finding.resting_on(found.status)))
    }

    /// Decides whether the gonality over the closure is 2 or 3, and what follows over Q.
    fn use_kind(&self, curve: &Curve, equations: &Equations, index: usize, bounds: &mut Bounds) -> Result<()> {
        let (Bounds { rational, geometric }, solution) = (bounds, &equations.solution);
        let genus = solution.genus();
        let found = |value: usize, reason: &str| Finding::new(value, reason).resting_on(Some(solution.status()));
        let Some(image) = &equations.canonical else {
            match (genus, hyperelliptic_base(solution.model())) {
                (0, _) if *solution.model() == Model::Line => rational.cap(found(1, "it is the line")),
                (0, _) => rational.raise(found(2, "it is a conic without a rational point")),
                (_, Some(Base::Line)) => rational.cap(found(2, "it is a double cover of the x-line")),
                _ => {
                    // The pencil of degree 2 is unique from genus 2 on, and from genus 3 on none of degree 3 stands beside it.
                    geometric.cap(found(2, "it is a double cover of a conic"));
                    rational.cap(found(4, "it is a double cover of a conic"));
                    if genus >= 2 {
                        rational.raise(found(4, "it is hyperelliptic over a conic without a rational point"));
                    }
                }
            }
            return Ok(());
        };
        let kind = canonical::kind(genus, &image.equations)?;
        match kind {
            Kind::PlaneQuartic => geometric.settle(found(3, "it is a smooth plane quartic")),
            Kind::OnQuadric { has_rational_line } => {
                geometric.raise(found(3, "it is not hyperelliptic"));
                if has_rational_line {
                    rational.cap(found(3, "its quadric holds a line over Q"));
                } else {
                    rational.raise(found(4, "it is not hyperelliptic, and its quadric holds no line over Q"));
                }
            }
            Kind::Trigonal => {
                geometric.settle(found(3, "its canonical ideal needs cubics, and it is no plane quintic"));
                // The one pencil maps to a conic, which has a point wherever the curve has a divisor of odd degree. Over
                // Q_p it has one at each good prime, and a conic cannot lack points at one place alone.
                let places = [REAL_PLACE].into_iter().chain(curve.primes());
                let local = places.map(|place| local_points::has_points(curve, place)).collect::<Result<Vec<_>>>()?;
                if genus % 2 == 1 || index % 2 == 1 || local.iter().filter(|&&has| has != Some(true)).count() <= 1 {
                    rational.cap(found(3, "its one pencil of degree 3 maps to a conic with a rational point"));
                }
                rational.cap(found(6, "its one pencil of degree 3 maps to a conic"));
            }
            Kind::PlaneQuintic => {
                geometric.settle(found(4, "it is a smooth plane quintic"));
                rational.cap(found(5, "it is a smooth plane quintic"));
            }
            Kind::General => geometric.raise(found(4, "quadrics generate its canonical ideal")),
        }

        // Every pencil of least degree on a smooth plane curve is the projection from one of its points.
        let least = geometric.lower.value;
        let is_plane = matches!(kind, Kind::PlaneQuartic | Kind::PlaneQuintic);
        if is_plane
            && (rational.lower.value..rational.upper.value).contains(&least)
            && let Some(point) = self.has_rational_point(curve)?
        {
            let reason = format!("it is a smooth plane curve of degree {} with {}", least + 1, point.reason);
            if point.value {
                rational.cap(found(least, &reason).resting_on(point.status));
            } else {
                rational.raise(found(least + 1, &reason).resting_on(point.status));
            }
        }
        Ok(())
    }

    /// Raises the gonality over the closure by one for each Koszul group that vanishes.
    fn use_syzygies(equations: &Equations, geometric: &mut Gonality) {
        let Equations { solution, canonical: Some(image) } = equations else { return };
        let genus = solution.genus();
        progress::stage(|| "looking for linear syzygies".into());
        let Some(syzygies) = Syzygies::new(genus, &image.equations) else { return };
        while geometric.is_open() && syzygies.betti_number(genus - geometric.lower.value) == Some(0) {
            let (degree, p) = (geometric.lower.value, syzygies.prime);
            let reason = format!(
                "a pencil of degree at most {degree} would give the canonical ideal linear syzygies in K_({},1), which \
                 vanishes modulo {p}",
                genus - degree
            );
            geometric.raise(Finding::new(degree + 1, reason).resting_on(Some(solution.status())));
        }
    }

    fn use_quotients(&mut self, curve: &Curve, has_real_points: bool, bounds: &mut Bounds) -> Result<()> {
        let (genus, mut quotients) = (self.genus(curve), self.quotients(curve));
        if quotients.len() > ALL_INVOLUTIONS {
            quotients.truncate(FEW_INVOLUTIONS);
        }
        for (quotient_genus, quotient) in quotients {
            let could_tighten = |own: &Gonality| {
                let least = if quotient_genus == 0 { 2 } else { 4 };
                own.is_open() && (own.upper.value > least || own.lower.value + 2 * quotient_genus <= genus)
            };
            if could_tighten(&bounds.rational) || could_tighten(&bounds.geometric) {
                let (below, name) = (self.bounds(&quotient)?, quotient.to_string());
                bounds.rational.use_quotient(genus, &name, quotient_genus, &below.rational);
                bounds.geometric.use_quotient(genus, &name, quotient_genus, &below.geometric);
                bounds.tighten(has_real_points);
            }
        }
        Ok(())
    }

    fn bounds(&mut self, curve: &Curve) -> Result<Bounds> {
        if !self.bounds.contains_key(&curve.group) {
            let bounds = self.bounds_with(curve, &[])?;
            self.bounds.insert(curve.group.clone(), bounds);
        }
        Ok(self.bounds[&curve.group].clone())
    }

    /// The bounds for a curve that has further involutions over Q, whose quotients have some genera.
    pub fn bounds_with(&mut self, curve: &Curve, involutions: &[Finding<usize>]) -> Result<Bounds> {
        // 1. Theory.
        let genus = self.genus(curve);
        let has_real_points = local_points::has_points(curve, REAL_PLACE)? != Some(false);
        let degrees = self.loci.degrees(curve, &self.family.ramification);
        let mut bounds = Bounds::of_genus(genus);
        divisors::pencils(genus, &degrees).into_iter().for_each(|pencil| bounds.rational.cap(pencil));
        self.use_counts(curve, &mut bounds);
        bounds.tighten(has_real_points);

        // 2. The quotients.
        self.use_quotients(curve, has_real_points, &mut bounds)?;
        for involution in involutions {
            let mut below = Bounds::of_genus(involution.value);
            divisors::pencils(involution.value, &[]).into_iter().for_each(|pencil| below.rational.cap(pencil));
            let name = format!("a quotient by another involution, of genus {}", involution.value);
            for (own, below) in [(&mut bounds.rational, below.rational), (&mut bounds.geometric, below.geometric)] {
                let reason = format!("it covers twice {name} and gonality at most {}", below.upper.value);
                own.cap(involution.implies(below.upper.value.saturating_mul(2), reason));
            }
        }
        bounds.tighten(has_real_points);

        // 3. The equations.
        if bounds.is_open()
            && let Ok(equations) = self.equations(curve)?
        {
            self.use_kind(curve, &equations, divisors::index(genus, &degrees), &mut bounds)?;
            bounds.tighten(has_real_points);
            if bounds.geometric.is_open() {
                Self::use_syzygies(&equations, &mut bounds.geometric);
                bounds.tighten(has_real_points);
            }
        }

        // 4. The fibres at the primes of D may allow no point of odd degree.
        for p in curve.ramified_primes().into_iter().filter(|_| self.barred.is_none()) {
            let is_needed = bounds.rational.is_open() && bounds.rational.lower.value % 2 == 1;
            if is_needed && !local_points::has_points_on_mumford_fibre(curve, p, true)? {
                bounds.rational.make_even(&format!("any extension of Q_{p} of odd degree"));
            }
        }
        let is_consistent = [&bounds.rational, &bounds.geometric].iter().all(|g| g.lower.value <= g.upper.value);
        certify!(is_consistent, "two bounds on the gonality of {curve} contradict each other");
        Ok(bounds)
    }
}
