//! What ties a checkpoint, a shard or a rank to one run.

use evenhue_graph::{CountJob, CountOptions};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use crate::subject::Subject;

/// Threads, memory and file names are no part of it, since they never change an answer.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    /// Another release may plan the same arguments differently.
    release: String,
    graph: String,
    job: String,
}

impl Identity {
    /// `options` are those that decide the answer, without threads or a memory limit.
    pub fn new(
        Subject { file, patterns }: &Subject,
        options: &CountOptions,
        jobs: &[CountJob],
    ) -> Self {
        let graph = file.graph.graph();
        let mut hasher = Xxh3::new();
        add_text(&mut hasher, &format!("{:?}", graph.direction()));
        for numbers in [graph.offsets(), graph.targets()] {
            add_numbers(&mut hasher, numbers, u32::to_le_bytes);
        }
        file.names
            .iter()
            .for_each(|name| add_text(&mut hasher, name));
        let graph_hash = format!("{:032x}", hasher.digest128());

        // Weights and labels are in the graph only as far as the arguments ask for them.
        add_numbers(
            &mut hasher,
            graph.labels().unwrap_or_default(),
            u32::to_le_bytes,
        );
        if let Some(weights) = graph.weights() {
            add_numbers(&mut hasher, weights, i64::to_le_bytes);
            hasher.update(&file.places.to_le_bytes());
        }
        add_text(&mut hasher, &format!("{options:?} {patterns:?}"));
        for job in jobs {
            add_text(
                &mut hasher,
                &job.family().map_or(String::new(), ToString::to_string),
            );
            add_numbers(&mut hasher, &job.summary().to_words(), u64::to_le_bytes);
        }
        Self {
            release: env!("CARGO_PKG_VERSION").into(),
            graph: graph_hash,
            job: format!("{:032x}", hasher.digest128()),
        }
    }

    /// How `other` differs, as in "it was made ...".
    pub fn difference(&self, other: &Self) -> Option<&'static str> {
        if self.release != other.release {
            Some("by another release of evenhue")
        } else if self.graph != other.graph {
            Some("for another graph")
        } else {
            (self.job != other.job).then_some("with other arguments, weights or labels")
        }
    }
}

fn add_text(hasher: &mut Xxh3, text: &str) {
    hasher.update(text.as_bytes());
    // No text holds this byte.
    hasher.update(&[0xff]);
}

fn add_numbers<T: Copy, const N: usize>(
    hasher: &mut Xxh3,
    numbers: &[T],
    to_bytes: impl Fn(T) -> [u8; N],
) {
    hasher.update(&(numbers.len() as u64).to_le_bytes());
    for chunk in numbers.chunks(4096) {
        hasher.update(
            chunk
                .iter()
                .map(|&number| to_bytes(number))
                .collect::<Vec<_>>()
                .as_flattened(),
        );
    }
}
