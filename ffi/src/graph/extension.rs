//! Options beyond those that the structs have room for, and the interrupt among them.

use core::ptr;

use ::evenhue_graph::{Error, Graph, Interrupt};

use super::evenhue_graph;
use crate::arguments::{array, required};
use crate::call::call;
use crate::refusal::{Result, out_of_range};
use crate::seal::{check_settings, opened, seal};
use crate::status::evenhue_status;

/// A request to stop. All zeros is one that has not been raised. It cannot be lowered while any
/// work has it.
#[repr(C)]
pub struct evenhue_interrupt {
    opaque: [u64; 1],
}

/// More options, for a count, a search, a list, a sample or a census. Later versions add fields at
/// its end, so fill it with zeros, which are the defaults, and set `size`.
#[repr(C)]
pub struct evenhue_extension {
    /// `sizeof(evenhue_extension)`.
    pub size: usize,
    /// Raising it ends the work at once, planning included, with INTERRUPTED. Default: none.
    pub interrupt: *const evenhue_interrupt,
}

/// Asks all work that was given this interrupt to stop.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_interrupt_raise(
    interrupt: *mut evenhue_interrupt,
) -> evenhue_status {
    // SAFETY: the crate's contract. The first byte is only ever used as an atomic flag.
    let interrupt = unsafe { interrupt.cast::<Interrupt>().as_ref() };
    call(|| required(interrupt).map(Interrupt::raise))
}

/// The first reserved word of some options holds the address of their extension. The seal is mixed
/// with it, so that a word which a caller has written is refused, and never followed.
pub(super) fn check(sealed: u64, tag: [u8; 8], reserved: &[u64]) -> Result {
    check_settings(sealed ^ reserved[0], tag, &reserved[1..])
}

pub(super) fn attach(
    sealed: &mut u64,
    tag: [u8; 8],
    reserved: &mut [u64],
    extension: *const evenhue_extension,
) -> Result {
    check(*sealed, tag, reserved)?;
    reserved[0] = extension.expose_provenance() as u64;
    *sealed = seal(tag) ^ reserved[0];
    Ok(())
}

/// The graph, with what the extension adds to it. `reserved` must have passed [`check`].
pub(super) unsafe fn extended(
    graph: Option<&evenhue_graph>,
    reserved: &[u64],
) -> Result<Graph<'static>> {
    let (graph, known) = (*opened(graph)?, size_of::<evenhue_extension>());
    let extension = ptr::with_exposed_provenance::<evenhue_extension>(reserved[0] as usize);
    // SAFETY: the caller of `attach` vouched for the address, the size and the interrupt.
    unsafe {
        let Some(&evenhue_extension { size, interrupt }) = extension.as_ref() else {
            return Ok(graph);
        };
        if size < known {
            let advice = "set it to sizeof(evenhue_extension)";
            return Err(out_of_range(
                "the extension's size",
                (size as u32).into(),
                advice,
            ));
        } else if array(extension.cast::<u8>(), size)?[known..]
            .iter()
            .any(|&byte| byte != 0)
        {
            let reason = "the extension sets an option of a later version; link that version";
            return Err(Error::Unsupported(reason).into());
        }
        let interrupt = interrupt.cast::<Interrupt>().as_ref();
        Ok(interrupt.map_or(graph, |interrupt| graph.with_interrupt(interrupt)))
    }
}
