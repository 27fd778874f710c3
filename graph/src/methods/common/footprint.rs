//! How a job's workspace is divided, and how many threads fit in it.

use core::ops::Range;

use super::{CountOptions, Shares};
use crate::Error;

/// More threads than this would only share the same memory bus.
const MOST_THREADS: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Footprint {
    pub(crate) threads: usize,
    /// The words that all threads read.
    pub(crate) shared: usize,
    /// The words that each thread has to itself.
    pub(crate) own: usize,
    pub(crate) batch: usize,
}

impl Footprint {
    pub(crate) const NONE: Self = Self {
        threads: 1,
        shared: 0,
        own: 0,
        batch: 1,
    };

    /// The most threads, of those wanted, that fit the memory limit.
    pub(crate) fn fit(shared: usize, own: usize, options: &CountOptions) -> Result<Self, Error> {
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

    pub(crate) fn words(&self) -> usize {
        self.shared + self.threads * self.own
    }

    pub(crate) fn share(&self, members: Range<u64>) -> Shares {
        Shares {
            members,
            grain: self.batch,
            threads: self.threads,
            words: self.own,
        }
    }
}
