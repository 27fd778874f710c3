//! Shows a run's notices, and on a terminal its progress.

use std::io::{IsTerminal, stderr};
use std::ops::ControlFlow;
use std::time::Duration;

use evenhue_run::{Observer, Progress};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::output;

/// Standard error, as the observer of a run.
#[derive(Default)]
pub struct Terminal {
    /// The bar of the job under way, with that job's number. It vanishes when dropped.
    bar: Option<(usize, ProgressBar)>,
    hides_bar: bool,
}

impl Terminal {
    pub fn without_bar() -> Self {
        Self {
            bar: None,
            hides_bar: true,
        }
    }
}

impl Observer for Terminal {
    fn notice(&mut self, message: &str) {
        match &self.bar {
            Some((_, bar)) => bar.suspend(|| output::notice(message)),
            None => output::notice(message),
        }
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        if !self.wants_progress() {
            return ControlFlow::Continue(());
        }
        // Work that starts again gets a new bar, whose time left forgets the old one's.
        (self.bar).take_if(|(job, bar)| *job != progress.job || bar.position() > progress.done);
        let (_, bar) = (self.bar).get_or_insert_with(|| (progress.job, bar(progress.done)));
        if progress.total > 0 {
            bar.set_length(progress.total);
        }
        bar.set_position(progress.done);
        if let Some(estimate) = progress.estimate {
            bar.set_message(format!("about {estimate} so far"));
        }
        ControlFlow::Continue(())
    }

    fn end_progress(&mut self) {
        self.bar = None;
    }

    fn wants_progress(&self) -> bool {
        !self.hides_bar && stderr().is_terminal()
    }
}

fn bar(done: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:24}] {percent:>3}%  {eta} left  {wide_msg}");
    let style = style
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ");
    let bar = ProgressBar::no_length()
        .with_style(style)
        .with_position(done)
        .with_finish(ProgressFinish::AndClear);
    bar.reset_eta();
    bar.enable_steady_tick(Duration::from_millis(250));
    bar
}
