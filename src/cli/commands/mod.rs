//! The commands. Each is its arguments, with the help that they print, and a `run` that gives the exit code.

mod cm;
mod count;
mod equation;
mod fibre;
mod info;
mod list;
mod maps;
mod moduli;
mod points;
mod scripts;
mod verify;

macro_rules! commands {
    ($($(#[$attribute:meta])* $module:ident::$name:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($(#[$attribute])* $name($module::$name),)*
        }

        impl Command {
            pub fn run(&self) -> anyhow::Result<u8> {
                match self {
                    $(Self::$name(command) => command.run(),)*
                }
            }
        }
    };
}

commands! {
    equation::Equation,
    equation::Kurihara,
    equation::Explain,
    #[command(alias = "fiber")]
    fibre::Fibre,
    cm::Cm,
    cm::Expansion,
    points::Points,
    maps::Map,
    maps::Hecke,
    moduli::Igusa,
    moduli::Surface,
    info::Info,
    count::Count,
    list::List,
    verify::Verify,
    verify::Identify,
    equation::Certificate,
    scripts::Gp,
    scripts::Completions,
    scripts::Man,
}
