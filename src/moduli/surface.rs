//! The principally polarised abelian surface at a rational point.

use std::array::from_fn;

use super::forms::Value;
use super::invariants::{self, HALF_DEGREES};
use super::polarisation::Polarisation;
use super::{ModuliMap, genus_two, scaling};
use crate::arith::polynomial::Polynomial;
use crate::arith::ring::Rationals;
use crate::arith::{Integer, Rational, big};
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::limits;
use crate::model::Model;
use crate::model::point::Point;
use crate::solve::Solver;
use crate::verify::{Check, Topic};

/// The principally polarised abelian surface at a rational point, for one polarisation. It prints as the program's text
/// output.
#[derive(Clone, Debug)]
pub struct Surface {
    pub(crate) curve: Curve,
    pub(crate) point: Point,
    pub(crate) polarisation: Polarisation,
    forms: [Integer; 4],
    igusa_clebsch: [Integer; 4],
    kind: SurfaceKind,
    checks: Vec<Check>,
}

/// What a surface is over Q.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SurfaceKind {
    /// The Jacobian of this curve of genus 2, or of a twist of it. The equation is minimal and reduced, and no quadratic
    /// twist has a smaller discriminant.
    Jacobian(Model),
    /// The Jacobian of a curve that has no model over Q. Mestre's conic has no point at these places; the real place is 0.
    Obstructed(Vec<Integer>),
    /// The product of the two elliptic curves whose j-invariants are the roots of this quadratic.
    Product(Polynomial),
    /// The Jacobian of a curve for which Mestre's conic was not decided, for this reason.
    Undecided(String),
}

impl Surface {
    /// The curve that the point is on.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The point.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// The Humbert form of the polarisation, as [A, 2h, C].
    pub fn polarisation(&self) -> [i64; 3] {
        self.polarisation.name()
    }

    /// psi4, psi6, X10 and X12, as integers without a common factor of the weights 2, 3, 5 and 6.
    pub fn forms(&self) -> &[Integer; 4] {
        &self.forms
    }

    /// I2, I4, I6 and I10, as integers without a common factor of the weights 1, 2, 3 and 5. Every product has (1, 0, 0, 0).
    pub fn igusa_clebsch(&self) -> &[Integer; 4] {
        &self.igusa_clebsch
    }

    /// The curve of genus 2, its obstruction, or the two elliptic curves.
    pub fn kind(&self) -> &SurfaceKind {
        &self.kind
    }

    /// The checks that the map and the curve have passed.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }
}

/// The least integers that are a weighted multiple of some fractions. The last of odd weight that is not 0 is positive.
fn least_integers(values: &[Rational; 4], weights: [usize; 4]) -> Result<[Integer; 4]> {
    let odd = (0..4).rev().find(|&k| weights[k] % 2 == 1 && !values[k].is_zero());
    let scale =
        scaling::integral_scale(values, weights)? * odd.map_or(Integer::ONE, |k| values[k].numerator().signum());
    Ok(from_fn(|k| big::parts(&(&values[k] * scale.pow(weights[k] as isize))).0))
}

/// The quadratic of the j-invariants of a product: jj' = 12 psi4^3/X12 and (j - 1728)(j' - 1728) = 12 psi6^2/X12.
fn j_polynomial([psi4, psi6, _, x12]: &[Integer; 4]) -> Polynomial {
    let (product, shifted) = (psi4.pow(3) * 12, psi6.pow(2) * 12);
    Polynomial::new([&product * 1728, shifted - product - x12 * 1728 * 1728, x12 * 1728]).primitive()
}

/// Integers that set apart the large primes whose squares divide the determinant of Mestre's conic. That determinant is a
/// square on the curve but for a simple zero at each elliptic point, so those primes divide its derivative too. The primes
/// of X10 divide it to higher powers, and are told apart by the derivative of X10.
fn repeated_factors(Value { forms, slopes }: &Value) -> Vec<Integer> {
    let determinant = |forms: &[Rational; 4]| {
        let clebsch = invariants::clebsch(Rationals, &invariants::igusa_clebsch(Rationals, forms));
        invariants::determinant(Rationals, &invariants::conic(Rationals, &clebsch))
    };
    let (here, mut hints) = (determinant(forms), vec![forms[2].numerator().clone()]);
    if let (Some(slopes), step) = (slopes.as_ref().filter(|_| !here.is_zero()), here.numerator()) {
        // A difference quotient is congruent to the derivative modulo its step.
        let moved = determinant(&from_fn(|k| &forms[k] + &slopes[k] * step));
        hints
            .extend([big::gcd(&hints[0], slopes[2].numerator()), big::gcd(((moved - &here) / step).numerator(), step)]);
    }
    hints
}

/// Fails unless a point is a rational point of the model of a curve.
fn require_rational(point: &Point, curve: &Curve, model: &Model) -> Result<()> {
    if point.degree() > 1 {
        fail!(OutOfReach, "the point has degree {}, and surfaces are found only at rational points", point.degree());
    }
    if point.model() != model {
        fail!(InvalidInput, "the point is not on the model of {curve}");
    }
    Ok(())
}

impl ModuliMap {
    /// The surface at a rational point of the [model](Self::model). There are two where two points of a fibre product
    /// have the same coordinates. For many points this is quicker than [`Solver::surfaces`], which finds the maps anew.
    ///
    /// # Errors
    /// If the point is not a rational point of that model, or if it is past the limit.
    pub fn surfaces(&self, point: &Point) -> Result<Vec<Surface>> {
        require_rational(point, self.curve(), self.model())?;
        Error::catch(|| self.surfaces_below(point, self.curve(), point))
    }

    /// The surfaces at a rational point of the model of this map, which is the image of a point of some curve.
    fn surfaces_below(&self, image: &Point, curve: &Curve, point: &Point) -> Result<Vec<Surface>> {
        let surface = |value: Value| {
            let forms = least_integers(&value.forms, super::siegel::HALF_WEIGHTS)?;
            let igusa = invariants::igusa_clebsch(Rationals, &forms.clone().map(Rational::from));
            let igusa_clebsch = least_integers(&igusa, HALF_DEGREES)?;
            let mut checks = self.checks.clone();
            let kind = if forms[2].is_zero() {
                SurfaceKind::Product(j_polynomial(&forms))
            } else {
                match genus_two::curve(&igusa_clebsch.clone().map(Rational::from), &repeated_factors(&value)) {
                    Ok(Ok(model)) => {
                        checks.push(Topic::Invariants.unless(None, "recomputed from the equation"));
                        SurfaceKind::Jacobian(model)
                    }
                    Ok(Err(places)) => SurfaceKind::Obstructed(places),
                    Err(Error::OutOfReach(reason)) => SurfaceKind::Undecided(reason),
                    Err(error) => return Err(error),
                }
            };
            let polarisation = self.polarisation.clone();
            Ok(Surface { curve: curve.clone(), point: point.clone(), polarisation, forms, igusa_clebsch, kind, checks })
        };
        let values = self.forms.values(image)?;
        if values.is_empty() {
            fail!(InvalidInput, "no rational point of the smooth curve has these coordinates");
        }
        let size =
            |value: &Value| value.forms.iter().map(|c| big::bits(c.numerator()).max(big::bits(&big::parts(c).1))).max();
        if values
            .iter()
            .filter_map(size)
            .any(|bits| bits as f64 * std::f64::consts::LOG10_2 > limits::INVARIANT_DIGITS as f64)
        {
            fail!(OutOfReach, "the Siegel forms at this point have more than {} digits", limits::INVARIANT_DIGITS);
        }
        values.into_iter().map(surface).collect()
    }
}

impl Solver {
    /// The abelian surfaces at a rational point of the model that [`Solver::solve`] gives, one for each of the
    /// [polarisations](Solver::polarisations) of the curve.
    ///
    /// ```
    /// use shimura::{Model, Solver, SurfaceKind};
    ///
    /// let surfaces = Solver::default().surfaces(&"10/star".parse()?, &Model::Line.point("-6/5")?)?;
    /// assert!(matches!(surfaces[0].kind(), SurfaceKind::Jacobian(_)));
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the point is not a rational point of that model, if it is past the limit, or as [`Solver::igusa`].
    pub fn surfaces(&self, curve: &Curve, point: &Point) -> Result<Vec<Surface>> {
        Error::catch(|| {
            super::polarisations(curve)?;
            require_rational(point, curve, &self.checked(&*self.family(curve)?, curve)?.0.model())?;
            let mut surfaces = Vec::new();
            for map in self.igusa(curve)? {
                let image = if map.curve() == curve {
                    point.clone()
                } else {
                    self.map(curve, map.curve(), None)?.morphism().image(point)?
                };
                surfaces.extend(map.surfaces_below(&image, curve, point)?);
            }
            Ok(surfaces)
        })
    }
}
