//! Any member's colors, in buffers of 8, 16 or 32 bits an element.

use evenhue::{Color, Family};

use crate::arguments::{array, array_mut, narrow, prefix, required};
use crate::call::call;
use crate::family::evenhue_family;
use crate::refusal::Result;
use crate::seal::opened;
use crate::status::evenhue_status;

unsafe fn range<C: Color>(
    family: Option<&evenhue_family>,
    member: u64,
    first: u64,
    colors: *mut C,
    count: usize,
) -> Result {
    // SAFETY: the caller vouches for the buffer.
    Ok(opened(family)?.fill(member, narrow(first)?, unsafe { array_mut(colors, count) }?)?)
}

unsafe fn batch<C: Color>(
    family: Option<&evenhue_family>,
    member: u64,
    members: usize,
    colors: *mut C,
    length: usize,
) -> Result {
    let family: &Family<'_> = opened(family)?;
    let n = family.shape().n();
    let needed = (members as u64).saturating_mul(n.into());
    // SAFETY: the caller vouches for the buffer.
    Ok(family.fill_batch(
        member,
        prefix(unsafe { array_mut(colors, length) }?, needed)?,
    )?)
}

unsafe fn interleaved<C: Color>(
    family: Option<&evenhue_family>,
    members: *const u64,
    count: usize,
    lanes: usize,
    colors: *mut C,
    length: usize,
) -> Result {
    let family: &Family<'_> = opened(family)?;
    let needed = (lanes as u64).saturating_mul(family.shape().n().into());
    // SAFETY: the caller vouches for both arrays.
    let (members, colors) = unsafe { (array(members, count)?, array_mut(colors, length)?) };
    Ok(family.fill_interleaved(members, lanes, 0, prefix(colors, needed)?)?)
}

/// The color that a member gives an element.
///
/// Errors: MEMBER, ELEMENT, RANGE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_color(
    family: Option<&evenhue_family>,
    member: u64,
    element: u64,
    color: Option<&mut u32>,
) -> evenhue_status {
    call(|| {
        *required(color)? = opened(family)?.color(member, narrow(element)?)?;
        Ok(())
    })
}

/// Writes a member's colors of all n elements. `length` is at least n. To visit members in order,
/// a stream is much faster.
///
/// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill(
    family: Option<&evenhue_family>,
    member: u64,
    colors: *mut u8,
    length: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { batch(family, member, 1, colors, length) })
}

/// Writes a member's colors of the `count` elements from `first` on.
///
/// Errors: MEMBER, ELEMENT, RANGE, NARROW_COLORS. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill_range(
    family: Option<&evenhue_family>,
    member: u64,
    first: u64,
    colors: *mut u8,
    count: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { range(family, member, first, colors, count) })
}

/// `evenhue_family_fill_range` for colors of 16 bits.
///
/// Errors: MEMBER, ELEMENT, RANGE, NARROW_COLORS. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill_range16(
    family: Option<&evenhue_family>,
    member: u64,
    first: u64,
    colors: *mut u16,
    count: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { range(family, member, first, colors, count) })
}

/// `evenhue_family_fill_range` for colors of 32 bits.
///
/// Errors: MEMBER, ELEMENT, RANGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill_range32(
    family: Option<&evenhue_family>,
    member: u64,
    first: u64,
    colors: *mut u32,
    count: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { range(family, member, first, colors, count) })
}

/// Writes the colorings of `members` members from `member` on, one after another. `length` is at
/// least `members` * n.
///
/// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill_batch(
    family: Option<&evenhue_family>,
    member: u64,
    members: usize,
    colors: *mut u8,
    length: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { batch(family, member, members, colors, length) })
}

/// `evenhue_family_fill_batch` for colors of 16 bits.
///
/// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill_batch16(
    family: Option<&evenhue_family>,
    member: u64,
    members: usize,
    colors: *mut u16,
    length: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { batch(family, member, members, colors, length) })
}

/// `evenhue_family_fill_batch` for colors of 32 bits.
///
/// Errors: MEMBER, SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill_batch32(
    family: Option<&evenhue_family>,
    member: u64,
    members: usize,
    colors: *mut u32,
    length: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { batch(family, member, members, colors, length) })
}

/// Writes `count` members element by element, for a program that keeps one coloring in each lane of
/// a vector: `colors[x * lanes + j]` is the color that `members[j]` gives x. Lanes past `count` are
/// left alone. `length` is at least `lanes` * n. Consecutive members are quickest.
///
/// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS; RANGE if the lanes are too few. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill_interleaved(
    family: Option<&evenhue_family>,
    members: *const u64,
    count: usize,
    lanes: usize,
    colors: *mut u8,
    length: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { interleaved(family, members, count, lanes, colors, length) })
}

/// `evenhue_family_fill_interleaved` for colors of 16 bits.
///
/// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS; RANGE if the lanes are too few. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill_interleaved16(
    family: Option<&evenhue_family>,
    members: *const u64,
    count: usize,
    lanes: usize,
    colors: *mut u16,
    length: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { interleaved(family, members, count, lanes, colors, length) })
}

/// `evenhue_family_fill_interleaved` for colors of 32 bits.
///
/// Errors: MEMBER, SHORT_BUFFER; RANGE if the lanes are too few. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_fill_interleaved32(
    family: Option<&evenhue_family>,
    members: *const u64,
    count: usize,
    lanes: usize,
    colors: *mut u32,
    length: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { interleaved(family, members, count, lanes, colors, length) })
}
