//! From totals to the answer. Whole runs and merged shards share it, so they cannot disagree.

use evenhue_files::Decimal;
use evenhue_graph::{Answer, Pattern, VertexAnswer};
use serde::{Deserialize, Serialize};

use super::request::CountRequest;
use super::totals::{CountPlan, CountTotals};
use crate::error::Result;
use crate::job::Outline;
use crate::subject::Subject;

/// The answer to a count.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counts {
    /// What the copies are called, as in "lightest paths".
    pub noun: String,
    /// The graph's vertices.
    pub vertices: usize,
    /// The graph's edges.
    pub edges: usize,
    /// Whether a range of sizes was asked for, even a range of one.
    pub is_range: bool,
    /// Whether only the lightest or the heaviest copies were counted.
    pub is_weighted: bool,
    /// The name of each vertex, if a row has counts for vertices.
    pub names: Vec<String>,
    /// A row for each pattern.
    pub rows: Vec<CountRow>,
}

/// The answer for one pattern.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CountRow {
    /// The pattern's vertices.
    pub k: usize,
    /// The count and its interval.
    pub answer: Answer,
    /// The family that was walked, if any.
    pub descriptor: Option<String>,
    /// The weight of the lightest or the heaviest copies, in the file's units.
    pub weight: Option<Decimal>,
    /// The copies at each vertex, if they were asked for.
    pub per_vertex: Option<Vec<VertexAnswer>>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct CountOutline {
    noun: String,
    vertices: usize,
    edges: usize,
    /// Weights are in units of 10^−`places`, if the lightest or heaviest copies are counted.
    places: Option<i32>,
    /// The vertices, if each gets its own count.
    names: Option<Vec<String>>,
    /// The vertices of each job's pattern.
    sizes: Vec<usize>,
    is_range: bool,
}

impl CountOutline {
    pub fn new(subject: &Subject, request: &CountRequest) -> Self {
        let (file, graph) = (&subject.graph, subject.graph.graph());
        let names = || file.names().iter().map(String::from).collect();
        Self {
            noun: subject.noun(),
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            places: subject.extreme.map(|_| file.places()),
            names: request.per_vertex.then(names),
            sizes: subject.patterns.iter().map(Pattern::vertex_count).collect(),
            is_range: subject.is_range,
        }
    }

    fn row(&self, k: usize, plan: CountPlan, totals: CountTotals) -> Result<CountRow> {
        let (summary, CountTotals { tally, mut sums }) = (plan.summary()?, totals);
        let answer = summary.finish(&tally)?;
        let weight = answer.weight.zip(self.places);
        let per_vertex = self.names.as_ref().map(|names| {
            // A job with no members has no sums.
            sums.resize(names.len(), Default::default());
            let finish = |&sum| Ok(summary.finish_vertex(&tally, sum)?);
            sums.iter().map(finish).collect::<Result<_>>()
        });
        Ok(CountRow {
            k,
            answer,
            descriptor: plan.descriptor,
            weight: weight.map(|(weight, places)| Decimal::new(weight.into(), places)),
            per_vertex: per_vertex.transpose()?,
        })
    }
}

impl Outline for CountOutline {
    const KIND: &str = "evenhue";

    type Plan = CountPlan;
    type Totals = CountTotals;
    type Answer = Counts;

    fn jobs(&self) -> usize {
        self.sizes.len()
    }

    fn finish(self, plans: Vec<CountPlan>, totals: Vec<CountTotals>) -> Result<Counts> {
        let rows = (self.sizes.iter().zip(plans).zip(totals))
            .map(|((&k, plan), totals)| self.row(k, plan, totals))
            .collect::<Result<_>>()?;
        Ok(Counts {
            noun: self.noun,
            vertices: self.vertices,
            edges: self.edges,
            is_range: self.is_range,
            is_weighted: self.places.is_some(),
            names: self.names.unwrap_or_default(),
            rows,
        })
    }
}
