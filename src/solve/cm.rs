//! The CM points of one discriminant on a model.
//!
//! Their locus is the whole preimage of a locus on the star line, since the involutions keep the CM order.

use super::Solver;
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Result, certify, fail};
use crate::limits;
use crate::model::Model;
use crate::model::covers::points::{self, ClosedPoint};
use crate::quadratic::{self, QuadraticOrder};
use crate::quaternion::embedding::Locus;

/// A Galois orbit of CM points.
#[derive(Clone, Debug)]
pub struct CmPoint(pub(crate) ClosedPoint);

/// The CM points of one discriminant. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct CmLocus {
    pub(crate) curve: Curve,
    pub(crate) discriminant: i64,
    /// The model, or the reason why there are no points.
    pub(crate) model: std::result::Result<Model, String>,
    pub(crate) points: Vec<CmPoint>,
}

impl CmPoint {
    /// The number of points in the orbit.
    pub fn degree(&self) -> usize {
        self.0.field.degree()
    }

    /// A polynomial that defines the residue field: the canonical one of polredabs up to degree 12.
    pub fn field(&self) -> &Polynomial {
        &self.0.field
    }

    /// The minimal polynomial of the x-coordinate, or None if that is infinite.
    pub fn x(&self) -> Option<&Polynomial> {
        self.0.x.as_ref().map(|(minimal, _)| minimal)
    }
}

impl CmLocus {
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
        let (_, digits) = self.options.precision(curve)?;
        if let Some(reason) = obstruction(curve, order) {
            return Ok(CmLocus { curve: curve.clone(), discriminant, model: Err(reason), points: Vec::new() });
        }
        // Burnside's count of the orbits of W.
        let fixed = Ramification::of(curve)?
            .fixed_points
            .into_iter()
            .filter(|f| f.locus.order == order && curve.group.contains(f.involution));
        let above = order.class_number()? * Locus::whole(order).multiplicity(curve.discriminant(), &curve.prime_powers);
        let expected = (above + fixed.map(|f| f.count).sum::<i64>()) as usize / curve.group.order();
        if expected > limits::CM_POINTS {
            fail!(OutOfReach, "the locus has {expected} points, above the limit of {}", limits::CM_POINTS);
        }

        let family = self.family(curve)?;
        let form = family.normal_form(curve)?;
        let points = points::above_locus(&form, &family.star_line()?.locus(order, digits)?)?;
        let points: Vec<CmPoint> = points.into_iter().map(CmPoint).collect();
        let found: usize = points.iter().map(CmPoint::degree).sum();
        certify!(found == expected, "{found} CM points were found, and Eichler's formula gives {expected}");
        Ok(CmLocus { curve: curve.clone(), discriminant, model: Ok(form.model), points })
    }
}
