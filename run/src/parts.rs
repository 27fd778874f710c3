//! Joins the outputs of shards.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use evenhue_files::hint::Hint;
use evenhue_files::message;

use crate::error::{Error, Result};
use crate::job::{Outline, Totals};
use crate::state::Part;
use crate::stored::Envelope;

/// The files that the shards of one run wrote, in any order. They are read one at a time.
pub struct Parts<'a> {
    first: Envelope,
    first_path: &'a Path,
    other_paths: &'a [PathBuf],
}

impl<'a> Parts<'a> {
    /// Reads the first file, to learn what kind of run it is from.
    pub fn open(paths: &'a [PathBuf]) -> Result<Self> {
        let [first_path, other_paths @ ..] = paths else {
            return Err(Error::usage("name the parts to merge"));
        };
        Ok(Self {
            first: read(first_path)?,
            first_path,
            other_paths,
        })
    }

    pub(crate) fn are<O: Outline>(&self) -> bool {
        self.first.format == Part::<O>::format()
    }

    /// Fails unless the files are all the parts of one run, each once.
    pub(crate) fn merge<O: Outline>(self) -> Result<O::Answer> {
        self.merge_with::<O>(|_| Ok(()))
    }

    /// Like [`merge`](Self::merge), with `amend` applied to every plan first.
    pub(crate) fn merge_with<O: Outline>(
        self,
        amend: fn(&mut O::Plan) -> Result<()>,
    ) -> Result<O::Answer> {
        let open = |envelope, path| {
            let mut part = open::<O>(envelope, path)?;
            part.state
                .plans
                .iter_mut()
                .try_for_each(amend)
                .map(|()| part)
        };
        let mut whole = open(self.first, self.first_path)?;
        let mut seen = BTreeMap::from([(whole.state.shard.index, self.first_path)]);
        for path in self.other_paths {
            let (name, part) = (path.display(), open(read(path)?, path)?);
            if let Some(difference) = difference(&whole, &part) {
                return Err(Error::failed(format!(
                    "{name} does not match {}: it was made {difference}; merge the parts of one run",
                    self.first_path.display()
                )));
            }
            let shard = part.state.shard;
            if let Some(twin) = seen.insert(shard.index, path) {
                return Err(Error::failed(format!(
                    "shard {shard} is repeated, in {} and {name}; give each part once",
                    twin.display()
                )));
            }
            for (totals, more) in whole.state.totals.iter_mut().zip(&part.state.totals) {
                totals.add(more)?;
            }
        }
        check_none_missing(&seen, whole.state.shard.count)?;
        whole.outline.finish(whole.state.plans, whole.state.totals)
    }
}

/// How `other` differs from `first`, as in "it was made ...".
fn difference<O: Outline>(first: &Part<O>, other: &Part<O>) -> Option<&'static str> {
    let (one, two) = (&first.state, &other.state);
    (one.identity.difference(&two.identity))
        .or((first.outline != other.outline).then_some("for another job"))
        .or((one.plans != two.plans)
            .then_some("with another plan, as by another release, memory limit or choice of the normal approximation"))
        .or((one.shard.count != two.shard.count).then_some("with another number of shards"))
}

fn check_none_missing(seen: &BTreeMap<u32, &Path>, count: u32) -> Result<()> {
    let missing: Vec<_> = (0..count)
        .filter(|index| !seen.contains_key(index))
        .take(20)
        .map(|index| format!("{index}/{count}"))
        .collect();
    if missing.is_empty() {
        return Ok(());
    }
    let absent = count as usize - seen.len();
    let more = if absent > missing.len() { ", ..." } else { "" };
    let shards = Hint::set("shard", missing.join(", "));
    Err(Error::failed(message![
        format!("missing {absent} of the {count} parts; run "),
        shards,
        more
    ]))
}

fn read(path: &Path) -> Result<Envelope> {
    Envelope::read(path, "evenhue shard").map_err(|cause| refuse(path, &cause))
}

fn open<O: Outline>(envelope: Envelope, path: &Path) -> Result<Part<O>> {
    match envelope.open::<Part<O>>(&Part::<O>::format()) {
        Ok(part) if part.state.fits(part.outline.jobs()) => Ok(part),
        Ok(_) => Err(refuse(path, "the file is damaged")),
        Err(cause) => Err(refuse(path, &cause)),
    }
}

fn refuse(path: &Path, cause: &str) -> Error {
    let words = format!(
        "{}: {cause}; a part is the whole output of a run with ",
        path.display()
    );
    Error::failed(message![words, Hint::option("shard")])
}
