//! The program: arguments, input, batches and exit codes. There is no mathematics here.

mod allocator;
mod arguments;
mod batches;
mod formats;
mod manual;
mod meter;
mod options;
mod output;
mod queries;
mod queue;
mod resume;
mod runner;

use std::io::{self, Write};
use std::process::ExitCode;

pub use allocator::GuardedAllocator;
use anyhow::Context;
use arguments::{Command, CommandLine, Script};
use clap::{CommandFactory, FromArgMatches};
use output::{Outcome, Sink};

use crate::curve::census::Census;
use crate::error::Error;
use crate::export::gp;
use crate::pari;

const UNWRITTEN: &str = "the output could not be written";

fn interface() -> clap::Command {
    CommandLine::command().version(format!("{} (PARI {})", env!("CARGO_PKG_VERSION"), pari::version()))
}

fn print(text: &str) -> anyhow::Result<u8> {
    Sink::Standard.report(&Outcome::success(text.trim_end().into())).context(UNWRITTEN).map(|()| 0)
}

fn execute(command: Command) -> anyhow::Result<u8> {
    match command {
        Command::Equation(arguments) => batches::equation(&arguments),
        Command::Kurihara { format } => batches::kurihara(format.format),
        Command::Verify(arguments) => batches::verify(&arguments),
        Command::List { max_level, star_genus, genus, quotients, format } => {
            batches::list(Census { max_level: max_level as i64, star_genus, genus, quotients }, format.format)
        }
        Command::Explain { label, method, format } => queries::explain(&label, method.options(), format.format),
        Command::Fibre { label, prime, blow_down, format } => queries::fibre(&label, prime, blow_down, format),
        Command::Cm(arguments) => queries::cm(&arguments),
        Command::Expansion { label, terms, precision, format } => {
            queries::expansion(&label, terms, precision.options(), format.format)
        }
        Command::Info { label, jacobian, format } => queries::info(&label, jacobian, format.format),
        Command::Identify(arguments) => queries::identify(&arguments),
        Command::Certificate { label, method } => queries::certificate(&label, method.options()),
        Command::Gp { script: Script::Library } => print(gp::LIBRARY),
        Command::Gp { script: Script::Crosscheck } => print(gp::CROSSCHECK),
        Command::Gp { script: Script::Table2 } => print(&[gp::LIBRARY, gp::CROSSCHECK, gp::TABLE].join("\n")),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut interface(), "shimura", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
        Command::Man => print(&String::from_utf8_lossy(&manual::page(interface())?)),
    }
}

/// Runs the program with the arguments of the process.
pub fn run() -> ExitCode {
    let command_line = CommandLine::from_arg_matches(&interface().get_matches()).unwrap_or_else(|error| error.exit());
    output::finish_lines_on_interrupt();
    ExitCode::from(execute(command_line.command).unwrap_or_else(|error| {
        let code = match (error.downcast_ref::<Error>(), error.downcast_ref::<io::Error>().map(io::Error::kind)) {
            (Some(error), _) => output::exit_code(error),
            // The reader has all that it wants.
            (_, Some(io::ErrorKind::BrokenPipe)) => return 0,
            (_, Some(io::ErrorKind::InvalidData)) => 2,
            _ => 4,
        };
        let _ = writeln!(io::stderr(), "shimura: {error:#}");
        code
    }))
}
