//! `evenhue sample`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::ValueHint;
use evenhue_run::{Runner, Shard};

use super::table::{self, CopyTable};
use crate::failure::Result;
use crate::options::{Common, FormatOption};
use crate::progress::Terminal;
use crate::source::Source;
use crate::subject::PatternOptions;
use crate::{output, runner};

const EXAMPLES: &str = "Examples:
  evenhue sample data/karate.edges --path 10 --copies 5
  evenhue sample data/karate.edges --cycle 6 --through 33 --copies 100 --seed 7 --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Draw N copies, with replacement
    #[arg(long, value_name = "N")]
    copies: NonZeroUsize,

    /// Save progress in FILE, and resume from it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    checkpoint: Option<PathBuf>,

    /// Draw part I of N, from 0; the parts in their order are the whole sample
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    pattern: PatternOptions,

    #[command(flatten)]
    format: FormatOption,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    let form = arguments.format.form(common)?;
    let mut terminal = Terminal::default();
    let mut settings = runner::settings(&arguments.source, common);
    settings.shard = arguments.shard;
    settings.checkpoint = arguments.checkpoint.clone();
    let mut runner = Runner::new(settings, &mut terminal);
    let subject = arguments
        .pattern
        .load(&arguments.source, table::weighing(form), &runner)?;

    let copies = runner.sample(&subject, arguments.copies.get(), common.seed)?;
    if copies.is_empty() {
        output::notice(match arguments.shard {
            None => "note: the graph has no such copy, so the sample is empty",
            Some(_) => {
                "note: this part is empty: there are fewer --copies than parts, or the graph has no such copy"
            }
        });
    }
    output::print(|out| CopyTable::new(&subject, form).write(&copies, out))
}
