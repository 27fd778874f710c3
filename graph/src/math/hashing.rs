//! A quick hash for tables whose keys are a few integers.

use core::hash::{BuildHasherDefault, Hasher};

use super::random::scramble;

pub(crate) type Quick = BuildHasherDefault<Scrambler>;

#[derive(Default)]
pub(crate) struct Scrambler(u64);

impl Hasher for Scrambler {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = scramble(self.0 ^ word);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
