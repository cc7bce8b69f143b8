//! From integers to their spectrum.

use super::butterflies;
use super::tables::{PIECE_BITS, TransformPrime};
use crate::arith::simd::{Block, Kernel, LANES, LaneModulus, Lanes};

/// Cuts numbers into pieces: for each eight numbers, a block of each piece.
pub struct Cut<'a, const N: usize> {
    pub numbers: &'a [[u64; N]],
    pub count: usize,
    pub pieces: &'a mut [Block],
}

impl<const N: usize> Kernel for Cut<'_, N> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (whole, rest) = self.numbers.as_chunks::<LANES>();
        let mut padded = [[0; N]; LANES];
        padded[..rest.len()].copy_from_slice(rest);
        for (numbers, pieces) in whole.iter().chain([&padded]).zip(self.pieces.chunks_exact_mut(self.count)) {
            for (i, piece) in pieces.iter_mut().enumerate().take((64 * N).div_ceil(PIECE_BITS)) {
                let (limb, shift) = (i * PIECE_BITS / 64, i * PIECE_BITS % 64);
                let mut words = [0; LANES];
                for (word, number) in words.iter_mut().zip(numbers) {
                    let next = if limb + 1 < N { number[limb + 1] << 1 << (63 - shift) } else { 0 };
                    *word = (number[limb] >> shift | next) & ((1 << PIECE_BITS) - 1);
                }
                *piece = V::from_words(&words).store();
            }
        }
    }
}

/// Reduces the pieces modulo one prime, and transforms them.
pub struct Forward<'a> {
    pub prime: &'a TransformPrime,
    pub pieces: &'a [Block],
    pub count: usize,
    pub row: &'a mut [Block],
}

impl Kernel for Forward<'_> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let m = LaneModulus::<V>::splat(self.prime.value);
        let (used, rest) = self.row.split_at_mut(self.pieces.len() / self.count);
        for (block, pieces) in used.iter_mut().zip(self.pieces.chunks_exact(self.count)) {
            let mut sum = V::load(&pieces[0]);
            for (piece, &weight) in pieces.iter().zip(&self.prime.piece_weights).skip(1) {
                sum = sum.add(m.mul(V::load(piece), V::splat(weight)));
            }
            *block = if self.count > 2 { m.reduce(sum) } else { sum }.store();
        }
        rest.fill(Block::default());
        butterflies::forward(m, self.row, self.prime);
    }
}
