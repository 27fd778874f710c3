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

/// The ways to pick disjoint sets of sizes `twins` from two pools that share `both` vertices.
pub(super) fn disjoint_picks([first, second, both]: [u32; 3], twins: [u32; 2]) -> u128 {
    (0..=twins[0].min(both)).fold(0, |total, shared| {
        let ways = binomial(both, shared)
            .saturating_mul(binomial(first - both, twins[0] - shared))
            .saturating_mul(binomial(second - shared, twins[1]));
        total.saturating_add(ways)
    })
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
