//! How a run speaks to whoever started it.

use std::ops::ControlFlow;

use evenhue_files::hint::Message;
use evenhue_graph::Progress;

use crate::count::Counts;

/// Hears notices and progress, on the thread that started the run. `()` ignores both.
pub trait Observer {
    /// A line or more for the user: a resumed checkpoint, long work ahead, a save that failed.
    fn notice(&mut self, _message: &str) {}

    /// The same, with the options that it names as data. By default it goes to
    /// [`notice`](Self::notice), spelled with flags.
    fn advise(&mut self, message: &Message) {
        self.notice(&message.to_string());
    }

    /// Called with each row of a range of sizes as soon as it is done, before the whole answer.
    fn row_done(&mut self, _row: &Counts) {}

    /// Called between steps, which take up to a few seconds where the work can be cut so finely.
    /// `Break` saves the checkpoint, if there is one, and ends the run with
    /// [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted).
    fn progress(&mut self, _progress: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Called when the work has ended, for any reason, and before its answer is given.
    fn end_progress(&mut self) {}

    /// Whether steps should be kept short for [`progress`](Self::progress).
    fn wants_progress(&self) -> bool {
        true
    }
}

impl Observer for () {
    fn wants_progress(&self) -> bool {
        false
    }
}
