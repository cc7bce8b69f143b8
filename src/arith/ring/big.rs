//! Residues modulo a number of any length.

use super::word::inverse_mod_word;
use super::{LongProducts, Multiplier, Packing, Residues, Ring};
use crate::arith::convolution;
use crate::arith::ntt::long::{LONGEST_BITS, Weights};
use crate::arith::ntt::{Products, Spectrum, Transform};
use crate::arith::numbers::*;
use crate::arith::radix::two_adic::multiply_add;
use crate::work::checkpoint;
use malachite_base::num::arithmetic::traits::IsPowerOf2;
use std::ops::Range;
use std::sync::OnceLock;

/// The most words in a centre that is shifted to by rows.
const SHORT_CENTRE: u64 = 16;

/// From this length of the modulus on, one product takes long enough to look at the clock.
const SLOW_WORDS: u64 = 64;

/// Above this many words in a product, its coefficients are reduced on several threads.
const PARALLEL_WORDS: u64 = 4000;

/// Z/m on least non-negative representatives.
#[derive(Clone, Debug)]
pub struct Big {
    m: Natural,
    /// k if m = 2^k, where reduction is a mask.
    twos: Option<u64>,
    /// By the parity of the number of primes, which takes two values over all lengths of a transform.
    weights: [OnceLock<Weights>; 2],
}

impl Big {
    pub fn new(m: Natural) -> Self {
        Self { twos: m.is_power_of_2().then(|| m.significant_bits() - 1), m, weights: Default::default() }
    }

    /// The length of the modulus.
    pub fn words(&self) -> u64 {
        self.m.limb_count()
    }

    fn shrink(&self, n: &mut Natural) {
        if self.words() >= SLOW_WORDS {
            checkpoint();
        }
        match self.twos {
            Some(k) => n.mod_power_of_2_assign(k),
            None => *n %= &self.m,
        }
    }

    /// Horner's rule on rows of words, with no allocation, for a centre of few words. A row wraps around if
    /// the modulus is a power of 2. Otherwise it has room to grow, and is reduced when that runs out.
    fn short_taylor(&self, f: &[Natural], a: &Natural, length: usize) -> Vec<Natural> {
        let (growth, reduced) = (a.significant_bits(), self.m.significant_bits());
        let width = self.twos.unwrap_or(reduced * 5 / 4 + 256 + growth).div_ceil(64) as usize;
        // Row 0 holds the next coefficient of f.
        let (mut rows, mut spare, mut bits) = (vec![0; (length + 1) * width], vec![0; width], reduced);
        let residue = |row: &[u64]| self.shrunk(Natural::from_limbs_asc(row));
        let write = |row: &mut [u64], n: &Natural| {
            let (used, rest) = row.split_at_mut(n.as_limbs_asc().len());
            used.copy_from_slice(n.as_limbs_asc());
            rest.fill(0);
        };
        for (done, c) in f.iter().rev().enumerate() {
            if self.twos.is_none() && bits + growth > 64 * width as u64 {
                checkpoint();
                rows.chunks_exact_mut(width).skip(1).for_each(|row| write(row, &residue(row)));
                bits = reduced;
            }
            bits += growth;
            write(&mut rows[..width], c);
            let used = width.min(bits.div_ceil(64) as usize);
            for i in (0..length.min(done + 1)).rev() {
                let (below, row) = rows[i * width..].split_at_mut(width);
                multiply_add(&mut row[..used], a.as_limbs_asc(), &below[..used], &mut spare[..used]);
            }
        }
        rows.chunks_exact(width).skip(1).map(residue).collect()
    }

    fn shrunk(&self, mut n: Natural) -> Natural {
        self.shrink(&mut n);
        n
    }
}

impl Ring for Big {
    type Elem = Natural;
    const SCHOOLBOOK: usize = 12;

    fn zero(&self) -> Natural {
        Natural::ZERO
    }
    fn one(&self) -> Natural {
        Natural::ONE
    }
    fn small(&self, n: u64) -> Natural {
        self.shrunk(n.into())
    }
    fn add(&self, a: &Natural, b: &Natural) -> Natural {
        let sum = a + b;
        if sum >= self.m { sum - &self.m } else { sum }
    }
    fn sub(&self, a: &Natural, b: &Natural) -> Natural {
        if a >= b { a - b } else { &self.m - b + a }
    }
    fn mul(&self, a: &Natural, b: &Natural) -> Natural {
        self.shrunk(a * b)
    }
    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a Natural, &'a Natural)>) -> Natural {
        // A short negative factor has a long residue, and is much cheaper to take by its size.
        let top = self.m.as_limbs_asc().last_chunk::<4>().filter(|_| self.m.limb_count() > 16);
        let (mut sum, mut less) = (Natural::ZERO, Natural::ZERO);
        for (a, b) in pairs {
            match top.is_some() && a.as_limbs_asc().last_chunk() == top {
                true => less.add_mul_assign(&self.m - a, b),
                false => sum.add_mul_assign(a, b),
            }
        }
        if sum >= less { self.shrunk(sum - less) } else { self.neg(&self.shrunk(less - sum)) }
    }
    fn long_products(&self) -> LongProducts<'_, Natural> {
        let is_transformed = self.m.significant_bits() <= LONGEST_BITS && (self.m.odd() || self.twos.is_some());
        if is_transformed { LongProducts::Transformed(self) } else { LongProducts::Direct(self) }
    }

    /// In place, reducing only when a value has outgrown the modulus.
    fn taylor(&self, f: &[Natural], a: &Natural, length: usize) -> Vec<Natural> {
        if (1..=SHORT_CENTRE).contains(&a.limb_count()) {
            checkpoint();
            return self.short_taylor(f, a, length.min(f.len()));
        }
        let roomy = self.m.limb_count() * 5 / 4 + 4;
        let mut f = f.to_vec();
        for done in 0..length.min(f.len()) {
            checkpoint();
            for i in (done + 1..f.len()).rev() {
                let (low, high) = f.split_at_mut(i);
                low[i - 1].add_mul_assign(&high[0], a);
                if low[i - 1].limb_count() > roomy {
                    self.shrink(&mut low[i - 1]);
                }
            }
            self.shrink(&mut f[done]);
        }
        f.truncate(length);
        f
    }
}

impl Residues for Big {
    fn modulus(&self) -> Natural {
        self.m.clone()
    }
    fn reduce(&self, n: &Natural) -> Natural {
        self.twos.map_or_else(|| n % &self.m, |k| n.mod_power_of_2(k))
    }
    fn lift(&self, a: &Natural) -> Natural {
        a.clone()
    }
}

impl Packing<Natural> for Big {
    fn transform(&self, length: usize) -> Transform {
        Transform::new(length, self.m.significant_bits())
    }

    fn pack(&self, transform: &Transform, f: &[Natural]) -> Spectrum {
        // A number that is kept from a finer modulus would be too long for the transform's primes.
        if f.iter().any(|c| *c >= self.m) {
            return transform.forward_long(&self.reduce_all(f.iter()));
        }
        transform.forward_long(f)
    }

    /// For an odd modulus the weights carry a factor 2^64, which one step of Montgomery's reduction takes out.
    fn unpack(&self, transform: &Transform, products: Products<'_>, range: Range<usize>) -> Vec<Natural> {
        let radix = || Natural::ONE << if self.twos.is_some() { 0 } else { 64u32 };
        let weights =
            self.weights[transform.primes().len() % 2].get_or_init(|| Weights::new(transform, &radix(), &self.m));
        let m = self.m.as_limbs_asc();
        let inverse = inverse_mod_word(m[0] | 1).wrapping_neg();
        transform.backward_long(products, range, weights, |sum| {
            if self.twos.is_some() {
                return self.shrunk(Natural::from_limbs_asc(sum));
            }
            let (multiple, mut carry) = (u128::from(sum[0].wrapping_mul(inverse)), 0);
            let (low, high) = sum.split_at_mut(m.len());
            for (limb, &word) in low.iter_mut().zip(m).chain(high.iter_mut().zip(&[0; 2])) {
                let total = u128::from(*limb) + multiple * u128::from(word) + carry;
                (*limb, carry) = (total as u64, total >> 64);
            }
            let value = Natural::from_limbs_asc(&sum[1..]);
            if value >= self.m { value - &self.m } else { value }
        })
    }
}

impl Multiplier<Natural> for Big {
    fn product(&self, a: &[Natural], b: &[Natural], range: Range<usize>) -> Vec<Natural> {
        let signed = |f: &[Natural]| f.iter().map(Integer::from).collect::<Vec<_>>();
        let mut product =
            if std::ptr::eq(a, b) { convolution::pow(&signed(a), 2) } else { convolution::mul(&signed(a), &signed(b)) };
        product.resize(range.end, Integer::ZERO);
        let product = product.split_off(range.start);
        crate::work::map(product.len() as u64 * self.m.limb_count() > PARALLEL_WORDS, product, |c| {
            self.shrunk(c.unsigned_abs())
        })
    }
}
