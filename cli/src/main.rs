//! The `evenhue` command.

mod allocator;

fn main() -> std::process::ExitCode {
    evenhue_cli::run(std::env::args_os()).into()
}
