//! The system's allocator, but for what happens when it has no memory left.
//!
//! Large tables are measured against the memory limit beforehand. Any other allocation that fails
//! would abort the process, so it ends the command with an error instead.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{Write, stderr};

struct OrRefuse;

#[global_allocator]
static ALLOCATOR: OrRefuse = OrRefuse;

/// Checkpoints are replaced whole, so the command can end at any moment. Nothing here allocates.
fn checked(memory: *mut u8, bytes: usize) -> *mut u8 {
    if memory.is_null() {
        _ = writeln!(
            stderr(),
            "error: out of memory: the system refused {bytes} more bytes; raise its limit, such as ulimit -v, or use fewer --threads"
        );
        std::process::exit(1);
    }
    memory
}

// SAFETY: each call is that of `System`, with the same arguments.
unsafe impl GlobalAlloc for OrRefuse {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract.
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract.
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller's contract.
        checked(unsafe { System.realloc(memory, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(memory, layout) }
    }
}
