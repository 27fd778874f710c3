//! Runs a pass on several threads, in bounded memory and without changing the order of results.
//!
//! The threads take the pieces in turn. Each thread has a short queue of
//! its own, and the caller reads the queues in the same turn.

use core::cell::RefCell;
use core::ops::{ControlFlow, Range};
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::sync::OnceLock;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::{mem, thread, vec::Vec};

use super::{Emit, MOST_PIECES, Pass, Position, Work, go_on};
use crate::Error;

const QUEUED_BATCHES: usize = 32;
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

struct Batch<T> {
    results: Vec<T>,
    ends_piece: bool,
}

type Message<T> = Result<Batch<T>, Error>;

/// Like [`Pass::run`], or nothing if the work is too small to share or no thread can be started.
pub(super) fn run<T: Send>(
    pass: &Pass,
    work: Work<'_, T>,
    take: Emit<'_, T>,
    report: Emit<'_, Position>,
) -> Option<Result<(), Error>> {
    let (started, stop) = (&OnceLock::new(), &AtomicBool::new(false));
    thread::scope(|scope| {
        let spawn = |index: usize| {
            let (sender, receiver) = sync_channel(QUEUED_BATCHES);
            let produce = move || {
                let pieces = pass.pieces().skip(index).step_by(*started.wait());
                if let Err(error) = produce(pieces, pass.batch, work, &sender, stop) {
                    // The caller may have stopped listening, and then needs no error.
                    sender.send(Err(error)).ok();
                }
            };
            let spawned = thread::Builder::new().spawn_scoped(scope, produce);
            spawned.ok().map(|_| receiver)
        };
        let wanted = pass.threads.min(pass.units.len()).min(MOST_PIECES);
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

fn produce<T>(
    pieces: impl Iterator<Item = Range<usize>>,
    batch: usize,
    work: Work<'_, T>,
    queue: &SyncSender<Message<T>>,
    stop: &AtomicBool,
) -> Result<(), Error> {
    let results = RefCell::new(Vec::new());
    let send = |ends_piece| {
        let batch = Batch {
            results: results.take(),
            ends_piece,
        };
        queue.send(Ok(batch)).is_ok()
    };
    let flow = |is_wanted| match is_wanted {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    };
    let mut emit = |result| {
        results.borrow_mut().push(result);
        flow(results.borrow().len() < batch || send(false))
    };
    // A few results must not wait for the end of a long search, since they may be all that is wanted.
    let watch =
        || flow(!stop.load(Ordering::Relaxed) && (results.borrow().is_empty() || send(false)));
    // Asking for the unit after a piece shows that the piece is done.
    let units_and_ends = pieces.flat_map(|piece| piece.map(Some).chain([None]));
    let wanted = units_and_ends.take_while(|unit| unit.is_some() || send(true));
    work(&mut wanted.flatten(), &mut emit, &watch)
}

fn consume<T>(
    pass: &Pass,
    queues: &[Receiver<Message<T>>],
    take: Emit<'_, T>,
    report: Emit<'_, Position>,
) -> Result<(), Error> {
    for (piece, queue) in pass.pieces().zip(queues.iter().cycle()) {
        let mut is_between_units = true;
        loop {
            go_on(report(Position {
                unit: piece.start,
                is_between_units: mem::take(&mut is_between_units),
            }))?;
            let batch = match queue.recv_timeout(REPORT_INTERVAL) {
                Ok(batch) => batch?,
                Err(RecvTimeoutError::Timeout) => continue,
                // No unit has a result, or the thread panicked and the scope will say so.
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
