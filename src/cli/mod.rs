//! The program: arguments, input, batches and exit codes. There is no mathematics here.

mod arguments;
mod batches;
mod output;
mod runner;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Context;
use arguments::{Command, CommandLine, FibreFormat, Format, Script};
use clap::{CommandFactory, FromArgMatches};
use output::{Outcome, Sink};

use crate::curve::Curve;
use crate::curve::census::Census;
use crate::error::{Error, Result};
use crate::export::explanation::Explanation;
use crate::export::info::Info;
use crate::export::{gp, json, picture, text};
use crate::fibre::Fibre;
use crate::pari;
use crate::reading::typography::excerpt;
use crate::solve::Solver;

const UNWRITTEN: &str = "the output could not be written";

fn interface() -> clap::Command {
    CommandLine::command().version(format!("{} (PARI {})", env!("CARGO_PKG_VERSION"), pari::version()))
}

fn print(text: &str) -> anyhow::Result<u8> {
    Sink::Standard.write(text.trim_end()).context(UNWRITTEN).map(|()| 0)
}

/// Runs a command about one curve.
fn single(label: &str, format: Format, work: impl FnOnce(&Curve) -> Result<Outcome>) -> anyhow::Result<u8> {
    let curve: Result<Curve> = label.parse();
    let label = curve.as_ref().map_or_else(|_| excerpt(label), Curve::to_string);
    let outcome =
        runner::guarded(|| work(&curve?)).unwrap_or_else(|error| Outcome::failure(format, "", &label, &error));
    runner::report(&mut Sink::Standard, outcome).context(UNWRITTEN)
}

fn fibre(curve: &Curve, prime: i64, blow_down: bool, format: FibreFormat) -> Result<Outcome> {
    let fibre = Fibre::new(curve, prime).map(|fibre| if blow_down { fibre.blown_down() } else { fibre })?;
    let title = text::fibre_heading(curve, &fibre, blow_down);
    Ok(match format {
        FibreFormat::Dot => Outcome::success(picture::dot(&title, &fibre)),
        FibreFormat::Svg => Outcome::success(picture::svg(&title, &fibre)?),
        FibreFormat::Text => Outcome::success([vec![title], text::fibre_lines(&fibre)].concat().join("\n  ")),
        _ => Outcome::of(format.records(), &title, || json::fibre(curve, &fibre, blow_down)),
    })
}

fn list(census: Census, format: Format) -> anyhow::Result<u8> {
    for entry in census.entries()? {
        runner::report(&mut Sink::Standard, Outcome::of(format, &entry.curve, || json::census_entry(&entry)))
            .context(UNWRITTEN)?;
    }
    Ok(0)
}

/// One page for the program and all its commands.
fn manual() -> io::Result<Vec<u8>> {
    let (mut page, mut interface) = (Vec::new(), interface().disable_help_subcommand(true));
    interface.build();
    let overview = clap_mangen::Man::new(interface.clone());
    overview.render_title(&mut page)?;
    overview.render_name_section(&mut page)?;
    overview.render_synopsis_section(&mut page)?;
    let verbatim = |command: &clap::Command| {
        command.get_after_help().map(|help| format!(".PP\n.nf\n{}\n.fi\n", help.to_string().replace('-', "\\-")))
    };
    write!(page, ".SH DESCRIPTION\n{}", verbatim(&interface).unwrap_or_default())?;
    for command in interface.get_subcommands() {
        let (mut sections, part) = (Vec::new(), clap_mangen::Man::new(command.clone()));
        part.render_synopsis_section(&mut sections)?;
        part.render_description_section(&mut sections)?;
        part.render_options_section(&mut sections)?;
        let body = String::from_utf8_lossy(&sections)
            .lines()
            .map(|line| if line.starts_with(".SH") { ".PP" } else { line })
            .collect::<Vec<_>>()
            .join("\n");
        write!(
            page,
            ".SH \"SHIMURA {}\"\n{body}\n{}",
            command.get_name().to_uppercase(),
            verbatim(command).unwrap_or_default()
        )?;
    }
    Ok(page)
}

fn execute(command: Command) -> anyhow::Result<u8> {
    match command {
        Command::Equation(arguments) => batches::equation(&arguments),
        Command::Kurihara { format } => batches::kurihara(format.format),
        Command::Verify(arguments) => batches::verify(&arguments),
        Command::Explain { label, method, format } => single(&label, format.format, |curve| {
            let solution = Solver::new(method.options()).solve(curve)?;
            let explanation = Explanation::new(&solution);
            Ok(Outcome::of(format.format, &explanation, || explanation.to_json()))
        }),
        Command::Fibre { label, prime, blow_down, format } => {
            single(&label, format.records(), |curve| fibre(curve, prime, blow_down, format))
        }
        Command::Cm { label, disc, precision, format } => single(&label, format.format, |curve| {
            let locus = Solver::new(precision.options()).cm_points(curve, disc)?;
            Ok(Outcome::of(format.format, &locus, || json::cm_locus(&locus)))
        }),
        Command::Info { label, format } => single(&label, format.format, |curve| {
            Info::new(curve).map(|info| Outcome::of(format.format, &info, || info.to_json()))
        }),
        Command::List { max_level, star_genus, genus, quotients, format } => {
            list(Census { max_level: max_level as i64, star_genus, genus, quotients }, format.format)
        }
        Command::Certificate { label, method } => single(&label, Format::Text, |curve| {
            Ok(Outcome::success(gp::certificate(&Solver::new(method.options()).solve(curve)?)))
        }),
        Command::Gp { script: Script::Library } => print(gp::LIBRARY),
        Command::Gp { script: Script::Crosscheck } => print(gp::CROSSCHECK),
        Command::Gp { script: Script::Table2 } => print(&[gp::LIBRARY, gp::CROSSCHECK, gp::TABLE].join("\n")),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut interface(), "shimura", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
        Command::Man => print(&String::from_utf8_lossy(&manual()?)),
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
