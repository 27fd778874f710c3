//! Every copy, or uniformly random ones.

use core::ffi::c_void;
use core::ops::ControlFlow;

use ::evenhue_graph::{Copies, Error};

use super::find::{evenhue_match, write_matches};
use super::find_options::{Search, evenhue_find_options};
use super::method::{EVENHUE_METHOD_AUTO, EVENHUE_METHOD_EXACT};
use super::pattern::evenhue_pattern;
use super::{EVENHUE_ANY_WEIGHT, evenhue_graph, to_through};
use crate::arguments::{array_mut, flag, narrow, required};
use crate::call::call;
use crate::refusal::Result;
use crate::seal::opened;
use crate::status::evenhue_status;

/// Takes one copy, which lasts until it returns, on the caller's own thread. Anything but 0 ends
/// the list, which is no error. It must not throw or `longjmp`.
pub type evenhue_visitor =
    Option<unsafe extern "C" fn(context: *mut c_void, copy: *const evenhue_match) -> i32>;

unsafe fn prepare<'a>(
    graph: Option<&evenhue_graph>,
    pattern: Option<&'a evenhue_pattern>,
    options: Option<&'a evenhue_find_options>,
) -> Result<(Copies<'a>, Search<'a>)> {
    // SAFETY: the caller vouches for the options.
    let search = unsafe { Search::new(pattern, options) }?;
    let options = search.options;
    let is_plain = search.family.is_none()
        && matches!(options.method, EVENHUE_METHOD_AUTO | EVENHUE_METHOD_EXACT)
        && (options.extreme, options.from_count, options.to_count) == (EVENHUE_ANY_WEIGHT, 0, 0);
    if !is_plain {
        let reason = "lists and samples take no family, method, extreme, from or to; leave them 0";
        return Err(Error::Unsupported(reason).into());
    }
    let mut copies = Copies::new(search.graph(graph)?, opened(pattern)?)
        .induced(flag(options.induced)?)
        .seed(options.seed)
        .threads(narrow(options.threads)?);
    if let Some(through) = to_through(options.through_count, options.through)? {
        copies = copies.through(through);
    }
    if let Some(range) = options.range()? {
        copies = copies.range(range);
    }
    Ok((copies, search))
}

/// About how many copies `evenhue_list_copies` would visit, quickly. Unless the flag `exact` is set,
/// the number has no guarantee, and is often 0 for a rare pattern. Needs the feature `std`.
///
/// Errors: MISMATCH, VERTEX, RANGE; UNSUPPORTED if the options give a family, a method, an extreme
/// or ends. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_list_forecast(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_find_options>,
    copies: Option<&mut f64>,
    exact: Option<&mut u32>,
) -> evenhue_status {
    call(|| {
        let (copies, exact) = (required(copies)?, required(exact)?);
        // SAFETY: the crate's contract.
        let forecast = unsafe { prepare(graph, pattern, options) }?.0.forecast()?;
        (*copies, *exact) = (forecast.copies, forecast.is_exact.into());
        Ok(())
    })
}

/// Calls `visitor` once with each copy, and writes the number of calls. It allocates, but no more
/// for many copies than for few. Needs the feature `std`.
///
/// Errors: those of `evenhue_list_forecast`; INTERRUPTED. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_list_copies(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_find_options>,
    visitor: evenhue_visitor,
    context: *mut c_void,
    visited: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        let (visitor, visited) = (required(visitor)?, required(visited)?);
        // SAFETY: the crate's contract.
        let (copies, search) = unsafe { prepare(graph, pattern, options) }?;
        *visited = copies.list_observed(
            // SAFETY: the caller gave this context for this function.
            |copy| match unsafe { visitor(context, &copy.into()) } {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            },
            |progress| search.report(progress.into()),
        )?;
        Ok(())
    })
}

/// Draws `count` copies, each uniformly and independently of the others. `drawn` is `count`, or 0
/// if there is no copy. It allocates, and takes no range. Needs the feature `std`.
///
/// Errors: those of `evenhue_list_copies`; MEMORY_LIMIT. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_sample_copies(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_find_options>,
    matches: *mut evenhue_match,
    count: usize,
    drawn: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        let drawn = required(drawn)?;
        // SAFETY: the crate's contract.
        let ((copies, search), matches) = unsafe {
            (
                prepare(graph, pattern, options)?,
                array_mut(matches, count)?,
            )
        };
        let sample = copies.sample_observed(count, |progress| search.report(progress.into()))?;
        write_matches(&sample, matches);
        *drawn = sample.len();
        Ok(())
    })
}
