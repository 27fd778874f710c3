//! Walking a family in order, in one buffer.

use evenhue::{Color, Error, SpreadOrder};

use crate::arguments::{array_mut, narrow, required};
use crate::call::call;
use crate::family::evenhue_family;
use crate::refusal::{Result, unknown_constant};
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
    /// From the size and a position to a member, unless the order is by index. Firmware that never
    /// sets an order does not link one.
    member_at: Option<fn(u64, u64) -> u64>,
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
        let member = cursor
            .member_at
            .map_or(cursor.next, |member_at| member_at(cursor.size, cursor.next));
        Ok(family.fill(member, cursor.first, colors)?)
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
        member_at: None,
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
        cursor.holds_previous = cursor.member_at.is_none();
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

/// The order in which a stream visits every member once.
pub type evenhue_order = i32;

/// By index, which is quickest to make.
pub const EVENHUE_ORDER_INDEX: evenhue_order = 0;
/// Unlike members one after another, for a search that stops at its first hit. In index order a
/// set that one member misses is often missed by a long run. The order is fixed, and no random sample.
pub const EVENHUE_ORDER_SPREAD: evenhue_order = 1;

/// Sets a stream's order, and takes it back to its start. `evenhue_stream_seek` and
/// `evenhue_stream_position` then count places in that order.
///
/// Errors: RANGE. One thread at a time for each stream.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_stream_set_order(
    stream: Option<&mut evenhue_stream>,
    order: evenhue_order,
) -> evenhue_status {
    call(|| {
        let cursor = opened_mut(stream)?;
        cursor.member_at = match order {
            EVENHUE_ORDER_INDEX => None,
            EVENHUE_ORDER_SPREAD => Some(|size, position| SpreadOrder::new(size).member(position)),
            _ => return Err(unknown_constant("order", order)),
        };
        (cursor.next, cursor.holds_previous) = (0, false);
        Ok(())
    })
}

/// The member at a position of the spread order.
///
/// Errors: MEMBER; TOO_LARGE if the size passes 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_spread(
    family: Option<&evenhue_family>,
    position: u64,
    member: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        let size = opened(family)?.size()?;
        if position >= size {
            return Err(Error::Member {
                member: position,
                size,
            }
            .into());
        }
        *required(member)? = SpreadOrder::new(size).member(position);
        Ok(())
    })
}
