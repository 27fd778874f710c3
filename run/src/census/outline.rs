//! From totals to the answer. Whole runs and merged shards share it, so they cannot disagree.

use evenhue_files::LoadedGraph;
use evenhue_graph::{Census, CensusSummary, CensusTally, Count, Direction, EdgeOrbits, Guarantee};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::job::{Outline, Totals};
use crate::request::CensusRequest;
use crate::stored::Words;

/// A census, with what is needed to print it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CensusReport {
    /// The counts.
    pub census: Census,
    /// The vertices of each pattern.
    pub k: usize,
    /// Whether only trees were counted.
    pub trees: bool,
    /// Whether only induced copies were counted.
    pub induced: bool,
    /// Whether edges have a direction.
    pub direction: Direction,
    /// The graph's vertices.
    pub vertices: usize,
    /// The graph's edges.
    pub edges: usize,
    /// The name of each vertex, if the census has orbits.
    pub names: Vec<String>,
    /// The name of each number that patterns have as a label.
    pub labels: Vec<String>,
    /// Each edge's counts, if they were asked for.
    pub edge_orbits: Option<EdgeOrbits>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct CensusOutline {
    k: usize,
    trees: bool,
    induced: bool,
    is_directed: bool,
    vertices: usize,
    edges: usize,
    names: Vec<String>,
}

impl CensusOutline {
    pub fn new(file: &LoadedGraph, request: &CensusRequest) -> Self {
        let graph = file.graph();
        let names = || file.names().iter().map(String::from).collect();
        Self {
            k: request.k,
            trees: request.trees,
            induced: request.induced,
            is_directed: graph.direction() == Direction::Directed,
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            names: request.per_vertex.then(names).unwrap_or_default(),
        }
    }
}

impl Outline for CensusOutline {
    const KIND: &str = "evenhue census";

    /// The words of a [`CensusSummary`].
    type Plan = Words;
    type Totals = CensusTotals;
    type Answer = CensusReport;

    fn jobs(&self) -> usize {
        1
    }

    fn finish(self, plans: Vec<Words>, totals: Vec<CensusTotals>) -> Result<CensusReport> {
        let ([plan], [totals]) = (&plans[..], &totals[..]) else {
            return Err(evenhue_graph::Error::DamagedSummary.into());
        };
        let mut census = CensusSummary::from_words(&plan.0)?.finish(&totals.0)?;
        // Of the hundreds or thousands of patterns of these sizes, most are absent.
        let is_large = self.k > if self.is_directed { 4 } else { 6 };
        if is_large && self.induced && !self.trees && census.guarantee == Guarantee::Exact {
            census.patterns.retain(|row| row.high > Count::ZERO);
        }
        Ok(CensusReport {
            census,
            k: self.k,
            trees: self.trees,
            induced: self.induced,
            direction: if self.is_directed {
                Direction::Directed
            } else {
                Direction::Undirected
            },
            vertices: self.vertices,
            edges: self.edges,
            names: self.names,
            labels: Vec::new(),
            edge_orbits: None,
        })
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(into = "Words", try_from = "Words")]
pub struct CensusTotals(pub CensusTally);

impl Totals for CensusTotals {
    fn members(&self) -> u64 {
        self.0.members()
    }

    fn add(&mut self, other: &Self) -> Result<()> {
        Ok(self.0.merge(&other.0)?)
    }
}

impl From<CensusTotals> for Words {
    fn from(totals: CensusTotals) -> Self {
        Self(totals.0.to_words())
    }
}

impl TryFrom<Words> for CensusTotals {
    type Error = evenhue_graph::Error;

    fn try_from(words: Words) -> std::result::Result<Self, Self::Error> {
        CensusTally::from_words(&words.0).map(Self)
    }
}
