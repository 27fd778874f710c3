//! Sorting items into compressed sparse rows.

use core::mem::replace;

/// On a large graph nearly every step misses the cache. Taking each step for a whole batch lets
/// the misses overlap.
const BATCH: usize = 32;

/// Fills `offsets`, which has one entry more than there are rows, and gives `place` each item with
/// its position. Items come with their rows, and keep their order within each.
pub(crate) fn counting_sort<T: Copy + Default, I: Iterator<Item = (usize, T)>>(
    offsets: &mut [u32],
    items: impl Fn() -> I,
    mut place: impl FnMut(usize, T),
) {
    offsets.fill(0);
    let ends = &mut offsets[1..];
    for_each_batch(items(), |batch| {
        for &mut (row, _) in batch {
            ends[row] += 1;
        }
    });
    // Each end starts at the start of its row, and moves along as the row fills.
    ends.iter_mut()
        .fold(0, |start, end| start + replace(end, start));
    for_each_batch(items(), |batch| {
        for (row_then_position, _) in &mut *batch {
            let end = &mut ends[*row_then_position];
            *row_then_position = replace(end, *end + 1) as usize;
        }
        for &mut (position, item) in batch {
            place(position, item);
        }
    });
}

fn for_each_batch<T: Copy + Default>(
    items: impl Iterator<Item = T>,
    mut visit: impl FnMut(&mut [T]),
) {
    let mut batch = [T::default(); BATCH];
    let left = items.fold(0, |len, item| {
        batch[len % BATCH] = item;
        if len + 1 == BATCH {
            visit(&mut batch);
        }
        (len + 1) % BATCH
    });
    visit(&mut batch[..left]);
}
