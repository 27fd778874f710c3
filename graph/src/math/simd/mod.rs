//! One 64-byte vector, on every instruction set.
//!
//! An algorithm is written once as a [`Kernel`] over the [`Simd`] trait, and [`Level::run`]
//! compiles it for each CPU. The vector is 64 bytes wide everywhere, in as many registers as that
//! takes, and no operation is fused, so every level does the same arithmetic in the same order.
//!
//! Only code that is inlined into [`Simd::call`] is compiled with the instruction set, so all that
//! touches a vector must be `#[inline(always)]`, closures included.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
mod portable;

/// A vector in memory: one cache line, read as sixteen 32-bit lanes or eight 64-bit ones.
pub(crate) type Line = [u32; 16];

/// The operations on vectors. Holding a value of the type proves that the CPU has them.
/// Integer arithmetic wraps.
pub(crate) trait Simd: Copy {
    type Vector: Copy;

    /// How many vectors a loop can keep in registers.
    const ACCUMULATORS: usize;

    /// Runs `work` as a function of its own, compiled with this instruction set.
    fn call<T>(self, work: impl FnOnce() -> T) -> T;

    fn load(self, line: &Line) -> Self::Vector;
    fn to_line(self, a: Self::Vector) -> Line;
    fn splat(self, lane: u32) -> Self::Vector;

    fn add_u32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add_u64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add_f32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add_f64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_u32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_f32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_f64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The 64-bit products of the even lanes, and those of the odd lanes.
    fn widening_mul_u32(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// The first eight lanes as `f64`, and the last eight.
    fn widen_f32(self, a: Self::Vector) -> [Self::Vector; 2];

    /// Shifts each 32-bit lane of `a` by that lane of `bits`; 32 bits or more leave 0.
    fn shift_left(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;
    /// Like `shift_left`, the other way.
    fn shift_right(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;

    /// `then` in the 32-bit lanes where `keys` equals `key`, and `otherwise` in the rest.
    fn select_equal(
        self,
        keys: Self::Vector,
        key: u32,
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector;
    /// The same where `keys` is above `key`. Both must be below 2^31.
    fn select_above(
        self,
        keys: Self::Vector,
        key: u32,
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector;

    /// Hands `write` each column of the 16 × 16 matrix of 32-bit lanes whose rows `read` gives.
    fn transpose_32<'a>(self, read: impl Fn(usize) -> &'a Line, write: impl FnMut(usize, Line));
    /// The same for the 8 × 8 matrix of 64-bit lanes.
    fn transpose_64<'a>(self, read: impl Fn(usize) -> &'a Line, write: impl FnMut(usize, Line));
}

/// Asks for the start of each item to be brought into the cache, where stable Rust has a way to ask.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T]) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    items.iter().for_each(avx2::prefetch);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    let _ = items;
}

/// Work that can be done with any instruction set. Its `run` must be `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// An instruction set, from narrowest to widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Plain loops, which the compiler turns into NEON on aarch64 and SSE2 on x86-64.
    Portable,
    /// AVX2.
    Avx2,
    /// AVX-512F.
    Avx512,
}

impl Level {
    /// The widest level that this CPU has.
    pub fn detect() -> Self {
        let widest = [Self::Avx512, Self::Avx2]
            .into_iter()
            .find(|level| level.is_available());
        widest.unwrap_or(Self::Portable)
    }

    fn is_available(self) -> bool {
        match self {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx512 => avx512::Avx512::new().is_some(),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2 => avx2::Avx2::new().is_some(),
            _ => self == Self::Portable,
        }
    }

    /// Runs `kernel` at this level, or at the widest below it that the CPU has.
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if let Some(simd) = avx512::Avx512::new().filter(|_| self >= Self::Avx512) {
            return run_with(simd, kernel);
        } else if let Some(simd) = avx2::Avx2::new().filter(|_| self >= Self::Avx2) {
            return run_with(simd, kernel);
        }
        run_with(portable::Portable, kernel)
    }
}

fn run_with<S: Simd, K: Kernel>(simd: S, kernel: K) -> K::Output {
    simd.call(
        #[inline(always)]
        move || kernel.run(simd),
    )
}
