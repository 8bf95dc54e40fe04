//! Whether somebody's equation is a given curve, and what it is if not.

use std::fmt;

use super::claims::Claims;
use super::subject::{Decision, Subject};
use crate::arith::Integer;
use crate::arith::matrix::Matrix;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::model::Model;
use crate::model::covers::function::{Function, Map};
use crate::model::given::{ADVICE, GivenCurve};
use crate::solve::{Family, Solver};
use crate::verify::{Check, Outcome, Topic};

/// The outcome of verifying an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// A map over Q takes the equation to the computed model.
    Isomorphic,
    /// Every check passed, and isomorphism could not be decided.
    Consistent,
    /// A check showed a fault.
    Wrong,
}

/// A map from a given curve to a model, in the variables in which the curve was given.
#[derive(Clone, Debug)]
pub enum Isomorphism {
    /// To the computed cover of a line, and to the same as it is published.
    Covers(Box<[(Map, Model); 2]>),
    /// To the canonical model. Row i holds the coefficients of its x_i.
    Linear(Matrix<Integer>, Model),
    /// From a fibre product to the canonical model, by its homogeneous coordinates.
    Differentials(Vec<Function>, Model),
}

/// A verdict with its grounds. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct Verification {
    pub(crate) curve: Curve,
    pub(crate) given: GivenCurve,
    pub(crate) checks: Vec<Check>,
    pub(crate) isomorphism: Option<Isomorphism>,
    /// Why isomorphism was not decided.
    pub(crate) open: Option<String>,
    /// The constants by which the covers of a wrong equation are twisted.
    pub(crate) twists: Option<Vec<Integer>>,
    /// The other quotients to which a wrong equation is isomorphic.
    pub(crate) other_quotients: Vec<Curve>,
}

impl Verification {
    /// The outcome.
    pub fn verdict(&self) -> Verdict {
        match (self.fault(), &self.isomorphism) {
            (Some(_), _) => Verdict::Wrong,
            (None, Some(_)) => Verdict::Isomorphic,
            (None, None) => Verdict::Consistent,
        }
    }

    /// The checks that were made.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// The curve with which the equation was compared.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The last check that showed a fault.
    pub(crate) fn fault(&self) -> Option<Topic> {
        self.checks.iter().rfind(|check| check.outcome == Outcome::Refuted).map(|check| check.topic)
    }

    /// Makes the checks, and if they pass compares with the computed model.
    fn new(family: &Family, curve: &Curve, subject: &Subject) -> Result<Self> {
        let mut result = Self {
            curve: curve.clone(),
            given: subject.given.clone(),
            checks: subject.checks(family, curve)?,
            isomorphism: None,
            open: None,
            twists: None,
            other_quotients: Vec::new(),
        };
        if let Some(Check { detail, .. }) = result.checks.iter().find(|check| check.outcome == Outcome::Undecided) {
            fail!(
                InvalidInput,
                "no verdict, as the equations are not shown to be a canonical model: {detail}; a singular model, or \
                 another embedding, may still be the curve; {ADVICE}"
            );
        }
        if result.verdict() != Verdict::Wrong {
            match subject.decide(family, curve)? {
                Decision::Isomorphic(isomorphism) => {
                    result.isomorphism = Some(isomorphism);
                    result
                        .checks
                        .push(Topic::Isomorphism.check(Outcome::Passed, "a map over Q, checked by substitution"));
                }
                Decision::Different(reason) => result.checks.push(Topic::Isomorphism.check(Outcome::Refuted, reason)),
                Decision::Open(reason) => result.open = Some(reason),
            }
        }
        Ok(result)
    }

    /// Looks for a wrong equation among the twists of the curve and the other quotients of X_0^D(N).
    fn identify(&mut self, family: &Family, subject: &Subject) -> Result<()> {
        for other in self.curve.top().quotients() {
            if family.ramification.genus(&other.group) != subject.genus {
                continue;
            }
            if other == self.curve {
                self.twists = subject.twists(family, &other)?;
            } else if Self::new(family, &other, subject)?.verdict() == Verdict::Isomorphic {
                self.other_quotients.push(other);
            }
        }
        Ok(())
    }
}

impl Solver {
    /// Whether an equation, written as people write them, is a curve.
    ///
    /// ```
    /// use shimura::Verdict;
    ///
    /// let (solver, curve) = (shimura::Solver::default(), "26".parse()?);
    /// assert_eq!(solver.verify(&curve, "y^2 = -2x^6 + 19x^4 - 24x^2 - 169")?.verdict(), Verdict::Isomorphic);
    /// assert_eq!(solver.verify(&curve, "y^2 = 2x^6 - 19x^4 + 24x^2 + 169")?.verdict(), Verdict::Wrong);
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not an equation of a supported shape, such as a singular plane quartic, or passes a limit.
    /// A wrong equation is no error.
    pub fn verify(&self, curve: &Curve, equation: &str) -> Result<Verification> {
        Error::catch(|| self.verify_given(curve, GivenCurve::read(equation)?, None))
    }

    /// Verifies a curve and what a stored result says of it. If it is wrong, it says what it is instead.
    pub(crate) fn verify_given(
        &self,
        curve: &Curve,
        given: GivenCurve,
        claims: Option<&Claims>,
    ) -> Result<Verification> {
        curve.require_computable("checks of equations")?;
        let family = self.family(curve)?;
        let subject = Subject::new(given, curve);
        let mut result = Verification::new(&family, curve, &subject)?;
        match (result.fault(), claims) {
            // Equations that are no curve are no other curve.
            (Some(Topic::HilbertFunction), _) | (None, None) => {}
            // The verdict stands even if this search is refused.
            (Some(_), _) => match result.identify(&family, &subject) {
                Err(Error::OutOfReach(_) | Error::InvalidInput(_)) => {}
                outcome => outcome?,
            },
            (None, Some(claims)) => result.checks.extend(claims.check(&family, curve, &subject)?),
        }
        Ok(result)
    }

    /// Verifies a curve, and does not ask what else it might be.
    pub(crate) fn verify_candidate(&self, curve: &Curve, given: GivenCurve) -> Result<Verification> {
        curve.require_computable("checks of equations")?;
        Verification::new(&*self.family(curve)?, curve, &Subject::new(given, curve))
    }
}

/// The name in JSON.
impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Isomorphic => "isomorphic",
            Self::Consistent => "consistent",
            Self::Wrong => "wrong",
        })
    }
}
