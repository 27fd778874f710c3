//! The vector as one AVX-512 register.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use bytemuck::must_cast;

use super::{Line, Simd};

cpufeatures::new!(cpuid, "avx512f", "avx2", "fma", "popcnt", "bmi1");

/// Proof that the CPU has AVX-512F.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

impl Avx512 {
    pub(super) fn new() -> Option<Self> {
        cpuid::get().then_some(Self(()))
    }

    /// Transposes a 4 × 4 matrix of 128-bit blocks.
    #[inline(always)]
    fn transpose_128(self, [a, b, c, d]: [__m512i; 4]) -> [__m512i; 4] {
        const EVEN: i32 = 0b10_00_10_00;
        const ODD: i32 = 0b11_01_11_01;
        // SAFETY: `self` proves that the CPU has AVX-512F.
        unsafe {
            let even = [
                _mm512_shuffle_i64x2::<EVEN>(a, b),
                _mm512_shuffle_i64x2::<EVEN>(c, d),
            ];
            let odd = [
                _mm512_shuffle_i64x2::<ODD>(a, b),
                _mm512_shuffle_i64x2::<ODD>(c, d),
            ];
            [
                _mm512_shuffle_i64x2::<EVEN>(even[0], even[1]),
                _mm512_shuffle_i64x2::<EVEN>(odd[0], odd[1]),
                _mm512_shuffle_i64x2::<ODD>(even[0], even[1]),
                _mm512_shuffle_i64x2::<ODD>(odd[0], odd[1]),
            ]
        }
    }

    #[inline(always)]
    fn interleave_32(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        // SAFETY: `self` proves that the CPU has AVX-512F.
        unsafe { [_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b)] }
    }

    #[inline(always)]
    fn interleave_64(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        // SAFETY: `self` proves that the CPU has AVX-512F.
        unsafe { [_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)] }
    }
}

macro_rules! lanewise {
    ($($name:ident = $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: __m512i, b: __m512i) -> __m512i {
            // SAFETY: `self` proves that the CPU has AVX-512F.
            must_cast(unsafe { $intrinsic(must_cast(a), must_cast(b)) })
        }
    )*};
}

impl Simd for Avx512 {
    type Vector = __m512i;

    const ACCUMULATORS: usize = 16;

    #[inline(always)]
    fn call<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,popcnt,bmi1")]
        #[inline(never)]
        fn enter<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the CPU has AVX-512F.
        unsafe { enter(work) }
    }

    lanewise! {
        add_u32 = _mm512_add_epi32;
        add_u64 = _mm512_add_epi64;
        add_f32 = _mm512_add_ps;
        add_f64 = _mm512_add_pd;
        mul_u32 = _mm512_mullo_epi32;
        mul_f32 = _mm512_mul_ps;
        mul_f64 = _mm512_mul_pd;
        and = _mm512_and_si512;
        shift_left = _mm512_sllv_epi32;
        shift_right = _mm512_srlv_epi32;
    }

    #[inline(always)]
    fn load(self, line: &Line) -> __m512i {
        must_cast(*line)
    }

    #[inline(always)]
    fn to_line(self, a: __m512i) -> Line {
        must_cast(a)
    }

    #[inline(always)]
    fn splat(self, lane: u32) -> __m512i {
        // SAFETY: `self` proves that the CPU has AVX-512F.
        unsafe { _mm512_set1_epi32(lane as i32) }
    }

    #[inline(always)]
    fn widening_mul_u32(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        // SAFETY: `self` proves that the CPU has AVX-512F.
        unsafe {
            let odd = _mm512_mul_epu32(_mm512_srli_epi64::<32>(a), _mm512_srli_epi64::<32>(b));
            [_mm512_mul_epu32(a, b), odd]
        }
    }

    #[inline(always)]
    fn widen_f32(self, a: __m512i) -> [__m512i; 2] {
        let [first, last]: [__m256; 2] = must_cast(a);
        // SAFETY: `self` proves that the CPU has AVX-512F.
        must_cast(unsafe { [_mm512_cvtps_pd(first), _mm512_cvtps_pd(last)] })
    }

    #[inline(always)]
    fn select_equal(self, keys: __m512i, key: u32, then: __m512i, otherwise: __m512i) -> __m512i {
        let key = self.splat(key);
        // SAFETY: `self` proves that the CPU has AVX-512F.
        unsafe { _mm512_mask_mov_epi32(otherwise, _mm512_cmpeq_epi32_mask(keys, key), then) }
    }

    #[inline(always)]
    fn select_above(self, keys: __m512i, key: u32, then: __m512i, otherwise: __m512i) -> __m512i {
        let key = self.splat(key);
        // SAFETY: `self` proves that the CPU has AVX-512F.
        unsafe { _mm512_mask_mov_epi32(otherwise, _mm512_cmpgt_epi32_mask(keys, key), then) }
    }

    #[inline(always)]
    fn transpose_32<'a>(
        self,
        read: impl Fn(usize) -> &'a Line,
        mut write: impl FnMut(usize, Line),
    ) {
        // Block j of `blocks[c][i]` is column 4j + c of rows 4i to 4i + 3.
        let mut blocks = [[self.splat(0); 4]; 4];
        for (i, row) in [0, 4, 8, 12].into_iter().enumerate() {
            let upper = self.interleave_32(self.load(read(row)), self.load(read(row + 1)));
            let lower = self.interleave_32(self.load(read(row + 2)), self.load(read(row + 3)));
            [blocks[0][i], blocks[1][i]] = self.interleave_64(upper[0], lower[0]);
            [blocks[2][i], blocks[3][i]] = self.interleave_64(upper[1], lower[1]);
        }
        for (c, &blocks) in blocks.iter().enumerate() {
            for (j, &column) in self.transpose_128(blocks).iter().enumerate() {
                write(4 * j + c, self.to_line(column));
            }
        }
    }

    #[inline(always)]
    fn transpose_64<'a>(
        self,
        read: impl Fn(usize) -> &'a Line,
        mut write: impl FnMut(usize, Line),
    ) {
        // Block j of `blocks[c][i]` is column 2j + c of rows 2i and 2i + 1.
        let mut blocks = [[self.splat(0); 4]; 2];
        for (i, row) in [0, 2, 4, 6].into_iter().enumerate() {
            [blocks[0][i], blocks[1][i]] =
                self.interleave_64(self.load(read(row)), self.load(read(row + 1)));
        }
        for (c, &blocks) in blocks.iter().enumerate() {
            for (j, &column) in self.transpose_128(blocks).iter().enumerate() {
                write(2 * j + c, self.to_line(column));
            }
        }
    }
}
