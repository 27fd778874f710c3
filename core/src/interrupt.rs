//! A request to stop, from another thread or a signal handler.

use core::sync::atomic::{AtomicBool, Ordering};

/// Ends long work early. It cannot be lowered again, so work that has seen it never gives a
/// partial result as a whole one.
///
/// ```
/// let interrupt = evenhue::Interrupt::new();
/// std::thread::scope(|scope| scope.spawn(|| interrupt.raise()).join().unwrap());
/// assert!(interrupt.is_raised());
/// ```
#[derive(Debug, Default)]
#[repr(transparent)]
pub struct Interrupt(AtomicBool);

impl Interrupt {
    /// One that has not been raised.
    pub const fn new() -> Self {
        Self(AtomicBool::new(false))
    }

    /// Asks all work that was given this interrupt to stop.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the work should stop.
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
