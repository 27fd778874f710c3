//! The graph crate's counts as C's.

use evenhue_graph::Count;

pub use crate::number::*;

impl evenhue_count_interval {
    pub(crate) fn new(counts: [Count; 3]) -> Self {
        let [low, estimate, high] = counts.map(|count| evenhue_count {
            words: count.to_words(),
        });
        Self {
            low,
            estimate,
            high,
        }
    }
}
