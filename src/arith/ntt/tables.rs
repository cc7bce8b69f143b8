//! The transform primes and their roots of unity, made on first use.

use super::long;
use crate::arith::integer::is_word_prime;
use crate::arith::numbers::*;
use crate::arith::radix;
use crate::arith::simd::{Block, Kernel, LANES, LaneModulus, Lanes, Level};
use malachite_base::num::arithmetic::traits::ModMulPrecomputed;
use std::array::from_fn;
use std::sync::OnceLock;

/// Each prime lies just below 2^PRIME_BITS, which leaves three spare bits in a double.
pub const PRIME_BITS: u64 = 49;
/// Enough for products of 512-bit coefficients.
pub const FEW_PRIMES: usize = 23;
/// Enough for those of [`LONGEST_BITS`](super::long::LONGEST_BITS).
pub const MOST_PRIMES: usize = 176;
/// Each prime is 1 mod 3·2^LARGEST_LOG_SIZE.
pub const LARGEST_LOG_SIZE: usize = 26;
/// Coefficients enter a transform in pieces of this many bits.
pub const PIECE_BITS: usize = 48;
pub const MOST_PIECES: usize = 11;

/// For eight blocks j, one to a lane: w[j], w[2j], w[2j + 1], w[4j], …, w[4j + 3].
type Tile = [Block; 7];
/// The stride and the offset of each of those.
const TILE: [(usize, usize); 7] = [(1, 0), (2, 0), (2, 1), (4, 0), (4, 1), (4, 2), (4, 3)];

/// Block j of any level splits x^2m − w[j]² into x^m − w[j] and x^m + w[j], its blocks 2j and 2j + 1.
/// If i and j share no bit, w[i + j] = w[i]·w[j].
pub struct TransformPrime {
    pub value: u64,
    /// 2^(PIECE_BITS·i) for each piece i.
    pub piece_weights: [f64; MOST_PIECES],
    /// The same for the pieces of a long number.
    long_weights: OnceLock<Vec<f64>>,
    /// 1, ω and ω².
    pub cube_roots: [f64; 3],
    /// ω^i and ω^2i for the places i of three blocks, after which they repeat.
    pub twists: [[Block; 2]; 3],
    field: Field,
    /// w[2^k] for each k.
    steps: [u64; LARGEST_LOG_SIZE - 1],
    /// By the logarithm of a transform's length.
    twiddles: [OnceLock<Vec<f64>>; LARGEST_LOG_SIZE],
    /// By the number of bits in a tile's number, so that all lengths share them.
    tiles: [OnceLock<Vec<Tile>>; LARGEST_LOG_SIZE],
    /// By the number of primes in use: the inverse of the product of the others.
    cofactor_inverses: [OnceLock<u64>; MOST_PRIMES + 1],
}

/// The little arithmetic that filling the tables takes, on least non-negative residues.
struct Field {
    p: u64,
    reciprocal: u64,
}

impl Field {
    fn new(p: u64) -> Self {
        Self { p, reciprocal: u64::precompute_mod_mul_data(&p) }
    }

    fn mul(&self, a: u64, b: u64) -> u64 {
        a.mod_mul_precomputed(b, self.p, &self.reciprocal)
    }

    /// The representative of least size.
    fn lane(&self, a: u64) -> f64 {
        (if a > self.p / 2 { a as i64 - self.p as i64 } else { a as i64 }) as f64
    }
}

pub fn prime(index: usize) -> &'static TransformPrime {
    static PRIMES: [OnceLock<Box<TransformPrime>>; MOST_PRIMES] = [const { OnceLock::new() }; MOST_PRIMES];
    PRIMES[index].get_or_init(|| {
        let (step, above) = (3 << LARGEST_LOG_SIZE, if index == 0 { 1 << PRIME_BITS } else { prime(index - 1).value });
        let mut value = (above - 2) / step * step + 1;
        while !is_word_prime(value) {
            value -= step;
        }
        Box::new(TransformPrime::new(value))
    })
}

impl TransformPrime {
    fn new(value: u64) -> Self {
        let field = Field::new(value);
        let power = |base: u64, exponent: u64| base.mod_pow(exponent, value);
        let is_fit = |&g: &u64| power(g, value / 2) != 1 && power(g, value / 3) != 1;
        let generator = (2..).find(is_fit).unwrap_or(0);
        let cube_roots = [0, 1, 2].map(|i| field.lane(power(generator, value / 3 * i)));
        let twist = |block: usize, times: usize| Block(from_fn(|lane| cube_roots[(block * LANES + lane) * times % 3]));
        let mut steps = [power(generator, value >> LARGEST_LOG_SIZE); _];
        (1..steps.len()).rev().for_each(|k| steps[k - 1] = field.mul(steps[k], steps[k]));
        Self {
            value,
            piece_weights: from_fn(|i| field.lane(power(1 << PIECE_BITS, i as u64))),
            long_weights: OnceLock::new(),
            cube_roots,
            twists: from_fn(|block| [twist(block, 1), twist(block, 2)]),
            field,
            steps,
            twiddles: [const { OnceLock::new() }; _],
            tiles: [const { OnceLock::new() }; _],
            cofactor_inverses: [const { OnceLock::new() }; _],
        }
    }

    pub fn long_weights(&self) -> &[f64] {
        self.long_weights.get_or_init(|| {
            let powers = std::iter::successors(Some(1), |&power| Some(self.field.mul(power, 1 << radix::PIECE_BITS)));
            powers.take(long::pieces(long::LONGEST_BITS)).map(|power| self.field.lane(power)).collect()
        })
    }

    /// The factor that undoes a transform of `size` and prepares the Chinese remainder sum.
    pub fn scale(&self, primes: usize, size: usize) -> f64 {
        let field = &self.field;
        let inverse = self.cofactor_inverses[primes].get_or_init(|| {
            let others = (0..primes).map(|i| prime(i).value).filter(|&q| q != self.value);
            let product = others.fold(1, |product, q| field.mul(product, q % self.value));
            product.mod_inverse(self.value).expect("distinct primes are coprime")
        });
        field.lane(field.mul(*inverse, self.value - (self.value - 1) / size as u64))
    }

    /// w[j] for each j below `count`, which is a power of 2.
    fn roots(&self, count: usize) -> Vec<f64> {
        let mut roots = vec![1];
        for step in &self.steps[..count.ilog2() as usize] {
            (0..roots.len()).for_each(|i| roots.push(self.field.mul(roots[i], *step)));
        }
        roots.into_iter().map(|w| self.field.lane(w)).collect()
    }

    /// The w[j] that the levels above the tiles need, for a length in blocks.
    pub fn twiddles(&self, blocks: usize) -> &[f64] {
        self.twiddles[blocks.ilog2() as usize].get_or_init(|| self.roots(blocks / 2))
    }

    #[inline(always)]
    pub fn tile(&self, number: usize) -> &Tile {
        let bits = (usize::BITS - number.leading_zeros()) as usize;
        let first = (1 << bits) >> 1;
        &self.tiles[bits].get_or_init(|| self.tiles_from(first))[number - first]
    }

    /// The tiles from a power of 2 up to the next, or the first tile alone.
    fn tiles_from(&self, first: usize) -> Vec<Tile> {
        if first == 0 {
            let w = self.roots(4 * LANES);
            return vec![TILE.map(|(stride, offset)| Block(from_fn(|lane| w[stride * lane + offset])))];
        }
        let steps = TILE.map(|(stride, _)| self.field.lane(self.steps[(first * LANES * stride).ilog2() as usize]));
        Level::best().run(LaterTiles { prime: self, first, steps })
    }
}

/// Each tile from `first` on is an earlier one times `steps`.
struct LaterTiles<'a> {
    prime: &'a TransformPrime,
    first: usize,
    steps: [f64; 7],
}

impl Kernel for LaterTiles<'_> {
    type Output = Vec<Tile>;
    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<Tile> {
        let (m, mut tiles) = (LaneModulus::<V>::splat(self.prime.value), Vec::with_capacity(self.first));
        for number in 0..self.first {
            let mut tile = *self.prime.tile(number);
            for (block, step) in tile.iter_mut().zip(self.steps) {
                *block = m.reduce(m.mul(V::load(block), V::splat(step))).store();
            }
            tiles.push(tile);
        }
        tiles
    }
}
