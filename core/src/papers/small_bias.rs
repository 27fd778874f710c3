//! Theorem 6 and Corollary 1 of 2007: a balanced splitter from almost independent bits.
//!
//! Each element owns b = ⌈log₂ ℓ⌉ bits of a [`BiasedSpace`], and its color is their value modulo
//! ℓ. Unless ℓ is a power of 2 that makes some colors likelier than others, and the hits account
//! for it; see "Small bias" in `docs/proofs-papers.md`.

use super::BiasedSpace;
use crate::parts::Construction;
use crate::{ConstructionName, Error, Hits, Shape};

/// A member is a point of the sample space. The size grows as log n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SmallBias {
    shape: Shape,
    pub(super) space: BiasedSpace,
}

impl SmallBias {
    /// The splitter on the space with bias 1/`inverse_bias`. Needs ℓ ≤ k and k·⌈log₂ ℓ⌉ < 64.
    pub fn new(shape: Shape, inverse_bias: u32) -> Result<Self, Error> {
        let unsupported = |reason| ConstructionName::SmallBias.unsupported(reason);
        if shape.colors() > shape.k {
            return Err(unsupported("it needs at most k colors; for more, use code"));
        }
        let bits = color_bits(shape);
        let space = BiasedSpace::new(
            u64::from(shape.n) * u64::from(bits),
            shape.k * bits,
            inverse_bias,
        );
        let space = space.filter(|_| shape.k * bits < u64::BITS);
        let space = space.ok_or(unsupported(
            "its size passes 64 bits; loosen the request or lower k",
        ))?;
        Ok(Self { shape, space })
    }

    /// How many of the 2^(kb) values of a k-set's bits are a hit.
    fn hitting_strings(&self) -> u128 {
        let shape = self.shape;
        let doubled_colors = (1 << color_bits(shape)) - shape.colors();
        let doubled_elements: u32 = (0..doubled_colors)
            .map(|color| shape.part_size(color))
            .sum();
        // The multinomial coefficient, dealing the elements to the parts in turn.
        let splits = (0..shape.k).fold(1, |splits, i| {
            splits * u128::from(i + 1) / u128::from(i / shape.colors + 1)
        });
        splits << doubled_elements
    }
}

fn color_bits(shape: Shape) -> u32 {
    (u32::BITS - (shape.colors() - 1).leading_zeros()).max(1)
}

impl Construction for SmallBias {
    type Count = u64;
    type Member = u64;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        self.space.size()
    }

    fn hits(&self) -> Hits {
        let (size, hitting) = (u128::from(self.size()), self.hitting_strings());
        let strings = 1u128 << (self.shape.k * color_bits(self.shape));
        // The error is at most excess·√(hitting·(1 − hitting/strings)). The root has 16 places.
        let square = hitting * ((strings - hitting) << 32).div_ceil(strings);
        let root = square.isqrt() + u128::from(square.isqrt().pow(2) < square);
        let error = (u128::from(self.space.excess) * root).div_ceil(1 << 16);
        // Hits are whole numbers, so the mean may be rounded inward.
        let mean = size * hitting;
        Hits {
            low: mean.div_ceil(strings).saturating_sub(error) as u64,
            high: (mean / strings + error).min(size) as u64,
        }
    }

    fn member(&self, index: u64) -> u64 {
        index
    }

    fn color(&self, &point: &u64, element: u32) -> u32 {
        let bits = u64::from(color_bits(self.shape));
        let first = u64::from(element) * bits;
        let value = (first..first + bits).rfold(0, |value, variable| {
            value << 1 | self.space.value(point, variable)
        });
        value % self.shape.colors
    }
}
