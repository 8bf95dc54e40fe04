//! The `shimura` program.

fn main() -> std::process::ExitCode {
    shimura::run_command_line()
}
