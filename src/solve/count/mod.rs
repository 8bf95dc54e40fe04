//! The points of X_0^D(N)/W over a finite field of good reduction, without an equation.
//!
//! Over F_p and F_(p^2) the trace formula counts them. For a higher degree, and for the Weil polynomial, the characteristic
//! polynomial of T_p is taken on the harmonic cocycles, one character at a time, and is checked by the trace formula.
//! Every step is exact.

mod eigenvalues;
mod field_size;
mod frobenius;

pub use field_size::FieldSize;

use super::Solver;
use crate::arith::Integer;
use crate::arith::polynomial::Polynomial;
use crate::curve::Curve;
use crate::error::{Error, Result, certify, fail};
use crate::quaternion::cocycles::Cocycles;
use crate::quaternion::graph::OrderGraph;
use crate::quaternion::hecke::HeckeOperator;
use crate::verify::Traces;
use crate::{limits, progress};

/// The count over F_(p^2) checks T_p too if the trace formula gives it in a few milliseconds, as it does up to this
/// product of p^2 and the order of W.
const CHEAP_TRACE: i64 = 100_000;

/// The number of points of a curve over a finite field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PointCount {
    curve: Curve,
    field: FieldSize,
    points: Integer,
    weil_polynomial: Option<Polynomial>,
}

impl PointCount {
    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The size of the field.
    pub fn field(&self) -> FieldSize {
        self.field
    }

    /// The number of points on the smooth reduction.
    pub fn points(&self) -> &Integer {
        &self.points
    }

    /// The characteristic polynomial of Frobenius over the field, if it was asked for. It is monic of degree 2g.
    pub fn weil_polynomial(&self) -> Option<&Polynomial> {
        self.weil_polynomial.as_ref()
    }
}

/// Whether the trace formula counts over a field within some work.
fn is_traced(curve: &Curve, field: FieldSize, work: i64) -> bool {
    field.degree <= 2 && field.order() * curve.group.order() <= work.into()
}

fn require_countable(curve: &Curve, field: FieldSize) -> Result<()> {
    let (prime, level) = (field.prime, curve.discriminant() * curve.level());
    if level % prime == 0 {
        fail!(InvalidInput, "q must be prime to DN = {level}, but {prime} divides both");
    }
    if level > limits::JACOBIAN_LEVEL {
        fail!(OutOfReach, "DN is above the limit of {} for a count", limits::JACOBIAN_LEVEL);
    }
    Ok(())
}

/// Checks the characteristic polynomials of T_p against the trace formula.
fn certify(curve: &Curve, prime: i64, hecke: &[Polynomial]) -> Result<()> {
    let (traces, genus) = (Traces::default(), hecke.iter().map(Polynomial::degree).sum::<usize>());
    certify!(genus == traces.genus(curve), "the cocycles of {curve} have rank {genus}, which is not its genus");
    for field in [1, 2].map(|degree| FieldSize { prime, degree }) {
        if field.degree == 1 || is_traced(curve, field, CHEAP_TRACE) {
            let expected = Integer::from(traces.points(curve, prime, field.degree == 2));
            certify!(frobenius::points(hecke, field) == expected, "T_{prime} on {curve} contradicts the trace formula");
        }
    }
    Ok(())
}

impl Solver {
    /// The characteristic polynomial of T_p on the differentials of each character.
    fn hecke_polynomials(&self, curve: &Curve, prime: i64) -> Result<Vec<Polynomial>> {
        let (characters, share) = super::jacobian::characters(curve, "a Hecke operator")?;
        let most = limits::HECKE_ISOGENIES / (share as i64 + 1);
        if prime > most {
            fail!(OutOfReach, "the prime {prime} is above the limit of {most} for a Hecke operator on {curve}");
        }
        progress::stage(|| format!("finding the eigenvalues of T_{prime}"));
        let graph = OrderGraph::new(curve.discriminant(), curve.level(), self.options.precision(curve)?.0)?;
        let operator = HeckeOperator::new(&graph, prime)?;
        let mut hecke = Vec::new();
        for (index, &character) in characters.iter().enumerate() {
            progress::advance(index, characters.len());
            let cocycles = Cocycles::new(&graph, character);
            if cocycles.dimension() > 0 {
                hecke.push(eigenvalues::characteristic_polynomial(&operator.matrix(&graph, &cocycles)));
            }
        }
        certify(curve, prime, &hecke).map(|()| hecke)
    }

    /// The number of points of a curve over a finite field whose characteristic does not divide DN.
    ///
    /// ```
    /// let count = shimura::Solver::default().count(&"15.16/5".parse()?, "49".parse()?)?;
    /// assert_eq!(*count.points(), 176.into());
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the characteristic divides DN, or if the curve or the field is past a limit.
    pub fn count(&self, curve: &Curve, field: FieldSize) -> Result<PointCount> {
        Error::catch(|| {
            require_countable(curve, field)?;
            let points = if is_traced(curve, field, limits::TRACED_FIELD) {
                Traces::default().points(curve, field.prime, field.degree == 2).into()
            } else {
                frobenius::points(&self.hecke_polynomials(curve, field.prime)?, field)
            };
            Ok(PointCount { curve: curve.clone(), field, points, weil_polynomial: None })
        })
    }

    /// The same with the Weil polynomial.
    ///
    /// ```
    /// let count = shimura::Solver::default().count_with_weil_polynomial(&"14".parse()?, "3".parse()?)?;
    /// assert_eq!(count.weil_polynomial().unwrap().to_string(), "x^2 + 2x + 3");
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`count`](Self::count), and if the polynomial is past its limit.
    pub fn count_with_weil_polynomial(&self, curve: &Curve, field: FieldSize) -> Result<PointCount> {
        Error::catch(|| {
            require_countable(curve, field)?;
            let digits = (curve.genus()? * field.degree) as f64 * (field.prime as f64).log10();
            if digits > limits::WEIL_DIGITS as f64 {
                fail!(
                    OutOfReach,
                    "the Weil polynomial has a coefficient of about {digits:.0} digits, above the limit of {}",
                    limits::WEIL_DIGITS
                );
            }
            let hecke = self.hecke_polynomials(curve, field.prime)?;
            let weil_polynomial = Some(frobenius::weil_polynomial(&hecke, field));
            Ok(PointCount { curve: curve.clone(), field, points: frobenius::points(&hecke, field), weil_polynomial })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_trace_formula_refuses_a_wrong_rank_trace_or_square() {
        let curve: Curve = "26".parse().unwrap();
        // The eigenvalues of T_3 are 1 and -3.
        assert_eq!(certify(&curve, 3, &[Polynomial::new([-3, 2, 1])]), Ok(()));
        for wrong in [&[2, 1][..], &[-3, -2, 1], &[0, 2, 1]] {
            assert!(matches!(certify(&curve, 3, &[Polynomial::new(wrong.to_vec())]), Err(Error::CheckFailed(_))));
        }
    }
}
