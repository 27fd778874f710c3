//! What a caller wants of a search, a list or a sample.

use core::ffi::c_void;
use core::ops::{ControlFlow, Range};

use ::evenhue_graph::{FindProgress, Graph, Progress, Query};
use evenhue::Family;

use super::extension::{self, evenhue_extension};
use super::method::{evenhue_method, to_find_method};
use super::observer::{self, evenhue_observer};
use super::pattern::evenhue_pattern;
use super::{evenhue_extreme, evenhue_graph, to_extreme, to_through};
use crate::arguments::{array, flag, narrow, required};
use crate::call::call;
use crate::family::evenhue_family;
use crate::refusal::Result;
use crate::seal::{opened, seal};
use crate::status::evenhue_status;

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
    /// The seed of a sample, and of a universal family that `evenhue_find_planned` plans.
    pub seed: u64,
    /// For `evenhue_find_planned`: the most bytes for color coding's tables. Default: 1 GiB.
    pub memory_limit: u64,
    /// Set by `evenhue_find_options_extend`.
    reserved: [u64; 2],
    /// Set by `evenhue_find_options_observe`.
    observer: [u64; 2],
    /// For the calls that allocate: the most threads to use. The result is the same for any number.
    /// Default: only the caller's.
    pub threads: u32,
    /// A flag: wants only copies whose vertices have no other edge among them. It takes exact search.
    pub induced: u32,
    /// 1 wants only the copies that contain the vertex `through[0]`, and 2 those that contain the
    /// edge from it to `through[1]`.
    pub through_count: u32,
    /// See `through_count`.
    pub through: [u32; 2],
    /// A flag: takes only the share of the copies from `range_first` up to `range_end`. Ranges that
    /// divide the numbers from 0 to the graph's vertices divide the copies, so the best of their
    /// matches are the best of all. A path that fits `from` and `to` both ways round can be in two.
    pub has_range: u32,
    /// See `has_range`.
    pub range_first: u32,
    /// See `has_range`.
    pub range_end: u32,
}

impl evenhue_find_options {
    pub(super) fn range(&self) -> Result<Option<Range<u32>>> {
        Ok(flag(self.has_range)?.then_some(self.range_first..self.range_end))
    }
}

const TAG: [u8; 8] = *b"ehfinder";

/// Checked options.
pub(super) struct Search<'a> {
    pub(super) query: Query<'a>,
    pub(super) family: Option<&'a Family<'static>>,
    pub(super) options: &'a evenhue_find_options,
}

impl<'a> Search<'a> {
    pub(super) unsafe fn new(
        pattern: Option<&'a evenhue_pattern>,
        options: Option<&'a evenhue_find_options>,
    ) -> Result<Self> {
        let options = required(options)?;
        extension::check(options.seal, TAG, &options.reserved)?;
        let mut query = Query::new(opened(pattern)?)
            .method(to_find_method(options.method)?)
            .seed(options.seed)
            .threads(narrow(options.threads)?)
            .induced(flag(options.induced)?);
        if let Some(through) = to_through(options.through_count, options.through)? {
            query = query.through(through);
        }
        if let Some(range) = options.range()? {
            query = query.range(range);
        }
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

    /// The graph, with what the extension adds to it.
    pub(super) fn graph(&self, graph: Option<&evenhue_graph>) -> Result<Graph<'static>> {
        // SAFETY: `new` checked the options, and its caller vouched for their extension.
        unsafe { extension::extended(graph, &self.options.reserved) }
    }

    pub(super) fn observer(&self) -> impl FnMut(&FindProgress) -> ControlFlow<()> {
        |progress| self.report(progress.into())
    }

    pub(super) fn report(&self, progress: Progress) -> ControlFlow<()> {
        let options = self.options;
        // SAFETY: the caller of `new` gave these contexts for these functions.
        unsafe {
            match options.interrupt {
                Some(stops) if stops(options.context) != 0 => ControlFlow::Break(()),
                _ => observer::report(options.observer, progress),
            }
        }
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

/// Has every search, list and sample with these options report to `observer`, or to none if it is
/// null. While exact search runs alone, its total is 0.
///
/// Errors: only the common ones. One thread at a time for each struct.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_find_options_observe(
    options: Option<&mut evenhue_find_options>,
    observer: evenhue_observer,
    context: *mut c_void,
) -> evenhue_status {
    call(|| {
        let options = required(options)?;
        extension::check(options.seal, TAG, &options.reserved)?;
        options.observer = observer::to_words(observer, context);
        Ok(())
    })
}

/// Gives the options of a search, a list or a sample an extension, or none if it is null. It must last as long as they are used.
///
/// Errors: only the common ones. One thread at a time for each struct.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_find_options_extend(
    options: Option<&mut evenhue_find_options>,
    extension: *const evenhue_extension,
) -> evenhue_status {
    call(|| {
        let options = required(options)?;
        extension::attach(&mut options.seal, TAG, &mut options.reserved, extension)
    })
}
