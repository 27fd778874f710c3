//! The options of long runs, and the runner that they set up.

use std::path::PathBuf;

use clap::ValueHint;
use evenhue_run::{Outcome, Runner, Settings, Shard};

use crate::failure::{Failure, Result};
use crate::options::Common;
use crate::output;
use crate::progress::Terminal;
use crate::source::Source;

#[derive(clap::Args)]
pub struct LongRun {
    /// Save progress in FILE, and resume from it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    checkpoint: Option<PathBuf>,

    /// Do part I of N, from 0, and print it for `evenhue merge`
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// Start even if the work takes more than a day
    #[arg(long)]
    force: bool,
}

impl LongRun {
    /// Does `work` on every rank of `mpiexec`, or in this process alone.
    pub fn start(
        &self,
        source: &Source,
        common: &Common,
        mut terminal: Terminal,
        work: impl FnOnce(&mut Runner) -> Result<()>,
    ) -> Result<()> {
        let mut settings = settings(source, common);
        settings.checkpoint = self.checkpoint.clone();
        settings.shard = self.shard;
        settings.force = self.force;
        let outcome = Runner::in_cluster(settings, &mut terminal, |runner| {
            if !runner.is_leader() {
                output::mute_notices();
            }
            if runner.ranks() > 1 && source.is_standard_input() {
                return Err(Failure::usage(
                    "every rank reads the graph, so it cannot be standard input; name a file",
                ));
            }
            work(runner)
        });
        terminal.failure.map_or(outcome, Err)
    }
}

/// The threads and the memory that the options allow.
pub fn settings(source: &Source, common: &Common) -> Settings {
    let mut settings = Settings::default();
    settings.threads = common.threads;
    settings.memory = source.memory;
    settings
}

/// Prints a shard's output, or has `report` print the whole answer.
pub fn print<T>(outcome: Outcome<T>, report: impl FnOnce(T) -> Result<()>) -> Result<()> {
    match outcome {
        Outcome::Whole(answer) => report(answer),
        Outcome::Part(text) => output::print(|out| writeln!(out, "{text}")),
        Outcome::Followed => Ok(()),
    }
}
