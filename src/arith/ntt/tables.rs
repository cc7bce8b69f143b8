//! The transform primes and their roots of unity, made on first use.

use crate::arith::prime::is_word_prime;
use crate::arith::ring::{Residues, Ring, Word};
use crate::arith::simd::{Block, LANES};
use std::sync::OnceLock;

/// Each prime lies just below 2^PRIME_BITS, which leaves three spare bits in a double.
pub const PRIME_BITS: u64 = 49;
/// Enough for products of 512-bit coefficients.
pub const MOST_PRIMES: usize = 23;
/// Each prime is 1 mod 2^LARGEST_LOG_SIZE.
pub const LARGEST_LOG_SIZE: usize = 26;
/// Coefficients enter a transform in pieces of this many bits.
pub const PIECE_BITS: usize = 48;
pub const MOST_PIECES: usize = 11;

pub struct TransformPrime {
    pub value: u64,
    /// 2^(PIECE_BITS·i) for each piece i.
    pub piece_weights: [f64; MOST_PIECES],
    ring: Word,
    /// Of order 2^LARGEST_LOG_SIZE.
    root: u64,
    twiddles: [OnceLock<Twiddles>; LARGEST_LOG_SIZE + 1],
    /// By the number of primes in use: the inverse of the product of the others.
    cofactor_inverses: [OnceLock<u64>; MOST_PRIMES + 1],
}

/// Block j of any level splits x^2m − w[j]² into x^m − w[j] and x^m + w[j], its blocks 2j and 2j + 1.
pub struct Twiddles {
    pub plain: Vec<f64>,
    /// For eight blocks j, one to a lane: w[j], w[2j], w[2j + 1], w[4j], …, w[4j + 3].
    pub tiles: Vec<[Block; 7]>,
}

pub fn prime(index: usize) -> &'static TransformPrime {
    static PRIMES: [OnceLock<TransformPrime>; MOST_PRIMES] = [const { OnceLock::new() }; MOST_PRIMES];
    PRIMES[index].get_or_init(|| {
        let mut value = if index == 0 { (1 << PRIME_BITS) + 1 } else { prime(index - 1).value };
        loop {
            value -= 1 << LARGEST_LOG_SIZE;
            if is_word_prime(value) {
                return TransformPrime::new(value);
            }
        }
    })
}

fn signed(ring: &Word, element: u64) -> f64 {
    let (residue, p) = (ring.word(element) as i64, ring.size() as i64);
    (if residue > p / 2 { residue - p } else { residue }) as f64
}

impl TransformPrime {
    fn new(value: u64) -> Self {
        let ring = Word::new(value);
        let power = |base: u64, exponent: u64| ring.pow(&ring.small(base), &exponent.into());
        let non_square = (2..).find(|&g| power(g, value / 2) != ring.one()).unwrap_or(0);
        Self {
            value,
            piece_weights: std::array::from_fn(|i| signed(&ring, power(1 << PIECE_BITS, i as u64))),
            root: power(non_square, value >> LARGEST_LOG_SIZE),
            ring,
            twiddles: [const { OnceLock::new() }; _],
            cofactor_inverses: [const { OnceLock::new() }; _],
        }
    }

    /// The factor that undoes a transform of `size` and prepares the Chinese remainder sum.
    pub fn scale(&self, primes: usize, size: usize) -> f64 {
        let ring = &self.ring;
        let inverse = self.cofactor_inverses[primes].get_or_init(|| {
            let others = (0..primes).map(|i| prime(i).value).filter(|&q| q != self.value);
            ring.inverse(&others.fold(ring.one(), |product, q| ring.mul(&product, &ring.small(q))))
        });
        signed(ring, ring.mul(inverse, &ring.small(self.value - (self.value - 1) / size as u64)))
    }

    pub fn twiddles(&self, size: usize) -> &Twiddles {
        self.twiddles[size.ilog2() as usize].get_or_init(|| {
            let ring = &self.ring;
            let mut roots = Vec::with_capacity(size / 2);
            roots.push(ring.one());
            while roots.len() < size / 2 {
                let step = ring.pow(&self.root, &((1u64 << LARGEST_LOG_SIZE) / (4 * roots.len() as u64)).into());
                for i in 0..roots.len() {
                    roots.push(ring.mul(&roots[i], &step));
                }
            }
            let mut plain: Vec<f64> = roots.into_iter().map(|w| signed(ring, w)).collect();
            let tile = |first: usize| {
                [(1, 0), (2, 0), (2, 1), (4, 0), (4, 1), (4, 2), (4, 3)]
                    .map(|(stride, offset)| Block(std::array::from_fn(|lane| plain[stride * (first + lane) + offset])))
            };
            let tiles = (0..size / LANES).step_by(LANES).map(tile).collect();
            plain.truncate(size / LANES / 2);
            plain.shrink_to_fit();
            Twiddles { plain, tiles }
        })
    }
}
