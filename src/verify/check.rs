//! One test of a model: what it is about, and what came of it.

/// What a check is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Squares,
    Algebra,
    CmFields,
    Polarisation,
    Supersingular,
    Invariants,
    Genus,
    PointCounts,
    Reduction,
    LocalPoints,
    BadFibres,
    HilbertFunction,
    Smoothness,
    Involutions,
    StarMap,
    Labels,
    TwoMethods,
    Isomorphism,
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
        let name = match self {
            Self::Squares => "squares",
            Self::Algebra => "algebra",
            Self::CmFields => "CM fields",
            Self::Polarisation => "polarisation",
            Self::Supersingular => "supersingular points",
            Self::Invariants => "invariants",
            Self::Genus => "genus",
            Self::PointCounts => "point counts",
            Self::Reduction => "reduction",
            Self::LocalPoints => "local points",
            Self::BadFibres => "bad fibres",
            Self::HilbertFunction => "Hilbert function",
            Self::Smoothness => "smoothness",
            Self::Involutions => "involutions",
            Self::StarMap => "star map",
            Self::Labels => "labels",
            Self::TwoMethods => "two methods",
            Self::Isomorphism => "isomorphism",
            Self::StoredFields => "stored fields",
        };
        let passed = matches!(outcome, Outcome::Passed | Outcome::Ambiguous);
        Check { name, passed, detail: detail.into(), topic: self, outcome }
    }

    /// A check that passes unless a fault was shown.
    pub fn unless(self, fault: Option<String>, success: impl Into<String>) -> Check {
        match fault {
            Some(fault) => self.check(Outcome::Refuted, fault),
            None => self.check(Outcome::Passed, success),
        }
    }
}
