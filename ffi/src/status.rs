//! Status codes, and what they mean.

use core::ffi::c_char;

pub use crate::codes::*;

/// What a status means, as a string that lasts for ever.
///
/// Errors: none; every number has a message. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_status_message(status: evenhue_status) -> *const c_char {
    message(status).as_ptr()
}

/// Writes this thread's latest error as text, with the values at fault: "k is 0; it must be from
/// 1 to 64". This call's own errors do not replace it. Needs the feature `std`.
///
/// Errors: SHORT_BUFFER. Thread-safe.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_last_error(
    text: *mut c_char,
    capacity: usize,
    length: Option<&mut usize>,
) -> evenhue_status {
    use crate::call::{LAST_REFUSAL, call};

    let last = LAST_REFUSAL.get();
    let refusal = last.unwrap_or(EVENHUE_OK.into());
    // SAFETY: the crate's contract.
    let status = call(|| unsafe { crate::text::write(&refusal, text, capacity, length) });
    LAST_REFUSAL.set(last);
    status
}
