//! Which release this is.

use crate::arguments::required;
use crate::call::call;
use crate::status::evenhue_status;

/// The release of this header, as 1,000,000 * major + 1,000 * minor + patch.
pub const EVENHUE_VERSION: u32 = 1000;

/// The `EVENHUE_VERSION` of the library, which may be later than the header's if it is shared.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_version(version: Option<&mut u32>) -> evenhue_status {
    call(|| required(version).map(|version| *version = EVENHUE_VERSION))
}
