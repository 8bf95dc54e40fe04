//! The options that several commands share.

use clap::{Args, ValueEnum};
use shimura::{Error, Method, ModelChoice, Options};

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
    #[arg(long, value_enum, default_value_t = ModelName::Auto)]
    model: ModelName,
    #[command(flatten)]
    precision: Precision,
}

#[derive(Args)]
pub struct MethodArguments {
    /// The method
    #[arg(long, value_enum, default_value_t = MethodName::Auto)]
    method: MethodName,
    #[command(flatten)]
    model: ModelArguments,
    /// Prove the equation, with its twist and the labels of its involutions
    #[arg(long)]
    prove: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// The index-form method where it applies, else the p-adic one, else the expansions
    Auto,
    /// Molina's method, which gives a proof
    IndexForm,
    /// p-adic uniformisation: of the star curve if that is a line, else by the expansions
    PAdic,
    /// p-adic expansions of the differentials; over a star line they give the canonical model
    Expansions,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModelName {
    /// Covers of a line if the curve is hyperelliptic or its star curve is a line, else the canonical model
    Auto,
    /// The canonical model of any curve that has one
    Canonical,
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
        options.model = match self.model {
            ModelName::Auto => ModelChoice::Auto,
            ModelName::Canonical => ModelChoice::Canonical,
        };
        options
    }
}

impl MethodArguments {
    pub fn options(&self) -> Options {
        let mut options = self.model.options();
        options.prove = self.prove;
        options.method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::IndexForm => Method::IndexForm,
            MethodName::PAdic => Method::PAdic,
            MethodName::Expansions => Method::Expansions,
        };
        options
    }
}
