//! `evenhue merge`, and the parts that shards print for it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use serde::{Deserialize, Serialize};

use super::report::Outline;
use super::state::State;
use super::stored::Sealed;
use crate::failure::{Failure, Result};
use crate::options::Common;

#[derive(clap::Args)]
#[command(after_help = "Example:
  evenhue count data/karate.edges --path 5 --guarantee proven --shard 0/2 --json > part-0.json
  evenhue count data/karate.edges --path 5 --guarantee proven --shard 1/2 --json > part-1.json
  evenhue merge part-0.json part-1.json")]
pub struct Arguments {
    /// The output of every shard, in any order
    #[arg(value_name = "PART", required = true, value_hint = ValueHint::FilePath)]
    parts: Vec<PathBuf>,
}

/// A finished shard. It states no count and no guarantee, since alone it has earned none.
#[derive(Serialize, Deserialize)]
pub struct Part {
    #[serde(flatten)]
    pub state: State,
    pub outline: Outline,
}

impl Sealed for Part {
    const FORMAT: &str = "evenhue shard";
}

pub fn run(Arguments { parts }: &Arguments, common: &Common) -> Result<()> {
    let [first_path, other_paths @ ..] = &parts[..] else {
        return Err(Failure::usage("name the parts to merge"));
    };
    let Part {
        state: mut whole,
        outline,
    } = open(first_path)?;
    let mut seen = BTreeMap::from([(whole.shard.index, first_path)]);
    for path in other_paths {
        let (name, part) = (path.display(), open(path)?);
        let shard = part.state.shard;
        let difference = whole
            .identity
            .difference(&part.state.identity)
            .or((part.outline != outline).then_some("for another job"))
            .or((part.state.methods != whole.methods)
                .then_some("by a release that plans it differently"))
            .or((shard.count != whole.shard.count).then_some("with another number of shards"));
        if let Some(difference) = difference {
            return Err(Failure::failed(format!(
                "{name} does not match {}: it was made {difference}; merge the parts of one run",
                first_path.display()
            )));
        }
        if let Some(twin) = seen.insert(shard.index, path) {
            return Err(Failure::failed(format!(
                "shard {shard} is repeated, in {} and {name}; give each part once",
                twin.display()
            )));
        }
        for (totals, more) in whole.totals.iter_mut().zip(&part.state.totals) {
            totals.merge(more)?;
        }
    }
    let count = whole.shard.count;
    let missing: Vec<_> = (0..count)
        .filter(|index| !seen.contains_key(index))
        .take(20)
        .map(|index| format!("{index}/{count}"))
        .collect();
    if !missing.is_empty() {
        let absent = count as usize - seen.len();
        let more = if absent > missing.len() { ", ..." } else { "" };
        return Err(Failure::failed(format!(
            "missing {absent} of the {count} parts; run --shard {}{more}",
            missing.join(", ")
        )));
    }
    outline.print(&whole, common.json)
}

fn open(path: &Path) -> Result<Part> {
    let is_whole = |Part { state, outline }: &Part| {
        state.shard.index < state.shard.count
            && [state.methods.len(), state.totals.len()] == [outline.jobs(); 2]
    };
    let part = Part::open(path).and_then(|part| {
        if is_whole(&part) {
            Ok(part)
        } else {
            Err("the file is damaged".into())
        }
    });
    part.map_err(|cause| {
        Failure::failed(format!(
            "{}: {cause}; a part is the whole output of evenhue count --shard",
            path.display()
        ))
    })
}
