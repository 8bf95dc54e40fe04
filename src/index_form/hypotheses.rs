//! The hypotheses of Molina's method, and the shape of the equation that they give.
//!
//! Let Y = X_0^D/W, for odd D, be a double cover of a line by an Atkin-Lehner involution. Then Y is y^2 = a product of
//! one irreducible polynomial for each CM order among the fixed points of that involution.

use crate::curve::Curve;
use crate::curve::genus::{FixedPoints, Ramification};
use crate::error::{Result, fail};
use crate::quadratic::QuadraticOrder;
use crate::quaternion::atkin_lehner::Involution;

/// Index forms are solved up to this degree.
pub const MAXIMAL_DEGREE: usize = 4;
/// No larger discriminant has class number 1 (Heegner, Baker, Stark).
const CLASS_NUMBER_ONE_BOUND: i64 = 163;

/// A curve that the four steps apply to.
#[derive(Clone, Debug)]
pub struct Setting {
    pub curve: Curve,
    pub genus: usize,
    /// The hyperelliptic involution.
    pub involution: Involution,
    /// The Weierstrass points of each factor.
    pub factors: Vec<FixedPoints>,
    /// The CM order of the points at infinity.
    pub infinity: QuadraticOrder,
}

/// A hypothesis of the method that a curve fails. Unlike a limit, it is known before any work is done.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Hypothesis {
    #[error("level N = 1")]
    LevelOne,
    #[error("good reduction at 2, so an odd D")]
    OddDiscriminant,
    #[error("a curve of positive genus, but {0} has genus 0")]
    PositiveGenus(Curve),
    #[error("an Atkin-Lehner involution with a quotient of genus 0, and {0} has none")]
    Hyperelliptic(Curve),
    #[error(
        "a rational CM point on the quotient by the hyperelliptic involution w_{involution}, so w_{discriminant} must \
         act trivially there"
    )]
    RationalPoint { involution: i64, discriminant: i64 },
    #[error("a field of class number 1 in which the primes of {discriminant} are inert, and there is none")]
    InertField { discriminant: i64 },
    #[error("branch factors of degree at most {MAXIMAL_DEGREE}, but {curve} has one of degree {degree}")]
    LowDegree { curve: Curve, degree: usize },
    #[error("D to have two prime factors")]
    TwoPrimes,
}

type Applicability = std::result::Result<Setting, Hypothesis>;

impl Setting {
    pub fn degree(&self, factor: usize) -> usize {
        self.factors[factor].count as usize / self.curve.group.order()
    }

    /// The factor of the Weierstrass points with CM by an order.
    pub fn factor_of(&self, order: QuadraticOrder) -> Result<usize> {
        match self.factors.iter().position(|factor| factor.locus.order == order) {
            Some(index) => Ok(index),
            None => {
                fail!(CheckFailed, "no Weierstrass point has CM by the order of discriminant {}", order.discriminant)
            }
        }
    }

    fn with_involution(curve: &Curve, ramification: &Ramification, involution: Involution) -> Applicability {
        let d = curve.discriminant();
        // 1. Complex conjugation acts on the points at infinity as w_D, and must fix their image on the line.
        if !curve.group.with(involution).contains(curve.involution(d)) {
            return Err(Hypothesis::RationalPoint { involution: curve.divisor(involution), discriminant: d });
        }

        // 2. Their order.
        let admissible = |order: &QuadraticOrder| {
            order.conductor() == 1
                && order.counted_class_number() == 1
                && curve.primes().iter().all(|&p| order.symbol(p) == -1)
        };
        let mut orders = QuadraticOrder::all().take_while(|order| -order.discriminant <= CLASS_NUMBER_ONE_BOUND);
        let infinity = orders.find(admissible).ok_or(Hypothesis::InertField { discriminant: d })?;

        // 3. The factors.
        let factors = ramification.fixed_on_quotient(&curve.group, involution);
        let setting =
            Self { curve: curve.clone(), genus: ramification.genus(&curve.group), involution, factors, infinity };
        match (0..setting.factors.len()).map(|factor| setting.degree(factor)).max() {
            Some(degree) if degree > MAXIMAL_DEGREE => Err(Hypothesis::LowDegree { curve: curve.clone(), degree }),
            _ => Ok(setting),
        }
    }

    fn direct(curve: &Curve, ramification: &Ramification) -> Applicability {
        if curve.level() > 1 {
            return Err(Hypothesis::LevelOne);
        }
        if curve.discriminant() % 2 == 0 {
            return Err(Hypothesis::OddDiscriminant);
        }
        if ramification.genus(&curve.group) == 0 {
            return Err(Hypothesis::PositiveGenus(curve.clone()));
        }
        let involutions = ramification.hyperelliptic_involutions(curve).into_iter();
        match involutions.map(|w| Self::with_involution(curve, ramification, w)).reduce(Applicability::or) {
            Some(Ok(_)) if curve.rank() > 2 => Err(Hypothesis::TwoPrimes),
            Some(attempt) => attempt,
            None => Err(Hypothesis::Hyperelliptic(curve.clone())),
        }
    }

    /// The setting for the curve itself, or else for a quotient that it can be lifted from; or the hypothesis that
    /// fails.
    ///
    /// X_0^D is the fibre product over the star line of X_0^D/w_D and X_0^D/w_m. If the first has genus 0 and w_m has
    /// no fixed point, then the branch points of the first are among those of the second.
    pub fn find(curve: &Curve, ramification: &Ramification) -> Applicability {
        Self::direct(curve, ramification).or_else(|failed| {
            let is_hyperelliptic = ramification.genus(&curve.group.with(curve.involution(curve.discriminant()))) == 0;
            let is_free = |&w: &Involution| ramification.fixed_points.iter().all(|fixed| fixed.involution != w);
            let lifts = |w: &Involution| curve.group.rank() == 0 && is_hyperelliptic && is_free(w);
            let mut free = curve.remaining_involutions().into_iter().filter(lifts);
            free.find_map(|w| Self::direct(&curve.modulo(w), ramification).ok()).ok_or(failed)
        })
    }

    /// The same, for a caller who insists on the method.
    pub fn new(curve: &Curve, ramification: &Ramification) -> Result<Self> {
        Self::find(curve, ramification).or_else(|failed| fail!(OutOfReach, "the index-form method needs {failed}"))
    }
}
