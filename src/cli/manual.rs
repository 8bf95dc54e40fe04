//! The manual page, from the help of the commands.

use std::io::{self, Write};

/// One page for the program and all its commands.
pub fn page(interface: clap::Command) -> io::Result<Vec<u8>> {
    let mut page = Vec::new();
    let mut interface = interface.disable_help_subcommand(true);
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
        let mut sections = Vec::new();
        let part = clap_mangen::Man::new(command.clone());
        part.render_synopsis_section(&mut sections)?;
        part.render_description_section(&mut sections)?;
        part.render_options_section(&mut sections)?;
        writeln!(page, ".SH \"SHIMURA {}\"", command.get_name().to_uppercase())?;
        for line in String::from_utf8_lossy(&sections).lines() {
            writeln!(page, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
        write!(page, "{}", verbatim(command).unwrap_or_default())?;
    }
    Ok(page)
}
