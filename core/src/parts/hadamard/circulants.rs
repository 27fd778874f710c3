//! Goethals and Seidel's matrices of order 4m, from four circulant matrices of order m.
//!
//! See "Hadamard matrices" in `docs/proofs-papers.md`.

use super::sequences::SEQUENCES;

/// The first rows of four circulant matrices, whose periodic autocorrelations sum to 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Circulants(&'static (u32, [u128; 4]));

impl Circulants {
    pub(super) fn of_length(length: u32) -> Option<Self> {
        SEQUENCES
            .iter()
            .find(|(found, _)| *found == length)
            .map(Self)
    }

    pub(crate) fn length(self) -> u32 {
        self.0.0
    }

    /// An entry's sign in this array, where R reverses the columns:
    ///
    /// ```text
    ///   A     BR     CR     DR
    ///  −BR    A      DᵀR   −CᵀR
    ///  −CR   −DᵀR    A      BᵀR
    ///  −DR    CᵀR   −BᵀR    A
    /// ```
    pub(crate) fn is_negative(self, row: u32, column: u32) -> bool {
        const NEGATED: [[bool; 4]; 4] = [
            [false, false, false, false],
            [true, false, false, true],
            [true, true, false, false],
            [true, false, true, false],
        ];
        let (m, sequences) = (self.length().max(1), &self.0.1);
        let (block_row, block_column) = ((row / m % 4) as usize, (column / m % 4) as usize);
        let (i, j) = (row % m, column % m);
        let place = if block_row == block_column {
            m + j - i
        } else if block_row == 0 || block_column == 0 {
            2 * m - 1 - i - j
        } else {
            i + j + 1
        };
        (sequences[block_row ^ block_column] >> (place % m) & 1 == 1)
            ^ NEGATED[block_row][block_column]
    }
}
