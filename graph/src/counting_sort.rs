//! Sorting arcs into compressed sparse rows.

/// On a large graph nearly every step misses the cache. Taking each step for a whole batch lets
/// the misses overlap.
const BATCH: usize = 32;

/// Fills `offsets`, which has one entry more than there are rows, and gives `place` each item with
/// its position. Items come with their rows, and each row ends up in reverse order.
pub(crate) fn counting_sort<T: Copy + Default, I: Iterator<Item = (u32, T)>>(
    offsets: &mut [u32],
    items: impl Fn() -> I,
    mut place: impl FnMut(usize, T),
) {
    offsets.fill(0);
    for_each_batch(items(), |batch| {
        for (row, _) in batch {
            offsets[*row as usize] += 1;
        }
    });
    for row in 1..offsets.len() {
        offsets[row] += offsets[row - 1];
    }
    // Each offset starts at the end of its row and steps back to the start.
    for_each_batch(items(), |batch| {
        for (row_then_position, _) in &mut *batch {
            let offset = &mut offsets[*row_then_position as usize];
            *offset -= 1;
            *row_then_position = *offset;
        }
        for &mut (position, item) in batch {
            place(position as usize, item);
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
