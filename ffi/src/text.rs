//! Text in the caller's buffer.

use core::ffi::c_char;
use core::fmt::{self, Display, Write};

use crate::arguments::{array_mut, prefix, required};
use crate::codes::EVENHUE_ERROR_INTERNAL;
use crate::refusal::Result;

/// Counts every byte, and keeps those that fit.
struct Sink<'a> {
    buffer: &'a mut [u8],
    length: usize,
}

impl Write for Sink<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let buffer = self.buffer.iter_mut().skip(self.length);
        buffer
            .zip(text.bytes())
            .for_each(|(slot, byte)| *slot = byte);
        self.length += text.len();
        Ok(())
    }
}

fn print(value: &dyn Display, buffer: &mut [u8]) -> Result<usize> {
    let mut sink = Sink { buffer, length: 0 };
    write!(sink, "{value}").map_err(|_| EVENHUE_ERROR_INTERNAL)?;
    Ok(sink.length)
}

/// Writes `value` and a NUL, or nothing if they do not fit. Without a buffer, it only measures.
pub(crate) unsafe fn write(
    value: &dyn Display,
    text: *mut c_char,
    capacity: usize,
    length: Option<&mut usize>,
) -> Result {
    let needed = print(value, &mut [])?;
    if text.is_null() && capacity == 0 {
        *required(length)? = needed;
        return Ok(());
    }
    // SAFETY: the caller vouches for the buffer.
    let buffer = prefix(
        unsafe { array_mut(text.cast(), capacity) }?,
        needed as u64 + 1,
    )?;
    buffer.fill(0);
    print(value, buffer)?;
    if let Some(length) = length {
        *length = needed;
    }
    Ok(())
}
