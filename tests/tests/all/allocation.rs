//! Planning a family and streaming it through the C API allocate nothing.

#![allow(unsafe_code, reason = "it watches the allocator, and calls as C does")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::mem::zeroed;

use evenhue_ffi::request::{evenhue_family_plan, evenhue_request, evenhue_request_init};
use evenhue_ffi::status::{EVENHUE_END, EVENHUE_OK};
use evenhue_ffi::stream::{evenhue_stream_next, evenhue_stream_open};

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(start, layout) }
    }
}

fn allocations(work: impl FnOnce()) -> u64 {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[test]
fn streaming_a_whole_family_allocates_nothing() {
    assert_eq!(allocations(|| drop(black_box(Box::new(1)))), 1);
    for construction in [c"residue", c"seeded"] {
        let mut colors = [0; 1000];
        // SAFETY: the structs are integers and pointers, and the buffer outlives the stream.
        let stream_all = || unsafe {
            let mut request: evenhue_request = zeroed();
            let (mut family, mut stream) = (zeroed(), zeroed());
            evenhue_request_init(Some(&mut request), 1000, 4);
            request.construction = construction.as_ptr();
            evenhue_family_plan(Some(&mut family), Some(&request));
            let buffer = colors.as_mut_ptr();
            evenhue_stream_open(Some(&mut stream), Some(&family), 0, buffer, 1000);
            while evenhue_stream_next(Some(&mut stream)) == EVENHUE_OK {}
            assert_eq!(evenhue_stream_next(Some(&mut stream)), EVENHUE_END);
        };
        assert_eq!(allocations(stream_all), 0, "{construction:?}");
    }
}
