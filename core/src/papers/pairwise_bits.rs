//! From b random bits, 2^b − 1 pairwise independent ones: the parities of their nonempty subsets.
//!
//! Two distinct parities differ for exactly half of the seeds, so the family is perfectly balanced.

use crate::parts::Construction;
use crate::{ConstructionName, Error, Hits, Shape};

/// Member s below 2^b colors element x with the parity of s & (x + 1), for the least b with
/// 2^b − 1 ≥ n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PairwiseBits(Shape);

impl PairwiseBits {
    /// Needs 2 colors and k ≤ 2.
    pub fn new(shape: Shape) -> Result<Self, Error> {
        if shape.colors() != 2 || shape.k > 2 {
            return Err(ConstructionName::PairwiseBits.unsupported("it needs k ≤ 2 and 2 colors"));
        }
        Ok(Self(shape))
    }
}

impl Construction for PairwiseBits {
    type Count = u64;
    type Member = u32;

    fn shape(&self) -> Shape {
        self.0
    }

    fn size(&self) -> u64 {
        1 << (u32::BITS - self.0.n.leading_zeros())
    }

    fn hits(&self) -> Hits {
        let hits = if self.0.k == 1 {
            self.size()
        } else {
            self.size() / 2
        };
        Hits {
            low: hits,
            high: hits,
        }
    }

    fn member(&self, index: u64) -> u32 {
        index as u32
    }

    #[inline]
    fn color(&self, &seed: &u32, element: u32) -> u32 {
        (seed & element.wrapping_add(1)).count_ones() & 1
    }
}
