//! How a job's workspace is divided, and how many threads fit in it.

use core::ops::Range;

use super::Shares;
use crate::{Error, GraphRequest};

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
    pub(crate) fn fit(shared: usize, own: usize, options: &GraphRequest) -> Result<Self, Error> {
        let [shared_bytes, own_bytes] = [shared, own].map(|words| words.saturating_mul(8));
        Ok(Self {
            threads: options.fit_threads(shared_bytes, own_bytes)?,
            shared,
            own,
            batch: 1,
        })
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
