//! The gonality and the automorphisms of a curve. `docs/geometry.md` gives the arguments.
//!
//! The gonality over a field is the least degree of a map to the projective line over it. A curve is bielliptic over Q
//! if it has an involution over Q whose quotient has genus 1; that quotient need not have a rational point.

mod automorphisms;
mod canonical;
mod divisors;
mod gonality;
#[cfg(test)]
mod tests;

use automorphisms::Group;
use gonality::Survey;

use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::model::Model;
use crate::model::morphism::Morphism;
use crate::solve::{Solver, Status};

/// An answer, with what it rests on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding<T> {
    /// The answer.
    pub value: T,
    /// The argument in words, or what stands in the way of an answer.
    pub reason: String,
    /// The weakest status of the equations that the argument uses. None if it uses none, and is proved.
    pub status: Option<Status>,
}

/// Bounds on the gonality over one field. They are equal when it is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gonality {
    /// No map to the line has a smaller degree.
    pub lower: Finding<usize>,
    /// Some map to the line has at most this degree.
    pub upper: Finding<usize>,
}

/// The automorphisms over Q of a curve of genus at least 2.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automorphisms {
    /// The order of the group; None if it is open.
    pub order: Finding<Option<usize>>,
    /// The order of the subgroup of the Atkin-Lehner involutions.
    pub atkin_lehner: usize,
    /// Automorphisms of the model that generate the group together with those, or as much of it as was found.
    pub generators: Vec<Morphism>,
    /// Whether one is an involution whose quotient has genus 1; None if that is open.
    pub bielliptic: Finding<Option<bool>>,
}

/// The gonality and the automorphisms of a curve. It prints as the program's text output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Geometry {
    /// The gonality over Q.
    pub rational_gonality: Gonality,
    /// The gonality over the algebraic closure.
    pub geometric_gonality: Gonality,
    /// None below genus 2.
    pub automorphisms: Option<Automorphisms>,
}

impl<T> Finding<T> {
    /// An answer from theory alone.
    fn new(value: T, reason: impl Into<String>) -> Self {
        Self { value, reason: reason.into(), status: None }
    }

    /// The same, once it rests on a further equation.
    fn resting_on(self, status: Option<Status>) -> Self {
        Self { status: Status::weakest([status, self.status]), ..self }
    }

    /// Another answer that follows from this one.
    fn implies<U>(&self, value: U, reason: impl Into<String>) -> Finding<U> {
        Finding::new(value, reason).resting_on(self.status)
    }
}

/// How a model maps to a curve of genus 0, if it does so with degree at most 2: onto the line, or onto a conic.
fn hyperelliptic_base(model: &Model) -> Option<Base> {
    match model {
        Model::Line | Model::Hyperelliptic { .. } => Some(Base::Line),
        Model::FibreProduct { f } if f.len() == 2 && f[0].degree() <= 2 => Some(Base::Conic),
        Model::FibreProduct { .. } | Model::Canonical { .. } => None,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Base {
    Line,
    Conic,
}

impl Solver {
    /// Bounds on the gonality of a curve, and its automorphisms over Q.
    ///
    /// ```
    /// let geometry = shimura::Solver::default().geometry(&"57".parse()?)?;
    /// // X_0^57 is a double cover of a conic without points.
    /// assert_eq!((geometry.geometric_gonality.upper.value, geometry.rational_gonality.lower.value), (2, 4));
    /// let group = geometry.automorphisms.expect("the genus is 3");
    /// assert_eq!((group.order.value, group.bielliptic.value), (Some(4), Some(true)));
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the level is past its limit, or a check fails. An equation that is out of reach is no error: what would need
    /// it is left open.
    pub fn geometry(&self, curve: &Curve) -> Result<Geometry> {
        Error::catch(|| {
            curve.require_computable("the gonality")?;
            let mut survey = Survey::new(self, curve)?;
            let equations = if survey.genus(curve) >= 2 { Some(survey.equations(curve)?) } else { None };
            let group = match &equations {
                Some(Ok(equations)) => Some(Ok(Group::of(equations)?)),
                Some(Err(limit)) => Some(Err(limit.clone())),
                None => None,
            };
            let involutions = group.iter().flatten().flat_map(|group| group.quotient_genera.clone());
            let bounds = survey.bounds_with(curve, &involutions.collect::<Vec<_>>())?;
            let automorphisms = group.map(|group| automorphisms::findings(&survey, curve, group, &bounds.geometric));
            Ok(Geometry { rational_gonality: bounds.rational, geometric_gonality: bounds.geometric, automorphisms })
        })
    }
}
