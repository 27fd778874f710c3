//! The Cayley expanders of Theorem 4.2 (2009): 4^m-regular on 2^d vertices, with every
//! eigenvalue but the first between 0 and d·2^m.

use super::binary_field::{BinaryField, inner_product};
use crate::Wide;
use crate::wide::Words;

/// Bits of a generator that are computed together.
const BLOCK: usize = 32;

/// The graph G(d, m), given by its neighbor function. Its vertices are the strings of d bits,
/// and each pair x, y in GF(2^m) joins v to v ⊕ u, where bit i of u is ⟨x^(i+1), y⟩.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CayleyGraph {
    pub(super) dimension: u32,
    pub(super) field: BinaryField,
}

impl CayleyGraph {
    /// The graph on 2^`dimension` vertices, if `dimension` is from 1 to [`Wide::BITS`].
    pub fn new(dimension: u32, field: BinaryField) -> Option<Self> {
        (1..=Wide::BITS)
            .contains(&dimension)
            .then_some(Self { dimension, field })
    }

    /// The other end of edge (`x`, `y`) at `vertex`. Bits of `x` and `y` past the field's are
    /// ignored, and bits of `vertex` past the dimension are kept.
    pub fn neighbor(&self, vertex: &Wide, x: u128, y: u128) -> Wide {
        let mut neighbor = *vertex.words();
        self.step(&mut neighbor, x, y);
        Wide::from_words(neighbor)
    }

    /// Moves `vertex` along edge (`x`, `y`).
    ///
    /// One product for each bit would do. Since ⟨x^(i + BLOCK), y⟩ = ⟨x^i, y′⟩ for a y′ that does
    /// not depend on i, the first BLOCK powers serve every block, at one product for each.
    pub(super) fn step(&self, vertex: &mut Words, x: u128, mut y: u128) {
        let dimension = self.dimension as usize;
        let mut powers = [0; BLOCK];
        let mut power = 1;
        for slot in powers.iter_mut().take(dimension) {
            power = self.field.mul(power, x);
            *slot = power;
        }
        for first in (0..dimension).step_by(BLOCK) {
            if first > 0 {
                y = self.field.mul_transposed(power, y);
            }
            let needed = powers.iter().take(dimension - first);
            let flips = needed.rfold(0, |flips, &power| flips << 1 | inner_product(power, y));
            if let Some(word) = vertex.get_mut(first / 64) {
                *word ^= u64::from(flips) << (first % 64);
            }
        }
    }
}
