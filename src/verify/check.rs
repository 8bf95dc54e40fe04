//! One test of a model: what it is about, and what came of it.

/// What a check is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum_macros::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Topic {
    Squares,
    Algebra,
    #[strum(serialize = "CM fields")]
    CmFields,
    Polarisation,
    #[strum(serialize = "supersingular points")]
    Supersingular,
    Invariants,
    Genus,
    #[strum(serialize = "point counts")]
    PointCounts,
    Reduction,
    #[strum(serialize = "local points")]
    LocalPoints,
    #[strum(serialize = "bad fibres")]
    BadFibres,
    #[strum(serialize = "Hilbert function")]
    HilbertFunction,
    Smoothness,
    Involutions,
    #[strum(serialize = "star map")]
    StarMap,
    Labels,
    #[strum(serialize = "two methods")]
    TwoMethods,
    Isomorphism,
    #[strum(serialize = "stored fields")]
    StoredFields,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Passed,
    /// It passed, and something else would have passed too.
    Ambiguous,
    /// It did not pass, and no fault was shown. No verdict may rest on this.
    Undecided,
    /// A fault was shown.
    Refuted,
}

/// One test of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// What was tested, such as `point counts`.
    pub name: &'static str,
    /// Whether the model passed.
    pub passed: bool,
    /// What was found, in words.
    pub detail: String,
    pub(crate) topic: Topic,
    pub(crate) outcome: Outcome,
}

impl Topic {
    pub fn check(self, outcome: Outcome, detail: impl Into<String>) -> Check {
        let passed = matches!(outcome, Outcome::Passed | Outcome::Ambiguous);
        Check { name: self.into(), passed, detail: detail.into(), topic: self, outcome }
    }

    /// A check that passes unless a fault was shown.
    pub fn unless(self, fault: Option<String>, success: impl Into<String>) -> Check {
        match fault {
            Some(fault) => self.check(Outcome::Refuted, fault),
            None => self.check(Outcome::Passed, success),
        }
    }
}
