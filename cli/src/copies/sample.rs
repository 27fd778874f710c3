//! `evenhue sample`.

use std::num::NonZeroUsize;

use evenhue_run::Runner;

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

    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    pattern: PatternOptions,

    #[command(flatten)]
    format: FormatOption,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    arguments.pattern.check_one_size("sample")?;
    let form = arguments.format.form(common)?;
    let mut terminal = Terminal::default();
    let mut runner = Runner::new(runner::settings(&arguments.source, common), &mut terminal);
    let subject = arguments
        .pattern
        .load(&arguments.source, table::weighing(form), &runner)?;

    let copies = runner.sample(&subject, arguments.copies.get(), common.seed)?;
    if copies.is_empty() {
        output::notice("note: the graph has no such copy, so the sample is empty");
    }
    output::print(|out| CopyTable::new(&subject, form).write(&copies, out))
}
