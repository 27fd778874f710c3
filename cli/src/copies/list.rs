//! `evenhue list`.

use std::io::{IsTerminal, stdout};
use std::ops::ControlFlow;

use evenhue_run::{Runner, Shard};

use super::table::{self, CopyTable};
use crate::failure::Result;
use crate::options::{Common, FormatOption};
use crate::progress::Terminal;
use crate::source::Source;
use crate::subject::PatternOptions;
use crate::{output, runner};

const EXAMPLES: &str = "Examples:
  evenhue list data/karate.edges --cycle 5 --induced
  evenhue list data/karate.edges --path 4 --through 0,1 --limit 10 --format tsv
  evenhue list payments.csv --directed --cycle 6 --shard 0/100 > cycles-0.txt";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Stop after N copies
    #[arg(long, value_name = "N")]
    limit: Option<u64>,

    /// List part I of N, from 0; the parts together hold each copy once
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
    arguments.pattern.check_one_size("list")?;
    let form = arguments.format.form(common)?;
    let mut settings = runner::settings(&arguments.source, common);
    settings.shard = arguments.shard;
    // A bar would be drawn among the copies.
    let mut terminal = if stdout().is_terminal() {
        Terminal::without_bar()
    } else {
        Terminal::default()
    };
    let mut runner = Runner::new(settings, &mut terminal);
    let subject = arguments
        .pattern
        .load(&arguments.source, table::weighing(form), &runner)?;

    let (mut table, mut listed) = (CopyTable::new(&subject, form), Ok(0));
    output::print(|out| {
        let mut written = Ok(());
        listed = runner.list(&subject, arguments.limit, &mut |copy| {
            written = table.row(copy, out);
            match written {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        });
        written?;
        // A list that failed must not look whole.
        listed.as_ref().map_or(Ok(()), |_| table.end(out))
    })?;
    let listed = listed?;
    let (noun, k, condition) = (
        subject.noun(),
        subject.patterns()[0].vertex_count(),
        subject.condition(),
    );
    let ending = if Some(listed) == arguments.limit {
        ", which is the limit"
    } else {
        ""
    };
    output::notice(format_args!(
        "{noun} of {k} vertices{condition}: {listed} listed{ending}"
    ));
    Ok(())
}
