//! Finding copies, or showing that there are none.

use core::ffi::c_void;
use core::ops::ControlFlow;

use ::evenhue_graph::{FindOutcome, FindProgress, Match, Query};
use evenhue::{Family, Guarantee};

use super::method::to_find_method;
use super::pattern::evenhue_pattern;
use super::{evenhue_extreme, evenhue_graph, to_extreme, workspace};
use crate::arguments::{array, array_mut, padded, required};
use crate::call::call;
use crate::family::{evenhue_family, evenhue_guarantee, guarantee_code};
use crate::refusal::Result;
use crate::seal::{check_settings, opened, seal};
use crate::status::evenhue_status;

pub use super::method::{
    EVENHUE_METHOD_AUTO, EVENHUE_METHOD_COLOR_CODING, EVENHUE_METHOD_EXACT,
    EVENHUE_METHOD_UNIVERSAL, evenhue_method,
};

/// What a caller wants of a search. Start with `evenhue_find_options_init`, which makes every field
/// 0, its default.
#[repr(C)]
pub struct evenhue_find_options {
    /// Not the caller's to change.
    seal: u64,
    /// A perfect family, for a path or a cycle. Its k is the pattern's, and its n at least the
    /// graph's. With null, `evenhue_find_copies` runs exact search alone, on any pattern, and the
    /// method must be AUTO or EXACT.
    pub family: *const evenhue_family,
    /// Default: AUTO, which runs exact search first. If that is not quick, it takes turns with color
    /// coding until either ends.
    pub method: evenhue_method,
    /// Default: ANY_WEIGHT.
    pub extreme: evenhue_extreme,
    /// The vertices that a path may start at. Default: an empty list, which allows all.
    pub from: *const u32,
    /// The length of `from`.
    pub from_count: usize,
    /// The vertices that a path may end at. Default: an empty list, which allows all.
    pub to: *const u32,
    /// The length of `to`.
    pub to_count: usize,
    /// Called before any long work, and often during it. Anything but 0 stops the search. It must
    /// not throw or `longjmp`.
    pub interrupt: Option<unsafe extern "C" fn(context: *mut c_void) -> i32>,
    /// Passed to `interrupt`.
    pub context: *mut c_void,
    /// For `evenhue_find_planned`: the seed of a universal family.
    pub seed: u64,
    /// For `evenhue_find_planned`: the most bytes for color coding's tables. Default: 1 GiB.
    pub memory_limit: u64,
    /// Must stay 0.
    reserved: [u64; 8],
}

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

const TAG: [u8; 8] = *b"ehfinder";

/// Checked options.
struct Search<'a> {
    query: Query<'a>,
    family: Option<&'a Family<'static>>,
    options: &'a evenhue_find_options,
}

impl<'a> Search<'a> {
    unsafe fn new(
        pattern: Option<&'a evenhue_pattern>,
        options: Option<&'a evenhue_find_options>,
    ) -> Result<Self> {
        let options = required(options)?;
        check_settings(options.seal, TAG, &options.reserved)?;
        let mut query = Query::new(opened(pattern)?)
            .method(to_find_method(options.method)?)
            .seed(options.seed);
        if let Some(extreme) = to_extreme(options.extreme)? {
            query = query.extreme(extreme);
        }
        if options.memory_limit != 0 {
            query = query.memory_limit(options.memory_limit.try_into().unwrap_or(usize::MAX));
        }
        // SAFETY: the caller vouches for the pointers.
        let (from, to, family) = unsafe {
            (
                array(options.from, options.from_count)?,
                array(options.to, options.to_count)?,
                options.family.as_ref(),
            )
        };
        if !from.is_empty() {
            query = query.from(from);
        }
        if !to.is_empty() {
            query = query.to(to);
        }
        let family = family.map(|family| opened(Some(family))).transpose()?;
        Ok(Self {
            query,
            family,
            options,
        })
    }

    fn observer(&self) -> impl FnMut(&FindProgress) -> ControlFlow<()> {
        |_| match self.options.interrupt {
            // SAFETY: the caller gave this context for this function.
            Some(stops) if unsafe { stops(self.options.context) } != 0 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }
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

fn write_matches(found: &[Match], matches: &mut [evenhue_match]) {
    for (slot, found) in matches.iter_mut().zip(found) {
        *slot = evenhue_match {
            vertices: padded(found.vertices()),
            weight: found.weight().unwrap_or(0),
            has_weight: found.weight().is_some().into(),
            reserved: [0; 5],
        };
    }
}

/// Sets up the options of a search with their defaults.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_find_options_init(
    options: Option<&mut evenhue_find_options>,
) -> evenhue_status {
    call(|| {
        *required(options)? = evenhue_find_options {
            seal: seal(TAG),
            // SAFETY: the fields are numbers, and pointers that may be null.
            ..unsafe { core::mem::zeroed() }
        };
        Ok(())
    })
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
        let (graph, found) = (opened(graph)?, required(found)?);
        // SAFETY: the crate's contract.
        let (search, workspace, matches) = unsafe {
            (
                Search::new(pattern, options)?,
                array_mut(workspace, words)?,
                array_mut(matches, capacity)?,
            )
        };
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
        let (graph, found) = (opened(graph)?, required(found)?);
        // SAFETY: the crate's contract.
        let (search, workspace, matches) = unsafe {
            (
                Search::new(pattern, options)?,
                array_mut(workspace, words)?,
                array_mut(matches, capacity)?,
            )
        };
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
        let (graph, found) = (opened(graph)?, required(found)?);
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
        let outcome = search
            .query
            .find_observed(graph, capacity, search.observer())?;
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
