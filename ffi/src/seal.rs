//! Rust values inside the fixed-size structs that C places.

use crate::arguments::required;
use crate::codes::EVENHUE_ERROR_UNINITIALIZED;
use crate::refusal::Result;

/// The first word of a struct that this library set up, for the type called `tag`.
///
/// The values inside hold addresses, so the seal holds one too: a struct read from a file, or sent
/// by a process with another layout, is then refused.
pub(crate) fn seal(tag: [u8; 8]) -> u64 {
    static ANCHOR: u8 = 0;
    u64::from_le_bytes(tag) ^ (&raw const ANCHOR).addr() as u64
}

/// Checks the seal and the reserved words of a struct whose other fields are the caller's to set.
#[cfg(any(feature = "planner", feature = "graph"))]
pub(crate) fn check_settings(found: u64, tag: [u8; 8], reserved: &[u64]) -> Result {
    if found != seal(tag) || reserved.iter().any(|&word| word != 0) {
        return Err(EVENHUE_ERROR_UNINITIALIZED.into());
    }
    Ok(())
}

#[repr(C)]
struct Sealed<T> {
    seal: u64,
    value: T,
}

/// A C struct that holds a seal and then a value. `Copy` is what lets C assign it and drop it.
///
/// # Safety
///
/// The struct is an array of `u64` that only this trait touches, and no other has its tag.
pub(crate) unsafe trait Opaque: Sized {
    type Value: Copy;
    const TAG: [u8; 8];
    const FITS: () = assert!(
        size_of::<Sealed<Self::Value>>() <= size_of::<Self>()
            && align_of::<Sealed<Self::Value>>() <= align_of::<Self>()
    );

    fn store(&mut self, value: Self::Value) {
        let () = Self::FITS;
        let place = core::ptr::from_mut(self).cast::<Sealed<Self::Value>>();
        // SAFETY: `FITS` shows that there is room and alignment.
        unsafe {
            (&raw mut (*place).seal).write(seal(Self::TAG));
            (&raw mut (*place).value).write(value);
        }
    }

    fn check(&self) -> Result {
        let () = Self::FITS;
        // SAFETY: the struct starts with a `u64`.
        if unsafe { core::ptr::from_ref(self).cast::<u64>().read() } != seal(Self::TAG) {
            return Err(EVENHUE_ERROR_UNINITIALIZED.into());
        }
        Ok(())
    }
}

/// The value inside a struct.
pub(crate) fn opened<T: Opaque>(outer: Option<&T>) -> Result<&T::Value> {
    let outer = required(outer)?;
    outer.check()?;
    // SAFETY: only `store` writes the seal, and it writes a value with it.
    Ok(unsafe { &(*core::ptr::from_ref(outer).cast::<Sealed<T::Value>>()).value })
}

/// The value inside a struct, to change.
pub(crate) fn opened_mut<T: Opaque>(outer: Option<&mut T>) -> Result<&mut T::Value> {
    let outer = required(outer)?;
    outer.check()?;
    // SAFETY: as in `opened`.
    Ok(unsafe { &mut (*core::ptr::from_mut(outer).cast::<Sealed<T::Value>>()).value })
}
