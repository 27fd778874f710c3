//! What a family colors, and what counts as a hit.

use core::num::NonZeroU32;

use crate::{Color, Error};

/// The parameters (n, k, ℓ): colorings of n elements with ℓ colors, judged on sets of k.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Shape {
    pub(crate) n: u32,
    pub(crate) k: u32,
    pub(crate) colors: NonZeroU32,
}

impl Shape {
    /// The largest k.
    pub const MAX_K: u32 = crate::error::MAX_K;

    /// Checks that 1 ≤ k ≤ n, that k ≤ [`Self::MAX_K`] and that there is a color.
    pub const fn new(n: u32, k: u32, colors: u32) -> Result<Self, Error> {
        if k == 0 || k > Self::MAX_K {
            return Err(Error::SetSize { k });
        }
        if n < k {
            return Err(Error::TooFewElements { n, k });
        }
        match NonZeroU32::new(colors) {
            Some(colors) => Ok(Self { n, k, colors }),
            None => Err(Error::NoColors),
        }
    }

    /// The number of elements.
    pub const fn n(self) -> u32 {
        self.n
    }

    /// The size of the sets to hit.
    pub const fn k(self) -> u32 {
        self.k
    }

    /// The number of colors, ℓ.
    pub const fn colors(self) -> u32 {
        self.colors.get()
    }

    /// Whether ℓ < k, so that a hit is an even split.
    #[inline]
    pub const fn is_splitter(self) -> bool {
        self.colors() < self.k
    }

    /// The most elements of a k-set that may have this color in a hit: 1 when ℓ ≥ k, and
    /// otherwise ⌈k/ℓ⌉ for the first k mod ℓ colors and ⌊k/ℓ⌋ for the rest.
    #[inline]
    pub fn part_size(self, color: u32) -> u32 {
        if self.is_splitter() {
            self.k / self.colors + u32::from(color < self.k % self.colors)
        } else {
            1
        }
    }

    /// Whether a k-set whose elements have these colors is hit.
    pub fn is_hit<C: Color>(self, colors: &[C]) -> bool {
        let fits = |color: u32| {
            let uses = colors
                .iter()
                .filter(|&&other| other.into() == color)
                .count();
            color < self.colors() && uses as u32 <= self.part_size(color)
        };
        colors.len() == self.k as usize && colors.iter().all(|&color| fits(color.into()))
    }

    /// The probability p that a uniformly random coloring hits a given k-set, to within 2k units
    /// in the last place.
    pub fn hit_probability(self) -> f64 {
        self.hit_factors()
            .map(|(above, below)| above as f64 / below as f64)
            .product()
    }

    /// p as a product of k fractions, none above 1.
    pub(crate) fn hit_factors(self) -> impl Iterator<Item = (u64, u64)> {
        let colors = u64::from(self.colors());
        (0..self.k).map(move |i| {
            if self.is_splitter() {
                // The multinomial coefficient, dealing the elements to the parts in turn.
                (u64::from(i + 1), u64::from(i / self.colors + 1) * colors)
            } else {
                (colors - u64::from(i), colors)
            }
        })
    }
}
