//! Finds out whether the system has memory left, since a failed allocation ends the process.
//!
//! The memory limit plans by usual sizes. Under a cap on the address space, the program itself
//! and the doubling of its tables may still take more than there is. So readers count what their
//! growing tables hold, and ask before each large step. A reading runs on one thread, which
//! keeps the count.

use std::cell::Cell;
use std::hint::black_box;

use crate::error::{Error, Parsed};
use crate::memory::Bytes;

/// For all that is too small to count.
const MARGIN: usize = 4 << 20;

thread_local! {
    /// What the growing tables hold.
    static HELD: Cell<usize> = const { Cell::new(0) };
    /// Up to this size, they are known to have room to double.
    static ENSURED: Cell<usize> = const { Cell::new(0) };
    /// The first amount that the system refused.
    static REFUSED: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Fails if `read` ran out of memory, even in a trial of a format that it then passed over.
pub fn watch<T>(read: impl FnOnce() -> Parsed<T>) -> Parsed<T> {
    settle();
    REFUSED.set(None);
    let outcome = read();
    REFUSED
        .take()
        .map_or(outcome, |bytes| Err(exhausted(bytes)))
}

/// Says that the tables so far have stopped growing.
pub fn settle() {
    HELD.set(0);
    ENSURED.set(0);
}

/// Counts `bytes` that a growing table is about to hold.
#[inline]
pub fn take(bytes: usize) -> Parsed<()> {
    let held = HELD.get().saturating_add(bytes);
    HELD.set(held);
    if held > ENSURED.get() {
        ENSURED.set(held.saturating_add(held / 8 + MARGIN / 8));
        return ensure(0);
    }
    Ok(())
}

/// Fails unless this many more bytes can be allocated, and the growing tables can still double.
pub fn ensure(bytes: usize) -> Parsed<()> {
    let bytes = bytes.saturating_add(ENSURED.get()).saturating_add(MARGIN);
    let mut trial = Vec::<u8>::new();
    if trial.try_reserve_exact(bytes).is_err() {
        REFUSED.set(REFUSED.get().or(Some(bytes)));
        return Err(exhausted(bytes));
    }
    // Freeing a large block whole would make glibc serve later ones from its heap, which wastes more.
    black_box(&mut trial).shrink_to(1);
    Ok(())
}

/// For a list of its own that grows by one item of `each` bytes at a time, and now has `count`.
#[inline]
pub fn ensure_doubling(count: usize, each: usize) -> Parsed<()> {
    match count >= 1 << 12 && count.is_power_of_two() {
        true => ensure(count.saturating_mul(2 * each)),
        false => Ok(()),
    }
}

fn exhausted(bytes: usize) -> Error {
    Error::new(format!(
        "memory has run out: the next step of reading needs up to {} more, which the system refuses; allow the process more memory",
        Bytes(bytes as u64)
    ))
}
