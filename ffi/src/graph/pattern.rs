//! The small graph whose copies are counted or found.

use evenhue_graph::Pattern;

use super::{evenhue_direction, to_direction};
use crate::arguments::{array, narrow, required};
use crate::call::call;
use crate::refusal::out_of_range;
use crate::seal::{Opaque, opened, opened_mut};
use crate::status::evenhue_status;

/// A simple graph of 1 to 16 vertices. A copy is a subgraph isomorphic to it, induced or not.
/// It borrows nothing.
#[repr(C)]
pub struct evenhue_pattern {
    opaque: [u64; 32],
}

// SAFETY: an array of `u64`, with a tag of its own.
unsafe impl Opaque for evenhue_pattern {
    type Value = Pattern;
    const TAG: [u8; 8] = *b"ehpatter";
}

/// Sets up the path 0, 1, ..., k - 1.
///
/// Errors: PATTERN, RANGE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_pattern_path(
    pattern: Option<&mut evenhue_pattern>,
    k: u32,
    direction: evenhue_direction,
) -> evenhue_status {
    call(|| {
        required(pattern)?.store(Pattern::path(narrow(k)?, to_direction(direction)?)?);
        Ok(())
    })
}

/// Sets up the cycle 0, 1, ..., k - 1, 0. It needs three vertices, or two if directed.
///
/// Errors: PATTERN, RANGE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_pattern_cycle(
    pattern: Option<&mut evenhue_pattern>,
    k: u32,
    direction: evenhue_direction,
) -> evenhue_status {
    call(|| {
        required(pattern)?.store(Pattern::cycle(narrow(k)?, to_direction(direction)?)?);
        Ok(())
    })
}

/// An edge of a pattern.
#[repr(C)]
pub struct evenhue_edge {
    /// Its first end.
    pub from: u32,
    /// Its second end.
    pub to: u32,
}

/// Sets up any pattern of k vertices, from at most 256 edges. Repeated edges are merged.
///
/// Errors: PATTERN, VERTEX, RANGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_pattern_from_edges(
    pattern: Option<&mut evenhue_pattern>,
    k: u32,
    edges: *const evenhue_edge,
    count: usize,
    direction: evenhue_direction,
) -> evenhue_status {
    call(|| {
        // Rust does not fix the layout of a pair, so the edges are copied.
        let mut pairs = [(0, 0); Pattern::MAX_VERTICES * Pattern::MAX_VERTICES];
        let too_many = || {
            out_of_range(
                "the number of edges",
                count.into(),
                "a pattern has at most 256",
            )
        };
        let pairs = pairs.get_mut(..count).ok_or_else(too_many)?;
        // SAFETY: the crate's contract.
        for (pair, edge) in pairs.iter_mut().zip(unsafe { array(edges, count) }?) {
            *pair = (edge.from, edge.to);
        }
        required(pattern)?.store(Pattern::from_edges(
            narrow(k)?,
            pairs,
            to_direction(direction)?,
        )?);
        Ok(())
    })
}

/// Gives each of the k vertices a label that its image must have.
///
/// Errors: LENGTH. One thread at a time for each pattern.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_pattern_set_labels(
    pattern: Option<&mut evenhue_pattern>,
    labels: *const u32,
    k: usize,
) -> evenhue_status {
    call(|| {
        let pattern = opened_mut(pattern)?;
        // SAFETY: the crate's contract.
        *pattern = pattern.with_labels(unsafe { array(labels, k) }?)?;
        Ok(())
    })
}

/// Gives a vertex a class, below 32: its image must have that bit in its mask. A vertex with no class
/// matches any. With classes or absent edges, mappings are one copy only if a symmetry that keeps
/// those conditions turns one into the other.
///
/// Errors: VERTEX, PATTERN, UNSUPPORTED. One thread at a time for each pattern.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_pattern_set_vertex_class(
    pattern: Option<&mut evenhue_pattern>,
    vertex: u32,
    vertex_class: u32,
) -> evenhue_status {
    change(pattern, |it| it.with_vertex_class(vertex, vertex_class))
}

/// Gives one of the pattern's edges a class, below 14: its image must have that bit in its mask.
///
/// Errors: VERTEX, PATTERN, UNSUPPORTED. One thread at a time for each pattern.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_pattern_set_edge_class(
    pattern: Option<&mut evenhue_pattern>,
    from: u32,
    to: u32,
    edge_class: u32,
) -> evenhue_status {
    change(pattern, |it| it.with_edge_class(from, to, edge_class))
}

/// In place of a class, stands for every edge.
pub const EVENHUE_ANY_CLASS: u32 = 0xffff_ffff;

/// Asks that the graph has no edge of a class between the images of two vertices that the pattern
/// does not join. Only exact search and tree sampling serve that.
///
/// Errors: VERTEX, PATTERN, UNSUPPORTED. One thread at a time for each pattern.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_pattern_set_absent_edge(
    pattern: Option<&mut evenhue_pattern>,
    from: u32,
    to: u32,
    edge_class: u32,
) -> evenhue_status {
    let class = (edge_class != EVENHUE_ANY_CLASS).then_some(edge_class);
    change(pattern, |it| it.with_absent_edge(from, to, class))
}

/// The number of the pattern's symmetries that keep its conditions. Each copy is this many mappings.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_pattern_symmetries(
    pattern: Option<&evenhue_pattern>,
    symmetries: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        *required(symmetries)? = opened(pattern)?.automorphisms();
        Ok(())
    })
}

fn change(
    pattern: Option<&mut evenhue_pattern>,
    changed: impl FnOnce(Pattern) -> Result<Pattern, evenhue_graph::Error>,
) -> evenhue_status {
    call(|| {
        let pattern = opened_mut(pattern)?;
        *pattern = changed(*pattern)?;
        Ok(())
    })
}
