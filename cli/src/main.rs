//! The `evenhue` command: files, options, progress and output. The algorithms are in the libraries.

mod color_table;
mod count;
mod cut;
mod escape;
mod failure;
mod family;
mod find;
mod info;
mod options;
mod output;
mod progress;
mod source;
mod subject;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::Result;

const EXAMPLES: &str = "Examples:
  evenhue count data/karate.edges --path 5 --guarantee proven
  evenhue find data/karate.edges --cycle 8 --lightest
  evenhue plan -n 1000 -k 5 --epsilon 0.25

Each command has more examples under its own --help.";

/// Count and find small patterns in graphs, and plan the hash families behind the answers
#[derive(Parser)]
#[command(name = "evenhue", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    #[command(flatten)]
    common: options::Common,
}

#[derive(Subcommand)]
enum Command {
    /// Count the copies of a pattern in a graph
    Count(count::Arguments),
    /// Find copies of a pattern, or show that there are none
    Find(find::Arguments),
    /// Split a graph's vertices so that at least half of the edges cross
    Cut(cut::Arguments),
    /// Say what is read from a graph's file, why, and what is assumed
    Info(info::Arguments),
    /// Join the outputs of a count's shards into its answer
    Merge(count::merge::Arguments),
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
    match command {
        Command::Count(arguments) => count::run(&arguments, &common),
        Command::Find(arguments) => find::run(&arguments, &common),
        Command::Cut(arguments) => cut::run(&arguments, &common),
        Command::Info(arguments) => info::run(&arguments, &common),
        Command::Merge(arguments) => count::merge::run(&arguments, &common),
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
