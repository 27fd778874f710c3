//! Carter and Wegman's 2-universal family, x ↦ ((a·x + b) mod p) mod ℓ with a ≠ 0.
//!
//! As (a, b) runs over the family, the images modulo p of two elements run once over all pairs
//! of distinct residues. So every two elements collide in the same number of members, which is at
//! most a share 1/ℓ of them.

use core::num::{NonZeroU32, NonZeroU64};

use crate::arithmetic::divisor;
use crate::arithmetic::prime::{add_mod, is_prime, mul_mod};
use crate::parts::Construction;
use crate::{ConstructionName, Error, Hits, Shape};

/// The p(p − 1) maps for the least prime p ≥ n. Member i has a = 1 + ⌊i/p⌋ and b = i mod p.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CarterWegman {
    shape: Shape,
    prime: NonZeroU32,
}

impl CarterWegman {
    /// Needs at least k colors, and a prime between n and 2^32.
    pub fn new(shape: Shape) -> Result<Self, Error> {
        let reason = "it needs at least k colors, and n at most 4,294,967,291";
        let prime = (shape.n..=u32::MAX)
            .find(|&p| is_prime(p))
            .filter(|_| !shape.is_splitter());
        let prime = prime.ok_or(ConstructionName::CarterWegman.unsupported(reason))?;
        Ok(Self {
            shape,
            prime: divisor(prime),
        })
    }

    /// The ordered pairs of distinct residues that have one color.
    fn collisions(&self) -> u64 {
        let (prime, colors) = (self.prime.get(), self.shape.colors);
        let (class, larger_classes) = (u64::from(prime / colors), u64::from(prime % colors));
        u64::from(colors.get()) * class * class.saturating_sub(1) + 2 * class * larger_classes
    }
}

impl Construction for CarterWegman {
    type Count = u64;
    type Member = (u32, u32);

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        u64::from(self.prime.get()) * u64::from(self.prime.get() - 1)
    }

    fn hits(&self) -> Hits {
        let pairs = u64::from(self.shape.k * (self.shape.k - 1) / 2);
        let without = |pairs: u64| {
            self.size()
                .saturating_sub(self.collisions().saturating_mul(pairs))
        };
        Hits {
            low: without(pairs),
            high: without(pairs.min(1)),
        }
    }

    fn member(&self, index: u64) -> (u32, u32) {
        let prime = NonZeroU64::from(self.prime);
        (
            ((index / prime) as u32).wrapping_add(1),
            (index % prime) as u32,
        )
    }

    #[inline]
    fn color(&self, &(a, b): &(u32, u32), element: u32) -> u32 {
        add_mod(mul_mod(a, element, self.prime), b, self.prime) % self.shape.colors
    }
}
