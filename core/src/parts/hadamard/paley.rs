//! Paley's matrices: of order q + 1 for a prime power q ≡ 3, and 2(q + 1) for q ≡ 1, modulo 4.

use crate::arithmetic::field::Field;

/// The field of Paley's matrix of this order, a multiple of 4, if there is one.
pub(super) fn field_for(order: u32) -> Option<Field> {
    Field::new(order - 1).or_else(|| {
        if order % 8 == 4 {
            Field::new(order / 2 - 1)
        } else {
            None
        }
    })
}

/// An entry's sign. `is_square(a, b)` says whether a − b is a square, for distinct a and b.
pub(super) fn is_negative(
    q: u32,
    row: u32,
    column: u32,
    is_square: impl Fn(u32, u32) -> bool,
) -> bool {
    // Off the diagonal of the conference matrix, whose index 0 is the point at infinity.
    let conference = |row: u32, column: u32| match (row, column) {
        (0, _) => false,
        (_, 0) => q % 4 == 3,
        _ => !is_square(row - 1, column - 1),
    };
    if q % 4 == 3 {
        return row != column && conference(row, column);
    }
    if row / 2 == column / 2 {
        (row | column) & 1 == 1
    } else {
        conference(row / 2, column / 2) ^ (row & column & 1 == 1)
    }
}
