//! The `evenhue` command, as a function. It translates options and prints, and the libraries do
//! the work.

mod census;
mod color_table;
mod copies;
mod count;
mod cut;
mod each;
mod escape;
mod failure;
mod family;
mod find;
mod info;
mod labels;
mod lists;
mod merge;
mod motifs;
mod options;
#[cfg(test)]
mod options_page;
mod output;
mod progress;
mod request;
mod runner;
mod shuffle;
mod source;
mod subject;
mod table;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::{Failure, Result};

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
    /// Count every connected pattern of one size, or each vertex's orbits
    Census(census::Arguments),
    /// Say which patterns are surprisingly common or rare, beside null graphs
    Motifs(motifs::Arguments),
    /// Write a random graph that has the same degrees
    Shuffle(shuffle::Arguments),
    /// Find copies of a pattern, or show that there are none
    Find(find::Arguments),
    /// Write each copy of a pattern once, a line each
    List(copies::list::Arguments),
    /// Draw copies of a pattern uniformly at random
    Sample(copies::sample::Arguments),
    /// Split a graph's vertices so that at least half of the edges cross
    Cut(cut::Arguments),
    /// Say what is read from a graph's file, why, and what is assumed
    Info(info::Arguments),
    /// Join the outputs of a run's shards into its answer
    Merge(merge::Arguments),
    /// Describe the smallest family of colorings that meets a request
    Plan(family::plan::Options),
    /// Print the sizes of families over ranges of n and k, beside the known bounds
    Table(table::Options),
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

/// Runs the command on this process's standard streams, and gives its exit status. The first
/// argument is the program's name, as in [`std::env::args_os`].
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    run_with(arguments.into_iter().map(Into::into).collect())
}

fn run_with(arguments: Vec<OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        // The help and the version come this way too.
        Err(error) => {
            let _ = error.print();
            return error.exit_code() as u8;
        }
    };
    progress::begin();
    let outcome = dispatch(arguments);
    progress::end();
    let (status, message) = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => return 0,
        Err(Failure::Failed(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    output::notice(format_args!("error: {message}"));
    status
}

fn dispatch(Arguments { command, common }: Arguments) -> Result<()> {
    match command {
        Command::Count(arguments) => count::run(&arguments, &common),
        Command::Census(arguments) => census::run(&arguments, &common),
        Command::Motifs(arguments) => motifs::run(&arguments, &common),
        Command::Shuffle(arguments) => shuffle::run(&arguments, &common),
        Command::Find(arguments) => find::run(&arguments, &common),
        Command::List(arguments) => copies::list::run(&arguments, &common),
        Command::Sample(arguments) => copies::sample::run(&arguments, &common),
        Command::Cut(arguments) => cut::run(&arguments, &common),
        Command::Info(arguments) => info::run(&arguments, &common),
        Command::Merge(arguments) => merge::run(&arguments, &common),
        Command::Plan(options) => family::plan::run(options, &common),
        Command::Table(options) => table::run(&options, &common),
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
