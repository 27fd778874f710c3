//! The names by which constructions are asked for and reported.

use core::fmt;

/// A construction, by the name it has in descriptors, in C and on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ConstructionName {
    /// Power residues modulo a prime, with Weil's bound.
    Residue,
    /// A counter-based generator: Theorems 1 to 3 of 2007.
    Seeded,
    /// A small family that was checked against every k-set.
    Catalog,
    /// An error-correcting code: Theorem 5 of 2007, or Reed–Solomon.
    Code,
    /// Conditional expectations: Theorem 4 of 2007.
    Greedy,
    /// An almost k-wise independent space: Theorem 6 of 2007.
    SmallBias,
    /// A partially independent space: Theorem 6.3 of 2009.
    Expander,
    /// Theorem 7 of 2007.
    Ag07,
    /// Theorem 6.6 of 2009.
    Ag09,
    /// One member for each set of k − 1 elements; perfectly balanced.
    Subsets,
    /// The rows of a Hadamard matrix; perfectly balanced for k = 2.
    Hadamard,
    /// Parities of subsets of the seed's bits.
    PairwiseBits,
    /// Linear maps modulo a prime.
    CarterWegman,
    /// Two-level perfect hashing after Fredman, Komlós and Szemerédi.
    Fks,
    /// The one member `x mod ℓ`, where that hits every k-set.
    Modulo,
    /// The Reed–Solomon code alone.
    ReedSolomon,
    /// Small families, put together: perfect with any number of colors, covering or separating.
    Recipe,
}

impl ConstructionName {
    /// Every name.
    pub const ALL: &[Self] = &[
        Self::Residue,
        Self::Seeded,
        Self::Catalog,
        Self::Code,
        Self::Greedy,
        Self::SmallBias,
        Self::Expander,
        Self::Ag07,
        Self::Ag09,
        Self::Subsets,
        Self::Hadamard,
        Self::PairwiseBits,
        Self::CarterWegman,
        Self::Fks,
        Self::Modulo,
        Self::ReedSolomon,
        Self::Recipe,
    ];

    /// The name as text.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Residue => "residue",
            Self::Seeded => "seeded",
            Self::Catalog => "catalog",
            Self::Code => "code",
            Self::Greedy => "greedy",
            Self::SmallBias => "small-bias",
            Self::Expander => "expander",
            Self::Ag07 => "ag07",
            Self::Ag09 => "ag09",
            Self::Subsets => "subsets",
            Self::Hadamard => "hadamard",
            Self::PairwiseBits => "pairwise-bits",
            Self::CarterWegman => "carter-wegman",
            Self::Fks => "fks",
            Self::Modulo => "modulo",
            Self::ReedSolomon => "reed-solomon",
            Self::Recipe => "recipe",
        }
    }

    pub(crate) fn from_bytes(text: &[u8]) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|name| name.as_str().as_bytes() == text)
    }
}

impl fmt::Display for ConstructionName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
