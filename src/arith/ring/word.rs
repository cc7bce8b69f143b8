//! Residues modulo one word, in Montgomery form.

use super::word_lanes::{Combine, LANE_BOUND, LaneSum};
use super::{LongProducts, Packing, Residues, Ring, digit_weights};
use crate::arith::ntt::{Products, Reader, Spectrum, Transform};
use crate::arith::numbers::*;
use crate::arith::simd::{Block, Lanes, Level};
use std::ops::Range;

/// Z/m for odd m, where a is stored as a·2^64; or for m a power of 2, where it is stored as it is.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    m: u64,
    /// 1/m mod 2^64, or 0 for a power of 2.
    inverse: u64,
    one: u64,
    /// The stored form of the Montgomery radix.
    radix: u64,
}

/// 1/n mod 2^64 for odd n, by Newton's iteration. n is its own inverse mod 8, and five doublings pass 64 bits.
pub(super) fn inverse_mod_word(n: u64) -> u64 {
    (0..5).fold(n, |x, _| x.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(x))))
}

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl Word {
    pub fn new(m: u64) -> Self {
        assert!(m > 1 && (m % 2 == 1 || m.is_power_of_two()));
        if m.is_power_of_two() {
            return Self { m, inverse: 0, one: 1, radix: 1 };
        }
        let one = m.wrapping_neg() % m;
        Self { m, inverse: inverse_mod_word(m), one, radix: (wide(one, one) % u128::from(m)) as u64 }
    }

    pub fn size(&self) -> u64 {
        self.m
    }

    /// The least non-negative representative.
    #[inline]
    pub fn word(&self, a: u64) -> u64 {
        self.divide(a.into())
    }

    /// The representative of least size, for a modulus that a SIMD lane holds.
    #[inline]
    pub fn lane(&self, a: u64) -> f64 {
        let residue = self.word(a) as i64;
        (if residue > self.m as i64 / 2 { residue - self.m as i64 } else { residue }) as f64
    }

    /// The element that a SIMD lane holds, for a representative of size at most the modulus.
    #[inline]
    pub fn of_lane(&self, lane: f64) -> u64 {
        self.small((lane as i64 + self.m as i64) as u64)
    }

    /// base^exponent, for a positive exponent.
    #[inline]
    pub fn power(&self, base: u64, exponent: u32) -> u64 {
        (0..exponent.ilog2()).rev().fold(base, |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, &base) } else { square }
        })
    }

    /// Montgomery's reduction: x over the radix, for x < m·2^64.
    #[inline(always)]
    fn divide(&self, x: u128) -> u64 {
        if self.inverse == 0 {
            return x as u64 & (self.m - 1);
        }
        let multiple = (wide((x as u64).wrapping_mul(self.inverse), self.m) >> 64) as u64;
        self.sub(&((x >> 64) as u64), &multiple)
    }

    /// The same for any sum.
    #[inline(always)]
    fn total(&self, terms: impl Iterator<Item = u128>) -> u64 {
        let (x, top) = terms.fold((0u128, 0), |(sum, top), term| {
            let (sum, carry) = sum.overflowing_add(term);
            (sum, top + u64::from(carry))
        });
        let mut high = (x >> 64) as u64;
        if top > 0 || high >= self.m {
            high = self.add(&self.mul(&high, &self.one), &self.mul(&top, &self.radix));
        }
        self.divide(u128::from(high) << 64 | u128::from(x as u64))
    }
}

impl Ring for Word {
    type Elem = u64;
    const SCHOOLBOOK: usize = 40;

    #[inline(always)]
    fn zero(&self) -> u64 {
        0
    }
    #[inline(always)]
    fn one(&self) -> u64 {
        self.one
    }
    #[inline(always)]
    fn small(&self, n: u64) -> u64 {
        self.mul(&n, &self.radix)
    }
    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.sub(a, &(self.m - b))
    }
    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(*b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.m), difference)
    }
    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.divide(wide(*a, *b))
    }
    #[inline(always)]
    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a u64, &'a u64)>) -> u64 {
        self.total(pairs.into_iter().map(|(a, b)| wide(*a, *b)))
    }
    fn combine(&self, a: &mut [u64], b: &[u64], c: &[u64], [r, s, t]: [&u64; 3]) {
        let mut done = 0;
        if self.m < LANE_BOUND && a.len() >= 16 {
            done = Level::best().run(Combine { m: self.m, a, b, c, scalars: [r, s, t].map(|x| self.lane(*x)) });
        }
        let rest = a.iter_mut().zip(b).zip(c).skip(done);
        // Three products then sum to less than m·2^64, which one reduction takes.
        if self.m < 1 << 62 {
            rest.for_each(|((a, b), c)| *a = self.divide(wide(*a, *r) + wide(*b, *s) + wide(*c, *t)));
        } else {
            rest.for_each(|((a, b), c)| *a = self.dot([(&*a, r), (b, s), (c, t)]));
        }
    }
    fn long_products(&self) -> LongProducts<'_, u64> {
        LongProducts::Transformed(self)
    }
}

impl Residues for Word {
    fn modulus(&self) -> Natural {
        self.m.into()
    }

    #[inline]
    fn reduce(&self, n: &Natural) -> u64 {
        match n.as_limbs_asc() {
            [] => 0,
            [low, rest @ ..] if rest.is_empty() || self.inverse == 0 => self.small(*low),
            limbs if limbs.len() < 8 => {
                limbs.iter().rev().fold(0, |high, limb| self.add(&self.small(high), &self.small(*limb)))
            }
            _ => self.small(u64::try_from(&(n % Natural::from(self.m))).unwrap_or(0)),
        }
    }

    /// A long number is the dot product of its words with one table of powers of 2^64.
    fn reduce_all<'a>(&self, numbers: impl Iterator<Item = &'a Natural>) -> Vec<u64> {
        let mut powers = Vec::new();
        let reduce = |n: &Natural| match n.as_limbs_asc() {
            limbs if self.inverse != 0 && self.m < 1 << 61 && (4..2048).contains(&limbs.len()) => {
                while powers.len() < limbs.len() {
                    powers.push(self.small(*powers.last().unwrap_or(&self.one)));
                }
                // Eight products have room in two words.
                let sum = |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| wide(*a, *b)).sum::<u128>();
                let ((runs, rest), (table, last)) = (limbs.as_chunks::<8>(), powers[..limbs.len()].as_chunks::<8>());
                self.total(runs.iter().zip(table).map(|(a, b)| sum(a, b)).chain([sum(rest, last)]))
            }
            _ => self.reduce(n),
        };
        numbers.map(reduce).collect()
    }

    fn lift(&self, a: &u64) -> Natural {
        self.word(*a).into()
    }

    fn inverse(&self, a: &u64) -> u64 {
        self.small(self.word(*a).mod_inverse(self.m).expect("only units are inverted"))
    }
}

/// Sums the digits of a convolution, a coefficient at a time.
struct Sum<const ROWS: usize> {
    ring: Word,
    weights: [u64; ROWS],
    sums: Vec<u64>,
}

impl<const ROWS: usize> Reader for Sum<ROWS> {
    #[inline(always)]
    fn read<V: Lanes>(&mut self, digits: &[Block], lanes: Range<usize>) {
        let (ring, weights, digits) = (self.ring, self.weights, &digits[..ROWS]);
        let sum = |lane: usize| ring.divide((0..ROWS).map(|row| wide(weights[row], digits[row].word(lane))).sum());
        self.sums.extend(lanes.rev().map(sum));
    }
}

impl Word {
    fn sum<const ROWS: usize>(&self, weights: &[u64], sums: Vec<u64>) -> Sum<ROWS> {
        Sum { ring: *self, weights: std::array::from_fn(|row| self.word(weights[row])), sums }
    }
}

impl Packing<u64> for Word {
    fn transform(&self, length: usize) -> Transform {
        Transform::new(length, (self.m - 1).significant_bits())
    }

    fn pack(&self, transform: &Transform, f: &[u64]) -> Spectrum {
        transform.forward(f.as_chunks::<1>().0)
    }

    fn unpack(&self, transform: &Transform, products: Products<'_>, range: Range<usize>) -> Vec<u64> {
        let (weights, sums) = (digit_weights(self, transform), Vec::with_capacity(range.len()));
        if self.m < LANE_BOUND {
            // A product of two stored forms has the radix twice.
            let weights = weights.iter().map(|&w| self.lane(self.word(w))).collect();
            return transform.backward(products, range, LaneSum { m: self.m, weights, sums }).sums;
        }
        match weights.len() {
            4 => transform.backward(products, range, self.sum::<4>(&weights, sums)).sums,
            _ => transform.backward(products, range, self.sum::<5>(&weights, sums)).sums,
        }
    }
}
