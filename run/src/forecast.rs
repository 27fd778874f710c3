//! Long work is announced before it starts, and work that is too long is refused.

use evenhue_files::hint::{Hint, Message};
use evenhue_files::message;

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
    ways_out: impl IntoIterator<Item = Message>,
    insists: bool,
    observer: &mut dyn Observer,
) -> Result<bool> {
    if seconds < LONG {
        return Ok(false);
    }
    let heading = format!("{work} takes about {}. The ways out:", duration(seconds));
    let message =
        (ways_out.into_iter()).fold(heading.into(), |all: Message, way| all.and("\n  ").and(way));
    if seconds >= TOO_LONG && !insists {
        let force = Hint::switch("force");
        return Err(Error::failed(message![
            message,
            "\n  ",
            force,
            " starts it anyway"
        ]));
    }
    observer.advise(&message!["note: ", message]);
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
