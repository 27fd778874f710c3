//! A count in ranges of work, for other threads, other machines or later.

use core::ops::Range;

use ::evenhue_graph::running::CountRun;
use ::evenhue_graph::{CountJob, Error, JobSummary, Tally};

use super::answer::{self, evenhue_answer};
use super::count_options::evenhue_count_options;
use super::number::evenhue_count_interval;
use super::pattern::evenhue_pattern;
use super::{evenhue_graph, observer};
use crate::arguments::{array_mut, required};
use crate::call::call;
use crate::refusal::Result;
use crate::status::evenhue_status;

/// The result of some members of one count. All zeros is an empty tally.
///
/// Unlike other structs it holds no address, so its words may be stored or sent. It records the
/// count's plan but not its graph, so keep the tallies of different graphs apart.
#[repr(C)]
pub struct evenhue_tally {
    /// Their meaning is the library's.
    pub words: [u64; 128],
}

impl evenhue_tally {
    fn read(&self) -> Result<Option<(JobSummary, Tally)>> {
        const { assert!(JobSummary::WORDS + Tally::WORDS <= 128) };
        if self.words.iter().all(|&word| word == 0) {
            return Ok(None);
        }
        let (summary, rest) = self.words.split_at(JobSummary::WORDS);
        Ok(Some((
            JobSummary::from_words(summary)?,
            Tally::from_words(&rest[..Tally::WORDS])?,
        )))
    }

    /// What it holds of the job with this summary.
    fn read_for(&self, job: &JobSummary) -> Result<Tally> {
        match self.read()? {
            Some((summary, _)) if summary != *job => Err(Error::ForeignSummary.into()),
            held => Ok(held.map(|(_, tally)| tally).unwrap_or_default()),
        }
    }

    /// Runs some members of a job, with the observer of [`observer::to_words`].
    pub(super) unsafe fn add(
        &mut self,
        job: &CountJob<'_>,
        may_change_course: bool,
        members: Range<u64>,
        workspace: &mut [u64],
        observer: [u64; 2],
    ) -> Result {
        if job.is_adaptive() || may_change_course {
            let reason = "ranges need a fixed list of members; set colorings or another method, and leave change_course 0";
            return Err(Error::Unsupported(reason).into());
        }
        let (Range { start, end }, size) = (members, job.members());
        if start > end || end > size {
            let member = start.max(end.saturating_sub(1));
            return Err(evenhue::Error::Member { member, size }.into());
        }
        let mut run = CountRun::new(job, workspace).only(start..end);
        run.tally = self.read_for(&job.summary())?;
        // SAFETY: the caller vouches for the observer.
        let outcome = unsafe { observer::run(&mut run, observer) };
        if let Ok(()) | Err(Error::Interrupted) = outcome {
            self.write(&job.summary(), &run.tally);
        }
        Ok(outcome?)
    }

    fn write(&mut self, summary: &JobSummary, tally: &Tally) {
        let mut words = summary.to_words().into_iter().chain(tally.to_words());
        self.words.fill_with(|| words.next().unwrap_or(0));
    }
}

/// Adds the members from `first` up to `end` to a tally. Ranges that cover the forecast's `members`
/// once, in any order, give the answer of `evenhue_count_copies`. Each call plans the count again,
/// so take few long ranges, or use `evenhue_job_range`.
///
/// If the observer stops it, the tally keeps the members that were done, which are the first of
/// the range. `evenhue_tally_members` then tells where to go on.
///
/// Errors: those of `evenhue_count_copies`; MEMBER, TALLY; UNSUPPORTED if the count is `adaptive`
/// or may change course. One thread at a time for each tally.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_count_range(
    graph: Option<&evenhue_graph>,
    pattern: Option<&evenhue_pattern>,
    options: Option<&evenhue_count_options>,
    first: u64,
    end: u64,
    workspace: *mut u64,
    words: usize,
    tally: Option<&mut evenhue_tally>,
) -> evenhue_status {
    call(|| {
        let (options, stored) = (required(options)?, required(tally)?);
        // SAFETY: the crate's contract.
        unsafe {
            let (job, workspace) = (options.job(graph, pattern)?, array_mut(workspace, words)?);
            stored.add(
                &job,
                options.change_course != 0,
                first..end,
                workspace,
                options.observer,
            )
        }
    })
}

/// Adds a tally of other members of the same count.
///
/// Errors: TALLY, TOO_LARGE. One thread at a time for each tally.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_tally_merge(
    tally: Option<&mut evenhue_tally>,
    other: Option<&evenhue_tally>,
) -> evenhue_status {
    call(|| {
        let stored = required(tally)?;
        if let Some((summary, mut sum)) = required(other)?.read()? {
            sum.merge(&stored.read_for(&summary)?)?;
            stored.write(&summary, &sum);
        }
        Ok(())
    })
}

/// The number of members that a tally holds.
///
/// Errors: TALLY. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_tally_members(
    tally: Option<&evenhue_tally>,
    members: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        *required(members)? = required(tally)?
            .read()?
            .map_or(0, |(_, tally)| tally.members());
        Ok(())
    })
}

/// The answer from the tally of a whole count. It needs no graph. `certain` is as in
/// `evenhue_count_with_certain`, and may be null.
///
/// Errors: TALLY, also if a member is missing or repeated; COLORINGS, TOO_LARGE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_tally_finish(
    tally: Option<&evenhue_tally>,
    answer: Option<&mut evenhue_answer>,
    certain: Option<&mut evenhue_count_interval>,
) -> evenhue_status {
    call(|| {
        let (summary, tally) = required(tally)?
            .read()?
            .ok_or(crate::status::EVENHUE_ERROR_TALLY)?;
        answer::write(summary.finish(&tally)?, required(answer)?, certain);
        Ok(())
    })
}
