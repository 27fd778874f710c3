//! Uniform samples, in shards and through checkpoints.

use std::cell::LazyCell;

use evenhue_files::Bytes;
use evenhue_graph::{Match, PartialSample};
use serde::{Deserialize, Serialize};

use super::restrictions;
use crate::checkpoint::{self, Checkpoint, Saved};
use crate::error::{Error, ErrorKind, Result};
use crate::identity::Identity;
use crate::runner::Runner;
use crate::shard::Shard;
use crate::stored::Words;
use crate::subject::Subject;

/// What a copy takes, with its random stream while it is drawn.
const BYTES_PER_COPY: u64 = 256;
/// What each of a copy's vertices takes while a checkpoint is written.
const BYTES_PER_SAVED_VERTEX: u64 = 48;

#[derive(Clone, Serialize, Deserialize)]
struct SampleState {
    identity: Identity,
    shard: Shard,
    sample: Words,
}

impl Saved for SampleState {
    fn format() -> String {
        "evenhue sample checkpoint".into()
    }

    fn run(&self) -> (&Identity, Shard) {
        (&self.identity, self.shard)
    }
}

impl Runner<'_> {
    /// Draws `count` copies uniformly, with replacement; none if there is no copy. The samples of
    /// all the shards of a run, one after another, are the sample of the whole.
    pub fn sample(&mut self, subject: &Subject, count: usize, seed: u64) -> Result<Vec<Match>> {
        let (interrupt, shard) = (self.interrupt(), self.shard());
        let copies = self.copies(subject, &interrupt, "sample")?.seed(seed);
        let part = shard.of(&(0..count as u64));
        self.check_memory(subject, part.end - part.start)?;
        let options = format!("copies={count},seed={seed},{}", restrictions(subject));
        // It hashes the whole graph, and only a checkpoint needs it.
        let identity = LazyCell::new(|| {
            Identity::without_weights(&subject.graph, &subject.patterns, &options)
        });
        let state = |partial: &PartialSample| SampleState {
            identity: identity.clone(),
            shard,
            sample: Words(partial.to_words()),
        };
        let (mut partial, mut checkpoint) = (PartialSample::default(), None);
        if let Some(path) = self.settings.checkpoint.clone() {
            let fresh = state(&partial);
            if let Some(saved) = checkpoint::read(&path, &fresh)? {
                partial = PartialSample::from_words(&saved.sample.0)?;
                let (name, drawn) = (path.display(), partial.drawn());
                self.notice(format_args!("{name}: resuming after {drawn} copies"));
            }
            checkpoint = Some(Checkpoint::begin(&path, &fresh)?);
        }
        let part = part.start as usize..part.end as usize;
        let drawn = copies.sample_part(count, part, &mut partial, |progress, partial| {
            if let Some(checkpoint) = checkpoint.as_mut().filter(|it| it.is_due()) {
                checkpoint.save_with::<SampleState, _>(|| Ok(state(partial)), self.observer);
            }
            self.watch_copies(progress)
        });
        if let Some(checkpoint) = &mut checkpoint {
            checkpoint.save(&state(&partial), self.observer);
        }
        self.observer.end_progress();
        drawn?;
        Ok(partial.into_copies())
    }

    fn check_memory(&self, subject: &Subject, copies: u64) -> Result<()> {
        let saved = (self.settings.checkpoint.as_ref())
            .map_or(0, |_| 1 + subject.patterns[0].vertex_count());
        let each = BYTES_PER_COPY + BYTES_PER_SAVED_VERTEX * saved as u64;
        let needed = Bytes(
            copies
                .saturating_mul(each)
                .saturating_add(subject.graph.bytes()),
        );
        let limit = self.memory();
        if needed > limit {
            let message = format!(
                "a sample of {copies} copies needs {needed} of memory, and the limit is {limit}; raise --memory, or draw it in parts with --shard I/N"
            );
            return Err(Error::new(ErrorKind::Memory, message));
        }
        Ok(())
    }
}
