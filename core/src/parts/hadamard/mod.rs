//! Perfectly balanced families for k = ℓ = 2, as small as Theorem 3.1 (iii) of 2009 allows.
//!
//! Two columns of a Hadamard matrix of order n differ in n/2 rows, and never in a constant row. So
//! the other n − 1 rows of a normalized matrix are a family. Where we can build no matrix, member i
//! sets element i apart from the rest: n members, 2 hits.

#[cfg(feature = "papers")]
mod circulants;
mod paley;
#[cfg(feature = "papers")]
mod sequences;

use core::fmt;

use super::Construction;
use crate::arithmetic::divisor;
use crate::arithmetic::field::Field;
use crate::descriptor::{Reader, Writer};
use crate::{ConstructionName, Error, Hits, Shape};
#[cfg(feature = "papers")]
use circulants::Circulants;

/// Size n − 1 where a Hadamard matrix of order n can be built; otherwise size n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hadamard {
    shape: Shape,
    pub(crate) matrix: Option<Matrix>,
}

/// Sylvester's matrix of order 2^`doublings`, times another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Matrix {
    pub(crate) doublings: u32,
    pub(crate) factor: Factor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    One,
    Paley(Field),
    #[cfg(feature = "papers")]
    Circulants(Circulants),
}

impl Matrix {
    /// The matrix with the fewest doublings of a factor that `of_order` has.
    fn of_order(n: u32, of_order: impl Fn(u32) -> Option<Factor>) -> Option<Self> {
        if n.is_power_of_two() {
            return Some(Self {
                doublings: n.trailing_zeros(),
                factor: Factor::One,
            });
        }
        (0..n.trailing_zeros().saturating_sub(1)).find_map(|doublings| {
            Some(Self {
                doublings,
                factor: of_order(n >> doublings)?,
            })
        })
    }

    fn is_negative(
        &self,
        row: u32,
        column: u32,
        is_square: impl Fn(&Field, u32, u32) -> bool,
    ) -> bool {
        let sylvester = (row & column & ((1 << self.doublings) - 1)).count_ones() % 2 == 1;
        let (row, column) = (row >> self.doublings, column >> self.doublings);
        sylvester
            ^ match &self.factor {
                Factor::One => false,
                Factor::Paley(field) => {
                    paley::is_negative(field.order.get(), row, column, |a, b| {
                        is_square(field, a, b)
                    })
                }
                #[cfg(feature = "papers")]
                Factor::Circulants(circulants) => circulants.is_negative(row, column),
            }
    }

    /// Whether a row differs from row 0 in a column.
    fn differs(
        &self,
        row: u32,
        column: u32,
        is_square: impl Fn(&Field, u32, u32) -> bool + Copy,
    ) -> bool {
        self.is_negative(row, column, is_square) ^ self.is_negative(0, column, is_square)
    }
}

impl Hadamard {
    /// The family from Sylvester's and Paley's matrices. Needs k = 2 and at least two colors, of
    /// which it uses two.
    pub fn new(shape: Shape) -> Result<Self, Error> {
        if shape.k != 2 || shape.is_splitter() {
            return Err(ConstructionName::Hadamard.unsupported("it needs k = 2 and 2 colors"));
        }
        let matrix = Matrix::of_order(shape.n, |order| paley::field_for(order).map(Factor::Paley));
        Ok(Self { shape, matrix })
    }

    /// Like [`new`](Self::new), but with the feature `papers` it also has orders that Paley's
    /// matrices miss, such as 92.
    pub fn smallest(shape: Shape) -> Result<Self, Error> {
        let matrix = Self::new(shape)?.matrix;
        #[cfg(feature = "papers")]
        let matrix =
            matrix.or_else(|| Self::from_circulants(shape.n, shape.n >> shape.n.trailing_zeros()));
        Ok(Self { shape, matrix })
    }

    #[cfg(feature = "papers")]
    fn from_circulants(n: u32, length: u32) -> Option<Matrix> {
        let factor = Factor::Circulants(Circulants::of_length(length)?);
        Matrix::of_order(n, |order| (order == 4 * length).then_some(factor))
            .filter(|matrix| matrix.factor == factor)
    }

    pub(crate) fn read(shape: Shape, reader: &mut Reader<'_>) -> Result<Self, Error> {
        let plain = Self::new(shape)?;
        if !reader.has_field() {
            return Ok(plain);
        }
        #[cfg(feature = "papers")]
        if let matrix @ Some(_) = Self::from_circulants(shape.n, reader.field("circulants")?) {
            return Ok(Self { shape, matrix });
        }
        Err(ConstructionName::Hadamard.unsupported("this build has no such matrix"))
    }

    pub(crate) fn write(&self, writer: &mut Writer<'_>) -> fmt::Result {
        match (self.matrix.map(|matrix| matrix.factor), writer) {
            #[cfg(feature = "papers")]
            (Some(Factor::Circulants(circulants)), writer) => {
                writer.field("circulants", circulants.length())
            }
            _ => Ok(()),
        }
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
        let is_square =
            |field: &Field, a: u32, b: u32| field.pow(field.sub(a, b), field.order.get() / 2) == 1;
        matrix
            .differs(member.wrapping_add(1), element, is_square)
            .into()
    }

    /// A long run of Paley's matrix is written as if nothing were a square, and then corrected at
    /// each square. That takes one product for each, where a test takes a power.
    #[cfg(not(target_os = "none"))]
    fn fill<C: crate::Color>(&self, member: &u32, first: u32, out: &mut [C]) {
        let elements = (0..out.len() as u32).map(|offset| first.wrapping_add(offset));
        let (
            Some(
                matrix @ Matrix {
                    factor: Factor::Paley(field),
                    ..
                },
            ),
            true,
        ) = (self.matrix, out.len() >= self.shape.n as usize / 32)
        else {
            return elements
                .zip(out)
                .for_each(|(x, slot)| *slot = C::narrow(self.color(member, x)));
        };
        let (q, row) = (field.order.get(), member.wrapping_add(1));
        for (x, slot) in elements.zip(&mut *out) {
            *slot = C::narrow(matrix.differs(row, x, |_, _, _| false).into());
        }
        // Each index of the conference matrix stands for 2^`bits` rows, and as many columns.
        let bits = matrix.doublings + u32::from(q % 4 == 1);
        let Some(own) = (row >> bits).checked_sub(1) else {
            return;
        };
        // Where the field is not prime, the number p stands for a generator.
        let (generator, mut square) = (field.characteristic().get(), 1);
        for root in 1..=q / 2 {
            square = if field.is_prime() {
                field.mul(root, root)
            } else {
                field.mul(field.mul(square, generator), generator)
            };
            let start = u64::from(field.sub(own, square) + 1) << bits;
            let place = |x: u64| (x.saturating_sub(first.into()) as usize).min(out.len());
            let run = place(start)..place(start + (1 << bits));
            out[run]
                .iter_mut()
                .for_each(|slot| *slot = C::narrow((*slot).into() ^ 1));
        }
    }
}
