//! Room in a normal interval for copies that no coloring has shown yet.
//!
//! Copies that share a large core are all invisible until a coloring makes that core colorful. The
//! allowance for them is a rule of thumb, and not a proof.

use evenhue::sampling::{Moments, Odds};
use libm::{log, pow};

use crate::{Graph, Pattern};

/// What the graph's degrees say about the embeddings that one core could carry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Guard {
    k: usize,
    colors: usize,
    /// The choices for a vertex outside the core.
    choices: usize,
    /// No clique of the graph, up to size k, is larger.
    clique: usize,
}

impl Guard {
    pub(super) const WORDS: usize = 4;

    pub(super) fn new(graph: &Graph<'_>, pattern: &Pattern, colors: usize) -> Self {
        let k = pattern.vertex_count();
        let is_connected = pattern.component(0).count_ones() as usize == k;
        let choices = if is_connected {
            graph.max_degree().max(graph.in_degree_bound())
        } else {
            graph.vertex_count()
        };
        Self {
            k,
            colors,
            choices,
            clique: (2..=k)
                .rfind(|&size| may_have_clique(graph, size))
                .unwrap_or(1),
        }
    }

    pub(super) fn to_words(self) -> [u64; Self::WORDS] {
        [self.k, self.colors, self.choices, self.clique].map(|field| field as u64)
    }

    pub(super) fn from_words(words: [u64; Self::WORDS]) -> Option<Self> {
        let [k, colors, choices, clique] = words.map(|word| word as usize);
        let is_possible = (1..=colors).contains(&k) && colors <= Pattern::MAX_VERTICES;
        is_possible.then_some(Self {
            k,
            colors,
            choices,
            clique,
        })
    }

    /// Bounds on the embeddings, unless the sample looks too sparse or too skewed to be normal.
    pub(super) fn interval(
        &self,
        seen: &Moments,
        odds: &Odds,
        automorphisms: f64,
    ) -> Option<(f64, f64)> {
        let (low, high) = odds.normal_interval(seen)?;
        let unseen = self.unseen(seen.len / log(2.0 / odds.risk), automorphisms);
        Some((low, high + unseen))
    }

    /// The most embeddings on a core that is colorful less than once in `colorings`.
    fn unseen(&self, colorings: f64, automorphisms: f64) -> f64 {
        let (mut colorful, mut orders, mut most) = (1.0, 1.0, 0.0f64);
        for size in 1..=self.k {
            colorful *= (self.colors + 1 - size) as f64 / self.colors as f64;
            orders *= if size <= self.clique {
                size as f64
            } else {
                1.0
            };
            if colorful * colorings < 1.0 {
                let outside = pow(self.choices as f64, (self.k - size) as f64);
                most = most.max(automorphisms.max(orders) * outside);
            }
        }
        most
    }
}

/// Whether `size` vertices each have `size` − 1 neighbors with that many neighbors. Arcs may join
/// a clique in one direction only, and then some vertex has arcs to half of the others.
fn may_have_clique(graph: &Graph<'_>, size: usize) -> bool {
    if graph.is_directed() {
        return graph.max_degree() >= size / 2;
    }
    let is_busy = |&&v: &&u32| graph.arcs(v).len() >= size - 1;
    let is_candidate = |&v: &u32| {
        graph
            .neighbors(v)
            .iter()
            .filter(is_busy)
            .nth(size - 2)
            .is_some()
    };
    graph
        .vertices()
        .filter(is_candidate)
        .nth(size - 1)
        .is_some()
}
