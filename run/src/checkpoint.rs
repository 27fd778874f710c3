//! Progress that outlasts the process.

use std::borrow::Borrow;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::observer::Observer;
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

/// The state saved at `path`, if there is one. It must be of the same run as `fresh`.
pub fn read<S: Saved>(path: &Path, fresh: &S) -> Result<Option<S>> {
    let name = path.display();
    let refuse = |cause: &str| {
        Error::failed(format!(
            "{name}: {cause}. It is left untouched; remove it, or give --checkpoint another file"
        ))
    };
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Ok(metadata) if !metadata.is_file() => {
            return Err(Error::failed(format!(
                "{name} is no regular file; give --checkpoint one"
            )));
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

impl Checkpoint {
    /// Saves `state` unless the file exists, so that an unwritable one is known before any work.
    pub fn begin(path: &Path, state: &impl Saved) -> Result<Self> {
        if !path.exists() {
            write(path, state)?;
        }
        Ok(Self {
            // A link must go on pointing at the checkpoint.
            path: fs::canonicalize(path).unwrap_or_else(|_| path.into()),
            started: Instant::now(),
            due: Instant::now(),
            is_failing: false,
        })
    }

    /// Saves are due often enough to lose a tenth of the work so far, or a minute, at most.
    pub fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    /// A full disk is no reason to throw a run away, so a failure is only announced.
    pub fn save<S: Saved>(&mut self, state: &S, observer: &mut dyn Observer) {
        self.save_with::<S, _>(|| Ok(state), observer);
    }

    /// The same for a state that takes time to make, or may fail.
    pub fn save_with<S: Saved, B: Borrow<S>>(
        &mut self,
        state: impl FnOnce() -> Result<B>,
        observer: &mut dyn Observer,
    ) {
        let began = Instant::now();
        let failure = state()
            .and_then(|state| write(&self.path, state.borrow()))
            .err();
        if let Some(failure) = failure.as_ref().filter(|_| !self.is_failing) {
            observer.notice(&format!(
                "warning: {failure}; the run goes on, and the last checkpoint stands"
            ));
        }
        self.is_failing = failure.is_some();
        let pause = (self.started.elapsed() / 10).min(Duration::from_secs(60));
        self.due = Instant::now() + pause.max(began.elapsed() * 10);
    }
}

fn write<S: Saved>(path: &Path, state: &S) -> Result<()> {
    let text = Envelope::seal(S::format(), state).map_err(Error::failed)?;
    replace(path, text.as_bytes()).map_err(|error| {
        let name = path.display();
        Error::failed(format!("cannot write the checkpoint {name}: {error}"))
    })
}

/// Whenever the process dies, the file holds all of its old text or all of the new.
fn replace(path: &Path, text: &[u8]) -> io::Result<()> {
    let mut draft = path.as_os_str().to_owned();
    draft.push(format!(".{}.tmp", std::process::id()));
    let written = File::create(&draft)
        .and_then(|mut file| file.write_all(text).and_then(|()| file.sync_all()));
    written
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| _ = fs::remove_file(&draft))
}
