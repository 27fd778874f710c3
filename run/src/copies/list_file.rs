//! A list in a file, which a checkpoint lets stop and resume.
//!
//! The checkpoint holds the length of the file at the end of some unit of work. A run that resumes
//! cuts the file back to that, so each copy is in it once however the last run ended.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::ControlFlow;
use std::path::Path;

use evenhue_files::hint::Hint;
use evenhue_files::message;
use evenhue_graph::{Bookmark, CopiesProgress, Match};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::restrictions;
use crate::checkpoint::Saved;
use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::runner::Runner;
use crate::shard::Shard;
use crate::stored::Words;
use crate::subject::Subject;

/// A file is recognized by this many bytes before the saved length.
const ENDING_BYTES: u64 = 1 << 16;

/// How a list is written.
pub trait ListForm {
    /// A word for the form. A checkpoint resumes only in the same one.
    fn name(&self) -> &str;

    /// Writes a copy that has `earlier` ones before it, and with the first any heading.
    fn row(&self, earlier: u64, copy: &Match, out: &mut dyn Write) -> io::Result<()>;

    /// Writes what follows the last of so many copies.
    fn end(&self, copies: u64, out: &mut dyn Write) -> io::Result<()>;
}

#[derive(Clone, Serialize, Deserialize)]
struct ListState {
    identity: Identity,
    shard: Shard,
    /// Where the list stands, unless at its start, and the copies and bytes before that.
    bookmark: Option<Words>,
    /// The pattern that the bookmark is in.
    #[serde(default, skip_serializing_if = "is_zero")]
    pattern: usize,
    copies: u64,
    bytes: u64,
    /// The hash of the last of those bytes.
    ending: String,
}

fn is_zero(index: &usize) -> bool {
    *index == 0
}

impl Saved for ListState {
    fn format() -> String {
        "evenhue list checkpoint".into()
    }

    fn run(&self) -> (&Identity, Shard) {
        (&self.identity, self.shard)
    }
}

impl Runner<'_> {
    /// Like [`list`](Self::list), into the file at `path`, which it replaces. With a checkpoint, a
    /// run that was stopped goes on to the same file as one that was not.
    pub fn list_to_file(
        &mut self,
        subject: &Subject,
        limit: Option<u64>,
        path: &Path,
        form: &dyn ListForm,
    ) -> Result<u64> {
        let (interrupt, searched) = (self.interrupt(), subject.searched(&subject.ends, false)?);
        let copies = self.copies((subject, &searched), &interrupt, "list")?;
        let (name, restrictions) = (form.name(), restrictions(subject, &searched));
        let options = format!("form={name},limit={limit:?},{restrictions}");
        let fresh = |shard| ListState {
            identity: Identity::new(&subject.graph, &subject.patterns, &options),
            shard,
            bookmark: None,
            pattern: 0,
            copies: 0,
            bytes: 0,
            ending: hash(&[]),
        };
        let saves = self.settings.checkpoint.is_some();
        let first = saves
            .then(|| self.begin_list(fresh(self.shard()), path))
            .transpose()?;
        let first = first.as_ref();
        let (mut rest, pattern) = (copies.clone(), first.map_or(0, |first| first.pattern));
        if let Some(words) = first.and_then(|first| first.bookmark.as_ref()) {
            let begun = rest
                .get_mut(pattern)
                .ok_or(evenhue_graph::Error::DamagedSummary)?;
            *begun = begun.after(Bookmark::from_words(&words.0)?);
        }
        self.announce_list(subject, &copies, limit)?;
        let cannot_write =
            |error| Error::failed(format!("cannot write {}: {error}", path.display()));
        let file = open(path, first).map_err(cannot_write)?;
        let out = RefCell::new(BufWriter::with_capacity(1 << 16, file));

        let (mut listed, mut written) = (first.map_or(0, |first| first.copies), Ok(()));
        let left = limit.map(|limit| limit.saturating_sub(listed));
        let visit = &mut |copy: &Match| {
            written = form.row(listed, copy, &mut *out.borrow_mut());
            listed += 1;
            written
                .as_ref()
                .map_or(ControlFlow::Break(()), |()| ControlFlow::Continue(()))
        };
        let save = &mut |runner: &mut Self, pattern: usize, progress: &CopiesProgress| {
            if let Some(first) = first.filter(|_| progress.bookmark.is_some()) {
                let state = || {
                    first
                        .after(pattern, progress, &mut out.borrow_mut())
                        .map_err(cannot_write)
                };
                let is_last = progress.done == progress.total && pattern + 1 == copies.len();
                runner.save::<ListState, _>(is_last, state);
            }
        };
        self.list_shard(subject, (pattern, &rest), left, visit, save)?;
        let out = &mut out.into_inner();
        (written
            .and_then(|()| form.end(listed, out))
            .and_then(|()| out.flush()))
        .map_err(cannot_write)?;
        Ok(listed)
    }

    /// The checkpoint's state if the file at `output` still fits it, or else `fresh`.
    fn begin_list(&mut self, fresh: ListState, output: &Path) -> Result<ListState> {
        let (name, [checkpoint, option]) =
            (output.display(), ["checkpoint", "output"].map(Hint::option));
        if output.exists() && !output.is_file() {
            let cause = format!("{name} is no regular file; with ");
            return Err(Error::usage(message![
                cause, checkpoint, ", give ", option, " one"
            ]));
        }
        let state = self.saved(&fresh)?.unwrap_or(fresh);
        let is_there = || {
            let ending = File::open(output).and_then(|file| ending(&file, state.bytes));
            ending.is_ok_and(|ending| ending == state.ending)
        };
        let listed = format!("{} copies", state.copies);
        if state.bytes > 0 && !is_there() {
            let cause = format!(
                "{name} does not hold the {listed} that the checkpoint has listed. Both are left untouched; give "
            );
            let advice = " the file of that run, or remove the checkpoint";
            return Err(Error::failed(message![cause, option, advice]));
        }
        self.begin_saving(&state, &listed).map(|()| state)
    }
}

impl ListState {
    /// The state of a run that began at this one. The file reaches the disk before its checkpoint.
    fn after(
        &self,
        pattern: usize,
        progress: &CopiesProgress,
        out: &mut BufWriter<File>,
    ) -> io::Result<Self> {
        let bytes = out.stream_position()?;
        out.get_ref().sync_data()?;
        let ending = ending(out.get_ref(), bytes);
        out.seek(SeekFrom::Start(bytes))?;
        Ok(Self {
            bookmark: progress.bookmark.map(|bookmark| Words(bookmark.to_words())),
            pattern,
            copies: self.copies + progress.copies,
            bytes,
            ending: ending?,
            ..self.clone()
        })
    }
}

/// Opens the file at the end of what a checkpoint's `state` has listed, or else empty.
fn open(path: &Path, state: Option<&ListState>) -> io::Result<File> {
    let Some(state) = state else {
        return File::create(path);
    };
    let mut file = (File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false))
    .open(path)?;
    file.set_len(state.bytes)?;
    file.seek(SeekFrom::End(0))?;
    Ok(file)
}

/// The hash of what `file` holds just before `length`.
fn ending(mut file: &File, length: u64) -> io::Result<String> {
    let mut bytes = vec![0; length.min(ENDING_BYTES) as usize];
    file.seek(SeekFrom::Start(length - bytes.len() as u64))?;
    file.read_exact(&mut bytes)?;
    Ok(hash(&bytes))
}

fn hash(bytes: &[u8]) -> String {
    format!("{:016x}", xxh3_64(bytes))
}
