//! What the system said a moment ago.

use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Asking takes some tenths of a millisecond, which is nothing beside this.
const FRESH: Duration = Duration::from_millis(100);

/// An answer that takes longer to get than a small graph takes to count, and seldom changes.
pub struct Recent<T>(Mutex<Option<(Instant, T)>>);

impl<T: Copy> Recent<T> {
    /// One that has not been asked for yet.
    pub const fn unknown() -> Self {
        Self(Mutex::new(None))
    }

    /// The last answer if it is fresh, and else that of `ask`.
    pub fn get(&self, ask: impl FnOnce() -> T) -> T {
        // After a fork, the lock may be held by a thread that is gone.
        let Ok(mut last) = self.0.try_lock() else {
            return ask();
        };
        last.take_if(|(time, _)| time.elapsed() > FRESH);
        last.get_or_insert_with(|| (Instant::now(), ask())).1
    }
}
