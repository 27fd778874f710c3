//! The one queue from which threads take the members of a job.

use core::ops::Range;
use std::sync::{Mutex, PoisonError};
use std::vec::Vec;

use crate::Error;
use crate::math::threads::on_threads;

/// What one thread does with its part. The first argument hands out ranges that no thread has taken.
pub(crate) type Work<'w, P, T> =
    &'w (dyn Fn(&mut dyn FnMut() -> Option<Range<u64>>, P) -> Result<T, Error> + Sync);

/// Shares `members` out in multiples of `grain`, to a thread for each of `parts`. The first error
/// empties the queue.
pub(crate) fn share<P: Send, T: Send>(
    members: Range<u64>,
    grain: u64,
    parts: impl Iterator<Item = P>,
    work: Work<'_, P, T>,
) -> Result<Vec<T>, Error> {
    let grains = (members.end - members.start).div_ceil(grain);
    let parts = Vec::from_iter((0..grains).zip(parts).map(|(_, part)| part));
    let (threads, left) = (parts.len() as u64, Mutex::new(members));
    let left = || left.lock().unwrap_or_else(PoisonError::into_inner);
    // Shares shrink as the range does, so that the threads finish together.
    let claim = || {
        let mut left = left();
        let (start, len) = (left.start, left.end - left.start);
        left.start += ((len / grain / (4 * threads)).max(1) * grain).min(len);
        (len > 0).then_some(start..left.start)
    };
    let work = &|part| work(&mut &claim, part).inspect_err(|_| *left() = 0..0);
    on_threads(parts.into_iter(), work).into_iter().collect()
}
