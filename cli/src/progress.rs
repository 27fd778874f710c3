//! Shows a run's notices and, on a terminal, that work is going on and how far it has come.

use std::fmt::Write;
use std::io::{IsTerminal, stderr};
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use evenhue_run::{Counts, Observer, Progress};
use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use crate::failure::{Failure, Result};
use crate::output;

/// Work that has no bar of its own, such as reading and planning, shows itself after this long.
const UNNOTICED: Duration = Duration::from_secs(1);
/// Units of work that the cost model does not know tell the time once this part of them is done.
const TELLING_PART: u64 = 20;

/// The last line of the terminal. It vanishes when dropped.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Replaces the last line by one that `draw` writes, a few times a second.
fn show(draw: impl Fn(&ProgressState, &mut dyn Write) + Clone + Send + Sync + 'static) {
    end();
    if let Ok(style) = ProgressStyle::with_template("{line}{wide_msg}")
        && stderr().is_terminal()
    {
        let line = ProgressBar::no_length().with_style(style.with_key("line", draw));
        line.enable_steady_tick(Duration::from_millis(250));
        *bar() = Some(line.with_finish(ProgressFinish::AndClear));
    }
}

/// Shows, until there is more to say, that the command is at work.
pub fn begin() {
    show(|state, out| {
        if state.elapsed() >= UNNOTICED {
            _ = write!(out, "working for {:#}", HumanDuration(state.elapsed()));
        }
    });
}

pub fn end() {
    *bar() = None;
}

/// Takes the last line away while `write` writes.
pub fn beneath_bar(write: impl FnOnce()) {
    match &*bar() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// A bar states only what is known: no share without a total, and no time without a rate.
fn describe(first: &Progress, done: u64, total: u64, elapsed: Duration) -> String {
    let mut line = (first.size).map_or(String::new(), |size| format!("{size} vertices: "));
    if let Some(percent) = (100 * u128::from(done.min(total))).checked_div(total.into()) {
        let filled = "=".repeat(percent as usize * 24 / 100);
        line += &format!("[{filled:24}] {percent:>3}%  ");
    }
    let (since, left) = (done.saturating_sub(first.done), total.saturating_sub(done));
    let has_rate = since > 0 && (first.seconds_left.is_some() || since >= total / TELLING_PART);
    let time_left = Duration::try_from_secs_f64(elapsed.as_secs_f64() * left as f64 / since as f64);
    line + &match time_left.ok().filter(|time| has_rate && time.as_secs() > 0) {
        Some(time) => format!("{:#} left  ", HumanDuration(time)),
        None => format!("working for {:#}  ", HumanDuration(elapsed)),
    }
}

type Rows = Box<dyn FnMut(&Counts) -> Result<()>>;

/// Standard error, as the observer of a run.
#[derive(Default)]
pub struct Terminal {
    /// The last progress, while a bar shows it.
    shown: Option<Progress>,
    hides_bar: bool,
    rows: Option<Rows>,
    /// Why a row could not be printed. That stops the run.
    pub failure: Option<Failure>,
}

impl Terminal {
    pub fn without_bar() -> Self {
        Self {
            hides_bar: true,
            ..Self::default()
        }
    }

    /// One that has `rows` print each row of a range of sizes.
    pub fn with_rows(rows: Rows) -> Self {
        Self {
            rows: Some(rows),
            ..Self::default()
        }
    }
}

impl Observer for Terminal {
    fn notice(&mut self, message: &str) {
        output::notice(message);
    }

    fn row_done(&mut self, row: &Counts) {
        if let (Some(print), None) = (&mut self.rows, &self.failure) {
            self.failure = print(row).err();
        }
        self.end_progress();
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        if self.failure.is_some() {
            return ControlFlow::Break(());
        } else if !self.wants_progress() {
            return ControlFlow::Continue(());
        }
        // Work that starts again gets a new bar, whose time left forgets the old one's.
        let (now, last) = (*progress, self.shown.replace(*progress));
        let kind = |it: Progress| (it.job, it.seconds_left.is_some());
        if last.is_none_or(|last| kind(last) != kind(now) || last.done > now.done) {
            show(move |state, out| {
                let (done, total) = (state.pos(), state.len().unwrap_or(0));
                _ = out.write_str(&describe(&now, done, total, state.elapsed()));
            });
        }
        if let Some(bar) = &*bar() {
            bar.set_length(now.total);
            bar.set_position(now.done);
            (now.estimate.iter()).for_each(|it| bar.set_message(format!("about {it} so far")));
        }
        ControlFlow::Continue(())
    }

    fn end_progress(&mut self) {
        self.shown = None;
        if !self.hides_bar {
            begin();
        }
    }

    fn wants_progress(&self) -> bool {
        !self.hides_bar && stderr().is_terminal()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bar_states_only_what_it_knows() {
        let (unknown, time) = (Progress::new(0, 0), Duration::from_secs(10));
        let mut foreseen = unknown.at_rate(1, Some(1.0));
        foreseen.size = Some(7);
        assert_eq!(describe(&unknown, 0, 0, time), "working for 10s  ");
        assert!(describe(&foreseen, 0, 100, time).ends_with("  0%  working for 10s  "));
        assert!(describe(&unknown, 1, 100, time).ends_with("  1%  working for 10s  "));
        assert!(describe(&unknown, 25, 100, time).ends_with(" 25%  30s left  "));
        let line = describe(&foreseen, 1, 100, time);
        assert!(
            line.starts_with("7 vertices: [") && line.ends_with("m left  "),
            "{line}"
        );
    }
}
