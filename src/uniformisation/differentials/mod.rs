//! Equations from the expansions of the differentials at CM points.

pub mod power_series;

use crate::arith::radix::DecimalDigits;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::limits;
use crate::model::Shape;
use crate::model::covers::points::ClosedPoint;
use crate::quadratic::QuadraticOrder;

/// The model of one quotient, with all that went into it.
#[derive(Clone, Debug)]
pub struct Expansions {
    pub shape: Shape,
}

/// The hypothesis of the method.
pub fn require_genus(curve: &Curve, genus: usize) -> Result<()> {
    if genus > limits::GENUS {
        fail!(OutOfReach, "{curve} has genus {genus}, above the limit of {} for the expansions", limits::GENUS);
    }
    Ok(())
}

impl Expansions {
    pub fn new(curve: &Curve, _genus: usize, _prime: i64, _digits: DecimalDigits) -> Result<Self> {
        fail!(OutOfReach, "no model of {curve} is in reach")
    }

    pub fn cm_points(&self, _orders: &[QuadraticOrder]) -> Result<Vec<Vec<ClosedPoint>>> {
        fail!(OutOfReach, "no CM point is in reach")
    }
}
