//! The vector as an array. This is the definition that the other levels must match.

use bytemuck::{Pod, must_cast, must_cast_ref};

use super::{Line, Simd};

#[derive(Clone, Copy)]
pub(super) struct Portable;

#[inline(always)]
fn zip<T: Pod, const LANES: usize>(a: Line, b: Line, operation: impl Fn(T, T) -> T) -> Line
where
    [T; LANES]: Pod,
{
    let (mut a, b): ([T; LANES], [T; LANES]) = (must_cast(a), must_cast(b));
    for lane in 0..LANES {
        a[lane] = operation(a[lane], b[lane]);
    }
    must_cast(a)
}

#[inline(always)]
fn select(keys: Line, holds: impl Fn(u32) -> bool, then: Line, mut otherwise: Line) -> Line {
    for lane in 0..16 {
        let mask = u32::from(holds(keys[lane])).wrapping_neg();
        otherwise[lane] = (then[lane] & mask) | (otherwise[lane] & !mask);
    }
    otherwise
}

#[inline(always)]
fn transpose<'a, T: Pod, const LANES: usize>(
    read: impl Fn(usize) -> &'a Line,
    mut write: impl FnMut(usize, Line),
) where
    [T; LANES]: Pod,
{
    let mut columns = [[T::zeroed(); LANES]; LANES];
    for row in 0..LANES {
        let bytes: &[u8; 64] = must_cast_ref(read(row));
        let lanes: [T; LANES] = must_cast(*bytes);
        for (column, lane) in columns.iter_mut().zip(lanes) {
            column[row] = lane;
        }
    }
    for (index, &column) in columns.iter().enumerate() {
        write(index, must_cast(column));
    }
}

macro_rules! lanewise {
    ($($name:ident: [$lane:ty; $lanes:literal] = $operation:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Line, b: Line) -> Line {
            zip::<$lane, $lanes>(a, b, $operation)
        }
    )*};
}

impl Simd for Portable {
    type Vector = Line;

    const ACCUMULATORS: usize = 3;

    #[inline(never)]
    fn call<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    lanewise! {
        add_u32: [u32; 16] = u32::wrapping_add;
        add_u64: [u64; 8] = u64::wrapping_add;
        add_f32: [f32; 16] = |a, b| a + b;
        add_f64: [f64; 8] = |a, b| a + b;
        mul_u32: [u32; 16] = u32::wrapping_mul;
        mul_f32: [f32; 16] = |a, b| a * b;
        mul_f64: [f64; 8] = |a, b| a * b;
        and: [u32; 16] = |a, b| a & b;
        shift_left: [u32; 16] = u32::unbounded_shl;
        shift_right: [u32; 16] = u32::unbounded_shr;
    }

    #[inline(always)]
    fn load(self, line: &Line) -> Line {
        *line
    }

    #[inline(always)]
    fn to_line(self, a: Line) -> Line {
        a
    }

    #[inline(always)]
    fn splat(self, lane: u32) -> Line {
        [lane; 16]
    }

    #[inline(always)]
    fn widening_mul_u32(self, a: Line, b: Line) -> [Line; 2] {
        let mut products = [[0u64; 8]; 2];
        for lane in 0..16 {
            products[lane % 2][lane / 2] = u64::from(a[lane]) * u64::from(b[lane]);
        }
        must_cast(products)
    }

    #[inline(always)]
    fn widen_f32(self, a: Line) -> [Line; 2] {
        must_cast(a.map(|bits| f64::from(f32::from_bits(bits))))
    }

    #[inline(always)]
    fn select_equal(self, keys: Line, key: u32, then: Line, otherwise: Line) -> Line {
        select(keys, |lane| lane == key, then, otherwise)
    }

    #[inline(always)]
    fn select_above(self, keys: Line, key: u32, then: Line, otherwise: Line) -> Line {
        select(keys, |lane| lane as i32 > key as i32, then, otherwise)
    }

    #[inline(always)]
    fn transpose_32<'a>(self, read: impl Fn(usize) -> &'a Line, write: impl FnMut(usize, Line)) {
        transpose::<u32, 16>(read, write);
    }

    #[inline(always)]
    fn transpose_64<'a>(self, read: impl Fn(usize) -> &'a Line, write: impl FnMut(usize, Line)) {
        transpose::<u64, 8>(read, write);
    }
}
