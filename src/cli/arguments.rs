//! The commands and their arguments.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::formats::{FibreFormat, ModelFormat};
use super::options::{Jobs, MethodArguments, ModelArguments, Precision, Records, natural, saturating};

const OVERVIEW: &str = "\
A label D[.N][/generators] names X_0^D(N)/W: 39, 35/5, 6.11/2,3, 6.11/star.

Examples:
  shimura equation 206                     the equation of a curve of genus 9
  shimura equation 91                      the canonical model of a curve of genus 7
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
    /// Compute equations, with the involutions and any map to the star line
    #[command(after_help = "Examples:
  shimura equation 39 35/5 6.11/2,3
  shimura equation 206 --prove
  shimura equation 91 --format gp
  shimura equation 6.23/23 --model canonical
  shimura list --max-level 5000 --star-genus 0 | shimura equation --from - --format json")]
    Equation(EquationArguments),
    /// Compute the ten curves of Molina's Table 2, and map each to its printed equation
    #[command(after_help = "Example:\n  shimura kurihara")]
    Kurihara {
        #[command(flatten)]
        format: Records,
    },
    /// Show a computation step by step, with every intermediate invariant
    #[command(
        after_help = "Examples:\n  shimura explain 39\n  shimura explain 206 --prime 103 --prove\n  shimura explain 91/7"
    )]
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
    /// Compute the CM points of a discriminant, or the rational ones, with their fields and coordinates
    #[command(
        after_help = "Examples:\n  shimura cm 39 --disc -7\n  shimura cm 6/star --disc -147 --format json\n  shimura cm 91/star --rational --format sage"
    )]
    Cm(CmArguments),
    /// Expand a basis of the differentials as rational power series at a CM point
    #[command(after_help = "Examples:\n  shimura expansion 91/star\n  shimura expansion 39 --terms 20 --format json")]
    Expansion {
        /// The curve, as D[.N][/generators]
        label: String,
        /// The number of coefficients of each series
        #[arg(long, value_name = "n", value_parser = natural, default_value_t = 10)]
        terms: usize,
        #[command(flatten)]
        precision: Precision,
        #[command(flatten)]
        format: Records,
    },
    /// Show the genus, the fixed points, the quotients, the methods that apply, and the rational points in genus 1
    #[command(after_help = "Examples:\n  shimura info 6.11/2\n  shimura info 91 --jacobian")]
    Info {
        /// The curve, as D[.N][/generators]
        label: String,
        /// Also decompose the Jacobian up to isogeny
        #[arg(long)]
        jacobian: bool,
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
    /// Find the Shimura curves that an equation is
    #[command(after_help = "Examples:
  shimura identify 'y^2 = -2x^6 + 19x^4 - 24x^2 - 169'
  shimura identify '[0, 1, 1, -7, 5]'
  shimura identify --file quartic.txt --max-level 2000")]
    Identify(IdentifyArguments),
    /// Print a file that checks the equation of a curve in a stock gp, or with --prove repeats its proof
    #[command(after_help = "Examples:
  shimura certificate 91 > 91.gp && gp -q -f 91.gp < /dev/null
  shimura certificate 206 --prove > 206.gp && gp -q -f 206.gp < /dev/null")]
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
    /// Read curves from a file: labels one a line, a table or a list; - is standard input
    #[arg(long, value_name = "FILE")]
    pub from: Option<PathBuf>,
    #[command(flatten)]
    pub method: MethodArguments,
    /// Skip the independent checks
    #[arg(long)]
    pub no_verify: bool,
    /// Append JSON results to a file, skip the curves that it has solved, and try its refusals again
    #[arg(long, value_name = "FILE")]
    pub resume: Option<PathBuf>,
    #[command(flatten)]
    pub jobs: Jobs,
    /// The form of the output [default: text]
    #[arg(long, value_enum)]
    pub format: Option<ModelFormat>,
}

#[derive(Args)]
pub struct CmArguments {
    /// The curve, as D[.N][/generators]
    pub label: String,
    /// The discriminant of an imaginary quadratic order, maximal or not
    #[arg(long, short, value_name = "d", value_parser = saturating, allow_negative_numbers = true)]
    #[arg(required_unless_present = "rational")]
    pub disc: Option<i64>,
    /// The CM points over Q, of every discriminant
    #[arg(long, conflicts_with = "disc")]
    pub rational: bool,
    #[command(flatten)]
    pub model: ModelArguments,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = ModelFormat::Text)]
    pub format: ModelFormat,
}

#[derive(Args)]
pub struct IdentifyArguments {
    /// The equation, in quotes: plain text, TeX, or the syntax of GP, Sage or Magma
    #[arg(allow_hyphen_values = true, conflicts_with = "file", required_unless_present = "file")]
    pub equation: Option<String>,
    /// Read the equation from a file; - is standard input
    #[arg(long, value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// The bound on DN [default: none up to genus 2, and 10000 above]
    #[arg(long, value_name = "B", value_parser = natural)]
    pub max_level: Option<usize>,
    #[command(flatten)]
    pub format: Records,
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

#[derive(Clone, Copy, ValueEnum)]
pub enum Script {
    /// Call the program from GP, and get native values
    Library,
    /// Check a result in GP alone
    Crosscheck,
    /// Cross-check the ten curves of Table 2; includes the other two
    Table2,
}
