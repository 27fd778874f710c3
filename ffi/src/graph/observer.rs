//! Progress, and stopping long work.

use core::ffi::c_void;
use core::ops::ControlFlow;
use core::ptr;

use ::evenhue_graph::running::{Job, run_to_end};
use ::evenhue_graph::{Error, Progress};

/// How far a long call has come.
#[repr(C)]
pub struct evenhue_progress {
    /// The members, or other pieces of work, that are done. It starts again if the method changes.
    pub done: u64,
    /// The pieces in all. It may change, and is 0 while it is unknown.
    pub total: u64,
    /// The cost model's time for the rest, on one thread; negative if it cannot tell.
    pub seconds_left: f64,
    reserved: [u64; 5],
}

/// Called on the caller's own thread, before long work and often during it. Anything but 0 stops
/// the work, whose call then returns INTERRUPTED. It must not throw or `longjmp`.
pub type evenhue_observer =
    Option<unsafe extern "C" fn(context: *mut c_void, progress: *const evenhue_progress) -> i32>;

/// An observer and its context as two words, so that options have one layout for any pointer size.
pub(super) fn to_words(observer: evenhue_observer, context: *mut c_void) -> [u64; 2] {
    let function = observer.map_or(ptr::null(), |function| function as *const c_void);
    [function, context].map(|pointer| pointer.expose_provenance() as u64)
}

/// Calls the observer that [`to_words`] stored, if there is one.
pub(super) unsafe fn report(words: [u64; 2], progress: Progress) -> ControlFlow<()> {
    let [function, context] =
        words.map(|word| ptr::with_exposed_provenance_mut::<c_void>(word as usize));
    let progress = evenhue_progress {
        done: progress.done,
        total: progress.total,
        seconds_left: progress.seconds_left.unwrap_or(-1.0),
        reserved: [0; 5],
    };
    // SAFETY: the first word is null or an observer's address, and the second is its context.
    let stops = unsafe {
        core::mem::transmute::<*mut c_void, evenhue_observer>(function)
            .is_some_and(|observer| observer(context, &progress) != 0)
    };
    if stops {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}

/// Runs what is left of a job, and reports to the observer that [`to_words`] stored.
pub(super) unsafe fn run<J: Job<Error = Error>>(job: &mut J, words: [u64; 2]) -> Result<(), Error> {
    if words[0] == 0 {
        return run_to_end(job, None);
    }
    let watch = &mut |_: &mut J, progress| {
        // SAFETY: the caller vouches for the words.
        let flow = unsafe { report(words, progress) };
        flow.continue_value().ok_or(Error::Interrupted)
    };
    run_to_end(job, Some(watch))?;
    watch(job, job.progress())
}
