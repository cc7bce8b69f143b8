//! Sums of products that are divided only once, on the levels that have a fused multiply-add.
//!
//! As in [`dot`](super::dot), the high part is rounded to a multiple of 2^47, and the low part keeps what that loses.

use super::{LaneModulus, Lanes};

/// It takes up to [`MOST_TERMS`] products. Any of them must add up to less than 2^97.9 in size, and all to less than
/// 2^50.9 times the divisor.
#[derive(Clone, Copy)]
pub struct LazySum<V> {
    high: V,
    low: V,
}

/// Doubles from 2^99 to 2^100 are the multiples of 2^47.
const OFFSET: f64 = (3u128 << 98) as f64;
/// Each adds up to 2^46 to the low part.
pub const MOST_TERMS: usize = 64;

impl<V: Lanes> LazySum<V> {
    /// For a start below 2^50 in size.
    #[inline(always)]
    pub fn new(start: V) -> Self {
        Self { high: V::splat(OFFSET), low: start }
    }

    #[inline(always)]
    pub fn plus(self, a: V, b: V) -> Self {
        let high = a.mul_add(b, self.high);
        Self { high, low: self.low.add(a.mul_add(b, self.high.sub(high))) }
    }

    /// A representative of size at most p/2 + 1. The high part is past 2^53, but its remainder is short and so exact.
    #[inline(always)]
    pub fn total(self, m: LaneModulus<V>) -> V {
        m.reduce(self.rough_total(m))
    }

    /// One that may be larger by the start, and by 2^46 for each term.
    #[inline(always)]
    pub fn rough_total(self, m: LaneModulus<V>) -> V {
        m.reduce(self.high.sub(V::splat(OFFSET))).add(self.low)
    }

    /// The quotient, and such a remainder.
    #[inline(always)]
    pub fn div_rem(self, m: LaneModulus<V>) -> (V, V) {
        let (quotient, rest) = m.div_rem(self.high.sub(V::splat(OFFSET)));
        let (more, rest) = m.div_rem(rest.add(self.low));
        (quotient.add(more), rest)
    }
}

/// Σ scalar·block, as far as both reach, in two halves: each term of one sum would wait for the last.
#[inline(always)]
pub fn interleaved<V: Lanes>(scalars: &[f64], blocks: &[super::Block]) -> [LazySum<V>; 2] {
    let length = scalars.len().min(blocks.len());
    let ((scalars, last), (blocks, last_block)) =
        (scalars[..length].as_chunks::<2>(), blocks[..length].as_chunks::<2>());
    let [mut even, mut odd] = [LazySum::new(V::splat(0.0)); 2];
    for ([s, t], [a, b]) in scalars.iter().zip(blocks) {
        (even, odd) = (even.plus(V::splat(*s), V::load(a)), odd.plus(V::splat(*t), V::load(b)));
    }
    if let ([s], [a]) = (last, last_block) {
        even = even.plus(V::splat(*s), V::load(a));
    }
    [even, odd]
}
