//! Finding copies, or showing that there are none.

use ::evenhue_graph::{FindOutcome, Match};
use evenhue::{Family, Guarantee};

use super::find_options::Search;
pub use super::find_options::{evenhue_find_options, evenhue_find_options_init};
use super::pattern::evenhue_pattern;
use super::{evenhue_graph, workspace};
use crate::arguments::{array_mut, padded, required};
use crate::call::call;
use crate::family::{evenhue_guarantee, guarantee_code};
use crate::seal::opened;
use crate::status::evenhue_status;

pub use super::method::{
    EVENHUE_METHOD_AUTO, EVENHUE_METHOD_COLOR_CODING, EVENHUE_METHOD_EXACT,
    EVENHUE_METHOD_UNIVERSAL, evenhue_method,
};

/// One copy of a pattern.
#[repr(C)]
pub struct evenhue_match {
    /// The graph's vertex for each of the pattern's k: for a path or a cycle, in order.
    pub vertices: [u32; 16],
    /// The sum of the weights of its edges, if `has_weight`.
    pub weight: i64,
    /// A flag: the graph has weights, and their sum fits.
    pub has_weight: u32,
    reserved: [u32; 5],
}

/// How a search ended.
#[repr(C)]
pub struct evenhue_found {
    /// The matches written, best first. If that is below the capacity, there are no others.
    pub copies: usize,
    /// The colorings that were examined.
    pub colorings: u64,
    /// The chance, over the seed, that a universal answer misses a copy; otherwise 0.
    pub failure_probability: f64,
    /// How it is known that no wanted copy is missing. The copies written are always real.
    pub guarantee: evenhue_guarantee,
    reserved: [u64; 4],
}

fn summary(outcome: FindOutcome, family: Option<&Family<'_>>) -> evenhue_found {
    let fallible = family.filter(|_| outcome.guarantee == Guarantee::Universal);
    evenhue_found {
        copies: outcome.copies,
        colorings: outcome.colorings,
        failure_probability: fallible.map_or(0.0, Family::failure_probability),
        guarantee: guarantee_code(outcome.guarantee),
        reserved: [0; 4],
    }
}

impl From<&Match> for evenhue_match {
    fn from(found: &Match) -> Self {
        Self {
            vertices: padded(found.vertices()),
            weight: found.weight().unwrap_or(0),
            has_weight: found.weight().is_some().into(),
            reserved: [0; 5],
        }
    }
}

pub(super) fn write_matches(found: &[Match], matches: &mut [evenhue_match]) {
    for (slot, found) in matches.iter_mut().zip(found) {
        *slot = found.into();
    }
}

/// The words of workspace that `evenhue_find_copies` needs, for up to `capacity` matches.
///
/// Errors: RANGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_find_workspace(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_find_options>,
    capacity: usize,
    words: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        let search = unsafe { Search::new(pattern, options) }?;
        let tables = search.query.workspace_words(opened(graph)?, search.family);
        *required(words)? = workspace::words_with::<Match>(capacity, tables);
        Ok(())
    })
}

/// Finds the best `capacity` copies, or all if there are fewer, without allocating.
///
/// Errors: MISMATCH, WEIGHTS, VERTEX, RANGE, COLORS, NOT_PERFECT, SHORT_BUFFER, UNSUPPORTED,
/// INTERRUPTED. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_find_copies(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_find_options>,
    workspace: *mut u64,
    words: usize,
    matches: *mut evenhue_match,
    capacity: usize,
    found: Option<&mut evenhue_found>,
) -> evenhue_status {
    call(|| {
        opened(graph)?;
        let found = required(found)?;
        // SAFETY: the crate's contract.
        let (search, workspace, matches) = unsafe {
            (
                Search::new(pattern, options)?,
                array_mut(workspace, words)?,
                array_mut(matches, capacity)?,
            )
        };
        let graph = &search.graph(graph)?;
        let (query, family) = (&search.query, search.family);
        let (best, rest) =
            workspace::split(workspace, capacity, query.workspace_words(graph, family))?;
        let outcome = query.find_in(graph, family, rest, best, search.observer())?;
        write_matches(&best[..outcome.copies], matches);
        *found = summary(outcome, family);
        Ok(())
    })
}

/// The words of workspace that `evenhue_find_low_memory` needs, for up to `capacity` matches: 15
/// bytes for each vertex, and about 90 for each match.
///
/// Errors: RANGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_find_low_memory_workspace(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_find_options>,
    capacity: usize,
    words: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        let tables = unsafe { Search::new(pattern, options) }?
            .query
            .low_memory_words(opened(graph)?);
        *required(words)? = workspace::words_with::<Match>(capacity, tables);
        Ok(())
    })
}

/// `evenhue_find_copies` for small devices: color coding alone, over the options' family. Time
/// grows as k!, so it suits k up to about 8.
///
/// Errors: those of `evenhue_find_copies`. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_find_low_memory(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_find_options>,
    workspace: *mut u64,
    words: usize,
    matches: *mut evenhue_match,
    capacity: usize,
    found: Option<&mut evenhue_found>,
) -> evenhue_status {
    call(|| {
        opened(graph)?;
        let found = required(found)?;
        // SAFETY: the crate's contract.
        let (search, workspace, matches) = unsafe {
            (
                Search::new(pattern, options)?,
                array_mut(workspace, words)?,
                array_mut(matches, capacity)?,
            )
        };
        let graph = &search.graph(graph)?;
        let (query, family) = (&search.query, required(search.family)?);
        let (best, rest) = workspace::split(workspace, capacity, query.low_memory_words(graph))?;
        let outcome = query.find_in_low_memory(graph, family, rest, best, search.observer())?;
        write_matches(&best[..outcome.copies], matches);
        *found = summary(outcome, search.family);
        Ok(())
    })
}

/// Like `evenhue_find_copies`, as the `evenhue` command does it: it shrinks the graph, plans a
/// family for what is left, and color codes any pattern of treewidth at most 3. It allocates, and
/// frees all before it returns. Needs the features `std` and `planner`.
///
/// Errors: MISMATCH, PATTERN, WEIGHTS, VERTEX, RANGE, MEMORY_LIMIT, INTERRUPTED; UNSUPPORTED if
/// the options give a family. Thread-safe.
#[cfg(all(feature = "std", feature = "planner"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_find_planned(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_find_options>,
    matches: *mut evenhue_match,
    capacity: usize,
    found: Option<&mut evenhue_found>,
) -> evenhue_status {
    call(|| {
        opened(graph)?;
        let found = required(found)?;
        // SAFETY: the crate's contract.
        let (search, matches) = unsafe {
            (
                Search::new(pattern, options)?,
                array_mut(matches, capacity)?,
            )
        };
        if search.family.is_some() {
            return Err(::evenhue_graph::Error::Unsupported(
                "this call plans its own family; give none",
            )
            .into());
        }
        let outcome =
            search
                .query
                .find_observed(&search.graph(graph)?, capacity, search.observer())?;
        write_matches(&outcome.matches, matches);
        *found = evenhue_found {
            copies: outcome.matches.len(),
            colorings: outcome.colorings,
            failure_probability: outcome.failure_probability,
            guarantee: guarantee_code(outcome.guarantee),
            reserved: [0; 4],
        };
        Ok(())
    })
}
