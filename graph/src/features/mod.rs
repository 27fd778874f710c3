//! Exact counts for each of many graphs, which are mostly small.
//!
//! What depends on the patterns alone is planned once. Each graph first gets a plain search of
//! bounded length, and a planned count or census only if that does not end.

mod matcher;
#[cfg(test)]
mod tests;

use alloc::{vec, vec::Vec};
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering};

use evenhue::Guarantee;

use self::matcher::{Matcher, Search};
use crate::census::{Detail, Per, PlaceCounter, Places, edges_of};
use crate::job::keyed::{KeyedJob, KeyedTally};
use crate::math::cost;
use crate::model::workspace::{Workspace, allocate};
use crate::prepare::adjacency::Adjacency;
use crate::request::Needs;
use crate::request::policy::features::PLAIN_STEPS;
use crate::{
    CensusJob, CensusOptions, Count, CountJob, Error, Graph, GraphRequest, Pattern, PatternCount,
};

/// What the columns count.
#[derive(Clone, Copy, Debug)]
pub enum Columns<'a> {
    /// The copies of each pattern.
    Patterns(&'a [Pattern]),
    /// The patterns of a census, or per vertex or edge its orbits.
    Census {
        /// The vertices of each pattern.
        vertices: usize,
        /// Whether only trees are counted.
        trees: bool,
    },
}

enum Plan<'a> {
    /// A pattern that asks more of a copy than a matcher knows of has none.
    Patterns(&'a [Pattern], Vec<Option<Matcher>>),
    Census(Detail, Places),
}

/// Planned counts. A member is a graph, and its row of the tally holds all its rows in turn: one,
/// one for each vertex, or one for each edge in ascending order.
pub struct FeatureJob<'a> {
    graphs: &'a [Graph<'a>],
    plan: Plan<'a>,
    per: Per,
    /// What a planned count of one graph is asked.
    request: GraphRequest,
    threads: usize,
    budget: u64,
    /// Not every target has 64-bit atomics.
    failed_at: AtomicUsize,
}

impl<'a> FeatureJob<'a> {
    /// Plans for graphs of one direction. `request` may ask for induced copies, and for counts per
    /// vertex or per edge.
    pub fn plan(
        graphs: &'a [Graph<'a>],
        columns: Columns<'a>,
        request: &GraphRequest,
    ) -> Result<Self, Error> {
        let served = [
            Needs::INDUCED,
            Needs::PER_VERTEX,
            Needs::PER_EDGE,
            Needs::GUARANTEE,
        ];
        request.needs().check_question(Needs::of(&served))?;
        let per = match (request.per_vertex, request.per_edge) {
            (false, false) => Per::Graph,
            (true, false) => Per::Vertex,
            (false, true) => Per::Edge,
            (true, true) => {
                return Err(Error::Unsupported(
                    "counts are per vertex or per edge, not both; run once for each",
                ));
            }
        };
        let induced = request.filter.induced;
        let plan = match columns {
            Columns::Patterns(patterns) => {
                let known = Needs::of(&[Needs::DIRECTION, Needs::LABELS]);
                let is_plain =
                    |pattern: &Pattern| Needs::of_pattern(pattern).check_method(known).is_ok();
                let matcher = |pattern| is_plain(pattern).then(|| Matcher::new(pattern, induced));
                Plan::Patterns(patterns, patterns.iter().map(matcher).collect())
            }
            Columns::Census { vertices, trees } => {
                let direction = graphs
                    .first()
                    .map_or(crate::Direction::Undirected, Graph::direction);
                let detail = Detail {
                    vertices,
                    direction,
                    trees,
                    induced,
                };
                Plan::Census(detail, detail.places(per)?)
            }
        };
        let mut job = Self {
            graphs,
            plan,
            per,
            request: *request,
            threads: 1,
            budget: PLAIN_STEPS,
            failed_at: usize::MAX.into(),
        };
        // The tally and the answer each hold every count.
        let cells = |graph| {
            job.rows(graph)
                .saturating_mul(job.width() * size_of::<u128>())
        };
        let rows = graphs
            .iter()
            .map(|graph| cells(graph).saturating_add(KeyedTally::ROW_BYTES));
        let rows = rows.fold(0, usize::saturating_add).saturating_mul(2);
        job.threads = request.fit_threads(rows, PlaceCounter::BYTES)?;
        let share = (request.limit_bytes() - rows) / job.threads;
        job.request = (request.guarantee(Guarantee::Exact).threads(1)).memory_limit(share);
        Ok(job)
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        match &self.plan {
            Plan::Patterns(patterns, _) => patterns.len(),
            Plan::Census(_, places) => places.shapes.len(),
        }
    }

    /// The pattern of each column, if the columns are those of a census of whole graphs.
    pub fn census_patterns(&self) -> Result<Vec<PatternCount>, Error> {
        match self.plan {
            Plan::Census(detail, _) if self.per == Per::Graph => {
                Ok(detail.empty_census()?.patterns)
            }
            _ => Ok(Vec::new()),
        }
    }

    /// The place of the graph that made a run fail.
    pub fn failed_at(&self) -> Option<u64> {
        let place = self.failed_at.load(Ordering::Relaxed);
        (place != usize::MAX).then_some(place as u64)
    }

    /// Keeps the first place. Without threads, a target may lack the atomic minimum.
    fn fail_at(&self, place: usize) {
        #[cfg(feature = "std")]
        self.failed_at.fetch_min(place, Ordering::Relaxed);
        #[cfg(not(feature = "std"))]
        self.failed_at.store(place, Ordering::Relaxed);
    }

    fn rows(&self, graph: &Graph<'_>) -> usize {
        match self.per {
            Per::Graph => 1,
            Per::Vertex => graph.vertex_count(),
            Per::Edge => graph.edge_count(),
        }
    }

    fn count(
        &self,
        graph: Graph<'_>,
        counter: &mut Option<PlaceCounter<'_>>,
    ) -> Result<Vec<u128>, Error> {
        let mut rows = vec![0; self.rows(&graph) * self.width()];
        match (&self.plan, counter) {
            (Plan::Census(detail, _), _) if detail.direction != graph.direction() => {
                return Err(Error::DirectionMismatch);
            }
            (&Plan::Census(detail, _), Some(counter)) => {
                // No planned census has the orbits of edges.
                let budget = if self.per == Per::Edge {
                    u64::MAX
                } else {
                    self.budget
                };
                if !counter.fill(graph, (self.per, &mut rows), budget)? {
                    rows = self.planned_census(graph, detail)?;
                }
            }
            (Plan::Census(..), None) => {}
            (Plan::Patterns(patterns, matchers), _) => {
                self.count_patterns(graph, patterns, matchers, &mut rows)?
            }
        }
        Ok(rows)
    }

    fn count_patterns(
        &self,
        graph: Graph<'_>,
        patterns: &[Pattern],
        matchers: &[Option<Matcher>],
        rows: &mut [u128],
    ) -> Result<(), Error> {
        let memory = &mut vec![0; Adjacency::words(&graph)];
        let adjacency = Adjacency::new(graph, &mut Workspace::new(memory))?;
        let parts = if self.per == Per::Edge {
            graph.targets().len()
        } else {
            self.rows(&graph)
        };
        let (marks, counts) = (&mut vec![0; graph.vertex_count()], &mut vec![0u128; parts]);
        for (column, (pattern, matcher)) in patterns.iter().zip(matchers).enumerate() {
            pattern.check_against(&graph)?;
            counts.fill(0);
            let visit = |image: &[u32]| match self.per {
                Per::Graph => counts[0] += 1,
                Per::Vertex => image.iter().for_each(|&v| counts[v as usize] += 1),
                Per::Edge => (pattern.edges())
                    .filter_map(|(u, v)| graph.edge(image[u as usize], image[v as usize]))
                    .for_each(|arc| counts[arc] += 1),
            };
            let search = Search {
                graph: adjacency,
                labels: graph.labels().unwrap_or_default(),
                marks,
                budget: self.budget,
                visit,
            };
            if !matcher.as_ref().is_some_and(|matcher| matcher.run(search)) {
                *counts = self.planned_count(graph, pattern, parts)?;
            }
            let cells = rows.iter_mut().skip(column).step_by(patterns.len());
            match self.per {
                Per::Edge => (cells.zip(edges_of(graph).filter_map(|(u, v)| graph.edge(u, v))))
                    .for_each(|(cell, arc)| *cell = counts[arc]),
                _ => cells
                    .zip(counts.iter())
                    .for_each(|(cell, &count)| *cell = count),
            }
        }
        Ok(())
    }

    /// The copies in all, at each vertex, or at each arc.
    fn planned_count(
        &self,
        graph: Graph<'_>,
        pattern: &Pattern,
        parts: usize,
    ) -> Result<Vec<u128>, Error> {
        let job = CountJob::plan(graph, pattern, &self.request.shrink(true))?;
        let (workspace, mut sums) = (
            &mut allocate(job.workspace_words())?,
            vec![Count::ZERO; parts],
        );
        let tally = match self.per {
            Per::Graph => return Ok(vec![narrow(job.count(workspace)?.estimate)?]),
            Per::Vertex => job.run_per_vertex(0..job.members(), workspace, &mut sums)?,
            Per::Edge => job.run_per_edge(0..job.members(), workspace, &mut sums)?,
        };
        let copies = |sum| narrow(job.finish_vertex(&tally, sum)?.estimate);
        sums.into_iter().map(copies).collect()
    }

    fn planned_census(&self, graph: Graph<'_>, detail: Detail) -> Result<Vec<u128>, Error> {
        let options = CensusOptions::of(detail.vertices, &self.request).trees(detail.trees);
        let census = CensusJob::plan(graph, &options)?.count()?;
        match census.orbits {
            Some(orbits) => Ok(graph
                .vertices()
                .flat_map(|v| orbits.counts(v))
                .copied()
                .collect()),
            None => census
                .patterns
                .iter()
                .map(|row| narrow(row.estimate))
                .collect(),
        }
    }
}

fn narrow(count: Count) -> Result<u128, Error> {
    count.to_u128().ok_or(Error::Overflow)
}

impl KeyedJob for FeatureJob<'_> {
    fn members(&self) -> u64 {
        self.graphs.len() as u64
    }

    fn threads(&self) -> usize {
        self.threads
    }

    fn seconds(&self) -> f64 {
        let sizes = self
            .graphs
            .iter()
            .map(|it| it.vertex_count() + it.targets().len());
        sizes.sum::<usize>() as f64 * self.width() as f64 * cost::features::ITEM / 1e9
    }

    fn run(&self, members: Range<u64>) -> Result<KeyedTally, Error> {
        KeyedTally::of(members, self.threads, &|members, tally| {
            let mut counter = match &self.plan {
                Plan::Census(_, places) => Some(PlaceCounter::new(places)),
                Plan::Patterns(..) => None,
            };
            for member in members {
                let rows = self.count(self.graphs[member as usize], &mut counter);
                let rows = rows.inspect_err(|_| self.fail_at(member as usize));
                tally.add(member.into(), rows?)?;
            }
            Ok(())
        })
    }
}
