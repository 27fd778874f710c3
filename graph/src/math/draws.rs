//! Seeded random draws with exact integer weights.

use alloc::vec::Vec;

use super::random::Random;

/// One of many draws that are made together. Each has its own stream, so its choices do not depend
/// on which others there are.
#[derive(Clone)]
pub(crate) struct Draw {
    pub(crate) index: usize,
    pub(crate) random: Random,
    /// What it chose last.
    pub(crate) choice: usize,
}

/// Lets each draw choose an index in proportion to `weights`, whose sum must fit. Gives the draws
/// in groups by ascending choice, or none if all weights are 0.
pub(crate) fn distribute<'d>(
    draws: &'d mut [Draw],
    weights: &[u128],
) -> impl Iterator<Item = &'d mut [Draw]> + use<'d> {
    let mut total = 0;
    let running_total = |weight: &u128| {
        total += weight;
        total
    };
    let ends: Vec<u128> = weights.iter().map(running_total).collect();
    let draws = if total == 0 { &mut [] } else { draws };
    for draw in &mut *draws {
        let point = match u64::try_from(total) {
            Ok(total) => draw.random.below(total).into(),
            Err(_) => draw.random.below_count(total.into()).to_u128().unwrap_or(0),
        };
        draw.choice = ends.partition_point(|&end| end <= point);
    }
    draws.sort_unstable_by_key(|draw| (draw.choice, draw.index));
    draws.chunk_by_mut(|a, b| a.choice == b.choice)
}
