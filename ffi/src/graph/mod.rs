//! Graphs in the caller's arrays, and what can be done with them.

mod workspace;

pub mod number;
pub mod pattern;

pub mod extension;
pub mod method;
pub mod observer;

pub mod count_options;

pub mod answer;

pub mod count;

pub mod tally;

pub mod find_options;

pub mod find;

#[cfg(feature = "std")]
pub mod list;

#[cfg(all(feature = "std", feature = "planner"))]
pub mod census;

#[cfg(all(feature = "std", feature = "planner"))]
pub mod job;

use ::evenhue_graph::{Cut, Direction, Extreme, Graph, Through};

use crate::arguments::{array, array_mut, narrow, prefix, required};
use crate::call::call;
use crate::refusal::{Result, out_of_range, unknown_constant};
use crate::seal::{Opaque, opened, opened_mut};
use crate::status::evenhue_status;

/// Whether edges have a direction.
pub type evenhue_direction = i32;

/// An edge joins its ends both ways.
pub const EVENHUE_UNDIRECTED: evenhue_direction = 0;
/// An edge leads from its first end to its second.
pub const EVENHUE_DIRECTED: evenhue_direction = 1;

fn to_direction(direction: evenhue_direction) -> Result<Direction> {
    match direction {
        EVENHUE_UNDIRECTED => Ok(Direction::Undirected),
        EVENHUE_DIRECTED => Ok(Direction::Directed),
        _ => Err(unknown_constant("direction", direction)),
    }
}

/// Which copies are wanted. A copy weighs the sum of its edges.
pub type evenhue_extreme = i32;

/// Weights do not matter.
pub const EVENHUE_ANY_WEIGHT: evenhue_extreme = 0;
/// The copies of least weight.
pub const EVENHUE_LIGHTEST: evenhue_extreme = 1;
/// The copies of greatest weight.
pub const EVENHUE_HEAVIEST: evenhue_extreme = 2;

fn to_extreme(extreme: evenhue_extreme) -> Result<Option<Extreme>> {
    match extreme {
        EVENHUE_ANY_WEIGHT => Ok(None),
        EVENHUE_LIGHTEST => Ok(Some(Extreme::Lightest)),
        EVENHUE_HEAVIEST => Ok(Some(Extreme::Heaviest)),
        _ => Err(unknown_constant("extreme", extreme)),
    }
}

fn to_through(count: u32, [first, second]: [u32; 2]) -> Result<Option<Through>> {
    match count {
        0 => Ok(None),
        1 => Ok(Some(Through::Vertex(first))),
        2 => Ok(Some(Through::Edge(first, second))),
        _ => Err(out_of_range(
            "through_count",
            count.into(),
            "it must be 0, 1 for a vertex, or 2 for an edge",
        )),
    }
}

/// A simple graph in compressed sparse rows, checked once. It borrows its arrays. Graphs, patterns
/// and `evenhue_count` need the feature `graph`.
#[repr(C)]
pub struct evenhue_graph {
    opaque: [u64; 24],
}

// SAFETY: an array of `u64`, with a tag of its own.
unsafe impl Opaque for evenhue_graph {
    type Value = Graph<'static>;
    const TAG: [u8; 8] = *b"ehgraph ";
}

/// Sets up a graph. `offsets` has `vertices` + 1 items, from 0 to `arcs`. The arcs out of v lead to
/// the targets from `offsets[v]` up to `offsets[v + 1]`, which ascend strictly. An undirected graph
/// lists each edge as an arc from both of its ends.
///
/// Errors: GRAPH, VERTEX, RANGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_graph_init(
    graph: Option<&mut evenhue_graph>,
    offsets: *const u32,
    vertices: usize,
    targets: *const u32,
    arcs: usize,
    direction: evenhue_direction,
) -> evenhue_status {
    call(|| {
        let rows: u32 = narrow(vertices.saturating_add(1))?;
        // SAFETY: the crate's contract, which makes both last as long as the graph.
        let (offsets, targets) = unsafe { (array(offsets, rows as usize)?, array(targets, arcs)?) };
        required(graph)?.store(Graph::new(offsets, targets, to_direction(direction)?)?);
        Ok(())
    })
}

/// Gives each arc a weight, in the order of the targets. Scale decimals to integers, so that ties
/// are exact.
///
/// Errors: LENGTH, WEIGHTS. One thread at a time for each graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_graph_set_weights(
    graph: Option<&mut evenhue_graph>,
    weights: *const i64,
    arcs: usize,
) -> evenhue_status {
    call(|| {
        let graph = opened_mut(graph)?;
        // SAFETY: the crate's contract.
        *graph = graph.with_weights(unsafe { array(weights, arcs) }?)?;
        Ok(())
    })
}

/// Gives each vertex a label, for labeled patterns to match.
///
/// Errors: LENGTH. One thread at a time for each graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_graph_set_labels(
    graph: Option<&mut evenhue_graph>,
    labels: *const u32,
    vertices: usize,
) -> evenhue_status {
    call(|| {
        let graph = opened_mut(graph)?;
        // SAFETY: the crate's contract.
        *graph = graph.with_labels(unsafe { array(labels, vertices) }?)?;
        Ok(())
    })
}

/// Gives each vertex a mask, in place of any labels. Bit c says that the vertex may stand for a
/// pattern's vertex of class c. Classes may overlap.
///
/// Errors: LENGTH. One thread at a time for each graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_graph_set_vertex_masks(
    graph: Option<&mut evenhue_graph>,
    masks: *const u32,
    vertices: usize,
) -> evenhue_status {
    call(|| {
        let graph = opened_mut(graph)?;
        // SAFETY: the crate's contract.
        *graph = graph.with_vertex_masks(unsafe { array(masks, vertices) }?)?;
        Ok(())
    })
}

/// Gives each arc a mask, in the order of the targets. Bit c says that the arc is of class c. Both
/// arcs of an undirected edge must agree.
///
/// Errors: LENGTH, GRAPH. One thread at a time for each graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_graph_set_arc_masks(
    graph: Option<&mut evenhue_graph>,
    masks: *const u16,
    arcs: usize,
) -> evenhue_status {
    call(|| {
        let graph = opened_mut(graph)?;
        // SAFETY: the crate's contract.
        *graph = graph.with_arc_masks(unsafe { array(masks, arcs) }?)?;
        Ok(())
    })
}

/// The words of workspace that `evenhue_cut` needs.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_cut_workspace(
    graph: Option<&evenhue_graph>,
    words: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        *required(words)? = Cut::workspace_words(opened(graph)?);
        Ok(())
    })
}

/// Gives each vertex a side, 0 or 1, so that at least half of the edges are `crossing`. `length`
/// is at least the number of vertices.
///
/// Errors: SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_cut(
    graph: Option<&evenhue_graph>,
    workspace: *mut u64,
    words: usize,
    sides: *mut u8,
    length: usize,
    crossing: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        let (graph, crossing) = (opened(graph)?, required(crossing)?);
        // SAFETY: the crate's contract.
        let (workspace, sides) =
            unsafe { (array_mut(workspace, words)?, array_mut(sides, length)?) };
        let sides = prefix(sides, graph.vertex_count() as u64)?;
        let cut = Cut::new(graph, workspace)?;
        (0..)
            .zip(sides)
            .for_each(|(vertex, side)| *side = cut.side(vertex).into());
        *crossing = cut.crossing() as u64;
        Ok(())
    })
}
