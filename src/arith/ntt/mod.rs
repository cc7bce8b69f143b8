//! Exact cyclic convolution of integer sequences, by transforms modulo several 49-bit primes.
//!
//! A result X is returned as digits y_i and q with X = Σ y_i·M/p_i − q·M, where M is the product
//! of the primes. The caller evaluates that sum in its own ring, so X itself is never formed.

mod backward;
mod buffer;
pub mod butterflies;
mod forward;
pub mod long;
mod tables;

use super::simd::{Block, LANES, Lanes, Level};
use crate::work;
use backward::{Backward, Factors, Read};
use buffer::Buffer;
use forward::{Cut, Forward};
use std::ops::Range;
pub use tables::FEW_PRIMES;
use tables::{PIECE_BITS, PRIME_BITS, prime};

const SMALLEST_SIZE: usize = LANES * LANES;
/// From this many values in all, the primes are shared among threads.
const PARALLEL_VALUES: usize = 1 << 15;

/// A choice of primes and of a length, which is a power of 2 or three times one.
#[derive(Clone, Copy, Debug)]
pub struct Transform {
    size: usize,
    primes: usize,
    pieces: usize,
    level: Level,
}

/// A sequence's values at the roots of unity, prime after prime.
pub struct Spectrum(Buffer);

#[derive(Clone, Copy)]
pub enum Products<'a> {
    /// a·b
    One([&'a Spectrum; 2]),
    /// a·b + c·d
    Sum([&'a Spectrum; 4]),
    /// a² − x·b², where the sequence x is a single 1
    Norm([&'a Spectrum; 3]),
}

/// What takes the coefficients of a convolution, in ascending order.
pub trait Reader {
    /// Takes those in `lanes`, which ascend from the last lane to the first. There is a block of y_i for
    /// each prime and then one of q, as [`Block::word`] reads them. Each digit is below 2^50.
    fn read<V: Lanes>(&mut self, digits: &[Block], lanes: Range<usize>);
}

impl Transform {
    /// For cyclic products of length at least `length`, of numbers below 2^`bits`.
    pub fn new(length: usize, bits: u64) -> Self {
        let power = |length: usize| length.next_power_of_two().max(SMALLEST_SIZE);
        let size = power(length).min(3 * power(length.div_ceil(3)));
        // Two products of `size` terms each, and |X| < M/4 so that rounding finds q.
        let needed = 2 * bits + u64::from(power(length).ilog2()) + 4;
        Self {
            size,
            primes: needed.div_ceil(PRIME_BITS) as usize,
            pieces: (bits as usize).div_ceil(PIECE_BITS),
            level: Level::best(),
        }
    }

    #[cfg(any(test, feature = "unstable-internals"))]
    pub fn at_level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn primes(&self) -> impl ExactSizeIterator<Item = u64> + Clone + use<> {
        (0..self.primes).map(|i| prime(i).value)
    }

    /// A row of blocks for each prime, which `fill` must overwrite.
    fn rows(&self, fill: impl Fn(usize, &mut [Block]) + Sync + Send) -> Buffer {
        let mut blocks = Buffer::new(self.primes * self.size / LANES);
        let rows = blocks.chunks_exact_mut(self.size / LANES).enumerate();
        work::map(self.size * self.primes >= PARALLEL_VALUES, rows, |(i, row)| fill(i, row));
        blocks
    }

    /// Transforms at most `size` numbers of N limbs each, with N up to 8.
    pub fn forward<const N: usize>(&self, numbers: &[[u64; N]]) -> Spectrum {
        let pieces = self.cut(numbers);
        Spectrum(self.rows(|index, row| self.forward_row(index, &pieces, row)))
    }

    fn cut<const N: usize>(&self, numbers: &[[u64; N]]) -> Buffer {
        let mut pieces = Buffer::new(numbers.len().div_ceil(LANES) * self.pieces);
        self.level.run(Cut { numbers, count: self.pieces, pieces: &mut pieces });
        pieces
    }

    fn forward_row(&self, index: usize, pieces: &[Block], row: &mut [Block]) {
        self.level.run(Forward { prime: prime(index), pieces, count: self.pieces, row });
    }

    /// Gives `reader` a range of the convolution of two sequences of words. It keeps no spectrum, but goes prime by
    /// prime in place, which takes a third of the memory.
    pub fn convolve<R: Reader>(&self, a: &[u64], b: &[u64], range: Range<usize>, reader: R) -> R {
        let left = self.cut(a.as_chunks::<1>().0);
        let right = (!std::ptr::eq(a, b)).then(|| self.cut(b.as_chunks::<1>().0));
        let rows = self.rows(|index, row| {
            self.forward_row(index, &left, row);
            let other = right.as_ref().map(|right| {
                let mut other = Buffer::new(row.len());
                self.forward_row(index, right, &mut other);
                other
            });
            self.level.run(Backward { index, factors: Factors::RowTimes(other.as_deref()), row });
        });
        self.read(&rows, range, reader)
    }

    /// The spectrum of the sequence 0, 1.
    pub fn forward_x(&self) -> Spectrum {
        Self { pieces: 1, ..*self }.forward(&[[0], [1]])
    }

    /// Gives `reader` a range of the coefficients of the cyclic convolution that `products` describes.
    pub fn backward<R: Reader>(&self, products: Products<'_>, range: Range<usize>, reader: R) -> R {
        let rows = self.rows(|index, row| self.level.run(Backward { index, factors: Factors::Spectra(products), row }));
        self.read(&rows, range, reader)
    }

    fn read<R: Reader>(&self, rows: &[Block], range: Range<usize>, mut reader: R) -> R {
        self.level.run(Read { rows, primes: self.primes, range, reader: &mut reader });
        reader
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::numbers::*;
    use crate::arith::random::Random;

    /// The digits of each coefficient.
    impl Reader for Vec<Vec<u64>> {
        fn read<V: Lanes>(&mut self, digits: &[Block], lanes: Range<usize>) {
            self.extend(lanes.rev().map(|lane| digits.iter().map(|block| block.word(lane)).collect()));
        }
    }

    fn check<const N: usize>(size: usize, mut limb: impl FnMut() -> u64) {
        let mut sequence = || -> Vec<[u64; N]> { (0..size).map(|_| std::array::from_fn(|_| limb())).collect() };
        let (a, b) = (sequence(), sequence());
        let number = |limbs: &[u64; N]| Integer::from(Natural::from_limbs_asc(limbs));
        let cyclic = |a: &[[u64; N]], b: &[[u64; N]], k: usize| {
            (0..size).map(|i| number(&a[i]) * number(&b[(size + k - i) % size])).sum::<Integer>()
        };
        let places = [0, 1, 9, size / 2 + 3, size - 1];
        let expected = places.map(|k| (cyclic(&a, &b, k), cyclic(&a, &a, k) - cyclic(&b, &b, k + size - 1)));
        for level in Level::available() {
            let transform = Transform::new(size, 64 * N as u64).at_level(level);
            assert_eq!(transform.size(), size);
            let whole: Integer = transform.primes().map(Integer::from).product();
            let value = |digits: &[u64]| {
                let terms = transform.primes().zip(digits).map(|(p, &y)| &whole / Integer::from(p) * Integer::from(y));
                terms.sum::<Integer>() - &whole * Integer::from(digits[transform.primes])
            };
            let (left, right, x) = (transform.forward(&a), transform.forward(&b), transform.forward_x());
            let [products, sums, norms] = [
                Products::One([&left, &right]),
                Products::Sum([&left, &right, &right, &left]),
                Products::Norm([&left, &right, &x]),
            ]
            .map(|products| transform.backward(products, 0..size, Vec::new()));
            for (k, (product, norm)) in places.into_iter().zip(&expected) {
                let found = [&products, &sums, &norms].map(|digits| value(&digits[k]));
                assert_eq!(found, [product.clone(), product << 1u32, norm.clone()], "{level:?} at size {size}");
            }
            assert_eq!(transform.backward(Products::One([&left, &right]), 3..21, Vec::new()), products[3..21]);
        }
    }

    #[test]
    fn convolutions_are_exact_at_every_level_and_size() {
        let mut random = Random::new(1);
        for size in (6..=15).map(|log| 1 << log).chain((6..=13).map(|log| 3 << log)) {
            check::<1>(size, || random.word());
            check::<1>(size, || u64::MAX);
        }
        check::<4>(384, || random.word());
        check::<8>(128, || random.word());
        check::<8>(192, || u64::MAX);
    }
}
