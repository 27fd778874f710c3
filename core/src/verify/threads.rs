//! One check, shared among threads.

use core::slice::ChunksExactMut;

use super::Report;

/// Sums up the reports of `share(index, shares, scratch)`, on as many threads as are asked for and
/// have scratch.
pub(super) fn share_out<T: Send>(
    k: u32,
    threads: u32,
    scratches: ChunksExactMut<'_, T>,
    share: &(impl Fn(usize, usize, &mut [T]) -> Report + Sync),
) -> Report {
    let shares = scratches.len().min(threads as usize);
    let mut total = Report::new(k, true);
    let scratches = scratches.take(shares).enumerate();
    #[cfg(feature = "std")]
    if shares > 1 {
        // Threads take shares from one queue, so a thread that cannot start loses nothing.
        let (queue, sum) = (
            std::sync::Mutex::new(scratches),
            std::sync::Mutex::new(&mut total),
        );
        let take = || queue.lock().ok()?.next();
        let work = || {
            while let Some((index, scratch)) = take() {
                let report = share(index, shares, scratch);
                sum.lock().iter_mut().for_each(|sum| sum.merge(&report));
            }
        };
        run_on_threads(shares, &work);
        return total;
    }
    scratches.for_each(|(index, scratch)| total.merge(&share(index, shares, scratch)));
    total
}

/// Runs `work` on this thread and on up to `threads` − 1 others, which have all ended on return.
#[cfg(feature = "std")]
fn run_on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
        let others: std::vec::Vec<_> = (1..threads).map_while(spawn).collect();
        work();
        // The scope alone waits for the work, but not for the threads to exit.
        for other in others {
            other
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
}
