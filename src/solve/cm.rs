//! The CM points of one discriminant on a model.
//!
//! Their locus is the whole preimage of a locus on the star curve, since the involutions keep the CM order.

use super::{Origin, Solver};
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Result, certify, fail};
use crate::limits;
use crate::model::covers::points;
use crate::model::point::Point;
use crate::model::{Model, Shape};
use crate::quadratic::{self, QuadraticOrder};
use crate::quaternion::embedding::Locus;
use crate::uniformisation::points::ambiguous_orders;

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

/// The number of points of a discriminant on a quotient, by Burnside's count of the orbits of W.
fn count(curve: &Curve, ramification: &Ramification, order: QuadraticOrder) -> Result<usize> {
    let fixed =
        ramification.fixed_points.iter().filter(|f| f.locus.order == order && curve.group.contains(f.involution));
    let above = order.class_number()? * Locus::whole(order).multiplicity(curve.discriminant(), &curve.prime_powers);
    Ok((above + fixed.map(|f| f.count).sum::<i64>()) as usize / curve.group.order())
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
            return Ok(CmLocus { curve: curve.clone(), discriminant, model: Err(reason), points: Vec::new() });
        }
        Ok(self.loci(curve, &[order])?.remove(0))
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
        let orders = ambiguous_orders(curve.group.order()).filter(|&order| obstruction(curve, order).is_none());
        let mut loci = self.loci(curve, &orders.collect::<Vec<_>>())?;
        loci.iter_mut().for_each(|locus| locus.points.retain(|point| point.degree() == 1));
        loci.retain(|locus| !locus.points.is_empty());
        Ok(loci)
    }

    /// The loci of some orders that embed, each checked against Eichler's count.
    fn loci(&self, curve: &Curve, orders: &[QuadraticOrder]) -> Result<Vec<CmLocus>> {
        let family = self.family(curve)?;
        let counts: Vec<usize> =
            orders.iter().map(|&order| count(curve, &family.ramification, order)).collect::<Result<_>>()?;
        let require_at_most = |limit: usize, model: &str| match counts.iter().find(|&&count| count > limit) {
            Some(count) => fail!(OutOfReach, "the locus has {count} points, above the limit of {limit}{model}"),
            None => Ok(()),
        };
        require_at_most(limits::CM_POINTS, "")?;
        if !family.is_over_a_line() {
            require_at_most(limits::EXPANDED_CM_POINTS, " for the expansions")?;
        }
        let (shape, origin) = self.compute(&family, curve)?;
        let found: Vec<Vec<Point>> = match (&origin, &shape) {
            (Origin::Expansions(expansions), _) => {
                require_at_most(limits::EXPANDED_CM_POINTS, " for the expansions")?;
                expansions.cm_points(orders)?
            }
            (Origin::StarLine(line), Shape::Covers(form)) => {
                let above = |&order: &QuadraticOrder| points::above_locus(form, &line.locus(order, family.digits)?);
                orders.iter().map(above).collect::<Result<_>>()?
            }
            (Origin::StarLine(_), Shape::Canonical(_)) => fail!(CheckFailed, "a tower gave a canonical model"),
        };
        let locus = |((order, expected), points): ((&QuadraticOrder, usize), Vec<Point>)| {
            let found: usize = points.iter().map(CmPoint::degree).sum();
            certify!(found == expected, "{found} CM points were found, and Eichler's formula gives {expected}");
            Ok(CmLocus { curve: curve.clone(), discriminant: order.discriminant, model: Ok(shape.model()), points })
        };
        orders.iter().zip(counts).zip(found).map(locus).collect()
    }
}
