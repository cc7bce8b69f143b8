//! The inner loops of a word ring, eight residues at a time, for a modulus that a SIMD lane holds.

use crate::arith::ntt::Reader;
use crate::arith::simd::{Block, Kernel, LANES, LaneModulus, Lanes, ROUNDER};
use std::ops::Range;

/// Lanes take the moduli below this.
pub const LANE_BOUND: u64 = 1 << 49;

/// a[i] ← r·a[i] + s·b[i] + t·c[i] on the whole blocks. It gives the number of places done.
pub struct Combine<'a> {
    pub m: u64,
    pub a: &'a mut [u64],
    pub b: &'a [u64],
    pub c: &'a [u64],
    pub scalars: [f64; 3],
}

impl Kernel for Combine<'_> {
    type Output = usize;
    #[inline(always)]
    fn run<V: Lanes>(self) -> usize {
        let (m, [r, s, t]) = (LaneModulus::<V>::splat(self.m), self.scalars);
        for ((a, b), c) in self.a.as_chunks_mut().0.iter_mut().zip(self.b.as_chunks().0).zip(self.c.as_chunks().0) {
            let sum = m.mul(V::from_words(a), V::splat(r)).add(m.mul(V::from_words(b), V::splat(s)));
            let sum = m.words(sum.add(m.mul(V::from_words(c), V::splat(t))));
            for (lane, a) in a.iter_mut().enumerate() {
                *a = sum.word(lane);
            }
        }
        self.a.len() / LANES * LANES
    }
}

/// Sums the digits of a convolution.
pub struct LaneSum {
    pub m: u64,
    pub weights: Vec<f64>,
    pub sums: Vec<u64>,
}

impl Reader for LaneSum {
    #[inline(always)]
    fn read<V: Lanes>(&mut self, digits: &[Block], lanes: Range<usize>) {
        let (m, mut sum) = (LaneModulus::<V>::splat(self.m), V::splat(0.0));
        for (digit, &weight) in digits.iter().zip(&self.weights) {
            sum = sum.add(m.mul(V::load(digit).sub(V::splat(ROUNDER)), V::splat(weight)));
        }
        let (sum, mut words) = (m.words(sum), [0; LANES]);
        for (i, word) in words.iter_mut().enumerate() {
            *word = sum.word(LANES - 1 - i);
        }
        match lanes.len() {
            LANES => self.sums.extend_from_slice(&words),
            _ => self.sums.extend_from_slice(&words[LANES - lanes.end..LANES - lanes.start]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::ntt::{Products, Transform};
    use crate::arith::random::Random;
    use crate::arith::simd::Level;

    #[test]
    fn lanes_agree_with_wide_integers_at_every_level() {
        let mut random = Random::new(12);
        for m in [2, 3, 1 << 20, 1_000_000_007, LANE_BOUND - 1] {
            let [a, b, c] =
                [0; 3].map(|_| (0..64).map(|i| if i < 9 { m - 1 } else { random.below(m) }).collect::<Vec<u64>>());
            let (wide, half) = (i128::from(m), (m / 2) as f64);
            for level in Level::available() {
                let mut combined = a.clone();
                assert_eq!(level.run(Combine { m, a: &mut combined, b: &b, c: &c, scalars: [half, -half, 1.0] }), 64);
                let plain = |i: usize| (i128::from(a[i]) - i128::from(b[i])) * (wide / 2) + i128::from(c[i]);
                assert!((0..64).all(|i| i128::from(combined[i]) == plain(i).rem_euclid(wide)), "{m} at {level:?}");

                let transform = Transform::new(64, 49).at_level(level);
                let without = |skipped: usize| {
                    let others = transform.primes().enumerate().filter(|(i, _)| *i != skipped);
                    others.fold(1, |product, (_, p)| product * i128::from(p) % wide)
                };
                let weights = (0..3).map(without).chain([wide - without(3)]);
                let weights = weights.map(|w| (if 2 * w > wide { w - wide } else { w }) as f64).collect();
                let [left, right] = [&a, &b].map(|f| transform.forward(f.as_chunks::<1>().0));
                let sums = transform
                    .backward(Products::One([&left, &right]), 0..64, LaneSum { m, weights, sums: Vec::new() })
                    .sums;
                let cyclic =
                    |k: usize| (0..64).map(|i| i128::from(a[i]) * i128::from(b[(64 + k - i) % 64])).sum::<i128>();
                assert!((0..64).all(|k| i128::from(sums[k]) == cyclic(k) % wide), "{m} at {level:?}");
            }
        }
    }
}
