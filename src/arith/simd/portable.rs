//! Lanes in plain Rust, for every processor.
//!
//! Where the processor has no fused multiply-add, `f64::mul_add` calls a library routine that is slow, and
//! on some systems wrong. There the doubles only estimate a quotient, and the remainder is found in integers.

use super::fused::{self, Fused};
use super::{Block, LANES, LaneModulus, Lanes};
use std::array::from_fn;

/// Whether `f64::mul_add` is one instruction on every processor of this target.
pub const TARGET_FUSES: bool =
    cfg!(any(target_feature = "fma", target_arch = "aarch64", target_arch = "powerpc64", target_arch = "s390x"));

/// Unless they `FUSE`, these lanes never call `f64::mul_add`.
#[derive(Clone, Copy)]
pub struct Portable<const FUSE: bool>([f64; LANES]);

impl<const FUSE: bool> Portable<FUSE> {
    #[inline(always)]
    fn each(lane: impl Fn(usize) -> f64) -> Self {
        Self(from_fn(lane))
    }

    #[inline(always)]
    fn fused(self) -> Portable<true> {
        Portable(self.0)
    }
}

impl<const FUSE: bool> LaneModulus<Portable<FUSE>> {
    #[inline(always)]
    fn fused(self) -> LaneModulus<Portable<true>> {
        LaneModulus::new(self.p.fused(), self.reciprocal.fused())
    }
}

/// The representative of a·b mod p of size at most p/2, for |a·b|/p < 2^51.
///
/// Three roundings put the estimate within 3/4 of a·b/p, so the whole quotient is within 5/4 of it. The
/// remainder then fits a word, wrapping products find it, and one correction is enough.
#[inline(always)]
fn product_in_integers(a: f64, b: f64, p: f64, reciprocal: f64) -> f64 {
    use super::ROUNDER;
    let quotient = (a * b * reciprocal + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
    let p = p as i64;
    let rest = (a as i64).wrapping_mul(b as i64).wrapping_sub(quotient.wrapping_mul(p));
    (rest - p * (i64::from(2 * rest > p) - i64::from(2 * rest < -p))) as f64
}

impl<const FUSE: bool> Lanes for Portable<FUSE> {
    const FUSES: bool = FUSE;

    #[inline(always)]
    fn load(from: &Block) -> Self {
        Self(from.0)
    }
    #[inline(always)]
    fn store(self) -> Block {
        Block(self.0)
    }
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::each(|i| self.0[i] + other.0[i])
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::each(|i| self.0[i] - other.0[i])
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::each(|i| self.0[i] * other.0[i])
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        if FUSE { Self::each(|i| self.0[i].mul_add(b.0[i], c.0[i])) } else { self.mul(b).add(c) }
    }
    #[inline(always)]
    fn remainder(self, m: LaneModulus<Self>) -> Self {
        if FUSE { Self(fused::remainder(self.fused(), m.fused()).0) } else { self.product(Self::splat(1.0), m) }
    }
    #[inline(always)]
    fn product(self, b: Self, m: LaneModulus<Self>) -> Self {
        if FUSE { Self(fused::product(self.fused(), b.fused(), m.fused()).0) } else { in_integers(self, b, m) }
    }
    #[inline(always)]
    fn if_positive(self, yes: Self, no: Self) -> Self {
        Self::each(|i| if self.0[i] > 0.0 { yes.0[i] } else { no.0[i] })
    }
    #[inline(always)]
    fn moved_up(self, below: Self) -> Self {
        Self::each(|lane| if lane == 0 { below.0[LANES - 1] } else { self.0[lane - 1] })
    }
    #[inline(always)]
    fn transpose(rows: [Self; LANES]) -> [Self; LANES] {
        from_fn(|column| Self::each(|row| rows[row].0[column]))
    }
}

/// It needs no special instructions, and is too long to copy into every kernel.
#[inline(never)]
fn in_integers<const FUSE: bool>(
    a: Portable<FUSE>,
    b: Portable<FUSE>,
    m: LaneModulus<Portable<FUSE>>,
) -> Portable<FUSE> {
    Portable::each(|i| product_in_integers(a.0[i], b.0[i], m.p.0[i], m.reciprocal.0[i]))
}

impl Fused for Portable<true> {
    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        Self::each(|i| self.0[i].mul_add(b.0[i], -c.0[i]))
    }
    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        Self::each(|i| (-self.0[i]).mul_add(b.0[i], c.0[i]))
    }
}
