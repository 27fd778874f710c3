//! The options that decide a census's answer.

use evenhue::Guarantee;
use evenhue_graph::{CensusOptions, Direction};

use crate::error::Result;

/// What is wanted of a census. Each field is the option of [`CensusOptions`] that has its name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CensusRequest {
    /// The vertices of each pattern.
    pub k: usize,
    /// Counts only the trees.
    pub trees: bool,
    /// Counts only the induced copies.
    pub induced: bool,
    /// Also counts each vertex's orbits.
    pub per_vertex: bool,
    /// How the answer must be known. The default is exact if that is quick, and else sampled.
    pub guarantee: Option<Guarantee>,
    /// The widest interval, as (high − low) / (high + low).
    pub epsilon: Option<f64>,
    /// The chance that all intervals hold.
    pub confidence: Option<f64>,
    /// Samples, and stops after this many draws.
    pub samples: Option<u64>,
    /// The seed of every random choice.
    pub seed: u64,
}

impl CensusRequest {
    /// The copies of every connected pattern of `k` vertices.
    pub fn new(k: usize) -> Self {
        Self {
            k,
            trees: false,
            induced: false,
            per_vertex: false,
            guarantee: None,
            epsilon: None,
            confidence: None,
            samples: None,
            seed: 0,
        }
    }

    /// Refuses options that suit no graph. It can come before reading one.
    pub fn check(&self) -> Result<()> {
        // A directed graph allows less.
        Ok(self.options().check(Direction::Undirected)?)
    }

    /// The text that stored runs are tied to. A new option joins in only when it is given.
    pub(super) fn spelled_out(&self) -> String {
        let flag = |is_given: bool| is_given.then(String::new);
        let options = [
            ("k", Some(self.k.to_string())),
            ("seed", Some(self.seed.to_string())),
            ("trees", flag(self.trees)),
            ("induced", flag(self.induced)),
            ("per-vertex", flag(self.per_vertex)),
            ("guarantee", self.guarantee.map(|value| value.to_string())),
            ("epsilon", self.epsilon.map(|value| value.to_string())),
            ("confidence", self.confidence.map(|value| value.to_string())),
            ("samples", self.samples.map(|value| value.to_string())),
        ];
        (options.into_iter())
            .filter_map(|(name, value)| Some(format!("{name}={},", value?)))
            .collect()
    }

    pub(super) fn options(&self) -> CensusOptions {
        let mut options = (CensusOptions::new(self.k).trees(self.trees))
            .induced(self.induced)
            .per_vertex(self.per_vertex)
            .seed(self.seed);
        options = self
            .guarantee
            .map_or(options, |value| options.guarantee(value));
        options = self.epsilon.map_or(options, |value| options.epsilon(value));
        options = self
            .confidence
            .map_or(options, |value| options.confidence(value));
        self.samples.map_or(options, |value| options.samples(value))
    }
}
