//! One member, x mod ℓ. It hits every k-set when n ≤ ℓ, n = k, k = 1 or ℓ = 1.

use super::Construction;
use crate::{ConstructionName, Error, Hits, Shape};

/// The family of one member, for the shapes that need no more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulo(Shape);

impl Modulo {
    /// Checks that the one member hits every k-set.
    pub fn new(shape: Shape) -> Result<Self, Error> {
        if shape.n > Self::largest_n(shape) {
            return Err(ConstructionName::Modulo.unsupported("one member cannot hit every k-set"));
        }
        Ok(Self(shape))
    }

    pub(crate) fn largest_n(shape: Shape) -> u32 {
        if shape.k == 1 || shape.colors() == 1 {
            u32::MAX
        } else {
            shape.k.max(shape.colors())
        }
    }
}

impl Construction for Modulo {
    type Count = u64;
    type Member = ();

    fn shape(&self) -> Shape {
        self.0
    }

    fn size(&self) -> u64 {
        1
    }

    fn hits(&self) -> Hits {
        Hits { low: 1, high: 1 }
    }

    fn member(&self, _: u64) {}

    #[inline]
    fn color(&self, (): &(), element: u32) -> u32 {
        element % self.0.colors
    }
}
