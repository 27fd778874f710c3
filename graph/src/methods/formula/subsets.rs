//! Induced copies of all small shapes at once, by visiting connected sets of vertices.
//!
//! This is Wernicke's ESU, with each set found from its highest vertex. The last vertex of a set is
//! not visited: the candidates are counted by how they are joined to the others.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::ranked::Ranked;
use super::small_graph::SmallGraph;
use crate::Direction;
use crate::math::cost::formula as cost;

const SAMPLED_ROOTS: u32 = 64;

/// Counts the sets of up to 6 vertices, or 4 with direction, by the shape that they induce.
pub(super) struct Subsets {
    vertices: usize,
    /// The term of each canonical shape that is wanted.
    pub(super) terms: BTreeMap<SmallGraph, usize>,
    pub(super) nanoseconds: f64,
}

impl Subsets {
    pub(super) fn new(graph: &Ranked, vertices: usize) -> Self {
        Self {
            vertices,
            terms: BTreeMap::new(),
            nanoseconds: forecast(graph, vertices),
        }
    }

    pub(super) fn thread_bytes(graph: &Ranked) -> usize {
        5 * graph.len() + (1 << 20)
    }

    /// Adds to each term the induced copies of its shape whose highest vertex is one of `roots`.
    pub(super) fn run(&self, graph: &Ranked, roots: impl Iterator<Item = u32>, sums: &mut [u128]) {
        let mut search = Search::new(graph, self.vertices);
        let pairs = self.vertices * (self.vertices - 1) / 2;
        search.table = vec![0; 2 << (pairs * search.width)];
        roots.for_each(|root| search.with_root(root, |search| search.extend(1, 0, 0)));
        search.report(|shape, copies| {
            if let Some(&term) = self.terms.get(&shape.canonical()) {
                sums[term] += copies;
            }
        });
    }
}

/// Knuth's estimate of the size of the search tree, in nanoseconds.
fn forecast(graph: &Ranked, vertices: usize) -> f64 {
    let weight = |root: u32| {
        let lower = graph.rows.row_below(root, root);
        libm::pow(lower.len() as f64, (vertices - 3) as f64) * graph.rows.volume(lower) as f64 + 1.0
    };
    let (mut search, roots) = (
        Search::new(graph, vertices),
        graph.sample_roots(SAMPLED_ROOTS, weight),
    );
    let steps =
        |(root, weight): (u32, f64)| weight * search.with_root(root, |search| search.sample(1, 0));
    cost::SUBSET_ENTRY * roots.into_iter().map(steps).sum::<f64>() / f64::from(SAMPLED_ROOTS)
}

struct Search<'a> {
    graph: &'a Ranked<'a>,
    vertices: usize,
    /// The bits of a link: 2 with direction, and else 1.
    width: usize,
    root: u32,
    /// For each vertex, the links of the chosen vertices to it, and the bit `classes` if it was
    /// chosen or passed over.
    links: Vec<u8>,
    classes: usize,
    candidates: Vec<u32>,
    /// The sets, by the links among all vertices but the last, the link between the last two, and
    /// the last one's entry of `links`. Where that link is 0, it holds the sets with any link.
    table: Vec<u128>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Ranked<'a>, vertices: usize) -> Self {
        let width = 1 + usize::from(graph.links.is_some());
        Self {
            graph,
            vertices,
            width,
            root: 0,
            links: vec![0; graph.len()],
            classes: 1 << (width * (vertices - 2)),
            candidates: Vec::new(),
            table: Vec::new(),
        }
    }

    /// The neighbors of `v` below the root, each with the link from `v` to it.
    #[inline]
    fn neighbors(&self, v: u32) -> impl Iterator<Item = (usize, u8)> + use<'a> {
        let (graph, root) = (self.graph, self.root);
        let link = move |arc: usize| graph.links.as_ref().map_or(1, |links| links[arc]);
        let arcs = graph.rows.row(v).iter().zip(graph.rows.arcs(v));
        arcs.take_while(move |&(&u, _)| u < root)
            .map(move |(&u, arc)| (u as usize, link(arc)))
    }

    fn with_root<T>(&mut self, root: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        self.root = root;
        self.with_vertex(root, 0, work)
    }

    /// Does `work` while `v` is chosen after `size` others.
    fn with_vertex<T>(&mut self, v: u32, size: usize, work: impl FnOnce(&mut Self) -> T) -> T {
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

    /// Counts the ways to complete `size` vertices, whose links are `chosen`, from the candidates
    /// that begin at `first`.
    fn extend(&mut self, size: usize, first: usize, chosen: usize) {
        let (places, passed) = (first..self.candidates.len(), self.classes as u8);
        let is_last = size + 2 == self.vertices;
        if self.graph.stop.is_raised() {
            return;
        }
        let mut waiting = [0u32; 16];
        for &v in self.candidates[first..].iter().filter(|_| is_last) {
            waiting[usize::from(self.links[v as usize])] += 1;
        }
        for place in places.clone() {
            let v = self.candidates[place];
            let links = usize::from(self.links[v as usize]);
            let chosen = chosen << (size * self.width) | links;
            self.links[v as usize] |= passed;
            if !is_last {
                self.with_vertex(v, size, |search| search.extend(size + 1, place + 1, chosen));
                continue;
            }
            waiting[links] -= 1;
            let (row_len, neighbors) = (2 * self.classes, self.neighbors(v));
            let rows = &mut self.table[(chosen << self.width) * row_len..];
            for (sum, &count) in rows.iter_mut().zip(&waiting[..self.classes]) {
                *sum += u128::from(count);
            }
            for (u, link) in neighbors {
                rows[usize::from(link) * row_len + usize::from(self.links[u])] += 1;
            }
        }
        places.for_each(|place| self.links[self.candidates[place] as usize] ^= passed);
    }

    /// The steps that [`extend`](Self::extend) would take, judged by two of its choices.
    fn sample(&mut self, size: usize, first: usize) -> f64 {
        let choices = self.candidates.len() - first;
        if size + 2 == self.vertices {
            let degree = |&v: &u32| self.graph.rows.row_below(v, self.root).len() + self.classes;
            return self.candidates[first..].iter().map(degree).sum::<usize>() as f64;
        }
        let places = [choices / 5, choices * 3 / 4].into_iter().take(choices);
        let steps = places.clone().map(|place| {
            let v = self.candidates[first + place];
            let below =
                self.with_vertex(v, size, |search| search.sample(size + 1, first + place + 1));
            below + 2.0 * self.graph.rows.degree(v) as f64
        });
        steps.sum::<f64>() * choices as f64 / places.len().max(1) as f64
    }

    fn report(&self, mut report: impl FnMut(SmallGraph, u128)) {
        let (row_len, last) = (2 * self.classes, self.vertices - 1);
        for (chosen, rows) in self.table.chunks(row_len << self.width).enumerate() {
            for links in 0..self.classes {
                let counts = rows[links..].iter().step_by(row_len);
                let joined: u128 = counts.clone().skip(1).sum();
                for (link, &count) in counts.enumerate() {
                    let copies = if link == 0 && links != 0 {
                        count - joined
                    } else {
                        count
                    };
                    if copies > 0 {
                        let all =
                            (chosen << self.width | link) << ((last - 1) * self.width) | links;
                        report(self.shape(all), copies);
                    }
                }
            }
        }
    }

    /// The shape with these links, of which the last vertex's are the lowest bits.
    fn shape(&self, mut links: usize) -> SmallGraph {
        let direction = [Direction::Undirected, Direction::Directed][self.width - 1];
        let mut shape = SmallGraph::empty(self.vertices, direction);
        for (u, v) in (1..self.vertices)
            .rev()
            .flat_map(|v| (0..v).map(move |u| (u, v)))
        {
            shape = shape.with_link(u, v, links % (1 << self.width));
            links >>= self.width;
        }
        shape
    }
}
