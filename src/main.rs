//! The `shimura` program.

// The lint compiles the command line here as well, where nothing private to the library is in sight.
#[cfg(all(clippy, not(test)))]
#[allow(dead_code, unused_imports)]
mod cli;

#[global_allocator]
static ALLOCATOR: shimura::GuardedAllocator = shimura::GuardedAllocator;

fn main() -> std::process::ExitCode {
    shimura::run_command_line()
}
