//! Small graphs up to isomorphism.

use alloc::vec::Vec;

use crate::math::random::scramble;
use crate::model::pattern::bits;
use crate::{Direction, Error, Pattern};

const MAX: usize = SmallGraph::MAX_VERTICES;

/// A pattern with perhaps one vertex marked as its root. Isomorphic shapes have equal
/// [`canonical`](Self::canonical) forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SmallGraph {
    len: u8,
    is_directed: bool,
    root: Option<u8>,
    successors: [u16; MAX],
    /// Each vertex's label, as the first vertex of the original pattern that has it.
    labels: [u8; MAX],
}

/// An ordered partition: for each vertex, the number of vertices in earlier cells.
type Cells = [u8; MAX];

impl SmallGraph {
    pub(crate) const MAX_VERTICES: usize = 12;

    /// Vertices without edges.
    pub(crate) fn empty(len: usize, direction: Direction) -> Self {
        Self {
            len: len as u8,
            is_directed: direction == Direction::Directed,
            root: None,
            successors: [0; MAX],
            labels: [0; MAX],
        }
    }

    /// The shape whose edges are pairs of digits, with a space between pairs.
    pub(crate) fn parse(edges: &str, direction: Direction) -> Self {
        let vertex = |digit: u8| usize::from(digit - b'0');
        let empty = Self::empty(edges.bytes().max().map_or(0, vertex) + 1, direction);
        let pairs = edges.as_bytes().chunks(3);
        pairs.fold(empty, |shape, ends| {
            shape.with_edge(vertex(ends[0]), vertex(ends[1]))
        })
    }

    /// The shape of a pattern that has at most [`MAX_VERTICES`](Self::MAX_VERTICES).
    pub(crate) fn of(pattern: &Pattern) -> Self {
        let mut shape = Self::empty(pattern.vertex_count(), pattern.direction());
        for v in 0..shape.len() {
            shape.successors[v] = pattern.successors(v);
            let first = (0..v).find(|&u| pattern.label(u) == pattern.label(v));
            shape.labels[v] = first.unwrap_or(v) as u8;
        }
        shape
    }

    /// The same edges as a pattern, in which only the root has the label 1.
    pub(crate) fn to_pattern(self) -> Result<Pattern, Error> {
        let edges: Vec<_> = self.edges().map(|(u, v)| (u as u32, v as u32)).collect();
        let pattern = Pattern::from_edges(self.len(), &edges, self.direction())?;
        let Some(root) = self.root() else {
            return Ok(pattern);
        };
        let labels: [u32; MAX] = core::array::from_fn(|v| u32::from(v == root));
        pattern.with_labels(&labels[..self.len()])
    }

    pub(crate) fn len(&self) -> usize {
        self.len.into()
    }

    pub(crate) fn direction(&self) -> Direction {
        if self.is_directed {
            Direction::Directed
        } else {
            Direction::Undirected
        }
    }

    pub(crate) fn root(&self) -> Option<usize> {
        self.root.map(usize::from)
    }

    pub(crate) fn with_root(self, root: Option<usize>) -> Self {
        let root = root.map(|root| root as u8);
        Self { root, ..self }
    }

    pub(crate) fn label(&self, v: usize) -> usize {
        self.labels[v].into()
    }

    #[cfg(feature = "std")]
    pub(crate) fn with_label(mut self, v: usize, label: u8) -> Self {
        self.labels[v] = label;
        self
    }

    /// The set of all vertices.
    pub(crate) fn all(&self) -> u16 {
        (1 << self.len) - 1
    }

    pub(crate) fn has_arc(&self, from: usize, to: usize) -> bool {
        self.successors[from] >> to & 1 == 1
    }

    /// Bit 0 says that an arc leads from `u` to `v`, and bit 1 that one leads back.
    pub(crate) fn link(&self, u: usize, v: usize) -> u8 {
        u8::from(self.has_arc(u, v)) | u8::from(self.has_arc(v, u)) << 1
    }

    fn predecessors(&self, v: usize) -> u16 {
        if !self.is_directed {
            return self.successors[v];
        }
        (0..self.len()).fold(0, |set, u| set | u16::from(self.has_arc(u, v)) << u)
    }

    /// The set of vertices joined to `v` in either direction.
    pub(crate) fn neighbors(&self, v: usize) -> u16 {
        self.successors[v] | self.predecessors(v)
    }

    /// Every place where an edge could be.
    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (len, is_directed) = (self.len(), self.is_directed);
        (0..len)
            .flat_map(move |u| (0..len).map(move |v| (u, v)))
            .filter(move |(u, v)| u < v || is_directed && u > v)
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.pairs().filter(|&(u, v)| self.has_arc(u, v))
    }

    pub(crate) fn missing_edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.pairs().filter(|&(u, v)| !self.has_arc(u, v))
    }

    pub(crate) fn edge_count(&self) -> usize {
        let arcs: u32 = self.successors.iter().map(|set| set.count_ones()).sum();
        arcs as usize / if self.is_directed { 1 } else { 2 }
    }

    pub(crate) fn with_edge(mut self, from: usize, to: usize) -> Self {
        self.successors[from] |= 1 << to;
        if !self.is_directed {
            self.successors[to] |= 1 << from;
        }
        self
    }

    pub(crate) fn without_edge(mut self, from: usize, to: usize) -> Self {
        self.successors[from] &= !(1 << to);
        if !self.is_directed {
            self.successors[to] &= !(1 << from);
        }
        self
    }

    /// Takes away the arcs between `u` and `v`, in both directions.
    pub(super) fn without_link(self, u: usize, v: usize) -> Self {
        self.without_edge(u, v).without_edge(v, u)
    }

    /// Adds the arcs between `u` and `v` that a [`link`](Self::link) names.
    pub(crate) fn with_link(mut self, u: usize, v: usize, link: usize) -> Self {
        if link & 1 != 0 {
            self = self.with_edge(u, v);
        }
        if link & 2 != 0 {
            self = self.with_edge(v, u);
        }
        self
    }

    /// Adds a last vertex, without edges.
    pub(crate) fn with_vertex(self) -> Self {
        let len = self.len + 1;
        Self { len, ..self }
    }

    /// The vertices of `within` that are connected to `v` through it.
    pub(crate) fn component(&self, v: usize, within: u16) -> u16 {
        let (mut reached, mut frontier) = (0, 1 << v);
        while frontier != 0 {
            reached |= frontier;
            frontier = bits(frontier).fold(0, |set, u| set | self.neighbors(u)) & within & !reached;
        }
        reached
    }

    /// Whether exchanging `u` and `v` changes nothing.
    pub(crate) fn are_twins(&self, u: usize, v: usize) -> bool {
        let differences = (self.successors[u] ^ self.successors[v])
            | (self.predecessors(u) ^ self.predecessors(v));
        differences & !(1 << u | 1 << v) == 0
            && self.has_arc(u, v) == self.has_arc(v, u)
            && self.labels[u] == self.labels[v]
            && self.root().is_none_or(|root| root != u && root != v)
    }

    /// The image on `len` vertices under a map that merges no neighbors and no unequal labels.
    pub(crate) fn mapped(&self, images: &[u8; MAX], len: usize) -> Self {
        let mut image = Self::empty(len, self.direction());
        image.root = self.root().map(|root| images[root]);
        for (v, &to) in images.iter().enumerate().take(self.len()) {
            image.labels[usize::from(to)] = self.labels[v];
            image.successors[usize::from(to)] |=
                bits(self.successors[v]).fold(0, |set, u| set | 1 << images[u]);
        }
        image
    }

    /// A number that seldom is the same for unequal shapes.
    pub(super) fn digest(&self) -> u64 {
        let rows = self.successors.iter().zip(self.labels);
        scramble(rows.fold(0, |digest: u64, (&row, label)| {
            digest.rotate_left(11) ^ u64::from(row) ^ u64::from(label) << 12
        }))
    }

    /// The least of the renumberings that individualization and refinement reach. The root comes
    /// first, and vertices of one label come by descending degree.
    pub(crate) fn canonical(&self) -> Self {
        let cells = self.rank(|v| {
            let missing = !self.neighbors(v);
            (self.root() != Some(v), self.labels[v], missing.count_ones())
        });
        self.least_renumbering(cells)
    }

    fn least_renumbering(&self, cells: Cells) -> Self {
        let cells = self.refine(cells);
        let Some(cell) = bits(self.all() & !self.starts(&cells)).next() else {
            return self.mapped(&cells, self.len());
        };
        // The first position at which no cell starts lies in the first cell with several vertices.
        let cell = cell as u8 - 1;
        let members = (0..self.len()).filter(|&v| cells[v] == cell);
        let has_earlier_twin = |v: usize| members.clone().any(|u| u < v && self.are_twins(u, v));
        let single_out = |v: usize| {
            let mut cells = cells;
            members.clone().for_each(|u| cells[u] += u8::from(u != v));
            self.least_renumbering(cells)
        };
        let choices = members.clone().filter(|&v| !has_earlier_twin(v));
        choices.map(single_out).min().unwrap_or(*self)
    }

    /// Splits cells until the vertices of each have equally many neighbors in every cell.
    fn refine(&self, mut cells: Cells) -> Cells {
        while self.starts(&cells) != self.all() {
            let per_cell =
                |set: u16| -> u128 { bits(set).map(|u| 1 << (4 * cells[u])).sum::<u64>().into() };
            let finer = self.rank(|v| {
                let entering = if self.is_directed {
                    self.predecessors(v)
                } else {
                    0
                };
                u128::from(cells[v]) << 96 | per_cell(entering) << 48 | per_cell(self.successors[v])
            });
            if finer == cells {
                break;
            }
            cells = finer;
        }
        cells
    }

    /// The set of positions at which a cell starts.
    fn starts(&self, cells: &Cells) -> u16 {
        (0..self.len()).fold(0, |set, v| set | 1 << cells[v])
    }

    fn rank<K: Ord + Copy + Default>(&self, key: impl Fn(usize) -> K) -> Cells {
        let (mut keys, mut cells) = ([K::default(); MAX], [0; MAX]);
        let keys = &mut keys[..self.len()];
        keys.iter_mut()
            .zip(0..)
            .for_each(|(slot, v)| *slot = key(v));
        for (cell, own) in cells.iter_mut().zip(&*keys) {
            *cell = keys.iter().filter(|&other| other < own).count() as u8;
        }
        cells
    }
}
