//! The CM points of one discriminant on a model.
//!
//! The discriminant of a point is that of the order which is optimally embedded in the Eichler order of level N. The
//! locus is the whole preimage of a locus on the star curve, since the involutions keep that order.

use super::{Method, ModelChoice, Options, Origin, Solver};
use crate::arith::radix::DecimalDigits;
use crate::arith::{recognition, small};
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Error, Result, fail};
use crate::limits;
use crate::model::Model;
use crate::model::point::Point;
use crate::quadratic::{self, QuadraticOrder};
use crate::quaternion::embedding::Locus;
use crate::quaternion::graph::OrderGraph;
use crate::uniformisation::cm_points::closed_points;
use crate::uniformisation::parametrisation::Task;
use crate::uniformisation::points::{StarLocus, ambiguous_orders};

/// The decimal digits that are lost in evaluating a locus, or withheld from its recognition.
const SPARE_DIGITS: usize = 16;

/// A Galois orbit of CM points.
pub type CmPoint = Point;

/// The CM points of one discriminant. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct CmLocus {
    pub(crate) curve: Curve,
    pub(crate) discriminant: i64,
    /// The model, or the reason why there are no points.
    pub(crate) model: std::result::Result<Model, String>,
    pub(crate) points: Vec<CmPoint>,
}

impl CmLocus {
    /// The discriminant of the order.
    pub fn discriminant(&self) -> i64 {
        self.discriminant
    }

    /// The Galois orbits, by increasing degree. There may be none.
    pub fn points(&self) -> &[CmPoint] {
        &self.points
    }
}

/// Why an order does not embed, if it does not.
fn obstruction(curve: &Curve, order: QuadraticOrder) -> Option<String> {
    let d = order.discriminant;
    let &(p, e) =
        curve.prime_powers.iter().find(|&&power| quadratic::local_embeddings(d, curve.discriminant(), [power]) == 0)?;
    Some(match (curve.discriminant() % p == 0, order.symbol(p)) {
        (true, 1) => format!("{p} divides D and splits in Q(sqrt({d}))"),
        (true, _) => format!("{p} divides both D and the conductor of the order"),
        (false, -1) => format!("{p} divides N and is inert in Q(sqrt({d}))"),
        (false, _) => format!("the order has no optimal embedding into an Eichler order of level {}", p.pow(e)),
    })
}

/// The discriminants that the points above those of an order at level 1 can have, which some tables name by that order.
fn other_names(curve: &Curve, order: QuadraticOrder) -> Option<String> {
    let (d, discriminant) = (order.discriminant, curve.discriminant());
    let raised = small::divisors(curve.level()).into_iter().filter_map(|f| QuadraticOrder::new(d.checked_mul(f * f)?));
    let embedded = raised.filter(|order| -order.discriminant <= limits::CM_DISCRIMINANT);
    let mut names: Vec<i64> = embedded.filter(|&o| obstruction(curve, o).is_none()).map(|o| o.discriminant).collect();
    names.sort_by_key(|name| -name);
    let names = names.iter().map(i64::to_string).collect::<Vec<_>>().join(" or ");
    let is_below = curve.ramified_primes().iter().all(|&p| quadratic::local_embeddings(d, discriminant, [(p, 1)]) > 0);
    (is_below && !names.is_empty()).then(|| {
        format!("; the points above those of discriminant {d} on X_0^{discriminant} have discriminant {names}")
    })
}

impl Origin {
    pub(crate) fn graph(&self) -> &OrderGraph {
        match self {
            Self::StarLine(line) => &line.graph,
            Self::Expansions(expansions) => &expansions.setting.graph,
        }
    }

    /// Runs a task on the parametrisation of the model, from some digits on.
    pub(crate) fn parametrise<T>(&self, digits: DecimalDigits, task: Task<T>) -> Result<T> {
        match self {
            Self::StarLine(line) => line.parametrise(digits, task),
            Self::Expansions(expansions) => expansions.parametrise(digits, task),
        }
    }
}

/// The number of points of a discriminant on a quotient, by Burnside's count of the orbits of W.
pub fn count(curve: &Curve, ramification: &Ramification, order: QuadraticOrder) -> Result<usize> {
    let fixed =
        ramification.fixed_points.iter().filter(|f| f.locus.order == order && curve.group.contains(f.involution));
    let above = order.class_number()? * Locus::whole(order).multiplicity(curve.discriminant(), &curve.prime_powers);
    Ok((above + fixed.map(|f| f.count).sum::<i64>()) as usize / curve.group.order())
}

/// The precision for a locus on a star line whose coefficients have some digits, unless they are too many.
fn precision(height: DecimalDigits, locus: &StarLocus) -> Result<DecimalDigits> {
    let (digits, limit) = (height.0, limits::CM_HEIGHT_DIGITS);
    if digits > limit {
        fail!(OutOfReach, "the locus would have coefficients of about {digits} digits, above the limit of {limit}");
    }
    Ok(DecimalDigits(recognition::needed_digits(height, locus.degree()).0 + SPARE_DIGITS))
}

impl Solver {
    /// The CM points of a discriminant, on the model that [`Solver::solve`] gives.
    ///
    /// ```
    /// let solver = shimura::Solver::default();
    /// let locus = solver.cm_points(&"39".parse()?, -7)?;
    /// assert!(locus.points().iter().all(|point| point.field().to_string() == "x^2 - x + 2"));
    /// assert!(solver.cm_points(&"39".parse()?, -3)?.points().is_empty());
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the integer is not a negative discriminant, if the curve is out of reach, or if the locus is past a limit.
    pub fn cm_points(&self, curve: &Curve, discriminant: i64) -> Result<CmLocus> {
        let Some(order) = QuadraticOrder::new(discriminant) else {
            fail!(
                InvalidInput,
                "{discriminant} is not the discriminant of an imaginary quadratic order: it must be negative, \
                 and 0 or 1 modulo 4"
            );
        };
        if discriminant < -limits::CM_DISCRIMINANT {
            fail!(OutOfReach, "the discriminant is beyond the limit of -{}", limits::CM_DISCRIMINANT);
        }
        self.options.precision(curve)?;
        if let Some(reason) = obstruction(curve, order) {
            let reason = reason + &other_names(curve, order).unwrap_or_default();
            return Ok(CmLocus { curve: curve.clone(), discriminant, model: Err(reason), points: Vec::new() });
        }
        Ok(Error::catch(|| self.loci(curve, &[order]))?.remove(0))
    }

    /// The CM points over Q on the model that [`Solver::solve`] gives: one locus for each discriminant that has any,
    /// with those points alone.
    ///
    /// ```
    /// let loci = shimura::Solver::default().rational_cm_points(&"91/star".parse()?)?;
    /// assert!(loci.iter().any(|locus| locus.discriminant() == -8));
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the curve is out of reach.
    pub fn rational_cm_points(&self, curve: &Curve) -> Result<Vec<CmLocus>> {
        // Over its field, the class group keeps the orientation at each prime outside the discriminant.
        let can_be_rational = |order: &QuadraticOrder| {
            let is_ramified = |m: &&i64| small::prime_divisors(**m).iter().all(|q| order.discriminant % q == 0);
            obstruction(curve, *order).is_none()
                && order.ideal_classes().count() <= curve.subgroup().iter().filter(is_ramified).count()
        };
        let orders: Vec<QuadraticOrder> = ambiguous_orders(curve.group.order()).filter(can_be_rational).collect();
        let mut loci = Error::catch(|| self.loci(curve, &orders))?;
        loci.iter_mut().for_each(|locus| locus.points.retain(|point| point.degree() == 1));
        loci.retain(|locus| !locus.points.is_empty());
        Ok(loci)
    }

    /// The precision to start from.
    pub(crate) fn digits(&self, curve: &Curve) -> Result<DecimalDigits> {
        Ok(self.options.precision(curve)?.1)
    }

    /// A solver with the same options but for the prime, if that is not the least of D.
    pub(crate) fn at_least_prime(&self, curve: &Curve) -> Option<Self> {
        let is_other = self.options.prime.is_some_and(|prime| prime != curve.ramified_primes()[0]);
        is_other.then(|| Self::new(Options { prime: None, ..self.options }))
    }

    /// The loci of some orders that embed, each checked against Eichler's count.
    pub(crate) fn loci(&self, curve: &Curve, orders: &[QuadraticOrder]) -> Result<Vec<CmLocus>> {
        let family = self.family(curve)?;
        let counts: Vec<usize> =
            orders.iter().map(|&order| count(curve, &family.ramification, order)).collect::<Result<_>>()?;
        let most = counts.iter().copied().max().unwrap_or(0);
        let wants_canonical = self.options.method == Method::Expansions || self.options.model == ModelChoice::Canonical;
        let is_expanded = !family.is_over_a_line() || wants_canonical && family.embeds_canonically(curve)?;
        let (limit, models) =
            if is_expanded { (limits::EXPANDED_CM_POINTS, " for the expansions") } else { (limits::CM_POINTS, "") };
        if most > limit {
            fail!(OutOfReach, "the locus has {most} points, above the limit of {limit}{models}");
        }
        // Two primes can identify the curve with its model in ways that differ by an automorphism outside the
        // Atkin-Lehner group. Over a star line and in genus 1 the loci themselves settle that; else the least prime does.
        if is_expanded
            && family.ramification.genus(&curve.group) > 1
            && let Some(solver) = self.at_least_prime(curve)
        {
            return solver.loci(curve, orders);
        }
        let (shape, origin, _) = self.checked(&family, curve)?;
        let on_star = |&order: &QuadraticOrder| StarLocus::new(origin.graph(), Locus::whole(order));
        let on_star: Vec<StarLocus> = orders.iter().map(on_star).collect::<Result<_>>()?;
        let degree = if is_expanded { most } else { on_star.iter().map(StarLocus::degree).max().unwrap_or(0) };
        if !is_expanded && degree > limits::CM_STAR_DEGREE {
            let limit = limits::CM_STAR_DEGREE;
            fail!(OutOfReach, "the locus has degree {degree} on the star curve, above the limit of {limit}");
        }

        // A point seldom costs less than a digit. Over a star line the height tells more.
        let mut start = DecimalDigits(family.digits.0 + degree);
        if let Origin::StarLine(line) = &origin {
            for locus in &on_star {
                start = start.max(precision(line.height(locus), locus)?);
            }
        }

        // A locus that was found is kept when the precision rises.
        let mut loci: Vec<CmLocus> = Vec::new();
        origin.parametrise(start, &mut |parametrisation| {
            for (locus, &count) in on_star.iter().zip(&counts).skip(loci.len()) {
                let points = closed_points(parametrisation, &shape, locus, count)?;
                let discriminant = locus.locus.order.discriminant;
                loci.push(CmLocus { curve: curve.clone(), discriminant, model: Ok(shape.model()), points });
            }
            Ok(())
        })?;
        Ok(loci)
    }
}
