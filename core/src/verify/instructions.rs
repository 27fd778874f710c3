//! The instruction sets that the walk is compiled for.

#[derive(Clone, Copy, Debug)]
pub(super) enum InstructionSet {
    Baseline,
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx2,
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx512,
}

impl InstructionSet {
    /// From the widest to the narrowest.
    pub(super) const ALL: &[Self] = &[
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        Self::Avx512,
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        Self::Avx2,
        Self::Baseline,
    ];

    /// The widest that this CPU has.
    pub(super) fn detect() -> Self {
        let widest = Self::ALL.iter().find(|set| set.is_available());
        widest.copied().unwrap_or(Self::Baseline)
    }

    pub(super) fn is_available(self) -> bool {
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
