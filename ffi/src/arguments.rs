//! From C's arguments to Rust's, and back.

use core::ffi::{CStr, c_char};
use core::slice;

use crate::codes::EVENHUE_ERROR_NULL;
use crate::refusal::{Result, out_of_range};

pub(crate) fn required<T>(argument: Option<T>) -> Result<T> {
    argument.ok_or_else(|| EVENHUE_ERROR_NULL.into())
}

/// A value in a narrower type, never truncated.
pub(crate) fn narrow<T: TryFrom<u64>>(value: impl TryInto<u64>) -> Result<T> {
    let value: u64 = value.try_into().unwrap_or(u64::MAX);
    T::try_from(value).map_err(|_| {
        out_of_range(
            "a size or an element",
            value.into(),
            "it must be below 2^32",
        )
    })
}

#[cfg(feature = "graph")]
pub(crate) fn flag(value: u32) -> Result<bool> {
    match value {
        0 | 1 => Ok(value == 1),
        _ => Err(out_of_range("a flag", value.into(), "it must be 0 or 1")),
    }
}

fn check_array<T>(start: *const T, length: usize) -> Result {
    if start.is_null() || !start.is_aligned() {
        Err(EVENHUE_ERROR_NULL.into())
    } else if length > isize::MAX as usize / size_of::<T>() {
        Err(out_of_range(
            "an array's length",
            length.into(),
            "no array is that long",
        ))
    } else {
        Ok(())
    }
}

/// An array to read. An empty one may be null.
pub(crate) unsafe fn array<'a, T>(start: *const T, length: usize) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    check_array(start, length)?;
    // SAFETY: the pointer passed the checks above, and the caller vouches for its length.
    Ok(unsafe { slice::from_raw_parts(start, length) })
}

/// An array to write. An empty one may be null.
pub(crate) unsafe fn array_mut<'a, T>(start: *mut T, length: usize) -> Result<&'a mut [T]> {
    if length == 0 {
        return Ok(&mut []);
    }
    check_array(start, length)?;
    // SAFETY: the pointer passed the checks above, and the caller vouches for its length. The
    // items may be uninitialized: they are plain numbers, and each is written before it is read.
    Ok(unsafe { slice::from_raw_parts_mut(start, length) })
}

/// The bytes of a string, without its NUL.
pub(crate) unsafe fn string<'a>(start: *const c_char) -> Result<&'a [u8]> {
    check_array(start, 1)?;
    // SAFETY: the pointer is not null, and the caller vouches for the NUL.
    Ok(unsafe { CStr::from_ptr(start) }.to_bytes())
}

/// The first `needed` items of a buffer that may be longer.
pub(crate) fn prefix<T>(buffer: &mut [T], needed: u64) -> Result<&mut [T]> {
    let given = buffer.len() as u64;
    let prefix = usize::try_from(needed)
        .ok()
        .and_then(|needed| buffer.get_mut(..needed));
    Ok(prefix.ok_or(evenhue::Error::ShortBuffer { needed, given })?)
}

/// A list in a struct's array of fixed length.
pub(crate) fn padded<const N: usize>(items: &[u32]) -> [u32; N] {
    core::array::from_fn(|place| items.get(place).copied().unwrap_or(0))
}
