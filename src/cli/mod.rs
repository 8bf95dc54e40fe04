//! The program: arguments, input, batches and exit codes. It uses the public interface of the library, and no more.

mod allocator;
mod commands;
mod curves;
mod formats;
mod limits;
mod manual;
mod meter;
mod options;
mod output;
mod queue;
mod resume;
mod runner;

use std::io::{self, Write};
use std::process::ExitCode;

pub use allocator::GuardedAllocator;
use clap::{CommandFactory, FromArgMatches};
use shimura::Error;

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
#[derive(clap::Parser)]
#[command(name = "shimura", after_help = OVERVIEW)]
struct CommandLine {
    #[command(subcommand)]
    command: commands::Command,
}

fn interface() -> clap::Command {
    CommandLine::command().version(format!("{} (PARI {})", env!("CARGO_PKG_VERSION"), shimura::pari_version()))
}

/// Runs the program with the arguments of the process.
pub fn run() -> ExitCode {
    let command_line = CommandLine::from_arg_matches(&interface().get_matches()).unwrap_or_else(|error| error.exit());
    output::finish_lines_on_interrupt();
    ExitCode::from(command_line.command.run().unwrap_or_else(|error| {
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
