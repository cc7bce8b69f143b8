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
