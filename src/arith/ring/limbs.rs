//! Residues modulo an odd number of 2 to 8 words, in Montgomery form, without allocation.

use super::word::inverse_mod_word;
use super::{Big, LongProducts, Packing, Residues, Ring, digit_weights, horner};
use crate::arith::ntt::{FEW_PRIMES, Products, Reader, Spectrum, Transform};
use crate::arith::numbers::*;
use crate::arith::simd::{Block, Lanes};
use std::ops::Range;
use std::sync::OnceLock;

/// From this many coefficients of a shift on, changing their form costs little.
const PLAIN_SHIFT: usize = 16;

/// Room for a sum of products of two 8-word numbers, and for its reduction.
type Accumulator = [u64; 18];

/// Z/m, where a is stored as a·2^(64(N+1)). The radix is a word longer than m, so that a whole sum
/// of products takes one reduction.
pub struct Limbs<const N: usize> {
    modulus: Natural,
    m: [u64; N],
    /// −1/m mod 2^64.
    inverse: u64,
    one: [u64; N],
    /// The stored form of the radix.
    radix: [u64; N],
    weights: [OnceLock<Vec<[u64; N]>>; FEW_PRIMES + 1],
}

fn padded<const N: usize>(limbs: &[u64]) -> [u64; N] {
    std::array::from_fn(|i| limbs.get(i).copied().unwrap_or(0))
}

/// Adds or subtracts, and tells whether a carry or a borrow is left.
#[inline(always)]
fn ripple<const N: usize>(a: &[u64; N], b: &[u64; N], step: impl Fn(u64, u64) -> (u64, bool)) -> ([u64; N], bool) {
    let (mut out, mut carry) = ([0; N], false);
    for i in 0..N {
        let (partial, first) = step(a[i], b[i]);
        let (total, second) = step(partial, carry.into());
        (out[i], carry) = (total, first | second);
    }
    (out, carry)
}

/// Adds a·word to N words of `sum` from `at`, and gives the word that is carried out.
#[inline(always)]
fn add_multiple<const N: usize>(sum: &mut Accumulator, at: usize, a: &[u64; N], word: u64) -> u64 {
    let mut carry = 0;
    for i in 0..N {
        let total = u128::from(a[i]) * u128::from(word) + u128::from(sum[at + i]) + u128::from(carry);
        (sum[at + i], carry) = (total as u64, (total >> 64) as u64);
    }
    carry
}

/// Adds `word(sum, row)`·a at each of the first `rows` places.
#[inline(always)]
fn add_rows<const N: usize>(
    sum: &mut Accumulator,
    a: &[u64; N],
    rows: usize,
    word: impl Fn(&Accumulator, usize) -> u64,
) {
    let mut spill = 0;
    for row in 0..rows {
        let multiplier = word(sum, row);
        let total = u128::from(add_multiple(sum, row, a, multiplier)) + u128::from(sum[row + N]) + spill;
        (sum[row + N], spill) = (total as u64, total >> 64);
    }
    sum[rows + N] += spill as u64;
}

impl<const N: usize> Limbs<N> {
    pub fn new(modulus: &Natural) -> Self {
        let m: [u64; N] = padded(modulus.as_limbs_asc());
        let one = (Natural::ONE << (64 * (N + 1))) % modulus;
        Self {
            modulus: modulus.clone(),
            m,
            inverse: inverse_mod_word(m[0]).wrapping_neg(),
            radix: padded(((&one).square() % modulus).as_limbs_asc()),
            one: padded(one.as_limbs_asc()),
            weights: [const { OnceLock::new() }; _],
        }
    }

    /// Montgomery's reduction: sum/2^(64·words), for a sum below m·2^(64·words).
    #[inline(always)]
    fn divide(&self, mut sum: Accumulator, words: usize) -> [u64; N] {
        add_rows(&mut sum, &self.m, words, |sum, row| sum[row].wrapping_mul(self.inverse));
        self.normalise(std::array::from_fn(|i| sum[words + i]), sum[words + N] != 0)
    }

    /// Reduces a number below 2m.
    #[inline(always)]
    fn normalise(&self, a: [u64; N], carry: bool) -> [u64; N] {
        let (less, borrow) = ripple(&a, &self.m, u64::overflowing_sub);
        std::array::from_fn(|i| std::hint::select_unpredictable(borrow & !carry, a[i], less[i]))
    }
}

impl<const N: usize> Ring for Limbs<N> {
    type Elem = [u64; N];
    const SCHOOLBOOK: usize = 16;

    fn zero(&self) -> [u64; N] {
        [0; N]
    }
    fn one(&self) -> [u64; N] {
        self.one
    }
    fn small(&self, n: u64) -> [u64; N] {
        self.mul(&padded(&[n]), &self.radix)
    }
    #[inline]
    fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (sum, carry) = ripple(a, b, u64::overflowing_add);
        self.normalise(sum, carry)
    }
    #[inline]
    fn sub(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (difference, borrow) = ripple(a, b, u64::overflowing_sub);
        ripple(&difference, &self.m.map(|limb| limb & u64::from(borrow).wrapping_neg()), u64::overflowing_add).0
    }
    #[inline]
    fn mul(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.dot([(a, b)])
    }
    #[inline]
    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a [u64; N], &'a [u64; N])>) -> [u64; N] {
        let mut sum = Accumulator::default();
        for (a, b) in pairs {
            add_rows(&mut sum, a, N, |_, row| b[row]);
        }
        self.divide(sum, N + 1)
    }
    /// A short centre has a long stored form, so it is cheaper on plain residues.
    fn taylor(&self, f: &[[u64; N]], a: &[u64; N], length: usize) -> Vec<[u64; N]> {
        let is_long = N >= 4 && length.min(f.len()) >= PLAIN_SHIFT;
        let Some(centre) = is_long.then(|| self.lift(a)).filter(|centre| centre.limb_count() <= N as u64 / 4) else {
            return horner(self, f, a, length);
        };
        let plain: Vec<Natural> = f.iter().map(|c| self.lift(c)).collect();
        self.reduce_all(Big::new(self.modulus.clone()).taylor(&plain, &centre, length).iter())
    }
    fn long_products(&self) -> LongProducts<'_, [u64; N]> {
        LongProducts::Transformed(self)
    }
}

impl<const N: usize> Residues for Limbs<N> {
    fn modulus(&self) -> Natural {
        self.modulus.clone()
    }

    fn reduce(&self, n: &Natural) -> [u64; N] {
        let short = if n.as_limbs_asc().len() <= N {
            padded(n.as_limbs_asc())
        } else {
            padded((n % &self.modulus).as_limbs_asc())
        };
        self.mul(&short, &self.radix)
    }

    fn lift(&self, a: &[u64; N]) -> Natural {
        Natural::from_limbs_asc(&self.divide(padded(a), N + 1))
    }
}

impl<const N: usize> Packing<[u64; N]> for Limbs<N> {
    fn transform(&self, length: usize) -> Transform {
        Transform::new(length, self.modulus.significant_bits())
    }

    fn pack(&self, transform: &Transform, f: &[[u64; N]]) -> Spectrum {
        transform.forward(f)
    }

    fn unpack(&self, transform: &Transform, products: Products<'_>, range: Range<usize>) -> Vec<[u64; N]> {
        // The weights carry all of the division by the radix but one word.
        let weights = self.weights[transform.primes().len()].get_or_init(|| {
            digit_weights(self, transform)
                .iter()
                .map(|w| self.divide(padded(&self.divide(padded(w), N + 1)), N))
                .collect()
        });
        transform
            .backward(products, range.clone(), Sum { ring: self, weights, sums: Vec::with_capacity(range.len()) })
            .sums
    }
}

/// Sums the digits of a convolution.
struct Sum<'a, const N: usize> {
    ring: &'a Limbs<N>,
    weights: &'a [[u64; N]],
    sums: Vec<[u64; N]>,
}

impl<const N: usize> Reader for Sum<'_, N> {
    #[inline(always)]
    fn read<V: Lanes>(&mut self, digits: &[Block], lanes: Range<usize>) {
        for lane in lanes.rev() {
            // Digits are short, so each column has room for all its products and carries wait until the end.
            // They are pairs of words because the compiler tries to vectorise a sum of `u128`, at a loss.
            let mut columns = [(0u64, 0u64); N];
            for (digit, weight) in digits.iter().zip(self.weights) {
                for ((low, high), &word) in columns.iter_mut().zip(weight) {
                    let product = u128::from(digit.word(lane)) * u128::from(word);
                    let (sum, carry) = low.overflowing_add(product as u64);
                    (*low, *high) = (sum, *high + (product >> 64) as u64 + u64::from(carry));
                }
            }
            let (mut sum, mut carry) = (Accumulator::default(), 0);
            for (word, (low, high)) in sum.iter_mut().zip(columns) {
                let (total, overflow) = low.overflowing_add(carry);
                (*word, carry) = (total, high + u64::from(overflow));
            }
            sum[N] = carry;
            self.sums.push(self.ring.divide(sum, 1));
        }
    }
}
