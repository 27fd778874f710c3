//! Sorting a few items. The standard sorts take a third of a second to compile for each use.

/// A stable insertion sort.
pub(crate) fn sort_few<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    for end in 1..items.len() {
        let own = key(&items[end]);
        for at in (0..end).rev() {
            if key(&items[at]) <= own {
                break;
            }
            items.swap(at, at + 1);
        }
    }
}
