//! The commands that print a file of the program's own: `gp`, `completions` and `man`.

use crate::cli::output::{Outcome, Sink};
use crate::cli::{interface, manual};

const LIBRARY: &str = include_str!("../../../gp-scripts/shimura.gp");
const CROSSCHECK: &str = include_str!("../../../gp-scripts/crosscheck.gp");
const TABLE: &str = include_str!("../../../gp-scripts/table2.gp");

/// Print one of the GP scripts
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  shimura gp > shimura.gp    then, in gp:  read(\"shimura.gp\"); shimuraequation(39)"
)]
pub struct Gp {
    /// The script
    #[arg(value_enum, default_value_t = Script::Library)]
    script: Script,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Script {
    /// Call the program from GP, and get native values
    Library,
    /// Check a result in GP alone
    Crosscheck,
    /// Cross-check the ten curves of Table 2; includes the other two
    Table2,
}

/// Print completions for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  shimura completions bash > ~/.local/share/bash-completion/completions/shimura")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  shimura man | man -l -")]
pub struct Man;

fn print(text: &str) -> anyhow::Result<u8> {
    Sink::print(&Outcome::text(text.trim_end())).map(|()| 0)
}

impl Gp {
    pub fn run(&self) -> anyhow::Result<u8> {
        match self.script {
            Script::Library => print(LIBRARY),
            Script::Crosscheck => print(CROSSCHECK),
            Script::Table2 => print(&[LIBRARY, CROSSCHECK, TABLE].join("\n")),
        }
    }
}

impl Completions {
    pub fn run(&self) -> anyhow::Result<u8> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut interface(), "shimura", &mut script);
        print(&String::from_utf8_lossy(&script))
    }
}

impl Man {
    pub fn run(&self) -> anyhow::Result<u8> {
        print(&String::from_utf8_lossy(&manual::page(interface())?))
    }
}
