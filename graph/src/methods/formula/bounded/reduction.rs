//! From a shape with a root to the expression for its homomorphisms.
//!
//! Trees that hang on the shape become weights of its vertices. With the root taken out, each part
//! that is left is reduced to one vertex, its *sink*, by two moves. A leaf becomes a weight of its
//! neighbor. An *ear*, which is a path of vertices with two neighbors whose ends are adjacent,
//! becomes a weight of the edge between those ends. That succeeds on every outerplanar part.

use alloc::vec::Vec;

use super::expression::{Adopted, Expressions, Id, Node, ONE, PIN};
use crate::methods::formula::small_graph::SmallGraph;
use crate::model::pattern::bits;

const MAX: usize = SmallGraph::MAX_VERTICES;
/// A detour that is not rooted is part of every run's setup, so it may take only this many steps.
const MOST_SETUP_STEPS: f64 = (1 << 30) as f64;

type Path = heapless::Vec<usize, MAX>;

/// Makes expressions that share as much as they can with those that were kept before.
pub(super) struct Reducer<'a> {
    pub(super) nodes: Expressions,
    /// The labels of the pattern that the shapes come from.
    labels: Option<&'a [u32]>,
    is_directed: bool,
    blocks: f64,
    kept: Adopted,
}

/// A shape with weights on its vertices and edges.
#[derive(Clone)]
struct Weighted {
    neighbors: [u16; MAX],
    /// For each vertex, the factor that each former neighbor has left, and its own label.
    factors: [[Id; MAX]; MAX],
    /// For each edge, its weight as seen from either end.
    arcs: [[Id; MAX]; MAX],
}

impl<'a> Reducer<'a> {
    pub(super) fn new(
        nodes: Expressions,
        labels: Option<&'a [u32]>,
        is_directed: bool,
        blocks: usize,
    ) -> Self {
        Self {
            nodes,
            labels,
            is_directed,
            blocks: blocks as f64,
            kept: Adopted::default(),
        }
    }

    /// The homomorphisms of a connected shape, for each image of `root`. Those of a tree are a
    /// table over the vertices that is not rooted, and others one rooted entry.
    pub(super) fn homomorphisms(&mut self, shape: &SmallGraph, root: usize) -> Option<Id> {
        let mut weighted = self.weigh(shape);
        let mut left = self.fold_leaves(&mut weighted, shape.all(), root) & !(1 << root);
        let weight = self.nodes.product(&mut weighted.factors[root]);
        if left == 0 {
            return Some(weight);
        }
        for v in bits(weighted.neighbors[root]) {
            weighted.factors[v][root] =
                self.nodes.add(Node::Scatter([weighted.arcs[root][v], PIN]));
            weighted.neighbors[v] &= !(1 << root);
        }
        let mut factors =
            Vec::from_iter((weight != ONE).then(|| self.nodes.add(Node::AtRoot(weight))));
        while let Some(first) = bits(left).next() {
            let part = shape.component(first, left);
            let totals = bits(part).filter_map(|sink| {
                let total = self.total(weighted.clone(), part, sink)?;
                Some((self.new_steps(total), total))
            });
            factors.push(totals.min_by(|a, b| a.0.total_cmp(&b.0))?.1);
            left &= !part;
        }
        Some(self.nodes.product(&mut factors))
    }

    /// The steps, over all roots, that an expression adds to those that are kept.
    pub(super) fn new_steps(&mut self, id: Id) -> f64 {
        let [once, per_block] = self.kept.missing_steps(&self.nodes, id, 0);
        once + self.blocks * per_block
    }

    pub(super) fn keep(&mut self, id: Id) {
        self.kept.adopt(&self.nodes, id, 0);
    }

    fn weigh(&mut self, shape: &SmallGraph) -> Weighted {
        let mut weighted = Weighted {
            neighbors: [0; MAX],
            factors: [[ONE; MAX]; MAX],
            arcs: [[ONE; MAX]; MAX],
        };
        for u in 0..shape.len() {
            weighted.neighbors[u] = shape.neighbors(u);
            if let Some(labels) = self.labels {
                weighted.factors[u][u] = self.nodes.add(Node::Label(labels[shape.label(u)]));
            }
            for v in bits(shape.neighbors(u)).filter(|_| self.is_directed) {
                weighted.arcs[u][v] = self.nodes.add(Node::Link(shape.link(u, v)));
            }
        }
        weighted
    }

    fn total(&mut self, mut weighted: Weighted, mut part: u16, sink: usize) -> Option<Id> {
        loop {
            part = self.fold_leaves(&mut weighted, part, sink);
            if part == 1 << sink {
                break;
            }
            let ear = self.cheapest_ear(&weighted, part, sink)?;
            part &= !self.fold_ear(&mut weighted, &ear);
        }
        let factors = self.nodes.group(&mut weighted.factors[sink]);
        let total = self.nodes.add(Node::Total(factors));
        (self.nodes.facts(total).detours[0] <= MOST_SETUP_STEPS).then_some(total)
    }

    /// Folds leaves until there is none but perhaps `sink`, and gives what is left of the set.
    fn fold_leaves(&mut self, weighted: &mut Weighted, mut set: u16, sink: usize) -> u16 {
        let Weighted {
            neighbors,
            factors,
            arcs,
        } = weighted;
        while let Some(leaf) = bits(set).find(|&v| v != sink && neighbors[v].is_power_of_two()) {
            let stem = neighbors[leaf].trailing_zeros() as usize;
            let from = self.nodes.product(&mut factors[leaf]);
            factors[stem][leaf] = self.nodes.add(match self.nodes.facts(from).is_near {
                true => Node::Scatter([arcs[leaf][stem], from]),
                false => Node::Gather([arcs[stem][leaf], from]),
            });
            neighbors[stem] &= !(1 << leaf);
            set &= !(1 << leaf);
        }
        set
    }

    /// An ear that does not depend on the root if there is one, and of those the shortest.
    fn cheapest_ear(&self, weighted: &Weighted, part: u16, sink: usize) -> Option<Path> {
        let neighbors = &weighted.neighbors;
        let ear_from = |start: usize, mut at: usize| {
            let mut path = Path::from_iter([start, at]);
            while at != sink && neighbors[at].count_ones() == 2 {
                at = bits(neighbors[at] & !(1 << path[path.len() - 2])).next()?;
                path.push(at).ok()?;
                if neighbors[at] >> start & 1 == 1 {
                    return Some(path);
                }
            }
            None
        };
        let is_rooted = |path: &Path| {
            let inner = path[1..path.len() - 1]
                .iter()
                .flat_map(|&v| weighted.factors[v]);
            let arcs = path.windows(2).map(|ends| weighted.arcs[ends[0]][ends[1]]);
            inner.chain(arcs).any(|id| self.nodes.facts(id).is_rooted)
        };
        bits(part)
            .flat_map(|start| bits(neighbors[start]).filter_map(move |at| ear_from(start, at)))
            .min_by_key(|path| (is_rooted(path), path.len()))
    }

    /// Folds an ear, and gives the set of its inner vertices.
    fn fold_ear(&mut self, weighted: &mut Weighted, ear: &Path) -> u16 {
        let inner = ear[1..ear.len() - 1].iter().fold(0, |set, v| set | 1 << v);
        for path in [ear.clone(), ear.iter().rev().copied().collect()] {
            let (first, before_last, last) = (path[0], path[path.len() - 2], path[path.len() - 1]);
            let mut operands = Vec::new();
            for ends in path[..path.len() - 1].windows(2) {
                operands.push(weighted.arcs[ends[0]][ends[1]]);
                operands.push(self.nodes.product(&mut weighted.factors[ends[1]]));
            }
            operands.push(weighted.arcs[last][before_last]);
            let detour = self.nodes.add(Node::Detour(operands));
            weighted.arcs[first][last] = self.nodes.times(weighted.arcs[first][last], detour);
            weighted.neighbors[first] &= !inner;
        }
        inner
    }
}
