//! Progress that outlasts the process.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::job::Outline;
use crate::observer::Observer;
use crate::state::State;
use crate::stored::Envelope;

/// The state saved at `path`, if there is one. It must be of the same run as `fresh`.
pub fn read<O: Outline>(path: &Path, fresh: &State<O>) -> Result<Option<State<O>>> {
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
    let format = State::<O>::format();
    // The readers take a bare "-" for standard input.
    let saved: State<O> = Envelope::read(&Path::new(".").join(path), &format)
        .and_then(|envelope| envelope.open(&format))
        .map_err(|cause| refuse(&cause))?;
    if let Some(difference) = fresh.identity.difference(&saved.identity) {
        Err(refuse(&format!("the checkpoint was made {difference}")))
    } else if !saved.fits(fresh.totals.len()) {
        Err(refuse("the file is damaged"))
    } else if saved.shard != fresh.shard {
        Err(refuse(&format!(
            "the checkpoint was made for shard {}",
            saved.shard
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
    pub fn begin<O: Outline>(path: &Path, state: &State<O>) -> Result<Self> {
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

    /// Saves often enough to lose a tenth of the work so far, or a minute, at most.
    pub fn save_if_due<O: Outline>(&mut self, state: &State<O>, observer: &mut dyn Observer) {
        let now = Instant::now();
        if now >= self.due {
            self.save(state, observer);
            let pause = (self.started.elapsed() / 10).min(Duration::from_secs(60));
            self.due = Instant::now() + pause.max(now.elapsed() * 10);
        }
    }

    /// A full disk is no reason to throw a run away, so a failure is only announced.
    pub fn save<O: Outline>(&mut self, state: &State<O>, observer: &mut dyn Observer) {
        let failure = write(&self.path, state).err();
        if let Some(failure) = failure.as_ref().filter(|_| !self.is_failing) {
            observer.notice(&format!(
                "warning: {failure}; the run goes on, and the last checkpoint stands"
            ));
        }
        self.is_failing = failure.is_some();
    }
}

fn write<O: Outline>(path: &Path, state: &State<O>) -> Result<()> {
    let text = Envelope::seal(State::<O>::format(), state).map_err(Error::failed)?;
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
