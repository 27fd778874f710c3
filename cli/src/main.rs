//! The `evenhue` command: files, options, progress and output. The algorithms are in the libraries.

mod failure;
mod family;
#[allow(dead_code, unused_imports)]
mod input;
#[allow(dead_code)]
mod memory;
mod options;
mod output;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::Result;

/// Count and find small patterns in graphs, and plan the hash families behind the answers
#[derive(Parser)]
#[command(name = "evenhue", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    #[command(flatten)]
    common: options::Common,
}

#[derive(Subcommand)]
enum Command {
    /// Describe the smallest family of colorings that meets a request
    Plan(family::plan::Options),
    /// Write the members of a family
    Emit(family::emit::Options),
    /// Check the hits of a family, or of any table, against every k-set
    Verify(family::verify::Options),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(evenhue completions bash)")]
    Completions {
        /// The shell that will run the script
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn run(Arguments { command, common }: Arguments) -> Result<()> {
    let _ = &common;
    match command {
        Command::Plan(options) => family::plan::run(options, &common),
        Command::Emit(options) => family::emit::run(options, &common),
        Command::Verify(options) => family::verify::run(options, &common),
        Command::Completions { shell } => completions(shell),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<()> {
    // The generator panics on a write error, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "evenhue", &mut script);
    output::print(|out| out.write_all(&script))
}
