//! Walking a family in order, in one buffer.

use evenhue::{Color, Error};

use crate::arguments::{array_mut, narrow, required};
use crate::call::{Result, call};
use crate::family::evenhue_family;
use crate::seal::{Opaque, opened, opened_mut};
use crate::status::{EVENHUE_END, evenhue_status};

/// A family's members, one after another, in the caller's buffer and no other memory. It borrows
/// the family and the buffer.
///
/// Each coloring is made from the one before, mostly by moving it. So if anything else writes to
/// the buffer, a copy of the stream included, call `evenhue_stream_seek` before going on.
#[repr(C)]
pub struct evenhue_stream {
    opaque: [u64; 12],
}

// SAFETY: an array of `u64`, with a tag of its own.
unsafe impl Opaque for evenhue_stream {
    type Value = Cursor;
    const TAG: [u8; 8] = *b"ehstream";
}

/// `evenhue::Stream` holds its buffer exclusively, and C reads the buffer between calls.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    family: *const evenhue_family,
    colors: *mut (),
    count: usize,
    first: u32,
    next: u64,
    size: u64,
    holds_previous: bool,
    /// Knows the type of `colors`, so that firmware links only the widths that it uses.
    write_next: unsafe fn(&Cursor) -> Result,
}

unsafe fn write_next<C: Color>(cursor: &Cursor) -> Result {
    // SAFETY: the stream borrows its family and its buffer, whose type `open` tied to this function.
    let (family, colors) = unsafe {
        (
            opened(cursor.family.as_ref())?,
            array_mut(cursor.colors.cast::<C>(), cursor.count)?,
        )
    };
    if cursor.holds_previous {
        Ok(family.advance(cursor.next, cursor.first, colors)?)
    } else {
        Ok(family.fill(cursor.next, cursor.first, colors)?)
    }
}

unsafe fn open<C: Color>(
    stream: Option<&mut evenhue_stream>,
    family: Option<&evenhue_family>,
    first: u64,
    colors: *mut C,
    count: usize,
) -> Result {
    let first = narrow(first)?;
    // SAFETY: the caller vouches for the buffer.
    opened(family)?.stream_elements(first, unsafe { array_mut(colors, count) }?)?;
    required(stream)?.store(Cursor {
        family: required(family)?,
        colors: colors.cast(),
        count,
        first,
        next: 0,
        size: opened(family)?.size()?,
        holds_previous: false,
        write_next: write_next::<C>,
    });
    Ok(())
}

/// Sets up a stream of the colors of the `count` elements from `first` on, before member 0. For
/// whole colorings, pass 0 and n. Streams use no floating point and allocate nothing.
///
/// Errors: ELEMENT, RANGE, NARROW_COLORS; TOO_LARGE if the size passes 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_stream_open(
    stream: Option<&mut evenhue_stream>,
    family: Option<&evenhue_family>,
    first: u64,
    colors: *mut u8,
    count: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { open(stream, family, first, colors, count) })
}

/// `evenhue_stream_open` for colors of 16 bits.
///
/// Errors: ELEMENT, RANGE, NARROW_COLORS; TOO_LARGE if the size passes 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_stream_open16(
    stream: Option<&mut evenhue_stream>,
    family: Option<&evenhue_family>,
    first: u64,
    colors: *mut u16,
    count: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { open(stream, family, first, colors, count) })
}

/// `evenhue_stream_open` for colors of 32 bits.
///
/// Errors: ELEMENT, RANGE; TOO_LARGE if the size passes 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_stream_open32(
    stream: Option<&mut evenhue_stream>,
    family: Option<&evenhue_family>,
    first: u64,
    colors: *mut u32,
    count: usize,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { open(stream, family, first, colors, count) })
}

/// Puts the next member's colors in the buffer, or returns `EVENHUE_END` after the last.
///
/// Errors: only the common ones. One thread at a time for each stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_stream_next(
    stream: Option<&mut evenhue_stream>,
) -> evenhue_status {
    call(|| {
        let cursor = opened_mut(stream)?;
        if cursor.next >= cursor.size {
            return Err(EVENHUE_END.into());
        }
        // SAFETY: the crate's contract, for what the stream borrows.
        unsafe { (cursor.write_next)(cursor) }?;
        cursor.next += 1;
        cursor.holds_previous = true;
        Ok(())
    })
}

/// Makes `member` the next one, to be written from scratch. The family's size ends the stream.
///
/// Errors: MEMBER. One thread at a time for each stream.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_stream_seek(
    stream: Option<&mut evenhue_stream>,
    member: u64,
) -> evenhue_status {
    call(|| {
        let cursor = opened_mut(stream)?;
        let size = cursor.size;
        if member > size {
            return Err(Error::Member { member, size }.into());
        }
        (cursor.next, cursor.holds_previous) = (member, false);
        Ok(())
    })
}

/// The member that comes next. It and the descriptor are all that is needed to resume.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_stream_position(
    stream: Option<&evenhue_stream>,
    member: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        *required(member)? = opened(stream)?.next;
        Ok(())
    })
}
