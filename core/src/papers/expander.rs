//! Theorem 6.3 of 2009: a balanced splitter from partially independent variables.
//!
//! Each element is a variable of a [`PartialSpace`]. The hits follow from that space's deviation,
//! whatever its parameters; see "Expander" in `docs/proofs-papers.md`.

use super::{BinaryField, PartialSpace};
use crate::parts::{Construction, Count};
use crate::{ConstructionName, Error, Hits, Shape, Wide};

/// A member is a walk through the expanders, and one color costs one descent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expander {
    shape: Shape,
    pub(super) space: PartialSpace,
}

impl Expander {
    /// The splitter on expanders of degree D = 4^`field_bits`, over N₀ = 2^`base_bits` strings of
    /// one letter. Needs ℓ ≤ k, at most 128 field bits, and a walk of fewer than 4,096 bits.
    pub fn new(shape: Shape, field_bits: u32, base_bits: u32) -> Result<Self, Error> {
        let unsupported = |reason| ConstructionName::Expander.unsupported(reason);
        if shape.colors() > shape.k {
            return Err(unsupported("it needs at most k colors; for more, use code"));
        }
        let reason = "it needs from 1 to 128 field bits, at least 1 base bit, and a walk of under \
                      4,096 bits; give smaller expander parameters, or lower n or k";
        let space = BinaryField::new(field_bits)
            .and_then(|field| PartialSpace::new(shape.n, shape.colors(), field, base_bits));
        Ok(Self {
            shape,
            space: space.ok_or(unsupported(reason))?,
        })
    }

    /// size·p, rounded down and up. Dividing first keeps every step within the width.
    fn mean(&self) -> Option<(Wide, Wide)> {
        let product = |factor: fn((u64, u64)) -> u64| {
            let mut factors = self.shape.hit_factors().map(factor).map(Wide::from);
            factors.try_fold(Wide::from(1), Wide::checked_mul)
        };
        let (above, below) = (product(|factor| factor.0)?, product(|factor| factor.1)?);
        let (whole, rest) = self.size().div_rem(below);
        let (part, dropped) = rest.checked_mul(above)?.div_rem(below);
        let floor = whole.checked_mul(above)?.checked_add(part)?;
        Some((
            floor,
            floor.checked_add(u64::from(dropped != Wide::ZERO).into())?,
        ))
    }
}

impl Construction for Expander {
    type Count = Wide;
    type Member = Wide;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> Wide {
        Wide::shifted(1, self.space.bits())
    }

    fn hits(&self) -> Hits<Wide> {
        // Hits are whole numbers, so the mean may be rounded inward.
        let (floor, ceiling) = self.mean().unwrap_or((Wide::MAX, Wide::ZERO));
        let deviation = self.space.deviation(self.shape.k);
        let high = floor.checked_add(deviation).unwrap_or(Wide::MAX);
        Hits {
            low: ceiling.saturating_sub(deviation),
            high: high.min(self.size()),
        }
    }

    fn member(&self, index: Wide) -> Wide {
        index
    }

    fn color(&self, walk: &Wide, element: u32) -> u32 {
        self.space.value(walk, element)
    }
}
