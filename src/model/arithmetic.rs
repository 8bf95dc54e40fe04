//! The points of a bare model, over Q_p and over Q.

use std::sync::Arc;

use super::point::Point;
use super::{Model, covers, projective};
use crate::arith::binary_form::ProjectivePoint;
use crate::arith::finite_field::PRIME_BOUND;
use crate::error::{Result, fail};

impl Model {
    /// Whether the smooth curve has a point over Q_p. On a canonical model that may stay undecided.
    pub(crate) fn local_points(&self, p: i64) -> Option<bool> {
        match self {
            Self::Canonical { genus, equations } => projective::local_points::has_points(*genus, equations, p),
            _ => Some(covers::local_points::has_points(&self.covers(), p)),
        }
    }

    /// The rational points of a cover of a line above some points of that line.
    pub(crate) fn points_above(self: &Arc<Self>, abscissas: &[ProjectivePoint]) -> Result<Vec<Point>> {
        let covers = self.covers();
        let above = |x| {
            covers::search::ordinates(&covers, x).into_iter().map(move |y| Point::rational(Arc::clone(self), x, &y))
        };
        abscissas.iter().flat_map(above).collect()
    }

    /// Every rational point up to a height, on a smooth curve of positive genus. That is the height of x on a cover of a
    /// line, and of all the coordinates on a canonical model.
    pub(crate) fn search(self: &Arc<Self>, height: i64) -> Result<Vec<Point>> {
        let Self::Canonical { genus, equations } = &**self else {
            return self.points_above(&covers::search::abscissas(&self.covers(), height));
        };
        let least = projective::search::least_prime(*genus, height);
        let mut primes = projective::modular::reduction_primes().skip_while(|&p| p < least);
        let Some((p, residues)) =
            primes.find_map(|p| Some((p, projective::modular::smooth_points(*genus, equations, p)?)))
        else {
            fail!(OutOfReach, "the model is not shown to be smooth modulo any prime below {PRIME_BOUND}");
        };
        let points = projective::search::points(equations, p, &residues, height)?;
        points.iter().map(|coordinates| Point::projective(Arc::clone(self), coordinates)).collect()
    }
}
