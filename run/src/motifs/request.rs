//! The options of null graphs and of motifs, each listed once.

#![deny(unused_variables)]

use std::fmt;

use evenhue::Guarantee;
use evenhue_files::hint::Hint;
use evenhue_files::message;
use evenhue_graph::GraphRequest;

use crate::error::{Error, Result};
use crate::option::{Request, RequestOption as Opt, above_zero};
use crate::request::{named, own};

/// What each vertex keeps in the null graphs of a directed graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// Its degrees, and its number of mutual edges.
    Mutual,
    /// Its degrees alone.
    Degrees,
}

impl fmt::Display for Keep {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Mutual => "mutual",
            Self::Degrees => "degrees",
        })
    }
}

/// How null graphs are made.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ShuffleRequest {
    /// What each vertex keeps. The default is [`Keep::Mutual`].
    pub keep: Option<Keep>,
    /// The swaps to try for each edge. The default is 10.
    pub swaps: Option<u64>,
    /// Also keeps the labels at each edge's ends. Motifs then have labels.
    pub labeled: bool,
    /// The seed of every random choice.
    pub seed: u64,
}

impl ShuffleRequest {
    pub(super) fn swaps(&self) -> u64 {
        self.swaps.unwrap_or(10)
    }
}

impl Request for ShuffleRequest {
    fn blank() -> Self {
        Self::default()
    }

    #[rustfmt::skip]
    fn table(&mut self) -> Vec<Opt<'_>> {
        let Self { keep, swaps, labeled, seed } = self;
        let kept = vec![
            (Keep::Mutual, "mutual", "Its degrees, and its number of mutual edges"),
            (Keep::Degrees, "degrees", "Its degrees alone"),
        ];
        vec![
            Opt::word("keep", keep, "The same as mutual", kept, own)
                .help("What each vertex of a directed graph keeps"),
            Opt::value("swaps", "N", swaps, above_zero, own).help("Try N swaps for each edge [default: 10]"),
            Opt::switch("labeled", labeled, own).help("Use the labels that the graph's own file gives its vertices"),
            Opt::always("seed", "S", seed, GraphRequest::seed),
        ]
    }
}

/// What is wanted of a comparison with null graphs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MotifsRequest {
    /// The vertices of each pattern.
    pub k: usize,
    /// The number of null graphs. The default is 1,000.
    pub nulls: Option<u64>,
    /// Whether each census is exact or sampled. The default is exact unless that is far slower.
    pub guarantee: Option<Guarantee>,
    /// Samples each census with this many draws.
    pub samples: Option<u64>,
    /// How the null graphs are made.
    pub shuffle: ShuffleRequest,
}

impl Request for MotifsRequest {
    fn blank() -> Self {
        Self::new(0)
    }

    #[rustfmt::skip]
    fn table(&mut self) -> Vec<Opt<'_>> {
        let Self { k, nulls, guarantee, samples, shuffle } = self;
        let guarantees = named([
            (Guarantee::Exact, "Every count is exact"),
            (Guarantee::Sampled, "Every count is estimated; the p-values stay true"),
        ]);
        let mut table = vec![
            Opt::always("k", "K", k, own).help("The vertices of each pattern: up to 8, or 6 if directed"),
            Opt::value("nulls", "N", nulls, above_zero, own).help("The number of null graphs [default: 1000]"),
            Opt::word("guarantee", guarantee, "Exact, unless that is slow and sampling far quicker", guarantees, GraphRequest::guarantee)
                .help("How the counts are known"),
            Opt::value("samples", "N", samples, above_zero, own).help("Estimate each census from N draws"),
        ];
        table.extend(shuffle.table());
        table
    }
}

impl MotifsRequest {
    /// The patterns of `k` vertices, with the default null graphs.
    pub fn new(k: usize) -> Self {
        Self {
            k,
            nulls: None,
            guarantee: None,
            samples: None,
            shuffle: ShuffleRequest::default(),
        }
    }

    /// Refuses options that suit no graph. It can come before reading one.
    pub fn check(&self) -> Result<()> {
        if self.nulls == Some(0) || self.shuffle.swaps == Some(0) {
            let [nulls, swaps] = ["nulls", "swaps"].map(Hint::option);
            return Err(Error::usage(message![
                nulls,
                " and ",
                swaps,
                " must be at least 1"
            ]));
        } else if matches!(
            self.guarantee,
            Some(Guarantee::Proven | Guarantee::Universal)
        ) {
            let cause = "the counts of motifs are exact or sampled; pass ";
            return Err(Error::usage(message![
                cause,
                Hint::set("guarantee", "exact")
            ]));
        }
        let mut census = crate::request::CensusRequest::new(self.k);
        (census.induced, census.labeled) = (true, self.shuffle.labeled);
        (census.guarantee, census.samples) = (self.guarantee, self.samples);
        census.check()
    }
}
