//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::solve::{Method, Options};

const OVERVIEW: &str = "\
A label D[.N][/generators] names X_0^D(N)/W: 39, 35/5, 6.11/2,3, 6.11/star.

Examples:
  shimura equation 206                     the equation of a curve of genus 9
  shimura kurihara                         Kurihara's ten equations, from D alone
  shimura verify 26 'y^2 = -2x^6 + 19x^4 - 24x^2 - 169'
  shimura help equation                    more about one command

Exit codes: 0 success, 1 a check failed or the equation is wrong, 2 invalid input,
3 out of reach or past a limit, 4 the output could not be written.";

/// Equations of Shimura curves X_0^D(N) and their Atkin-Lehner quotients
#[derive(Parser)]
#[command(name = "shimura", after_help = OVERVIEW)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compute equations, with the involutions and the map to the star line
    #[command(after_help = "Examples:
  shimura equation 39 35/5 6.11/2,3
  shimura equation 206 --format gp
  shimura list --max-level 5000 --star-genus 0 | shimura equation --from - --format json")]
    Equation(EquationArguments),
    /// Compute the ten curves of Molina's Table 2, and map each to its printed equation
    #[command(after_help = "Example:\n  shimura kurihara")]
    Kurihara {
        #[command(flatten)]
        format: Records,
    },
    /// Show a computation step by step, with every intermediate invariant
    #[command(after_help = "Examples:\n  shimura explain 39\n  shimura explain 206 --prime 103")]
    Explain {
        /// The curve, as D[.N][/generators]
        label: String,
        #[command(flatten)]
        method: MethodArguments,
        #[command(flatten)]
        format: Records,
    },
    /// Show the geometric special fibre at a prime of D, with its thicknesses
    #[command(
        alias = "fiber",
        after_help = "Examples:
  shimura fibre 39 --prime 13
  shimura fibre 55 --prime 5 --blow-down --format svg > fibre.svg"
    )]
    Fibre {
        /// The curve, as D[.N][/generators]
        label: String,
        /// A prime that divides D
        #[arg(long, short, value_name = "P", value_parser = saturating, allow_negative_numbers = true)]
        prime: i64,
        /// Contract the components that meet the rest in at most two points
        #[arg(long)]
        blow_down: bool,
        /// The form of the output
        #[arg(long, value_enum, default_value_t = FibreFormat::Text)]
        format: FibreFormat,
    },
    /// Compute the CM points of a discriminant, with their fields and coordinates
    #[command(after_help = "Examples:\n  shimura cm 39 --disc -7\n  shimura cm 6/star --disc -147 --format json")]
    Cm {
        /// The curve, as D[.N][/generators]
        label: String,
        /// The discriminant of an imaginary quadratic order, maximal or not
        #[arg(long, short, value_name = "d", value_parser = saturating, allow_negative_numbers = true)]
        disc: i64,
        #[command(flatten)]
        precision: Precision,
        #[command(flatten)]
        format: Records,
    },
    /// Show the genus, the fixed points, the quotients, and which method applies
    #[command(after_help = "Example:\n  shimura info 6.11/2")]
    Info {
        /// The curve, as D[.N][/generators]
        label: String,
        #[command(flatten)]
        format: Records,
    },
    /// List the curves up to a level, one label a line
    #[command(after_help = "Examples:
  shimura list --max-level 5000 --star-genus 0
  shimura list --max-level 300 --genus 2 --quotients")]
    List {
        /// The bound on DN
        #[arg(long, value_name = "B", value_parser = natural)]
        max_level: usize,
        /// Only curves whose quotient by every involution has this genus
        #[arg(long, value_name = "G")]
        star_genus: Option<usize>,
        /// Only curves of this genus
        #[arg(long, value_name = "G")]
        genus: Option<usize>,
        /// List every quotient too
        #[arg(long)]
        quotients: bool,
        #[command(flatten)]
        format: Records,
    },
    /// Decide whether an equation is a curve, or check stored JSON results afresh
    #[command(after_help = "Examples:
  shimura verify 26 'y^2 = -2x^6 + 19x^4 - 24x^2 - 169'
  shimura verify 39 --file equation.tex
  shimura verify --file results.jsonl")]
    Verify(VerifyArguments),
    /// Print a file that checks the equation of a curve in a stock gp
    #[command(after_help = "Example:\n  shimura certificate 39 > 39.gp && gp -q -f 39.gp < /dev/null")]
    Certificate {
        /// The curve, as D[.N][/generators]
        label: String,
        #[command(flatten)]
        method: MethodArguments,
    },
    /// Print one of the GP scripts
    #[command(
        after_help = "Example:\n  shimura gp > shimura.gp    then, in gp:  read(\"shimura.gp\"); shimuraequation(39)"
    )]
    Gp {
        /// The script
        #[arg(value_enum, default_value_t = Script::Library)]
        script: Script,
    },
    /// Print completions for a shell
    #[command(after_help = "Example:\n  shimura completions bash > ~/.local/share/bash-completion/completions/shimura")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  shimura man | man -l -")]
    Man,
}

#[derive(Args)]
pub struct EquationArguments {
    /// The curves, each as D[.N][/generators]
    #[arg(value_name = "LABEL", required_unless_present = "from")]
    pub labels: Vec<String>,
    /// Read labels from a file, one a line; - is standard input
    #[arg(long, value_name = "FILE")]
    pub from: Option<PathBuf>,
    #[command(flatten)]
    pub method: MethodArguments,
    /// Skip the independent checks
    #[arg(long)]
    pub no_verify: bool,
    /// Append JSON results to a file, and skip the curves that it already holds
    #[arg(long, value_name = "FILE")]
    pub resume: Option<PathBuf>,
    #[command(flatten)]
    pub jobs: Jobs,
    /// The form of the output [default: text]
    #[arg(long, value_enum)]
    pub format: Option<EquationFormat>,
}

#[derive(Args)]
pub struct VerifyArguments {
    /// The curve, as D[.N][/generators]; stored results need none
    #[arg(required_unless_present = "file")]
    pub label: Option<String>,
    /// The equation, in quotes: plain text, TeX, or the syntax of GP, Sage or Magma
    #[arg(allow_hyphen_values = true, conflicts_with = "file")]
    pub equation: Option<String>,
    /// Read the equation, or JSON results, from a file; - is standard input
    #[arg(long, value_name = "FILE")]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub jobs: Jobs,
    #[command(flatten)]
    pub format: Records,
}

#[derive(Args)]
pub struct Jobs {
    /// The number of threads [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = natural)]
    pub jobs: Option<usize>,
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
pub struct MethodArguments {
    /// The method
    #[arg(long, value_enum, default_value_t = MethodName::Auto)]
    method: MethodName,
    #[command(flatten)]
    precision: Precision,
}

#[derive(Args, Clone, Copy)]
pub struct Records {
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// The index-form method where it applies, else the p-adic one
    Auto,
    /// Molina's method, which gives a proof
    IndexForm,
    /// p-adic uniformisation, for every curve over a star curve of genus 0
    PAdic,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    GpData,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum EquationFormat {
    Text,
    Json,
    Gp,
    Sage,
    Magma,
    #[value(alias = "tex")]
    Latex,
    GpData,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FibreFormat {
    Text,
    Json,
    Dot,
    Svg,
    GpData,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Script {
    /// Call the program from GP, and get native values
    Library,
    /// Check a result in GP alone
    Crosscheck,
    /// Cross-check the ten curves of Table 2; includes the other two
    Table2,
}

/// An integer of any length. One that is too large becomes the largest, so that it meets a limit and not a syntax
/// error.
fn saturating(text: &str) -> Result<i64, String> {
    let text = text.trim().replace('\u{2212}', "-");
    text.parse().or_else(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => Ok(i64::MAX),
        std::num::IntErrorKind::NegOverflow => Ok(-i64::MAX),
        _ => Err("expected an integer".into()),
    })
}

fn natural(text: &str) -> Result<usize, String> {
    usize::try_from(saturating(text)?).ok().filter(|&n| n > 0).ok_or_else(|| "expected a positive integer".into())
}

impl Precision {
    pub fn options(&self) -> Options {
        Options { prime: self.prime, digits: self.digits, ..Options::default() }
    }
}

impl MethodArguments {
    pub fn options(&self) -> Options {
        let method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::IndexForm => Method::IndexForm,
            MethodName::PAdic => Method::PAdic,
        };
        Options { method, ..self.precision.options() }
    }
}

impl EquationFormat {
    /// The format in which an error is reported.
    pub fn records(self) -> Format {
        match self {
            Self::Json => Format::Json,
            Self::GpData => Format::GpData,
            _ => Format::Text,
        }
    }
}

impl FibreFormat {
    /// The format in which an error is reported.
    pub fn records(self) -> Format {
        match self {
            Self::Json => Format::Json,
            Self::GpData => Format::GpData,
            _ => Format::Text,
        }
    }
}
