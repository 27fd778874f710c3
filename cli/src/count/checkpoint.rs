//! `--checkpoint`: progress that outlasts the process.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::state::State;
use super::stored::Sealed;
use crate::failure::{Failure, Result};
use crate::output;

pub struct Checkpoint {
    path: PathBuf,
    started: Instant,
    due: Instant,
    is_failing: bool,
}

impl Checkpoint {
    /// Replaces a fresh `state` by the saved one, if there is one. Otherwise saves it, so that an
    /// unwritable file is known before any work.
    pub fn open(path: &Path, state: &mut State) -> Result<Self> {
        let name = path.display();
        let refuse = |cause: &str| {
            Failure::failed(format!(
                "{name}: {cause}. It is left untouched; remove it, or give --checkpoint another file"
            ))
        };
        match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => write(path, state)?,
            Ok(metadata) if !metadata.is_file() => {
                return Err(Failure::failed(format!(
                    "{name} is no regular file; give --checkpoint one"
                )));
            }
            _ => {
                let saved = State::open(path).map_err(|cause| refuse(&cause))?;
                if let Some(difference) = state.identity.difference(&saved.identity) {
                    return Err(refuse(&format!("the checkpoint was made {difference}")));
                }
                if [saved.methods.len(), saved.totals.len()] != [state.totals.len(); 2] {
                    return Err(refuse("the file is damaged"));
                }
                if saved.shard != state.shard {
                    return Err(refuse(&format!(
                        "the checkpoint was made for shard {}",
                        saved.shard
                    )));
                }
                let done: u64 = saved
                    .totals
                    .iter()
                    .map(|totals| totals.tally.members())
                    .sum();
                output::notice(format_args!("{name}: resuming after {done} members"));
                *state = saved;
            }
        }
        // A link must go on pointing at the checkpoint.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        Ok(Self {
            path,
            started: Instant::now(),
            due: Instant::now(),
            is_failing: false,
        })
    }

    /// Saves often enough to lose a tenth of the work so far, or a minute, at most.
    pub fn save_if_due(&mut self, state: &State) {
        let now = Instant::now();
        if now >= self.due {
            self.save(state);
            let pause = (self.started.elapsed() / 10).min(Duration::from_secs(60));
            self.due = Instant::now() + pause.max(now.elapsed() * 10);
        }
    }

    /// A full disk is no reason to throw a run away, so a failure is only announced.
    pub fn save(&mut self, state: &State) {
        let failure = write(&self.path, state).err();
        if let Some(failure) = failure.as_ref().filter(|_| !self.is_failing) {
            output::notice(format_args!(
                "warning: {failure}; the run goes on, and the last checkpoint stands"
            ));
        }
        self.is_failing = failure.is_some();
    }
}

fn write(path: &Path, state: &State) -> Result<()> {
    let text = serde_json::to_vec(&state.seal()?).map_err(Failure::failed)?;
    replace(path, &text).map_err(|error| {
        Failure::failed(format!(
            "cannot write the checkpoint {}: {error}",
            path.display()
        ))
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
