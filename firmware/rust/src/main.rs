//! The Rust firmware: checks the known answers, and finds the lightest route through a sensor mesh.

#![no_std]
#![no_main]

mod known_answers;
mod mesh;

use cortex_m as _;
use defmt_semihosting as _;
use semihosting::process::exit;

#[cortex_m_rt::entry]
fn main() -> ! {
    defmt::println!("known answers: {}", known_answers::check());
    match mesh::lightest_route(0, 14) {
        Ok(Some(route)) => defmt::println!(
            "lightest route: {}, energy {}",
            route.vertices(),
            route.weight().unwrap_or(0)
        ),
        Ok(None) => defmt::println!("no route"),
        Err(error) => defmt::panic!("{}", defmt::Display2Format(&error)),
    }
    defmt::println!("stack: {}", peak_stack());
    exit(0)
}

/// The most bytes of stack that have been in use so far.
fn peak_stack() -> usize {
    unsafe extern "C" {
        static _stack_start: u32;
    }
    let mut word = cortex_m_rt::heap_start();
    // SAFETY: there is no heap, so the stack starts here, and some of it is in use.
    while unsafe { word.read_volatile() } == cortex_m_rt::STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    (&raw const _stack_start).addr() - word.addr()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(1)
}

#[cortex_m_rt::exception]
unsafe fn HardFault(_: &cortex_m_rt::ExceptionFrame) -> ! {
    exit(2)
}
