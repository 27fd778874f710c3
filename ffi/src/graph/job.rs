//! A count or a census that is planned once, and then run, watched, stopped and taken up again.

use core::ffi::c_void;
use std::{boxed::Box, vec::Vec};

use ::evenhue_graph::running::{CensusRun, CountRun, allocate};
use ::evenhue_graph::{Census, CensusJob, CensusTally, Count, CountJob, Error, Graph, Tally};

use super::answer::{self, evenhue_answer, evenhue_forecast};
use super::census::*;
use super::count::write_parts;
use super::count_options::evenhue_count_options;
use super::number::evenhue_count_interval;
use super::observer::{self, evenhue_observer};
use super::pattern::evenhue_pattern;
use super::tally::evenhue_tally;
use super::{evenhue_graph, workspace};
use crate::arguments::{array_mut, required};
use crate::call::call;
use crate::refusal::Result;
use crate::seal::opened;
use crate::status::evenhue_status;

/// A planned count or census, with its memory and its results so far. It borrows the graph's
/// arrays and the extension's interrupt. Jobs need the features `std` and `planner`.
pub struct evenhue_job {
    graph: Graph<'static>,
    work: Work,
}

#[allow(clippy::large_enum_variant, reason = "the job is boxed whole")]
enum Work {
    Count(Counting),
    Census(CensusJob<'static>, CensusTally),
}

struct Counting {
    job: CountJob<'static>,
    tally: Tally,
    /// A sum for each vertex or each arc, if they are counted.
    sums: Vec<Count>,
    workspace: Vec<u64>,
    per_edge: bool,
    may_change_course: bool,
    /// That of the options, for runs that are given none.
    observer: [u64; 2],
}

impl Counting {
    /// The workspace is allocated only for a job that is run.
    fn make_room(&mut self) -> Result {
        if self.workspace.len() < self.job.workspace_words() {
            self.workspace = Vec::new();
            self.workspace = allocate(self.job.workspace_words())?;
        }
        Ok(())
    }

    unsafe fn run(&mut self, given: [u64; 2]) -> Result {
        self.make_room()?;
        let mut run = CountRun::new(&self.job, &mut self.workspace);
        run.tally = self.tally;
        run.sums = Some(&mut self.sums[..]).filter(|sums| !sums.is_empty());
        // SAFETY: the caller vouches for both observers.
        let outcome =
            unsafe { observer::run(&mut run, if given[0] == 0 { self.observer } else { given }) };
        self.tally = run.tally;
        if let Some(successor) = run.successor {
            self.job = successor;
        }
        Ok(outcome?)
    }
}

impl evenhue_job {
    fn counting(&self) -> Result<&Counting> {
        match &self.work {
            Work::Count(counting) => Ok(counting),
            Work::Census(..) => Err(NOT_A_COUNT.into()),
        }
    }

    fn census(&self) -> Result<(&CensusJob<'static>, &CensusTally)> {
        match &self.work {
            Work::Census(job, tally) => Ok((job, tally)),
            Work::Count(_) => Err(Error::Unsupported("this job is a count, not a census").into()),
        }
    }

    fn finished_census(&self) -> Result<Census> {
        let (job, tally) = self.census()?;
        Ok(job.finish(tally)?)
    }
}

const NOT_A_COUNT: Error = Error::Unsupported("this job is a census, not a count");

/// Plans a count, and writes a job that `evenhue_job_free` must be given in the end.
///
/// Errors: those of `evenhue_count_forecast`; INTERRUPTED. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_job_plan_count(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_count_options>,
    job: Option<&mut *mut evenhue_job>,
) -> evenhue_status {
    call(|| {
        let (options, out) = (required(options)?, required(job)?);
        // SAFETY: the crate's contract.
        let (job, graph) = (unsafe { options.job(graph, pattern) }?, *opened(graph)?);
        let parts = options.parts(&graph);
        let mut sums = Vec::new();
        (sums.try_reserve_exact(parts)).or(Err(Error::OutOfMemory {
            bytes: 8 * workspace::words_with::<Count>(parts, 0) as u64,
        }))?;
        sums.resize(parts, Count::ZERO);
        let work = Work::Count(Counting {
            job,
            tally: Tally::default(),
            sums,
            workspace: Vec::new(),
            per_edge: options.per_edge != 0,
            may_change_course: options.change_course != 0,
            observer: options.observer,
        });
        *out = Box::into_raw(Box::new(evenhue_job { graph, work }));
        Ok(())
    })
}

/// The same for a census.
///
/// Errors: those of `evenhue_census_forecast`; INTERRUPTED. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_job_plan_census(
    graph: Option<&evenhue_graph>,
    options: Option<&evenhue_census_options>,
    job: Option<&mut *mut evenhue_job>,
) -> evenhue_status {
    call(|| {
        let (options, out) = (required(options)?, required(job)?);
        // SAFETY: the crate's contract.
        let work = Work::Census(unsafe { options.job(graph) }?, CensusTally::default());
        let graph = *opened(graph)?;
        *out = Box::into_raw(Box::new(evenhue_job { graph, work }));
        Ok(())
    })
}

/// Says what a count will take. The job allocates the workspace itself.
///
/// Errors: UNSUPPORTED for a census. Thread-safe while the job is not run.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_job_forecast(
    job: Option<&evenhue_job>,
    forecast: Option<&mut evenhue_forecast>,
) -> evenhue_status {
    call(|| {
        let Counting { job, .. } = required(job)?.counting()?;
        *required(forecast)? = evenhue_forecast::new(job, job.workspace_words());
        Ok(())
    })
}

/// Runs what is left of a job. If `observer` stops it, another call goes on from there. With a null
/// observer, a count reports to that of its options.
///
/// Errors: INTERRUPTED, MEMORY_LIMIT, TOO_LARGE. One thread at a time for each job.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_job_run(
    job: Option<&mut evenhue_job>,
    observer: evenhue_observer,
    context: *mut c_void,
) -> evenhue_status {
    let observer = observer::to_words(observer, context);
    // SAFETY: the crate's contract.
    call(|| unsafe {
        match &mut required(job)?.work {
            Work::Count(counting) => counting.run(observer),
            Work::Census(job, tally) => Ok(observer::run(&mut CensusRun(job, tally), observer)?),
        }
    })
}

/// Like `evenhue_count_range`, without planning again. It leaves the job's own results as they are.
///
/// Errors: those of `evenhue_job_run`; MEMBER, TALLY, UNSUPPORTED. One thread at a time for each
/// job.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_job_range(
    job: Option<&mut evenhue_job>,
    first: u64,
    end: u64,
    tally: Option<&mut evenhue_tally>,
) -> evenhue_status {
    call(|| {
        let (Work::Count(count), tally) = (&mut required(job)?.work, required(tally)?) else {
            return Err(NOT_A_COUNT.into());
        };
        count.make_room()?;
        // SAFETY: the crate's contract.
        unsafe {
            tally.add(
                &count.job,
                count.may_change_course,
                first..end,
                &mut count.workspace,
                count.observer,
            )
        }
    })
}

/// The answer of a count that has run to its end. `certain` is as in `evenhue_count_with_certain`,
/// and may be null.
///
/// Errors: TALLY before the end; UNSUPPORTED for a census. Thread-safe while the job is not run.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_job_answer(
    job: Option<&evenhue_job>,
    answer: Option<&mut evenhue_answer>,
    certain: Option<&mut evenhue_count_interval>,
) -> evenhue_status {
    call(|| {
        let Counting { job, tally, .. } = required(job)?.counting()?;
        answer::write(job.finish(tally)?, required(answer)?, certain);
        Ok(())
    })
}

/// The copies at each vertex or each arc, as `evenhue_count_per_vertex` and
/// `evenhue_count_per_edge` write them.
///
/// Errors: those of `evenhue_job_answer`; SHORT_BUFFER. Thread-safe while the job is not run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_job_parts(
    job: Option<&evenhue_job>,
    parts: *mut evenhue_count_interval,
    length: usize,
) -> evenhue_status {
    call(|| {
        let (graph, count) = (&required(job)?.graph, required(job)?.counting()?);
        if count.sums.is_empty() && !count.per_edge && graph.vertex_count() > 0 {
            return Err(Error::Unsupported("plan the job with per_vertex or per_edge").into());
        }
        // SAFETY: the crate's contract.
        let out = unsafe { array_mut(parts, length) }?;
        write_parts(
            &count.job,
            &count.tally,
            &count.sums,
            count.per_edge.then_some(graph),
            out,
        )
    })
}

/// Says what a census will take or, once it has run to its end, what it took.
///
/// Errors: UNSUPPORTED for a count. Thread-safe while the job is not run.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_job_census_info(
    job: Option<&evenhue_job>,
    info: Option<&mut evenhue_census_info>,
) -> evenhue_status {
    call(|| {
        let (job, tally) = required(job)?.census()?;
        *required(info)? = evenhue_census_info::new(job, job.finish(tally).ok().as_ref());
        Ok(())
    })
}

/// The rows of a census that has run to its end, as `evenhue_census` writes them.
///
/// Errors: TALLY before the end; SHORT_BUFFER; UNSUPPORTED for a count. Thread-safe while the job
/// is not run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_job_census_rows(
    job: Option<&evenhue_job>,
    rows: *mut evenhue_census_row,
    length: usize,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        let rows = unsafe { array_mut(rows, length) }?;
        write_rows(&required(job)?.finished_census()?, rows)
    })
}

/// Its orbits, as `evenhue_census_orbits` writes them.
///
/// Errors: those of `evenhue_job_census_rows`; TOO_LARGE. Thread-safe while the job is not run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_job_census_orbits(
    job: Option<&evenhue_job>,
    counts: *mut u64,
    length: usize,
    upper: *mut u64,
    upper_length: usize,
    legend: *mut evenhue_orbit,
    legend_length: usize,
) -> evenhue_status {
    call(|| {
        let job = required(job)?;
        // SAFETY: the crate's contract.
        let out = unsafe {
            OrbitArrays(
                array_mut(counts, length)?,
                array_mut(upper, upper_length)?,
                array_mut(legend, legend_length)?,
            )
        };
        let out = out.cut(job.graph.vertex_count(), job.census()?.0.orbits())?;
        out.write(&job.finished_census()?)
    })
}

/// Frees a job, or nothing if it is null.
///
/// Errors: none. One thread at a time for each job.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_job_free(job: *mut evenhue_job) -> evenhue_status {
    // SAFETY: the crate's contract: the job was planned here, and is not used again.
    drop((!job.is_null()).then(|| unsafe { Box::from_raw(job) }));
    call(|| Ok(()))
}
