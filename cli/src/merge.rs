//! `evenhue merge`.

use std::path::PathBuf;

use clap::ValueHint;
use evenhue_run::Parts;

use crate::failure::Result;
use crate::options::{Common, FormatOption};
use crate::{census, count, motifs};

#[derive(clap::Args)]
#[command(after_help = "Example:
  evenhue count data/karate.edges --path 5 --guarantee proven --shard 0/2 --json > part-0.json
  evenhue count data/karate.edges --path 5 --guarantee proven --shard 1/2 --json > part-1.json
  evenhue merge part-0.json part-1.json")]
pub struct Arguments {
    /// The output of every shard, in any order
    #[arg(value_name = "PART", required = true, value_hint = ValueHint::FilePath)]
    parts: Vec<PathBuf>,

    /// Allow the normal approximation, in parts that an earlier release planned for it
    #[arg(long)]
    asymptotic: bool,

    #[command(flatten)]
    format: FormatOption,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    let form = arguments.format.form(common)?;
    let parts = Parts::open(&arguments.parts)?;
    if parts.are_census() {
        return census::print(&parts.merge_census()?, form);
    } else if parts.are_motifs() {
        return motifs::print(&parts.merge_motifs()?, form);
    }
    let counts = if arguments.asymptotic {
        parts.merge_asymptotic_counts()
    } else {
        parts.merge_counts()
    };
    count::report::print(&counts?, form)
}
