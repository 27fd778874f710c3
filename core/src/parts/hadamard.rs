//! Perfectly balanced families for k = ℓ = 2, as small as Theorem 3.1 (iii) of 2009 allows.
//!
//! Two columns of a Hadamard matrix of order n differ in n/2 rows, and never in a constant row. So
//! the other n − 1 rows of a normalized matrix are a family. Where we can build no matrix, member i
//! sets element i apart from the rest: n members, 2 hits.

use super::Construction;
use crate::arithmetic::divisor;
use crate::arithmetic::field::Field;
use crate::descriptor::{Reader, Writer};
use crate::{ConstructionName, Error, Hits, Shape};

/// Size n − 1 where n is a power of two, or one times a Paley order; otherwise size n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hadamard {
    shape: Shape,
    matrix: Option<Matrix>,
}

/// Sylvester's matrix of order 2^`doublings`, times Paley's over a field, if there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Matrix {
    doublings: u32,
    paley: Option<Field>,
}

impl Matrix {
    fn of_order(n: u32) -> Option<Self> {
        if n.is_power_of_two() {
            return Some(Self {
                doublings: n.trailing_zeros(),
                paley: None,
            });
        }
        (0..n.trailing_zeros().saturating_sub(1)).find_map(|doublings| {
            // Paley's orders are q + 1 for q ≡ 3 and 2(q + 1) for q ≡ 1, modulo 4.
            let order = n >> doublings;
            let second = || {
                if order % 8 == 4 {
                    Field::new(order / 2 - 1)
                } else {
                    None
                }
            };
            Some(Self {
                doublings,
                paley: Some(Field::new(order - 1).or_else(second)?),
            })
        })
    }

    fn is_negative(&self, row: u32, column: u32) -> bool {
        let sylvester = (row & column & ((1 << self.doublings) - 1)).count_ones() % 2 == 1;
        let (row, column) = (row >> self.doublings, column >> self.doublings);
        sylvester
            ^ self
                .paley
                .is_some_and(|field| paley_is_negative(&field, row, column))
    }
}

fn paley_is_negative(field: &Field, row: u32, column: u32) -> bool {
    let q = field.order.get();
    // Off the diagonal of the conference matrix, whose index 0 is the point at infinity.
    let conference = |row: u32, column: u32| match (row, column) {
        (0, _) => false,
        (_, 0) => q % 4 == 3,
        _ => field.pow(field.sub(row - 1, column - 1), q / 2) != 1,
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

impl Hadamard {
    /// Needs k = 2 and at least two colors, of which it uses two.
    pub fn new(shape: Shape) -> Result<Self, Error> {
        if shape.k != 2 || shape.is_splitter() {
            return Err(ConstructionName::Hadamard.unsupported("it needs k = 2 and 2 colors"));
        }
        Ok(Self {
            shape,
            matrix: Matrix::of_order(shape.n),
        })
    }

    /// The smallest such family that this release can build.
    pub fn smallest(shape: Shape) -> Result<Self, Error> {
        Self::new(shape)
    }

    pub(crate) fn read(shape: Shape, reader: &mut Reader<'_>) -> Result<Self, Error> {
        if reader.has_field() {
            return Err(ConstructionName::Hadamard.unsupported("no such matrix"));
        }
        Self::new(shape)
    }

    pub(crate) fn write(&self, _: &mut Writer<'_>) -> core::fmt::Result {
        Ok(())
    }
}

impl Construction for Hadamard {
    type Count = u64;
    type Member = u32;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        u64::from(self.shape.n) - u64::from(self.matrix.is_some())
    }

    fn hits(&self) -> Hits {
        let hits = if self.matrix.is_some() {
            self.shape.n / 2
        } else {
            2
        };
        Hits {
            low: hits.into(),
            high: hits.into(),
        }
    }

    fn member(&self, index: u64) -> u32 {
        index as u32 % divisor(self.size() as u32)
    }

    fn color(&self, &member: &u32, element: u32) -> u32 {
        let Some(matrix) = self.matrix else {
            return u32::from(member != element);
        };
        u32::from(
            matrix.is_negative(member.wrapping_add(1), element) ^ matrix.is_negative(0, element),
        )
    }
}
