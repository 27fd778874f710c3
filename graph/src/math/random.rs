//! Random numbers that are the same on every machine.

use evenhue::rand_core::Rng;
use rand_pcg::Pcg64Dxsm;

use super::wide::Count;

/// The finalizer of SplitMix64.
#[inline]
pub(crate) fn scramble(value: u64) -> u64 {
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

/// One of the streams of a seed. Guarantees take them as independent and uniform.
#[derive(Clone)]
pub(crate) struct Random(Pcg64Dxsm);

impl Random {
    pub(crate) fn new(seed: u64, stream: u64) -> Self {
        // Streams that differ only in their increment are related, so the states differ too.
        let low = scramble(scramble(seed) ^ stream);
        let state = u128::from(scramble(low ^ seed)) << 64 | u128::from(low);
        Self(Pcg64Dxsm::new(state, u128::from(stream)))
    }

    #[inline]
    pub(crate) fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number below `bound`, which is not 0, with no bias (Lemire, 2019).
    #[inline]
    pub(crate) fn below(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.word()) * u128::from(bound);
            let fraction = product as u64;
            if fraction >= bound || fraction >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    /// The same for a wide bound.
    pub(crate) fn below_count(&mut self, bound: Count) -> Count {
        let spare_bits = bound.0.leading_zeros();
        loop {
            let value = Count::from_words(core::array::from_fn(|_| self.word())).0 >> spare_bits;
            if value < bound.0 {
                return Count(value);
            }
        }
    }
}
