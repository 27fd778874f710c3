//! The (ε, k)-independent sample space that Theorem 6 (2007) cites, after Naor and Naor, and
//! Alon, Goldreich, Håstad and Peralta.
//!
//! Variable i owns a column of a BCH parity-check matrix, so no k columns sum to zero. Cut into
//! D symbols of GF(2^s), a column is a polynomial P. At the point (a, y) the variable is
//! ⟨P(a), y⟩. A sum of up to k variables is fair unless a is one of D − 1 roots, so N values of
//! a leave a bias of (D − 1)/N.

use super::binary_field::{BinaryField, inner_product};

/// Variables are labeled with nonzero strings of at most this many bits.
const MAX_LABEL_BITS: u32 = 36;

/// Random bits, any k of which are almost independent.
///
/// The field depends on k and the bias alone, and N is linear in the logarithm of the number of
/// variables, as the size therefore is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BiasedSpace {
    labels: BinaryField,
    symbols: BinaryField,
    k: u32,
    pub(super) inverse_bias: u32,
    size: u64,
    /// The bias times the size: the most by which the zeros of a sum outnumber its ones.
    pub(super) excess: u64,
}

impl BiasedSpace {
    /// The space in which the sum modulo 2 of any 1 to `k` of the `variables` bits has bias at
    /// most ε = 1/`inverse_bias`. Any `k` bits then take any values with probability within ε of
    /// 2^−k.
    ///
    /// `None` if an argument is 0, `variables` reaches 2^36, or the size reaches 2^64.
    pub fn new(variables: u64, k: u32, inverse_bias: u32) -> Option<Self> {
        let label_bits = variables.checked_ilog2()? + 1;
        if k == 0 || inverse_bias == 0 || label_bits > MAX_LABEL_BITS {
            return None;
        }
        let roots = |label_bits: u32, symbol_bits: u32| {
            let column_bits = u64::from(k % 2) + u64::from(k / 2) * u64::from(label_bits);
            column_bits.div_ceil(symbol_bits.into()) - 1
        };
        let evaluations = |label_bits, symbol_bits| {
            roots(label_bits, symbol_bits)
                .saturating_mul(inverse_bias.into())
                .max(1)
        };
        let symbol_bits = (1..64).find(|&bits| evaluations(MAX_LABEL_BITS, bits) <= 1 << bits)?;
        Some(Self {
            labels: BinaryField::new(label_bits)?,
            symbols: BinaryField::new(symbol_bits)?,
            k,
            inverse_bias,
            size: evaluations(label_bits, symbol_bits).checked_mul(1 << symbol_bits)?,
            excess: roots(label_bits, symbol_bits) << symbol_bits,
        })
    }

    /// The number of points.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// The value, 0 or 1, of one variable at one point.
    pub fn value(&self, point: u64, variable: u64) -> u32 {
        let (field, width) = (self.symbols, self.symbols.bits());
        let a = u128::from(point >> width);
        let label = u128::from(variable) + 1;
        let square = self.labels.mul(label, label);

        // The column is a 1 if k is odd, then label, label³, label⁵ and so on. Its symbols go
        // through Horner's rule as they fill up.
        let (mut pending, mut pending_bits) = (u128::from(self.k % 2), self.k % 2);
        let (mut power, mut sum) = (label & self.labels.mask(), 0);
        for _ in 0..self.k / 2 {
            pending |= power << pending_bits;
            pending_bits += self.labels.bits();
            while pending_bits >= width {
                sum = field.mul(sum, a) ^ pending & field.mask();
                pending >>= width;
                pending_bits -= width;
            }
            power = self.labels.mul(power, square);
        }
        if pending_bits > 0 {
            sum = field.mul(sum, a) ^ pending;
        }
        inner_product(sum, point.into())
    }
}
