//! A graph as its file lists it, with loops and repeats.

use std::sync::Arc;

use evenhue_graph::{Direction, Interrupt};

use crate::attribute_table::AttributeTable;
use crate::error::{Error, Parsed};
use crate::hint;
use crate::input::Fields;
use crate::limits::{self, MEMORY_PER_EDGE};
use crate::message;
use crate::names::Names;
use crate::notes::Notes;
use crate::options::{Missing, ReadOptions, Weighing};
use crate::room;
use crate::weights::{self, WeightColumn};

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
    /// By their places in `edges`.
    pub edge_attributes: AttributeTable,
    pub vertex_attributes: AttributeTable,
    /// Where the weights come from, in formats that leave a choice.
    pub weight_source: Option<String>,
    /// Every choice that the reader made and the user may want to overrule.
    pub notes: Notes,
    /// Whether the two ends of each edge are from separate sets of vertices.
    pub is_two_mode: bool,
    /// The vertices of the first mode, if they come first and edges may name either mode first.
    pub first_mode: Option<usize>,
    /// What the format lets the user choose. Edges that were given as they are have no format.
    pub fields: Option<Fields>,
    /// The indices of the edges that lack a weight, if such edges are to be left out.
    unweighted: Option<Vec<usize>>,
    /// There is known to be room for this many edges and weights.
    room: usize,
    /// The most that the memory limit allows. A weight counts as another edge.
    most_edges: usize,
    interrupt: Arc<Interrupt>,
}

impl Listing {
    pub fn new(options: &ReadOptions) -> Self {
        room::settle();
        let skips = options.missing == Some(Missing::Skip)
            && matches!(options.weighing, Weighing::Needed(_));
        Self {
            fields: None,
            unweighted: skips.then(Vec::new),
            room: 0,
            names: Names::default(),
            ids: None,
            edges: Vec::new(),
            ways: Vec::new(),
            way_if_empty: Way::Unstated,
            weights: WeightColumn::new(options),
            labels: None,
            edge_attributes: AttributeTable::new(&options.edge_attributes),
            vertex_attributes: AttributeTable::new(&options.vertex_attributes),
            weight_source: None,
            notes: Notes::default(),
            is_two_mode: false,
            first_mode: None,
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
        if !(self.unweighted.is_some()
            && weight.is_none_or(weights::is_absent)
            && self.skip_weight(self.edges.len()))
        {
            self.weights.push(weight, line);
        }
        self.edge_attributes
            .offer_weight(self.edges.len(), weight)?;
        self.edges.push(ends);
        self.ways.push(way);
        self.check()
    }

    /// Notes that the edge at `index` lacks a weight, and says whether such edges are left out.
    pub fn skip_weight(&mut self, index: usize) -> bool {
        if let Some(indices) = &mut self.unweighted {
            indices.push(index);
            self.weights.push_integer(0);
        }
        self.unweighted.is_some()
    }

    /// Offers the attributes of the edge that is added next.
    #[inline]
    pub fn describe_next(&mut self, entries: &[(impl AsRef<str>, impl AsRef<str>)]) -> Parsed<()> {
        match self.edge_attributes.is_wanted() {
            true => self.edge_attributes.offer_all(self.edges.len(), entries),
            false => Ok(()),
        }
    }

    /// Keeps some of the edges with their attributes. Their ways and weights are left to the caller.
    fn retain_edges(&mut self, is_kept: impl Fn(usize, [u32; 2]) -> bool) {
        if self.edge_attributes.is_wanted() {
            let mut next = 0..;
            let edges = self.edges.iter().enumerate();
            let numbers = Vec::from_iter(
                edges.map(|(index, &ends)| is_kept(index, ends).then(|| next.next())?),
            );
            self.edge_attributes
                .renumber(|row| *numbers.get(row as usize)?);
        }
        let mut indices = 0..;
        self.edges
            .retain(|&ends| indices.next().is_some_and(|index| is_kept(index, ends)));
    }

    /// Fails if there are more edges than the memory limit allows, or the reading is interrupted.
    #[inline]
    pub fn check(&mut self) -> Parsed<()> {
        const STEP: usize = 1024;
        let count = self.edges.len() + self.weights.len();
        if count > self.room {
            self.room += STEP;
            room::take(STEP * 14)?;
        }
        if count > self.most_edges {
            return Err(Error::new(limits::beyond_memory(
                self.edges.len() - 1,
                "edges",
            )));
        }
        limits::check_interrupt(&self.interrupt)
    }

    /// Whether each vertex is of the second mode, if there are two.
    pub fn sides(&self) -> Vec<bool> {
        let vertices = 0..if self.is_two_mode {
            self.names.len()
        } else {
            0
        };
        if let Some(first_mode) = self.first_mode {
            return vertices.map(|vertex| vertex >= first_mode).collect();
        }
        let mut sides = vec![false; vertices.len()];
        for &[_, second] in self.edges.iter().take_while(|_| self.is_two_mode) {
            sides[second as usize] = true;
        }
        sides
    }

    /// Leaves out the edges that lack a weight, if that was asked for.
    pub fn drop_unweighted(&mut self) {
        let Some(indices) = self.unweighted.take().filter(|indices| !indices.is_empty()) else {
            return;
        };
        let weights = self.weights.complete(self.edges.len());
        let Some(weights) = weights.filter(|_| indices.len() < self.edges.len()) else {
            return self.weights.refuse(Error::new("the edges have no weights"));
        };
        let is_kept = |index| indices.binary_search(&index).is_err();
        weights.retain(is_kept);
        let mut ways = (0..).map(is_kept);
        self.retain_edges(|index, _| is_kept(index));
        self.ways.retain(|_| ways.next() == Some(true));
        self.notes.push(format!(
            "edges that are left out because they have no finite weight: {}",
            indices.len()
        ));
    }

    /// Names the two sets of vertices of a matrix that has no names.
    pub fn name_rows_and_columns(&mut self, rows: usize, columns: usize) -> Parsed<()> {
        self.notes.push(
            "the matrix has two modes, so its edges join rows r1, r2, ... to columns c1, c2, ...",
        );
        self.is_two_mode = true;
        self.names = Names::two_sides([("r", rows), ("c", columns)])?;
        Ok(())
    }

    /// Gives each vertex the number that `numbers` has for it, and takes the new `names`.
    pub fn renumber(&mut self, numbers: &[u32], names: Names) {
        self.edges
            .as_flattened_mut()
            .iter_mut()
            .for_each(|end| *end = numbers[*end as usize]);
        (self.vertex_attributes).renumber(|vertex| numbers.get(vertex as usize).copied());
        self.names = names;
    }

    /// Makes the first ends of the edges one set of vertices, and the second ends another. If some
    /// name is in both, every name gets the prefix of its side, and the answer is true.
    pub fn split_sides(&mut self, prefixes: [&str; 2]) -> Parsed<bool> {
        self.is_two_mode = true;
        room::ensure(4 * (self.names.bytes() + self.names.len() * (8 + prefixes.concat().len())))?;
        let mut sides = vec![[false; 2]; self.names.len()];
        for &[from, to] in &self.edges {
            (sides[from as usize][0], sides[to as usize][1]) = (true, true);
        }
        if !sides.contains(&[true; 2]) {
            return Ok(false);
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
        Ok(true)
    }

    /// For the entries of a matrix, which are arcs unless each has a reverse of the same weight.
    pub fn direct_unless_symmetric(&mut self, options: &ReadOptions) -> Parsed<()> {
        room::settle();
        room::ensure(32 * self.edges.len())?;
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
            self.retain_edges(|_, [from, to]| from <= to);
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
        Ok(())
    }

    /// Whether both have the same names, and join them in the same way.
    pub fn is_same_graph(&self, other: &Self) -> Parsed<bool> {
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
        if counts(self) != counts(other) {
            return Ok(false);
        }
        room::ensure(64 * self.edges.len())?;
        Ok(named_edges(self) == named_edges(other))
    }

    pub fn note_comments(&mut self, lines: usize) {
        self.notes.push(message![format!("lines among the edges that are skipped as comments: {lines}; if they are edges whose first name starts with # or %, pass "), hint::NO_COMMENTS]);
    }

    pub fn note_no_direction(&mut self, options: &ReadOptions) {
        if options.direction.is_none() {
            self.notes.push(message![
                "the file states no direction, so the edges are undirected; ",
                hint::DIRECTED,
                " makes them arcs"
            ]);
        }
    }

    pub fn note_one_way_lists(&mut self) {
        self.notes.push(message![
            "the lists state no direction, so the edges are undirected; ",
            hint::DIRECTED,
            " makes each neighbor the head of an arc"
        ]);
    }

    pub fn note_transposed(&mut self) {
        self.notes.push(message![
            "each column is an edge, from the first row to the second; ",
            hint::INPUT_FORMAT.with("edges"),
            " makes each row one"
        ]);
    }

    pub fn note_declared_vertices(&mut self, declared: usize) {
        if declared != self.names.len() {
            self.notes.push(format!(
                "the header declares {declared} vertices, and the edges name {}",
                self.names.len()
            ));
        }
    }

    /// Whether every edge is also listed the other way round.
    pub fn is_symmetric(&self) -> Parsed<bool> {
        let forward = self.edges.iter().copied().filter(|[from, to]| from < to);
        let backward = self
            .edges
            .iter()
            .filter(|[from, to]| from > to)
            .map(|&[from, to]| [to, from]);
        if forward.clone().count() != backward.clone().count() {
            return Ok(false);
        }
        room::settle();
        room::ensure(16 * self.edges.len())?;
        Ok(first_difference(forward.collect(), backward.collect()).is_none())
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
