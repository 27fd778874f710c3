//! The vector as two AVX2 registers.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use bytemuck::must_cast;

use super::{Line, Simd};

cpufeatures::new!(cpuid, "avx2", "popcnt", "bmi1");

type Pair = [__m256i; 2];

#[inline(always)]
pub(super) fn prefetch<T>(item: &T) {
    // SAFETY: this module is only compiled for targets with SSE2.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(core::ptr::from_ref(item).cast()) }
}

/// Proof that the CPU has AVX2, and the instructions that count bits.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn new() -> Option<Self> {
        cpuid::get().then_some(Self(()))
    }

    /// One 128-bit block of each of two lines. Loading them so spares the transposition a round
    /// of shuffles.
    #[inline(always)]
    fn join_blocks(self, low: &Line, high: &Line, block: usize) -> __m256i {
        let low = must_cast(low.as_chunks::<4>().0[block]);
        let high = must_cast(high.as_chunks::<4>().0[block]);
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_set_m128i(high, low) }
    }

    #[inline(always)]
    fn interleave_32(self, a: __m256i, b: __m256i) -> Pair {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { [_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)] }
    }

    #[inline(always)]
    fn interleave_64(self, a: __m256i, b: __m256i) -> Pair {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)] }
    }
}

macro_rules! lanewise {
    ($($name:ident = $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Pair, b: Pair) -> Pair {
            // SAFETY: `self` proves that the CPU has AVX2.
            unsafe {
                [
                    must_cast($intrinsic(must_cast(a[0]), must_cast(b[0]))),
                    must_cast($intrinsic(must_cast(a[1]), must_cast(b[1]))),
                ]
            }
        }
    )*};
}

macro_rules! select {
    ($($name:ident = $compare:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, keys: Pair, key: u32, then: Pair, otherwise: Pair) -> Pair {
            let [key, _] = self.splat(key);
            // SAFETY: `self` proves that the CPU has AVX2.
            unsafe {
                [
                    _mm256_blendv_epi8(otherwise[0], then[0], $compare(keys[0], key)),
                    _mm256_blendv_epi8(otherwise[1], then[1], $compare(keys[1], key)),
                ]
            }
        }
    )*};
}

impl Simd for Avx2 {
    type Vector = Pair;

    const ACCUMULATORS: usize = 6;

    #[inline(always)]
    fn call<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,popcnt,bmi1")]
        #[inline(never)]
        fn enter<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { enter(work) }
    }

    lanewise! {
        add_u32 = _mm256_add_epi32;
        add_u64 = _mm256_add_epi64;
        add_f32 = _mm256_add_ps;
        add_f64 = _mm256_add_pd;
        mul_u32 = _mm256_mullo_epi32;
        mul_f32 = _mm256_mul_ps;
        mul_f64 = _mm256_mul_pd;
        and = _mm256_and_si256;
        shift_left = _mm256_sllv_epi32;
        shift_right = _mm256_srlv_epi32;
    }

    select! {
        select_equal = _mm256_cmpeq_epi32;
        select_above = _mm256_cmpgt_epi32;
    }

    #[inline(always)]
    fn load(self, line: &Line) -> Pair {
        let halves = line.as_chunks::<8>().0;
        [must_cast(halves[0]), must_cast(halves[1])]
    }

    #[inline(always)]
    fn to_line(self, a: Pair) -> Line {
        must_cast(a)
    }

    #[inline(always)]
    fn splat(self, lane: u32) -> Pair {
        // SAFETY: `self` proves that the CPU has AVX2.
        [unsafe { _mm256_set1_epi32(lane as i32) }; 2]
    }

    #[inline(always)]
    fn widening_mul_u32(self, a: Pair, b: Pair) -> [Pair; 2] {
        let (mut even, mut odd) = (a, a);
        for half in 0..2 {
            let (a, b) = (a[half], b[half]);
            // SAFETY: `self` proves that the CPU has AVX2.
            unsafe {
                even[half] = _mm256_mul_epu32(a, b);
                odd[half] =
                    _mm256_mul_epu32(_mm256_srli_epi64::<32>(a), _mm256_srli_epi64::<32>(b));
            }
        }
        [even, odd]
    }

    #[inline(always)]
    fn widen_f32(self, a: Pair) -> [Pair; 2] {
        let [a, b, c, d]: [__m128; 4] = must_cast(a);
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe {
            let first = [must_cast(_mm256_cvtps_pd(a)), must_cast(_mm256_cvtps_pd(b))];
            [
                first,
                [must_cast(_mm256_cvtps_pd(c)), must_cast(_mm256_cvtps_pd(d))],
            ]
        }
    }

    #[inline(always)]
    fn transpose_32<'a>(
        self,
        read: impl Fn(usize) -> &'a Line,
        mut write: impl FnMut(usize, Line),
    ) {
        for block in 0..4 {
            let mut columns = [self.splat(0); 4];
            for (half, row) in [0, 8].into_iter().enumerate() {
                let a = self.join_blocks(read(row), read(row + 4), block);
                let b = self.join_blocks(read(row + 1), read(row + 5), block);
                let c = self.join_blocks(read(row + 2), read(row + 6), block);
                let d = self.join_blocks(read(row + 3), read(row + 7), block);
                let (upper, lower) = (self.interleave_32(a, b), self.interleave_32(c, d));
                [columns[0][half], columns[1][half]] = self.interleave_64(upper[0], lower[0]);
                [columns[2][half], columns[3][half]] = self.interleave_64(upper[1], lower[1]);
            }
            for (c, &column) in columns.iter().enumerate() {
                write(4 * block + c, self.to_line(column));
            }
        }
    }

    #[inline(always)]
    fn transpose_64<'a>(
        self,
        read: impl Fn(usize) -> &'a Line,
        mut write: impl FnMut(usize, Line),
    ) {
        for block in 0..4 {
            let mut columns = [self.splat(0); 2];
            for (half, row) in [0, 4].into_iter().enumerate() {
                let a = self.join_blocks(read(row), read(row + 2), block);
                let b = self.join_blocks(read(row + 1), read(row + 3), block);
                [columns[0][half], columns[1][half]] = self.interleave_64(a, b);
            }
            for (c, &column) in columns.iter().enumerate() {
                write(2 * block + c, self.to_line(column));
            }
        }
    }
}
