//! Arithmetic on vectors in each [`Format`].

use bytemuck::must_cast;

use super::precision::Format;
use crate::math::simd::{Line, Simd};

/// A number of colorful embeddings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    /// The number itself.
    Exact(u128),
    /// An integer within [`TreeEngine::rounding`](super::TreeEngine::rounding) of it.
    Rounded(f64),
}

impl Count {
    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Exact(count) => count as f64,
            Self::Rounded(count) => count,
        }
    }
}

/// A row of up to two lines for each color.
#[repr(align(64))]
pub(super) struct Leaves(pub(super) [[Line; 2]; 16]);

impl Leaves {
    const fn new(one: &[u32]) -> Self {
        let mut rows = [[[0; 16]; 2]; 16];
        let mut word = 0;
        while word < rows.len() * one.len() {
            rows[word / one.len()][word / 16][word % 16] = one[word % one.len()];
            word += 1;
        }
        Self(rows)
    }
}

/// The type of a table's entries.
pub(super) trait Number {
    const FORMAT: Format;
    const LANES: usize = Self::FORMAT.lanes();
    const IS_EXACT: bool = matches!(Self::FORMAT, Format::U32);

    /// Wide enough for the embeddings at all vertices together.
    type Sum: Copy + Default + core::ops::AddAssign;

    /// The bits of the number 1, as one or two 32-bit words.
    const ONE: &'static [u32];

    /// For each color, the row of a leaf that has it: 1 for that color, and 0 for the others.
    const LEAVES: &'static Leaves = &Leaves::new(Self::ONE);

    fn add<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector;
    fn mul<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector;

    /// Adds `a` × `b` to sums in 64-bit lanes.
    fn add_product<S: Simd>(simd: S, sums: &mut [S::Vector; 2], a: S::Vector, b: S::Vector);
    /// One of those sums.
    fn lane(sums: &[Line; 2], lane: usize) -> Self::Sum;
    /// Adds `sum` × `times` to `count`, which is 0 or came from here.
    fn accumulate(count: &mut Count, sum: Self::Sum, times: u8);

    #[inline(always)]
    fn transpose<'a, S: Simd>(
        simd: S,
        read: impl Fn(usize) -> &'a Line,
        write: impl FnMut(usize, Line),
    ) {
        match Self::LANES {
            16 => simd.transpose_32(read, write),
            _ => simd.transpose_64(read, write),
        }
    }
}

impl Number for u32 {
    const FORMAT: Format = Format::U32;

    type Sum = u128;

    const ONE: &'static [u32] = &[1];

    #[inline(always)]
    fn add<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.add_u32(a, b)
    }

    #[inline(always)]
    fn mul<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.mul_u32(a, b)
    }

    /// Each factor is below 2^32 even when summed over all its sets, so the sums fit.
    #[inline(always)]
    fn add_product<S: Simd>(simd: S, sums: &mut [S::Vector; 2], a: S::Vector, b: S::Vector) {
        let [even, odd] = simd.widening_mul_u32(a, b);
        *sums = [simd.add_u64(sums[0], even), simd.add_u64(sums[1], odd)];
    }

    #[inline(always)]
    fn lane(sums: &[Line; 2], lane: usize) -> u128 {
        must_cast::<_, u64>(sums[lane % 2].as_chunks::<2>().0[lane / 2]).into()
    }

    fn accumulate(count: &mut Count, sum: u128, times: u8) {
        if let Count::Exact(count) = count {
            *count += sum * u128::from(times);
        }
    }
}

impl Number for f32 {
    const FORMAT: Format = Format::F32;

    type Sum = f64;

    const ONE: &'static [u32] = &[1f32.to_bits()];

    #[inline(always)]
    fn add<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.add_f32(a, b)
    }

    #[inline(always)]
    fn mul<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.mul_f32(a, b)
    }

    #[inline(always)]
    fn add_product<S: Simd>(simd: S, sums: &mut [S::Vector; 2], a: S::Vector, b: S::Vector) {
        let (a, b) = (simd.widen_f32(a), simd.widen_f32(b));
        sums[0] = simd.add_f64(sums[0], simd.mul_f64(a[0], b[0]));
        sums[1] = simd.add_f64(sums[1], simd.mul_f64(a[1], b[1]));
    }

    #[inline(always)]
    fn lane(sums: &[Line; 2], lane: usize) -> f64 {
        f64::lane(sums, lane)
    }

    fn accumulate(count: &mut Count, sum: f64, times: u8) {
        f64::accumulate(count, sum, times);
    }
}

impl Number for f64 {
    const FORMAT: Format = Format::F64;

    type Sum = f64;

    const ONE: &'static [u32] = &must_cast::<f64, [u32; 2]>(1.0);

    #[inline(always)]
    fn add<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.add_f64(a, b)
    }

    #[inline(always)]
    fn mul<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.mul_f64(a, b)
    }

    #[inline(always)]
    fn add_product<S: Simd>(simd: S, sums: &mut [S::Vector; 2], a: S::Vector, b: S::Vector) {
        sums[0] = simd.add_f64(sums[0], simd.mul_f64(a, b));
    }

    #[inline(always)]
    fn lane(sums: &[Line; 2], lane: usize) -> f64 {
        must_cast(sums.as_flattened().as_chunks::<2>().0[lane])
    }

    fn accumulate(count: &mut Count, sum: f64, times: u8) {
        *count = Count::Rounded(count.to_f64() + sum * f64::from(times));
    }
}
