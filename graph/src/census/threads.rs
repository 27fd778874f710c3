//! Sharing a range of members among threads.

use core::ops::Range;

use super::CensusTally;
use crate::Error;

/// Runs `work` on pieces of `grain` members, and merges the tallies.
pub(super) fn run(
    members: Range<u64>,
    grain: u64,
    threads: usize,
    work: &(dyn Fn(Range<u64>) -> Result<CensusTally, Error> + Sync),
) -> Result<CensusTally, Error> {
    use std::sync::{Mutex, PoisonError};
    use std::{panic, thread, vec::Vec};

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
    let work_until_done = || {
        core::iter::from_fn(claim).try_fold(CensusTally::default(), |tally, piece| {
            joined(tally, work(piece).inspect_err(|_| *left() = 0..0)?)
        })
    };
    thread::scope(|scope| {
        // A thread that cannot start leaves its share to the others.
        let spawn = |_| {
            thread::Builder::new()
                .spawn_scoped(scope, work_until_done)
                .ok()
        };
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        others
            .into_iter()
            .try_fold(work_until_done()?, |tally, other| {
                joined(
                    tally,
                    other
                        .join()
                        .unwrap_or_else(|cause| panic::resume_unwind(cause))?,
                )
            })
    })
}

/// Merges without copying a tally's sums.
fn joined(mut first: CensusTally, second: CensusTally) -> Result<CensusTally, Error> {
    if first.members() == 0 {
        return Ok(second);
    }
    first.merge(&second).map(|()| first)
}
