//! A fixed sequence of primes for work modulo eight at once, a prime to a SIMD lane.

use crate::arith::integer::is_word_prime;
use crate::arith::numbers::*;
use crate::arith::ring::{Residues, Ring, Word};
use crate::arith::simd::{Block, LANES, LaneModulus, Lanes};
use std::array::from_fn;
use std::sync::OnceLock;

/// Each prime lies so close below 2^PRIME_BITS that a product of half of them loses less than one bit.
pub const PRIME_BITS: u64 = 47;
/// Each prime is 1 mod 2^LOG_ORDER.
const LOG_ORDER: usize = 22;
pub const MOST_BLOCKS: usize = 160;

/// Eight primes, one to a lane.
pub struct Primes {
    pub fields: [Word; LANES],
    values: Block,
    reciprocals: Block,
    roots: OnceLock<Vec<[Block; 2]>>,
}

pub fn primes(block: usize) -> &'static Primes {
    static BLOCKS: [OnceLock<Box<Primes>>; MOST_BLOCKS] = [const { OnceLock::new() }; _];
    BLOCKS[block].get_or_init(|| {
        let mut value = if block == 0 { (1 << PRIME_BITS) + 1 } else { primes(block - 1).fields[LANES - 1].size() };
        Box::new(Primes::new(from_fn(|_| {
            value -= 1 << LOG_ORDER;
            while !is_word_prime(value) {
                value -= 1 << LOG_ORDER;
            }
            Word::new(value)
        })))
    })
}

/// The field of a lane, counted through all blocks.
pub fn field(lane: usize) -> Word {
    primes(lane / LANES).fields[lane % LANES]
}

impl Primes {
    fn new(fields: [Word; LANES]) -> Self {
        let values = Block(fields.map(|field| field.size() as f64));
        Self { fields, values, reciprocals: Block(values.0.map(f64::recip)), roots: OnceLock::new() }
    }

    /// Roots of unity of order 4, 8, …, 2^LOG_ORDER, each the square of the next, with their inverses.
    pub fn roots(&self) -> &[[Block; 2]] {
        self.roots.get_or_init(|| {
            let mut roots = vec![[Block::default(); 2]; LOG_ORDER - 1];
            for (lane, field) in self.fields.iter().enumerate() {
                let p = field.size();
                let non_square = (2u64..).find(|g| g.jacobi_symbol(p) == -1).unwrap_or(0);
                let root = field.power(field.small(non_square), (p >> LOG_ORDER) as u32);
                for (side, start) in [root, field.inverse(&root)].into_iter().enumerate() {
                    let squares = std::iter::successors(Some(start), |w| Some(field.mul(w, w)));
                    roots.iter_mut().rev().zip(squares).for_each(|(pair, w)| pair[side].0[lane] = field.lane(w));
                }
            }
            roots
        })
    }

    /// The element of a lane's field that a block holds, for a representative below p in size.
    pub fn element(&self, block: &Block, lane: usize) -> u64 {
        self.fields[lane].of_lane(block.0[lane])
    }

    #[inline(always)]
    pub fn modulus<V: Lanes>(&self) -> LaneModulus<V> {
        LaneModulus::new(V::load(&self.values), V::load(&self.reciprocals))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_of_the_primes_lose_less_than_a_bit() {
        let lanes = MOST_BLOCKS * LANES;
        let product: Natural = (lanes / 2..lanes).map(|lane| Natural::from(field(lane).size())).product();
        assert_eq!(product.significant_bits(), PRIME_BITS * lanes as u64 / 2);
    }
}
