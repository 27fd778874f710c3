//! How work on a graph learns that it has been interrupted.
//!
//! A long loop just ends early, and leaves a partial result. Each public call then passes its result
//! through [`Stop::guard`], so none of those reaches a caller.

use evenhue::Interrupt;

use crate::Error;

/// A graph's interrupt, if it has one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stop<'a>(pub(crate) Option<&'a Interrupt>);

#[cfg(test)]
std::thread_local! {
    /// The looks at an interrupt that this thread takes before it is raised.
    pub(crate) static LOOKS_LEFT: core::cell::Cell<u64> = const { core::cell::Cell::new(u64::MAX) };
}

impl<'a> Stop<'a> {
    #[inline]
    pub(crate) fn is_raised(self) -> bool {
        self.0.is_some_and(|interrupt| {
            #[cfg(test)]
            if LOOKS_LEFT.replace(LOOKS_LEFT.get().saturating_sub(1)) == 0 {
                interrupt.raise();
            }
            interrupt.is_raised()
        })
    }

    #[inline]
    pub(crate) fn check(self) -> Result<(), Error> {
        self.guard(Ok(()))
    }

    /// Replaces a result that may be partial, or an error that may come of that.
    #[inline]
    pub(crate) fn guard<T>(self, result: Result<T, Error>) -> Result<T, Error> {
        match self.is_raised() {
            true => Err(Error::Interrupted),
            false => result,
        }
    }

    /// The items that come before the interrupt.
    #[inline]
    pub(crate) fn cut<I: Iterator + Clone>(
        self,
        items: I,
    ) -> impl Iterator<Item = I::Item> + Clone + use<'a, I> {
        items.take_while(move |_| !self.is_raised())
    }
}
