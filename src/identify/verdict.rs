//! Whether somebody's equation is a given curve, and what it is if not.

use super::Subject;
use crate::arith::Integer;
use crate::arith::matrix::Matrix;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::model::Model;
use crate::model::covers::comparison::Comparison;
use crate::model::covers::function::{Function, Map};
use crate::model::given::{ADVICE, GivenCurve};
use crate::solve::Solver;
use crate::verify::{Check, Outcome, Topic};

/// The outcome of verifying an equation. It prints as its name in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum_macros::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// A map over Q takes the equation to the computed model.
    Isomorphic,
    /// Every check passed, and isomorphism could not be decided.
    Consistent,
    /// A check showed a fault.
    Wrong,
}

/// A map from a given curve to the computed model, in the variables in which the curve was given.
#[derive(Clone, Debug)]
pub enum Isomorphism {
    /// To a cover of a line, and to the same as it is published.
    Covers(Box<[Map; 2]>),
    /// To the canonical model. Row i holds the coefficients of its x_i.
    Linear(Matrix<Integer>),
    /// From a fibre product to the canonical model, by its homogeneous coordinates.
    Differentials(Vec<Function>),
}

/// A verdict with its grounds. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct Verification {
    pub(crate) curve: Curve,
    pub(crate) given: GivenCurve,
    pub(crate) checks: Vec<Check>,
    pub(crate) isomorphism: Option<(Isomorphism, Model)>,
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
}

impl Subject {
    /// Makes the checks for a quotient, and if they pass compares with its computed model.
    pub(super) fn against(&self, curve: &Curve) -> Result<Verification> {
        let mut checks = self.checks(curve)?;
        if let Some(Check { detail, .. }) = checks.iter().find(|check| check.outcome == Outcome::Undecided) {
            fail!(
                InvalidInput,
                "no verdict, as the equations are not shown to be a canonical model: {detail}; a singular model, or \
                 another embedding, may still be the curve; {ADVICE}"
            );
        }
        let (mut isomorphism, mut open) = (None, None);
        match checks.iter().all(|check| check.passed).then(|| self.compare(curve)) {
            None => {}
            Some(Ok(Comparison::Isomorphic(map))) => {
                isomorphism = Some(map);
                checks.push(Topic::Isomorphism.check(Outcome::Passed, "a map over Q, checked by substitution"));
            }
            Some(Ok(Comparison::Different(reason))) => checks.push(Topic::Isomorphism.check(Outcome::Refuted, reason)),
            Some(Ok(Comparison::Undecided(reason))) => open = Some(reason),
            Some(Err(Error::OutOfReach(reason))) => open = Some(format!("isomorphism is out of reach: {reason}")),
            Some(Err(error)) => return Err(error),
        }
        let (curve, given) = (curve.clone(), self.given.clone());
        Ok(Verification { curve, given, checks, isomorphism, open, twists: None, other_quotients: Vec::new() })
    }

    /// Looks for a wrong equation among the twists of the curve and the other quotients of X_0^D(N).
    fn find_instead(&self, verification: &mut Verification) -> Result<()> {
        let quotients = self.curve.top().quotients().into_iter();
        for other in quotients.filter(|other| self.family.ramification.genus(&other.group) == self.genus) {
            if other == self.curve {
                verification.twists = self.twists()?;
            } else if self.against(&other)?.verdict() == Verdict::Isomorphic {
                verification.other_quotients.push(other);
            }
        }
        Ok(())
    }

    /// Whether it is the curve that it is said to be, and what it is if not.
    pub fn verify(&self) -> Result<Verification> {
        let mut verification = self.against(&self.curve)?;
        // Equations that are no curve are no other curve. The verdict stands even if the search is refused.
        if verification.fault().is_some_and(|topic| topic != Topic::HilbertFunction) {
            match self.find_instead(&mut verification) {
                Err(Error::OutOfReach(_) | Error::InvalidInput(_)) => {}
                outcome => outcome?,
            }
        }
        Ok(verification)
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
        Error::catch(|| Subject::new(self, GivenCurve::read(equation)?, curve)?.verify())
    }
}
