//! A graph as its file lists it, with loops and repeats.

use std::sync::Arc;

use evenhue_graph::{Direction, Interrupt};

use crate::error::{Error, Parsed};
use crate::hint;
use crate::limits::{self, MEMORY_PER_EDGE};
use crate::message;
use crate::names::Names;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::weights::WeightColumn;

/// Where most formats have the weight of an edge.
pub const THIRD_NUMBER: &str = "the number after an edge's ends";

/// What a file says about the direction of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Unstated,
    One,
    Both,
}

pub struct Listing {
    pub names: Names,
    /// The serial ids, where labels may have taken their place as names.
    pub ids: Option<Names>,
    pub edges: Vec<[u32; 2]>,
    pub ways: Vec<Way>,
    /// The direction of a graph that has no edges to show it.
    pub way_if_empty: Way,
    pub weights: WeightColumn,
    /// A label for each vertex, in formats that have them.
    pub labels: Option<Names>,
    /// Where the weights come from, in formats that leave a choice.
    pub weight_source: Option<String>,
    /// Every choice that the reader made and the user may want to overrule.
    pub notes: Notes,
    /// Whether the two ends of each edge are from separate sets of vertices.
    pub is_two_mode: bool,
    /// The most that the memory limit allows. A weight counts as another edge.
    most_edges: usize,
    interrupt: Arc<Interrupt>,
}

impl Listing {
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            names: Names::default(),
            ids: None,
            edges: Vec::new(),
            ways: Vec::new(),
            way_if_empty: Way::Unstated,
            weights: WeightColumn::new(options),
            labels: None,
            weight_source: None,
            notes: Notes::default(),
            is_two_mode: false,
            most_edges: limits::count_within(options.memory, MEMORY_PER_EDGE),
            interrupt: Arc::clone(&options.interrupt),
        }
    }

    #[inline]
    pub fn add(
        &mut self,
        ends: [u32; 2],
        way: Way,
        weight: Option<&str>,
        line: usize,
    ) -> Parsed<()> {
        self.edges.push(ends);
        self.ways.push(way);
        self.weights.push(weight, line);
        self.check()
    }

    /// Fails if there are more edges than the memory limit allows, or the reading is interrupted.
    #[inline]
    pub fn check(&self) -> Parsed<()> {
        if self.edges.len() + self.weights.len() > self.most_edges {
            return Err(Error::new(limits::beyond_memory(
                self.edges.len() - 1,
                "edges",
            )));
        }
        limits::check_interrupt(&self.interrupt)
    }

    /// Gives each vertex the number that `numbers` has for it, and takes the new `names`.
    pub fn renumber(&mut self, numbers: &[u32], names: Names) {
        self.edges
            .as_flattened_mut()
            .iter_mut()
            .for_each(|end| *end = numbers[*end as usize]);
        self.names = names;
    }

    /// Makes the first ends of the edges one set of vertices, and the second ends another. If some
    /// name is in both, every name gets the prefix of its side, and the answer is true.
    pub fn split_sides(&mut self, prefixes: [&str; 2]) -> bool {
        self.is_two_mode = true;
        let mut sides = vec![[false; 2]; self.names.len()];
        for &[from, to] in &self.edges {
            (sides[from as usize][0], sides[to as usize][1]) = (true, true);
        }
        if !sides.contains(&[true; 2]) {
            return false;
        }
        let (mut names, mut numbers) = (Names::default(), Vec::new());
        for (name, [is_first, is_second]) in self.names.iter().zip(sides) {
            let is_on = [is_first || !is_second, is_second];
            numbers.push([0, 1].map(|side| {
                let number = names.len() as u32;
                if is_on[side] {
                    names.push(&format!("{}:{name}", prefixes[side]));
                }
                number
            }));
        }
        for ends in &mut self.edges {
            *ends = [0, 1].map(|side| numbers[ends[side] as usize][side]);
        }
        (self.names, self.labels) = (names, None);
        true
    }

    /// For the entries of a matrix, which are arcs unless each has a reverse of the same weight.
    pub fn direct_unless_symmetric(&mut self, options: &ReadOptions) {
        let edges = &self.edges;
        let weights = self.weights.complete(edges.len());
        let half = |is_reversed: bool| {
            let in_half = edges
                .iter()
                .zip(0..)
                .filter(|([from, to], _)| from != to && (from > to) == is_reversed);
            let weight = |index| weights.as_ref().map(|weights| weights.fingerprint(index));
            in_half
                .map(|(&[from, to], index)| (from.min(to), from.max(to), weight(index)))
                .collect()
        };
        let is_symmetric = first_difference(half(false), half(true)).is_none();
        if is_symmetric && options.direction != Some(Direction::Directed) {
            if let Some(weights) = weights {
                weights.retain(|index| edges[index][0] <= edges[index][1]);
            }
            self.edges.retain(|[from, to]| from <= to);
        }
        let way = match options.direction {
            None if is_symmetric => {
                self.notes.push(message![
                    "the matrix is symmetric, so the graph is undirected; ",
                    hint::DIRECTED,
                    " makes each entry an arc"
                ]);
                Way::Both
            }
            None => {
                self.notes.push(message!["the matrix is not symmetric, so each entry is an arc from its row to its column; ", hint::UNDIRECTED, " ignores the direction"]);
                Way::One
            }
            Some(_) => Way::One,
        };
        self.ways = vec![way; self.edges.len()];
    }

    /// Whether both have the same names, and join them in the same way.
    pub fn is_same_graph(&self, other: &Self) -> bool {
        fn named_edges(listing: &Listing) -> Vec<[&str; 2]> {
            let mut edges: Vec<_> = listing
                .edges
                .iter()
                .map(|ends| ends.map(|end| listing.names.get(end)))
                .collect();
            edges.sort_unstable();
            edges
        }
        let counts = |listing: &Self| {
            (
                listing.names.len(),
                listing.edges.len(),
                listing.ways.contains(&Way::One),
            )
        };
        counts(self) == counts(other) && named_edges(self) == named_edges(other)
    }

    pub fn note_comments(&mut self, lines: usize) {
        self.notes.push(message![format!("lines among the edges that are skipped as comments: {lines}; if they are edges whose first name starts with # or %, pass "), hint::NO_COMMENTS]);
    }

    /// Whether every edge is also listed the other way round.
    pub fn is_symmetric(&self) -> bool {
        let forward = self.edges.iter().copied().filter(|[from, to]| from < to);
        let backward = self
            .edges
            .iter()
            .filter(|[from, to]| from > to)
            .map(|&[from, to]| [to, from]);
        forward.clone().count() == backward.clone().count()
            && first_difference(forward.collect(), backward.collect()).is_none()
    }
}

/// The least item that one list has more often than the other. Formats that list each edge from
/// both ends are checked with it.
pub fn first_difference<T: Ord + Copy>(mut left: Vec<T>, mut right: Vec<T>) -> Option<T> {
    left.sort_unstable();
    right.sort_unstable();
    let common = left
        .iter()
        .zip(&right)
        .take_while(|(left, right)| left == right)
        .count();
    left.get(common)
        .into_iter()
        .chain(right.get(common))
        .min()
        .copied()
}
