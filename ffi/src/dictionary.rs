//! The two-level static dictionary.

use evenhue::papers::Dictionary;

use crate::arguments::{array, array_mut, required};
use crate::call::call;
use crate::seal::{Opaque, opened};
use crate::status::evenhue_status;

/// The slots that a dictionary needs for each key.
pub const EVENHUE_SLOTS_PER_KEY: usize = 4;
const _: () = assert!(EVENHUE_SLOTS_PER_KEY == Dictionary::SLOTS_PER_KEY);

/// The position of a key that is not in the dictionary.
pub const EVENHUE_ABSENT: i64 = -1;

/// A fixed set of keys with lookup in constant time. It borrows its keys and its slots.
#[repr(C)]
pub struct evenhue_dictionary {
    opaque: [u64; 24],
}

/// A dictionary holds 128-bit integers, which may want more alignment than C99 can ask for.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(crate) struct Unaligned(Dictionary<'static>);

// SAFETY: an array of `u64`, with a tag of its own.
unsafe impl Opaque for evenhue_dictionary {
    type Value = Unaligned;
    const TAG: [u8; 8] = *b"ehdictio";
}

/// Builds the dictionary of up to 2^30 distinct keys, in storage of `EVENHUE_SLOTS_PER_KEY` slots
/// for each. Needs the feature `papers`.
///
/// Errors: REPEATED_KEY, SHORT_BUFFER, UNSUPPORTED. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_dictionary_build(
    dictionary: Option<&mut evenhue_dictionary>,
    keys: *const u64,
    key_count: usize,
    slots: *mut u64,
    slot_count: usize,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract, which makes both last as long as the dictionary.
        let (keys, slots) = unsafe { (array(keys, key_count)?, array_mut(slots, slot_count)?) };
        required(dictionary)?.store(Unaligned(Dictionary::build(keys, slots)?));
        Ok(())
    })
}

/// Where `key` stands among the keys, or `EVENHUE_ABSENT`. Needs the feature `papers`.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_dictionary_position(
    dictionary: Option<&evenhue_dictionary>,
    key: u64,
    position: Option<&mut i64>,
) -> evenhue_status {
    call(|| {
        let Unaligned(dictionary) = *opened(dictionary)?;
        let found = dictionary.position(key);
        *required(position)? = found.map_or(EVENHUE_ABSENT, |position| position as i64);
        Ok(())
    })
}
