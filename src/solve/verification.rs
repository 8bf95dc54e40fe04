//! Whether somebody's equation is a given curve, and what it is if not.

use std::fmt;

use super::{Family, Solver};
use crate::arith::Integer;
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::model::Model;
use crate::model::covers::comparison::{Comparison, Given};
use crate::model::covers::conic;
use crate::model::covers::equation::Equation;
use crate::model::covers::function::{Function, Map};
use crate::model::covers::normal_form::{self, NormalForm};
use crate::verify::{self, Check, Traces};

/// The outcome of verifying an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// A map over Q takes the equation to the computed model.
    Isomorphic,
    /// Every check passed, and isomorphism could not be decided.
    Consistent,
    /// A check failed.
    Wrong,
}

/// What a stored result says besides its model. Its maps are in the coordinates of that model.
#[derive(Clone, Debug, Default)]
pub struct Claims {
    pub genus: Option<usize>,
    pub involutions: Option<Vec<(i64, Map)>>,
    pub star_map: Option<Function>,
    pub jacobian: Option<Model>,
    pub obstructions: Option<Vec<Integer>>,
}

/// A verdict with its grounds. It prints as the program's text output.
#[derive(Clone, Debug)]
pub struct Verification {
    pub(crate) curve: Curve,
    pub(crate) equation: Equation,
    pub(crate) checks: Vec<Check>,
    /// The map, in the variables of the equation, to the computed model, and to that model as it is published.
    pub(crate) isomorphism: Option<[(Map, Model); 2]>,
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
        match (self.checks.iter().all(|check| check.passed), &self.isomorphism) {
            (false, _) => Verdict::Wrong,
            (true, Some(_)) => Verdict::Isomorphic,
            (true, None) => Verdict::Consistent,
        }
    }

    /// The checks that were made.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    fn compare(&mut self, family: &Family, given: &Given, computed: &NormalForm) -> Result<()> {
        let fault = match given.compare(&family.star_line()?.tower, &self.curve, computed)? {
            Comparison::Isomorphic(map) => {
                let in_given_variables =
                    |model: Model| Ok((self.equation.map_in_given_variables(&map, &model)?, model));
                self.isomorphism = Some([
                    in_given_variables(computed.model.clone())?,
                    in_given_variables(computed.model.published())?,
                ]);
                None
            }
            Comparison::Different(reason) => Some(reason),
            Comparison::Undecided => {
                self.open = Some("no map to the computed model was found, and no invariant tells them apart".into());
                return Ok(());
            }
        };
        self.checks.push(Check::unless("isomorphism", fault, "a map over Q, checked by substitution".into()));
        Ok(())
    }

    /// Looks for the wrong equation among the twists of the curve and the other quotients of X_0^D(N).
    fn identify(&mut self, family: &Family, given: &Given, genus: usize) -> Result<()> {
        let tower = &family.star_line()?.tower;
        for other in
            self.curve.top().quotients().into_iter().filter(|other| tower.ramification.genus(&other.group) == genus)
        {
            if other == self.curve {
                self.twists = if genus > 0 { given.twists(tower, &other, &family.normal_form(&other)?)? } else { None };
            } else if verify::check_model(&other, &family.traces, &self.equation.covers)?
                .iter()
                .all(|check| check.passed)
                && matches!(given.compare(tower, &other, &family.normal_form(&other)?)?, Comparison::Isomorphic(_))
            {
                self.other_quotients.push(other);
            }
        }
        Ok(())
    }

    fn check_claims(&mut self, claims: &Claims, genus: usize, computed: Option<&NormalForm>) -> Result<()> {
        let (covers, model) = (&self.equation.covers, self.equation.model());
        let mut faults: Vec<&str> = Vec::new();
        faults.extend(claims.genus.filter(|&stated| stated != genus).map(|_| "genus"));
        faults.extend(
            claims
                .jacobian
                .as_ref()
                .filter(|&stated| computed.is_some_and(|c| c.jacobian.as_ref() != Some(stated)))
                .map(|_| "Jacobian"),
        );
        if let (Some(stated), [q]) = (&claims.obstructions, &covers[..]) {
            faults.extend((genus > 0 || *stated != conic::obstructions(q)?).then_some("places without points"));
        }
        if let (Some(involutions), Some(star)) = (&claims.involutions, &claims.star_map) {
            let involutions: Vec<(i64, Map)> = involutions
                .iter()
                .map(|(m, map)| Ok((*m, self.equation.self_map_on_covers(map)?)))
                .collect::<Result<_>>()?;
            self.checks.push(verify::maps::check_involutions(&self.curve, covers, &involutions));
            let star = self.equation.function_on_covers(star)?;
            self.checks.push(verify::maps::check_star_map(covers, &involutions, &star));
            // Substitution cannot see a relabelling that respects the group law. The recomputed maps can, if the star
            // map is the same too; another one may rightly come with conjugate involutions.
            let same_cover = computed.filter(|c| c.model == model && c.presentation.star.as_ref() == Some(&star));
            let relabelled = same_cover.is_some_and(|c| c.presentation.involutions != involutions);
            faults.extend(relabelled.then_some("labels of the involutions"));
        }
        let fault = (!faults.is_empty()).then(|| format!("a fault in the {}", faults.join(", and in the ")));
        self.checks.push(Check::unless("stored fields", fault, "agree with the model".into()));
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
    /// If the text is not an equation of a supported shape, or passes a limit. A wrong equation is no error.
    pub fn verify(&self, curve: &Curve, equation: &str) -> Result<Verification> {
        self.verify_equation(curve, Equation::read(equation)?, None)
    }

    pub(crate) fn verify_equation(
        &self,
        curve: &Curve,
        equation: Equation,
        claims: Option<&Claims>,
    ) -> Result<Verification> {
        curve.require_computable("checks of equations")?;
        let (family, open) = match self.family(curve).and_then(|family| family.star_line().map(|_| family)) {
            Ok(family) => (Some(family), None),
            Err(Error::OutOfReach(reason)) => (None, Some(format!("no method reaches the curve: {reason}"))),
            Err(error) => return Err(error),
        };
        let (fresh, genus) = (Traces::default(), verify::genus(&equation.covers));
        let checks =
            verify::check_model(curve, family.as_ref().map_or(&fresh, |family| &family.traces), &equation.covers)?;
        let mut result = Verification {
            curve: curve.clone(),
            equation,
            checks,
            isomorphism: None,
            open,
            twists: None,
            other_quotients: Vec::new(),
        };

        let mut computed = None;
        if let Some(family) =
            family.filter(|family| curve.top().quotients().iter().any(|q| family.ramification.genus(&q.group) == genus))
        {
            let given =
                Given::new(result.equation.covers.clone(), genus, &normal_form::large(&normal_form::bad_primes(curve)));
            if result.verdict() != Verdict::Wrong {
                result.compare(
                    &family,
                    given.as_ref().map_err(Error::clone)?,
                    computed.insert(family.normal_form(curve)?),
                )?;
            }
            // The verdict stands even if a limit stops the search for what the equation is instead.
            if result.verdict() == Verdict::Wrong
                && let Err(error) = given.and_then(|given| result.identify(&family, &given, genus))
                && !matches!(error, Error::OutOfReach(_))
            {
                return Err(error);
            }
        }
        if let Some(claims) = claims.filter(|_| result.verdict() != Verdict::Wrong) {
            result.check_claims(claims, genus, computed.as_ref())?;
        }
        Ok(result)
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
