//! Uniform samples, in shards and through checkpoints.

use std::cell::LazyCell;
use std::ops::Range;

use evenhue_files::hint::Hint;
use evenhue_files::message;
use evenhue_graph::running::draw_patterns;
use evenhue_graph::{Copies, CopiesProgress, Match, PartialSample};
use serde::{Deserialize, Serialize};

use super::restrictions;
use crate::checkpoint::Saved;
use crate::error::{Error, Result};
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
    /// Draws `count` copies uniformly among those of all patterns, with replacement; none if there is
    /// no copy. The samples of all the shards of a run, one after another, are the sample of the whole.
    pub fn sample(&mut self, subject: &Subject, count: usize, seed: u64) -> Result<Vec<Match>> {
        let (interrupt, shard) = (self.interrupt(), self.shard());
        let searched = subject.searched(&subject.ends, false)?;
        let all = self.copies((subject, &searched), &interrupt, "sample")?;
        if self.settings.checkpoint.is_some() && all.len() > 1 {
            subject.only_pattern(message!["a sample with ", Hint::option("checkpoint")])?;
        }
        let part = shard.of(&(0..count as u64));
        self.check_memory(subject, part.end - part.start)?;
        let [copies] = all[..] else {
            let drawn = self.sample_several(&all, count, part, seed);
            self.end_work();
            return drawn.map_err(|error| self.refusal_of_copies(subject, error));
        };
        let copies = copies.seed(seed);
        let options = format!(
            "copies={count},seed={seed},{}",
            restrictions(subject, &searched)
        );
        // It hashes the whole graph, and only a checkpoint needs it.
        let identity = LazyCell::new(|| {
            Identity::without_weights(&subject.graph, &subject.patterns, &options)
        });
        let state = |partial: &PartialSample| SampleState {
            identity: identity.clone(),
            shard,
            sample: Words(partial.to_words()),
        };
        let mut partial = PartialSample::default();
        if self.settings.checkpoint.is_some() {
            let fresh = state(&partial);
            if let Some(saved) = self.saved(&fresh)? {
                partial = PartialSample::from_words(&saved.sample.0)?;
            }
            self.begin_saving(&fresh, &format!("{} copies", partial.drawn()))?;
        }
        let part = part.start as usize..part.end as usize;
        let drawn = copies.sample_part(count, part, &mut partial, |progress, partial| {
            self.save::<SampleState, _>(false, || Ok(state(partial)));
            self.observer.progress(&progress.into())
        });
        self.save::<SampleState, _>(true, || Ok(state(&partial)));
        self.end_work();
        drawn.map_err(|error| self.refusal_of_copies(subject, error))?;
        Ok(partial.into_copies())
    }

    /// Draws which pattern each copy is of, and then the copies of each pattern.
    fn sample_several(
        &mut self,
        all: &[Copies<'_>],
        count: usize,
        part: Range<u64>,
        seed: u64,
    ) -> std::result::Result<Vec<Match>, evenhue_graph::Error> {
        let observer = &mut |progress: &CopiesProgress| self.observer.progress(&progress.into());
        let patterns = draw_patterns(all, count, seed, observer)?;
        let places = part.start as usize..part.end as usize;
        let here = patterns.get(places.clone()).unwrap_or_default();
        let mut sample = vec![Match::default(); here.len()];
        for (index, copies) in (0..).zip(all).filter(|(index, _)| here.contains(index)) {
            let among = |end: usize| patterns[..end].iter().filter(|&&it| it == index).count();
            let (copies, mut partial) = (
                copies.seed(seed ^ u64::from(index + 1) << 48),
                PartialSample::default(),
            );
            let part = among(places.start)..among(places.end);
            copies.sample_part(among(count), part, &mut partial, |progress, _| {
                observer(progress)
            })?;
            let slots = sample.iter_mut().zip(here).filter(|it| *it.1 == index);
            for ((slot, _), copy) in slots.zip(partial.into_copies()) {
                *slot = copy.with_pattern_index(index);
            }
        }
        Ok(sample)
    }

    fn check_memory(&self, subject: &Subject, copies: u64) -> Result<()> {
        let saved = (self.settings.checkpoint.as_ref())
            .map_or(0, |_| 1 + subject.patterns[0].vertex_count());
        let each = BYTES_PER_COPY + BYTES_PER_SAVED_VERTEX * saved as u64;
        let needed = copies
            .saturating_mul(each)
            .saturating_add(subject.graph.bytes());
        if needed > self.memory().0 {
            let parts = message![", or draw it in parts with ", Hint::set("shard", "I/N")];
            let work = format!("a sample of {copies} copies");
            return Err(Error::memory(&work, needed, self.memory(), parts));
        }
        Ok(())
    }
}
