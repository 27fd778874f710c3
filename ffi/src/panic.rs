//! What becomes of a panic where there is no operating system.

unsafe extern "C" {
    /// Firmware defines this if its library has the feature `panic-handler`. It is called on a
    /// broken invariant, which no argument should be able to cause. If it returns, the library
    /// spins for ever.
    fn evenhue_panic_hook();
}

#[panic_handler]
fn call_hook(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: the header gives firmware this signature, and the hook takes nothing.
    unsafe { evenhue_panic_hook() };
    loop {
        core::hint::spin_loop();
    }
}
