//! Long numbers into a transform and out of it. Each way is a matrix product on 40-bit pieces, eight numbers at a time.

use super::buffer::Buffer;
use super::tables::{TransformPrime, prime};
use super::{Products, Reader, Spectrum, Transform, butterflies};
use crate::arith::numbers::*;
use crate::arith::radix::{self, PIECE_BITS};
use crate::arith::simd::{Block, Kernel, LANES, LaneModulus, Lanes, ROUNDER, dot};
use std::ops::Range;

/// The matrices grow with the square of the length, and the sums of [`dot::exact`] must stay within their bounds.
pub const LONGEST_BITS: u64 = 4224;
const PIECE_MASK: u64 = (1 << PIECE_BITS) - 1;
/// From here to twice this, the doubles are the integers, and their bits count up with them.
const LEAST_WHOLE: f64 = (1u64 << 52) as f64;

pub fn pieces(bits: u64) -> usize {
    bits.div_ceil(PIECE_BITS) as usize
}

/// What each digit of a convolution weighs modulo a number, as a row for each piece.
#[derive(Clone, Debug)]
pub struct Weights(Vec<f64>);

impl Weights {
    /// Each weight is multiplied by `factor`.
    pub fn new(transform: &Transform, factor: &Natural, modulus: &Natural) -> Self {
        let whole = transform.primes().map(Natural::from).product::<Natural>() * factor;
        let cofactors = transform.primes().map(|p| (&whole).div_exact(Natural::from(p)) % modulus);
        let weights: Vec<Natural> = cofactors.chain([(modulus - &whole % modulus) % modulus]).collect();
        let cut: Vec<Vec<f64>> =
            weights.iter().map(|weight| radix::pieces(weight.as_limbs_asc()).flatten().collect()).collect();
        let row = |place: usize| cut.iter().map(move |pieces| pieces.get(place).copied().unwrap_or(0.0));
        Self((0..pieces(modulus.significant_bits())).flat_map(row).collect())
    }
}

impl Transform {
    /// Transforms at most `size` numbers of up to [`LONGEST_BITS`].
    pub fn forward_long(&self, numbers: &[Natural]) -> Spectrum {
        let count = pieces(numbers.iter().map(|n| n.significant_bits()).max().unwrap_or(0)).max(1);
        let mut pieces = Buffer::new(numbers.len().div_ceil(LANES) * count);
        for (numbers, blocks) in numbers.chunks(LANES).zip(pieces.chunks_exact_mut(count)) {
            blocks.fill(Block::default());
            for (lane, number) in numbers.iter().enumerate() {
                for (blocks, pieces) in blocks.chunks_mut(LANES).zip(radix::pieces(number.as_limbs_asc())) {
                    blocks.iter_mut().zip(pieces).for_each(|(block, piece)| block.0[lane] = piece);
                }
            }
        }
        Spectrum(self.rows(|i, row| self.level.run(Forward { prime: prime(i), pieces: &pieces, count, row })))
    }

    /// A range of the coefficients of a convolution. Each is the weighted sum of its digits, which is below 2^58 times the
    /// modulus, and `reduce` gets its limbs, with at least two more than the modulus has.
    pub fn backward_long(
        &self,
        products: Products<'_>,
        range: Range<usize>,
        weights: &Weights,
        reduce: impl Fn(&mut [u64]) -> Natural,
    ) -> Vec<Natural> {
        let count = weights.0.len() / (self.primes + 1);
        let sum = Sum {
            weights: &weights.0,
            digits: Buffer::new(self.primes + 1),
            columns: vec![[Block::default(); 2]; count],
            limbs: vec![0; (count * PIECE_BITS as usize).div_ceil(64) + 2],
            reduce,
            sums: Vec::with_capacity(range.len()),
        };
        self.backward(products, range, sum).sums
    }
}

/// Reduces the pieces modulo one prime, and transforms them.
struct Forward<'a> {
    prime: &'a TransformPrime,
    pieces: &'a [Block],
    count: usize,
    row: &'a mut [Block],
}

impl Kernel for Forward<'_> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (m, weights) = (LaneModulus::<V>::splat(self.prime.value), self.prime.long_weights());
        let (used, rest) = self.row.split_at_mut(self.pieces.len() / self.count);
        for (block, pieces) in used.iter_mut().zip(self.pieces.chunks_exact(self.count)) {
            let [high, low] = dot::exact::<V>(pieces, weights);
            *block = m.reduce(m.mul(high, V::splat(dot::UNIT)).add(low)).store();
        }
        rest.fill(Block::default());
        butterflies::forward(m, self.row, self.prime);
    }
}

struct Sum<'a, F> {
    weights: &'a [f64],
    digits: Buffer,
    /// For each piece, the two parts of its sum.
    columns: Vec<[Block; 2]>,
    limbs: Vec<u64>,
    reduce: F,
    sums: Vec<Natural>,
}

impl<F: Fn(&mut [u64]) -> Natural> Sum<'_, F> {
    /// Carries from column to column.
    fn finish(&mut self, lane: usize) {
        let (mut carry, mut waiting, mut waiting_bits, mut written) = (0i128, 0u128, 0, 0);
        for [high, low] in &self.columns {
            let above = |block: &Block, offset: f64| {
                i128::from(block.0[lane % LANES].to_bits() as i64 - offset.to_bits() as i64)
            };
            carry += (above(high, LEAST_WHOLE) << dot::LOW_BITS) + above(low, ROUNDER);
            waiting |= u128::from(carry as u64 & PIECE_MASK) << (waiting_bits % 64);
            (carry, waiting_bits) = (carry >> PIECE_BITS, waiting_bits + PIECE_BITS);
            if waiting_bits >= 64 {
                self.limbs[written] = waiting as u64;
                (waiting, waiting_bits, written) = (waiting >> 64, waiting_bits - 64, written + 1);
            }
        }
        waiting |= (carry as u128) << waiting_bits;
        for limb in &mut self.limbs[written..] {
            (*limb, waiting) = (waiting as u64, waiting >> 64);
        }
        self.sums.push((self.reduce)(&mut self.limbs));
    }
}

impl<F: Fn(&mut [u64]) -> Natural> Reader for Sum<'_, F> {
    #[inline(always)]
    fn read<V: Lanes>(&mut self, digits: &[Block], lanes: Range<usize>) {
        for (plain, digit) in self.digits.iter_mut().zip(digits) {
            *plain = V::load(digit).sub(V::splat(ROUNDER)).store();
        }
        for (column, weights) in self.columns.iter_mut().zip(self.weights.chunks_exact(digits.len())) {
            let [high, low] = dot::exact::<V>(&self.digits, weights);
            // After this carry both parts are short enough to be read from the bits of a double.
            let rounder = V::splat(ROUNDER);
            let carry = low.mul(V::splat(dot::UNIT.recip())).add(rounder).sub(rounder);
            let low = carry.mul_add(V::splat(-dot::UNIT), low);
            *column = [high.add(carry).add(V::splat(LEAST_WHOLE)).store(), low.add(rounder).store()];
        }
        for lane in lanes.rev() {
            self.finish(lane);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::arith::simd::Level;

    #[test]
    fn long_convolutions_are_exact_at_every_level() {
        let mut random = Random::new(5);
        for bits in [41, 640, 1279, LONGEST_BITS] {
            let modulus = (Natural::ONE << bits) - Natural::ONE;
            let largest = vec![&modulus - Natural::ONE; 64];
            let mixed: Vec<Natural> = (0..61).map(|_| random.natural_below(&modulus)).collect();
            for (level, a) in Level::available().into_iter().flat_map(|level| [(level, &largest), (level, &mixed)]) {
                let transform = Transform::new(64, bits).at_level(level);
                let (spectrum, weights) =
                    (transform.forward_long(a), Weights::new(&transform, &Natural::ONE, &modulus));
                let reduce = |limbs: &mut [u64]| Natural::from_limbs_asc(limbs) % &modulus;
                let found = transform.backward_long(Products::One([&spectrum; 2]), 0..64, &weights, reduce);
                for k in [0, 1, 37, 63] {
                    let terms = (0..a.len()).filter_map(|i| Some(&a[i] * a.get((64 + k - i) % 64)?));
                    assert_eq!(found[k], terms.sum::<Natural>() % &modulus, "{bits} bits at {level:?}");
                }
            }
        }
    }
}
