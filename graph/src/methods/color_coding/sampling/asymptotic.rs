//! A normal interval, for those who ask for one.
//!
//! No interval from a few colorings can be right for every graph: copies that share a large core
//! are all invisible until a coloring makes that core colorful. The guards here are rules of
//! thumb against that, and not a proof.

use libm::{log, pow, sqrt};

use super::{Game, Moments};
use crate::math::confidence::normal_quantile;
use crate::{Graph, Pattern};

const LEAST_NONZERO: f64 = 32.0;
/// A floor on the relative spread, below which the moments are mostly rounding error.
const LEAST_SPREAD: f64 = 1e-4;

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
        game: &Game,
        automorphisms: f64,
    ) -> Option<(f64, f64)> {
        let &Game { p, risk } = game;
        let mean = seen.sum / seen.len;
        let second = seen.squares / seen.len / mean / mean;
        let third = seen.cubes / seen.len / mean / mean / mean;
        let variance = (second - 1.0).max(LEAST_SPREAD * LEAST_SPREAD);
        let skewness = (third - 3.0 * second + 2.0) / pow(variance, 1.5);
        // Cochran's rule, with the constant that a studentized mean needs.
        let is_normal =
            seen.nonzero >= LEAST_NONZERO && seen.len >= 28.0 + 25.0 * skewness * skewness;
        if !is_normal {
            return None;
        }

        // Half of the risk is held back, to pay for skew and for stopping by the width.
        let z = normal_quantile(risk / 2.0);
        let student = z * (1.0 + (z * z + 1.0) / (4.0 * (seen.len - 1.0)));
        let error = student * mean * sqrt(variance / (seen.len - 1.0));
        let one_more_outlier = (seen.largest - mean) / seen.len;
        let unseen = self.unseen(seen.len / log(2.0 / risk), automorphisms);
        Some((
            (mean - error) / p,
            (mean + error + one_more_outlier) / p + unseen,
        ))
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
