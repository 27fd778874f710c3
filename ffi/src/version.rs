//! Which release this is.

use crate::arguments::required;
use crate::call::call;
use crate::status::evenhue_status;

/// The version of this header, as 1,000,000 * major + 1,000 * minor. Releases that differ only in
/// their third number share it, so a program that demands an equal one takes them all.
pub const EVENHUE_VERSION: u32 = 1000;

/// The third number of this header's release.
pub const EVENHUE_VERSION_PATCH: u32 = 1;

/// The `EVENHUE_VERSION` of the library, which may be later than the header's if it is shared.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_version(version: Option<&mut u32>) -> evenhue_status {
    call(|| required(version).map(|version| *version = EVENHUE_VERSION))
}

/// The `EVENHUE_VERSION_PATCH` of the library.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_version_patch(patch: Option<&mut u32>) -> evenhue_status {
    call(|| required(patch).map(|patch| *patch = EVENHUE_VERSION_PATCH))
}
