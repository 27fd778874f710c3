//! Uniformly random members, with or without replacement.

use rand_philox::philox4x32_10;

/// A stream of random numbers, each a pure function of the seed and its place.
#[derive(Debug)]
pub(super) struct Draws {
    seed: u64,
    place: u64,
}

impl Draws {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed, place: 0 }
    }

    /// A uniform number below `bound`, which is at least 1.
    pub(super) fn below(&mut self, bound: u64) -> u64 {
        let mask = u64::MAX.unbounded_shr(bound.saturating_sub(1).leading_zeros());
        loop {
            // A seeded family counts its attempts in the second word, so it never meets these counters.
            let counter = [0, u32::MAX, self.place as u32, (self.place >> 32) as u32];
            let [a, b, ..] = philox4x32_10(counter, [self.seed as u32, (self.seed >> 32) as u32]);
            self.place = self.place.wrapping_add(1);
            let number = (u64::from(a) << 32 | u64::from(b)) & mask;
            if number < bound.max(1) {
                return number;
            }
        }
    }

    /// Sets a uniformly chosen one of the `left` clear bits among the first `size`, and returns it.
    pub(super) fn take_clear_bit(&mut self, bits: &mut [u64], size: u64, left: u64) -> Option<u64> {
        let is_clear = |bit: &u64| {
            bits.get((bit / 64) as usize)
                .is_some_and(|word| word >> (bit % 64) & 1 == 0)
        };
        // Both ways are uniform. The second ends the search even if the caller damaged the bits.
        let attempts = size.checked_div(left)?.saturating_mul(64);
        let bit = (0..attempts).map(|_| self.below(size)).find(is_clear);
        let bit = bit.or_else(|| (0..size).filter(is_clear).nth(self.below(left) as usize))?;
        *bits.get_mut((bit / 64) as usize)? |= 1 << (bit % 64);
        Some(bit)
    }
}
