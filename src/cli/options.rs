//! The options that several commands share.

use clap::Args;
use clap::builder::{PossibleValue, TypedValueParser};
use shimura::{Error, Method, ModelChoice, Options};

use super::formats::choice;
use super::limits;

#[derive(Args)]
pub struct Jobs {
    /// The number of threads [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = natural)]
    jobs: Option<usize>,
}

#[derive(Args)]
pub struct Precision {
    /// The prime of D at which to uniformise [default: the smallest]
    #[arg(long, short, value_name = "P", value_parser = saturating, allow_negative_numbers = true)]
    prime: Option<i64>,
    /// The decimal precision to start from; it rises by itself
    #[arg(long, value_name = "N", value_parser = natural)]
    digits: Option<usize>,
}

#[derive(Args)]
pub struct ModelArguments {
    /// The kind of model
    #[arg(long, value_parser = described(MODELS), default_value_t = ModelChoice::Auto)]
    model: ModelChoice,
    #[command(flatten)]
    precision: Precision,
}

#[derive(Args)]
pub struct MethodArguments {
    /// The method
    #[arg(long, value_parser = described(METHODS), default_value_t = Method::Auto)]
    method: Method,
    #[command(flatten)]
    model: ModelArguments,
    /// Prove the equation, with its twist and the labels of its involutions
    ///
    /// Apart from Molina's, the theorems that the proof quotes were not compared with their sources. Language models
    /// wrote and reviewed the arguments, and no person has refereed them (docs/evidence.md).
    #[arg(long)]
    prove: bool,
}

const METHODS: &[(Method, &str)] = &[
    (Method::Auto, "The index-form method where it applies, else the p-adic one, else the expansions"),
    (Method::IndexForm, "Molina's method, which gives a proof"),
    (Method::PAdic, "p-adic uniformisation: of the star curve if that is a line, else by the expansions"),
    (Method::Expansions, "p-adic expansions of the differentials; over a star line they give the canonical model"),
];

const MODELS: &[(ModelChoice, &str)] = &[
    (
        ModelChoice::Auto,
        "Covers of a line if the curve is hyperelliptic or its star curve is a line, else the canonical model",
    ),
    (ModelChoice::Canonical, "The canonical model of any curve that has one"),
];

fn described<T: Copy + Send + Sync + ToString>(values: &'static [(T, &str)]) -> impl TypedValueParser<Value = T> {
    choice(values.iter().map(|&(value, help)| (value, PossibleValue::new(value.to_string()).help(help))).collect())
}

/// An integer of any length. One that is too large becomes the largest, so that it meets a limit and not a syntax
/// error.
pub fn saturating(text: &str) -> Result<i64, String> {
    let text = text.trim().replace('\u{2212}', "-");
    text.parse().or_else(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => Ok(i64::MAX),
        std::num::IntErrorKind::NegOverflow => Ok(-i64::MAX),
        _ => Err("expected an integer".into()),
    })
}

pub fn natural(text: &str) -> Result<usize, String> {
    usize::try_from(saturating(text)?).ok().filter(|&n| n > 0).ok_or_else(|| "expected a positive integer".into())
}

impl Jobs {
    pub fn threads(&self) -> shimura::Result<usize> {
        match self.jobs {
            Some(threads) if threads > limits::JOBS => {
                Err(Error::OutOfReach(format!("the number of jobs is above the limit of {}", limits::JOBS)))
            }
            Some(threads) => Ok(threads),
            None => Ok(std::thread::available_parallelism().map_or(1, usize::from)),
        }
    }
}

impl Precision {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.prime, options.digits) = (self.prime, self.digits);
        options
    }
}

impl ModelArguments {
    pub fn options(&self) -> Options {
        let mut options = self.precision.options();
        options.model = self.model;
        options
    }
}

impl MethodArguments {
    pub fn options(&self) -> Options {
        let mut options = self.model.options();
        options.prove = self.prove;
        options.method = self.method;
        options
    }
}
