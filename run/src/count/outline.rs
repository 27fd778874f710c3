//! From totals to the answer. Whole runs and merged shards share it, so they cannot disagree.

use std::ops::Range;

use evenhue_files::Decimal;
use evenhue_graph::{Answer, Count, Direction, Graph, Pattern, VertexAnswer};
use serde::{Deserialize, Serialize};

use super::totals::{CountPlan, CountTotals};
use crate::error::{Error, Result};
use crate::job::Outline;
use crate::observer::Observer;
use crate::request::CountRequest;
use crate::subject::Subject;

/// The answer to a count.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counts {
    /// What the copies are called, as in "lightest paths".
    pub noun: String,
    /// The words that follow "paths of 5 vertices", as [`Subject::condition`] gives them.
    pub condition: String,
    /// The graph's vertices.
    pub vertices: usize,
    /// The graph's edges.
    pub edges: usize,
    /// Whether a range of sizes was asked for, even a range of one.
    pub is_range: bool,
    /// Whether only the lightest or the heaviest copies were counted.
    pub is_weighted: bool,
    /// The name of each vertex, if a row has counts for vertices or edges.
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
    /// The number of edges in each of the pattern's gaps.
    pub gaps: Vec<usize>,
    /// The pattern's symmetries that keep its conditions. Each copy is this many mappings.
    pub symmetries: u64,
    /// The count and its interval.
    pub answer: Answer,
    /// The family that was walked, if any.
    pub descriptor: Option<String>,
    /// The weight of the lightest or the heaviest copies, in the file's units.
    pub weight: Option<Decimal>,
    /// The copies at each vertex, if they were asked for.
    pub per_vertex: Option<Vec<VertexAnswer>>,
    /// The copies at each edge, if they were asked for.
    pub per_edge: Option<Vec<EdgeCount>>,
}

/// The copies that contain one edge.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct EdgeCount {
    /// The vertex that the edge leaves; if it has no direction, the one with the lesser number.
    pub from: u32,
    /// Its other end.
    pub to: u32,
    /// The count and its interval.
    pub answer: VertexAnswer,
}

/// Each edge once: the position of its arc among the graph's targets, and its ends.
pub fn edges(graph: Graph<'_>) -> impl Iterator<Item = (usize, [u32; 2])> {
    let arcs = (0..graph.vertex_count() as u32)
        .flat_map(move |from| graph.neighbors(from).iter().map(move |&to| [from, to]));
    let is_directed = graph.direction() == Direction::Directed;
    arcs.enumerate()
        .filter(move |(_, [from, to])| is_directed || from < to)
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct CountOutline {
    noun: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    condition: String,
    vertices: usize,
    edges: usize,
    /// Weights are in units of 10^−`places`, if the lightest or heaviest copies are counted.
    places: Option<i32>,
    /// The vertices, if each vertex or each edge gets its own count.
    names: Option<Vec<String>>,
    /// The edges, if each gets its own count.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ends: Option<Vec<[u32; 2]>>,
    /// The vertices of each job's pattern.
    sizes: Vec<usize>,
    /// The gaps of each, if they have any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    gaps: Vec<Vec<usize>>,
    is_range: bool,
}

impl CountOutline {
    /// For the subject's patterns at some `places`, which are counted in `searched`.
    pub fn new(
        subject: &Subject,
        searched: Graph<'_>,
        places: Range<usize>,
        request: &CountRequest,
    ) -> Self {
        let (file, graph) = (&subject.graph, subject.graph.graph());
        let gaps = places.clone().map(|place| subject.gaps(place).to_vec());
        let names = || file.names().iter().map(String::from).collect();
        Self {
            noun: subject.noun(),
            condition: subject.condition(),
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            places: subject.extreme.map(|_| file.places()),
            names: (request.per_vertex || request.per_edge).then(names),
            ends: (request.per_edge).then(|| edges(searched).map(|(_, ends)| ends).collect()),
            gaps: gaps.filter(|gaps| !gaps.is_empty()).collect(),
            sizes: subject.patterns[places]
                .iter()
                .map(Pattern::vertex_count)
                .collect(),
            is_range: subject.is_range,
        }
    }

    /// The answer with these rows, and no names.
    fn counts(&self, rows: Vec<CountRow>) -> Counts {
        Counts {
            noun: self.noun.clone(),
            condition: self.condition.clone(),
            vertices: self.vertices,
            edges: self.edges,
            is_range: self.is_range,
            is_weighted: self.places.is_some(),
            names: Vec::new(),
            rows,
        }
    }

    fn row(&self, index: usize, plan: CountPlan, totals: CountTotals) -> Result<CountRow> {
        let (summary, CountTotals { tally, sums }) = (plan.summary()?, totals);
        let answer = summary.finish(&tally)?;
        let weight = answer.weight.zip(self.places);
        let mut row = CountRow {
            k: self.sizes[index],
            gaps: self.gaps.get(index).cloned().unwrap_or_default(),
            symmetries: summary.symmetries(),
            answer,
            descriptor: plan.descriptor,
            weight: weight.map(|(weight, places)| Decimal::new(weight.into(), places)),
            per_vertex: None,
            per_edge: None,
        };
        // A job with no members has no sums.
        let part = |index: usize| {
            let sum = sums.get(index).copied().unwrap_or(Count::ZERO);
            Ok(summary.finish_vertex(&tally, sum)?)
        };
        let names = self.names.as_ref().map(Vec::len);
        if let Some(ends) = &self.ends {
            let edge = |(index, &[from, to]): (usize, &[u32; 2])| {
                if Some(from.max(to) as usize) >= names {
                    return Err(Error::failed("the parts are damaged: an edge has no name"));
                }
                part(index).map(|answer| EdgeCount { from, to, answer })
            };
            row.per_edge = Some(ends.iter().enumerate().map(edge).collect::<Result<_>>()?);
        } else if let Some(vertices) = names {
            row.per_vertex = Some((0..vertices).map(part).collect::<Result<_>>()?);
        }
        Ok(row)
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
        let rows = ((0..self.sizes.len()).zip(plans).zip(totals))
            .map(|((index, plan), totals)| self.row(index, plan, totals))
            .collect::<Result<_>>()?;
        let mut counts = self.counts(rows);
        counts.names = self.names.unwrap_or_default();
        Ok(counts)
    }

    fn tell_of_job(
        &self,
        index: usize,
        (plan, totals): (&CountPlan, &CountTotals),
        observer: &mut dyn Observer,
    ) -> Result<()> {
        if self.is_range {
            let row = self.row(index, plan.clone(), totals.clone())?;
            observer.row_done(&self.counts(vec![row]));
        }
        Ok(())
    }
}
