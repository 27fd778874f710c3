//! Running work on several threads.

use std::{panic, thread, vec::Vec};

/// Runs `work` on each part at once, the first on this thread, and gives the results. A part whose
/// thread cannot start is left out, so the parts must take their work from one queue.
pub(crate) fn on_threads<P: Send, R: Send>(
    mut parts: impl Iterator<Item = P>,
    work: &(dyn Fn(P) -> R + Sync),
) -> Vec<R> {
    thread::scope(|scope| {
        let own = parts.next();
        let spawn = |part| thread::Builder::new().spawn_scoped(scope, move || work(part));
        let others: Vec<_> = parts.flat_map(spawn).collect();
        let mut results = Vec::from_iter(own.map(work));
        for other in others {
            results.push(
                other
                    .join()
                    .unwrap_or_else(|cause| panic::resume_unwind(cause)),
            );
        }
        results
    })
}
