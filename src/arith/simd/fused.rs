//! Modular arithmetic by fused multiply-adds, for the processors that have the instruction.

use super::{LaneModulus, Lanes};

/// Lanes whose products with a sum, [`Lanes::mul_add`] among them, round only once.
pub trait Fused: Lanes {
    /// self·b − c
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// c − self·b
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
}

/// a less the multiple of p that is about the nearest.
#[inline(always)]
pub fn remainder<V: Fused>(a: V, m: LaneModulus<V>) -> V {
    let quotient = a.mul_add(m.reciprocal, m.rounder).sub(m.rounder);
    quotient.neg_mul_add(m.p, a)
}

/// The product is high + low exactly: the fused `low` recovers what rounding took from `high`.
#[inline(always)]
pub fn product<V: Fused>(a: V, b: V, m: LaneModulus<V>) -> V {
    let high = a.mul(b);
    let low = a.mul_sub(b, high);
    remainder(high, m).add(low)
}
