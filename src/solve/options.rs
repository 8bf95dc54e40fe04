//! What can be asked of a solver, and how its results are graded.

use crate::arith::radix::DecimalDigits;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::uniformisation::star_line;
use crate::{fibre, limits};

/// A way to compute an equation. It prints as its name on the command line and in JSON.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum_macros::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The index-form method where it applies, and p-adic uniformisation elsewhere.
    #[default]
    Auto,
    /// Molina's method: exact invariants and a complete search.
    IndexForm,
    /// Recognition from the p-adic uniformisation of a star line. As a request, it leaves to the expansions the curves
    /// that need them.
    PAdic,
    /// Recognition from the p-adic expansions of the differentials: every curve over a star curve of positive genus,
    /// and every canonical model.
    Expansions,
}

/// The kind of model that is asked for. It prints as its name on the command line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum_macros::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum ModelChoice {
    /// A cover of a line wherever the star curve is a line or the curve is hyperelliptic, and else the canonical model.
    #[default]
    Auto,
    /// The canonical model of any curve that has one, and the usual model of the others.
    Canonical,
}

/// How well founded a model is. It prints as its name in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum_macros::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Exact invariants leave exactly one curve, by a complete search, a uniqueness theorem or a bound on heights.
    /// Nothing is conditional.
    Proved,
    /// Recognised from p-adic digits, then passed independent checks.
    Verified,
    /// Recognised from p-adic digits, with the checks skipped.
    Unverified,
}

/// The settings of a solver. Start from the default and set fields.
///
/// ```
/// let mut options = shimura::Options::default();
/// options.prime = Some(103);
/// assert_eq!(shimura::Solver::new(options).solve(&"206".parse()?)?.genus(), 9);
/// # Ok::<(), shimura::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The method; [`Method::Auto`] by default.
    pub method: Method,
    /// The prime of D at which to uniformise; the smallest by default. The model does not depend on it.
    pub prime: Option<i64>,
    /// The decimal precision to start from. It rises by itself when it is too low.
    pub digits: Option<usize>,
    /// Whether to check each model; true by default.
    pub verify: bool,
    /// The kind of model; [`ModelChoice::Auto`] by default.
    pub model: ModelChoice,
    /// Whether to prove each model; false by default. A proof of the expansions makes the checks, whatever `verify` is.
    pub prove: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::Auto, prime: None, digits: None, verify: true, model: ModelChoice::Auto, prove: false }
    }
}

impl Options {
    /// Refuses settings that no curve can use, so that a long batch need not start.
    pub fn validate(&self) -> Result<()> {
        self.starting_digits().map(drop)
    }

    fn starting_digits(&self) -> Result<DecimalDigits> {
        match self.digits.unwrap_or(star_line::DEFAULT_DIGITS.0) {
            0 => fail!(InvalidInput, "the number of digits must be positive"),
            digits if digits > limits::DIGITS => {
                fail!(OutOfReach, "the precision is above the limit of {} digits", limits::DIGITS)
            }
            digits => Ok(DecimalDigits(digits)),
        }
    }

    /// The prime and the starting digits for a curve.
    pub(super) fn precision(&self, curve: &Curve) -> Result<(i64, DecimalDigits)> {
        let prime = self.prime.unwrap_or(curve.ramified_primes()[0]);
        fibre::require_ramified(curve, prime)?;
        Ok((prime, self.starting_digits()?))
    }
}

impl Status {
    /// The weaker of two statuses, of which None stands for an argument that uses no equation.
    pub(crate) fn weakest(statuses: [Option<Self>; 2]) -> Option<Self> {
        [Self::Unverified, Self::Verified, Self::Proved].into_iter().find(|&grade| statuses.contains(&Some(grade)))
    }
}
