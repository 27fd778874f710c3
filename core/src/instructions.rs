//! The instruction sets that inner loops are compiled for.

#[derive(Clone, Copy, Debug)]
pub(crate) enum InstructionSet {
    Baseline,
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx2,
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx512,
}

impl InstructionSet {
    /// From the widest to the narrowest.
    pub(crate) const ALL: &[Self] = &[
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        Self::Avx512,
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        Self::Avx2,
        Self::Baseline,
    ];

    /// The widest that this CPU has.
    pub(crate) fn detect() -> Self {
        let widest = Self::ALL.iter().find(|set| set.is_available());
        widest.copied().unwrap_or(Self::Baseline)
    }

    #[inline]
    pub(crate) fn is_available(self) -> bool {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        use std::is_x86_feature_detected as has;
        match self {
            Self::Baseline => true,
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            Self::Avx2 => has!("avx2") && has!("popcnt"),
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            Self::Avx512 => has!("avx512f") && has!("avx512vpopcntdq"),
        }
    }
}

/// Runs `work` compiled for AVX2, if the CPU has it. Only what is inlined into `work` gains.
#[cfg(any(feature = "recipes", not(target_os = "none")))]
#[inline(always)]
pub(crate) fn vectorized(work: impl FnOnce()) {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    #[allow(unsafe_code, reason = "the entry point of the vector code")]
    if InstructionSet::Avx2.is_available() {
        #[target_feature(enable = "avx2,popcnt")]
        fn with_avx2(work: impl FnOnce()) {
            work();
        }
        // SAFETY: the CPU has both.
        return unsafe { with_avx2(work) };
    }
    work();
}
