//! A graph as its file lists it, with loops and repeats.

use crate::names::Names;
use crate::options::ReadOptions;
use crate::weights::WeightColumn;

/// What a file says about the direction of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Unstated,
    One,
    Both,
}

pub struct Listing {
    pub names: Names,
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
    pub notes: Vec<String>,
}

impl Listing {
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            names: Names::default(),
            edges: Vec::new(),
            ways: Vec::new(),
            way_if_empty: Way::Unstated,
            weights: WeightColumn::new(options),
            labels: None,
            weight_source: None,
            notes: Vec::new(),
        }
    }

    #[inline]
    pub fn add(&mut self, ends: [u32; 2], way: Way, weight: Option<&str>, line: usize) {
        self.edges.push(ends);
        self.ways.push(way);
        self.weights.push(weight, line);
    }

    pub fn note_comments(&mut self, lines: usize) {
        self.notes.push(format!(
            "lines among the edges that are skipped as comments: {lines}; a name that starts with # or % needs quotes"
        ));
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
