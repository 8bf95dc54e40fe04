//! The `shimura` program.

#[global_allocator]
static ALLOCATOR: shimura::GuardedAllocator = shimura::GuardedAllocator;

fn main() -> std::process::ExitCode {
    shimura::run_command_line()
}
