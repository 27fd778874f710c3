//! The graph that is colored, and the compiled program of a pattern that needs one.

use crate::engines::Input;
#[cfg(feature = "alloc")]
use crate::engines::circuit::Circuits;
use crate::methods::common::Task;
#[cfg(feature = "alloc")]
use crate::prepare::shrunk::Shrunk;
use crate::{Error, Graph};

#[derive(Default)]
pub(super) struct Colored {
    #[cfg(feature = "alloc")]
    shrunk: Option<Shrunk>,
    #[cfg(feature = "alloc")]
    circuit: Option<Circuits>,
}

impl Colored {
    /// Shrinks the graph if `may_shrink` and the task allow it, and compiles within `bytes`.
    #[cfg(feature = "alloc")]
    pub(super) fn new(task: &Task<'_>, may_shrink: bool, bytes: usize) -> Result<Self, Error> {
        let (pattern, options) = (&task.pattern, &task.options);
        let mut colored = Self::default();
        if may_shrink && options.shrink && !options.low_memory {
            colored.shrunk = Some(crate::methods::search::shrink(
                task.graph,
                pattern,
                options.extreme,
            )?);
        }
        let needs_circuit = pattern.kind() == crate::PatternKind::Other || pattern.has_pair_tests();
        if needs_circuit && !options.low_memory {
            let graph = colored.graph(task);
            let circuit = Circuits::new(graph, pattern, options.extreme, options.per_vertex, bytes);
            colored.circuit = Some(circuit?);
        }
        Ok(colored)
    }

    #[cfg(not(feature = "alloc"))]
    pub(super) fn new(_: &Task<'_>, _: bool, _: usize) -> Result<Self, Error> {
        Ok(Self::default())
    }

    pub(super) fn graph<'s>(&'s self, task: &Task<'s>) -> Graph<'s> {
        #[cfg(feature = "alloc")]
        if let Some(shrunk) = &self.shrunk {
            let stop = task.graph.stop;
            return Graph {
                stop,
                ..shrunk.graph.graph()
            };
        }
        task.graph
    }

    /// The number that the task's graph has for a vertex of the colored one.
    pub(super) fn original(&self, vertex: usize) -> usize {
        #[cfg(feature = "alloc")]
        if let Some(shrunk) = &self.shrunk {
            return shrunk.names[vertex] as usize;
        }
        vertex
    }

    pub(super) fn has_too_few_vertices(&self, task: &Task<'_>) -> bool {
        self.graph(task).vertex_count() < task.pattern.vertex_count()
    }

    pub(super) fn input<'s>(&'s self, task: &'s Task<'_>) -> Input<'s> {
        Input {
            graph: self.graph(task),
            pattern: &task.pattern,
            #[cfg(feature = "alloc")]
            circuit: self.circuit.as_ref(),
        }
    }
}
