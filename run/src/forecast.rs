//! Long work is announced before it starts, and work that is too long is refused.

use crate::error::{Error, Result};
use crate::observer::Observer;

/// Work of this many seconds is announced.
pub const LONG: f64 = 60.0;
/// Work of this many seconds starts only if the user insists.
const TOO_LONG: f64 = 24.0 * 3600.0;

/// Announces `work` if it is long, and says whether it was.
pub fn announce(
    work: &str,
    seconds: f64,
    ways_out: &[&str],
    insists: bool,
    observer: &mut dyn Observer,
) -> Result<bool> {
    if seconds < LONG {
        return Ok(false);
    }
    let ways_out: String = ways_out.iter().map(|way| format!("\n  {way}")).collect();
    let message = format!(
        "{work} takes about {}. The ways out:{ways_out}",
        duration(seconds)
    );
    if seconds >= TOO_LONG && !insists {
        return Err(Error::failed(format!(
            "{message}\n  --force starts it anyway"
        )));
    }
    observer.notice(&format!("note: {message}"));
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
