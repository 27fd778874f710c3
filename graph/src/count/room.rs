//! How a job's workspace is divided, and how many threads fit in it.

use core::ops::Range;

use super::CountOptions;
use super::threads::Shares;
use crate::Error;

/// More threads than this would only share the same memory bus.
const MOST_THREADS: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub(super) struct Room {
    pub(super) threads: usize,
    /// The words that all threads read.
    pub(super) shared: usize,
    /// The words that each thread has to itself.
    pub(super) own: usize,
    pub(super) batch: usize,
}

impl Room {
    pub(super) const NONE: Self = Self {
        threads: 1,
        shared: 0,
        own: 0,
        batch: 1,
    };

    /// The most threads, of those wanted, that fit the memory limit.
    pub(super) fn fit(shared: usize, own: usize, options: &CountOptions) -> Result<Self, Error> {
        let most = if cfg!(feature = "std") {
            MOST_THREADS
        } else {
            1
        };
        match options.limit_words().saturating_sub(shared) / own.max(1) {
            0 => Err(Error::MemoryLimit {
                needed: (shared.saturating_add(own) as u64).saturating_mul(8),
                limit: options.limit_words() as u64 * 8,
            }),
            fitting => Ok(Self {
                threads: options.threads.clamp(1, most).min(fitting),
                shared,
                own,
                batch: 1,
            }),
        }
    }

    pub(super) fn words(&self) -> usize {
        self.shared + self.threads * self.own
    }

    pub(super) fn share(&self, members: Range<u64>) -> Shares {
        Shares {
            members,
            grain: self.batch,
            threads: self.threads,
            words: self.own,
        }
    }
}
