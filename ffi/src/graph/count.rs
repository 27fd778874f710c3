//! Counting copies. A job may own memory, so C holds none: each call plans the same job again.

use ::evenhue_graph::{Answer, Count, CountJob, CountOptions, Error, LowMemoryCount, Tally};
use evenhue::Guarantee;

use super::number::evenhue_count_interval;
use super::pattern::evenhue_pattern;
use super::{evenhue_extreme, evenhue_graph, to_extreme, workspace};
use crate::arguments::{array_mut, flag, narrow, prefix, required};
use crate::call::call;
use crate::estimate::evenhue_interval;
use crate::family::*;
use crate::refusal::{Result, unknown_constant};
use crate::seal::{check_settings, opened, seal};
use crate::status::evenhue_status;

pub use crate::family::EVENHUE_GUARANTEE_AUTO;

/// What a caller wants of a count. Start with `evenhue_count_options_init`, which makes every field
/// 0, its default.
#[repr(C)]
pub struct evenhue_count_options {
    /// Not the caller's to change.
    seal: u64,
    /// The family to walk, which then decides the guarantee, the colors and the seed. Its k is the
    /// pattern's, and its n at least the graph's. Null plans one, which needs the feature `planner`.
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
    /// A flag: a sampled interval never rests on the normal approximation, whatever that costs.
    pub finite_sample: u32,
    /// A flag: allocates a copy of the graph without the vertices that lie in no wanted copy, which
    /// makes lightest copies far cheaper. Needs the feature `std`.
    pub shrink: u32,
    /// Must stay 0.
    reserved: [u64; 8],
}

/// What a count will take.
#[repr(C)]
pub struct evenhue_forecast {
    /// The words of workspace that it needs.
    pub workspace_words: usize,
    /// The colorings that it will examine: 0 if it is exact, and a guess if it samples to a width.
    pub colorings: u64,
    /// The cost model's time on one thread of a current x86-64 core; negative if it cannot tell.
    pub seconds: f64,
    /// How the answer will be known.
    pub guarantee: evenhue_guarantee,
    /// The number of colors; 0 if it is exact.
    pub colors: u32,
    reserved: [u64; 4],
}

/// A number of copies, and how it is known.
#[repr(C)]
pub struct evenhue_answer {
    /// The number of copies.
    pub copies: evenhue_count_interval,
    /// The colorings that were counted; 0 for an exact answer.
    pub colorings: u64,
    /// The weight of the lightest or heaviest copies, if `has_weight`.
    pub weight: i64,
    /// The chance, over the seed, that the interval holds; 1 if it is exact or proven.
    pub confidence: f64,
    /// In what sense the interval holds.
    pub guarantee: evenhue_guarantee,
    /// A flag: a sampled interval rests on the normal approximation.
    pub asymptotic: u32,
    /// A flag: the lightest or heaviest copies were counted, and there are any.
    pub has_weight: u32,
    reserved: [u32; 9],
}

const TAG: [u8; 8] = *b"ehcounts";

impl evenhue_count_options {
    fn to_options(&self) -> Result<CountOptions> {
        check_settings(self.seal, TAG, &self.reserved)?;
        let mut options = CountOptions::new()
            .seed(self.seed)
            .threads(narrow(self.threads)?)
            .per_vertex(flag(self.per_vertex)?)
            .low_memory(flag(self.low_memory)?)
            .finite_sample(flag(self.finite_sample)?);
        options = match self.guarantee {
            EVENHUE_GUARANTEE_AUTO => options,
            EVENHUE_GUARANTEE_EXACT => options.guarantee(Guarantee::Exact),
            EVENHUE_GUARANTEE_PROVEN => options.guarantee(Guarantee::Proven),
            EVENHUE_GUARANTEE_UNIVERSAL => options.guarantee(Guarantee::Universal),
            EVENHUE_GUARANTEE_SAMPLED => options.guarantee(Guarantee::Sampled),
            _ => return Err(unknown_constant("guarantee", self.guarantee)),
        };
        if let Some(extreme) = to_extreme(self.extreme)? {
            options = options.extreme(extreme);
        }
        if self.epsilon != 0.0 {
            options = options.epsilon(self.epsilon);
        }
        if self.confidence != 0.0 {
            options = options.confidence(self.confidence);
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
        match flag(self.shrink)? {
            false => Ok(options),
            #[cfg(feature = "std")]
            true => Ok(options.shrink(true)),
            #[cfg(not(feature = "std"))]
            true => Err(Error::Unsupported("shrinking needs the feature std").into()),
        }
    }

    unsafe fn job(
        &self,
        graph: Option<&evenhue_graph>,
        pattern: Option<&evenhue_pattern>,
    ) -> Result<CountJob<'static>> {
        let (graph, pattern, options) = (*opened(graph)?, opened(pattern)?, self.to_options()?);
        // SAFETY: the caller vouches for the pointer.
        Ok(match unsafe { self.family.as_ref() } {
            family @ Some(_) => CountJob::with_family(graph, pattern, *opened(family)?, &options),
            #[cfg(feature = "planner")]
            None => CountJob::plan(graph, pattern, &options),
            #[cfg(not(feature = "planner"))]
            None => Err(Error::Unsupported(
                "this build has no planner; give a family",
            )),
        }?)
    }
}

impl From<Answer> for evenhue_answer {
    fn from(answer: Answer) -> Self {
        Self {
            copies: evenhue_count_interval::new([answer.low, answer.estimate, answer.high]),
            colorings: answer.colorings,
            weight: answer.weight.unwrap_or(0),
            confidence: answer.confidence.unwrap_or(1.0),
            guarantee: guarantee_code(answer.guarantee),
            asymptotic: answer.asymptotic.into(),
            has_weight: answer.weight.is_some().into(),
            reserved: [0; 9],
        }
    }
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

/// Says what `evenhue_count_copies` will take, given the same first three arguments.
///
/// Errors: MISMATCH, PATTERN, WEIGHTS, RANGE, COLORS, TOLERANCE, PROBABILITY, COLORINGS,
/// NOT_PERFECT, NOTHING_WALKABLE, MEMORY_LIMIT, TOO_LARGE, UNSUPPORTED. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_count_forecast(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_count_options>,
    forecast: Option<&mut evenhue_forecast>,
) -> evenhue_status {
    call(|| {
        let (options, forecast) = (required(options)?, required(forecast)?);
        // SAFETY: the crate's contract.
        let job = unsafe { options.job(graph, pattern) }?;
        let sums = opened(graph)?.vertex_count() * options.per_vertex as usize;
        *forecast = evenhue_forecast {
            workspace_words: workspace::words_with::<Count>(sums, job.workspace_words()),
            colorings: job.family().map_or(0, |_| job.members()),
            seconds: job.seconds().unwrap_or(-1.0),
            guarantee: guarantee_code(job.guarantee()),
            colors: job.colors() as u32,
            reserved: [0; 4],
        };
        Ok(())
    })
}

/// Counts the copies of a pattern. The answer is the same on every CPU and any number of threads.
/// For a cycle or a forest, on one thread, by color coding and without `shrink`, it allocates
/// nothing. Color coding of other patterns needs the feature `std`.
///
/// Errors: those of `evenhue_count_forecast`; SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_count_copies(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_count_options>,
    workspace: *mut u64,
    words: usize,
    answer: Option<&mut evenhue_answer>,
) -> evenhue_status {
    call(|| {
        let (options, answer) = (required(options)?, required(answer)?);
        // SAFETY: the crate's contract.
        let (job, workspace) =
            unsafe { (options.job(graph, pattern)?, array_mut(workspace, words)?) };
        *answer = job.count(workspace)?.into();
        Ok(())
    })
}

/// Like `evenhue_count_copies`, and also writes the copies that contain each vertex. It needs the
/// option `per_vertex`. `length` is at least the number of vertices. A sampled count bounds a
/// vertex's copies only by 0 and the bound on all copies.
///
/// Errors: those of `evenhue_count_copies`. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_count_per_vertex(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_count_options>,
    workspace: *mut u64,
    words: usize,
    at_vertex: *mut evenhue_count_interval,
    length: usize,
    answer: Option<&mut evenhue_answer>,
) -> evenhue_status {
    call(|| {
        let (options, answer) = (required(options)?, required(answer)?);
        // SAFETY: the crate's contract.
        let (job, workspace, at_vertex) = unsafe {
            (
                options.job(graph, pattern)?,
                array_mut(workspace, words)?,
                array_mut(at_vertex, length)?,
            )
        };
        if options.per_vertex == 0 {
            return Err(
                Error::Unsupported("set the option per_vertex, and forecast with it").into(),
            );
        }
        let at_vertex = prefix(at_vertex, opened(graph)?.vertex_count() as u64)?;
        let (sums, workspace) =
            workspace::split(workspace, at_vertex.len(), job.workspace_words())?;
        let mut tally = Tally::default();
        while let Some(members) = job.next_range(&tally) {
            tally.merge(&job.run_per_vertex(members, workspace, sums)?)?;
        }
        let all = job.finish(&tally)?;
        // If the largest sum can be finished then all can, so no error follows a write.
        job.finish_vertex(&tally, sums.iter().copied().max().unwrap_or_default())?;
        for (slot, &sum) in at_vertex.iter_mut().zip(&*sums) {
            let vertex = job.finish_vertex(&tally, sum)?;
            let (low, high) = vertex.interval.unwrap_or((Count::ZERO, all.high));
            *slot = evenhue_count_interval::new([low, vertex.estimate.min(high), high]);
        }
        *answer = all.into();
        Ok(())
    })
}

/// The words of workspace that `evenhue_count_low_memory` needs: about 17 bytes for each vertex.
///
/// Errors: MISMATCH, COLORS, NOT_PERFECT, TOO_LARGE, UNSUPPORTED. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_count_low_memory_workspace(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    family: Option<&evenhue_family>,
    words: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        let job = LowMemoryCount::new(*opened(graph)?, opened(pattern)?, opened(family)?)?;
        *required(words)? = job.workspace_words();
        Ok(())
    })
}

/// For small devices: bounds the copies of a path or a cycle under a family's guarantee. It links
/// a fraction of the code of `evenhue_count_copies`, and no floating point.
///
/// Errors: those of `evenhue_count_low_memory_workspace`; SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_count_low_memory(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    family: Option<&evenhue_family>,
    workspace: *mut u64,
    words: usize,
    copies: Option<&mut evenhue_interval>,
) -> evenhue_status {
    call(|| {
        let job = LowMemoryCount::new(*opened(graph)?, opened(pattern)?, opened(family)?)?;
        let copies = required(copies)?;
        // SAFETY: the crate's contract.
        *copies = job
            .count(unsafe { array_mut(workspace, words) }?)?
            .try_into()?;
        Ok(())
    })
}
