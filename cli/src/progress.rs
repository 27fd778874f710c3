//! How long work will take: said before it starts, and shown on a terminal while it runs.

use std::io::{IsTerminal, stderr};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::{Failure, Result};
use crate::output;

/// Work of this many seconds is announced.
const LONG: f64 = 60.0;
/// Work of this many seconds starts only if the user insists.
const TOO_LONG: f64 = 24.0 * 3600.0;

/// Announces `work` if it is long, and says whether it was.
pub fn announce(work: &str, seconds: f64, ways_out: &[&str], insists: bool) -> Result<bool> {
    if seconds < LONG {
        return Ok(false);
    }
    let ways_out: String = ways_out.iter().map(|way| format!("\n  {way}")).collect();
    let message = format!(
        "{work} takes about {}. The ways out:{ways_out}",
        duration(seconds)
    );
    if seconds >= TOO_LONG && !insists {
        return Err(Failure::failed(format!(
            "{message}\n  --force starts it anyway"
        )));
    }
    output::notice(format_args!("note: {message}"));
    Ok(true)
}

fn duration(seconds: f64) -> String {
    let units = [
        ("years", 31_557_600.0),
        ("days", 86_400.0),
        ("hours", 3600.0),
        ("minutes", 60.0),
    ];
    let (unit, length) = units
        .into_iter()
        .find(|(_, length)| seconds >= 2.0 * length)
        .unwrap_or(("seconds", 1.0));
    match seconds / length {
        amount if amount < 1e6 => format!("{amount:.0} {unit}"),
        amount => format!("{amount:.0e} {unit}"),
    }
}

/// A bar that vanishes when dropped. It is hidden unless standard error is a terminal.
pub fn bar() -> ProgressBar {
    if !stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("[{bar:24}] {percent:>3}%  {eta} left  {wide_msg}");
    let style = style
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ");
    let bar = ProgressBar::no_length()
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(250));
    bar
}
