//! The tuned dynamic program, set up to be run again and again.

use evenhue_graph::tree::{Count, Options, TreeEngine};
use evenhue_graph::{Graph, Pattern};

use crate::inputs;

/// The batches that runs take turns with, so that the CPU cannot learn one by heart.
const BATCHES: usize = 4;

pub struct Tuned<'a> {
    pub engine: TreeEngine<'a>,
    vertices: usize,
    workspace: Vec<u64>,
    colorings: Vec<u8>,
    counts: Vec<Count>,
    turn: usize,
}

impl<'a> Tuned<'a> {
    pub fn new(graph: Graph<'a>, pattern: &Pattern, options: Options) -> Self {
        let (vertices, k) = (graph.vertex_count(), pattern.vertex_count());
        let engine = TreeEngine::new(graph, pattern, k, options).expect("a forest");
        let mut workspace = vec![0; engine.workspace_words()];
        engine.prepare(&mut workspace).expect("enough room");
        Self {
            vertices,
            workspace,
            colorings: inputs::colors(BATCHES * engine.batch() * vertices, k),
            counts: vec![Count::Exact(0); engine.batch()],
            turn: 0,
            engine,
        }
    }

    /// The coloring that the first run counts first. It is the same for all engines.
    pub fn first_coloring(&self) -> &[u8] {
        &self.colorings[..self.vertices]
    }

    pub fn workspace_bytes(&self) -> usize {
        size_of_val(&self.workspace[..])
    }

    /// Counts the next batch, and returns its first count.
    pub fn run(&mut self) -> Count {
        let len = self.counts.len() * self.vertices;
        let batch = &self.colorings[self.turn % BATCHES * len..][..len];
        self.turn += 1;
        (self
            .engine
            .count(batch, &mut self.workspace, &mut self.counts))
        .expect("valid colorings");
        self.counts[0]
    }

    /// Makes the first run, and panics unless it agrees with `expected`, itself a sum of floats.
    pub fn check(&mut self, expected: f64) -> Count {
        let count = self.run();
        let allowed = (self.engine.rounding() + 1e-9) * expected;
        assert!(
            expected > 0.0,
            "the coloring hits nothing, so it checks nothing"
        );
        assert!(
            (count.to_f64() - expected).abs() <= allowed,
            "{count:?} is not {expected}"
        );
        count
    }
}

/// A tree's count under the first coloring by another way: with the tree rooted at each of its
/// vertices in turn, every embedding is counted k times.
pub fn count_by_vertex(graph: Graph<'_>, pattern: &Pattern) -> f64 {
    let options = Options {
        per_vertex: true,
        tolerance: 0.0,
        ..Options::default()
    };
    let Tuned {
        engine,
        vertices,
        mut workspace,
        colorings,
        ..
    } = Tuned::new(graph, pattern, options);
    let mut counts = vec![Count::Exact(0); vertices];
    (engine.count_per_vertex(&colorings[..vertices], &mut workspace, &mut counts))
        .expect("a valid coloring");
    counts.into_iter().map(Count::to_f64).sum::<f64>() / pattern.vertex_count() as f64
}
