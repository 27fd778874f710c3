//! An exact induced census of large patterns, by listing the connected sets of vertices.
//!
//! This is Wernicke's ESU, from each set's vertex of least degree. The last vertex is not listed: the
//! candidates are counted by how they are joined to the others, which are the set's *stem*. Each
//! numbering of a stem is made canonical only once, and shares its row of counts with the others.
//!
//! A *code* holds the links of each vertex to the earlier ones, those of the last vertex lowest. A
//! link is one bit, or two with direction. Sums are stored by code, and any numbering will do there.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::patterns::{embed, sort_for_report};
use super::tally::{CensusTally, keyed, split_keyed};
use crate::math::cost::census as cost;
use crate::math::random::Random;
use crate::methods::formula::{Ranked, SmallGraph};
use crate::{Direction, Error, Graph};

/// The connected patterns of each size, without and with direction.
const PATTERNS: [&[usize]; 2] = [
    &[0, 1, 1, 2, 6, 21, 112, 853, 11_117],
    &[0, 1, 2, 13, 199, 9_364, 1_530_843],
];

/// The random descents of a forecast.
const PROBES: u32 = 2048;

/// Marks a vertex that is in the set, or has been passed over. The bits below hold its links.
const TAKEN: u16 = 1 << 8;

/// How the patterns of one size are written as numbers.
#[derive(Clone, Copy)]
pub(super) struct Coding {
    vertices: usize,
    direction: Direction,
}

impl Coding {
    pub(super) fn new(vertices: usize, direction: Direction) -> Self {
        Self {
            vertices,
            direction,
        }
    }

    /// The bits of a link.
    fn width(self) -> usize {
        1 + usize::from(self.direction == Direction::Directed)
    }

    pub(super) fn bits(self) -> usize {
        self.width() * self.vertices * (self.vertices - 1) / 2
    }

    fn of_stems(self) -> Self {
        Self::new(self.vertices - 1, self.direction)
    }

    /// The number of connected patterns.
    pub(super) fn patterns(self) -> usize {
        PATTERNS[self.width() - 1][self.vertices]
    }

    /// The pairs of vertices, from the one whose link is lowest.
    fn pairs(self) -> impl Iterator<Item = (usize, usize)> {
        (1..self.vertices)
            .rev()
            .flat_map(|v| (0..v).map(move |u| (u, v)))
    }

    fn encode(self, shape: &SmallGraph) -> u32 {
        let link = |(u, v)| u32::from(shape.link(u, v)) % (1 << self.width());
        let links = self.pairs().map(link).enumerate();
        links.fold(0, |code, (pair, link)| code | link << (pair * self.width()))
    }

    pub(super) fn decode(self, code: u32) -> SmallGraph {
        let empty = SmallGraph::empty(self.vertices, self.direction);
        self.pairs()
            .enumerate()
            .fold(empty, |shape, (pair, (u, v))| {
                shape.with_link(
                    u,
                    v,
                    (code as usize >> (pair * self.width())) % (1 << self.width()),
                )
            })
    }

    /// The patterns that occur in the sums of a tally, in the order of a report, with their copies.
    pub(super) fn occurring(self, sums: &[u128]) -> Result<Vec<(SmallGraph, u128)>, Error> {
        let mut copies = BTreeMap::new();
        for (code, count) in sums.iter().copied().map(split_keyed) {
            let shape = self.decode(code);
            if code >> self.bits() != 0 || shape.component(0, shape.all()) != shape.all() {
                return Err(Error::DamagedTally);
            }
            *copies.entry(shape.canonical()).or_default() += count;
        }
        let mut copies = Vec::from_iter(copies);
        sort_for_report(&mut copies, |&(shape, _)| shape);
        Ok(copies)
    }
}

/// A planned listing. A member is a root: the vertex of least degree in its sets.
pub(super) struct Listed<'a> {
    graph: Ranked<'a>,
    pub(super) coding: Coding,
    pub(super) nanoseconds: f64,
    /// What meeting the stems of a run is expected to take.
    setup: f64,
}

impl<'a> Listed<'a> {
    pub(super) fn plan(graph: Graph<'a>, vertices: usize) -> Result<Self, Error> {
        let coding = Coding::new(vertices, graph.direction());
        let graph = Ranked::new(graph)?;
        let weight = |root: u32| {
            1.0 + graph
                .rows
                .volume(&graph.rows.row(root)[later(&graph, root, root)..]) as f64
        };
        let (mut growth, random) = (Growth::new(&graph, coding), &mut Random::new(0, 0));
        let (mut stems, mut arcs) = (0.0, 0.0);
        for (root, roots) in graph
            .stop
            .cut(graph.sample_roots(PROBES, weight).into_iter())
        {
            growth.least = root + 1;
            let [own_stems, own_arcs] =
                growth.with_vertex(root, 0, |growth| growth.probe(1, 0, random));
            stems += own_stems * roots / f64::from(PROBES);
            arcs += own_arcs * roots / f64::from(PROBES);
        }
        // Few of the possible numberings occur.
        let setup = f64::min(stems, numberings(coding.of_stems()) as f64 / 8.0) * cost::NEW_STEM;
        Ok(Self {
            nanoseconds: stems * cost::STEM + arcs * cost::ARC + setup,
            setup,
            graph,
            coding,
        })
    }

    pub(super) fn members(&self) -> u64 {
        self.graph.len() as u64
    }

    /// The fewest members that take longer than meeting their stems does.
    pub(super) fn batch(&self) -> u64 {
        ((self.setup / self.nanoseconds * self.members() as f64) as u64).max(1)
    }

    /// The bytes that all threads share, and the most that each takes.
    pub(super) fn bytes(&self) -> (usize, usize) {
        let stems = self.coding.of_stems();
        let cells = stems.patterns() << (stems.vertices * stems.width());
        let known = (size_of::<u32>() << stems.bits()) + numberings(stems) * size_of::<Stem>();
        let sums = cells * size_of::<u128>();
        let own = known + cells * size_of::<u64>() + sums + 6 * self.graph.len();
        (self.graph.bytes() + sums, own)
    }

    /// Counts the sets of some ranges of members.
    pub(super) fn run(
        &self,
        pieces: &mut dyn Iterator<Item = Range<u64>>,
    ) -> Result<CensusTally, Error> {
        let (mut growth, mut counts) = (
            Growth::new(&self.graph, self.coding),
            Counts::new(self.coding),
        );
        let mut done = CensusTally::default();
        for members in pieces {
            for root in self.graph.roots(members.clone()) {
                growth.least = root + 1;
                growth.with_vertex(root, 0, |growth| growth.extend(1, 0, 0, &mut counts));
            }
            done.merge(&CensusTally::keyed(members, Vec::new()))?;
        }
        self.graph.stop.check()?;
        done.sums = counts.sums()?;
        Ok(done)
    }
}

/// The codes in which each vertex is joined to an earlier one.
fn numberings(coding: Coding) -> usize {
    (1..coding.vertices)
        .map(|earlier| (1 << (earlier * coding.width())) - 1)
        .product()
}

/// Where the neighbors that come after `root` begin in the row of `v`.
#[inline]
fn later(graph: &Ranked<'_>, v: u32, root: u32) -> usize {
    graph.rows.row(v).partition_point(|&u| u <= root)
}

/// One numbering of a stem.
struct Stem {
    /// Where the counts of its canonical form begin.
    row: usize,
    /// The links to its last vertex go this far up in that form.
    last_shift: u8,
    /// What the lower four bits of the links to the others become there, and the upper four.
    renumbered: [[u16; 16]; 2],
}

impl Stem {
    #[inline]
    fn cell(&self, links: u16) -> usize {
        let [low, high] = [links % 16, links / 16 % 16].map(usize::from);
        self.row + usize::from(self.renumbered[0][low] | self.renumbered[1][high])
    }
}

/// The sets that have been counted, by their canonical stem and the links of their last vertex.
struct Counts {
    coding: Coding,
    /// For the code of each stem, its place among `stems` from 1, or 0 if it has not been met.
    places: Vec<u32>,
    stems: Vec<Stem>,
    /// The first cell of each canonical stem, by its code.
    rows: BTreeMap<u32, usize>,
    cells: Vec<u64>,
    /// No cell has had more added to it.
    most: u64,
    /// The candidates for the last vertex by their links, and the links that any of them has.
    waiting: [u32; TAKEN as usize],
    present: Vec<u16>,
}

impl Counts {
    fn new(coding: Coding) -> Self {
        Self {
            coding,
            places: vec![0; 1 << coding.of_stems().bits()],
            stems: Vec::new(),
            rows: BTreeMap::new(),
            cells: Vec::new(),
            most: 0,
            waiting: [0; TAKEN as usize],
            present: Vec::new(),
        }
    }

    fn row_bits(&self) -> usize {
        (self.coding.vertices - 1) * self.coding.width()
    }

    #[cold]
    fn meet(&mut self, code: u32) {
        let (coding, end) = (self.coding.of_stems(), self.cells.len());
        let (shape, width) = (coding.decode(code), coding.width());
        let (canonical, mut images) = (shape.canonical(), [0; SmallGraph::MAX_VERTICES]);
        embed(&shape, &canonical, 0, &mut images);
        let row = *self.rows.entry(coding.encode(&canonical)).or_insert(end);
        if row == end {
            self.cells.resize(end + (1 << self.row_bits()), 0);
        }
        let moved = |bit: usize| 1 << (images[bit / width] * width + bit % width);
        let renumbered = [0, 4].map(|first| {
            let ones = move |links: usize| (0..4).filter(move |bit| links >> bit & 1 == 1);
            core::array::from_fn(|links| ones(links).fold(0, |all, bit| all | moved(first + bit)))
        });
        self.stems.push(Stem {
            row,
            last_shift: (images[coding.vertices - 1] * width) as u8,
            renumbered,
        });
        self.places[code as usize] = self.stems.len() as u32;
    }

    /// The counts that are not 0, by ascending code.
    fn sums(&self) -> Result<Vec<u128>, Error> {
        let mut sums = Vec::new();
        for (&stem, &row) in &self.rows {
            let counts = (0..).zip(&self.cells[row..][..1 << self.row_bits()]);
            let counts = counts.filter(|&(_, &count)| count > 0);
            sums.extend(
                counts.map(|(links, &count)| keyed(stem << self.row_bits() | links, count)),
            );
        }
        (self.most < u64::MAX)
            .then_some(sums)
            .ok_or(Error::Overflow)
    }
}

/// A set that is being grown from its root.
pub(super) struct Growth<'a> {
    pub(super) graph: &'a Ranked<'a>,
    pub(super) vertices: usize,
    pub(super) width: usize,
    /// No lesser vertex may join.
    pub(super) least: u32,
    /// For each vertex, the links of the set's vertices to it, and [`TAKEN`].
    pub(super) links: Vec<u16>,
    pub(super) candidates: Vec<u32>,
}

impl<'a> Growth<'a> {
    pub(super) fn new(graph: &'a Ranked<'a>, coding: Coding) -> Self {
        Self {
            graph,
            vertices: coding.vertices,
            width: coding.width(),
            least: 0,
            links: vec![0; graph.len()],
            candidates: Vec::new(),
        }
    }

    /// The neighbors of `v` that may join, each with the link from `v` to it.
    #[inline]
    fn neighbors(&self, v: u32) -> impl Iterator<Item = (usize, u16)> + use<'a> {
        let (graph, least) = (self.graph, self.least);
        let link = move |arc: usize| graph.links.as_ref().map_or(1, |links| links[arc].into());
        let arcs = graph.rows.row(v).iter().zip(graph.rows.arcs(v)).rev();
        (arcs.take_while(move |&(&u, _)| u >= least)).map(move |(&u, arc)| (u as usize, link(arc)))
    }

    /// Does `work` while `v` is in the set, after `size` others.
    #[inline]
    pub(super) fn with_vertex<T>(
        &mut self,
        v: u32,
        size: usize,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (before, shift) = (self.candidates.len(), size * self.width);
        for (u, link) in self.neighbors(v) {
            if self.links[u] == 0 {
                self.candidates.push(u as u32);
            }
            self.links[u] |= link << shift;
        }
        let result = work(self);
        (self.neighbors(v)).for_each(|(u, link)| self.links[u] ^= link << shift);
        self.candidates.truncate(before);
        result
    }

    /// Counts the ways to complete a set of `size` with this `code` from the candidates that begin at
    /// `first`. A candidate that has had its turn is passed over, so each set is met once.
    fn extend(&mut self, size: usize, first: usize, code: u32, counts: &mut Counts) {
        let (places, code) = (first..self.candidates.len(), code << (size * self.width));
        if size + 2 == self.vertices {
            self.finish(places.clone(), code, counts);
        } else {
            for place in self.graph.stop.cut(places.clone()) {
                let v = self.candidates[place];
                let code = code | u32::from(self.links[v as usize]);
                self.links[v as usize] |= TAKEN;
                self.with_vertex(v, size, |growth| {
                    growth.extend(size + 1, place + 1, code, counts)
                });
            }
        }
        places.for_each(|place| self.links[self.candidates[place] as usize] &= !TAKEN);
    }

    /// Ends the stem with each candidate in turn. The later ones are first counted as if they were
    /// not joined to it, and then its neighbors are put right.
    fn finish(&mut self, places: Range<usize>, code: u32, counts: &mut Counts) {
        counts.present.clear();
        for &v in &self.candidates[places.clone()] {
            let links = self.links[v as usize];
            if counts.waiting[usize::from(links)] == 0 {
                counts.present.push(links);
            }
            counts.waiting[usize::from(links)] += 1;
        }
        for &v in &self.candidates[places] {
            let own = self.links[v as usize];
            let most = self.candidates.len() + self.graph.rows.degree(v);
            counts.most = counts.most.saturating_add(most as u64);
            self.links[v as usize] |= TAKEN;
            counts.waiting[usize::from(own)] -= 1;
            let code = code | u32::from(own);
            if counts.places[code as usize] == 0 {
                counts.meet(code);
            }
            let (stem, cells) = (
                &counts.stems[counts.places[code as usize] as usize - 1],
                &mut counts.cells[..],
            );
            for &links in &counts.present {
                let cell = &mut cells[stem.cell(links)];
                *cell = cell.wrapping_add(counts.waiting[usize::from(links)].into());
            }
            for (u, link) in self.neighbors(v) {
                let (links, apart) = (self.links[u], stem.cell(self.links[u]));
                let joined = apart + (usize::from(link) << stem.last_shift);
                let is_free = links < TAKEN;
                cells[apart] = cells[apart].wrapping_sub(u64::from(is_free && links != 0));
                cells[joined] = cells[joined].wrapping_add(is_free.into());
            }
        }
    }

    /// Knuth's estimates of the stems that [`extend`](Self::extend) would meet, and of their arcs.
    fn probe(&mut self, size: usize, first: usize, random: &mut Random) -> [f64; 2] {
        let (choices, rows) = (&self.candidates[first..], &self.graph.rows);
        let volume = rows.volume(choices);
        if size + 2 == self.vertices || choices.is_empty() {
            return [choices.len() as f64, volume as f64];
        }
        // A vertex of high degree leads to more sets, so it is drawn more often.
        let (mut place, mut point) = (0, random.below(volume as u64) as usize);
        while let Some(rest) = point.checked_sub(rows.degree(choices[place])) {
            (place, point) = (place + 1, rest);
        }
        let v = choices[place];
        let below = self.with_vertex(v, size, |growth| {
            growth.probe(size + 1, first + place + 1, random)
        });
        let times = volume as f64 / rows.degree(v) as f64;
        [below[0] * times, below[1] * times + 2.0 * volume as f64]
    }
}
