//! The arithmetic of picking vertices from pools. Results saturate.

/// `count_ones` by table, which is faster where the target lacks the instruction, as x86-64 does.
#[inline(always)]
pub(super) fn ones(set: u16) -> u32 {
    static ONES: [u8; 256] = {
        let (mut table, mut byte) = ([0; 256], 0);
        while byte < table.len() {
            table[byte] = byte.count_ones() as u8;
            byte += 1;
        }
        table
    };
    let [low, high] = set.to_le_bytes();
    (ONES[usize::from(low)] + ONES[usize::from(high)]).into()
}

/// The ways to pick disjoint sets of sizes `twins` from two pools, given the sizes of the pools
/// and of their overlap.
pub(super) fn disjoint_picks(sizes: [u32; 3], twins: [u32; 2]) -> u128 {
    let ways = (0..=twins[0].min(sizes[2])).map(|j| disjoint_picks_sharing(sizes, twins, j));
    ways.fold(0, u128::saturating_add)
}

/// Those of the ways in which the first set takes `shared` vertices that both pools have.
pub(super) fn disjoint_picks_sharing(
    [first, second, both]: [u32; 3],
    twins: [u32; 2],
    shared: u32,
) -> u128 {
    binomial(both, shared)
        .saturating_mul(binomial(first - both, twins[0] - shared))
        .saturating_mul(binomial(second - shared, twins[1]))
}

#[inline]
pub(super) fn binomial(n: u32, r: u32) -> u128 {
    match r {
        _ if r > n => 0,
        0 => 1,
        1 => n.into(),
        2 => (u64::from(n) * u64::from(n - 1) / 2).into(),
        _ => {
            // Dividing first keeps every step below the result.
            let next = |ways: u128, taken: u32| {
                let (factor, divisor) = (u128::from(n - taken), u128::from(taken + 1));
                let whole = (ways / divisor).checked_mul(factor)?;
                whole.checked_add(ways % divisor * factor / divisor)
            };
            (0..r.min(n - r)).try_fold(1, next).unwrap_or(u128::MAX)
        }
    }
}
