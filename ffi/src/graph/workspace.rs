//! Space, in the caller's workspace, for Rust values that C has no layout for.

use evenhue_graph::Error;

use crate::refusal::Result;

/// The words for `length` values of `T`, and `more`.
pub(super) fn words_with<T>(length: usize, more: usize) -> usize {
    let each = size_of::<T>().div_ceil(size_of::<u64>());
    length.saturating_mul(each).saturating_add(more)
}

/// Divides a workspace into `length` default values and at least `more` words.
pub(super) fn split<T: Copy + Default>(
    workspace: &mut [u64],
    length: usize,
    more: usize,
) -> Result<(&mut [T], &mut [u64])> {
    const { assert!(align_of::<T>() <= align_of::<u64>()) };
    let (needed, found) = (words_with::<T>(length, more), workspace.len());
    if found < needed {
        return Err(Error::Workspace { needed, found }.into());
    }
    let (space, rest) = workspace.split_at_mut(needed - more);
    let values = space.as_mut_ptr().cast::<T>();
    // SAFETY: the space is large and aligned enough, and each value is written before it is lent.
    unsafe {
        (0..length).for_each(|place| values.add(place).write(T::default()));
        Ok((core::slice::from_raw_parts_mut(values, length), rest))
    }
}
