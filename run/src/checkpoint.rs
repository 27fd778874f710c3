//! Progress that outlasts the process.

use std::borrow::Borrow;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, UNIX_EPOCH};

use evenhue_files::hint::Hint;
use evenhue_files::message;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::runner::Runner;
use crate::shard::Shard;
use crate::stored::Envelope;

/// What a checkpoint holds.
pub trait Saved: Serialize + DeserializeOwned {
    fn format() -> String;

    /// The run that it belongs to.
    fn run(&self) -> (&Identity, Shard);

    /// Whether one that was read has the shape of `fresh`.
    fn is_like(&self, _fresh: &Self) -> bool {
        true
    }
}

fn read<S: Saved>(path: &Path, fresh: &S) -> Result<Option<S>> {
    let name = path.display();
    let refuse = |cause: &str| {
        let cause = format!("{name}: {cause}. It is left untouched; remove it, or give ");
        Error::failed(message![cause, Hint::option("checkpoint"), " another file"])
    };
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Ok(metadata) if !metadata.is_file() => {
            let cause = format!("{name} is no regular file; give ");
            return Err(Error::failed(message![
                cause,
                Hint::option("checkpoint"),
                " one"
            ]));
        }
        _ => {}
    }
    let format = S::format();
    // The readers take a bare "-" for standard input.
    let saved: S = Envelope::read(&Path::new(".").join(path), &format)
        .and_then(|envelope| envelope.open(&format))
        .map_err(|cause| refuse(&cause))?;
    let ((identity, shard), (saved_identity, saved_shard)) = (fresh.run(), saved.run());
    if let Some(difference) = identity.difference(saved_identity) {
        Err(refuse(&format!("the checkpoint was made {difference}")))
    } else if !saved.is_like(fresh) {
        Err(refuse("the file is damaged"))
    } else if saved_shard != shard {
        Err(refuse(&format!(
            "the checkpoint was made for shard {saved_shard}"
        )))
    } else {
        Ok(Some(saved))
    }
}

/// The file that a run saves itself to.
pub struct Checkpoint {
    path: PathBuf,
    started: Instant,
    due: Instant,
    is_failing: bool,
}

/// Every question saves itself by these calls, which do nothing unless a checkpoint was asked for.
impl Runner<'_> {
    /// The state that was saved, if there is one. It must be of the same run as `fresh`.
    pub(crate) fn saved<S: Saved>(&self, fresh: &S) -> Result<Option<S>> {
        (self.settings.checkpoint.as_ref()).map_or(Ok(None), |path| read(path, fresh))
    }

    /// Says that the run resumes after what is `done`. A new run saves its state at once, so that
    /// an unwritable file is known before any work.
    pub(crate) fn begin_saving<S: Saved>(&mut self, state: &S, done: &str) -> Result<()> {
        let Some(named) = self.settings.checkpoint.clone() else {
            return Ok(());
        };
        let path = behind_links(&named);
        match path.exists() {
            true => self.notice(format_args!("{}: resuming after {done}", named.display())),
            false => write(&path, state)?,
        }
        self.checkpoint = Some(Checkpoint {
            path,
            started: Instant::now(),
            due: Instant::now(),
            is_failing: false,
        });
        Ok(())
    }

    /// Saves if that `is_last`, or due: often enough to lose a tenth of the work so far, or a
    /// minute, at most. A full disk is no reason to throw a run away, so a failure is only announced.
    pub(crate) fn save<S: Saved, B: Borrow<S>>(
        &mut self,
        is_last: bool,
        state: impl FnOnce() -> Result<B>,
    ) {
        let is_due = |checkpoint: &&mut Checkpoint| is_last || Instant::now() >= checkpoint.due;
        let Some(checkpoint) = self.checkpoint.as_mut().filter(is_due) else {
            return;
        };
        let began = Instant::now();
        let failure = (state().and_then(|state| write(&checkpoint.path, state.borrow()))).err();
        let was_failing = std::mem::replace(&mut checkpoint.is_failing, failure.is_some());
        let pause = (checkpoint.started.elapsed() / 10).min(Duration::from_secs(60));
        checkpoint.due = Instant::now() + pause.max(began.elapsed() * 10);
        if let Some(failure) = failure.filter(|_| !was_failing) {
            self.notice(format_args!(
                "warning: {failure}; the run goes on, and the last checkpoint stands"
            ));
        }
    }

    /// Ends the saving and the progress of a run, however that ended.
    pub(crate) fn end_work(&mut self) {
        self.checkpoint = None;
        self.observer.end_progress();
    }
}

/// A link must go on pointing at the checkpoint, even one that is yet to be made.
fn behind_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let target = |link: &PathBuf| Some(link.with_file_name(fs::read_link(link).ok()?));
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let chain = std::iter::successors(Some(absolute), target).take(MOST_LINKS);
    chain.last().unwrap_or_else(|| path.into())
}

fn write<S: Saved>(path: &Path, state: &S) -> Result<()> {
    let text = Envelope::seal(S::format(), state)?;
    replace(path, text.as_bytes()).map_err(|error| {
        let name = path.display();
        Error::failed(format!("cannot write the checkpoint {name}: {error}"))
    })
}

/// Whenever the process or the machine dies, the file holds all of its old text or all of the new.
fn replace(path: &Path, text: &[u8]) -> io::Result<()> {
    // Processes on two machines can have one id.
    let moment = UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos();
    let mut draft = path.as_os_str().to_owned();
    draft.push(format!(".{}.{moment}.tmp", std::process::id()));
    let mut file = File::create_new(&draft)?;
    // Some file systems have no modes, and some cannot sync a folder.
    if let Ok(old) = fs::metadata(path) {
        _ = file.set_permissions(old.permissions());
    }
    let written = file.write_all(text).and_then(|()| file.sync_all());
    drop(file);
    (written.and_then(|()| fs::rename(&draft, path)))
        .inspect_err(|_| _ = fs::remove_file(&draft))?;
    _ = File::open(path.with_file_name(".")).and_then(|folder| folder.sync_all());
    Ok(())
}
