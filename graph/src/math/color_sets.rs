//! Sets of colors as bit masks, and their places in a table.

/// The positions of the ones in `set`, ascending.
#[inline]
pub(crate) fn bits(mut set: u16) -> impl Iterator<Item = usize> + Clone {
    core::iter::from_fn(move || {
        let lowest = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// The number of sets of `size` among `colors` ≤ 16 colors.
pub(crate) const fn binomial(colors: usize, size: usize) -> usize {
    let (mut sets, mut taken) = (1, 0);
    while taken < size {
        sets = sets * colors.saturating_sub(taken) / (taken + 1);
        taken += 1;
    }
    sets
}

/// The set of the colors below `colors`.
#[inline]
pub(crate) fn palette(colors: usize) -> u32 {
    (1 << colors) - 1
}

/// The subsets of `set` that have `size` colors, in ascending order.
#[inline]
pub(crate) fn subsets(set: u32, size: usize) -> impl Iterator<Item = u32> {
    let with_lowest = move |subset: u32, missing: u32| {
        let above = (0..missing).try_fold(set, |rest, _| (rest != 0).then(|| rest & (rest - 1)));
        above.map(|above| subset | (set ^ above))
    };
    // Gosper's step, with the carry passing over the colors outside the set.
    core::iter::successors(with_lowest(0, size as u32), move |&subset| {
        let carried = (subset | !set).wrapping_add(subset & subset.wrapping_neg()) & set;
        match carried {
            0 => None,
            _ => with_lowest(carried, size as u32 - carried.count_ones()),
        }
    })
}

/// Takes `color` out of the numbering: the colors above it move down by one.
pub(crate) fn close_gap(set: u32, color: usize) -> u32 {
    let below = (1 << color) - 1;
    (set & below) | (set >> 1 & !below)
}

/// Puts `color` back in the numbering, though not in the set.
pub(crate) fn open_gap(set: u32, color: usize) -> u32 {
    let below = (1 << color) - 1;
    (set & below) | (set & !below) << 1
}

/// The position of `set` among the [`subsets`] of its size.
pub(crate) fn rank(set: u32) -> u32 {
    const SMALLER: [[u16; 16]; 16] = {
        let (mut table, mut entry) = ([[0; 16]; 16], 0);
        while entry < 16 * 16 {
            table[entry / 16][entry % 16] = binomial(entry / 16, entry % 16 + 1) as u16;
            entry += 1;
        }
        table
    };
    let smaller = |(index, color): (usize, usize)| u32::from(SMALLER[color][index]);
    bits(set as u16).enumerate().map(smaller).sum()
}

/// A table of the [`rank`] of every set.
#[derive(Clone, Copy)]
pub(crate) struct Ranks<'w>(&'w [u16]);

impl<'w> Ranks<'w> {
    /// Fills a table that has an entry for each set.
    pub(crate) fn new(table: &'w mut [u16]) -> Self {
        for (set, entry) in (0..).zip(&mut *table) {
            *entry = rank(set) as u16;
        }
        Self(table)
    }

    #[inline]
    pub(crate) fn of(self, set: u32) -> usize {
        self.0[set as usize].into()
    }
}
