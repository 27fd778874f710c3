//! What one coloring costs, judged from a fixed sample of walks.

use super::CycleEngine;
use super::ranked::rank_key;
use crate::Pattern;
use crate::math::color_sets::binomial;
use crate::math::cost;

const PROBES: usize = 2048;

impl super::short::ShortCycleEngine<'_> {
    pub(super) fn cost(&self) -> f64 {
        let CycleEngine {
            graph,
            pattern,
            colors,
            ..
        } = self.0;
        let wedge = match pattern.vertex_count() {
            3 => cost::short_cycle::WEDGE / 3.0,
            _ => cost::short_cycle::WEDGE + colors as f64 / 2.0,
        };
        let batch = cost::short_cycle::VERTEX * graph.vertex_count() as f64
            + wedge * self.0.walks(false)[1];
        batch / super::short::LANES as f64
    }
}

impl super::dense::DenseCycleEngine<'_> {
    pub(super) fn cost(&self) -> f64 {
        const VECTORS_PER_ROOT_AND_K: f64 = 25.0;
        /// The share of the arcs that a root can reach at most, on average.
        const REACH: f64 = 0.05;
        let (graph, k) = (self.0.graph, self.0.pattern.vertex_count());
        let (n, last) = (graph.vertex_count() as f64, (k - 1) / 2);
        let (walks, most) = (
            self.0.walks(false)[last],
            1.0 + REACH * n * graph.targets.len() as f64,
        );
        let arcs = walks * most / (walks + most);
        let vectors = arcs * binomial(k - 1, last) as f64 + VECTORS_PER_ROOT_AND_K * n * k as f64;
        cost::dense_cycle::VECTOR * vectors / super::dense::LANES as f64
    }
}

impl CycleEngine<'_> {
    pub(super) fn cost(&self, per_vertex: bool) -> f64 {
        let (k, colors) = (self.pattern.vertex_count(), self.colors);
        let (n, arcs) = (self.graph.vertex_count(), self.graph.targets.len());
        let walks = self.walks(per_vertex);
        let (mut colorful, mut steps, mut last) = (1.0, 0.0, 0.0);
        for (length, walks) in walks.iter().enumerate().take(k.div_ceil(2)) {
            // Paths that share their end and their colors are extended together.
            let merged = n as f64 * arcs as f64 * binomial(colors - 1, length) as f64;
            colorful *= (colors - length) as f64 / colors as f64;
            last = (walks * colorful).min(merged / colors as f64);
            steps += last;
        }
        let partners = self.partners();
        let once = cost::cycle::ROOT * n as f64 * k as f64
            + cost::cycle::STEP * steps * k as f64
            + cost::cycle::LOOKUP * last * (partners - 1) as f64;
        if self.is_symmetric() {
            once
        } else {
            2.0 * once
        }
    }

    /// Knuth's estimate of the walks from a root that never turn back, by their arcs less one.
    fn walks(&self, unlimited: bool) -> [f64; Pattern::MAX_VERTICES / 2] {
        let (graph, mut walks) = (&self.graph, [0.0; Pattern::MAX_VERTICES / 2]);
        let arcs = graph.targets.len();
        let probes = arcs.min(PROBES);
        let mut state = 1u32;
        for probe in 0..probes {
            let arc = (probe as u64 * arcs as u64 / probes as u64) as usize;
            let root = graph.offsets.partition_point(|&at| at as usize <= arc) as u32 - 1;
            let (mut before, mut at) = (root, graph.targets[arc]);
            let mut alike = arcs as f64 / probes as f64;
            for walks in &mut walks {
                if !unlimited && rank_key(graph, at) >= rank_key(graph, root) {
                    break;
                }
                *walks += alike;
                let row = graph.neighbors(at);
                state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                match row.get(((u64::from(state) * row.len() as u64) >> 32) as usize) {
                    Some(&next) if next != before => (before, at) = (at, next),
                    _ => break,
                }
                alike *= row.len() as f64;
            }
        }
        walks
    }
}
