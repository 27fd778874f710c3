//! `evenhue list`.

use std::io::{IsTerminal, stdout};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use evenhue_run::{ListForm, Runner, Shard, Subject};

use super::table::{self, CopyTable};
use crate::failure::{Failure, Result};
use crate::options::{Common, FormatOption};
use crate::progress::Terminal;
use crate::source::Source;
use crate::subject::PatternOptions;
use crate::{output, runner};

const EXAMPLES: &str = "Examples:
  evenhue list data/karate.edges --cycle 5 --induced
  evenhue list data/karate.edges --path 4 --through 0,1 --limit 10 --format tsv
  evenhue list payments.csv --directed --cycle 6 --shard 0/100 > cycles-0.txt
  evenhue list payments.csv --directed --cycle 8 --output cycles.txt --checkpoint saved";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Stop after N copies
    #[arg(long, value_name = "N")]
    limit: Option<u64>,

    /// Write the list to FILE, in place of standard output
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// Save progress in FILE, and resume from it; needs --output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    checkpoint: Option<PathBuf>,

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
    arguments.check_files()?;
    let form = arguments.format.form(common)?;
    let mut settings = runner::settings(&arguments.source, common);
    settings.shard = arguments.shard;
    settings.checkpoint = arguments.checkpoint.clone();
    // A bar would be drawn among the copies.
    let mut terminal = if arguments.output().is_none() && stdout().is_terminal() {
        Terminal::without_bar()
    } else {
        Terminal::default()
    };
    let mut runner = Runner::new(settings, &mut terminal);
    let subject = arguments
        .pattern
        .load(&arguments.source, table::weighing(form), &runner)?;

    let table = CopyTable::new(&subject, form);
    let listed = match arguments.output() {
        Some(path) => runner.list_to_file(&subject, arguments.limit, path, &table)?,
        None => print(&mut runner, &subject, arguments.limit, &table)?,
    };
    let (noun, sizes, condition) = (subject.noun(), subject.sizes(), subject.condition());
    let ending = if Some(listed) == arguments.limit {
        ", which is the limit"
    } else {
        ""
    };
    output::notice(format_args!(
        "{noun} of {sizes}{condition}: {listed} listed{ending}"
    ));
    Ok(())
}

fn print(
    runner: &mut Runner,
    subject: &Subject,
    limit: Option<u64>,
    table: &CopyTable,
) -> Result<u64> {
    let mut listed = Ok(0);
    output::print(|out| {
        let (mut rows, mut written) = (0, Ok(()));
        listed = runner.list(subject, limit, &mut |copy| {
            written = table.row(rows, copy, out);
            rows += 1;
            written
                .as_ref()
                .map_or(ControlFlow::Break(()), |()| ControlFlow::Continue(()))
        });
        written?;
        // A list that failed must not look whole.
        listed.as_ref().map_or(Ok(()), |_| table.end(rows, out))
    })?;
    Ok(listed?)
}

impl Arguments {
    fn output(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|&path| path != Path::new("-"))
    }

    /// Refuses, before the graph is read, an output that is missing or would replace another file of the run.
    fn check_files(&self) -> Result<()> {
        let Some(output) = self.output() else {
            return self.checkpoint.as_ref().map_or(Ok(()), |_| {
                Err(Failure::usage(
                    "--checkpoint needs --output FILE, since a list that resumes must cut off the lines that came after its last save",
                ))
            });
        };
        let inputs = [Some(&self.source.path), self.checkpoint.as_ref()]
            .into_iter()
            .flatten()
            .map(PathBuf::as_path);
        match inputs
            .chain(self.pattern.files())
            .find(|input| is_same_file(input, output))
        {
            Some(input) => Err(Failure::usage(format!(
                "the list would replace {}; give --output another file",
                input.display()
            ))),
            None => Ok(()),
        }
    }
}

fn is_same_file(input: &Path, output: &Path) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        let input = if input == Path::new("-") {
            Path::new("/dev/stdin")
        } else {
            input
        };
        if let (Ok(input), Ok(output)) = (input.metadata(), output.metadata()) {
            return input.is_file() && (input.dev(), input.ino()) == (output.dev(), output.ino());
        }
    }
    resolved(input) == resolved(output)
}

/// The path without links, even if the file does not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path)
}
