//! Seeded random inputs, and a brute force that shares nothing with the code under test.

use alloc::{vec, vec::Vec};

use crate::math::simd::Level;
use crate::{Direction, Extreme, Graph, OwnedGraph, Pattern};

pub(crate) const DIRECTIONS: [Direction; 2] = [Direction::Undirected, Direction::Directed];

/// The instruction sets of this CPU. It says which others `test` skips, past the capture of output.
pub(crate) fn levels(test: &str) -> Vec<Level> {
    use std::io::Write;
    let all = [Level::Portable, Level::Avx2, Level::Avx512];
    let (present, missing): (Vec<_>, _) =
        all.into_iter().partition(|&level| level <= Level::detect());
    for level in missing {
        writeln!(
            std::io::stderr(),
            "SKIPPED: {test} with {level:?}, which this CPU lacks"
        )
        .unwrap();
    }
    present
}

/// Steele, Lea and Flood's SplitMix64.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    /// A number from `least` to `most`, both included.
    pub(crate) fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most - least + 1)
    }

    pub(crate) fn chance(&mut self, probability: f64) -> bool {
        (self.word() as f64) < probability * u64::MAX as f64
    }

    pub(crate) fn direction(&mut self) -> Direction {
        DIRECTIONS[self.below(2)]
    }

    pub(crate) fn permutation(&mut self, n: usize) -> Vec<u32> {
        let mut order: Vec<u32> = (0..n as u32).collect();
        (1..n).for_each(|i| order.swap(i, self.below(i + 1)));
        order
    }

    /// `len` colors below `colors`: one coloring, or several back to back.
    pub(crate) fn coloring(&mut self, len: usize, colors: usize) -> Vec<u8> {
        (0..len).map(|_| self.below(colors) as u8).collect()
    }

    /// Labels 0 and 1.
    pub(crate) fn labels(&mut self, n: usize) -> Vec<u32> {
        (0..n).map(|_| self.below(2) as u32).collect()
    }

    /// Each possible edge, with probability `density`.
    pub(crate) fn edges(
        &mut self,
        n: usize,
        density: f64,
        direction: Direction,
    ) -> Vec<(u32, u32)> {
        let pairs = (0..n as u32).flat_map(|u| (0..n as u32).map(move |v| (u, v)));
        pairs
            .filter(|(u, v)| u < v || (u > v && direction == Direction::Directed))
            .filter(|_| self.chance(density))
            .collect()
    }

    /// A graph with labels 0 and 1, and weights from −2 to 2 so that ties are common.
    pub(crate) fn graph(&mut self, n: usize, density: f64, direction: Direction) -> OwnedGraph {
        let edges = self.edges(n, density, direction);
        let weigh = |(u, v)| (u, v, self.below(5) as i64 - 2);
        let edges: Vec<_> = edges.into_iter().map(weigh).collect();
        let graph = OwnedGraph::from_weighted_edges(n, &edges, direction).unwrap();
        graph.with_labels(self.labels(n)).unwrap()
    }

    pub(crate) fn pattern(&mut self, k: usize, density: f64, direction: Direction) -> Pattern {
        Pattern::from_edges(k, &self.edges(k, density, direction), direction).unwrap()
    }

    /// A tree with arcs pointing either way, of which each edge is kept with probability `kept`.
    pub(crate) fn forest(&mut self, k: usize, kept: f64, direction: Direction) -> Pattern {
        let name = self.permutation(k);
        let mut edges = Vec::new();
        for v in 1..k {
            let (u, v) = (name[self.below(v)], name[v]);
            if self.chance(kept) {
                edges.push(if self.chance(0.5) { (u, v) } else { (v, u) });
            }
        }
        Pattern::from_edges(k, &edges, direction).unwrap()
    }

    /// The pattern with its vertices renumbered, and one time in three with labels.
    pub(crate) fn disguise(&mut self, pattern: Pattern) -> Pattern {
        let k = pattern.vertex_count();
        let name = self.permutation(k);
        let rename = |(u, v): (u32, u32)| (name[u as usize], name[v as usize]);
        let edges: Vec<_> = pattern.edges().map(rename).collect();
        let pattern = Pattern::from_edges(k, &edges, pattern.direction()).unwrap();
        match self.below(3) {
            0 => pattern.with_labels(&self.labels(k)).unwrap(),
            _ => pattern,
        }
    }

    /// The same graph with its vertices renumbered.
    pub(crate) fn renumber(&mut self, graph: Graph<'_>) -> OwnedGraph {
        let n = graph.vertex_count();
        let name = self.permutation(n);
        let weight = |arc: usize| graph.weights().map_or(0, |weights| weights[arc]);
        let edges: Vec<_> = (graph.all_arcs().enumerate())
            .map(|(arc, (u, v))| (name[u as usize], name[v as usize], weight(arc)))
            .collect();
        let mut labels = vec![0; n];
        for (&new, &label) in name.iter().zip(graph.labels().unwrap_or_default()) {
            labels[new as usize] = label;
        }
        let graph = OwnedGraph::from_weighted_edges(n, &edges, graph.direction()).unwrap();
        graph.with_labels(labels).unwrap()
    }
}

pub(crate) fn complete_graph(n: usize, direction: Direction) -> OwnedGraph {
    OwnedGraph::from_edges(n, &Random(0).edges(n, 2.0, direction), direction).unwrap()
}

/// Each vertex of a layer has an arc to each of the next.
pub(crate) fn layered_graph(layers: u32, width: u32) -> OwnedGraph {
    let onward = |u: u32| (0..width).map(move |v| (u, (u / width + 1) * width + v));
    let arcs: Vec<_> = (0..(layers - 1) * width).flat_map(onward).collect();
    OwnedGraph::from_edges((layers * width) as usize, &arcs, Direction::Directed).unwrap()
}

/// What the brute force saw, all in embeddings.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Census {
    pub(crate) embeddings: u128,
    /// The embeddings whose image holds each vertex.
    pub(crate) per_vertex: Vec<u128>,
    /// The least weight, and the embeddings that have it.
    pub(crate) lightest: Option<(i64, u128)>,
    pub(crate) heaviest: Option<(i64, u128)>,
}

impl Census {
    pub(crate) fn extreme(&self, extreme: Extreme) -> Option<(i64, u128)> {
        match extreme {
            Extreme::Lightest => self.lightest,
            Extreme::Heaviest => self.heaviest,
        }
    }
}

/// Counts all embeddings, or with a coloring the colorful ones.
pub(crate) fn census(graph: Graph<'_>, pattern: &Pattern, coloring: Option<&[u8]>) -> Census {
    let mut census = Census {
        per_vertex: vec![0; graph.vertex_count()],
        ..Census::default()
    };
    for_each_embedding(graph, pattern, coloring, &mut |image, weight| {
        census.embeddings += 1;
        for &vertex in image {
            census.per_vertex[vertex as usize] += 1;
        }
        for (best, sign) in [(&mut census.lightest, 1), (&mut census.heaviest, -1)] {
            match best {
                Some((record, count)) if *record == weight => *count += 1,
                Some((record, _)) if sign * *record < sign * weight => {}
                _ => *best = Some((weight, 1)),
            }
        }
    });
    census
}

/// Calls `visit` with the image and the weight of every (colorful) embedding.
pub(crate) fn for_each_embedding(
    graph: Graph<'_>,
    pattern: &Pattern,
    coloring: Option<&[u8]>,
    visit: &mut dyn FnMut(&[u32], i64),
) {
    let edges: Vec<_> = pattern.edges().collect();
    let color = |v: u32| coloring.map_or(v, |coloring| coloring[v as usize].into());
    let mut pending = vec![(Vec::new(), 0)];
    while let Some((image, weight)) = pending.pop() {
        let next = image.len();
        if next == pattern.vertex_count() {
            visit(&image, weight);
            continue;
        }
        for vertex in 0..graph.vertex_count() as u32 {
            let mislabeled = (pattern.labels())
                .is_some_and(|labels| labels[next] != graph.labels().unwrap()[vertex as usize]);
            if mislabeled || image.iter().any(|&used| color(used) == color(vertex)) {
                continue;
            }
            let place = |v: u32| image.get(v as usize).copied().unwrap_or(vertex);
            let added: Option<i64> = (edges.iter())
                .filter(|&&(u, v)| u.max(v) as usize == next)
                .map(|&(u, v)| arc_weight(graph, place(u), place(v)))
                .sum();
            if let Some(added) = added {
                pending.push(([&image[..], &[vertex]].concat(), weight + added));
            }
        }
    }
}

fn arc_weight(graph: Graph<'_>, from: u32, to: u32) -> Option<i64> {
    let rank = graph.neighbors(from).iter().position(|&v| v == to)?;
    let arc = graph.offsets()[from as usize] as usize + rank;
    Some(graph.weights().map_or(0, |weights| weights[arc]))
}

/// A query with short turns, so that small graphs reach every branch.
#[cfg(all(feature = "alloc", feature = "planner"))]
pub(crate) fn hurried_query(pattern: &Pattern) -> crate::Query<'_> {
    let mut query = crate::Query::new(pattern);
    query.request.pacing = crate::request::Pacing::SHORT;
    query
}

/// The same for a list or a sample.
#[cfg(feature = "alloc")]
pub(crate) fn hurried_copies<'a>(graph: Graph<'a>, pattern: &'a Pattern) -> crate::Copies<'a> {
    let mut copies = crate::Copies::new(graph, pattern);
    copies.request.pacing = crate::request::Pacing::SHORT;
    copies
}

/// Hubs that are joined to all of `others`, and a path that is just too long for them. Three tails
/// at the first hub hide that from the cheap rules.
#[cfg(feature = "alloc")]
pub(crate) fn without_a_path(hubs: u32, others: u32) -> (OwnedGraph, Pattern) {
    let end = hubs + others;
    let spokes = (0..hubs).flat_map(|hub| (hubs..end).map(move |v| (hub, v)));
    let tails = (end..end + 3).flat_map(|v| [(0, v), (v, v + 3)]);
    let edges = Vec::from_iter(spokes.chain(tails));
    (
        OwnedGraph::from_edges(end as usize + 6, &edges, Direction::Undirected).unwrap(),
        Pattern::path(2 * hubs as usize + 3, Direction::Undirected).unwrap(),
    )
}
