//! Sharing a range of members among threads.

use core::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::CensusTally;
use crate::Error;
use crate::math::threads::on_threads;

/// Runs `work` on pieces of `grain` members, and merges the tallies.
pub(super) fn run(
    members: Range<u64>,
    grain: u64,
    threads: usize,
    work: &(dyn Fn(Range<u64>) -> Result<CensusTally, Error> + Sync),
) -> Result<CensusTally, Error> {
    let threads = (members.end - members.start)
        .div_ceil(grain)
        .min(threads as u64);
    let left = Mutex::new(members);
    let left = || left.lock().unwrap_or_else(PoisonError::into_inner);
    let claim = || {
        let mut left = left();
        let piece = left.start..left.end.min(left.start + grain);
        left.start = piece.end;
        (!piece.is_empty()).then_some(piece)
    };
    let work_until_done = |_| {
        core::iter::from_fn(claim).try_fold(CensusTally::default(), |tally, piece| {
            joined(tally, work(piece).inspect_err(|_| *left() = 0..0)?)
        })
    };
    let mut tallies = on_threads(0..threads, &work_until_done).into_iter();
    tallies.try_fold(CensusTally::default(), |tally, more| joined(tally, more?))
}

/// Merges without copying a tally's sums.
fn joined(mut first: CensusTally, second: CensusTally) -> Result<CensusTally, Error> {
    if first.members() == 0 {
        return Ok(second);
    }
    first.merge(&second).map(|()| first)
}
