//! Runs a pass on several threads, in bounded memory and without changing the order of results.
//!
//! The starts are cut into pieces, which the threads take in turn. Each thread has a short queue of
//! its own, and the caller reads the queues in the same turn.

use core::ops::{ControlFlow, Range};
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::sync::OnceLock;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::{mem, thread, vec::Vec};

use super::{Emit, Pass, Work, go_on};
use crate::Error;

const MOST_PIECES: usize = 4096;
const BATCH: usize = if cfg!(test) { 3 } else { 1024 };
const QUEUED_BATCHES: usize = 32;
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

struct Batch<T> {
    results: Vec<T>,
    ends_piece: bool,
}

type Message<T> = Result<Batch<T>, Error>;

/// Like [`Pass::run`], or nothing if the work is too small to share or no thread can be started.
pub(super) fn run<T: Send>(
    pass: &Pass<'_>,
    work: Work<'_, T>,
    take: Emit<'_, T>,
    report: Emit<'_, u64>,
) -> Option<Result<(), Error>> {
    let (started, stop) = (&OnceLock::new(), &AtomicBool::new(false));
    thread::scope(|scope| {
        let spawn = |index: usize| {
            let (sender, receiver) = sync_channel(QUEUED_BATCHES);
            let produce = move || {
                let pieces = pieces(&pass.starts).skip(index).step_by(*started.wait());
                if let Err(error) = produce(pass, pieces, work, &sender, stop) {
                    // The caller may have stopped listening, and then needs no error.
                    sender.send(Err(error)).ok();
                }
            };
            let spawned = thread::Builder::new().spawn_scoped(scope, produce);
            spawned.ok().map(|_| receiver)
        };
        let wanted = pass.threads.min(pass.starts.len()).min(MOST_PIECES);
        let queues: Vec<_> = (0..wanted).map_while(spawn).collect();
        started.get_or_init(|| queues.len());
        // A panic in a callback must stop the threads too, or the scope would wait for them.
        let _stopper = StopOnDrop(stop);
        (!queues.is_empty()).then(|| consume(pass, &queues, take, report))
    })
}

struct StopOnDrop<'a>(&'a AtomicBool);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

fn pieces(starts: &Range<u32>) -> impl Iterator<Item = Range<u32>> + use<> {
    let (len, end) = (starts.len().div_ceil(MOST_PIECES).max(1), starts.end);
    let firsts = starts.clone().step_by(len);
    firsts.map(move |first| first..end.min(first.saturating_add(len as u32)))
}

fn produce<T>(
    pass: &Pass<'_>,
    mut pieces: impl Iterator<Item = Range<u32>>,
    work: Work<'_, T>,
    queue: &SyncSender<Message<T>>,
    stop: &AtomicBool,
) -> Result<(), Error> {
    let flow = |is_wanted| match is_wanted {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    };
    let send = |results: &mut Vec<T>, ends_piece| {
        let results = mem::take(results);
        let batch = Batch {
            results,
            ends_piece,
        };
        flow(queue.send(Ok(batch)).is_ok())
    };
    let results = core::cell::RefCell::new(Vec::new());
    // A few results must not wait for the end of a long search, since they may be all that is wanted.
    let watch = || match &mut *results.borrow_mut() {
        results if results.is_empty() => flow(!stop.load(Ordering::Relaxed)),
        results => send(results, false),
    };
    pass.with_counter(&watch, &mut |counter| {
        for piece in &mut pieces {
            for (start, root) in pass.roots(piece) {
                work(counter, start, root, &mut |result| {
                    let results = &mut *results.borrow_mut();
                    results.push(result);
                    match results.len() {
                        BATCH.. => send(results, false),
                        _ => ControlFlow::Continue(()),
                    }
                })?;
            }
            go_on(send(&mut results.borrow_mut(), true))?;
        }
        Ok(())
    })
}

fn consume<T>(
    pass: &Pass<'_>,
    queues: &[Receiver<Message<T>>],
    take: Emit<'_, T>,
    report: Emit<'_, u64>,
) -> Result<(), Error> {
    for (piece, queue) in pieces(&pass.starts).zip(queues.iter().cycle()) {
        loop {
            go_on(report((piece.start - pass.starts.start).into()))?;
            let batch = match queue.recv_timeout(REPORT_INTERVAL) {
                Ok(batch) => batch?,
                Err(RecvTimeoutError::Timeout) => continue,
                // The plan has no copies, or the thread panicked and the scope will say so.
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            };
            go_on(batch.results.into_iter().try_for_each(&mut *take))?;
            if batch.ends_piece {
                break;
            }
        }
    }
    Ok(())
}
