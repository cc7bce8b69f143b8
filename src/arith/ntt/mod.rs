//! Exact cyclic convolution of integer sequences, by transforms modulo several 49-bit primes.
//!
//! A result X is returned as digits y_i and q with X = Σ y_i·M/p_i − q·M, where M is the product
//! of the primes. The caller evaluates that sum in its own ring, so X itself is never formed.

mod butterflies;
mod tables;

use super::simd::{Block, Kernel, LANES, LaneModulus, Lanes, Level, ROUNDER};
use crate::work;
pub use tables::MOST_PRIMES;
use tables::{PIECE_BITS, PRIME_BITS, TransformPrime, prime};

const SMALLEST_SIZE: usize = LANES * LANES;
/// From this many values in all, the primes are shared among threads.
const PARALLEL_VALUES: usize = 1 << 15;

/// A choice of length and primes.
#[derive(Clone, Copy, Debug)]
pub struct Transform {
    size: usize,
    primes: usize,
    pieces: usize,
    level: Level,
}

/// A sequence's values at the roots of unity, prime after prime. The first half of each prime's
/// values is the spectrum at half the size, so a spectrum also serves smaller transforms.
pub struct Spectrum {
    blocks: Vec<Block>,
    stride: usize,
}

/// One product, or the sum or difference of two.
#[derive(Clone, Copy)]
pub enum Products<'a> {
    One([&'a Spectrum; 2]),
    Sum([&'a Spectrum; 4]),
    Difference([&'a Spectrum; 4]),
}

/// The digits of a convolution: a row for each prime, then a row of q.
pub struct Digits {
    blocks: Vec<Block>,
    size: usize,
}

impl Transform {
    /// For cyclic products of length at least `length`, of numbers below 2^`bits` (512 at most).
    pub fn new(length: usize, bits: u64) -> Self {
        let size = length.next_power_of_two().max(SMALLEST_SIZE);
        // Two products of `size` terms each, and |X| < M/4 so that rounding finds q.
        let needed = 2 * bits + u64::from(size.ilog2()) + 4;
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

    /// The same primes at a length no greater.
    pub fn shortened(self, length: usize) -> Self {
        Self { size: length.next_power_of_two().clamp(SMALLEST_SIZE, self.size), ..self }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn primes(&self) -> impl ExactSizeIterator<Item = u64> + Clone + use<> {
        (0..self.primes).map(|i| prime(i).value)
    }

    /// Runs `task` on each prime's row of blocks.
    fn each_prime(&self, blocks: &mut [Block], task: impl Fn(usize, &mut [Block]) + Sync + Send) {
        let rows = blocks.chunks_exact_mut(self.size / LANES).take(self.primes).enumerate();
        work::map(self.size * self.primes >= PARALLEL_VALUES, rows, |(i, row)| task(i, row));
    }

    /// Transforms at most `size` numbers of N limbs each.
    pub fn forward<const N: usize>(&self, numbers: &[[u64; N]]) -> Spectrum {
        let used = numbers.len().div_ceil(LANES);
        let mut pieces = vec![Block::default(); used * self.pieces];
        let mut blocks = vec![Block::default(); self.primes * self.size / LANES];
        self.level.run(Cut { numbers, count: self.pieces, pieces: &mut pieces });
        self.each_prime(&mut blocks, |i, row| {
            self.level.run(Forward { prime: prime(i), pieces: &pieces, count: self.pieces, row })
        });
        Spectrum { blocks, stride: self.size / LANES }
    }

    /// The cyclic convolution that `products` describes.
    pub fn backward(&self, products: Products<'_>) -> Digits {
        let mut blocks = vec![Block::default(); (self.primes + 1) * self.size / LANES];
        self.each_prime(&mut blocks, |index, row| {
            self.level.run(Backward { index, scale: prime(index).scale(self.primes, self.size), products, row });
        });
        self.level.run(Quotients { blocks: &mut blocks, primes: self.primes });
        Digits { blocks, size: self.size }
    }
}

impl Digits {
    /// Digit `row` of coefficient `index`. Each is below 2^50.
    #[inline(always)]
    pub fn get(&self, row: usize, index: usize) -> u64 {
        let place = row * self.size + (index.wrapping_neg() & (self.size - 1));
        self.blocks[place / LANES].0[place % LANES].to_bits() & ((1 << 51) - 1)
    }
}

/// Cuts numbers into pieces: for each eight numbers, a block of each piece.
struct Cut<'a, const N: usize> {
    numbers: &'a [[u64; N]],
    count: usize,
    pieces: &'a mut [Block],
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
                for (lane, number) in piece.0.iter_mut().zip(numbers) {
                    let next = if limb + 1 < N { number[limb + 1] << 1 << (63 - shift) } else { 0 };
                    let bits = (number[limb] >> shift | next) & ((1 << PIECE_BITS) - 1);
                    *lane = f64::from_bits(ROUNDER.to_bits() | bits) - ROUNDER;
                }
            }
        }
    }
}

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
        let m = LaneModulus::<V>::splat(self.prime.value);
        for (block, pieces) in self.row.iter_mut().zip(self.pieces.chunks_exact(self.count)) {
            let mut sum = V::load(&pieces[0]);
            for (piece, &weight) in pieces.iter().zip(&self.prime.piece_weights).skip(1) {
                sum = sum.add(m.mul(V::load(piece), V::splat(weight)));
            }
            *block = if self.count > 2 { m.reduce(sum) } else { sum }.store();
        }
        butterflies::forward(m, self.row, self.prime.twiddles(self.row.len() * LANES));
    }
}

struct Backward<'a> {
    index: usize,
    scale: f64,
    products: Products<'a>,
    row: &'a mut [Block],
}

impl Kernel for Backward<'_> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (prime, length) = (prime(self.index), self.row.len());
        let m = LaneModulus::<V>::splat(prime.value);
        fn row(spectrum: &Spectrum, index: usize, length: usize) -> &[Block] {
            &spectrum.blocks[index * spectrum.stride..][..spectrum.stride][..length]
        }
        let (Products::One([a, b]) | Products::Sum([a, b, ..]) | Products::Difference([a, b, ..])) = self.products;
        for ((out, a), b) in self.row.iter_mut().zip(row(a, self.index, length)).zip(row(b, self.index, length)) {
            *out = m.mul(V::load(a), m.reduce(V::load(b))).store();
        }
        if let Products::Sum([_, _, c, d]) | Products::Difference([_, _, c, d]) = self.products {
            let sign = V::splat(if matches!(self.products, Products::Sum(_)) { 1.0 } else { -1.0 });
            for ((out, c), d) in self.row.iter_mut().zip(row(c, self.index, length)).zip(row(d, self.index, length)) {
                *out = m.mul(V::load(c), m.reduce(V::load(d))).mul_add(sign, V::load(out)).store();
            }
        }
        butterflies::backward(m, self.row, prime.twiddles(length * LANES));
        // Adding p makes a digit positive, and adding ROUNDER puts it in the low bits of its double.
        let (scale, offset) = (V::splat(self.scale), V::splat(prime.value as f64 + ROUNDER));
        for block in self.row {
            *block = m.mul(V::load(block), scale).add(offset).store();
        }
    }
}

/// q is the integer nearest to Σ y_i/p_i.
struct Quotients<'a> {
    blocks: &'a mut [Block],
    primes: usize,
}

impl Kernel for Quotients<'_> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let length = self.blocks.len() / (self.primes + 1);
        let (rows, quotients) = self.blocks.split_at_mut(self.primes * length);
        let rounder = V::splat(ROUNDER);
        for (i, row) in rows.chunks_exact(length).enumerate() {
            let reciprocal = V::splat(1.0 / prime(i).value as f64);
            let last = V::splat(if i + 1 == self.primes { ROUNDER } else { 0.0 });
            for (q, y) in quotients.iter_mut().zip(row) {
                *q = V::load(y).sub(rounder).mul_add(reciprocal, V::load(q)).add(last).store();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::numbers::*;
    use crate::arith::random::Random;

    fn check<const N: usize>(size: usize, mut limb: impl FnMut() -> u64) {
        let mut sequence = || -> Vec<[u64; N]> { (0..size).map(|_| std::array::from_fn(|_| limb())).collect() };
        let (a, b) = (sequence(), sequence());
        let number = |limbs: &[u64; N]| Integer::from(Natural::from_limbs_asc(limbs));
        for level in Level::available() {
            let transform = Transform::new(size, 64 * N as u64).at_level(level);
            let (left, right) = (transform.forward(&a), transform.forward(&b));
            let digits = transform.backward(Products::Difference([&left, &right, &left, &left]));
            let sums = transform.backward(Products::Sum([&left, &right, &right, &left]));
            let whole: Integer = transform.primes().map(Integer::from).product();
            let value = |digits: &Digits, k: usize| {
                let terms = transform
                    .primes()
                    .enumerate()
                    .map(|(i, p)| &whole / Integer::from(p) * Integer::from(digits.get(i, k)));
                terms.sum::<Integer>() - &whole * Integer::from(digits.get(transform.primes, k))
            };
            for k in [0, 1, 9, size / 2 + 3, size - 1] {
                let cyclic = |other: &[[u64; N]]| {
                    (0..size).map(|i| number(&a[i]) * number(&other[(size + k - i) % size])).sum::<Integer>()
                };
                assert_eq!(value(&digits, k), cyclic(&b) - cyclic(&a), "{level:?} at size {size}");
                assert_eq!(value(&sums, k), cyclic(&b) << 1u32, "{level:?} at size {size}");
            }
        }
    }

    #[test]
    fn convolutions_are_exact_at_every_level_and_size() {
        let mut random = Random::new(1);
        for log in 6..=15 {
            check::<1>(1 << log, || random.word());
            check::<1>(1 << log, || u64::MAX);
        }
        check::<4>(512, || random.word());
        check::<8>(128, || random.word());
        check::<8>(256, || u64::MAX);
    }
}
