//! Rows of counts for a whole graph, a vertex or an edge, with a column for each pattern or orbit.
//!
//! An orbit is a shape in which labels mark a vertex, or the ends of an edge.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

use super::classes::with_subgraphs;
use super::sets::{Seed, Sets, code_bits, shape_of};
use crate::Direction;
use crate::census::patterns::{is_tree, orbits, shapes};
use crate::methods::formula::{GRAPHLETS, SmallGraph};

/// For the graphlets G1 to G29, an edge of each orbit, in the order of ORCA's numbers.
#[rustfmt::skip]
const EDGE_ORBITS: [&str; 29] = [
    "01", "01", "01 12", "01", "01", "03 12 01", "02 01", "01", "01 12", "34 01 03", "01",
    "03 02 01", "34 03 12 01", "03 12 01", "01", "04 12 01", "04 12 02 01", "12 01", "34 02 03 01",
    "02", "23 12 04 01", "02 01", "04 12 01", "12 01 23 02", "24 02 01", "04 23 02 01", "12 01",
    "03 01", "01",
];

/// What a row of counts belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Per {
    /// The whole graph.
    Graph,
    /// A vertex.
    Vertex,
    /// An edge.
    Edge,
}

/// The columns of a row: the patterns of one size, or the orbits of those up to that size.
pub(crate) struct Places {
    per: Per,
    pub(super) vertices: usize,
    pub(super) direction: Direction,
    induced: bool,
    /// Each column's shape as a census numbers it, with its marks.
    pub(crate) shapes: Vec<SmallGraph>,
    /// The column of each canonical shape.
    columns: BTreeMap<SmallGraph, usize>,
}

impl Places {
    pub(super) fn new(per: Per, census: super::Detail) -> Self {
        let (vertices, direction, trees) = (census.vertices, census.direction, census.trees);
        let marked = |shape: SmallGraph| {
            shape
                .with_root(None)
                .with_label(shape.root().unwrap_or(0), 1)
        };
        let shapes = match per {
            Per::Graph => shapes(vertices, direction, trees),
            Per::Vertex => {
                Vec::from_iter(orbits(vertices, direction, trees).into_iter().map(marked))
            }
            Per::Edge => edge_orbits(vertices, direction, trees),
        };
        Self {
            per,
            vertices,
            direction,
            induced: census.induced,
            columns: shapes.iter().map(SmallGraph::canonical).zip(0..).collect(),
            shapes,
        }
    }

    /// The marked shape of a set that was grown from a seed.
    fn class_of(&self, code: u32) -> SmallGraph {
        let is_size = |&size: &usize| code >> code_bits(size, self.direction) == 1;
        let size = (2..self.vertices).find(is_size).unwrap_or(self.vertices);
        let shape = shape_of(code, size, self.direction);
        match self.per {
            Per::Graph => shape.canonical(),
            Per::Vertex => shape.with_label(0, 1).canonical(),
            Per::Edge => with_marked_edge(shape, (0, 1)).canonical(),
        }
    }

    /// The copies in each column that one set of this class holds.
    fn terms_of(&self, class: SmallGraph) -> Vec<(usize, u128)> {
        let mut copies = BTreeMap::from([(class, 1)]);
        if !self.induced {
            copies = with_subgraphs(copies, is_marked);
        }
        let term = |(shape, copies)| Some((*self.columns.get(&shape)?, copies));
        copies.into_iter().filter_map(term).collect()
    }
}

fn with_marked_edge(shape: SmallGraph, (from, to): (usize, usize)) -> SmallGraph {
    let head = 1 + u8::from(shape.direction() == Direction::Directed);
    shape.with_label(from, 1).with_label(to, head)
}

pub(super) fn is_marked(shape: &SmallGraph, (from, to): (usize, usize)) -> bool {
    shape.label(from) == 1 && shape.label(to) > 0
}

/// The orbits of the edges of the shapes of 3 to `vertices` vertices.
fn edge_orbits(vertices: usize, direction: Direction, trees: bool) -> Vec<SmallGraph> {
    let mut marked = Vec::new();
    for (graphlet, edges) in GRAPHLETS[1..].iter().zip(EDGE_ORBITS) {
        let ends = |pair: &[u8]| (usize::from(pair[0] - b'0'), usize::from(pair[1] - b'0'));
        let edges = edges.as_bytes().chunks(3).map(ends);
        marked.extend(edges.map(|edge| with_marked_edge(graphlet.shape(), edge)));
    }
    marked.retain(|it| {
        it.direction() == direction && it.len() <= vertices && (!trees || is_tree(it))
    });
    for shape in (3..=vertices).flat_map(|size| shapes(size, direction, trees)) {
        marked.extend(shape.edges().map(|edge| with_marked_edge(shape, edge)));
    }
    let mut seen = BTreeSet::new();
    marked.retain(|shape| seen.insert(shape.canonical()));
    marked
}

/// One thread's tables. What it learns of a code serves for every later seed and graph.
pub(crate) struct PlaceCounter<'p> {
    pub(super) places: &'p Places,
    /// The sets that have each code, and the codes that some set has.
    counts: Vec<u64>,
    met: Vec<u32>,
    /// For each code, its place among `terms` from 1, or 0 if that is not known yet.
    known: Vec<u32>,
    classes: BTreeMap<SmallGraph, u32>,
    terms: Vec<Vec<(usize, u128)>>,
}

impl<'p> PlaceCounter<'p> {
    /// More than the largest takes.
    pub(crate) const BYTES: usize = 8 << 20;

    pub(crate) fn new(places: &'p Places) -> Self {
        let codes = 2 << code_bits(places.vertices, places.direction);
        Self {
            places,
            counts: vec![0; codes],
            met: Vec::new(),
            known: vec![0; codes],
            classes: BTreeMap::new(),
            terms: Vec::new(),
        }
    }

    /// Adds the copies among the sets of some seeds to `row`.
    pub(super) fn count(
        &mut self,
        sets: &mut Sets<'_>,
        seeds: impl IntoIterator<Item = Seed>,
        row: &mut [u128],
    ) {
        let (places, counts, met) = (self.places, &mut self.counts[..], &mut self.met);
        let least_stem = if places.per == Per::Graph {
            places.vertices - 1
        } else {
            0
        };
        for seed in seeds {
            sets.visit(seed, &mut |siblings| {
                if siblings.stem.len() < least_stem {
                    return;
                }
                for (_, code) in siblings.each() {
                    if counts[code as usize] == 0 {
                        met.push(code);
                    }
                    counts[code as usize] += 1;
                }
            });
        }
        for code in met.drain(..) {
            let known = &mut self.known[code as usize];
            if *known == 0 {
                *known =
                    *(self.classes.entry(places.class_of(code))).or_insert_with_key(|&class| {
                        self.terms.push(places.terms_of(class));
                        self.terms.len() as u32
                    });
            }
            let sets = u128::from(core::mem::take(&mut counts[code as usize]));
            for &(column, copies) in &self.terms[*known as usize - 1] {
                row[column] += sets * copies;
            }
        }
    }
}
