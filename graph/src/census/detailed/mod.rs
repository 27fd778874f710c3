//! Censuses that visit each connected set: with labels, at each edge, or of a small graph.

mod answer;
mod classes;
mod labeled;
mod places;
mod sets;
#[cfg(test)]
mod tests;

use alloc::{vec, vec::Vec};
use core::ops::Range;

pub use self::answer::{EdgeOrbit, EdgeOrbits};
pub(crate) use self::classes::{Classes, key_of};
pub(crate) use self::places::{Per, PlaceCounter, Places};
use self::sets::{Seed, Sets};
use crate::job::keyed::{KeyedJob, KeyedTally};
use crate::math::cost::census as cost;
use crate::math::random::Random;
use crate::math::roots::Roots;
use crate::methods::formula::Ranked;
use crate::{Direction, Error, Graph, GraphRequest};

/// The random descents of a forecast.
const PROBES: u64 = 1024;
/// About what a pattern with labels takes, from the tally to the answer.
pub(crate) const PATTERN_BYTES: usize = 1024;

/// What is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Detail {
    /// The vertices of each pattern.
    pub vertices: usize,
    /// Whether edges have a direction.
    pub direction: Direction,
    /// Whether only trees are counted.
    pub trees: bool,
    /// Whether only induced copies are counted.
    pub induced: bool,
}

impl Detail {
    /// Refuses a size above the first of `most`, or with direction the second.
    fn check(self, what: &'static str, most: [usize; 2]) -> Result<(), Error> {
        let (vertices, is_directed) = (self.vertices, self.direction == Direction::Directed);
        let most = most[usize::from(is_directed)];
        ((2..=most).contains(&vertices).then_some(())).ok_or(Error::CensusSize {
            what,
            is_directed,
            vertices,
            most,
        })
    }

    fn check_with_labels(self) -> Result<(), Error> {
        match self.induced {
            true => self.check("an induced census with labels", [sets::MOST, 6]),
            false => self.check("a census with labels that is not induced", [6, 4]),
        }
    }

    /// The columns of a row.
    pub(crate) fn places(self, per: Per) -> Result<Places, Error> {
        match per {
            Per::Edge if self.vertices < 3 => Err(Error::Unsupported(
                "the orbits of edges are those of patterns of 3 or more vertices; use such a size",
            )),
            Per::Edge => self.check("a census per edge", [6, 4]),
            _ => self.check("a census of each of many graphs", [6, 4]),
        }?;
        Ok(Places::new(per, self))
    }
}

/// Each edge, in the order of the graph's arcs. An undirected one goes from its lesser end.
pub fn edges_of(graph: Graph<'_>) -> impl Iterator<Item = (u32, u32)> {
    (graph.all_arcs()).filter(move |(from, to)| from < to || graph.is_directed())
}

fn ranks(graph: &Ranked<'_>) -> Vec<u32> {
    let mut ranks = vec![0; graph.len()];
    (graph.names.iter().zip(0..)).for_each(|(&v, rank)| ranks[v as usize] = rank);
    ranks
}

impl PlaceCounter<'_> {
    /// Fills all rows of a graph, and says whether that took less than `budget` steps.
    pub(crate) fn fill(
        &mut self,
        graph: Graph<'_>,
        (per, rows): (Per, &mut [u128]),
        budget: u64,
    ) -> Result<bool, Error> {
        let (ranked, places) = (Ranked::new(graph)?, self.places);
        let mut sets = Sets::new(&ranked, places.vertices, places.direction);
        sets.budget = budget;
        let (ranks, each_row) = (ranks(&ranked), rows.chunks_mut(places.shapes.len()));
        let rank = |v: u32| ranks[v as usize];
        match per {
            Per::Graph => self.count(&mut sets, graph.vertices().map(Seed::Least), rows),
            Per::Vertex => (graph.vertices().zip(each_row))
                .for_each(|(v, row)| self.count(&mut sets, [Seed::Vertex(rank(v))], row)),
            Per::Edge => (edges_of(graph).zip(each_row)).for_each(|((from, to), row)| {
                self.count(&mut sets, [Seed::Edge(rank(from), rank(to))], row);
            }),
        }
        graph.stop.guard(Ok(sets.budget > 0))
    }
}

/// A planned exact census with labels, whose members are vertices, or per edge, whose members are
/// edges.
pub struct DetailedJob<'a> {
    graph: Ranked<'a>,
    detail: Detail,
    /// The columns, and each edge by the ranks of its ends.
    per_edge: Option<(Places, Vec<(u32, u32)>)>,
    threads: usize,
    /// What each thread's tally may take.
    spare_bytes: usize,
}

impl<'a> DetailedJob<'a> {
    /// The most labels that a census tells apart.
    pub const MOST_LABELS: usize = 256;

    /// A census that tells patterns apart by their labels. Of `resources`, it takes the threads and
    /// the memory limit.
    pub fn with_labels(
        graph: Graph<'a>,
        detail: Detail,
        resources: &GraphRequest,
    ) -> Result<Self, Error> {
        detail.check_with_labels()?;
        let labels = graph.labels().ok_or(Error::MissingLabels)?;
        if labels
            .iter()
            .any(|&label| label as usize >= Self::MOST_LABELS)
        {
            return Err(Error::Unsupported(
                "a census tells at most 256 labels apart; give the vertices broader ones",
            ));
        }
        let mut job = Self::new(Ranked::new(graph)?, detail, None);
        job.fit(resources, 0, labeled::THREAD_BYTES).map(|()| job)
    }

    /// A census of the orbits of each edge.
    pub fn per_edge(
        graph: Graph<'a>,
        detail: Detail,
        resources: &GraphRequest,
    ) -> Result<Self, Error> {
        /// The tally, a step's part of it, and the answer or the stored text.
        const COPIES: usize = 4;
        let (places, ranked) = (detail.places(Per::Edge)?, Ranked::new(graph)?);
        let ranks = ranks(&ranked);
        let edges = edges_of(graph).map(|(from, to)| (ranks[from as usize], ranks[to as usize]));
        let row = KeyedTally::ROW_BYTES + places.shapes.len() * size_of::<u128>();
        let mut job = Self::new(ranked, detail, Some((places, edges.collect())));
        let rows = graph.edge_count().saturating_mul(COPIES * row);
        job.fit(resources, rows, PlaceCounter::BYTES).map(|()| job)
    }

    fn new(graph: Ranked<'a>, detail: Detail, per_edge: Option<(Places, Vec<(u32, u32)>)>) -> Self {
        Self {
            graph,
            detail,
            per_edge,
            threads: 1,
            spare_bytes: 0,
        }
    }

    fn fit(&mut self, resources: &GraphRequest, shared: usize, own: usize) -> Result<(), Error> {
        let (shared, own) = (
            shared.saturating_add(self.graph.bytes()),
            own + 6 * self.graph.len(),
        );
        // Half of each thread's room is left for its tally.
        self.threads = resources.fit_threads(shared, 2 * own).map_err(as_census)?;
        self.spare_bytes = (resources.limit_bytes() - shared) / self.threads - own;
        Ok(())
    }

    fn seed(&self, member: u64) -> Seed {
        match &self.per_edge {
            Some((_, edges)) => Seed::Edge(edges[member as usize].0, edges[member as usize].1),
            None => Seed::Least(member as u32),
        }
    }

    fn sets(&self) -> Sets<'_> {
        Sets::new(&self.graph, self.detail.vertices, self.detail.direction)
    }
}

/// Restates a lack of memory, whose usual advice is that for a count.
pub(crate) fn as_census(refusal: Error) -> Error {
    match refusal {
        Error::MemoryLimit { needed, limit } => Error::CensusMemory { needed, limit },
        refusal => refusal,
    }
}

impl KeyedJob for DetailedJob<'_> {
    fn members(&self) -> u64 {
        (self.per_edge.as_ref()).map_or(self.graph.len(), |(_, edges)| edges.len()) as u64
    }

    fn threads(&self) -> usize {
        self.threads
    }

    fn seconds(&self) -> f64 {
        let (mut sets, mut random, members) = (self.sets(), Random::new(0, 0), self.members());
        let probe = |_| sets.probe(self.seed(random.below(members)), &mut random);
        let steps: f64 = (0..PROBES).filter(|_| members > 0).map(probe).sum();
        let step = if self.per_edge.is_some() {
            cost::SET
        } else {
            cost::LABELED_SET
        };
        steps / PROBES as f64 * members as f64 * step / 1e9
    }

    fn run(&self, members: Range<u64>) -> Result<KeyedTally, Error> {
        let (graph, detail) = (&self.graph, self.detail);
        let members = members.start.min(self.members())..members.end.min(self.members());
        KeyedTally::of(members, self.threads, &|members, tally| {
            let Some((places, edges)) = &self.per_edge else {
                // The work of a rank grows with it, so the members take the ranks in a mixed order.
                let order = Roots::new(graph.len());
                let roots = members.map(|member| order.at(member));
                let size = (detail.vertices, detail.direction);
                return labeled::count(graph, size, roots, (tally, self.spare_bytes));
            };
            let (mut sets, mut counter) = (self.sets(), PlaceCounter::new(places));
            for member in members {
                let mut row = vec![0; places.shapes.len()];
                counter.count(&mut sets, [self.seed(member)], &mut row);
                graph.stop.check()?;
                let name = |rank: u32| u128::from(graph.names[rank as usize]);
                let (from, to) = edges[member as usize];
                tally.add(name(from) << 32 | name(to), row)?;
            }
            Ok(())
        })
    }
}
