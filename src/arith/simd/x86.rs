//! Lanes on AVX2 with FMA and BMI2, and on AVX-512.
//!
//! This is the crate's only `unsafe` code. It is needed because vector intrinsics may run only on
//! a processor that has them. The lane types are private to this file, and reach a kernel only
//! through [`Detected::run`], whose receiver exists only after run-time detection. A `Block` has
//! the size and alignment of each lane type, and every bit pattern is valid in all three.
#![allow(unsafe_code)]

use super::fused::{self, Fused};
use super::{Block, Kernel, LANES, LaneModulus, Lanes};
use std::arch::x86_64::*;
use std::mem::transmute;

/// Proof that the processor has a set of instructions.
#[derive(Clone, Copy, Debug)]
pub struct Detected {
    avx512: bool,
}

impl Detected {
    pub fn all() -> impl Iterator<Item = Self> {
        let avx2 =
            is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") && is_x86_feature_detected!("bmi2");
        let avx512 = avx2 && is_x86_feature_detected!("avx512f");
        [avx2.then_some(Self { avx512: false }), avx512.then_some(Self { avx512: true })].into_iter().flatten()
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        // SAFETY: `all` detected the features that the chosen function enables.
        unsafe { if self.avx512 { run_avx512(kernel) } else { run_avx2(kernel) } }
    }
}

#[target_feature(enable = "avx2,fma,bmi2")]
fn run_avx2<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx2>()
}

#[target_feature(enable = "avx2,fma,bmi2,avx512f")]
fn run_avx512<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx512>()
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Avx2(__m256d, __m256d);

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx512(__m512d);

/// The methods that are one intrinsic on each register of the lane type.
macro_rules! registerwise {
    (registers $registers:tt; $($method:ident $arguments:tt = $intrinsic:ident;)*) => {
        $(registerwise!(@method $registers $method $arguments $intrinsic);)*

        #[inline(always)]
        fn load(from: &Block) -> Self {
            unsafe { transmute::<Block, Self>(*from) }
        }
        #[inline(always)]
        fn store(self) -> Block {
            unsafe { transmute::<Self, Block>(self) }
        }
        #[inline(always)]
        fn remainder(self, m: LaneModulus<Self>) -> Self {
            fused::remainder(self, m)
        }
        #[inline(always)]
        fn product(self, b: Self, m: LaneModulus<Self>) -> Self {
            fused::product(self, b, m)
        }
    };
    (@method [$($register:tt)*] $method:ident (b) $intrinsic:ident) => {
        #[inline(always)]
        fn $method(self, b: Self) -> Self {
            unsafe { Self($($intrinsic(self.$register, b.$register)),*) }
        }
    };
    (@method [$($register:tt)*] $method:ident (b, c) $intrinsic:ident) => {
        #[inline(always)]
        fn $method(self, b: Self, c: Self) -> Self {
            unsafe { Self($($intrinsic(self.$register, b.$register, c.$register)),*) }
        }
    };
}

#[inline(always)]
fn transpose_quarter([a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
    unsafe {
        let (even, odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
        let (next_even, next_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
        [
            _mm256_permute2f128_pd::<0x20>(even, next_even),
            _mm256_permute2f128_pd::<0x20>(odd, next_odd),
            _mm256_permute2f128_pd::<0x31>(even, next_even),
            _mm256_permute2f128_pd::<0x31>(odd, next_odd),
        ]
    }
}

impl Fused for Avx2 {
    registerwise!(@method [0 1] mul_sub (b, c) _mm256_fmsub_pd);
    registerwise!(@method [0 1] neg_mul_add (b, c) _mm256_fnmadd_pd);
}

impl Fused for Avx512 {
    registerwise!(@method [0] mul_sub (b, c) _mm512_fmsub_pd);
    registerwise!(@method [0] neg_mul_add (b, c) _mm512_fnmadd_pd);
}

impl Lanes for Avx2 {
    registerwise! {
        registers [0 1];
        add(b) = _mm256_add_pd;
        sub(b) = _mm256_sub_pd;
        mul(b) = _mm256_mul_pd;
        mul_add(b, c) = _mm256_fmadd_pd;
    }
    #[inline(always)]
    fn splat(value: f64) -> Self {
        unsafe { Self(_mm256_set1_pd(value), _mm256_set1_pd(value)) }
    }
    #[inline(always)]
    fn if_positive(self, yes: Self, no: Self) -> Self {
        unsafe {
            let zero = _mm256_setzero_pd();
            let (low, high) = (_mm256_cmp_pd::<_CMP_GT_OQ>(self.0, zero), _mm256_cmp_pd::<_CMP_GT_OQ>(self.1, zero));
            Self(_mm256_blendv_pd(no.0, yes.0, low), _mm256_blendv_pd(no.1, yes.1, high))
        }
    }
    #[inline(always)]
    fn moved_up(self, below: Self) -> Self {
        unsafe {
            let (low, high) =
                (_mm256_permute2f128_pd::<0x21>(below.1, self.0), _mm256_permute2f128_pd::<0x21>(self.0, self.1));
            Self(_mm256_shuffle_pd::<0b0101>(low, self.0), _mm256_shuffle_pd::<0b0101>(high, self.1))
        }
    }
    #[inline(always)]
    fn transpose(r: [Self; LANES]) -> [Self; LANES] {
        let top_left = transpose_quarter([r[0].0, r[1].0, r[2].0, r[3].0]);
        let top_right = transpose_quarter([r[0].1, r[1].1, r[2].1, r[3].1]);
        let bottom_left = transpose_quarter([r[4].0, r[5].0, r[6].0, r[7].0]);
        let bottom_right = transpose_quarter([r[4].1, r[5].1, r[6].1, r[7].1]);
        let mut columns = r;
        for i in 0..4 {
            columns[i] = Self(top_left[i], bottom_left[i]);
            columns[i + 4] = Self(top_right[i], bottom_right[i]);
        }
        columns
    }
}

impl Lanes for Avx512 {
    registerwise! {
        registers [0];
        add(b) = _mm512_add_pd;
        sub(b) = _mm512_sub_pd;
        mul(b) = _mm512_mul_pd;
        mul_add(b, c) = _mm512_fmadd_pd;
    }
    #[inline(always)]
    fn splat(value: f64) -> Self {
        unsafe { Self(_mm512_set1_pd(value)) }
    }
    #[inline(always)]
    fn if_positive(self, yes: Self, no: Self) -> Self {
        unsafe {
            Self(_mm512_mask_blend_pd(_mm512_cmp_pd_mask::<_CMP_GT_OQ>(self.0, _mm512_setzero_pd()), no.0, yes.0))
        }
    }
    #[inline(always)]
    fn moved_up(self, below: Self) -> Self {
        unsafe {
            Self(_mm512_castsi512_pd(_mm512_alignr_epi64::<7>(
                _mm512_castpd_si512(self.0),
                _mm512_castpd_si512(below.0),
            )))
        }
    }
    #[inline(always)]
    fn transpose(mut r: [Self; LANES]) -> [Self; LANES] {
        unsafe {
            for i in [0, 2, 4, 6] {
                (r[i].0, r[i + 1].0) = (_mm512_unpacklo_pd(r[i].0, r[i + 1].0), _mm512_unpackhi_pd(r[i].0, r[i + 1].0));
            }
            for (i, j) in [(0, 2), (1, 3), (4, 6), (5, 7), (0, 4), (1, 5), (2, 6), (3, 7)] {
                (r[i].0, r[j].0) =
                    (_mm512_shuffle_f64x2::<0x88>(r[i].0, r[j].0), _mm512_shuffle_f64x2::<0xdd>(r[i].0, r[j].0));
            }
        }
        r
    }
}
