//! The boundary: every call's outcome becomes a status, and no panic crosses.

use crate::codes::{EVENHUE_OK, evenhue_status};
use crate::refusal::Result;

#[cfg(feature = "std")]
std::thread_local! {
    pub(crate) static LAST_REFUSAL: core::cell::Cell<Option<crate::refusal::Refusal>> =
        const { core::cell::Cell::new(None) };
}

/// Runs the body of a C function.
pub(crate) fn call(body: impl FnOnce() -> Result) -> evenhue_status {
    #[cfg(not(target_os = "none"))]
    let body = || {
        std::panic::catch_unwind(core::panic::AssertUnwindSafe(body))
            .unwrap_or_else(|_| Err(crate::codes::EVENHUE_ERROR_INTERNAL.into()))
    };
    let Err(refusal) = body() else {
        return EVENHUE_OK;
    };
    #[cfg(feature = "std")]
    if refusal.status < EVENHUE_OK {
        LAST_REFUSAL.set(Some(refusal));
    }
    refusal.status
}
