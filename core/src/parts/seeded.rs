//! Theorems 1 to 3 of 2007: enough random colorings are balanced on every k-set at once.
//!
//! The colors come from Philox4x32-10, with no modulo bias. The failure probability is a union of
//! Chernoff bounds in their tight form; see "Seeded" in `docs/proofs.md`.

use libm::{exp, log};
use rand_philox::philox4x32_10;

use super::Construction;
use crate::arithmetic::divergence::divergence;
use crate::arithmetic::divisor;
use crate::{Color, ConstructionName, Error, Hits, Shape};

const MOST_DIGITS: usize = 16;

/// Colorings drawn from a seed. Its hits hold except with [`Seeded::failure_probability`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seeded {
    shape: Shape,
    size: u64,
    hits: Hits,
    pub(crate) seed: u64,
}

impl Seeded {
    /// The first `size` colorings of a seed, claiming `hits`.
    pub fn new(shape: Shape, seed: u64, size: u64, hits: Hits) -> Result<Self, Error> {
        if size == 0 || hits.low > hits.high || hits.high > size {
            return Err(
                ConstructionName::Seeded.unsupported("it needs members, and low ≤ high ≤ size")
            );
        }
        if hits.low == 0 && hits.high < size {
            return Err(ConstructionName::Seeded.unsupported("with low = 0, high must be the size"));
        }
        Ok(Self {
            shape,
            size,
            hits,
            seed,
        })
    }

    /// All the colorings of a seed, claiming nothing.
    pub(crate) const fn endless(shape: Shape, seed: u64) -> Self {
        Self {
            shape,
            size: u64::MAX,
            hits: Hits {
                low: 0,
                high: u64::MAX,
            },
            seed,
        }
    }

    /// An upper bound on the chance, over the seed, that some k-set's hits are out of bounds.
    pub fn failure_probability(&self) -> f64 {
        if self.shape.k == 1 || self.shape.colors() == 1 {
            // Every member hits every set.
            return f64::from(self.hits.high < self.size);
        }
        let size = self.size as f64;
        let too_few = (self.hits.low > 0).then(|| (self.hits.low - 1) as f64 / size);
        let too_many = (self.hits.high < self.size).then(|| (self.hits.high + 1) as f64 / size);
        Self::union_bound(self.shape, size, too_few, too_many)
    }

    /// Bounds the chance that some k-set is hit by a share of at most `too_few` or at least
    /// `too_many` of `size` random colorings.
    pub(crate) fn union_bound(
        shape: Shape,
        size: f64,
        too_few: Option<f64>,
        too_many: Option<f64>,
    ) -> f64 {
        // Far more than the rounding of p and of the shares, which are moved toward each other.
        const SLACK: f64 = 1e-12;
        let p = shape.hit_probability();
        let log_sets: f64 = (0..shape.k)
            .map(|i| log(f64::from(shape.n - i) / f64::from(i + 1)))
            .sum();
        let tail = |share: f64, p: f64| {
            exp(log_sets - size * divergence(share, p) * (1.0 - 1e-9) + 1e-9).max(f64::MIN_POSITIVE)
        };
        let (below, above) = (p * (1.0 - SLACK), p * (1.0 + SLACK));
        let lower = too_few.map_or(0.0, |share| {
            if share < below {
                tail(share, below)
            } else {
                1.0
            }
        });
        let upper = too_many.map_or(0.0, |share| {
            if share > above {
                tail(share, above)
            } else {
                1.0
            }
        });
        (lower + upper).min(1.0)
    }

    /// The colors in half a block. ℓ^digits stays below 2^60, so at most one block in eight is drawn
    /// again.
    pub(crate) fn digits(&self) -> usize {
        match self.shape.colors() {
            ..=13 => MOST_DIGITS,
            14..=0x7fff => 4,
            _ => 1,
        }
    }

    /// Lemire's test: without the remainders below this, every string of digits has equally many
    /// fractions.
    #[inline(always)]
    pub(crate) fn rejected(&self, digits: usize) -> u64 {
        let outcomes = u64::from(self.shape.colors())
            .wrapping_pow(digits as u32)
            .max(1);
        outcomes.wrapping_neg() % outcomes
    }

    /// Fills from blocks of 2·`digits` elements. A block is one output of the generator, and each
    /// half of it is read as a fraction whose first `digits` digits in base ℓ are colors.
    // A copy for each number of digits is much faster, and one for all takes less flash.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn fill_blocks<C: Color>(&self, digits: usize, member: u64, first: u32, out: &mut [C]) {
        let base = u64::from(self.shape.colors());
        let rejected = self.rejected(digits);
        let key = [self.seed as u32, (self.seed >> 32) as u32];

        let width = divisor(2 * digits as u32);
        let (mut block, mut skip, mut rest) = (first / width, (first % width) as usize, out);
        let mut spare = [C::narrow(0); 2 * MOST_DIGITS];
        while !rest.is_empty() {
            let is_whole = skip == 0 && rest.len() >= 2 * digits;
            let colors = if is_whole { &mut *rest } else { &mut spare };
            let colors = colors.get_mut(..2 * digits).unwrap_or_default();
            let (early, late) = colors.split_at_mut_checked(digits).unwrap_or_default();
            for attempt in 0..=u32::MAX {
                let [a, b, c, d] =
                    philox4x32_10([block, attempt, member as u32, (member >> 32) as u32], key);
                let left = read_digits(u64::from(a) << 32 | u64::from(b), base, early);
                if left.min(read_digits(u64::from(c) << 32 | u64::from(d), base, late)) >= rejected
                {
                    break;
                }
            }
            if !is_whole {
                let drawn = spare.iter().take(2 * digits).skip(skip);
                rest.iter_mut()
                    .zip(drawn)
                    .for_each(|(slot, &color)| *slot = color);
            }
            rest = rest.get_mut(2 * digits - skip..).unwrap_or_default();
            (block, skip) = (block.wrapping_add(1), 0);
        }
    }
}

/// Writes the first digits of a fraction, and returns what is left of it.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn read_digits<C: Color>(mut fraction: u64, base: u64, digits: &mut [C]) -> u64 {
    for digit in digits {
        let product = u128::from(fraction) * u128::from(base);
        (*digit, fraction) = (C::narrow((product >> 64) as u32), product as u64);
    }
    fraction
}

impl Construction for Seeded {
    type Count = u64;
    type Member = u64;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn hits(&self) -> Hits {
        self.hits
    }

    fn member(&self, index: u64) -> u64 {
        index
    }

    fn color(&self, member: &u64, element: u32) -> u32 {
        let mut color = [0u32];
        self.fill(member, element, &mut color);
        color[0]
    }

    // Inlined, its frame would add to the stack of every other family.
    #[inline(never)]
    fn fill<C: Color>(&self, &member: &u64, first: u32, out: &mut [C]) {
        match self.digits() {
            MOST_DIGITS => self.fill_blocks(MOST_DIGITS, member, first, out),
            4 => self.fill_blocks(4, member, first, out),
            _ => self.fill_blocks(1, member, first, out),
        }
    }
}
