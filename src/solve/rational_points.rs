//! Whether a curve of genus 1 has a rational point.
//!
//! It has good reduction outside DN, and so points over Q_p for every other p. If it has points everywhere locally, a
//! point is sought by a search, by a 2-descent on its Jacobian, and among the CM points. When the descent proves the
//! rank and finds all the points modulo 2, it also proves that there is none.

use std::fmt;

use super::Solver;
use crate::arith::binary_form::{BinaryForm, ProjectivePoint};
use crate::arith::{Integer, Rational, big};
use crate::curve::Curve;
use crate::error::{Result, fail, within_reach};
use crate::limits;
use crate::model::covers::comparison::write_places;
use crate::model::covers::elliptic;
use crate::model::covers::normal_form::{self, NormalForm};

/// What is known of the rational points of a curve of genus 1. It prints as a phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RationalPoints {
    /// A point of the model. If x is infinite, y stands for y/x^2.
    Point { x: Option<Rational>, y: Rational },
    /// There is none over these completions; the real place is 0. For a double cover of a conic, those of the conic.
    NotLocally(Vec<Integer>),
    /// There are points over every completion, and none over Q. The Jacobian is proved to have this rank.
    NotGlobally { rank: usize },
    /// There are points over every completion, and none over Q was found.
    Open,
}

/// The point of a model above an x-coordinate, checked by substitution.
fn point_above(form: &NormalForm, x: &ProjectivePoint) -> Result<RationalPoints> {
    let Some(root) = big::exact_root(&BinaryForm::new(form.presentation.covers[0].clone(), 4).evaluate(x), 2) else {
        fail!(CheckFailed, "a rational point is not on its curve");
    };
    let y = match form.model.linear_term() {
        Some(h) => big::ratio(root - BinaryForm::new(h.clone(), 2).evaluate(x), 2),
        None => root.into(),
    };
    Ok(match x {
        [_, z] if z.is_zero() => RationalPoints::Point { x: None, y },
        [x, z] => RationalPoints::Point { x: Some(big::ratio(x.clone(), z.clone())), y: y / z.pow(2) },
    })
}

impl Solver {
    /// The rational points of the model that [`Solver::solve`] gives; None unless its genus is 1.
    pub(crate) fn rational_points(&self, curve: &Curve, form: &NormalForm) -> Result<Option<RationalPoints>> {
        if form.jacobian.is_none() {
            return Ok(None);
        }
        // 1. The completions.
        let [f] = &form.presentation.covers[..] else {
            let places = form.obstructions.clone();
            return Ok(Some(if places.is_empty() { RationalPoints::Open } else { RationalPoints::NotLocally(places) }));
        };
        let places = elliptic::obstructions(f, &normal_form::bad_primes(curve));
        if !places.is_empty() {
            return Ok(Some(RationalPoints::NotLocally(normal_form::large(&places))));
        }

        // 2. A short search, and then the descent.
        if let Some(x) = elliptic::search_point(f, normal_form::SEARCH_HEIGHT)? {
            return point_above(form, &x).map(Some);
        }
        let descent = form.descent(curve)?;
        let found = match (descent.point(f)?, descent.rank) {
            (None, Some(rank)) => return Ok(Some(RationalPoints::NotGlobally { rank })),
            (None, None) => within_reach(self.rational_cm_points(curve))?
                .iter()
                .flatten()
                .next()
                .map(|cm| cm.points()[0].abscissa()),
            (Some(x), _) => Some(x),
        };

        // 3. A longer search.
        let found = if found.is_some() { found } else { elliptic::search_point(f, limits::POINT_HEIGHT)? };
        found.map_or(Ok(RationalPoints::Open), |x| point_above(form, &x)).map(Some)
    }
}

impl fmt::Display for RationalPoints {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point { x: Some(x), y } => write!(out, "it has the rational point (x, y) = ({x}, {y})"),
            Self::Point { x: None, .. } => write!(out, "it has a rational point at infinity"),
            Self::NotLocally(places) => {
                write!(out, "no rational point, as there is none over {}", write_places(places))
            }
            Self::NotGlobally { rank } => write!(
                out,
                "no rational point, though one over every completion: by 2-descent on the Jacobian, of proved rank {rank}"
            ),
            Self::Open => {
                write!(out, "whether it has a rational point is open: none was found, and no place rules one out")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::binary_form::Mobius;
    use crate::arith::polynomial::Polynomial;
    use crate::model::Model;

    fn model(solver: &Solver, label: &str) -> (Curve, NormalForm) {
        let curve: Curve = label.parse().unwrap();
        let form = solver.family(&curve).unwrap().normal_form(&curve).unwrap();
        (curve, form)
    }

    #[test]
    fn a_point_or_a_place_without_one_is_named() {
        let solver = Solver::default();
        let points = |label: &str| {
            let (curve, form) = model(&solver, label);
            solver.rational_points(&curve, &form).unwrap()
        };
        assert_eq!(points("26"), None);
        assert_eq!(points("14").unwrap().to_string(), "no rational point, as there is none over R, Q_7");
        assert!(matches!(points("14/7"), Some(RationalPoints::Point { x: None, .. })));
        for label in ["210/3,10", "330/2,33", "330/3,10", "570/2,15,57", "858/2,33,39"] {
            assert_eq!(points(label), Some(RationalPoints::NotGlobally { rank: 0 }), "{label}");
        }
    }

    #[test]
    fn a_point_beyond_the_search_comes_from_the_descent() {
        // The quartic has a point at x = 1, which a substitution moves out of reach of the search.
        let solver = Solver::default();
        let (curve, mut form) = model(&solver, "14");
        let quartic = BinaryForm::new(Polynomial::new([-1, 2, 0, 0, 3]), 4);
        let moved = quartic.transformed(&Mobius::new([121_393, 75_025, 46_368, 28_657]));
        let covers = vec![moved.polynomial];
        assert_eq!(elliptic::search_point(&covers[0], normal_form::SEARCH_HEIGHT), Ok(None));
        form.model = Model::Hyperelliptic { f: covers[0].clone(), h: Polynomial::default() };
        form.jacobian = Some(elliptic::minimal_model(&[elliptic::jacobian_cubic(&covers).unwrap()]).unwrap().0);
        form.presentation.covers = covers.clone();
        let Ok(Some(RationalPoints::Point { x: Some(x), y })) = solver.rational_points(&curve, &form) else {
            panic!("no point was found");
        };
        assert_eq!(covers[0].coefficients().iter().rev().fold(Rational::ZERO, |value, c| value * &x + c), y.pow(2));
    }
}
