//! What a caller wants of a count, and the job that it plans.

use core::ffi::c_void;

use ::evenhue_graph::{CountJob, CountOptions, Graph};
use evenhue::Guarantee;

use super::extension::{self, evenhue_extension};
use super::method::{evenhue_method, to_count_method};
use super::observer::{self, evenhue_observer};
use super::pattern::evenhue_pattern;
use super::{evenhue_extreme, evenhue_graph, to_extreme, to_through};
use crate::arguments::{flag, narrow, required};
use crate::call::call;
use crate::family::*;
use crate::refusal::{Result, unknown_constant};
use crate::seal::{opened, seal};
use crate::status::evenhue_status;

/// What a caller wants of a count. Start with `evenhue_count_options_init`, which makes every field
/// 0, its default.
#[repr(C)]
pub struct evenhue_count_options {
    /// Not the caller's to change.
    seal: u64,
    /// The family to walk, which then decides the guarantee, the colors and the seed. Its k is the
    /// pattern's, and its n at least the graph's. With null, color coding plans its own, which
    /// needs the feature `planner`.
    pub family: *const evenhue_family,
    /// Default: AUTO, for exact if that is quick, else proven if that is, else sampled.
    pub guarantee: evenhue_guarantee,
    /// Counts only the lightest or the heaviest copies. Default: ANY_WEIGHT.
    pub extreme: evenhue_extreme,
    /// The most that (high - low) / (high + low) may be. Default: 0.25, or 0.05 if sampled.
    pub epsilon: f64,
    /// The chance that the interval holds. Default: 0.99 if sampled, and 1 - 1e-9 if universal.
    pub confidence: f64,
    /// Samples exactly this many colorings. Default: as many as epsilon takes.
    pub colorings: u64,
    /// The seed of universal and sampled colorings.
    pub seed: u64,
    /// The most bytes for the count's tables. Default: no limit.
    pub memory_limit: u64,
    /// The number of colors. Default: whatever makes the run cheapest.
    pub colors: u32,
    /// The most threads to use. Default: only the caller's.
    pub threads: u32,
    /// A flag: also counts the copies at each vertex.
    pub per_vertex: u32,
    /// A flag: counts a path or a cycle in a few words for each vertex, far more slowly.
    pub low_memory: u32,
    /// A flag: overrides `asymptotic`.
    pub finite_sample: u32,
    /// A flag: allocates a copy of the graph without the vertices that lie in no wanted copy, which
    /// makes lightest copies far cheaper. Needs the feature `std`.
    pub shrink: u32,
    /// Set by `evenhue_count_options_extend`.
    reserved: [u64; 2],
    /// Set by `evenhue_count_options_observe`.
    pub(super) observer: [u64; 2],
    /// Forces a method, which is refused if it cannot give the guarantee. Default: AUTO.
    pub method: evenhue_method,
    /// A flag: sampled color coding may use the normal approximation, which real graphs can fool.
    pub asymptotic: u32,
    /// A flag: counts only copies whose vertices have no other edge among them.
    pub induced: u32,
    /// A flag: also counts the copies at each edge. It excludes `per_vertex`.
    pub per_edge: u32,
    /// A flag: where a method's forecast proves wrong, another takes over. It allocates if the
    /// workspace is too short for that one. Needs the feature `std`.
    pub change_course: u32,
    /// 1 counts only the copies that contain the vertex `through[0]`, and 2 those that contain the
    /// edge from it to `through[1]`.
    pub through_count: u32,
    /// See `through_count`.
    pub through: [u32; 2],
}

const TAG: [u8; 8] = *b"ehcounts";

impl evenhue_count_options {
    fn to_options(&self) -> Result<CountOptions> {
        extension::check(self.seal, TAG, &self.reserved)?;
        let mut options = CountOptions::new()
            .seed(self.seed)
            .threads(narrow(self.threads)?)
            .per_vertex(flag(self.per_vertex)?)
            .low_memory(flag(self.low_memory)?)
            .asymptotic(flag(self.asymptotic)?)
            .induced(flag(self.induced)?)
            .per_edge(flag(self.per_edge)?)
            .finite_sample(flag(self.finite_sample)?);
        options = with_accuracy(options, self.guarantee, self.epsilon, self.confidence)?;
        if let Some(extreme) = to_extreme(self.extreme)? {
            options = options.extreme(extreme);
        }
        if let Some(method) = to_count_method(self.method)? {
            options = options.method(method);
        }
        if let Some(through) = to_through(self.through_count, self.through)? {
            options = options.through(through);
        }
        if self.colorings != 0 {
            options = options.colorings(self.colorings);
        }
        if self.memory_limit != 0 {
            options = options.memory_limit(self.memory_limit.try_into().unwrap_or(usize::MAX));
        }
        if self.colors != 0 {
            options = options.colors(narrow(self.colors)?);
        }
        match (flag(self.shrink)?, flag(self.change_course)?) {
            (false, false) => Ok(options),
            #[cfg(feature = "std")]
            (shrink, change_course) => Ok(options.shrink(shrink).change_course(change_course)),
            #[cfg(not(feature = "std"))]
            _ => Err(::evenhue_graph::Error::Unsupported(
                "shrink and change_course need the feature std",
            )
            .into()),
        }
    }

    /// The vertices or the arcs that get a count of their own.
    pub(super) fn parts(&self, graph: &Graph<'_>) -> usize {
        graph.vertex_count() * self.per_vertex as usize
            + graph.targets().len() * self.per_edge as usize
    }

    pub(super) unsafe fn job(
        &self,
        graph: Option<&evenhue_graph>,
        pattern: Option<&evenhue_pattern>,
    ) -> Result<CountJob<'static>> {
        opened(graph)?;
        let (pattern, options) = (opened(pattern)?, self.to_options()?);
        // SAFETY: the options are checked, and the caller vouches for their extension.
        let graph = unsafe { extension::extended(graph, &self.reserved) }?;
        // SAFETY: the caller vouches for the pointer.
        Ok(match unsafe { self.family.as_ref() } {
            family @ Some(_) => CountJob::with_family(graph, pattern, *opened(family)?, &options),
            None => CountJob::plan(graph, pattern, &options),
        }?)
    }
}

/// The fields that a count and a census share. In each, 0 is the default.
pub(super) fn with_accuracy(
    mut request: CountOptions,
    guarantee: evenhue_guarantee,
    epsilon: f64,
    confidence: f64,
) -> Result<CountOptions> {
    if epsilon != 0.0 {
        request = request.epsilon(epsilon);
    }
    if confidence != 0.0 {
        request = request.confidence(confidence);
    }
    Ok(request.guarantee(match guarantee {
        EVENHUE_GUARANTEE_AUTO => return Ok(request),
        EVENHUE_GUARANTEE_EXACT => Guarantee::Exact,
        EVENHUE_GUARANTEE_PROVEN => Guarantee::Proven,
        EVENHUE_GUARANTEE_UNIVERSAL => Guarantee::Universal,
        EVENHUE_GUARANTEE_SAMPLED => Guarantee::Sampled,
        _ => return Err(unknown_constant("guarantee", guarantee)),
    }))
}

/// Sets up the options of a count with their defaults.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_count_options_init(
    options: Option<&mut evenhue_count_options>,
) -> evenhue_status {
    call(|| {
        *required(options)? = evenhue_count_options {
            seal: seal(TAG),
            // SAFETY: the fields are numbers and a pointer.
            ..unsafe { core::mem::zeroed() }
        };
        Ok(())
    })
}

/// Has every count with these options report to `observer`, or to none if it is null.
///
/// Errors: only the common ones. One thread at a time for each struct.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_count_options_observe(
    options: Option<&mut evenhue_count_options>,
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

/// Gives the options of a count an extension, or none if it is null. It must last as long as they are used.
///
/// Errors: only the common ones. One thread at a time for each struct.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_count_options_extend(
    options: Option<&mut evenhue_count_options>,
    extension: *const evenhue_extension,
) -> evenhue_status {
    call(|| {
        let options = required(options)?;
        extension::attach(&mut options.seal, TAG, &mut options.reserved, extension)
    })
}
