//! Seeded random draws with exact integer weights.

use alloc::{vec, vec::Vec};

use super::random::Random;

impl Random {
    /// Like `below`, for a bound of 128 bits.
    fn below_wide(&mut self, bound: u128) -> u128 {
        match u64::try_from(bound) {
            Ok(bound) => self.below(bound).into(),
            Err(_) => self.below_count(bound.into()).to_u128().unwrap_or(0),
        }
    }

    /// Draws indices in proportion to `weights`, whose sum must fit. Returns each index that was
    /// drawn with how often, or nothing if all weights are 0.
    pub(crate) fn distribute(&mut self, draws: usize, weights: &[u128]) -> Vec<(usize, usize)> {
        let (mut total, mut times) = (0, vec![0; weights.len()]);
        let mut ends = weights.to_vec();
        for end in &mut ends {
            total += *end;
            *end = total;
        }
        for _ in (0..draws).take_while(|_| total > 0) {
            let point = self.below_wide(total);
            times[ends.partition_point(|&end| end <= point)] += 1;
        }
        let drawn = times.into_iter().enumerate();
        drawn.filter(|&(_, times)| times > 0).collect()
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last as u64 + 1) as usize);
        }
    }
}
