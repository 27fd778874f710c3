//! Sets of colors as bit masks, and their places in a table.

use crate::Error;
use crate::model::workspace::{Workspace, words};

/// The number of sets of `size` among `colors` ≤ 16 colors.
pub(crate) fn binomial(colors: usize, size: usize) -> usize {
    (0..size).fold(1, |sets, i| sets * colors.saturating_sub(i) / (i + 1))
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

/// For each set, the number of smaller masks that have as many colors.
#[derive(Clone, Copy)]
pub(crate) struct Ranks<'w>(&'w [u16]);

impl<'w> Ranks<'w> {
    pub(crate) fn words(colors: usize) -> usize {
        words::<u16>(1 << colors)
    }

    pub(crate) fn new(colors: usize, workspace: &mut Workspace<'w>) -> Result<Self, Error> {
        let ranks = workspace.take(1 << colors)?;
        let mut seen = [0u16; 17];
        for (set, rank) in ranks.iter_mut().enumerate() {
            let seen = &mut seen[set.count_ones() as usize];
            *rank = *seen;
            *seen += 1;
        }
        Ok(Self(ranks))
    }

    #[inline]
    pub(crate) fn of(self, set: u32) -> usize {
        self.0[set as usize].into()
    }
}
