//! Counting copies in one call, in lent memory. Each call plans the job again.

use ::evenhue_graph::running::CountRun;
use ::evenhue_graph::{Count, CountJob, Direction, Error, Graph, LowMemoryCount, Tally};

pub use super::answer::{evenhue_answer, evenhue_forecast};
pub use super::count_options::{evenhue_count_options, evenhue_count_options_init};
use super::number::evenhue_count_interval;
use super::pattern::evenhue_pattern;
use super::{answer, evenhue_graph, observer, workspace};
use crate::arguments::{array_mut, prefix, required};
use crate::call::call;
use crate::estimate::evenhue_interval;
pub use crate::family::EVENHUE_GUARANTEE_AUTO;
use crate::family::evenhue_family;
use crate::refusal::Result;
use crate::seal::opened;
use crate::status::evenhue_status;

/// Says what `evenhue_count_copies` will take, given the same first three arguments.
///
/// Errors: MISMATCH, PATTERN, WEIGHTS, VERTEX, RANGE, COLORS, TOLERANCE, PROBABILITY,
/// COLORINGS, NOT_PERFECT, NOTHING_WALKABLE, MEMORY_LIMIT, TOO_LARGE, UNSUPPORTED. Thread-safe.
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
        let sums = options.parts(opened(graph)?);
        *forecast = evenhue_forecast::new(
            &job,
            workspace::words_with::<Count>(sums, job.workspace_words()),
        );
        Ok(())
    })
}

/// Counts the copies of a pattern. The answer is the same on every CPU and any number of threads.
/// For a cycle or a forest, on one thread, by color coding and without `shrink`, it allocates
/// nothing. Walk bounds and tree sampling run in the workspace too, but planning them may allocate
/// where the library has the feature `std`. Color coding of other patterns needs that feature.
///
/// Errors: those of `evenhue_count_forecast`; SHORT_BUFFER, INTERRUPTED. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_count_copies(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_count_options>,
    workspace: *mut u64,
    words: usize,
    answer: Option<&mut evenhue_answer>,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    unsafe { evenhue_count_with_certain(graph, pattern, options, workspace, words, answer, None) }
}

/// Like `evenhue_count_copies`, and also writes the bounds that cannot be wrong, which a sampled
/// answer may have too. Without `has_certain` they are 0 and 2^384 - 1. `certain` may be null.
///
/// Errors: those of `evenhue_count_copies`. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_count_with_certain(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_count_options>,
    workspace: *mut u64,
    words: usize,
    answer: Option<&mut evenhue_answer>,
    certain: Option<&mut evenhue_count_interval>,
) -> evenhue_status {
    call(|| {
        let (options, answer) = (required(options)?, required(answer)?);
        // SAFETY: the crate's contract.
        let (job, workspace) =
            unsafe { (options.job(graph, pattern)?, array_mut(workspace, words)?) };
        let mut run = CountRun::new(&job, workspace);
        // SAFETY: the crate's contract.
        unsafe { observer::run(&mut run, options.observer) }?;
        answer::write(run.job().finish(&run.tally)?, answer, certain);
        Ok(())
    })
}

/// Counts the copies, and those at each vertex or, if `per_edge`, at each edge.
unsafe fn count_parts(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: &evenhue_count_options,
    per_edge: bool,
    workspace: &mut [u64],
    out: &mut [evenhue_count_interval],
) -> Result<evenhue_answer> {
    // SAFETY: the caller vouches for the options.
    let job = unsafe { options.job(graph, pattern) }?;
    let graph = opened(graph)?;
    let (is_planned, length, advice) = match per_edge {
        false => (
            options.per_vertex,
            graph.vertex_count(),
            "set the option per_vertex, and forecast with it",
        ),
        true => (
            options.per_edge,
            graph.targets().len(),
            "set the option per_edge, and forecast with it",
        ),
    };
    if is_planned == 0 {
        return Err(Error::Unsupported(advice).into());
    }
    let out = prefix(out, length as u64)?;
    let (sums, workspace) = workspace::split(workspace, length, job.workspace_words())?;
    let mut run = CountRun::new(&job, workspace);
    run.sums = Some(sums);
    // SAFETY: the caller vouches for the options.
    unsafe { observer::run(&mut run, options.observer) }?;
    let sums = run.sums.take().unwrap_or_default();
    write_parts(run.job(), &run.tally, sums, per_edge.then_some(graph), out)?;
    Ok(run.job().finish(&run.tally)?.into())
}

/// Finishes the sums of the vertices, or of the arcs of a graph.
pub(super) fn write_parts(
    job: &CountJob<'_>,
    tally: &Tally,
    sums: &[Count],
    arcs_of: Option<&Graph<'_>>,
    out: &mut [evenhue_count_interval],
) -> Result {
    let (all, out) = (job.finish(tally)?, prefix(out, sums.len() as u64)?);
    // If the largest sum can be finished then all can, so no error follows a write.
    job.finish_vertex(tally, sums.iter().copied().max().unwrap_or_default())?;
    for (index, slot) in out.iter_mut().enumerate() {
        let summed_at = arcs_of.map_or(index, |graph| arc_with_sum(graph, index));
        let part = job.finish_vertex(tally, sums[summed_at])?;
        let (low, high) = part.interval.unwrap_or((Count::ZERO, all.high));
        *slot = evenhue_count_interval::new([low, part.estimate.min(high), high]);
    }
    Ok(())
}

/// A job sums an undirected edge at the arc from its lesser end.
fn arc_with_sum(graph: &Graph<'_>, arc: usize) -> usize {
    let (offsets, to) = (graph.offsets(), graph.targets()[arc]);
    let from = offsets.partition_point(|&first| first as usize <= arc) as u32 - 1;
    if graph.direction() == Direction::Directed || from < to {
        return arc;
    }
    offsets[to as usize] as usize + graph.neighbors(to).partition_point(|&end| end < from)
}

/// Like `evenhue_count_copies`, and also writes the copies that contain each vertex. It needs the
/// option `per_vertex`. `length` is at least the number of vertices. Sampled color coding bounds a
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
        *answer = unsafe {
            count_parts(
                graph,
                pattern,
                options,
                false,
                array_mut(workspace, words)?,
                array_mut(at_vertex, length)?,
            )
        }?;
        Ok(())
    })
}

/// The same for each edge, with the option `per_edge`. `at_arc` has an item for each of the graph's
/// targets, and both arcs of an undirected edge get that edge's copies.
///
/// Errors: those of `evenhue_count_copies`. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_count_per_edge(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_count_options>,
    workspace: *mut u64,
    words: usize,
    at_arc: *mut evenhue_count_interval,
    length: usize,
    answer: Option<&mut evenhue_answer>,
) -> evenhue_status {
    call(|| {
        let (options, answer) = (required(options)?, required(answer)?);
        // SAFETY: the crate's contract.
        *answer = unsafe {
            count_parts(
                graph,
                pattern,
                options,
                true,
                array_mut(workspace, words)?,
                array_mut(at_arc, length)?,
            )
        }?;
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
